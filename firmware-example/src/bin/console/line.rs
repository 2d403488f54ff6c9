//! Gathers a line before it is parsed, so that it can be corrected and replies follow its echo.

use firmware_example::say;
use firmware_example::serial::{self, Received};

use crate::PROMPT;
use crate::actions::Device;
use crate::tables::Parser;

const CAPACITY: usize = 128;
const CTRL_C: u8 = 0x03;
const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7f;

#[derive(Default)]
pub struct LineReader {
    /// A LF now would only be the second half of a CR LF.
    after_return: bool,
}

impl LineReader {
    /// Prompts for a line, and runs it.
    pub fn run_line(&mut self, parser: &mut Parser<'_>, device: &mut Device) {
        let mut line = [0; CAPACITY];
        // Counts past the buffer, so that an overlong line is never taken for its beginning.
        let mut length: usize = 0;
        say!("{PROMPT}");
        loop {
            let byte = match serial::poll() {
                Some(Received::Byte(byte)) => byte,
                Some(Received::Gap) => {
                    // The parser now skips to the line's end, which drops what follows the gap.
                    say!("\n");
                    parser.overrun(device);
                    (length, self.after_return) = (0, false);
                    continue;
                }
                None => continue,
            };
            let after_return = core::mem::replace(&mut self.after_return, byte == b'\r');
            match byte {
                b'\n' if after_return => {}
                b'\r' | b'\n' => break,
                CTRL_C => {
                    say!("^C");
                    length = 0;
                    break;
                }
                BACKSPACE | DELETE if length == 0 => {}
                BACKSPACE | DELETE => {
                    say!("\x08 \x08");
                    length -= 1;
                }
                _ => {
                    serial::write(&[byte]);
                    if let Some(place) = line.get_mut(length) {
                        *place = byte;
                    }
                    length = length.saturating_add(1);
                }
            }
        }
        say!("\n");
        match line.get(..length) {
            Some(line) => parser.feed(line, device),
            None => say!("error: a line holds at most {CAPACITY} bytes\n"),
        }
        parser.feed(b"\n", device);
    }
}
