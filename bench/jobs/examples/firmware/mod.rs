//! What every program shares: the generated parser, its handler, and the entries of `board.c`.

#![allow(dead_code, reason = "each program and each grammar uses a part")]

mod digest;

use digest::{Consume, Make};

unsafe extern "C" {
    #[link_name = "accepted"]
    static mut ACCEPTED: u32;
    #[link_name = "rejected"]
    static mut REJECTED: u32;
    /// Defined nowhere, so firmware that can panic does not link.
    fn a_panic_path_is_linked() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // The Ed25519 crate has bounds checks that the optimiser leaves in.
    if cfg!(feature = "signatures") {
        halt();
    }
    // SAFETY: never linked.
    unsafe { a_panic_path_is_linked() }
}

macro_rules! count_records {
    () => {
        fn accepted(&mut self, record: lr_core_nostd::Accepted) {
            // SAFETY: there is one thread and no interrupt.
            unsafe { ACCEPTED += u32::from(record.last) }
        }

        fn rejected(&mut self, _: &lr_core_nostd::Rejection<'_>) {
            // SAFETY: as above.
            unsafe { REJECTED += 1 }
        }
    };
}

/// Folds every argument of every action into the digest.
pub struct Handler;

include!(concat!(env!("OUT_DIR"), "/language.rs"));
include!(concat!(env!("OUT_DIR"), "/handler.rs"));

/// `LR_JOB_RAM` is the size of the parser as `lr-compile check` states it.
const _: () = if let Some(stated) = option_env!("LR_JOB_RAM") {
    assert!(
        matches!(usize::from_str_radix(stated, 10), Ok(it) if it == size_of::<Parser>()),
        "the parser's size is not the `ram_bytes` of `lr-compile check`"
    );
};

/// Where the benchmark puts a blob.
pub const SLOT: usize = 0x20000;
pub const SLOT_BYTES: usize = 0x10000;

#[inline(always)]
pub fn slot() -> &'static [u8] {
    // SAFETY: this is flash, which a program that calls this does not write.
    unsafe { core::slice::from_raw_parts(SLOT as *const u8, SLOT_BYTES) }
}

/// The benchmark then fails, at its time limit.
#[expect(clippy::empty_loop)]
#[inline(always)]
pub fn halt() -> ! {
    loop {}
}

/// Declares a static, and a function that lends it. The board calls one entry at a time, and
/// `start` first.
#[macro_export]
macro_rules! state {
    ($name:ident: $type:ty = $first:expr, $lend:ident) => {
        static mut $name: core::mem::MaybeUninit<$type> = $first;

        #[inline(always)]
        fn $lend() -> &'static mut $type {
            // SAFETY: it is written by now, and no entry borrows it twice.
            unsafe { &mut *(&raw mut $name).cast() }
        }
    };
}

/// Gives a static of [`state!`] its value.
#[macro_export]
macro_rules! set {
    ($name:ident = $value:expr) => {{
        let value = $value;
        // SAFETY: nothing has borrowed it.
        #[expect(static_mut_refs)]
        unsafe {
            $name.write(value);
        }
    }};
}

/// Defines `parser`, and the entries that a program names.
#[macro_export]
macro_rules! entries {
    (@parser Builtin) => {
        $crate::state!(PARSER: firmware::Parser = core::mem::MaybeUninit::new(firmware::Parser::new()), parser);
    };
    (@parser $tables:ident) => {
        $crate::state!(PARSER: firmware::Parser<firmware::$tables<'static>> = core::mem::MaybeUninit::uninit(), parser);
    };
    (@entry new) => {
        #[unsafe(no_mangle)]
        extern "C" fn start() {}
    };
    (@entry bytes) => {
        #[unsafe(no_mangle)]
        extern "C" fn receive(byte: u8) {
            parser().feed(&[byte], &mut firmware::Handler);
        }
    };
    (@entry pieces) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn receive_piece(bytes: *const u8, length: usize) {
            // SAFETY: the board gives a part of its input.
            let piece = unsafe { core::slice::from_raw_parts(bytes, length) };
            parser().feed(piece, &mut firmware::Handler);
        }
    };
    (@entry $constructor:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn start() {
            match firmware::Parser::$constructor(firmware::slot()) {
                Ok(parser) => $crate::set!(PARSER = parser),
                Err(_) => firmware::halt(),
            }
        }
    };
    ($tables:ident $(, $entry:ident)*) => {
        $crate::entries!(@parser $tables);
        $($crate::entries!(@entry $entry);)*

        #[unsafe(no_mangle)]
        extern "C" fn finish() {
            parser().finish(&mut firmware::Handler);
        }
    };
}
