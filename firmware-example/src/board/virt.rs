//! qemu's RISC-V `virt` machine. Each bank of its CFI flash holds a slot.
//!
//! Interrupts stay masked: they only end `wfi`, and the UART is then polled.

use embedded_storage::nor_flash::NorFlashErrorKind;
use riscv::register::mie;
use riscv_rt as _;

pub use super::ns16550::transmit;
use super::{KEY_SIZE, Resources, flash, ns16550};
use crate::inbox::Inbox;

/// The board's name.
pub const NAME: &str = "RISC-V virt";
pub const PAGE_SIZE: usize = 256 * 1024;

const SLOTS: [usize; 2] = [0x2000_0000, 0x2200_0000];
const BOOT_TABLE: usize = 0x8010_0000;
const BOOT_TABLE_SIZE: usize = 1024 * 1024;
const KEY: usize = BOOT_TABLE + BOOT_TABLE_SIZE;

const POWER: usize = 0x0010_0000;
const TIME_COMPARE: usize = 0x0200_4000;
const TIME: usize = 0x0200_bff8;
const TICKS_A_MILLISECOND: u64 = 10_000;
const PLIC_PRIORITIES: usize = 0x0c00_0000;
const PLIC_ENABLE: usize = 0x0c00_2000;
const PLIC_CLAIM: usize = 0x0c20_0004;
const UART: usize = 0x1000_0000;
const UART_INTERRUPT: usize = 10;

/// A bank is two 16-bit chips side by side, so commands and status bits are doubled.
const BOTH_CHIPS: u32 = 0x0001_0001;

fn read<T>(register: usize) -> T {
    // SAFETY: this file passes only the addresses of registers.
    unsafe { (register as *const T).read_volatile() }
}

fn write<T>(register: usize, value: T) {
    // SAFETY: this file passes only the addresses of registers, and of flash that it may change.
    unsafe { (register as *mut T).write_volatile(value) }
}

pub fn read_uart(register: u8) -> u8 {
    read(UART + usize::from(register))
}

pub fn write_uart(register: u8, value: u8) {
    write(UART + usize::from(register), value);
}

pub unsafe fn start() -> Resources {
    ns16550::start();
    write(PLIC_PRIORITIES + 4 * UART_INTERRUPT, 1u32);
    write(PLIC_ENABLE, 1u32 << UART_INTERRUPT);
    // SAFETY: no handler runs, and memory.x keeps the program below `BOOT_TABLE`.
    unsafe {
        mie::set_mext();
        mie::set_mtimer();
        Resources {
            slots: flash::slots(SLOTS, PAGE_SIZE),
            boot_table: core::slice::from_raw_parts(BOOT_TABLE as _, BOOT_TABLE_SIZE),
            key: core::slice::from_raw_parts(KEY as _, KEY_SIZE),
            command_line: &[],
        }
    }
}

pub fn wait(inbox: &mut Inbox) {
    write(PLIC_CLAIM, read::<u32>(PLIC_CLAIM));
    if !ns16550::receive(inbox) {
        let alarm = ticks() + 10 * TICKS_A_MILLISECOND;
        write(TIME_COMPARE + 4, (alarm >> 32) as u32);
        write(TIME_COMPARE, alarm as u32);
        riscv::asm::wfi();
    }
}

fn ticks() -> u64 {
    loop {
        let (high, low): (u32, u32) = (read(TIME + 4), read(TIME));
        if high == read::<u32>(TIME + 4) {
            return u64::from(high) << 32 | u64::from(low);
        }
    }
}

/// Milliseconds since some moment, wrapping.
pub fn millis() -> u32 {
    (ticks() / TICKS_A_MILLISECOND) as u32
}

/// This board has no LEDs.
pub fn set_led(_index: u8, _on: bool) {}

/// Resets the machine.
pub fn restart() -> ! {
    write(POWER, 0x7777u32);
    loop {
        riscv::asm::wfi();
    }
}

pub unsafe fn erase_page(address: usize) -> Result<(), NorFlashErrorKind> {
    const ERASE: u32 = 0x20;
    const CONFIRM: u32 = 0xd0;
    flash_command(address, ERASE, CONFIRM * BOTH_CHIPS)
}

pub unsafe fn write_word(address: usize, word: u32) -> Result<(), NorFlashErrorKind> {
    const PROGRAM: u32 = 0x40;
    flash_command(address, PROGRAM, word)
}

/// Runs a two-cycle command of Intel's command set, and maps the flash for reading again.
fn flash_command(address: usize, command: u32, operand: u32) -> Result<(), NorFlashErrorKind> {
    const CLEAR_STATUS: u32 = 0x50 * BOTH_CHIPS;
    const READ_ARRAY: u32 = 0xff * BOTH_CHIPS;
    const READY: u32 = 0x80 * BOTH_CHIPS;
    const FAILED: u32 = 0x3a * BOTH_CHIPS;

    write(address, command * BOTH_CHIPS);
    write(address, operand);
    while read::<u32>(address) & READY != READY {}
    let failed = read::<u32>(address) & FAILED != 0;
    if failed {
        write(address, CLEAR_STATUS);
    }
    write(address, READ_ARRAY);
    riscv::asm::fence();
    if failed {
        return Err(NorFlashErrorKind::Other);
    }
    Ok(())
}
