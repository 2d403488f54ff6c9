//! The line editor.

use core::ffi::c_void;
use core::fmt;

use super::callbacks::Callbacks;
use super::grammar::{HISTORY, LINE};
use super::state::{Parser, State, enter};
use crate::lr_status;

pub type Console = lr_core_nostd::console::Console<LINE, HISTORY>;

unsafe extern "C" {
    #[link_name = symbol!("console_write")]
    fn write(context: *mut c_void, bytes: *const u8, length: usize);
}

impl fmt::Write for Callbacks {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the firmware defines it as the header declares it.
        unsafe { write(self.context, text.as_ptr(), text.len()) };
        Ok(())
    }
}

#[inline(always)]
unsafe fn edit(
    state: *mut State,
    work: impl FnOnce(&mut Console, &mut Parser, &mut Callbacks),
) -> lr_status {
    // SAFETY: the parser's guard covers the console.
    unsafe {
        enter(state, |parser, callbacks| {
            work(&mut (*state).console, parser, callbacks);
            Ok(())
        })
    }
}

#[unsafe(export_name = symbol!("console_feed"))]
unsafe extern "C" fn feed(state: *mut State, byte: u8) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        edit(state, |console, parser, callbacks| {
            if console.feed(byte, parser, callbacks) {
                console.prompt(callbacks);
            }
            // Tab leaves the parser in mid-record, which would hold back a new table.
            if cfg!(part = "updates") {
                parser.reset();
            }
        })
    }
}

#[unsafe(export_name = symbol!("console_prompt"))]
unsafe extern "C" fn prompt(state: *mut State) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe { edit(state, |console, _, callbacks| console.prompt(callbacks)) }
}

#[unsafe(export_name = symbol!("console_overrun"))]
unsafe extern "C" fn overrun(state: *mut State) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe { edit(state, |console, _, callbacks| console.overrun(callbacks)) }
}
