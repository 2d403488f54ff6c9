//! What lies in the header's `NAME_parser`, and the way in.

use super::callbacks::Callbacks;
use super::grammar;
use crate::guard::Guard;
use crate::pointers::{check, status};
use crate::{LR_NO_ROOM, lr_status};

#[cfg(not(part = "loader"))]
pub type Tables = grammar::Builtin;
#[cfg(all(part = "loader", not(part = "format-1")))]
pub type Tables = grammar::Opened<'static>;
#[cfg(all(part = "loader", part = "format-1"))]
pub type Tables = grammar::Flashed<'static>;

pub type Parser = grammar::Parser<Tables>;

/// Only ever reached through raw pointers, since a callback may use one part while another is borrowed.
#[repr(C)]
pub struct State {
    pub guard: Guard,
    pub callbacks: Callbacks,
    pub parser: Parser,
    #[cfg(part = "console")]
    pub console: super::console::Console,
    /// It has a guard of its own, so that an action can open update mode.
    #[cfg(part = "updates")]
    pub updates: super::switch::Guarded,
}

const _: () = assert!(align_of::<State>() <= align_of::<u64>());

/// `lr-compile` finds this in the library, and gives the header's type that size.
#[unsafe(export_name = symbol!("parser_bytes"))]
static SIZE: [[u8; 8]; 3] = [
    *b"lr-parse",
    *b"r-bytes:",
    (size_of::<State>() as u64).to_le_bytes(),
];

/// Checks the `size` bytes that C offers for a new parser.
#[inline(always)]
pub fn check_room(state: *mut State, size: usize) -> Result<(), lr_status> {
    check(state)?;
    (size >= size_of::<State>()).then_some(()).ok_or(LR_NO_ROOM)
}

/// Makes all but the parser and its slots. The caller holds the guard.
#[inline(always)]
pub unsafe fn furnish(state: *mut State, callbacks: Callbacks) {
    // SAFETY: nothing else refers to these.
    unsafe {
        (&raw mut (*state).callbacks).write(callbacks);
        #[cfg(part = "console")]
        (&raw mut (*state).console).write(super::console::Console::new(grammar::PROMPT));
    }
}

/// Replaces the parser, unless `blob` is refused. The caller holds the guard.
#[cfg(part = "loader")]
#[inline(always)]
pub unsafe fn load(state: *mut State, blob: &'static [u8]) -> Result<(), lr_status> {
    use core::mem::MaybeUninit;
    /// Behind a reference, the parser is built in its place and not on the call stack.
    #[inline(never)]
    fn into(place: &mut MaybeUninit<Parser>, blob: &'static [u8]) -> lr_status {
        #[cfg(part = "format-1")]
        let made = Parser::load(blob);
        #[cfg(not(part = "format-1"))]
        let made = Parser::open(blob);
        match made {
            Ok(parser) => _ = place.write(parser),
            Err(error) => return crate::status::of_load(error),
        }
        crate::LR_OK
    }
    // SAFETY: nothing else refers to it.
    match into(unsafe { &mut *(&raw mut (*state).parser).cast() }, blob) {
        crate::LR_OK => Ok(()),
        refusal => Err(refusal),
    }
}

/// Runs `work` on the parser, unless there is none or it is running already.
#[inline(always)]
pub unsafe fn enter(
    state: *mut State,
    work: impl FnOnce(&mut Parser, &mut Callbacks) -> Result<(), lr_status>,
) -> lr_status {
    match check(state) {
        // SAFETY: the caller vouches for what `check` cannot see.
        Ok(()) => unsafe { enter_aligned(state, work) },
        Err(misuse) => misuse,
    }
}

/// The same for a pointer that is not null, and is aligned for the guard. Only a parser that was
/// made at this very address passes that, and its making checked the rest.
#[inline(always)]
pub unsafe fn enter_aligned(
    state: *mut State,
    work: impl FnOnce(&mut Parser, &mut Callbacks) -> Result<(), lr_status>,
) -> lr_status {
    // SAFETY: the guard is ready only once all is made, and while it is held no one else gets in.
    status(|| unsafe {
        let work = || work(&mut (*state).parser, &mut (*state).callbacks);
        let outcome = Guard::hold(&raw mut (*state).guard, work)?;
        #[cfg(part = "updates")]
        super::switch::switch_if_due(state);
        outcome
    })
}
