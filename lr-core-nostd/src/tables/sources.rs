//! The tables of a generated parser: compiled in, or flashed.

use super::blob::{check_crc, signatures, split};
use super::{Firmware, LoadError, Needs, Tables, is_paged, validate};
use crate::driver::Profile;
use crate::format::{Features, PAGE, Section};
use core::marker::PhantomData;

/// A grammar that code was generated for.
pub trait Language: Profile {
    const FIRMWARE: Firmware<'static>;
    const TABLES: Embedded;
    /// A page costs half the RAM of a slice, and needs no bounds check.
    type Window<'a>: Window<'a>;
    /// An array with an entry for each action of the firmware.
    type ActionMap: AsRef<[u16]> + AsMut<[u16]>;
    const NO_ACTIONS: Self::ActionMap;
}

/// The sections of a blob, taken apart at compile time.
pub struct Embedded {
    pub features: Features,
    pub wide: u32,
    /// The tables end to end, and where each starts, with the end of the last.
    pub tables: &'static [u8],
    pub starts: [usize; Section::TABLES + 1],
    pub names: &'static [u8],
    pub help: &'static [u8],
}

/// Tables compiled into the firmware. They take no RAM, and the loader is not linked.
pub struct Builtin<L>(PhantomData<L>);

impl<L: Language> Builtin<L> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<L: Language> Tables for Builtin<L> {
    const LINKED: Features = L::TABLES.features;

    #[inline(always)]
    fn features(&self) -> Features {
        Self::LINKED
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        L::TABLES.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        let start = |number: usize| L::TABLES.starts.get(number).copied().unwrap_or(0);
        let from = start(section as usize);
        let to = if is_paged(Self::LINKED) {
            from + PAGE
        } else {
            start(section as usize + 1)
        };
        L::TABLES.tables.get(from..to).unwrap_or(&[])
    }

    fn names(&self) -> &[u8] {
        L::TABLES.names
    }

    fn help(&self) -> &[u8] {
        L::TABLES.help
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        number
    }
}

/// How a parser holds one table of a blob.
pub trait Window<'a>: Copy {
    /// `onward` is the blob from the start of `table` on.
    fn new(table: &'a [u8], onward: &'a [u8]) -> Option<Self>;
    fn bytes(self) -> &'a [u8];
}

impl<'a> Window<'a> for &'a [u8] {
    fn new(table: &'a [u8], _: &'a [u8]) -> Option<Self> {
        Some(table)
    }

    #[inline(always)]
    fn bytes(self) -> &'a [u8] {
        self
    }
}

impl<'a> Window<'a> for &'a [u8; PAGE] {
    fn new(_: &'a [u8], onward: &'a [u8]) -> Option<Self> {
        onward.first_chunk()
    }

    #[inline(always)]
    fn bytes(self) -> &'a [u8] {
        self
    }
}

/// Tables in a blob that was checked against the firmware, read where they lie.
#[repr(C)]
pub struct Flashed<'a, L: Language> {
    windows: [L::Window<'a>; Section::TABLES],
    features: Features,
    wide: u32,
    /// For the names and help, which are found again on the rare occasions that need them.
    blob: &'a [u8],
    actions: L::ActionMap,
}

impl<'a, L: Language> Flashed<'a, L> {
    #[inline(always)]
    pub(crate) fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        // Any window will do until `split` has found the real ones.
        let first = L::Window::new(bytes, bytes);
        let mut windows = first.map(|window| [window; Section::TABLES]);
        let mut lengths = [0; Section::TABLES];
        let mut hashes: &[u8] = &[];
        let (header, blob) = split(bytes, &mut |number, section, onward| {
            if let (Some(all), Some(length)) = (&mut windows, lengths.get_mut(number)) {
                *length = section.len();
                match (all.get_mut(number), L::Window::new(section, onward)) {
                    (Some(place), Some(window)) => *place = window,
                    _ => windows = None,
                }
            } else if number == Section::Signatures as usize {
                hashes = section;
            }
        })?;
        check_crc(blob)?;
        L::FIRMWARE.meets(Needs::of(header))?;
        let windows = windows.ok_or(LoadError::Structure)?;
        let (features, wide) = (header.features, header.wide);
        let mut tables = Self {
            windows,
            features,
            wide,
            blob,
            actions: L::NO_ACTIONS,
        };
        for (number, hash) in signatures(hashes).enumerate() {
            let ours = L::FIRMWARE.action(hash).ok_or(LoadError::Action(hash))?;
            *tables
                .actions
                .as_mut()
                .get_mut(number)
                .ok_or(LoadError::Structure)? = ours as u16;
        }
        validate::structure(&tables, &|section| {
            lengths.get(section as usize).copied().unwrap_or(0)
        })?;
        Ok(tables)
    }

    fn find(&self, wanted: Section) -> &'a [u8] {
        let mut found: &[u8] = &[];
        let _ = split(self.blob, &mut |number, section, _| {
            if number == wanted as usize {
                found = section;
            }
        });
        found
    }
}

impl<L: Language> Tables for Flashed<'_, L> {
    const LINKED: Features = L::FIRMWARE.features;

    #[inline(always)]
    fn features(&self) -> Features {
        self.features
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        self.wide
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        self.windows
            .get(section as usize)
            .map_or(&[], |window| window.bytes())
    }

    fn names(&self) -> &[u8] {
        self.find(Section::Names)
    }

    fn help(&self) -> &[u8] {
        self.find(Section::Help)
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        self.actions
            .as_ref()
            .get(number)
            .copied()
            .unwrap_or(u16::MAX)
            .into()
    }
}
