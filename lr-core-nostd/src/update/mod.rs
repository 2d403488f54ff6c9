//! Replaces the table of a running device.
//!
//! [`Slots`] keeps two areas of NOR flash. One holds the current table, as an [`Image`]. The
//! other, the [`Spare`], takes the next one, from your own code or from a [`Session`] that speaks
//! to `lr-compile flash`. Wherever power is lost, the device boots the old table or the new.
//!
//! ```
//! use lr_core_nostd::update::{Session, Slot, Slots};
//! # static BLOB: &[u8] = &[];
//! # struct Parser<'a>(&'a [u8]);
//! # impl<'a> Parser<'a> {
//! #     fn load(blob: &'a [u8]) -> Result<Self, ()> { Ok(Self(blob)) }
//! #     fn feed(&mut self, _: &[u8], _: &mut Board) {}
//! #     fn is_idle(&self) -> bool { true }
//! # }
//! # struct Board { update: Option<Session> }
//! # fn receive() -> u8 { 0 }
//! # fn send(_: &[u8]) {}
//!
//! // `Parser` and `BLOB` are the generated module's.
//! // The board's `update` action sets `board.update` to `Some(Session::open(10_000))`.
//! fn run(slots: &mut Slots<impl Slot>, board: &mut Board) -> ! {
//!     loop {
//!         let (current, mut spare) = slots.split();
//!         let mut blobs = current.iter().map(|image| image.blob()).chain([BLOB]);
//!         let mut parser = blobs.find_map(|blob| Parser::load(blob).ok()).unwrap();
//!         while !(spare.is_committed() && parser.is_idle()) {
//!             let byte = receive();
//!             match &mut board.update {
//!                 Some(session) => send(session.feed(byte, &mut spare, |_candidate| true)),
//!                 None => parser.feed(&[byte], board),
//!             }
//!             board.update.take_if(|session| !session.is_open());
//!         }
//!     }
//! }
//! ```
//!
//! A CRC finds accidents; it is not authentication. Whoever can reach the port in update mode can
//! install a table, unless [`Safeguards`] have a key or the hook given to [`Session::feed`] checks
//! a signature. Safeguards can also put a table on trial, and undo it unless it is confirmed.
//!
//! A [`Partition`] makes a [`Slot`] out of a HAL's flash driver.

mod error;
mod image;
mod partition;
mod safeguards;
mod seal;
mod session;
mod slots;
mod spare;
mod trial;
#[doc(hidden)]
pub mod wire;
mod writer;

pub use error::UpdateError;
pub use image::Image;
pub use partition::Partition;
pub use safeguards::{Guard, Safeguards};
pub use seal::{PublicKey, Seal};
pub use session::Session;
pub use slots::{Slot, Slots};
pub use spare::Spare;

/// CRC-32C, for slots and frames.
///
/// The polynomial must differ from the blob's: a blob ends in its own CRC, so that CRC taken over
/// the whole of it would be the same for every blob.
static CASTAGNOLI: crc::Crc<u32, crc::NoTable> =
    crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISCSI);
