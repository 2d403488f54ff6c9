//! The firmware, as the driver's handler. The generated module calls its actions.

use core::ffi::c_void;

use lr_core_nostd::Rejection;

use super::grammar::LISTS_EXPECTED;
use crate::rejection::{lr_rejection, report};

#[allow(improper_ctypes, reason = "C only points to an `lr_expected`")]
unsafe extern "C" {
    #[link_name = symbol!("accepted")]
    fn accepted(context: *mut c_void, last: bool);
    #[link_name = symbol!("rejected")]
    fn rejected(context: *mut c_void, rejection: *const lr_rejection);
    #[link_name = symbol!("rule")]
    fn rule(context: *mut c_void, number: u16);
}

/// The header's array with each optional action, or null in its place. Rust cannot refer to a
/// function weakly, and C can.
pub type Optional = *const Option<unsafe extern "C" fn()>;

pub struct Callbacks {
    pub context: *mut c_void,
    pub optional: Optional,
}

impl Callbacks {
    /// The optional action at `index`, whose type must be `F`.
    #[inline(always)]
    pub unsafe fn optional<F>(&self, index: usize) -> Option<F> {
        // SAFETY: the header and the module were written from the same list.
        unsafe { self.optional.add(index).cast::<Option<F>>().read() }
    }

    #[inline(always)]
    pub fn accepted(&self, last: bool) {
        // SAFETY: the firmware defines it as the header declares it.
        unsafe { accepted(self.context, last) }
    }

    #[inline(always)]
    pub fn rejected(&self, rejection: &Rejection<'_>) {
        // SAFETY: as in `accepted`.
        report::<LISTS_EXPECTED>(rejection, |it| unsafe { rejected(self.context, it) });
    }

    #[inline(always)]
    pub fn rule(&self, number: u16) {
        // SAFETY: as in `accepted`.
        unsafe { rule(self.context, number) }
    }
}
