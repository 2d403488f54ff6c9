//! The serial port, as an application sees it.

use core::fmt;

use crate::{board, inbox};

/// The next thing on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    /// A byte.
    Byte(u8),
    /// Bytes were lost here: the UART or its queue overran.
    Gap,
}

/// What happens when input comes faster than it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    /// It stays in the UART. That stops a sender with flow control, as qemu is.
    HoldOff,
    /// It is lost, as on a line with no flow control.
    Drop,
}

/// Chooses what happens when the queue is full.
pub fn set_overflow(overflow: Overflow) {
    inbox::with(|inbox| inbox.overflow = overflow);
}

/// Takes the next thing from the queue, or sleeps until a byte or a tick of the clock wakes it.
pub fn poll() -> Option<Received> {
    // Interrupts are masked from the test to the sleep, or a byte between them would wait a tick.
    inbox::with(|inbox| {
        let received = inbox.pop();
        if received.is_none() {
            board::wait(inbox);
        }
        received
    })
}

/// Lets time pass. Input gathers in the queue meanwhile.
pub fn sleep(millis: u32) {
    let start = board::millis();
    while board::millis().wrapping_sub(start) < millis {
        // The host's `wait` has no tick: it returns only with a byte.
        #[cfg(not(target_os = "none"))]
        std::thread::sleep(std::time::Duration::from_millis(1));
        #[cfg(target_os = "none")]
        inbox::with(board::wait);
    }
}

/// Sends bytes as they are.
pub fn write(bytes: &[u8]) {
    bytes.iter().copied().for_each(board::transmit);
}

/// Sends text, with CR LF for each LF.
pub struct Terminal;

impl fmt::Write for Terminal {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if byte == b'\n' {
                board::transmit(b'\r');
            }
            board::transmit(byte);
        }
        Ok(())
    }
}

/// Prints on the [`Terminal`](crate::serial::Terminal).
#[macro_export]
macro_rules! say {
    ($($text:tt)*) => {{
        let _ = core::fmt::Write::write_fmt(&mut $crate::serial::Terminal, format_args!($($text)*));
    }};
}
