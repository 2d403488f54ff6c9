//! The calculator, on the default LR tables.

#![no_std]

mod digest;

include!(concat!(env!("OUT_DIR"), "/calc_fast.rs"));

lr_bench_device::contestant!(|script| {
    Parser::new().feed(script, &mut digest::Digest);
});
