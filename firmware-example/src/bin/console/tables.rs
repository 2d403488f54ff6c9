//! Which table the console runs, and how it takes a new one.

use core::fmt;

use firmware_example::board::{self, FlashSlot};
use firmware_example::say;
use firmware_example::serial::{self, Received};
use lr_core_nostd::update::{Image, Session, Spare};
use lr_core_nostd::{Blob, LoadError};

use crate::grammar;

/// Update mode closes after this many milliseconds without a request.
const UPDATE_TIMEOUT: u32 = 5000;

pub type Parser<'a> = grammar::Parser<grammar::Flashed<'a>>;

/// The table in use, and where it came from.
pub struct Table<'a> {
    origin: &'static str,
    blob: Blob<'a>,
}

impl<'a> Table<'a> {
    /// Takes the first that this firmware can run: a slot's, the loader's, or its own.
    pub fn choose(slot: Option<Image<'a>>, boot_table: &'a [u8]) -> (Self, Parser<'a>) {
        let candidates = [
            ("flashed", slot.map_or(&[][..], |image| image.blob())),
            ("boot", boot_table),
            ("built-in", grammar::BLOB),
        ];
        for (origin, bytes) in candidates {
            match Blob::open(bytes).and_then(|blob| Ok((blob, Parser::load(bytes)?))) {
                Ok((blob, parser)) => return (Table { origin, blob }, parser),
                Err(LoadError::NotABlob) => {}
                Err(error) => say!("the {origin} table is refused: {error}\n"),
            }
        }
        unreachable!("firmware can run the grammar that it was generated from")
    }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (origin, length, crc) = (self.origin, self.blob.len(), self.blob.crc());
        write!(f, "{origin} table, {length} bytes, CRC {crc:08x}")
    }
}

/// Gives the serial port to `lr-compile flash`, and says whether that left a new table.
pub fn update(spare: &mut Spare<'_, FlashSlot>) -> bool {
    say!("waiting for lr-compile flash\n");
    let mut session = Session::open(UPDATE_TIMEOUT);
    let mut then = board::millis();
    while session.is_open() {
        // A frame with a gap in it fails its checksum, and is sent again.
        if let Some(Received::Byte(byte)) = serial::poll() {
            // A product that is open to strangers checks `image.signature()` here.
            serial::write(session.feed(byte, spare, |_image| true));
        }
        let now = board::millis();
        session.elapse(now.wrapping_sub(then));
        then = now;
    }
    spare.is_committed()
}
