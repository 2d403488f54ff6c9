//! The status registers of IEEE 488.2, chapter 11, and the two that SCPI-99 adds.

use core::mem;

/// Bits of the event status register.
pub const OPERATION_COMPLETE: u8 = 1 << 0;
const DEVICE_ERROR: u8 = 1 << 3;
const EXECUTION_ERROR: u8 = 1 << 4;
const COMMAND_ERROR: u8 = 1 << 5;
const POWER_ON: u8 = 1 << 7;

/// The bit of the status byte that sums up the others.
const MASTER_SUMMARY: u8 = 1 << 6;

/// A register of SCPI's, in which an event is a condition that has become true.
#[derive(Default)]
pub struct Register {
    pub condition: u16,
    pub enable: u16,
    events: u16,
}

impl Register {
    pub fn set_condition(&mut self, condition: u16) {
        self.events |= condition & !self.condition;
        self.condition = condition;
    }

    /// The top bit is never set, so that a controller may read the register as signed.
    pub fn set_enable(&mut self, mask: u16) {
        self.enable = mask & 0x7FFF;
    }

    pub fn take_events(&mut self) -> u16 {
        mem::take(&mut self.events)
    }

    fn summary(&self) -> bool {
        self.events & self.enable != 0
    }
}

pub struct Status {
    pub events: u8,
    pub event_enable: u8,
    pub service_enable: u8,
    pub operation: Register,
    pub questionable: Register,
}

impl Default for Status {
    fn default() -> Self {
        Status {
            events: POWER_ON,
            event_enable: 0,
            service_enable: 0,
            operation: Register::default(),
            questionable: Register::default(),
        }
    }
}

impl Status {
    /// An error's hundreds say which kind of event it is.
    pub fn note_error(&mut self, code: i16) {
        self.events |= match code {
            -199..=-100 => COMMAND_ERROR,
            -299..=-200 => EXECUTION_ERROR,
            _ => DEVICE_ERROR,
        };
    }

    pub fn set_service_enable(&mut self, mask: u8) {
        self.service_enable = mask & !MASTER_SUMMARY;
    }

    pub fn clear_events(&mut self) {
        (self.events, self.operation.events, self.questionable.events) = (0, 0, 0);
    }

    pub fn byte(&self, has_errors: bool, has_response: bool) -> u8 {
        let summaries = u8::from(has_errors) << 2
            | u8::from(self.questionable.summary()) << 3
            | u8::from(has_response) << 4
            | u8::from(self.events & self.event_enable != 0) << 5
            | u8::from(self.operation.summary()) << 7;
        match summaries & self.service_enable {
            0 => summaries,
            _ => summaries | MASTER_SUMMARY,
        }
    }
}
