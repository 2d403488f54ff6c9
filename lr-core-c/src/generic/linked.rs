//! Which parts of the driver the library has: those that `LR_FEATURES` names when it is built.

use lr_core_nostd::format::Section;
use lr_core_nostd::generated::{Links, Source, Tables};
use lr_core_nostd::untyped::Borrowed;
use lr_core_nostd::{Blob, Features};

/// Every blob's tables are read as slices, and every value has 64 bits and a sign.
const ALWAYS: Features = Features::LARGE.with(Features::LONG).with(Features::TAGS);

pub(crate) const LINKED: Features = match option_env!("LR_FEATURES") {
    Some(names) => all_named(names.as_bytes()).with(ALWAYS),
    None => Features::ALL,
};

const _: () = assert!(
    LINKED.has(Features::LAYOUTS),
    "LR_FEATURES names no layout: give it the features that `lr-compile check` prints"
);

const fn all_named(mut names: &[u8]) -> Features {
    let mut features = Features::from_bits(0);
    while let rest @ [_, ..] = names.trim_ascii_start() {
        let mut length = 0;
        while length < rest.len() && !rest[length].is_ascii_whitespace() {
            length += 1;
        }
        let (name, later) = rest.split_at(length);
        (features, names) = (features.with(named(name)), later);
    }
    features
}

const fn named(name: &[u8]) -> Features {
    let mut known = Features::NAMED;
    while let [(spelling, feature), rest @ ..] = known {
        if same(spelling.as_bytes(), name) {
            return *feature;
        }
        known = rest;
    }
    panic!("LR_FEATURES has a word that is not a feature: docs/reference/runtime.md lists them")
}

const fn same(one: &[u8], other: &[u8]) -> bool {
    match (one, other) {
        ([a, one @ ..], [b, other @ ..]) => *a == *b && same(one, other),
        _ => one.is_empty() && other.is_empty(),
    }
}

/// A blob that needs nothing but [`LINKED`]. It keeps only what the driver reads, since a whole
/// `Blob` would not leave a parser within `LR_PARSER_WORDS`.
pub(crate) struct Linked {
    version: u8,
    wide: u8,
    features: Features,
    tables: [&'static [u8]; Section::TABLES],
    names: &'static [u8],
    /// The firmware's number for each of the blob's actions and values of enums.
    numbers: &'static [u16],
}

const _: () = assert!(Section::TABLES <= u8::BITS as usize);

impl Linked {
    pub fn new(blob: Blob<'static>, numbers: &'static [u16]) -> Self {
        let mut tables = [&[][..]; Section::TABLES];
        for (table, section) in tables.iter_mut().zip(Section::ALL) {
            *table = blob.section(section);
        }
        Self {
            version: blob.version(),
            wide: blob.wide() as u8,
            features: blob.features(),
            tables,
            names: blob.section(Section::Names),
            numbers,
        }
    }
}

impl Links for Linked {
    const LINKED: Features = LINKED;
    const FORMATS: [u8; 2] = Blob::FORMATS;
}

impl Source for Linked {
    type Word = u64;
    type Memory = Borrowed<'static>;
}

impl Tables for Linked {
    fn version(&self) -> u8 {
        self.version
    }

    fn features(&self) -> Features {
        self.features
    }

    fn wide(&self) -> u32 {
        self.wide.into()
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        match (self.tables.get(section as usize), section) {
            (Some(table), _) => table,
            (None, Section::Names) => self.names,
            (None, _) => &[],
        }
    }

    fn action(&self, number: usize) -> usize {
        let ours = self.numbers.get(number);
        ours.map_or(usize::MAX, |&ours| ours.into())
    }
}
