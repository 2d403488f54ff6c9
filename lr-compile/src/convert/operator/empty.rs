//! Removes empty rules, by writing each rule out with and without its nullable symbols.

use super::draft::{Alternative, Body, Draft, TooLarge, nonterminal};
use crate::grammar::{IdVec, NonterminalId, Symbol};

/// More variants of a rule's beginning than this get a nonterminal, so that their number does
/// not double with every optional symbol.
const MOST_VARIANTS: usize = 8;

pub fn remove<'a>(
    mut draft: Draft<'a>,
    nullable: &IdVec<NonterminalId, bool>,
) -> Result<Draft<'a>, TooLarge> {
    for (head, alternatives) in draft.take_rules().pairs() {
        for &Alternative { ref body, origin } in alternatives {
            let mut variants: Vec<Body> = vec![Vec::new()];
            for symbol in body {
                let optional = nonterminal(symbol).is_some_and(|id| nullable[id]);
                if optional && variants.len() >= MOST_VARIANTS {
                    let beginning = draft.fresh(head, "start")?;
                    for variant in variants.extract_if(.., |variant| !variant.is_empty()) {
                        draft.add(beginning, variant, origin)?;
                    }
                    variants.insert(0, vec![Symbol::Nonterminal(beginning)]);
                }
                let without = if optional { variants.clone() } else { vec![] };
                variants.iter_mut().for_each(|body| body.push(*symbol));
                variants.extend(without);
            }
            for variant in variants.into_iter().filter(|variant| !variant.is_empty()) {
                draft.add(head, variant, origin)?;
            }
        }
    }
    draft.prune();
    Ok(draft)
}
