//! The 16550 UART, over a board's `read_uart` and `write_uart`.

use core::sync::atomic::{AtomicU8, Ordering};

#[cfg(test)]
use self::tests::{read_uart, write_uart};
#[cfg(not(test))]
use super::chosen::{read_uart, write_uart};
use crate::inbox::Inbox;
use crate::serial::Received;

const DATA: u8 = 0;
const INTERRUPT_ENABLE: u8 = 1;
const FIFO_CONTROL: u8 = 2;
const LINE_CONTROL: u8 = 3;
const MODEM_CONTROL: u8 = 4;
const LINE_STATUS: u8 = 5;

const DATA_READY: u8 = 0x01;
/// Overrun, parity and framing.
const ERRORS: u8 = 0x0e;
const CAN_TRANSMIT: u8 = 0x20;

/// Reading the status clears its errors, so those that `transmit` comes across are kept here.
static UNREPORTED: AtomicU8 = AtomicU8::new(0);

fn status() -> u8 {
    let status = read_uart(LINE_STATUS);
    UNREPORTED.fetch_or(status & ERRORS, Ordering::Relaxed);
    status
}

pub fn start() {
    write_uart(LINE_CONTROL, 0x03); // 8N1
    write_uart(FIFO_CONTROL, 0xc7); // empty both FIFOs, and use all of them
    write_uart(MODEM_CONTROL, 0x0b); // DTR, RTS, and the gate of a PC's interrupt line
    write_uart(INTERRUPT_ENABLE, DATA_READY);
}

pub fn transmit(byte: u8) {
    while status() & CAN_TRANSMIT == 0 {}
    write_uart(DATA, byte);
}

/// Moves what has arrived to the queue, and says whether there was anything.
pub fn receive(inbox: &mut Inbox) -> bool {
    let mut any = false;
    while inbox.is_listening() {
        let status = status();
        if UNREPORTED.swap(0, Ordering::Relaxed) != 0 {
            inbox.push(Received::Gap);
        } else if status & DATA_READY != 0 {
            inbox.push(Received::Byte(read_uart(DATA)));
        } else {
            break;
        }
        any = true;
    }
    any
}

#[cfg(test)]
mod tests {
    use super::*;

    const OVERRUN: u8 = 0x02;
    static LATCHED: AtomicU8 = AtomicU8::new(0);

    pub fn read_uart(_: u8) -> u8 {
        CAN_TRANSMIT | LATCHED.swap(0, Ordering::Relaxed)
    }

    pub fn write_uart(_: u8, _: u8) {}

    #[test]
    fn an_overrun_during_output_is_a_gap() {
        start();
        LATCHED.store(OVERRUN, Ordering::Relaxed);
        transmit(b'x');
        let mut inbox = Inbox::new();
        assert!(receive(&mut inbox));
        assert_eq!([inbox.pop(), inbox.pop()], [Some(Received::Gap), None]);
    }
}
