//! The console, with its tables compiled in, fed one byte a call.

#![no_std]

use lr_bench_device::board::time_each_byte;
use lr_bench_device::console::{Digest, Parser};

lr_bench_device::contestant!(|script| {
    let mut parser = Parser::new();
    time_each_byte(script, &mut |byte| parser.feed(&[byte], &mut Digest));
});
