//! What firmware that is generated from a grammar has: exactly what its own tables need, and more
//! where it loads blobs.

use lr_core_nostd::Features;
use lr_core_nostd::format::MOST_CAPACITY;

use super::Compiled;
use crate::grammar::{Grammar, Notation, Scalar};
use crate::pack;

/// The headroom for later grammars, unless this one says `%reserve none`.
const SPARE_STACK: usize = 8;
const SPARE_VALUES: usize = 2;
const SPARE_TEXT: usize = 16;

/// The parts of the driver and the memory of one parser.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub features: Features,
    pub stack: usize,
    pub values: usize,
    pub text: usize,
}

impl Compiled {
    /// The parser with these tables compiled in. A reserve counts only where it lets more input through.
    pub fn own(&self, grammar: &Grammar) -> Offer {
        let (needs, reserve) = (self.blob().needs(), grammar.device.reserve);
        let deeper = self.bounds.depth.is_none() && reserve.stack > needs.stack;
        Offer {
            features: needs.features,
            stack: if deeper { reserve.stack } else { needs.stack },
            values: if deeper { reserve.stack } else { needs.values },
            text: needs.text.max(reserve.text),
        }
    }

    /// A parser that loads blobs.
    pub fn offer(&self, grammar: &Grammar) -> Offer {
        let (needs, reserve) = (self.blob().needs(), grammar.device.reserve);
        let signatures = || grammar.device.actions.iter().map(|it| &it.signature);
        let mut features = needs.features.with(reserve.features).with(Features::LARGE);
        if !reserve.none {
            features = features.with(everyday_features(grammar));
        }
        let types = signatures().flat_map(|signature| signature.types());
        features = features.with(pack::value_features(features, types));
        let room = |need: usize, spare: usize, reserved: usize| {
            let spare = if reserve.none { 0 } else { spare };
            (need + spare).max(reserved).min(MOST_CAPACITY as usize)
        };
        let stack = room(needs.stack, SPARE_STACK, reserve.stack);
        let arguments = signatures()
            .map(|it| it.parameters.len())
            .max()
            .unwrap_or(0);
        let values = match grammar.notation {
            Notation::Lr => room(needs.values.max(arguments), SPARE_VALUES, reserve.stack),
            _ => 0,
        };
        Offer {
            features,
            stack,
            values: values.min(stack),
            text: room(needs.text, SPARE_TEXT, reserve.text),
        }
    }
}

/// What an ordinary edit may come to need, given the types of the firmware's actions.
fn everyday_features(grammar: &Grammar) -> Features {
    let takes = |wanted: &dyn Fn(Scalar) -> bool| {
        let actions = grammar.device.actions.iter();
        let mut parameters = actions.flat_map(|action| &action.signature.parameters);
        grammar.has_lexer() && parameters.any(|(_, kind)| wanted(kind.scalar))
    };
    let text = Features::TEXT
        .with(Features::ESCAPES)
        .with(Features::TEXT_EDITS);
    let integers = Features::INTEGERS.with(Features::RANGES);
    pack::features([
        (true, Features::EMPTY_RULES),
        (grammar.has_lexer(), Features::LOOK_BACK),
        (
            grammar.notation == Notation::Lr,
            Features::CONSTANTS.with(Features::TAGS),
        ),
        (
            takes(&|it| it.range().is_some() || it == Scalar::Decimal),
            integers,
        ),
        (
            takes(&|it| it == Scalar::Char),
            Features::INTEGERS.with(Features::BYTES),
        ),
        (takes(&|it| it == Scalar::Decimal), Features::DECIMALS),
        (
            takes(&|it| matches!(it, Scalar::Float(_))),
            Features::FLOATS,
        ),
        (takes(&|it| it == Scalar::Text), text),
    ])
}
