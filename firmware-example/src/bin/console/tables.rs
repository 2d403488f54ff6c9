//! Which table the console runs, and how it takes a new one.

use core::fmt;

use firmware_example::board::{self, FlashSlot};
use firmware_example::say;
use firmware_example::serial::{self, Received};
use lr_core_nostd::update::{self, Image, PublicKey, Safeguards, Session};
use lr_core_nostd::{Blob, LoadError};

use crate::grammar;

/// Update mode closes after this many milliseconds without a request.
const UPDATE_TIMEOUT: u32 = 5000;

pub type Parser<'a> = grammar::Parser<grammar::Flashed<'a>>;
pub type Spare<'a> = update::Spare<'a, FlashSlot, 32, Safeguards>;

/// Takes tables on trial and, if the board has been given a key, only signed ones.
pub fn safeguards(key: Option<PublicKey>) -> Safeguards {
    let safeguards = Safeguards::new().with_trials();
    match key {
        Some(key) => safeguards.with_key(key),
        None => safeguards,
    }
}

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

/// Measures the time between two looks at the board's clock.
pub struct Stopwatch(u32);

impl Stopwatch {
    pub fn start() -> Self {
        Self(board::millis())
    }

    pub fn lap(&mut self) -> u32 {
        let then = core::mem::replace(&mut self.0, board::millis());
        self.0.wrapping_sub(then)
    }
}

/// Gives the serial port to `lr-compile flash`, until it is done or silent.
pub fn update(spare: &mut Spare<'_>, stopwatch: &mut Stopwatch) {
    say!("waiting for lr-compile flash\n");
    spare.elapse(stopwatch.lap());
    let mut session = Session::open(UPDATE_TIMEOUT);
    while session.is_open() {
        let received = serial::poll();
        let elapsed = stopwatch.lap();
        session.elapse(elapsed);
        spare.elapse(elapsed);
        // A frame with a gap in it fails its checksum, and is sent again.
        if let Some(Received::Byte(byte)) = received {
            serial::write(session.feed(byte, spare, |_image| true));
        }
    }
}
