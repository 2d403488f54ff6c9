//! The firmware's callbacks, as a handler for the runtime.

use core::ffi::c_void;

use lr_core_nostd::untyped::{Args, Handler, Value};
use lr_core_nostd::{Accepted, ErrorKind, Piece, Refusal, Rejection};

use super::call::{Input, lr_call};
use crate::rejection::{lr_rejection, report};
use crate::{LR_OK, LR_REFUSED, lr_status};

/// What firmware offers a table. `--emit c` fills it in. A null callback is not called.
#[repr(C)]
pub struct lr_firmware {
    /// The hash of each action's name and types, and of each value of an enum.
    pub signatures: *const u32,
    /// How many there are.
    pub actions: usize,
    /// Identifies the tokens of the firmware's own lexer, or is 0 if it feeds bytes.
    pub tokens: u32,
    /// Runs the action at this place in `signatures`. Gives `LR_OK`, `LR_REFUSED`, or what
    /// `lr_argument` failed with.
    pub call: Option<
        unsafe extern "C" fn(context: *mut c_void, action: usize, call: *mut lr_call) -> lr_status,
    >,
    /// Hears that a rule of a yacc or textbook grammar was reduced.
    pub rule: Option<unsafe extern "C" fn(context: *mut c_void, number: u16)>,
    /// Hears that what was staged is valid. `last` is false at a commit point within a record.
    pub accepted: Option<unsafe extern "C" fn(context: *mut c_void, last: bool)>,
    /// Hears of an error. Whatever was staged must be dropped.
    pub rejected:
        Option<unsafe extern "C" fn(context: *mut c_void, rejection: *const lr_rejection)>,
}

pub(crate) struct Callbacks<'a> {
    pub firmware: &'a lr_firmware,
    pub context: *mut c_void,
}

impl Callbacks<'_> {
    fn run(&self, action: usize, input: Input) -> Result<Value, ErrorKind> {
        if action >= self.firmware.actions {
            return Err(ErrorKind::Tables);
        }
        let callback = self.firmware.call.ok_or(ErrorKind::Refused)?;
        let result = Value::ZERO;
        let mut call = lr_call { input, result };
        // SAFETY: `lr_load`'s caller vouched for the callbacks and their context.
        match unsafe { callback(self.context, action, &mut call) } {
            LR_OK => Ok(call.result),
            LR_REFUSED => Err(ErrorKind::Refused),
            _ => Err(ErrorKind::OutOfRange),
        }
    }
}

impl Handler for Callbacks<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        self.run(action, Input::Args(args))
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        let outcome = self.run(action, Input::Piece(piece));
        outcome.map(drop).map_err(|_| Refusal)
    }

    fn rule(&mut self, number: u16) {
        if let Some(callback) = self.firmware.rule {
            // SAFETY: as in `run`.
            unsafe { callback(self.context, number) };
        }
    }

    fn accepted(&mut self, accepted: Accepted) {
        if let Some(callback) = self.firmware.accepted {
            // SAFETY: as in `run`.
            unsafe { callback(self.context, accepted.last) };
        }
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        if let Some(callback) = self.firmware.rejected {
            // SAFETY: as in `run`.
            report::<true>(rejection, |it| unsafe { callback(self.context, it) });
        }
    }
}
