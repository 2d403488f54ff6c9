//! What a blob and its firmware must agree on: actions, and the values of enums.

use lr_core_nostd::format::CRC;
use lr_core_nostd::format::signature::EARLY;
use rustc_hash::FxHashSet;

use super::{Action, Constant, Effect, Grammar, Operand, Step, Variant};

/// An entry of `Signatures`.
#[derive(Clone, Copy)]
pub enum Import<'a> {
    Action(&'a Action),
    Variant(Variant),
}

impl Import<'_> {
    pub fn hash(&self) -> u32 {
        match self {
            Self::Action(action) => action.hash(),
            Self::Variant(variant) => CRC.checksum(variant.to_string().as_bytes()) & !EARLY,
        }
    }

    /// Its line of `Declarations`.
    pub fn declaration(&self) -> String {
        match self {
            Self::Action(action) => action.signature.to_string(),
            Self::Variant(variant) => variant.to_string(),
        }
    }
}

impl Grammar {
    /// What the blob needs: the actions that rules call, which keep their numbers, and then the
    /// values that rules deliver.
    pub fn imports(&self) -> Vec<Import<'_>> {
        self.imports_that_are(true)
    }

    /// What generated firmware has. It opens as [`Self::imports`], so the two number those alike.
    pub fn exports(&self) -> Vec<Import<'_>> {
        [true, false]
            .map(|needed| self.imports_that_are(needed))
            .concat()
    }

    fn imports_that_are(&self, needed: bool) -> Vec<Import<'_>> {
        let mut operands: FxHashSet<Operand> = FxHashSet::default();
        for rule in self
            .rules
            .iter()
            .filter(|_| !self.device.variants.is_empty())
        {
            match &rule.effect {
                Effect::Copy(operand) => operands.extend([operand]),
                Effect::Call(_, all) => operands.extend(all),
                _ => {}
            }
            for step in &rule.steps {
                if let Step::Store { operand, .. } = step {
                    operands.insert(*operand);
                }
            }
        }
        let is_used = |variant| operands.contains(&Operand::Constant(Constant::Variant(variant)));
        let actions = self
            .device
            .actions
            .iter()
            .filter(|it| it.reserved != needed);
        let variants = self
            .device
            .variants
            .iter()
            .copied()
            .filter(|&it| is_used(it) == needed);
        actions
            .map(Import::Action)
            .chain(variants.map(Import::Variant))
            .collect()
    }
}
