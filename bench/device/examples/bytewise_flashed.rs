//! The console, on a blob in a flash slot, fed one byte a call.

#![no_std]

use lr_bench_device::board::{slot, time_each_byte};
use lr_bench_device::flashed::{Digest, Parser};

lr_bench_device::contestant!(|script| {
    if let Ok(parser) = &mut Parser::load(slot()) {
        time_each_byte(script, &mut |byte| parser.feed(&[byte], &mut Digest));
    }
});
