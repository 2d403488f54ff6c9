//! The serial port and the clock, for async tasks. Any interrupt wakes every task that waits here.

use core::cell::RefCell;
use core::future::poll_fn;
use core::task::{Poll, Waker};

use critical_section::{Mutex, with};
use heapless::Vec;

use crate::serial::Received;
use crate::{board, inbox};

static WAITING: Mutex<RefCell<Vec<Waker, 4>>> = Mutex::new(RefCell::new(Vec::new()));

pub(crate) fn wake() {
    with(|token| WAITING.take(token))
        .into_iter()
        .for_each(Waker::wake);
}

async fn until<T>(mut ready: impl FnMut() -> Option<T>) -> T {
    // Interrupts are masked from the test until the waker is in place, so none is missed.
    poll_fn(|context| {
        with(|token| {
            let Some(value) = ready() else {
                // A task that finds no room asks to be polled again.
                let unlisted = WAITING.borrow_ref_mut(token).push(context.waker().clone());
                unlisted.unwrap_or_else(Waker::wake);
                return Poll::Pending;
            };
            Poll::Ready(value)
        })
    })
    .await
}

/// Waits for the next thing on the line.
pub async fn receive() -> Received {
    until(|| {
        inbox::with(|inbox| {
            board::listen(inbox);
            inbox.pop()
        })
    })
    .await
}

/// Lets time pass. Input gathers in the queue meanwhile.
pub async fn sleep(millis: u32) {
    let start = board::millis();
    until(|| (board::millis().wrapping_sub(start) >= millis).then_some(())).await
}
