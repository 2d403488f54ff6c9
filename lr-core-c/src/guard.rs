//! A word in the caller's memory that says whether what follows it is ready, and not in use.

use core::sync::atomic::{Ordering, compiler_fence};

use crate::{LR_BUSY, LR_NOT_LOADED, lr_status};

/// Only ever reached through raw pointers, since a callback may look at it while the rest is
/// borrowed. Each function needs one that is not null, and aligned.
///
/// The word is made of its own address, because a copy of the owner would point into the original.
/// A `KEY` of 0 takes the fewest instructions, and another is less like what old memory may hold.
#[repr(transparent)]
pub struct Guard<const KEY: u16 = 0>(usize);

impl<const KEY: u16> Guard<KEY> {
    #[inline(always)]
    fn ready(this: *const Self) -> usize {
        !Self::busy(this)
    }

    #[inline(always)]
    fn busy(this: *const Self) -> usize {
        this.addr() ^ usize::from(KEY)
    }

    #[inline(always)]
    unsafe fn get(this: *const Self) -> usize {
        // SAFETY: the caller has checked `this`.
        unsafe { this.cast::<usize>().read_volatile() }
    }

    /// The fences make the guard hold against an interrupt handler on the same core too.
    #[inline(always)]
    unsafe fn set(this: *mut Self, word: usize) {
        compiler_fence(Ordering::SeqCst);
        // SAFETY: the caller has checked `this`.
        unsafe { this.cast::<usize>().write_volatile(word) };
        compiler_fence(Ordering::SeqCst);
    }

    /// Marks the owner as in use, unless it was never made or is in use.
    #[inline(always)]
    pub unsafe fn acquire(this: *mut Self) -> Result<(), lr_status> {
        // SAFETY: the caller has checked `this`.
        unsafe {
            if Self::get(this) != Self::ready(this) {
                let is_busy = Self::get(this) == Self::busy(this);
                return Err(if is_busy { LR_BUSY } else { LR_NOT_LOADED });
            }
            Self::set(this, Self::busy(this));
        }
        Ok(())
    }

    #[inline(always)]
    pub unsafe fn release(this: *mut Self) {
        // SAFETY: the caller has acquired `this`.
        unsafe { Self::set(this, Self::ready(this)) }
    }

    /// Runs `work` between the two.
    #[inline(always)]
    pub unsafe fn hold<T>(this: *mut Self, work: impl FnOnce() -> T) -> Result<T, lr_status> {
        // SAFETY: the caller has checked `this`.
        unsafe {
            Self::acquire(this)?;
            let outcome = work();
            Self::release(this);
            Ok(outcome)
        }
    }

    /// Runs `make`, unless the owner is in use. If that succeeds the owner is ready, and otherwise
    /// it must have left the owner as it was.
    #[inline(always)]
    pub unsafe fn renew(
        this: *mut Self,
        make: impl FnOnce() -> Result<(), lr_status>,
    ) -> Result<(), lr_status> {
        // SAFETY: the caller has checked `this`.
        unsafe {
            let before = Self::get(this);
            if before == Self::busy(this) {
                return Err(LR_BUSY);
            }
            Self::set(this, Self::busy(this));
            let outcome = make();
            Self::set(this, outcome.map_or(before, |()| Self::ready(this)));
            outcome
        }
    }

    /// Makes the owner as if it was never made.
    #[cfg(part = "updates")]
    pub unsafe fn clear(this: *mut Self) {
        // SAFETY: the caller has checked `this`.
        unsafe { Self::set(this, 0) }
    }
}
