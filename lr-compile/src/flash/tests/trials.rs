//! A table on trial, as the firmware sees it.

use lr_core_nostd::update::{Safeguards, Slot, Slots, UpdateError};

use super::signatures::{OWNER, signer};
use super::storage::with_every_fault;
use super::{Board, TABLES};

const TIMEOUT: u32 = 1000;

type Guarded<S, const B: usize> = Slots<'static, S, B, Safeguards>;

/// Uploads the last table for a trial, with serial number 6.
fn offer<const B: usize>(slots: &mut Guarded<impl Slot, B>) -> Result<(), UpdateError> {
    let (table, signature) = (&TABLES[2], signer(OWNER, 6).sign(&TABLES[2]));
    let (_, mut spare) = slots.split();
    spare.begin_trial(table.len() as u32, signature.len() as u32, TIMEOUT)?;
    spare.write(&[&table[..], &signature].concat())?;
    spare.commit(|_| true)?;
    assert!(spare.should_switch(true) && !spare.should_switch(false));
    Ok(())
}

fn lent<const B: usize>(slots: &mut Guarded<impl Slot, B>) -> Option<u32> {
    slots.split().0.and_then(|image| image.serial())
}

#[test]
fn a_reset_brings_back_the_old_table_and_its_serial_number() {
    for serials in [&[][..], &[5], &[4, 5]] {
        let mut board = <Board>::with_serials(serials);
        let mut slots = board.boot_locked();
        offer(&mut slots).unwrap();
        assert_eq!([lent(&mut slots), lent(&mut slots)], [Some(6); 2]);
        assert_eq!(board.booted(), (serials.last().copied(), None));
        let again = signer(OWNER, 5).sign(&TABLES[1]);
        board.upload(&TABLES[1], &again).unwrap();
    }
}

#[test]
fn a_time_out_brings_back_the_old_table_even_in_mid_record() {
    let mut board = <Board>::with_serials(&[5]);
    let mut slots = board.boot_locked();
    offer(&mut slots).unwrap();
    slots.split().1.elapse(TIMEOUT - 1);
    let (_, mut spare) = slots.split();
    assert!(spare.is_on_trial() && !spare.should_switch(true));
    spare.elapse(1);
    assert!(spare.should_switch(false) && !spare.confirm());
    assert_eq!(spare.begin(1, 104), Err(UpdateError::OnTrial));

    let (current, spare) = slots.split();
    assert_eq!(current.unwrap().blob(), TABLES[0]);
    assert_eq!(spare.passed_over(), Some(UpdateError::Unconfirmed));
    offer(&mut slots).unwrap();
}

#[test]
fn a_confirmed_table_is_an_ordinary_one() {
    let mut board = <Board>::with(&TABLES[..2]);
    let mut slots = board.boot().guarded(Safeguards::new().with_trials());
    assert!(!slots.split().1.confirm());
    offer(&mut slots).unwrap();
    let (_, mut spare) = slots.split();
    assert!(spare.confirm());
    spare.elapse(u32::MAX);
    assert!(spare.should_switch(true) && !spare.should_switch(false));
    assert!(!slots.split().1.is_on_trial());

    // Firmware with no safeguards boots it, and can roll it back.
    assert_eq!(board.table().unwrap(), TABLES[2]);
    assert_eq!(board.boot().roll_back(), Ok(true));
    assert_eq!(board.table().unwrap(), TABLES[1]);
}

#[test]
fn the_old_table_cannot_be_erased_during_a_trial() {
    let mut board = <Board>::with_serials(&[5]);
    let chip = board.chip.clone();
    let mut slots = board.boot_locked();
    offer(&mut slots).unwrap();
    chip.operations.set(0);
    assert_eq!(offer(&mut slots), Err(UpdateError::OnTrial));
    let (_, mut spare) = slots.split();
    assert_eq!(spare.write(b"x"), Err(UpdateError::OnTrial));
    assert_eq!(spare.commit(|_| true), Err(UpdateError::OnTrial));
    assert_eq!(spare.begin(1, 104), Err(UpdateError::OnTrial));
    assert_eq!(slots.roll_back(), Ok(true));
    assert_eq!((lent(&mut slots), chip.operations.get()), (Some(5), 0));
}

#[test]
fn a_trial_that_never_arrived_leaves_no_trace() {
    let mut board = <Board>::with(&TABLES[..1]);
    let mut slots = board.boot().guarded(Safeguards::new().with_trials());
    let (_, mut spare) = slots.split();
    spare.begin_trial(100, 0, TIMEOUT).unwrap();
    spare.begin(TABLES[1].len() as u32, 0).unwrap();
    spare.write(&TABLES[1]).unwrap();
    spare.commit(|_| true).unwrap();
    slots.split().1.begin_trial(100, 0, TIMEOUT).unwrap();
    assert_eq!(slots.split().0.unwrap().blob(), TABLES[1]);
    assert_eq!(board.table().unwrap(), TABLES[1]);
}

#[test]
fn a_fault_anywhere_in_a_trial_leaves_the_old_table_or_the_new() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        let try_and_keep = |board: &mut Board<P, W, B>| {
            let mut slots = board.boot_locked();
            offer(&mut slots)?;
            assert!(slots.split().1.confirm());
            let (current, spare) = slots.split();
            let outcome = spare.passed_over().map_or(Ok(()), Err);
            assert_eq!(
                current.is_some_and(|it| it.serial() == Some(6)),
                outcome.is_ok()
            );
            outcome
        };
        for serials in [&[][..], &[4, 5]] {
            let board = Board::with_serials(serials);
            with_every_fault(&board, try_and_keep, |board, outcome| {
                let kept = outcome.map_or(serials.last().copied(), |()| Some(6));
                assert_eq!(board.booted(), (kept, None));
                try_and_keep(board).unwrap();
            });
        }
    }
    on_every_geometry!(test);
}
