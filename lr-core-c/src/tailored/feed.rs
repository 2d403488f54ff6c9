//! Gives the parser its input.

use super::state::{State, enter};
use crate::{LR_IN_RECORD, lr_status};

/// Exports each method of the parser that takes only the handler.
macro_rules! events {
    ($($name:ident),*) => {$(
        #[unsafe(export_name = symbol!(stringify!($name)))]
        unsafe extern "C" fn $name(state: *mut State) -> lr_status {
            // SAFETY: the caller vouches for the pointer.
            unsafe {
                enter(state, |parser, callbacks| {
                    parser.$name(callbacks);
                    Ok(())
                })
            }
        }
    )*};
}

events!(finish, abandon, silence, overrun);

#[cfg(part = "bytes")]
#[unsafe(export_name = symbol!("feed"))]
unsafe extern "C" fn feed(state: *mut State, bytes: *const u8, length: usize) -> lr_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        enter(state, |parser, callbacks| {
            parser.feed(crate::pointers::array(bytes, length)?, callbacks);
            Ok(())
        })
    }
}

/// The header checks the pointer, which costs nothing where that is the address of a static.
#[cfg(part = "bytes")]
#[unsafe(export_name = symbol!("feed_byte_aligned"))]
unsafe extern "C" fn feed_byte(state: *mut State, byte: u8) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        super::state::enter_aligned(state, |parser, callbacks| {
            parser.feed(&[byte], callbacks);
            Ok(())
        })
    }
}

#[cfg(part = "tokens")]
#[unsafe(export_name = symbol!("push"))]
unsafe extern "C" fn push(
    state: *mut State,
    token: u16,
    kind: crate::lr_type,
    value: *const core::ffi::c_void,
    at: usize,
) -> lr_status {
    use crate::value::{LR_TYPE_TEXT, lr_text, read};
    use lr_core_nostd::generated::Value;
    // SAFETY: the caller vouches for the pointers, and `value` points to what `kind` names.
    unsafe {
        enter(state, |parser, callbacks| {
            let token = match kind {
                _ if value.is_null() => (token, Value::ZERO, None),
                LR_TYPE_TEXT => (token, Value::ZERO, Some(lr_text::read(value.cast())?)),
                _ => (token, read(kind, value)?, None),
            };
            parser.push(token, at, callbacks);
            Ok(())
        })
    }
}

#[unsafe(export_name = symbol!("check_idle"))]
unsafe extern "C" fn check_idle(state: *mut State) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        enter(state, |parser, _| {
            parser.is_idle().then_some(()).ok_or(LR_IN_RECORD)
        })
    }
}
