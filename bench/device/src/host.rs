//! The host's counterpart of the device's digest.

use std::cell::Cell;

thread_local! {
    pub static DIGEST: Cell<u32> = const { Cell::new(0) };
    pub static ERRORS: Cell<u32> = const { Cell::new(0) };
}

pub fn mix(value: u32) {
    DIGEST.set(DIGEST.get().wrapping_mul(31).wrapping_add(value));
}

pub fn count_error() {
    ERRORS.set(ERRORS.get() + 1);
}

pub fn text_value(text: &[u8]) -> u32 {
    match text {
        [] => 0,
        [first, ..] => (text.len() as u32) << 8 | u32::from(*first),
    }
}
