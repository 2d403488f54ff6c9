//! Slots in the states that the examples start from, and what a host would send them.

use ed25519_compact::{KeyPair, Seed};
use lr_core_nostd::update::{Guard, PublicKey, Safeguards, Slot, Slots, UpdateError};

use crate::{Flash, lamp};

/// The request with which `lr-compile flash` starts.
pub const HELLO: &[u8] = b"\x00\x03\x01\x01\x05\x73\xa9\x87\xd6\x00";

/// Two empty slots.
pub fn slots() -> Slots<'static, Flash> {
    Slots::new(Flash::default(), Flash::default(), &lamp::Opened::FIRMWARE)
}

/// Slots whose current table is the lamp's.
pub fn slots_with_lamp() -> Slots<'static, Flash> {
    let mut slots = slots();
    upload(&mut slots, lamp::BLOB, &[]).unwrap();
    slots
}

/// Slots that have been sent the lamp's table, for a trial of one second.
pub fn slots_on_trial() -> Slots<'static, Flash, 32, Safeguards> {
    let mut slots = slots().guarded(Safeguards::new().with_trials());
    let (_, mut spare) = slots.split();
    spare.begin_trial(lamp::BLOB.len() as u32, 0, 1000).unwrap();
    spare.write(lamp::BLOB).unwrap();
    spare.commit(|_| true).unwrap();
    slots
}

/// Writes a table to the spare slot, and commits it.
pub fn upload<const BUFFER: usize>(
    slots: &mut Slots<'_, impl Slot, BUFFER, impl Guard>,
    blob: &[u8],
    signature: &[u8],
) -> Result<(), UpdateError> {
    let (_, mut spare) = slots.split();
    spare.begin(blob.len() as u32, signature.len() as u32)?;
    spare.write(blob)?;
    spare.write(signature)?;
    spare.commit(|_| true)
}

fn keys() -> KeyPair {
    KeyPair::from_seed(Seed::new([1; 32]))
}

/// The key that [`sign`] signs for.
pub fn public_key() -> PublicKey {
    PublicKey::new(*keys().pk)
}

/// What `lr-compile build --key` puts after `blob`.
pub fn sign(blob: &[u8], serial: u32) -> Vec<u8> {
    let keys = keys();
    let claims = [&b"LRS1"[..], &serial.to_le_bytes(), &keys.pk[..]].concat();
    let proof = keys.sk.sign([blob, &claims].concat(), None);
    [&claims[..], &proof[..]].concat()
}
