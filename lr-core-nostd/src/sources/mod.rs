//! Where a generated parser's tables come from: compiled in, or flashed.

mod builtin;
mod loaded;

pub use builtin::{Aligned, Builtin, Embedded};
pub use loaded::{Flashed, Opened};

use crate::driver::Memory;
use crate::load::Firmware;
use crate::value::Word;

/// What any language is to the driver.
pub trait Profile {
    type Word: Word;
}

/// A grammar that code was generated for.
pub trait Language: Profile {
    const TABLES: Embedded;
    /// What it offers a blob, headroom included.
    const OFFER: Firmware<'static>;
    /// The room for values with [`Opened`] tables.
    const VALUES: usize;
    /// The stack and the text that any blob may use. Only one that asks for the headroom gets it, so
    /// that the headroom changes no result.
    const LIMITS: (u16, u16);

    type BuiltinMemory: Memory<Self::Word>;
    type OpenedMemory: Memory<Self::Word>;
    type FlashedMemory: Memory<Self::Word>;

    /// An array with an entry for each action of the firmware.
    type ActionMap: AsRef<[Self::ActionNumber]> + AsMut<[Self::ActionNumber]>;
    type ActionNumber: Copy + Into<usize> + TryFrom<usize>;
    const NO_ACTIONS: Self::ActionMap;
}
