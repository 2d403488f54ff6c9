//! The boards. Each is one file with the same few functions, and all `unsafe` code is here.

#[cfg_attr(not(target_os = "none"), path = "host.rs")]
#[cfg_attr(all(target_os = "none", target_arch = "arm"), path = "microbit.rs")]
#[cfg_attr(all(target_os = "none", target_arch = "riscv32"), path = "virt.rs")]
#[cfg_attr(all(target_os = "none", target_arch = "x86_64"), path = "pc.rs")]
mod chosen;
mod flash;
#[cfg(any(test, all(target_os = "none", not(target_arch = "arm"))))]
mod ns16550;
#[cfg(any(not(target_os = "none"), target_arch = "x86_64"))]
mod ram_flash;

use core::sync::atomic::{AtomicBool, Ordering};

#[cfg(all(feature = "async", target_os = "none", target_arch = "arm"))]
pub(crate) use chosen::listen;
pub use chosen::{NAME, millis, restart, set_led};
pub(crate) use chosen::{transmit, wait};
pub use flash::FlashSlot;

/// The room for a public key.
#[cfg(target_os = "none")]
const KEY_SIZE: usize = 64;

/// What a board gives its application at boot.
pub struct Resources {
    /// Two places for tables that are flashed.
    pub slots: [FlashSlot; 2],
    /// Where a loader or a probe may have put a bare blob. It may hold anything.
    pub boot_table: &'static [u8],
    /// Where a probe may have put the owner's public key, in DER. It may hold anything.
    pub key: &'static [u8],
    /// A kernel's boot command line. Other boards have an empty one.
    pub command_line: &'static [u8],
}

/// Starts the board. [`entry!`](crate::entry) calls it.
///
/// # Panics
///
/// On a second call, which would give each slot two owners.
pub fn start() -> Resources {
    static STARTED: AtomicBool = AtomicBool::new(false);
    critical_section::with(|_| {
        assert!(!STARTED.load(Ordering::Relaxed));
        STARTED.store(true, Ordering::Relaxed);
    });
    // SAFETY: this is the first call.
    unsafe { chosen::start() }
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    crate::say!("\n{info}\n");
    loop {
        core::hint::spin_loop();
    }
}
