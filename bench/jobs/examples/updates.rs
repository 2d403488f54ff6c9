//! A blob in one of two slots, with the protocol that replaces it.

#![no_std]

mod firmware;
#[path = "firmware/flash.rs"]
mod flash;

use core::hint::black_box;
use core::mem::MaybeUninit;

use firmware::{Handler, Opened, Parser};
use flash::Flash;
use lr_core_nostd::update::{Session, Slots, Spare};

entries!(Opened);
state!(SLOTS: Slots<'static, Flash> = MaybeUninit::uninit(), slots);
state!(SPARE: Spare<'static, Flash> = MaybeUninit::uninit(), spare);
state!(SESSION: Session = MaybeUninit::uninit(), session);

#[unsafe(no_mangle)]
extern "C" fn start() {
    let [first, second] = Flash::SLOTS;
    set!(SLOTS = Slots::new(first, second, &Opened::FIRMWARE));
    // The input brings no update, and the optimiser must not know that.
    set!(SESSION = Session::open(black_box(0)));
    switch();
}

#[inline(never)]
fn switch() {
    let (current, spare) = slots().split();
    set!(SPARE = spare);
    match Parser::open(current.map_or(&[], |image| image.blob())) {
        Ok(parser) => set!(PARSER = parser),
        Err(_) => firmware::halt(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn receive(byte: u8) {
    if session().is_open() {
        update(byte);
    } else {
        parser().feed(&[byte], &mut Handler);
    }
}

#[inline(never)]
fn update(byte: u8) {
    black_box(session().feed(byte, spare(), |_| true));
    session().elapse(black_box(0));
    if spare().is_committed() && parser().is_idle() {
        switch();
    }
}
