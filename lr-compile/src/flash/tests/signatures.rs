//! Slots with a key: what they refuse in an upload, at boot and in a rollback.

use ed25519_compact::{KeyPair, Seed};
use lr_core_nostd::LoadError;
use lr_core_nostd::update::{PublicKey, Safeguards, Seal, Slots, UpdateError};

use super::nor::Nor;
use super::storage::with_every_fault;
use super::{Board, TABLES, console};
use crate::flash::{Signer, slot_image};

pub const OWNER: u8 = 1;
const STRANGER: u8 = 2;

fn pair(seed: u8) -> KeyPair {
    KeyPair::from_seed(Seed::new([seed; 32]))
}

pub fn signer(seed: u8, serial: u32) -> Signer {
    let pair = pair(seed);
    Signer::Key { pair, serial }
}

pub fn locked() -> Safeguards {
    let key = PublicKey::new(*pair(OWNER).pk);
    Safeguards::new().with_key(key).with_trials()
}

fn signed(table: &[u8], serial: u32) -> Vec<u8> {
    signer(OWNER, serial).sign(table)
}

impl<const P: usize, const W: usize, const B: usize> Board<P, W, B> {
    pub fn boot_locked(&mut self) -> Slots<'static, &mut Nor<P, W>, B, Safeguards> {
        self.boot().guarded(locked())
    }

    /// A board that has received the first tables, with these serial numbers.
    pub fn with_serials(serials: &[u32]) -> Self {
        let mut board = Self::with(&[]);
        for (table, &serial) in TABLES.iter().zip(serials) {
            board.upload(table, &signed(table, serial)).unwrap();
        }
        board
    }

    pub fn upload(&mut self, table: &[u8], signature: &[u8]) -> Result<(), UpdateError> {
        let mut slots = self.boot_locked();
        let (_, mut spare) = slots.split();
        spare.begin(table.len() as u32, signature.len() as u32)?;
        spare.write(&[table, signature].concat())?;
        spare.commit(|_| true)
    }

    /// The serial number of the table that boots, and why a newer one does not.
    pub fn booted(&mut self) -> (Option<u32>, Option<UpdateError>) {
        let mut slots = self.boot_locked();
        let (current, spare) = slots.split();
        (current.and_then(|it| it.serial()), spare.passed_over())
    }
}

/// Signatures for `table` that a device which has kept serial number 5 refuses.
fn bad_signatures(table: &[u8]) -> [(Vec<u8>, UpdateError); 7] {
    let mut renumbered = signed(table, 4);
    renumbered[4] = 9;
    let mut renamed = signer(STRANGER, 9).sign(table);
    renamed[8..40].copy_from_slice(&*pair(OWNER).pk);
    [
        (Vec::new(), UpdateError::Unsigned),
        (vec![7; Seal::LEN], UpdateError::Unsigned),
        (signer(STRANGER, 9).sign(table), UpdateError::Foreign),
        (signed(&TABLES[0], 9), UpdateError::Altered),
        (renumbered, UpdateError::Altered),
        (renamed, UpdateError::Altered),
        (signed(table, 4), UpdateError::Downgrade(5)),
    ]
}

#[test]
fn an_upload_is_refused_with_its_reason() {
    let mut board = <Board>::with_serials(&[5]);
    for (signature, reason) in bad_signatures(&TABLES[1]) {
        assert_eq!(board.upload(&TABLES[1], &signature), Err(reason));
        assert_eq!(board.booted(), (Some(5), None));
    }
    for serial in [5, 6, u32::MAX] {
        let table = &TABLES[serial as usize % 3];
        board.upload(table, &signed(table, serial)).unwrap();
        assert_eq!(board.boot_locked().split().0.unwrap().blob(), table);
    }
}

#[test]
fn an_unsigned_upload_costs_no_erase() {
    let mut board = <Board>::with_serials(&[1, 2]);
    board.chip.operations.set(0);
    assert_eq!(board.upload(&TABLES[2], &[]), Err(UpdateError::Unsigned));
    assert_eq!(board.chip.operations.get(), 0);
}

#[test]
fn an_image_from_a_probe_is_checked_at_boot() {
    for (signature, reason) in bad_signatures(&TABLES[2]) {
        for (serials, spare) in [(&[5][..], 1), (&[3, 5], 0)] {
            let mut board = <Board>::with_serials(serials);
            board.slots[spare].program(&slot_image(&TABLES[2], &signature));
            assert_eq!(board.booted(), (Some(5), Some(reason)));
            // The refused image does not stand in the way of a good one.
            board.upload(&TABLES[2], &signed(&TABLES[2], 6)).unwrap();
            assert_eq!(board.booted(), (Some(6), None));
        }
    }
    let mut board = <Board>::with_serials(&[5]);
    board.slots[1].program(&slot_image(&TABLES[2], &signed(&TABLES[2], 6)));
    assert_eq!(board.booted(), (Some(6), None));
    let unsigned = (None, Some(UpdateError::Unsigned));
    assert_eq!(<Board>::with(&TABLES[..2]).booted(), unsigned);
}

#[test]
fn a_change_to_any_byte_is_found() {
    let (key, len) = (PublicKey::new(*pair(OWNER).pk), TABLES[0].len());
    let payload = [&TABLES[0][..], &signed(&TABLES[0], 5)].concat();
    let verify = |payload: &[u8]| key.verify(&payload[..len], &payload[len..]);
    assert_eq!(verify(&payload), Ok(5));
    for index in 0..payload.len() {
        let mut payload = payload.clone();
        payload[index] ^= 1 << (index % 8);
        assert!(verify(&payload).is_err(), "byte {index}");
    }
}

#[test]
fn the_hook_still_has_the_last_word() {
    let mut board = <Board>::with(&[]);
    let mut slots = board.boot_locked();
    let (_, mut spare) = slots.split();
    let (table, signature) = (&TABLES[0], signed(&TABLES[0], 13));
    spare.begin(table.len() as u32, Seal::LEN as u32).unwrap();
    spare.write(&[&table[..], &signature].concat()).unwrap();
    let vetoed = spare.commit(|image| image.serial() != Some(13));
    assert_eq!(vetoed, Err(UpdateError::Vetoed));
}

#[test]
fn a_rollback_is_no_way_to_a_lower_serial_number() {
    for serials in [&[5][..], &[4, 5]] {
        let mut board = <Board>::with_serials(serials);
        let refused = Err(UpdateError::Downgrade(5));
        assert_eq!(board.boot_locked().roll_back(), refused);
        assert_eq!(board.booted(), (Some(5), None));
    }
    let mut board = <Board>::with_serials(&[5, 5]);
    assert_eq!(board.boot_locked().roll_back(), Ok(true));
    assert_eq!(board.boot_locked().split().0.unwrap().blob(), TABLES[0]);
}

#[test]
fn a_table_that_this_firmware_cannot_run_still_holds_its_serial_number() {
    let unfit = console("led", r#"| "beep" => beep()"#);
    let mut board = <Board>::with_serials(&[4, 4]);
    board.slots[0].program(&slot_image(&unfit, &signed(&unfit, 5)));
    for _ in 0..2 {
        let booted = board.booted();
        assert!(
            matches!(
                booted,
                (None, Some(UpdateError::Invalid(LoadError::Action(_))))
            ),
            "{booted:?}"
        );
        let older = board.upload(&TABLES[2], &signed(&TABLES[2], 4));
        assert_eq!(older, Err(UpdateError::Downgrade(5)));
    }
    board.upload(&TABLES[2], &signed(&TABLES[2], 5)).unwrap();
    assert_eq!(board.booted(), (Some(5), None));
}

#[test]
fn firmware_may_set_a_lowest_serial_number_of_its_own() {
    let mut board = <Board>::with_serials(&[5]);
    for (lowest, refusal) in [(5, None), (6, Some(UpdateError::Downgrade(6)))] {
        let mut slots = board.boot().guarded(locked().with_lowest_serial(lowest));
        let (current, spare) = slots.split();
        assert_eq!(spare.passed_over(), refusal);
        assert_eq!(current.is_some(), refusal.is_none());
    }
}

#[test]
fn a_fault_anywhere_in_a_signed_update_keeps_a_table_and_its_serial_number() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        let [older, newer] = [4, 6].map(|serial| signed(&TABLES[2], serial));
        let update = |board: &mut Board<P, W, B>| board.upload(&TABLES[2], &newer);
        with_every_fault(&Board::with_serials(&[4, 5]), update, |board, outcome| {
            let kept = if outcome.is_ok() { 6 } else { 5 };
            assert_eq!(board.booted(), (Some(kept), None));
            let refused = Err(UpdateError::Downgrade(kept));
            assert_eq!(board.upload(&TABLES[2], &older), refused);
        });
    }
    on_every_geometry!(test);
}
