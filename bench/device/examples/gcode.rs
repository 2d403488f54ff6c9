//! G-code, with a handler that takes every value and counts the records.

#![no_std]

use core::hint::black_box;

use lr_bench_device::board::report;
use lr_core_nostd::{Decimal, Text};

include!(concat!(env!("OUT_DIR"), "/gcode.rs"));

struct Records(u32);

impl Actions for Records {
    fn word(&mut self, letter: char, value: Decimal) {
        black_box((letter, value));
    }

    fn flag(&mut self, letter: char) {
        black_box(letter);
    }

    fn string(&mut self, letter: char, text: Text<'_>) {
        black_box((letter, text));
    }

    fn block_delete(&mut self) {
        black_box(());
    }

    fn text(&mut self, text: Text<'_>) {
        black_box(text);
    }

    lr_bench_device::count_records!();
}

lr_bench_device::contestant!(|script| {
    let mut records = Records(0);
    Parser::new().feed(script, &mut records);
    report(records.0);
});
