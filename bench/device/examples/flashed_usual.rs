//! The console, on a blob in a flash slot, with the usual tables in every build.

#![no_std]

use lr_bench_device::board::slot;
use lr_bench_device::console::{Digest, Parser};

lr_bench_device::contestant!(|script| {
    if let Ok(parser) = &mut Parser::load(slot()) {
        parser.feed(script, &mut Digest);
    }
});
