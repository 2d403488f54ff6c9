//! Makes a parser that has slots, and moves it to each new table.
//!
//! In Rust the parser borrows its slot, so that nothing can erase it. Here one value holds both,
//! and the slots are split again only together with making a new parser.

use core::ffi::c_void;

use lr_core_nostd::Firmware;
use lr_core_nostd::update::{self, Session};

use super::callbacks::{Callbacks, Optional};
use super::grammar::{BLOB, WRITE_SIZE};
use super::slot::{self, Driver, Slot};
use super::state::{State, Tables, check_room, furnish, load};
use crate::guard::Guard;
use crate::pointers::{check, shared, status};
use crate::status::of_update;
use crate::{LR_ABSENT, LR_OK, lr_flash, lr_status, lr_table};

#[cfg(any(part = "trials", part = "signatures"))]
type Safeguards = update::Safeguards;
#[cfg(not(any(part = "trials", part = "signatures")))]
type Safeguards = ();

type Slots = update::Slots<'static, Slot, WRITE_SIZE, Safeguards>;

static FIRMWARE: Firmware<'static> = Tables::FIRMWARE;

#[repr(C)]
pub struct Guarded {
    guard: Guard,
    /// Whether a switch waits for the parser.
    is_due: bool,
    updates: Updates,
    /// `updates` borrows these two.
    driver: Driver,
    slots: Slots,
}

pub struct Updates {
    pub spare: update::Spare<'static, Slot, WRITE_SIZE, Safeguards>,
    pub session: Session,
    pub driver: &'static Driver,
    pub table: lr_table,
}

impl Updates {
    fn should_switch(&self, parser_is_idle: bool) -> bool {
        #[cfg(part = "trials")]
        return self.spare.should_switch(parser_is_idle);
        #[cfg(not(part = "trials"))]
        return self.spare.is_committed() && parser_is_idle;
    }
}

fn slots(driver: &'static Driver) -> Slots {
    let [first, second] = driver.flash.slots;
    let slot = |address| Slot { driver, address };
    let slots = update::Slots::with_buffer(slot(first), slot(second), &FIRMWARE);
    #[cfg(any(part = "trials", part = "signatures"))]
    let slots = {
        let safeguards = Safeguards::new();
        #[cfg(part = "trials")]
        let safeguards = safeguards.with_trials();
        #[cfg(part = "signatures")]
        let safeguards = safeguards
            .with_key(update::PublicKey::new(super::grammar::PUBLIC_KEY))
            .with_lowest_serial(driver.flash.lowest_serial);
        slots.guarded(safeguards)
    };
    slots
}

/// The stamp in the name keeps a header from linking with another build's library.
#[unsafe(export_name = symbol!("init_", env!("LR_STAMP")))]
unsafe extern "C" fn init(
    state: *mut State,
    size: usize,
    optional: Optional,
    context: *mut c_void,
    flash: *const lr_flash,
) -> lr_status {
    // SAFETY: the caller vouches for the pointers. With both guards held, each part is written
    // before anything refers to it.
    status(|| unsafe {
        check_room(state, size)?;
        let flash = *shared(flash)?;
        slot::check(&flash)?;
        let (own, mut outcome) = (&raw mut (*state).updates, Ok(()));
        let make = || {
            furnish(state, Callbacks { context, optional });
            (&raw mut (*own).driver).write(Driver { flash, context });
            (&raw mut (*own).slots).write(slots(&(*own).driver));
            (&raw mut (*own).updates.driver).write(&(*own).driver);
            (&raw mut (*own).updates.session).write(Session::open(0));
            outcome = switch(state);
            Ok(())
        };
        Guard::renew(&raw mut (*state).guard, || {
            Guard::renew(&raw mut (*own).guard, make)
        })?;
        conclude(state, outcome)
    })
}

/// Makes a parser on the table that the slots choose. The caller holds both guards.
#[inline(never)]
unsafe fn switch(state: *mut State) -> Result<(), lr_status> {
    // SAFETY: the old parser and the old spare, which borrowed the slots, are replaced unused.
    unsafe {
        let own = &raw mut (*state).updates;
        let (current, spare) = (*own).slots.split();
        (&raw mut (*own).updates.spare).write(spare);
        (&raw mut (*own).is_due).write_volatile(false);
        let mut table = lr_table::default();
        #[cfg(any(part = "trials", part = "signatures"))]
        if let Some(reason) = (*own).updates.spare.passed_over() {
            table.passed_over = of_update(reason);
        }
        match &current {
            Some(image) if load(state, image.blob()).is_ok() => {
                (table.flashed, table.generation) = (true, image.generation());
                table.serial = image.serial().unwrap_or(0);
            }
            _ => load(state, BLOB)?,
        }
        (&raw mut (*own).updates.table).write(table);
        Ok(())
    }
}

/// A switch fails only if the firmware's own table is damaged, and then no parser is left.
unsafe fn conclude(state: *mut State, outcome: Result<(), lr_status>) -> Result<(), lr_status> {
    // SAFETY: the caller has checked `state`.
    outcome.inspect_err(|_| unsafe {
        Guard::clear(&raw mut (*state).guard);
        Guard::clear(&raw mut (*state).updates.guard);
    })
}

/// Runs `work` with both guards held, and concludes the switch that it may make.
#[inline(always)]
unsafe fn with_both(
    state: *mut State,
    work: impl FnOnce() -> Result<(), lr_status>,
) -> Result<(), lr_status> {
    // SAFETY: the caller has checked `state`.
    unsafe {
        let inner = move || Guard::hold(&raw mut (*state).updates.guard, work);
        conclude(state, Guard::hold(&raw mut (*state).guard, inner)??)
    }
}

/// Each call ends with this. Where it finds a guard held, the call that holds it will come here too.
#[inline(always)]
pub unsafe fn switch_if_due(state: *mut State) {
    #[inline(never)]
    unsafe fn attempt(state: *mut State) {
        // SAFETY: both guards are held.
        let _ = unsafe {
            with_both(state, || {
                let is_idle = (*state).parser.is_idle();
                if (*state).updates.updates.should_switch(is_idle) {
                    switch(state)?;
                    // A trial ran out in mid-record. The rest of that must not run as a command.
                    if cfg!(part = "trials") && !is_idle {
                        (*state).parser.overrun(&mut (*state).callbacks);
                    }
                }
                Ok(())
            })
        };
    }
    // SAFETY: the caller has found the state ready.
    unsafe {
        if (&raw const (*state).updates.is_due).read_volatile() {
            attempt(state);
        }
    }
}

/// Runs `work` on the spare slot and the session, unless there are none or they are in use.
#[inline(always)]
pub unsafe fn enter(
    state: *mut State,
    work: impl FnOnce(&mut Updates) -> Result<(), lr_status>,
) -> lr_status {
    // One copy of these two serves every function.
    #[inline(never)]
    unsafe fn acquire(state: *mut State) -> lr_status {
        // SAFETY: the caller vouches for what `check` cannot see.
        status(|| unsafe {
            check(state).and_then(|()| Guard::acquire(&raw mut (*state).updates.guard))
        })
    }
    #[inline(never)]
    unsafe fn release(state: *mut State, outcome: lr_status) -> lr_status {
        // SAFETY: the guard is held.
        unsafe {
            let own = &raw mut (*state).updates;
            (&raw mut (*own).is_due).write_volatile((*own).updates.should_switch(true));
            Guard::release(&raw mut (*own).guard);
            switch_if_due(state);
        }
        outcome
    }
    // SAFETY: the guard is ready only once all is made, and while it is held no one else gets in.
    unsafe {
        match acquire(state) {
            LR_OK => release(state, status(|| work(&mut (*state).updates.updates))),
            misuse => misuse,
        }
    }
}

#[unsafe(export_name = symbol!("update_roll_back"))]
unsafe extern "C" fn roll_back(state: *mut State) -> lr_status {
    // SAFETY: the caller vouches for the pointer. The parser and the spare are replaced before
    // their next use, whatever comes of the rollback.
    status(|| unsafe {
        check(state)?;
        let mut outcome = Err(crate::LR_IN_RECORD);
        with_both(state, || {
            if !(*state).parser.is_idle() {
                return Ok(());
            }
            let withdrawn = (*state).updates.slots.roll_back().map_err(of_update);
            outcome = withdrawn.and_then(|it| it.then_some(()).ok_or(LR_ABSENT));
            switch(state)
        })?;
        outcome
    })
}
