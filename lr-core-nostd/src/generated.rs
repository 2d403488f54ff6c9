//! What generated code refers to. Users may keep that code, so these names stay, and it goes
//! through [`language!`](crate::language) so that what lies behind them can change.

pub use crate::driver::{Args, Lap, Parts, Profile, Slot, Step};
pub use crate::tables::{
    Builtin, Code, CombPages, DensePages, Embedded, Flashed, Language, Slices, Tables, is_paged,
};
pub use crate::value::Value;
pub use heapless::Vec;

use crate::{Accepted, ErrorKind, Piece, Refusal, Rejection};

/// A language whose blob has a lexer.
pub trait TakesBytes {}

/// A language whose tokens come from the firmware's own lexer.
pub trait TakesTokens: Profile {
    type Token<'a>;
    /// The terminal, its value, and its text if its value is that.
    fn split<'a>(token: Self::Token<'a>) -> (u16, Value<Self::Word>, Option<&'a [u8]>);
}

/// Calls the methods of a handler `H` by number.
pub trait Dispatch<H>: Profile {
    fn call(
        handler: &mut H,
        action: usize,
        args: Args<'_, Self::Word>,
    ) -> Result<Value<Self::Word>, ErrorKind>;
    fn accepted(handler: &mut H, accepted: Accepted);
    fn rejected(handler: &mut H, rejection: &Rejection<'_>);

    #[inline(always)]
    fn piece(_: &mut H, _action: usize, _: Piece<'_>) -> Result<(), Refusal> {
        Err(Refusal)
    }

    #[inline(always)]
    fn rule(_: &mut H, _number: u16) {}

    #[inline(always)]
    fn step(_: &mut H, _: Step) {}

    #[inline(always)]
    fn traces(_: &H) -> bool {
        false
    }
}

/// Describes a generated language to the runtime. `format` is the version of the tables.
#[macro_export]
#[doc(hidden)]
macro_rules! language {
    (
        $language:ty, format 1,
        firmware: $firmware:expr,
        fast: $fast:expr,
        word: $word:ty,
        windows: $windows:ident,
        pages: $pages:ident,
        action: $action:ty,
        features: $features:expr,
        wide: $wide:expr,
        tables: $tables:expr,
        starts: $starts:expr,
        names: $names:expr,
        help: $help:expr,
    ) => {
        const _: () = {
            use $crate::{Features, generated as rt};

            const OFFER: $crate::Firmware<'static> = $firmware;
            static TABLES: [u8; $tables.len()] = *$tables;

            const fn count(feature: Features) -> usize {
                OFFER.features.has(feature) as usize
            }

            impl rt::Profile for $language {
                const FAST: bool = $fast;
                type Word = $word;
                type Stack = rt::Vec<rt::Slot<$word>, { OFFER.stack }>;
                type Text = rt::Vec<u8, { OFFER.text }>;
                type Parts = rt::Parts<
                    { count(Features::CHECKSUM) },
                    { count(Features::LOOK_BACK) },
                    { count(Features::PAYLOADS) },
                    { count(Features::COMMITS) },
                >;
            }

            impl rt::Language for $language {
                const FIRMWARE: $crate::Firmware<'static> = OFFER;
                const TABLES: rt::Embedded = rt::Embedded {
                    features: Features::from_bits($features),
                    wide: $wide,
                    tables: &TABLES,
                    starts: $starts,
                    names: $names,
                    help: $help,
                };
                type Windows<'a> = rt::$windows<'a>;
                type Pages = rt::$pages<'static>;
                type BuiltinPages =
                    [Self::Pages; ($fast && rt::is_paged(Features::from_bits($features))) as usize];
                const BUILTIN_PAGES: Self::BuiltinPages = Self::TABLES.pages();
                type ActionMap = [$action; OFFER.signatures.len()];
                type ActionNumber = $action;
                const NO_ACTIONS: Self::ActionMap = [0; OFFER.signatures.len()];
            }
        };
    };
}
