//! The console, with its tables compiled in.

#![no_std]

use lr_bench_device::console::{Digest, Parser};

lr_bench_device::contestant!(|script| {
    Parser::new().feed(script, &mut Digest);
});
