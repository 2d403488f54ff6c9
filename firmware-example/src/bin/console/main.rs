//! A device console whose grammar can be replaced while it runs.

#![no_std]
#![no_main]

mod actions;
mod line;
mod tables;
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/device.rs"));
}

use firmware_example::board::{self, Resources};
use firmware_example::{say, serial};
use lr_core_nostd::update::Slots;

use actions::{Device, Request};
use line::LineReader;
use tables::Table;

const PROMPT: &str = "> ";

firmware_example::entry!(run);

fn run(resources: Resources) -> ! {
    let [first, second] = resources.slots;
    let mut slots = Slots::new(first, second, &grammar::FIRMWARE);
    let mut device = Device::default();
    let mut command_line = Some(resources.command_line).filter(|line| !line.is_empty());
    let mut reader = LineReader::default();
    say!("console on {}\n", board::NAME);

    // Once round for each table. The parser borrows its slot, so it is gone before that changes.
    loop {
        let (current, mut spare) = slots.split();
        let (table, mut parser) = Table::choose(current, resources.boot_table);
        say!("{table}\n");
        if let Some(line) = command_line.take() {
            // Laid out as a prompt would be, so that a caret points at the right place.
            say!("$ ");
            serial::write(line);
            say!("\n");
            parser.feed(line, &mut device);
            parser.finish(&mut device);
        }

        let rolls_back = loop {
            match device.requests.pop_front() {
                None => reader.run_line(&mut parser, &mut device),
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
