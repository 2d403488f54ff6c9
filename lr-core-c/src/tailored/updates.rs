//! Update mode, uploads from other sources, and trials.

use core::ffi::c_void;

use lr_core_nostd::update::Session;

use super::state::State;
use super::switch::{Updates, enter};
use crate::pointers::{array, store};
use crate::status::of_update;
use crate::{LR_CLOSED, lr_status, lr_table};

unsafe extern "C" {
    #[link_name = symbol!("update_reply")]
    fn reply(context: *mut c_void, bytes: *const u8, length: usize);
}

/// Exports functions whose first parameter is the parser, and whose bodies get its [`Updates`].
macro_rules! exports {
    ($($(#[$attribute:meta])* fn $name:ident($updates:ident $(, $parameter:ident: $type:ty)*) $body:block)*) => {$(
        $(#[$attribute])*
        #[unsafe(export_name = symbol!("update_", stringify!($name)))]
        unsafe extern "C" fn $name(state: *mut State $(, $parameter: $type)*) -> lr_status {
            let work = |$updates: &mut Updates| $body;
            // SAFETY: the caller vouches for the pointer.
            unsafe { enter(state, work) }
        }
    )*};
}

exports! {
    fn open(updates, timeout_ms: u32) {
        updates.session = Session::open(timeout_ms);
        Ok(())
    }

    fn feed(updates, byte: u8) {
        let Updates { session, spare, driver, .. } = updates;
        if !session.is_open() {
            return Err(LR_CLOSED);
        }
        let answer = session.feed(byte, spare, |candidate| driver.approves(candidate));
        if !answer.is_empty() {
            // SAFETY: the firmware defines it as the header declares it.
            unsafe { reply(driver.context, answer.as_ptr(), answer.len()) };
        }
        Ok(())
    }

    fn elapse(updates, milliseconds: u32) {
        updates.session.elapse(milliseconds);
        #[cfg(part = "trials")]
        updates.spare.elapse(milliseconds);
        Ok(())
    }

    fn check_open(updates) {
        updates.session.is_open().then_some(()).ok_or(LR_CLOSED)
    }

    fn table(updates, table: *mut lr_table) {
        #[cfg(part = "trials")]
        {
            updates.table.on_trial = updates.spare.is_on_trial();
        }
        // SAFETY: the caller vouches for the pointer.
        unsafe { store(table, updates.table) }
    }

    fn begin(updates, blob_length: u32, signature_length: u32) {
        updates.spare.begin(blob_length, signature_length).map_err(of_update)
    }

    fn write(updates, bytes: *const u8, length: usize) {
        // SAFETY: the caller vouches for the pointer.
        updates.spare.write(unsafe { array(bytes, length) }?).map_err(of_update)
    }

    fn commit(updates) {
        let Updates { spare, driver, .. } = updates;
        spare.commit(|candidate| driver.approves(candidate)).map_err(of_update)
    }

    #[cfg(part = "trials")]
    fn begin_trial(updates, blob_length: u32, signature_length: u32, timeout_ms: u32) {
        updates.spare.begin_trial(blob_length, signature_length, timeout_ms).map_err(of_update)
    }

    #[cfg(part = "trials")]
    fn confirm(updates) {
        updates.spare.confirm().then_some(()).ok_or(crate::LR_UNCONFIRMED)
    }
}
