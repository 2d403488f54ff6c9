//! Two slots out of one flash driver. The example firmware runs on them under qemu.

use std::cell::RefCell;
use std::rc::Rc;

use embedded_storage::nor_flash::{NorFlash, NorFlashErrorKind, ReadNorFlash};
use lr_core_nostd::update::{Partition, Slots};

use super::nor::Nor;
use super::{TABLES, firmware};

type Chip = RefCell<Nor<256, 4>>;

thread_local! {
    static FLASH: &'static Chip = Box::leak(Box::new(RefCell::new(Nor::new(8192, &Rc::default()))));
}

/// A copy stands in for the memory map, which safe code cannot alias.
fn mapped(offset: u32, len: usize) -> &'static [u8] {
    FLASH.with(|flash| {
        flash.borrow().bytes[offset as usize..][..len]
            .to_vec()
            .leak()
    })
}

#[test]
fn updates_alternate_between_the_halves_and_touch_nothing_else() {
    let flash = FLASH.with(|flash| *flash);
    let before = flash.borrow().bytes.clone();
    let [first, second] = Partition::pair(flash, 1024..5120, mapped).unwrap();
    let mut slots = Slots::new(first, second, firmware());
    for (table, start) in TABLES.iter().zip([1024, 3072, 1024]) {
        let (_, mut spare) = slots.split();
        assert_eq!(spare.capacity(), 2048 - 32);
        spare.begin(table.len() as u32, 0).unwrap();
        spare.write(table).unwrap();
        spare.commit(|_| true).unwrap();
        assert_eq!(slots.split().0.unwrap().blob(), table);
        assert!(flash.borrow().bytes[start + 32..].starts_with(table));
    }
    let after = &flash.borrow().bytes;
    assert!(before[..1024] == after[..1024] && before[5120..] == after[5120..]);
}

#[test]
fn a_range_must_be_whole_pages_of_the_flash() {
    use NorFlashErrorKind::{NotAligned, OutOfBounds};
    let flash = FLASH.with(|flash| *flash);
    for (start, end, error) in [
        (4, 516, NotAligned),
        (0, 768, NotAligned),
        (4096, 8704, OutOfBounds),
        (512, 512, OutOfBounds),
        (1024, 512, OutOfBounds),
    ] {
        let refusal = Partition::pair(flash, start..end, mapped).err();
        assert_eq!(refusal, Some(error), "{start}..{end}");
    }
}

#[test]
fn a_partition_keeps_within_itself_and_fails_while_the_driver_is_busy() {
    let flash = FLASH.with(|flash| *flash);
    let mut partition = Partition::new(flash, 256..512, mapped).unwrap();
    let outside = [
        partition.erase(0, 512),
        partition.erase(256, 0),
        partition.write(256, &[0; 4]),
        partition.write(u32::MAX, &[]),
        partition.read(255, &mut [0; 2]),
    ];
    assert_eq!(outside, [Err(NorFlashErrorKind::OutOfBounds); 5]);

    let busy = flash.borrow_mut();
    assert_eq!(partition.erase(0, 256), Err(NorFlashErrorKind::Other));
    drop(busy);
    partition.erase(0, 256).unwrap();
    partition.write(252, b"last").unwrap();
    let mut word = [0; 4];
    partition.read(252, &mut word).unwrap();
    assert_eq!([&word, &flash.borrow().bytes[508..512]], [b"last"; 2]);
}
