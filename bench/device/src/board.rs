//! The interface of `bench/peers/board.c`.

unsafe extern "C" {
    static mut digest: u32;
    static mut errors: u32;
    /// Prints a figure ahead of the board's own.
    pub safe fn report(figure: u32);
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

/// The board's timer, read as `board.c` does.
#[inline(always)]
fn ticks() -> u32 {
    // SAFETY: these are TIMER0's capture task and capture register.
    unsafe {
        (0x4000_8040 as *mut u32).write_volatile(1);
        (0x4000_8540 as *const u32).read_volatile()
    }
}

/// Calls `interrupt` with each byte, and reports the ticks of all calls and of the slowest.
///
/// A few instructions of the call and of the timer's reading count against the parser.
#[inline(never)]
pub fn time_each_byte(script: &[u8], interrupt: &mut dyn FnMut(u8)) {
    // An interrupt handler cannot keep the parser's state in registers from one byte to the next.
    let interrupt = core::hint::black_box(interrupt);
    let (mut total, mut most) = (0, 0);
    for &byte in script {
        let start = ticks();
        interrupt(byte);
        let spent = ticks() - start;
        total += spent;
        most = spent.max(most);
    }
    report(total);
    report(most);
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
