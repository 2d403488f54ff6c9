//! The BBC micro:bit: an nRF51822, whose UART fills the queue from its interrupt.

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::{NVIC, SCB};
use embedded_storage::nor_flash::NorFlashErrorKind;
use nrf51_pac::{Interrupt, Peripherals, interrupt};

use super::{KEY_SIZE, Resources, flash};
use crate::inbox::{self, Inbox};
use crate::serial::Received;

/// The board's name.
pub const NAME: &str = "micro:bit";
pub const PAGE_SIZE: usize = 1024;

const KEY: usize = 0x2_fc00;
const BOOT_TABLE: usize = 0x3_0000;
const SLOTS: [usize; 2] = [0x3_8000, 0x3_c000];
const SLOT_SIZE: usize = 0x4000;

const TX_PIN: u32 = 24;
const RX_PIN: u32 = 25;
/// The display's first row lights where its pin is high and a column's is low.
const ROW_PIN: u32 = 13;
const FIRST_COLUMN_PIN: u32 = 4;
const COLUMNS: u32 = 0xff << FIRST_COLUMN_PIN;

const TICK_MILLIS: u32 = 10;
static MILLIS: AtomicU32 = AtomicU32::new(0);

fn chip() -> Peripherals {
    // SAFETY: only this file touches the chip, and it never reads, changes and writes a register.
    unsafe { Peripherals::steal() }
}

pub unsafe fn start() -> Resources {
    let chip = chip();
    let (uart, timer) = (chip.UART0, chip.TIMER1);
    // SAFETY: the values are the reference manual's, both handlers are below, and memory.x keeps
    // the program out of the flash from `KEY` on.
    unsafe {
        let outputs = 1 << TX_PIN | 1 << ROW_PIN | COLUMNS;
        chip.GPIO.outset.write(|w| w.bits(outputs));
        chip.GPIO.dirset.write(|w| w.bits(outputs));
        chip.GPIO.pin_cnf[RX_PIN as usize].write(|w| w.input().connect());
        chip.CLOCK.tasks_hfclkstart.write(|w| w.bits(1));

        uart.pseltxd.write(|w| w.bits(TX_PIN));
        uart.pselrxd.write(|w| w.bits(RX_PIN));
        uart.baudrate.write(|w| w.baudrate().baud115200());
        uart.enable.write(|w| w.enable().enabled());
        uart.intenset.write(|w| w.rxdrdy().set());
        uart.tasks_starttx.write(|w| w.bits(1));
        uart.tasks_startrx.write(|w| w.bits(1));

        timer.prescaler.write(|w| w.bits(4)); // 1 MHz
        timer.cc[0].write(|w| w.bits(TICK_MILLIS * 1000));
        timer.shorts.write(|w| w.compare0_clear().enabled());
        timer.intenset.write(|w| w.compare0().set());
        timer.tasks_start.write(|w| w.bits(1));

        NVIC::unmask(Interrupt::UART0);
        NVIC::unmask(Interrupt::TIMER1);
        Resources {
            slots: flash::slots(SLOTS, SLOT_SIZE),
            boot_table: core::slice::from_raw_parts(BOOT_TABLE as _, SLOTS[0] - BOOT_TABLE),
            key: core::slice::from_raw_parts(KEY as _, KEY_SIZE),
            command_line: &[],
        }
    }
}

#[interrupt]
fn UART0() {
    #[cfg(feature = "async")]
    crate::tasks::wake();
    let uart = chip().UART0;
    inbox::with(|inbox| {
        while uart.events_rxdrdy.read().bits() != 0 {
            if !inbox.is_listening() {
                uart.intenclr.write(|w| w.rxdrdy().clear());
                return;
            }
            uart.events_rxdrdy.reset();
            let byte = uart.rxd.read().rxd().bits();
            // The UART does not say which byte in its FIFO an error struck, so all of them go.
            if uart.events_error.read().bits() == 0 {
                inbox.push(Received::Byte(byte));
            }
        }
        if uart.events_error.read().bits() != 0 {
            uart.events_error.reset();
            inbox.push(Received::Gap);
        }
    });
}

#[interrupt]
fn TIMER1() {
    #[cfg(feature = "async")]
    crate::tasks::wake();
    chip().TIMER1.events_compare[0].reset();
    MILLIS.store(millis().wrapping_add(TICK_MILLIS), Ordering::Relaxed);
}

pub fn transmit(byte: u8) {
    let uart = chip().UART0;
    uart.events_txdrdy.reset();
    // SAFETY: any byte may be sent.
    uart.txd.write(|w| unsafe { w.txd().bits(byte) });
    while uart.events_txdrdy.read().bits() == 0 {}
}

/// Lets the UART interrupt again, if a full queue had stopped it.
pub fn listen(inbox: &Inbox) {
    if inbox.is_listening() {
        chip().UART0.intenset.write(|w| w.rxdrdy().set());
    }
}

/// Sleeps until an interrupt is pending. It runs once the caller unmasks it.
pub fn wait(inbox: &mut Inbox) {
    listen(inbox);
    cortex_m::asm::wfi();
}

/// Milliseconds since boot, wrapping.
pub fn millis() -> u32 {
    MILLIS.load(Ordering::Relaxed)
}

/// Switches one of eight LEDs of the display.
pub fn set_led(index: u8, on: bool) {
    let gpio = chip().GPIO;
    let column = 1 << (FIRST_COLUMN_PIN + u32::from(index % 8));
    // SAFETY: the pin is one of the display's.
    unsafe {
        if on {
            gpio.outclr.write(|w| w.bits(column));
        } else {
            gpio.outset.write(|w| w.bits(column));
        }
    }
}

/// Resets the chip.
pub fn restart() -> ! {
    SCB::sys_reset()
}

pub unsafe fn erase_page(address: usize) -> Result<(), NorFlashErrorKind> {
    let nvmc = chip().NVMC;
    nvmc.config.write(|w| w.wen().een());
    // SAFETY: the caller owns the page.
    nvmc.erasepage()
        .write(|w| unsafe { w.bits(address as u32) });
    finish_flashing()
}

pub unsafe fn write_word(address: usize, word: u32) -> Result<(), NorFlashErrorKind> {
    chip().NVMC.config.write(|w| w.wen().wen());
    // SAFETY: the caller owns the word, which is aligned.
    unsafe { (address as *mut u32).write_volatile(word) };
    finish_flashing()
}

/// This controller reports no failures: only reading back shows them.
fn finish_flashing() -> Result<(), NorFlashErrorKind> {
    let nvmc = chip().NVMC;
    while nvmc.ready.read().ready().is_busy() {}
    nvmc.config.write(|w| w.wen().ren());
    // Flash has changed behind the compiler's back.
    cortex_m::asm::dsb();
    Ok(())
}
