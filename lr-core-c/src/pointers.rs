//! Turns C's pointers into references, refusing those that are visibly wrong.

use crate::{LR_MISALIGNED, LR_NULL, LR_OK, lr_status};

/// Gives the status of `work`.
#[inline(always)]
pub fn status(work: impl FnOnce() -> Result<(), lr_status>) -> lr_status {
    work().err().unwrap_or(LR_OK)
}

#[inline(always)]
pub fn check<T>(pointer: *const T) -> Result<(), lr_status> {
    if pointer.is_null() {
        Err(LR_NULL)
    } else if !pointer.is_aligned() {
        Err(LR_MISALIGNED)
    } else {
        Ok(())
    }
}

pub unsafe fn shared<'a, T>(pointer: *const T) -> Result<&'a T, lr_status> {
    check(pointer)?;
    // SAFETY: the caller vouches for what `check` cannot see.
    Ok(unsafe { &*pointer })
}

#[cfg(not(tailored))]
pub unsafe fn exclusive<'a, T>(pointer: *mut T) -> Result<&'a mut T, lr_status> {
    check(pointer)?;
    // SAFETY: the caller vouches for what `check` cannot see.
    Ok(unsafe { &mut *pointer })
}

/// It takes memory that is not initialised.
pub unsafe fn store<T>(pointer: *mut T, value: T) -> Result<(), lr_status> {
    check(pointer)?;
    // SAFETY: the caller vouches for what `check` cannot see.
    unsafe { pointer.write(value) };
    Ok(())
}

/// As in C, an empty array may be null.
pub unsafe fn array<'a, T>(pointer: *const T, len: usize) -> Result<&'a [T], lr_status> {
    if len == 0 {
        return Ok(&[]);
    }
    check(pointer)?;
    // SAFETY: the caller vouches for what `check` cannot see.
    Ok(unsafe { core::slice::from_raw_parts(pointer, len) })
}
