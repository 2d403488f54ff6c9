//! A device console whose grammar can be replaced while it runs.

#![no_std]
#![no_main]

mod actions;
mod tables;
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/device.rs"));
}

use firmware_example::board::{self, Resources};
use firmware_example::say;
use firmware_example::serial::{self, Received};
use lr_core_nostd::console;
use lr_core_nostd::update::{PublicKey, Slots};

use actions::{Device, Request};
use tables::{Parser, Spare, Stopwatch, Table};

type Console = console::Console<128, 256>;

firmware_example::entry!(run);

fn run(resources: Resources) -> ! {
    let [first, second] = resources.slots;
    // A product compiles its key in. This one goes unlocked without, so that anyone can try it.
    let key = PublicKey::from_der(resources.key);
    let mut slots = Slots::new(first, second, &grammar::FIRMWARE).guarded(tables::safeguards(key));
    // The boot table has no signature.
    let boot_table = key.map_or(resources.boot_table, |_| &[]);
    let mut device = Device::default();
    let mut command_line = Some(resources.command_line).filter(|line| !line.is_empty());
    let mut console = Console::new("> ");
    say!("console on {}\n", board::NAME);

    // Once round for each table. The parser borrows its slot, so it is gone before that changes.
    loop {
        let (current, mut spare) = slots.split();
        let mut stopwatch = Stopwatch::start();
        if let Some(reason) = spare.passed_over() {
            say!("a newer table is passed over: {reason}\n");
        }
        let (table, mut parser) = Table::choose(current, boot_table);
        let remark = if spare.is_on_trial() {
            ", on trial"
        } else {
            ""
        };
        say!("{table}{remark}\n");
        if let Some(line) = command_line.take() {
            let mut boot = Console::new("$ ");
            boot.prompt(&mut device);
            for &byte in line.iter().chain(b"\n") {
                // A tab here parts words, and is not a key.
                let byte = if byte == b'\t' { b' ' } else { byte };
                boot.feed(byte, &mut parser, &mut device);
            }
        }

        let rolls_back = loop {
            // The console gives the parser whole lines, so here it is between records.
            if spare.should_switch(true) {
                break false;
            }
            match device.requests.pop_front() {
                None => run_line(
                    &mut console,
                    &mut parser,
                    &mut device,
                    &mut spare,
                    &mut stopwatch,
                ),
                Some(Request::ShowTable) => say!("{table}{remark}\n"),
                Some(Request::Restart) => board::restart(),
                Some(Request::RollBack) => break true,
                Some(Request::Confirm) if spare.confirm() => {}
                Some(Request::Confirm) => say!("error: no table is on trial\n"),
                Some(Request::Update) => {
                    tables::update(&mut spare, &mut stopwatch);
                    if !spare.should_switch(true) {
                        say!("the table is unchanged\n");
                    }
                }
            }
        };
        if rolls_back {
            match slots.roll_back() {
                Ok(true) => {}
                Ok(false) => say!("error: no flashed table is left to withdraw\n"),
                Err(error) => say!("error: {error}\n"),
            }
        }
    }
}

/// Prompts for a line, and runs it. The end of a trial cuts that short.
fn run_line(
    console: &mut Console,
    parser: &mut Parser<'_>,
    device: &mut Device,
    spare: &mut Spare<'_>,
    stopwatch: &mut Stopwatch,
) {
    console.prompt(device);
    loop {
        spare.elapse(stopwatch.lap());
        if spare.should_switch(false) {
            // The console keeps what was typed so far, and the next prompt shows it again.
            return say!("\n");
        }
        match serial::poll() {
            Some(Received::Byte(byte)) if console.feed(byte, parser, device) => return,
            Some(Received::Gap) => console.overrun(device),
            _ => {}
        }
    }
}
