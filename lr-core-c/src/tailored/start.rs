//! Makes a parser that has no slots.

use core::ffi::c_void;

use super::callbacks::{Callbacks, Optional};
use super::state::{self, State, check_room, furnish};
use crate::guard::Guard;
use crate::lr_status;
use crate::pointers::status;

/// The stamp in the name keeps a header from linking with another build's library.
#[unsafe(export_name = symbol!("init_", env!("LR_STAMP")))]
unsafe extern "C" fn init(
    state: *mut State,
    size: usize,
    optional: Optional,
    context: *mut c_void,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers, and `start` holds the guard.
    unsafe {
        start(state, size, Callbacks { context, optional }, || {
            #[cfg(part = "loader")]
            state::load(state, super::grammar::BLOB)?;
            #[cfg(not(part = "loader"))]
            (&raw mut (*state).parser).write(state::Parser::new());
            Ok(())
        })
    }
}

#[cfg(part = "loader")]
#[unsafe(export_name = symbol!("load_", env!("LR_STAMP")))]
unsafe extern "C" fn load(
    state: *mut State,
    size: usize,
    optional: Optional,
    context: *mut c_void,
    table: *const u8,
    length: usize,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers, for as long as the parser is in use.
    unsafe {
        start(state, size, Callbacks { context, optional }, || {
            let table = crate::pointers::array(table, length)?;
            let image = lr_core_nostd::update::Image::open(table);
            let blob = image.map_or(table, |image| image.blob());
            state::load(state, blob)
        })
    }
}

#[inline(always)]
unsafe fn start(
    state: *mut State,
    size: usize,
    callbacks: Callbacks,
    make_parser: impl FnOnce() -> Result<(), lr_status>,
) -> lr_status {
    // SAFETY: the caller vouches for what `check_room` cannot see.
    status(|| unsafe {
        check_room(state, size)?;
        Guard::renew(&raw mut (*state).guard, || {
            make_parser().map(|()| furnish(state, callbacks))
        })
    })
}
