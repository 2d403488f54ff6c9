//! The 16550 UART, over a board's `read_uart` and `write_uart`.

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

pub fn start() {
    write_uart(LINE_CONTROL, 0x03); // 8N1
    write_uart(FIFO_CONTROL, 0xc7); // empty both FIFOs, and use all of them
    write_uart(MODEM_CONTROL, 0x0b); // DTR, RTS, and the gate of a PC's interrupt line
    write_uart(INTERRUPT_ENABLE, DATA_READY);
}

pub fn transmit(byte: u8) {
    while read_uart(LINE_STATUS) & CAN_TRANSMIT == 0 {}
    write_uart(DATA, byte);
}

/// Moves what has arrived to the queue, and says whether there was anything.
pub fn receive(inbox: &mut Inbox) -> bool {
    let mut any = false;
    while inbox.is_listening() {
        let status = read_uart(LINE_STATUS);
        if status & ERRORS != 0 {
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
