//! Rewrites a grammar as an operator grammar of the same language.
//!
//! Empty rules go first, in the usual way. Two adjacent nonterminals are then parted by writing
//! out the alternatives of one, where those have a terminal on the right side. Otherwise the
//! second, B, becomes `a B_a` for each terminal a that can start it, where `B_a` derives what may
//! follow a in a B (Harrison, "Introduction to Formal Language Theory", section 4.8).

mod adjacent;
mod draft;
mod effects;
mod empty;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{Effect, Grammar, Notation};
use crate::limits;
use crate::precedence::offences;
use draft::{Draft, TooLarge};

pub fn rewrite(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    if offences(grammar).next().is_none() {
        return Ok(grammar.clone());
    }
    let draft = Draft::new(grammar);
    let nullable = draft.deriving(false);
    if nullable[grammar.start()] {
        let start = &grammar.nonterminals[grammar.start()];
        return Err(diagnostics.fail(
            Diagnostic::error("no operator grammar has the empty string in its language")
                .label(start.span, format!("`{}` can be empty", start.name))
                .help("make the start symbol take at least one token"),
        ));
    }
    let draft = empty::remove(draft, &nullable).and_then(adjacent::part);
    let draft = draft.map_err(|TooLarge| {
        let (rules, symbols) = (limits::RULES, limits::SYMBOLS);
        diagnostics.fail(
            Diagnostic::error(format!(
                "the operator grammar would have over {rules} rules or {symbols} nonterminals"
            ))
            .help("convert a part of the grammar, or keep it as it is and use `--method lalr`"),
        )
    })?;
    // Other notations report rules by number, and the numbers change.
    let effects = (grammar.notation == Notation::Lr).then(|| effects::carry_over(&draft));
    let has_actions = grammar.rules.iter().any(|rule| rule.effect != Effect::None);
    if let Some(Err(rule)) = effects.as_ref().filter(|_| has_actions) {
        // Values pass from rule to rule, so keeping some actions would leave them ill-typed.
        diagnostics.push(
            Diagnostic::warning("the operator grammar has no actions or value types")
                .label(
                    grammar.rules[*rule].span,
                    "this rule had to be cut up, or to take in one with an action",
                )
                .help("add them to the new rules"),
        );
    } else if has_actions && grammar.notation == Notation::Yacc {
        diagnostics.push(
            Diagnostic::warning("the operator grammar has no actions")
                .help("add them to the new rules"),
        );
    }
    Ok(draft.finish(effects.and_then(Result::ok)))
}
