//! The queue between a UART's interrupt and the main loop.

use core::cell::RefCell;

use critical_section::Mutex;
use heapless::Deque;

use crate::serial::{Overflow, Received};

const CAPACITY: usize = 64;

static INBOX: Mutex<RefCell<Inbox>> = Mutex::new(RefCell::new(Inbox::new()));

pub fn with<T>(work: impl FnOnce(&mut Inbox) -> T) -> T {
    critical_section::with(|token| work(&mut INBOX.borrow_ref_mut(token)))
}

pub struct Inbox {
    bytes: Deque<u8, CAPACITY>,
    /// Bytes were lost after the last one in the queue. No more are taken until the reader has
    /// come to the gap, so one overrun makes one gap.
    gap: bool,
    pub overflow: Overflow,
}

impl Inbox {
    pub const fn new() -> Self {
        Inbox {
            bytes: Deque::new(),
            gap: false,
            overflow: Overflow::HoldOff,
        }
    }

    /// Whether the UART should be read. If not, its FIFO fills and holds off the sender.
    pub fn is_listening(&self) -> bool {
        self.overflow == Overflow::Drop || !self.bytes.is_full()
    }

    pub fn push(&mut self, received: Received) {
        self.gap = match received {
            Received::Byte(byte) => self.gap || self.bytes.push_back(byte).is_err(),
            Received::Gap => true,
        };
    }

    pub fn pop(&mut self) -> Option<Received> {
        let byte = self.bytes.pop_front().map(Received::Byte);
        byte.or_else(|| core::mem::take(&mut self.gap).then_some(Received::Gap))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overrun_is_one_gap_in_its_place() {
        let mut inbox = Inbox::new();
        (0..100).for_each(|byte| inbox.push(Received::Byte(byte)));
        assert_eq!(inbox.pop(), Some(Received::Byte(0)));
        inbox.push(Received::Byte(100));

        let rest: Vec<_> = std::iter::from_fn(|| inbox.pop()).collect();
        let kept = (1..CAPACITY as u8).map(Received::Byte);
        assert_eq!(rest, kept.chain([Received::Gap]).collect::<Vec<_>>());

        inbox.push(Received::Byte(101));
        assert_eq!(inbox.pop(), Some(Received::Byte(101)));
    }
}
