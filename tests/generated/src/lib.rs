//! Generated modules, which must compile and pass the lints as they would in a user's crate.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

use std::fmt::{self, Debug};

use lr_core_nostd::{Decimal, Refusal};

macro_rules! modules {
    ($($name:ident $(+ $log:literal)?),*) => {$(
        #[doc = concat!("Generated as `", stringify!($name), ".rs`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            $(include!(concat!(env!("OUT_DIR"), "/", stringify!($name), $log));)?
        }
    )*};
}

modules!(awkward, helpful, optional, pushed, sketch, sums);
modules!(
    at + "_log.rs",
    console + "_log.rs",
    gcode + "_log.rs",
    json + "_log.rs"
);
modules!(
    nmea + "_log.rs",
    overlap + "_log.rs",
    scpi + "_log.rs",
    calc + "_log.rs",
    calc_functions + "_log.rs"
);
modules!(
    at_quick + "_log.rs",
    console_quick + "_log.rs",
    console_dense + "_log.rs",
    json_quick + "_log.rs"
);
modules!(mavlink + "_log.rs", modbus + "_log.rs", ubx + "_log.rs");
modules!(operators + "_log.rs", shell + "_log.rs", typed + "_log.rs");

/// A program that has its own use for the names which `Build::commands` would add.
pub mod unasked {
    include!(concat!(env!("OUT_DIR"), "/sketch.rs"));

    /// They would clash with generated ones.
    pub struct Command(pub Commands, pub InnerActions);
    type Commands = u8;
    type InnerActions = u8;
}

/// A later version of the sketch's language, with its names stripped.
pub static REVISED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/revised.bin"));

/// A handler of every ready grammar. It notes each event, and returns how many there have been.
#[derive(Debug, Default, PartialEq)]
pub struct Log(pub Vec<String>);

impl Log {
    /// Notes an event.
    pub fn note<R: Count>(&mut self, name: &str, arguments: &[&dyn Debug]) -> R {
        self.0.push(format!("{name}{arguments:?}"));
        R::count(self.0.len() as u16)
    }
}

impl fmt::Write for Log {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.note::<()>("wrote", &[&text]);
        Ok(())
    }
}

/// What an action returns.
pub trait Count {
    /// The result that stands for `number`.
    fn count(number: u16) -> Self;
}

impl Count for () {
    fn count(_: u16) {}
}

impl Count for u32 {
    fn count(number: u16) -> Self {
        number.into()
    }
}

impl Count for i32 {
    fn count(number: u16) -> Self {
        number.into()
    }
}

impl Count for Decimal {
    fn count(number: u16) -> Self {
        Decimal::new(number.into(), 0)
    }
}

impl<T: Count> Count for Result<T, Refusal> {
    fn count(number: u16) -> Self {
        Ok(T::count(number))
    }
}
