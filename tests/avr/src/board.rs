//! The first serial port of an ATmega2560.

use core::fmt::{self, Write};

use crate::say;

const STATUS: *mut u8 = 0xC0 as _;
const CONTROL: *mut u8 = 0xC1 as _;
const DATA: *mut u8 = 0xC6 as _;
const TRANSMITTER_ON: u8 = 1 << 3;
const DATA_EMPTY: u8 = 1 << 5;

pub struct Serial;

impl Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            // SAFETY: these are the port's registers, and there are no interrupts.
            unsafe {
                CONTROL.write_volatile(TRANSMITTER_ON);
                while STATUS.read_volatile() & DATA_EMPTY == 0 {}
                DATA.write_volatile(byte);
            }
        }
        Ok(())
    }
}

/// qemu cannot be ended from inside, so the host waits for this line.
pub fn end() -> ! {
    say!("end");
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    say!("panic at line ", info.location().map_or(0, |it| it.line()));
    end()
}
