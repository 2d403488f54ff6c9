//! The host's end of an update: slot images, and the upload over a serial line.

mod error;
mod find;
mod fit;
mod link;
mod profile;
mod serial;
mod sign;
#[cfg(test)]
mod tests;
mod trial;
mod upload;

use lr_core_nostd::update::Image;

pub use error::Error;
pub use find::{Found, find_tables};
pub use fit::{declaration, mismatches, too_many_values};
pub use link::{Link, Port};
pub use serial::{Lines, Serial};
pub use sign::{Signer, is_private_key, public_key};
pub use trial::Trial;
pub use upload::{Outcome, Upload};

/// What a probe or a bootloader writes at the start of either slot, on flash of any geometry.
pub fn slot_image(blob: &[u8], signature: &[u8]) -> Vec<u8> {
    let payload = [blob, signature].concat();
    [
        &Image::header_for(&payload, blob.len() as u32),
        &payload[..],
    ]
    .concat()
}
