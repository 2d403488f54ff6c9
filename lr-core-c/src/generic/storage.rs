//! A parser in the caller's memory: a guard word, the parser, its stack, its action numbers and
//! its text buffer, in that order.

use core::ffi::c_void;

use lr_core_nostd::untyped::{Slot, Untyped};
use lr_core_nostd::{Blob, Firmware, Parser};

use super::firmware::Callbacks;
use super::linked::Linked;
use crate::guard::Guard;
use crate::pointers::{check, status};
use crate::{LR_NO_ROOM, LR_UNKNOWN_ACTION, lr_firmware, lr_status};

/// A parser lives in an array of these. It starts as zeros, as a static does, and never moves.
#[repr(C)]
pub struct lr_storage {
    opaque: u64,
}

/// The fixed part of a parser, in pointers. For `LR_STORAGE_COUNT`.
pub const LR_PARSER_WORDS: usize = 72;
/// The bytes of an entry of the stack. For `LR_STORAGE_COUNT`.
pub const LR_STACK_ENTRY_SIZE: usize = 16;

// Firmware has these two compiled in from its copy of the header, so they can never grow.
const _: () = {
    assert!(size_of::<Head>() <= LR_PARSER_WORDS * size_of::<usize>());
    assert!(size_of::<Slot>() <= LR_STACK_ENTRY_SIZE);
    assert!(align_of::<Head>() <= align_of::<lr_storage>());
    assert!(align_of::<Slot>() <= align_of::<lr_storage>());
};

/// Only ever reached through raw pointers, since a callback may look at the guard while the rest
/// is borrowed.
#[repr(C)]
struct Head {
    guard: Guard<0x5261>,
    loaded: Loaded,
}

pub(crate) struct Loaded {
    pub parser: Parser<Untyped<'static>, Linked>,
    pub callbacks: Callbacks<'static>,
}

/// Runs `work` on the parser in `storage`, unless there is none or it is running already.
pub(crate) unsafe fn enter(
    storage: *mut lr_storage,
    work: impl FnOnce(&mut Loaded) -> Result<(), lr_status>,
) -> lr_status {
    // SAFETY: only `install` makes the guard ready, and while it is busy no one else gets in.
    status(|| unsafe {
        check(storage)?;
        let head = storage.cast::<Head>();
        Guard::hold(&raw mut (*head).guard, || work(&mut (*head).loaded))?
    })
}

/// Makes a parser for `blob` in the `size` bytes at `storage`. Every check comes before the first
/// write, so a failure leaves the old parser.
pub unsafe fn install(
    storage: *mut lr_storage,
    size: usize,
    blob: Blob<'static>,
    offer: &Firmware,
    firmware: &'static lr_firmware,
    context: *mut c_void,
) -> Result<(), lr_status> {
    check(storage)?;
    let (needs, actions) = (blob.needs(), blob.signatures().len());
    let after = |start: usize, count: usize, each: usize| {
        let end = start.saturating_add(count.saturating_mul(each));
        (end <= size).then_some(end).ok_or(LR_NO_ROOM)
    };
    let stack_at = size_of::<Head>().next_multiple_of(align_of::<Slot>());
    let numbers_at = after(stack_at, needs.stack, size_of::<Slot>())?;
    let text_at = after(numbers_at, actions, size_of::<u16>())?;
    after(text_at, needs.text, 1)?;
    if u16::try_from(offer.signatures.len()).is_err() {
        return Err(LR_UNKNOWN_ACTION);
    }

    // SAFETY: the parts lie apart within `size` bytes, each aligned by the one before it, and
    // while the guard is busy nothing else refers to them.
    let make = || unsafe {
        let stack = filled(storage.byte_add(stack_at).cast(), needs.stack, Slot::EMPTY);
        let numbers = filled(storage.byte_add(numbers_at).cast(), actions, 0u16);
        let text = filled(storage.byte_add(text_at).cast(), needs.text, 0u8);
        for (number, signature) in numbers.iter_mut().zip(blob.signatures()) {
            *number = offer.action(signature).unwrap_or_default() as u16;
        }
        let loaded = Loaded {
            parser: Parser::with_tables(Linked::new(blob, numbers), stack, text),
            callbacks: Callbacks { firmware, context },
        };
        (&raw mut (*storage.cast::<Head>()).loaded).write(loaded);
        Ok(())
    };
    // SAFETY: `storage` is checked, and has room for the guard.
    unsafe { Guard::renew(&raw mut (*storage.cast::<Head>()).guard, make) }
}

unsafe fn filled<T: Copy>(start: *mut T, len: usize, item: T) -> &'static mut [T] {
    // SAFETY: the caller gives `len` aligned places that nothing else refers to.
    unsafe {
        (0..len).for_each(|index| start.add(index).write(item));
        core::slice::from_raw_parts_mut(start, len)
    }
}
