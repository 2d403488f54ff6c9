//! Arguments that are lists or arrays.

use core::ffi::c_void;

use lr_core_nostd::untyped::{Args, FromValue, Items};
use lr_core_nostd::{Decimal, Text};

use super::call::{Input, get, lr_call};
use crate::pointers::{check, shared, status, store};
use crate::status::{LR_OUT_OF_RANGE, LR_WRONG_TYPE, lr_status};
use crate::value::*;

unsafe fn args<'a>(call: *const lr_call<'a>) -> Result<Args<'a>, lr_status> {
    // SAFETY: `call` is the callback's own.
    match unsafe { shared(call)? }.input {
        Input::Args(args) => Ok(args),
        Input::Piece(_) => Err(LR_WRONG_TYPE),
    }
}

/// Lends a list of at most `most` bytes, unless it is `LR_ABSENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_bytes(
    call: *const lr_call,
    index: usize,
    bytes: *mut lr_text,
    most: usize,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers.
    status(|| unsafe {
        let list: lr_text = get::<Text>(&args(call)?, index)?.into();
        store(
            bytes,
            Some(list)
                .filter(|it| it.length <= most)
                .ok_or(LR_OUT_OF_RANGE)?,
        )
    })
}

/// Copies a list to the `most` items at `items` and stores its `count`, unless it is `LR_ABSENT`.
/// The items after those are zero or empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_list(
    call: *const lr_call,
    index: usize,
    kind: lr_type,
    items: *mut c_void,
    most: usize,
    count: *mut usize,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers, and `items` has the type that `kind` names.
    status(|| unsafe {
        let copy = match kind {
            LR_TYPE_BOOL => copy::<bool, bool>,
            LR_TYPE_U8 | LR_TYPE_I8 => copy::<u8, u8>,
            LR_TYPE_U16 | LR_TYPE_I16 => copy::<u16, u16>,
            LR_TYPE_U32 | LR_TYPE_I32 | LR_TYPE_F32 => copy::<u32, u32>,
            LR_TYPE_U64 | LR_TYPE_I64 | LR_TYPE_F64 => copy::<u64, u64>,
            LR_TYPE_CHAR => copy::<u8, u32>,
            LR_TYPE_ENUM => copy::<u16, u32>,
            LR_TYPE_DECIMAL => copy::<Decimal, lr_decimal>,
            LR_TYPE_TEXT => copy::<Text, lr_text>,
            _ => return Err(LR_WRONG_TYPE),
        };
        store(count, copy(&args(call)?, index, items, most)?)
    })
}

/// Stores each `T` as a `C`, and gives their number.
unsafe fn copy<'a, T: FromValue<'a>, C: From<T>>(
    args: &Args<'a>,
    index: usize,
    items: *mut c_void,
    most: usize,
) -> Result<usize, lr_status> {
    let (mut list, items) = (get::<Items<T>>(args, index)?, items.cast::<C>());
    check(items)?;
    let mut count = 0;
    for place in 0..most {
        let item = list.next();
        count += usize::from(item.is_some());
        // SAFETY: the caller gives `most` places.
        unsafe { items.add(place).write(item.unwrap_or_default().into()) };
    }
    Ok(count)
}
