//! The optional parts of the driver.

use core::fmt;

/// A set of optional parts of the driver. A blob lists those that it needs, and firmware links
/// only those of its own grammar, and if it loads blobs, those that it reserves.
///
/// It displays as the names that `%reserve` takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Features(u32);

macro_rules! features {
    ($($(#[$doc:meta])* $constant:ident = $bit:literal, $name:literal;)*) => {
        #[doc(hidden)]
        impl Features {
            $($(#[$doc])* pub const $constant: Self = Self(1 << $bit);)*
            pub const NAMED: &'static [(&'static str, Self)] = &[$(($name, Self::$constant)),*];
            pub const ALL: Self = Self(0 $(| 1 << $bit)*);
        }
    };
}

features! {
    /// LR tables with their rows overlaid.
    COMB = 0, "fast";
    /// LR tables laid out for size.
    COMPACT = 1, "compact";
    PRECEDENCE = 2, "precedence";
    /// In format 1, tables of more than one page or with 16-bit cells.
    LARGE = 3, "large";
    /// A terminator divides the input into records.
    RECORDS = 4, "records";
    /// Rules report their numbers, and have no programs.
    REPORTS = 5, "reports";
    ERROR_TOKEN = 6, "error-token";
    EMPTY_RULES = 7, "empty-rules";
    INTEGERS = 8, "integers";
    /// Values that may be negative or absent, or have an exponent.
    TAGS = 9, "signs";
    /// 64-bit values.
    LONG = 10, "long";
    DECIMALS = 11, "decimals";
    RANGES = 12, "ranges";
    /// Integers sent as raw bytes, and single characters.
    BYTES = 13, "bytes";
    TEXT = 14, "text";
    ESCAPES = 15, "escapes";
    /// `\xHH` and `\uHHHH`.
    CODE_ESCAPES = 16, "code-escapes";
    /// `upper` and `trim`.
    TEXT_EDITS = 17, "text-edits";
    CONSTANTS = 18, "constants";
    LOOK_BACK = 19, "look-back";
    CHECKSUM = 20, "checksum";
    PAYLOADS = 21, "payloads";
    /// Commit points and header paths.
    COMMITS = 22, "commits";
    SYNC = 23, "sync";
    /// LR tables and a lexer with every cell written out.
    DENSE = 24, "dense";
    /// Rules with steps, and those steps that check an argument's range or multiply an integer.
    STEPS = 25, "steps";
    /// Options in any order.
    OPTIONS = 26, "options";
    /// Lists, and texts that the grammar supplies.
    LISTS = 27, "lists";
    FLOATS = 28, "floats";
    /// Tokens that must or must not have a blank before them, and prefixes of keywords.
    WORDS = 29, "words";
    /// Raw fields, lengths, decoding, silences, and more than one plain checksum.
    FRAMES = 30, "frames";
}

impl Features {
    /// A blob has exactly one of these.
    #[doc(hidden)]
    pub const LAYOUTS: Self = Self::COMB
        .with(Self::COMPACT)
        .with(Self::PRECEDENCE)
        .with(Self::DENSE);

    /// Those that format 1 can have.
    #[doc(hidden)]
    pub const OF_FORMAT_1: Self = Self(Self::STEPS.0 - 1);

    /// The set as the blob stores it.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, Features, LoadError};
    /// # use lr_doctests::lamp;
    /// let needed = Blob::open(lamp::BLOB)?.needs().features;
    /// assert_eq!(Features::from_bits(needed.bits()), needed);
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The set that a blob stores as `bits`.
    ///
    /// ```
    /// # use lr_core_nostd::Features;
    /// assert_eq!(Features::from_bits(0b1_0001).to_string(), "fast records");
    /// ```
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// Whether the set has no member.
    ///
    /// ```
    /// # use lr_core_nostd::Features;
    /// # use lr_doctests::lamp;
    /// assert!(Features::default().is_empty());
    /// assert!(!lamp::FIRMWARE.features.is_empty());
    /// ```
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The members that `other` lacks.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, LoadError};
    /// # use lr_doctests::{dimmer, lamp};
    /// let needed = Blob::open(dimmer::BLOB)?.needs().features;
    /// let lacking = needed.without(lamp::FIRMWARE.features);
    /// assert!(lacking.to_string().contains("frames"));
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[doc(hidden)]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The members of both.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn among(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether the sets share a member.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = Self::NAMED.iter().filter(|(_, feature)| self.has(*feature));
        let newer = (!self.without(Self::ALL).is_empty()).then_some("(a newer release's)");
        let mut separator = "";
        for name in known.map(|(name, _)| *name).chain(newer) {
            f.write_str(separator)?;
            f.write_str(name)?;
            separator = " ";
        }
        Ok(())
    }
}
