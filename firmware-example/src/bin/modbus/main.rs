//! A Modbus RTU server. Its tables are compiled in.

#![no_std]
#![no_main]

mod reply;
mod server;
mod modbus {
    include!(concat!(env!("OUT_DIR"), "/modbus.rs"));
}

use firmware_example::board::Resources;
use firmware_example::serial::{self, Received};

/// A frame has ended once the board has woken this many times with no byte, which takes about 50 ms.
///
/// The clock would not do, since an emulator that is held up in the middle of a frame sees it jump.
/// On a bus with other servers, use a timer that each byte restarts, set to 3.5 characters.
const QUIET_TICKS: u8 = 5;

firmware_example::entry!(run);

fn run(_: Resources) -> ! {
    let mut parser = modbus::Parser::new();
    let mut server = server::Server::new();
    let mut quiet_ticks = 0;
    loop {
        match serial::poll() {
            Some(Received::Byte(byte)) => parser.feed(&[byte], &mut server),
            Some(Received::Gap) => parser.overrun(&mut server),
            None if quiet_ticks < QUIET_TICKS => {
                quiet_ticks += 1;
                continue;
            }
            None => parser.silence(&mut server),
        }
        quiet_ticks = 0;
    }
}
