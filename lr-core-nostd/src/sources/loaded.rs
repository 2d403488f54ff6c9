//! Tables in a blob that was checked against the firmware, read where they lie.

use super::Language;
use crate::driver::Source;
use crate::format::v2::{self, Shape};
use crate::format::{Features, PAGE, Section, VERSION};
use crate::load::{Firmware, LoadError, Outline};
use crate::lookup::Framing;
use crate::tables::{Links, Tables};

/// Input is decoded or delayed on its way to the lexer.
const INTAKE: u8 = 0x80;

/// A blob of any format.
pub type Flashed<'a, L> = Loaded<'a, L, 1>;
/// A blob of format 2 or later.
pub type Opened<'a, L> = Loaded<'a, L, 2>;

/// A blob whose format is `OLDEST` or later. What the fast path reads comes first.
#[repr(C)]
pub struct Loaded<'a, L: Language, const OLDEST: u8> {
    shape: Shape,
    wide: u8,
    version: u8,
    /// What every byte asks for: one more than the kind of the checksum, with [`INTAKE`], and the
    /// kinds of the others.
    sum: u8,
    more_sums: u8,
    limits: (u16, u16),
    classes: Option<&'a [u8; PAGE]>,
    tables: [&'a [u8]; Section::Classes as usize],
    features: Features,
    /// For the names and help, which are found again on the rare occasions that need them.
    blob: Outline<'a>,
    actions: L::ActionMap,
    /// Padding between this and the parser's memory would have that built on the stack and copied.
    aligned: [L::Word; 0],
}

impl<'a, L: Language, const OLDEST: u8> Loaded<'a, L, OLDEST> {
    /// What a parser on such tables offers a blob.
    pub const FIRMWARE: Firmware<'static> =
        L::OFFER.with_driver::<Self>(if OLDEST == 1 { None } else { Some(L::VALUES) });

    #[inline(always)]
    pub(crate) fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let firmware = &Self::FIRMWARE;
        let blob = firmware.outline(bytes)?;
        let (header, classes) = (blob.header(), blob.section(Section::Classes));
        let shape = classes
            .last_chunk()
            .filter(|_| OLDEST > 1 || blob.version() > 1);
        let mut actions = L::NO_ACTIONS;
        for (place, hash) in actions.as_mut().iter_mut().zip(blob.signatures()) {
            let ours = firmware.action(hash).and_then(|ours| ours.try_into().ok());
            *place = ours.unwrap_or(*place);
        }
        // With no loop over the fields, they go to their final place without a copy on the stack.
        let [a, b, c, d, e, f, g, ..] = Section::ALL;
        let at = |section| blob.section(section);
        let mut loaded = Self {
            shape: shape.map_or(Shape::default(), |&bytes| Shape::from_bytes(bytes)),
            wide: header.wide as u8,
            version: blob.version(),
            sum: 0,
            more_sums: 0,
            limits: (
                L::LIMITS.0.max(header.stack as u16),
                L::LIMITS.1.max(header.text as u16),
            ),
            classes: classes.first_chunk(),
            tables: [at(a), at(b), at(c), at(d), at(e), at(f), at(g)],
            features: header.features,
            blob,
            actions,
            aligned: [],
        };
        loaded.sum = Framing::sum_kind(&loaded).map_or(0, |kind| kind.wrapping_add(1));
        if loaded.uses(Features::FRAMES) {
            let framing = Framing::of(&loaded);
            let (more_sums, intake) = (framing.more_sums(), u8::from(framing.has_intake()));
            (loaded.sum, loaded.more_sums) = (loaded.sum | (intake * INTAKE), more_sums);
        }
        Ok(loaded)
    }
}

impl<L: Language, const OLDEST: u8> Links for Loaded<'_, L, OLDEST> {
    const LINKED: Features = L::OFFER.features;
    const FORMATS: [u8; 2] = [OLDEST, VERSION];
}

impl<L: Language, const OLDEST: u8> Tables for Loaded<'_, L, OLDEST> {
    #[inline(always)]
    fn version(&self) -> u8 {
        self.version
    }

    #[inline(always)]
    fn features(&self) -> Features {
        self.features
    }

    #[inline(always)]
    fn wide(&self) -> u32 {
        // A comb has 16-bit cells from format 2 on, so the one layout of most firmware needs no test.
        match OLDEST > 1 && Self::LINKED.among(Features::LAYOUTS) == Features::COMB {
            true => u32::from(self.wide) & v2::WIDE_FRAMING | v2::WIDE_COMB,
            false => self.wide.into(),
        }
    }

    #[inline(always)]
    fn table(&self, section: Section) -> &[u8] {
        let table = self.tables.get(section as usize).copied();
        table.unwrap_or_else(|| self.blob.section(section))
    }

    #[inline(always)]
    fn action(&self, number: usize) -> usize {
        let ours = self.actions.as_ref().get(number);
        ours.map_or(usize::MAX, |&ours| ours.into())
    }

    #[inline(always)]
    fn class(&self, byte: u8) -> Option<u8> {
        self.classes?.get(usize::from(byte)).copied()
    }

    #[inline(always)]
    fn shape(&self) -> Shape {
        self.shape
    }
}

macro_rules! source {
    ($tables:ident, $memory:ident) => {
        impl<L: Language> Source for $tables<'_, L> {
            type Word = L::Word;
            type Memory = L::$memory;

            const LEXES: bool = L::OFFER.tokens == 0;

            #[inline(always)]
            fn sum_kind(&self) -> Option<u8> {
                let intake = if Self::LINKED.has(Features::FRAMES) {
                    INTAKE
                } else {
                    0
                };
                (self.sum & !intake).checked_sub(1)
            }

            #[inline(always)]
            fn more_sums(&self) -> u8 {
                if Self::LINKED.has(Features::FRAMES) {
                    self.more_sums
                } else {
                    0
                }
            }

            #[inline(always)]
            fn has_intake(&self) -> bool {
                Self::LINKED.has(Features::FRAMES) && self.sum & INTAKE != 0
            }

            #[inline(always)]
            fn limits(&self) -> (usize, usize) {
                (self.limits.0.into(), self.limits.1.into())
            }
        }
    };
}

source!(Flashed, FlashedMemory);
source!(Opened, OpenedMemory);
