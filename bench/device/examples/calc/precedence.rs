//! The calculator, on precedence functions.

#![no_std]

mod digest;

include!(concat!(env!("OUT_DIR"), "/calc_precedence.rs"));

lr_bench_device::contestant!(|script| {
    Parser::new().feed(script, &mut digest::Digest);
});
