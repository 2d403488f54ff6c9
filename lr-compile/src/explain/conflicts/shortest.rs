//! The shortest input that each nonterminal derives.

use crate::automaton::Item;
use crate::grammar::{Grammar, IdVec, NonterminalId, RuleId, Symbol, TerminalId};

/// Lengths stop here, because they can double with each rule.
const LONGEST: usize = 1 << 16;
/// What yacc's `error` counts as, so that examples avoid it.
const ERROR_LENGTH: usize = 10;

/// For each nonterminal, the least length and the choice that gives it.
pub type Best<T> = IdVec<NonterminalId, Option<(usize, T)>>;

pub struct Shortest {
    best: Best<RuleId>,
    error_token: Option<TerminalId>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let error_token = grammar.error_token;
        let best = settle(grammar, |rule, best| {
            let lengths = grammar.rules[rule]
                .body
                .iter()
                .map(|&symbol| length(best, error_token, symbol));
            Some((lengths.sum::<Option<usize>>()?, rule))
        });
        Self { best, error_token }
    }

    pub fn length(&self, symbol: Symbol) -> usize {
        length(&self.best, self.error_token, symbol).unwrap_or(LONGEST)
    }

    pub fn rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        self.best[nonterminal].map(|(_, rule)| rule)
    }

    /// The same for input that starts with `terminal`, which comes from the symbol after the
    /// item's dot. The symbols before the dot derive nothing.
    pub fn starting_with(&self, grammar: &Grammar, terminal: TerminalId) -> Best<Item> {
        settle(grammar, |rule, best| {
            let body = &grammar.rules[rule].body;
            let places =
                (0..body.len()).take_while(|&at| at == 0 || self.length(body[at - 1]) == 0);
            let choices = places.filter_map(|at| {
                let first = match body[at] {
                    Symbol::Terminal(id) => (id == terminal).then_some(1)?,
                    Symbol::Nonterminal(id) => best[id]?.0,
                };
                let rest: usize = body[at + 1..]
                    .iter()
                    .map(|&symbol| self.length(symbol))
                    .sum();
                Some((
                    first + rest,
                    Item {
                        rule,
                        dot: at as u32,
                    },
                ))
            });
            choices.min()
        })
    }
}

fn length(best: &Best<RuleId>, error_token: Option<TerminalId>, symbol: Symbol) -> Option<usize> {
    match symbol {
        Symbol::Terminal(id) if Some(id) == error_token => Some(ERROR_LENGTH),
        Symbol::Terminal(_) => Some(1),
        Symbol::Nonterminal(id) => best[id].map(|(length, _)| length),
    }
}

/// Lets each rule make its head an `offer` until none is better. Only a strictly better one is
/// taken, so the choices never form a cycle.
fn settle<T: Copy>(
    grammar: &Grammar,
    offer: impl Fn(RuleId, &Best<T>) -> Option<(usize, T)>,
) -> Best<T> {
    let mut best: Best<T> = vec![None; grammar.nonterminals.len()].into();
    let mut improved = true;
    while std::mem::take(&mut improved) {
        // Both ways, because grammars are written from the top down or from the bottom up.
        for rule in grammar.rules.ids().chain(grammar.rules.ids().rev()) {
            let head = grammar.rules[rule].head;
            if let Some((length, choice)) = offer(rule, &best)
                && best[head].is_none_or(|(known, _)| length.min(LONGEST) < known)
            {
                best[head] = Some((length.min(LONGEST), choice));
                improved = true;
            }
        }
    }
    best
}
