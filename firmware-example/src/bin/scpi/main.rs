//! A two-channel bench supply that speaks SCPI. Its tables are compiled in.

#![no_std]
#![no_main]

mod errors;
mod status;
mod supply;
mod scpi {
    include!(concat!(env!("OUT_DIR"), "/scpi.rs"));
}

use firmware_example::board::Resources;
use firmware_example::serial::{self, Received};

firmware_example::entry!(run);

/// An instrument speaks only when it is asked, so there is no greeting and no echo.
fn run(_: Resources) -> ! {
    let mut parser = scpi::Parser::new();
    let mut supply = <supply::Supply as Default>::default();
    loop {
        match serial::poll() {
            Some(Received::Byte(byte)) => {
                supply.errors.note(byte);
                parser.feed(&[byte], &mut supply);
            }
            Some(Received::Gap) => parser.overrun(&mut supply),
            None => {}
        }
    }
}
