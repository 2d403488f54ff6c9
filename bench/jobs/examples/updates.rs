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

#[cfg(not(feature = "trials"))]
type Guard = ();
#[cfg(feature = "trials")]
type Guard = lr_core_nostd::update::Safeguards;

entries!(Opened);
state!(SLOTS: Slots<'static, Flash, 32, Guard> = MaybeUninit::uninit(), slots);
state!(SPARE: Spare<'static, Flash, 32, Guard> = MaybeUninit::uninit(), spare);
state!(SESSION: Session = MaybeUninit::uninit(), session);

#[unsafe(no_mangle)]
extern "C" fn start() {
    let [first, second] = Flash::SLOTS;
    let slots = Slots::new(first, second, &Opened::FIRMWARE);
    #[cfg(feature = "trials")]
    let slots = slots.guarded(safeguards());
    set!(SLOTS = slots);
    // The input brings no update, and the optimiser must not know that.
    set!(SESSION = Session::open(black_box(0)));
    switch();
}

#[cfg(feature = "trials")]
fn safeguards() -> Guard {
    let safeguards = Guard::new().with_trials();
    #[cfg(feature = "signatures")]
    let safeguards = {
        // The benchmark leaves the key in the second slot, which no upload reaches.
        let der = &firmware::slot()[firmware::SLOT_BYTES / 2..];
        let key = lr_core_nostd::update::PublicKey::from_der(der);
        safeguards.with_key(key.unwrap_or_else(|| firmware::halt()))
    };
    safeguards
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
    #[cfg(not(feature = "trials"))]
    let is_due = spare().is_committed() && parser().is_idle();
    #[cfg(feature = "trials")]
    let is_due = {
        spare().elapse(black_box(0));
        spare().should_switch(parser().is_idle())
    };
    if is_due {
        switch();
    }
}
