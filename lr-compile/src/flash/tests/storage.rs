//! The slots: what boots after updates, rollbacks, probes and faults.

use lr_core_nostd::LoadError;
use lr_core_nostd::update::{Image, UpdateError};

use super::nor::{Fault, Tear};
use super::{Board, TABLES, console};
use crate::flash::slot_image;

/// Runs `change` on copies of `board`, with each of its flash operations going wrong in each way.
pub fn with_every_fault<T, const P: usize, const W: usize, const B: usize>(
    board: &Board<P, W, B>,
    change: impl Fn(&mut Board<P, W, B>) -> Result<T, UpdateError>,
    check: impl Fn(&mut Board<P, W, B>, Result<T, UpdateError>),
) {
    board.chip.operations.set(0);
    change(&mut board.clone()).unwrap();
    let operations = board.chip.operations.get();
    assert!(operations > 0);
    for when in 0..operations {
        let cuts = Tear::ALL.map(Fault::PowerCut);
        for fault in cuts.into_iter().chain([Fault::Unnoticed(Tear::SecondHalf)]) {
            let mut board = board.clone();
            board.chip.operations.set(0);
            board.chip.fault.set(Some((when, fault)));
            let outcome = change(&mut board);
            board.chip.fault.set(None);
            check(&mut board, outcome);
        }
    }
}

#[test]
fn a_fault_anywhere_in_an_update_leaves_the_old_table_or_the_new() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        let mut probed = Board::<P, W, B>::with(&TABLES[..1]);
        probed.slots[1].program(&slot_image(&TABLES[1], &[]));
        let uploaded = [0, 2].map(|count| Board::with(&TABLES[..count]));
        for mut board in uploaded.into_iter().chain([probed]) {
            let (old, new) = (board.table(), Some(TABLES[2].clone()));
            let update = |board: &mut Board<P, W, B>| board.install(&TABLES[2]);
            with_every_fault(&board, update, |board, outcome| {
                assert_eq!(&board.table(), if outcome.is_ok() { &new } else { &old });
                update(board).unwrap();
                assert_eq!(board.table(), new);
            });
        }
    }
    on_every_geometry!(test);
}

#[test]
fn a_fault_in_a_rollback_leaves_one_table_or_the_other() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        let roll_back = |board: &mut Board<P, W, B>| board.boot().roll_back();
        with_every_fault(&Board::with(&TABLES[..]), roll_back, |board, outcome| {
            let table = board.table().unwrap();
            assert!(table == TABLES[1] || (table == TABLES[2] && outcome.is_err()));
        });
    }
    on_every_geometry!(test);
}

#[test]
fn an_image_from_the_host_boots_from_either_slot_and_can_be_replaced() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        for (uploads, slot) in [(0, 0), (0, 1), (2, 0), (2, 1)] {
            let mut board = Board::<P, W, B>::with(&TABLES[..uploads]);
            board.slots[slot].program(&slot_image(&TABLES[2], b"signed"));
            let mut slots = board.boot();
            let image = slots.split().0.unwrap();
            assert_eq!(image.blob(), TABLES[2]);
            assert_eq!((image.signature(), image.generation()), (&b"signed"[..], 0));
            for table in &TABLES[..] {
                board.install(table).unwrap();
                assert_eq!(board.table().as_ref(), Some(table));
            }
        }
    }
    on_every_geometry!(test);
}

#[test]
fn an_upload_may_fill_the_slot_to_its_last_byte() {
    fn test<const P: usize, const W: usize, const B: usize>() {
        let mut board = Board::<P, W, B>::with(&[]);
        let mut slots = board.boot();
        let (_, mut spare) = slots.split();
        let len = TABLES[0].len() as u32;
        let signature = vec![0x55; (spare.capacity() - len) as usize];
        let room = signature.len() as u32;
        assert_eq!(spare.begin(len, room + 1), Err(UpdateError::TooLarge));
        assert_eq!(spare.begin(len, u32::MAX), Err(UpdateError::TooLarge));
        spare.begin(len, room).unwrap();
        spare.write(&[&TABLES[0][..], &signature].concat()).unwrap();
        spare.commit(|_| true).unwrap();
        assert_eq!(slots.split().0.unwrap().signature(), signature);
    }
    on_every_geometry!(test);
}

#[test]
fn rollbacks_go_back_to_the_compiled_in_table() {
    let mut board = <Board>::with(&TABLES[..]);
    assert_eq!(board.boot().split().0.unwrap().generation(), 3);
    assert_eq!(board.boot().roll_back(), Ok(true));
    assert_eq!(board.table().unwrap(), TABLES[1]);
    assert_eq!(board.boot().roll_back(), Ok(true));
    assert_eq!(board.table(), None);
    assert_eq!(board.boot().roll_back(), Ok(false));
}

#[test]
fn damage_to_any_byte_of_the_newest_table_boots_the_other() {
    let board = <Board>::with(&TABLES[..2]);
    for index in 0..32 + TABLES[1].len() {
        let mut board = board.clone();
        board.slots[1].bytes[index] ^= 1 << (index % 8);
        assert_eq!(board.table().unwrap(), TABLES[0], "byte {index}");
    }
}

#[test]
fn a_table_that_does_not_fit_is_neither_committed_nor_booted() {
    let unfit = console("led", r#"| "beep" => beep()"#);
    let mut board = <Board>::with(&TABLES[..1]);
    let refusal = board.install(&unfit);
    assert!(matches!(
        refusal,
        Err(UpdateError::Invalid(LoadError::Action(_)))
    ));
    assert_eq!(
        board.install(b"junk"),
        Err(UpdateError::Invalid(LoadError::NotABlob))
    );
    board.slots[1].program(&slot_image(&unfit, &[]));
    assert_eq!(board.table().unwrap(), TABLES[0]);
}

#[test]
fn steps_out_of_order_are_refused() {
    let mut board = <Board>::with(&[]);
    let mut slots = board.boot();
    let (_, mut spare) = slots.split();
    let table = &TABLES[0];
    let len = table.len() as u32;
    assert_eq!(spare.write(table), Err(UpdateError::OutOfOrder));
    assert_eq!(spare.commit(|_| true), Err(UpdateError::OutOfOrder));
    spare.begin(len - 1, 0).unwrap();
    assert_eq!(spare.write(table), Err(UpdateError::OutOfOrder));
    spare.begin(len + 1, 0).unwrap();
    spare.write(table).unwrap();
    assert_eq!(spare.commit(|_| true), Err(UpdateError::OutOfOrder));

    spare.begin(len, 0).unwrap();
    spare.write(table).unwrap();
    spare.commit(|_| true).unwrap();
    assert_eq!(spare.begin(len, 0), Err(UpdateError::Pending));
    assert!(spare.is_committed());
    assert_eq!(board.table().as_ref(), Some(table));
}

#[test]
fn a_slot_image_has_these_bytes() {
    let image = b"LRSL\x01\0\x20\0\0\0\0\0\0\0\0\0\x04\0\0\0\x03\0\0\0\
                  \x81\x28\x50\xf0\xa0\xa3\xb5\x0bblobsig";
    assert_eq!(slot_image(b"blob", b"sig"), image);
    assert_eq!(Image::open(image).unwrap().blob(), b"blob");
    assert!((0..image.len()).all(|len| Image::open(&image[..len]).is_none()));
}
