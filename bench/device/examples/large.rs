//! The flashed console, in a firmware that has `%reserve large` for bigger grammars to come.

#![no_std]

#[path = "../src/console/digest.rs"]
mod digest;

use lr_bench_device::board;

include!(concat!(env!("OUT_DIR"), "/large.rs"));

lr_bench_device::contestant!(|script| {
    if let Ok(parser) = &mut Parser::load(board::slot()) {
        parser.feed(script, &mut digest::Digest);
    }
});
