//! The interface of `bench/peers/board.c`.

unsafe extern "C" {
    static mut digest: u32;
    static mut errors: u32;
    /// Only pomelo's contestant defines it, so no other links if it could panic.
    fn a_panic_path_is_linked() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: never linked.
    unsafe { a_panic_path_is_linked() }
}

/// Adds to the digest, as `device.h` does.
#[inline(always)]
pub fn mix(value: u32) {
    // SAFETY: there is one thread and no interrupt.
    unsafe { digest = digest.wrapping_mul(31).wrapping_add(value) }
}

#[inline(always)]
pub fn count_error() {
    // SAFETY: as above.
    unsafe { errors += 1 }
}

#[inline(always)]
pub fn text_value(text: &[u8]) -> u32 {
    text.first()
        .map_or(0, |&first| text.len() as u32 * 256 + u32::from(first))
}

/// The flash slot into which the benchmark loads a blob.
#[inline(always)]
pub fn slot() -> &'static [u8] {
    // SAFETY: this is flash, which nothing writes.
    unsafe { core::slice::from_raw_parts(0x18000 as *const u8, 0x7000) }
}

/// Defines `parse_script`, which the board calls once.
#[macro_export]
macro_rules! contestant {
    (|$script:ident| $body:block) => {
        /// # Safety
        /// `script` points to `length` bytes.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn parse_script(script: *const u8, length: usize) {
            // SAFETY: the caller's promise.
            let $script = unsafe { core::slice::from_raw_parts(script, length) };
            $body
        }
    };
}
