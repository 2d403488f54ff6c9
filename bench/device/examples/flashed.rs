//! The console, on a blob in a flash slot.

#![no_std]

use lr_bench_device::board::slot;
use lr_bench_device::flashed::{Digest, Parser};

lr_bench_device::contestant!(|script| {
    if let Ok(parser) = &mut Parser::open(slot()) {
        parser.feed(script, &mut Digest);
    }
});
