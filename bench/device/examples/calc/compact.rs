//! The calculator, on compact LR tables.

#![no_std]

mod digest;

include!(concat!(env!("OUT_DIR"), "/calc_compact.rs"));

lr_bench_device::contestant!(|script| {
    Parser::new().feed(script, &mut digest::Digest);
});
