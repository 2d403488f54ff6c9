//! Loading a table and feeding it.

use core::ffi::c_void;

use lr_core_nostd::Firmware;
use lr_core_nostd::untyped::{Token, Value};
use lr_core_nostd::update::Image;

use super::linked::{LINKED, Linked};
use super::storage::{Loaded, enter, install};
use crate::pointers::{array, shared, status};
use crate::status::of_load;
use crate::value::read;
use crate::{
    LR_IN_RECORD, LR_TYPE_TEXT, LR_WRONG_TYPE, lr_firmware, lr_status, lr_storage, lr_text, lr_type,
};

/// Checks a table and makes a new parser for it in the `size` bytes at `storage`. After a failure,
/// a parser that was there goes on as before.
///
/// `table` starts with a blob or a slot image, and may go on past it. It is read in place, so it and
/// `firmware` must not change while the parser is in use. Every callback gets `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_load(
    storage: *mut lr_storage,
    size: usize,
    table: *const c_void,
    length: usize,
    firmware: *const lr_firmware,
    context: *mut c_void,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers, for as long as the parser is in use.
    status(|| unsafe {
        let table = array(table.cast(), length)?;
        let table = Image::open(table).map_or(table, |image| image.blob());
        let firmware = shared(firmware)?;
        let signatures = array(firmware.signatures, firmware.actions)?;
        // The storage is the only limit on capacities.
        let offer = Firmware::new(signatures, LINKED, usize::MAX, usize::MAX);
        let offer = offer
            .with_tokens(firmware.tokens)
            .with_driver::<Linked>(None);
        let blob = offer.check(table).map_err(of_load)?;
        install(storage, size, blob, &offer, firmware, context)
    })
}

/// Parses the next piece of the input. Errors in it go to the `rejected` callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_feed(
    storage: *mut lr_storage,
    bytes: *const c_void,
    length: usize,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            if callbacks.firmware.tokens != 0 {
                return Err(LR_WRONG_TYPE);
            }
            parser.feed(array(bytes.cast(), length)?, callbacks);
            Ok(())
        })
    }
}

/// Parses the next token of the firmware's own lexer. `value` is null for a token without one, and
/// `at` is where errors will say that it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_push(
    storage: *mut lr_storage,
    token: u16,
    kind: lr_type,
    value: *const c_void,
    at: usize,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers, and `value` points to what `kind` names.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            let token = match kind {
                _ if callbacks.firmware.tokens == 0 => return Err(LR_WRONG_TYPE),
                _ if value.is_null() => Token::new(token, Value::ZERO),
                LR_TYPE_TEXT => Token::text(token, lr_text::read(value.cast())?),
                _ => Token::new(token, read(kind, value)?),
            };
            parser.push(token, at, callbacks);
            Ok(())
        })
    }
}

/// Ends the input, which ends the last record. The parser is then as new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_finish(storage: *mut lr_storage) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            parser.finish(callbacks);
            Ok(())
        })
    }
}

/// Rejects a half-received record as `LR_INCOMPLETE`: for a line that has been idle too long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_abandon(storage: *mut lr_storage) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            parser.abandon(callbacks);
            Ok(())
        })
    }
}

/// Says that the line has been quiet for as long as the protocol puts between frames. With
/// `%record RULE silence` this ends the record, and otherwise it is `lr_abandon`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_silence(storage: *mut lr_storage) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            parser.silence(callbacks);
            Ok(())
        })
    }
}

/// Says that bytes were lost here. The record is rejected as `LR_OVERRUN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_overrun(storage: *mut lr_storage) -> lr_status {
    // SAFETY: the caller vouches for the pointer.
    unsafe {
        enter(storage, |Loaded { parser, callbacks }| {
            parser.overrun(callbacks);
            Ok(())
        })
    }
}

/// Gives `LR_OK` between records, which is the time to load another table, else `LR_IN_RECORD`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_check_idle(storage: *mut lr_storage) -> lr_status {
    let idle = |loaded: &mut Loaded| loaded.parser.is_idle().then_some(()).ok_or(LR_IN_RECORD);
    // SAFETY: the caller vouches for the pointer.
    unsafe { enter(storage, idle) }
}
