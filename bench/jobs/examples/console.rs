//! Tables that are compiled in with their names and help, behind a console.

#![no_std]

mod firmware;

use core::fmt;
use core::mem::MaybeUninit;

use firmware::Handler;
use lr_core_nostd::console::Console;

entries!(Builtin);
state!(CONSOLE: Console<128, 256> = MaybeUninit::uninit(), console);

impl fmt::Write for Handler {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        core::hint::black_box(text);
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn start() {
    set!(CONSOLE = Console::new("> "));
}

#[unsafe(no_mangle)]
extern "C" fn receive(byte: u8) {
    if console().feed(byte, parser(), &mut Handler) {
        console().prompt(&mut Handler);
    }
}
