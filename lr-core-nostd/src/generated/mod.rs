//! What generated code refers to. Users may keep that code, so these names stay, and it goes
//! through [`language!`](crate::language) so that what lies behind them can change.

mod retired;

pub use crate::dispatch::{Dispatch, TakesBytes, TakesTokens};
pub use crate::driver::{Args, Owned, Parts, Source, Step, counts, parser_bytes};
pub use crate::pull::catcher::{Kept, Pull};
pub use crate::sources::{Aligned, Builtin, Embedded, Flashed, Language, Opened, Profile};
pub use crate::tables::{Links, Tables};
pub use crate::value::{Array, Value, Word};
pub use retired::{Code, Lap, Lexeme};

/// Describes a generated language to the runtime. `format` is that of the module.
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
        $crate::language! {
            $language, format 2,
            word: $word,
            action: $action,
            offer: $firmware,
            opened_values: $firmware.stack,
            reserved_stack: $firmware.stack,
            stack: $firmware.stack,
            values: $firmware.stack,
            text: $firmware.text,
            version: 1,
            features: $features,
            wide: $wide,
            lists_operands: true,
            narrows: true,
            may_loop: true,
            steps: 0,
            tables: $crate::generated::Embedded::split($tables, $starts),
            names: $names,
            help: $help,
        }
    };
    (
        $language:ty, format 2,
        word: $word:ty,
        action: $action:ty,
        offer: $offer:expr,
        opened_values: $opened_values:expr,
        reserved_stack: $reserved_stack:expr,
        stack: $stack:expr,
        values: $values:expr,
        text: $text:expr,
        version: $version:expr,
        features: $features:expr,
        wide: $wide:expr,
        lists_operands: $lists_operands:expr,
        narrows: $narrows:expr,
        may_loop: $may_loop:expr,
        steps: $steps:expr,
        tables: $tables:expr,
        names: $names:expr,
        help: $help:expr,
    ) => {
        const _: () = {
            use $crate::{Features, generated as rt};

            const OFFER: $crate::Firmware<'static> = $offer;

            impl rt::Profile for $language {
                type Word = $word;
            }

            impl rt::Language for $language {
                const TABLES: rt::Embedded = rt::Embedded {
                    version: $version,
                    features: Features::from_bits($features),
                    wide: $wide,
                    tables: $tables,
                    names: $names,
                    help: $help,
                    lists_operands: $lists_operands,
                    narrows: $narrows,
                    may_loop: $may_loop,
                    steps: $steps,
                };
                const OFFER: $crate::Firmware<'static> = OFFER;
                const VALUES: usize = $opened_values;
                const LIMITS: (u16, u16) = ($reserved_stack as u16, $text as u16);

                type BuiltinMemory = $crate::language!(
                    memory $word, Features::from_bits($features), $stack, $values, $text
                );
                type OpenedMemory = $crate::language!(
                    memory $word, OFFER.features, OFFER.stack, $opened_values, OFFER.text
                );
                type FlashedMemory = $crate::language!(
                    memory $word, OFFER.features, OFFER.stack, OFFER.stack, OFFER.text
                );

                type ActionMap = [$action; OFFER.signatures.len()];
                type ActionNumber = $action;
                const NO_ACTIONS: Self::ActionMap = [0; OFFER.signatures.len()];
            }
        };
    };
    // Each value of an enum comes as its place among the firmware's signatures.
    (enum $name:ident { $($variant:ident = $number:literal),* }) => {
        impl $crate::untyped::FromValue<'_> for $name {
            const MAY_NOT_FIT: bool = false;
            const ITEM_BYTES: usize = $crate::format::step::VARIANT_ITEM;

            #[inline]
            fn from_value<W: $crate::generated::Word>(
                value: $crate::generated::Value<W>,
                text: &[u8],
            ) -> Option<Self> {
                match <u16 as $crate::untyped::FromValue>::from_fitting(value, text) {
                    $($number => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
    // A static for each table gives each an address that one instruction loads.
    (tables $($table:literal),*) => {
        [$({
            static TABLE: $crate::generated::Aligned<[u8; $table.len()]> = $crate::generated::Aligned(*$table);
            &TABLE.0
        }),*]
    };
    (memory $word:ty, $features:expr, $stack:expr, $values:expr, $text:expr) => {
        $crate::generated::Owned<
            $word,
            $crate::generated::Parts<
                { $crate::generated::counts($features)[0] },
                { $crate::generated::counts($features)[1] },
                { $crate::generated::counts($features)[2] },
                { $crate::generated::counts($features)[3] },
                { $crate::generated::counts($features)[4] },
                { $crate::generated::counts($features)[5] },
            >,
            { $stack },
            { $values },
            { $text },
        >
    };
}
