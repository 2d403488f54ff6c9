//! An x86-64 kernel, booted by the PVH protocol. Its first boot module is the boot table.
//!
//! The slots are RAM outside the kernel's image, so they survive a reset but not a power cut.
//! Interrupts are open only during `hlt`, and the UART is then polled.

use core::arch::{asm, global_asm};
use core::ffi::CStr;
use core::sync::atomic::{AtomicU32, Ordering};

pub use super::ns16550::transmit;
pub use super::ram_flash::{PAGE_SIZE, erase_page, write_word};
use super::{KEY_SIZE, Resources, flash, ns16550};
use crate::inbox::Inbox;

/// The board's name.
pub const NAME: &str = "x86-64";

const SLOTS: [usize; 2] = [0x80_0000, 0x81_0000];
const SLOT_SIZE: usize = 0x1_0000;
const KEY: usize = 0x82_0000;

const UART: u16 = 0x3f8;
const TICK_MILLIS: u32 = 10;
const TICK_DIVISOR: u16 = (1_193_182 * TICK_MILLIS / 1000) as u16;

static START_INFO: AtomicU32 = AtomicU32::new(0);
static TICKS: AtomicU32 = AtomicU32::new(0);

global_asm!(include_str!("pc.s"), start_info = sym START_INFO, ticks = sym TICKS);

/// The head of Xen's `hvm_start_info`.
#[repr(C)]
struct StartInfo {
    magic_version_flags: [u32; 3],
    module_count: u32,
    modules: *const Module,
    command_line: *const core::ffi::c_char,
}

#[repr(C)]
struct Module {
    start: *const u8,
    size: usize,
}

pub unsafe fn start() -> Resources {
    ns16550::start();
    // The interrupt controller: vectors from 32, no acknowledgements, the timer and the UART only.
    write_port(0x20, 0x11);
    for word in [32, 0x04, 0x03, !0x11] {
        write_port(0x21, word);
    }
    write_port(0x43, 0x34);
    for byte in TICK_DIVISOR.to_le_bytes() {
        write_port(0x40, byte);
    }

    // SAFETY: the loader's structures stay where it left them, apart from the kernel and slots.
    unsafe {
        let info = &*(START_INFO.load(Ordering::Relaxed) as usize as *const StartInfo);
        let module = (info.module_count > 0).then(|| &*info.modules);
        let line = (!info.command_line.is_null()).then(|| CStr::from_ptr(info.command_line));
        Resources {
            slots: flash::slots(SLOTS, SLOT_SIZE),
            boot_table: module.map_or(&[], |it| core::slice::from_raw_parts(it.start, it.size)),
            key: core::slice::from_raw_parts(KEY as _, KEY_SIZE),
            command_line: line.map_or(&[], CStr::to_bytes),
        }
    }
}

fn write_port(port: u16, value: u8) {
    // SAFETY: none of this file's ports can touch memory.
    unsafe { asm!("out dx, al", in("dx") port, in("al") value, options(nomem, nostack)) };
}

pub fn read_uart(register: u8) -> u8 {
    let port = UART + u16::from(register);
    let value;
    // SAFETY: the UART cannot touch memory.
    unsafe { asm!("in al, dx", in("dx") port, out("al") value, options(nomem, nostack)) };
    value
}

pub fn write_uart(register: u8, value: u8) {
    write_port(UART + u16::from(register), value);
}

pub fn wait(inbox: &mut Inbox) {
    if !ns16550::receive(inbox) {
        // SAFETY: the handlers touch nothing but `TICKS`.
        unsafe { asm!("sti", "hlt", "cli") };
    }
}

/// Milliseconds spent waiting since boot, wrapping.
pub fn millis() -> u32 {
    TICKS.load(Ordering::Relaxed).wrapping_mul(TICK_MILLIS)
}

/// This board has no LEDs.
pub fn set_led(_index: u8, _on: bool) {}

/// Resets the machine.
pub fn restart() -> ! {
    write_port(0xcf9, 0x06);
    loop {
        core::hint::spin_loop();
    }
}

struct OneCore;
critical_section::set_impl!(OneCore);

// SAFETY: one core runs, and no interrupt handler takes a critical section.
unsafe impl critical_section::Impl for OneCore {
    unsafe fn acquire() -> critical_section::RawRestoreState {}
    unsafe fn release(_: critical_section::RawRestoreState) {}
}
