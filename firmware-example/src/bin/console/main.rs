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
use lr_core_nostd::update::Slots;

use actions::{Device, Request};
use tables::{Parser, Table};

type Console = console::Console<128, 256>;

firmware_example::entry!(run);

fn run(resources: Resources) -> ! {
    let [first, second] = resources.slots;
    let mut slots = Slots::new(first, second, &grammar::FIRMWARE);
    let mut device = Device::default();
    let mut command_line = Some(resources.command_line).filter(|line| !line.is_empty());
    let mut console = Console::new("> ");
    say!("console on {}\n", board::NAME);

    // Once round for each table. The parser borrows its slot, so it is gone before that changes.
    loop {
        let (current, mut spare) = slots.split();
        let (table, mut parser) = Table::choose(current, resources.boot_table);
        say!("{table}\n");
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
            match device.requests.pop_front() {
                None => run_line(&mut console, &mut parser, &mut device),
                Some(Request::ShowTable) => say!("{table}\n"),
                Some(Request::Restart) => board::restart(),
                Some(Request::RollBack) => break true,
                Some(Request::Update) if tables::update(&mut spare) => break false,
                Some(Request::Update) => say!("the table is unchanged\n"),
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

/// Prompts for a line, and runs it.
fn run_line(console: &mut Console, parser: &mut Parser<'_>, device: &mut Device) {
    console.prompt(device);
    loop {
        match serial::poll() {
            Some(Received::Byte(byte)) if console.feed(byte, parser, device) => return,
            Some(Received::Gap) => console.overrun(device),
            _ => {}
        }
    }
}
