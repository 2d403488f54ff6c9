//! What C hears of a record that was rejected.

use lr_core_nostd::{Expected, Rejection};

use crate::pointers::check;
use crate::status::of_record;
use crate::{LR_ABSENT, LR_OK, lr_status, lr_text};

/// The tokens that would have been taken in place of a wrong one, until the callback returns.
pub struct lr_expected {
    _opaque: (),
}

/// Firmware may have several libraries, and calls the `lr_next_expected` of only one. So an
/// `lr_expected` starts with the function that knows the rest.
/// cbindgen:ignore
type Next = unsafe extern "C" fn(*mut lr_expected, *mut lr_token) -> lr_status;

#[repr(C)]
struct Tokens<'a> {
    next: Next,
    rest: Expected<'a>,
}

/// Why a record was rejected. Offsets count bytes from the start of the input.
#[repr(C)]
pub struct lr_rejection {
    /// What was wrong.
    pub status: lr_status,
    /// Where the record starts.
    pub record: usize,
    /// Where the error was found.
    pub at: usize,
    /// For `lr_next_expected`.
    pub expected: *mut lr_expected,
}

/// A terminal of the grammar.
#[repr(C)]
pub struct lr_token {
    /// A literal's text or another token's name. Empty if the blob was stripped.
    pub name: lr_text,
    /// Its number. The end of a record is 0.
    pub number: u16,
    /// Whether the name is the token's own text.
    pub literal: bool,
}

/// Stores the next expected token, or gives `LR_ABSENT` after the last.
#[unsafe(no_mangle)]
#[cfg_attr(tailored, unsafe(export_name = symbol!("next_expected")), allow(unused_attributes))]
pub unsafe extern "C" fn lr_next_expected(
    expected: *mut lr_expected,
    token: *mut lr_token,
) -> lr_status {
    match check(token).and(check(expected.cast::<Next>())) {
        // SAFETY: `expected` is the callback's own, and the caller vouches for `token`.
        Ok(()) => unsafe { expected.cast::<Next>().read()(expected, token) },
        Err(misuse) => misuse,
    }
}

unsafe extern "C" fn next(expected: *mut lr_expected, token: *mut lr_token) -> lr_status {
    // SAFETY: `report` pairs this function with tokens.
    let tokens = unsafe { &mut (*expected.cast::<Tokens<'_>>()).rest };
    let Some(next) = tokens.next() else {
        return LR_ABSENT;
    };
    let next = lr_token {
        name: lr_text::new(next.name().unwrap_or_default().as_bytes()),
        number: next.number(),
        literal: next.is_literal(),
    };
    // SAFETY: `lr_next_expected` has checked it.
    unsafe { token.write(next) };
    LR_OK
}

extern "C" fn none(_: *mut lr_expected, _: *mut lr_token) -> lr_status {
    LR_ABSENT
}

/// Shows `rejection` to `callback`. Without `EXPECTED`, the code that finds those tokens is not linked.
#[inline(always)]
pub(crate) fn report<const EXPECTED: bool>(
    rejection: &Rejection<'_>,
    callback: impl FnOnce(&lr_rejection),
) {
    let (mut tokens, mut nothing);
    let expected = if EXPECTED {
        let rest = rejection.expected();
        tokens = Tokens { next, rest };
        (&raw mut tokens).cast()
    } else {
        nothing = none as Next;
        (&raw mut nothing).cast()
    };
    let error = rejection.error();
    callback(&lr_rejection {
        status: of_record(error.kind),
        record: error.record,
        at: error.at,
        expected,
    });
}
