//! One handler for all three grammars.

use std::fmt;

use lr_core_nostd::{Error, Rejection, Text};

use crate::{dimmer, lamp, setting};

/// Notes whatever it is told.
#[derive(Debug, Default)]
pub struct Device {
    /// Each call of an action, as in `led(1, true)`.
    pub calls: Vec<String>,
    /// The error of each rejected record.
    pub errors: Vec<Error>,
    /// What a console has written.
    pub screen: String,
}

impl lamp::Actions for Device {
    fn led(&mut self, index: u8, on: bool) {
        self.calls.push(format!("led({index}, {on})"));
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.errors.push(rejection.error());
    }
}

impl lamp::InnerActions for Device {}

impl dimmer::Actions for Device {
    fn level(&mut self, level: u16) {
        self.calls.push(format!("level({level})"));
    }
}

impl setting::Actions for Device {
    fn set(&mut self, name: Text<'_>, value: u32) {
        self.calls.push(format!("set({name}, {value})"));
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.errors.push(rejection.error());
    }
}

impl fmt::Write for Device {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.screen.write_str(text)
    }
}
