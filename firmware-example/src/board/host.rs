//! The host as a board: standard input and output, and slots that last until the program ends.

use std::io::{self, BufRead, Write};
use std::process;
use std::sync::LazyLock;
use std::time::Instant;

pub use super::ram_flash::{PAGE_SIZE, erase_page, write_word};
use super::{Resources, flash};
use crate::inbox::Inbox;
use crate::serial::Received;

/// The board's name.
pub const NAME: &str = "the host";

const SLOT_SIZE: usize = 4 * PAGE_SIZE;

pub unsafe fn start() -> Resources {
    let words = vec![u32::MAX; 2 * SLOT_SIZE / 4].leak();
    let start = words.as_mut_ptr() as usize;
    Resources {
        // SAFETY: the memory is leaked to the slots alone.
        slots: unsafe { flash::slots([start, start + SLOT_SIZE], SLOT_SIZE) },
        boot_table: &[],
        key: &[],
        command_line: &[],
    }
}

pub fn transmit(byte: u8) {
    if io::stdout().write_all(&[byte]).is_err() {
        process::exit(0);
    }
}

/// Blocks for a byte, and ends the program at the end of the input.
pub fn wait(inbox: &mut Inbox) {
    let _ = io::stdout().flush();
    if inbox.is_listening() {
        let mut stdin = io::stdin().lock();
        let Ok(&[byte, ..]) = stdin.fill_buf() else {
            process::exit(0);
        };
        stdin.consume(1);
        inbox.push(Received::Byte(byte));
    }
}

/// Milliseconds since some moment, wrapping.
pub fn millis() -> u32 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_millis() as u32
}

/// The host has no LEDs.
pub fn set_led(_index: u8, _on: bool) {}

/// Ends the program.
pub fn restart() -> ! {
    process::exit(0)
}
