//! The most bytes of the text buffer that each symbol can hold while it is on the stack.

use std::collections::BTreeMap;

use lr_core_nostd::format::MOST_CAPACITY;
use rustc_hash::FxHashMap;

use crate::grammar::*;

pub fn held(grammar: &Grammar) -> FxHashMap<Symbol, usize> {
    let mut users: FxHashMap<Symbol, Vec<&Rule>> = <_>::default();
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| !rule.steps.is_empty() || matches!(rule.effect, Effect::Copy(_)))
    {
        rule.body
            .iter()
            .for_each(|&symbol| users.entry(symbol).or_default().push(rule));
    }
    let longest = |(id, terminal): (TerminalId, &Terminal)| {
        let Reading::Text { limit, .. } = terminal.reading else {
            return None;
        };
        let forms = terminal.lexeme.iter().flat_map(|lexeme| &lexeme.forms);
        let inside = forms.map(|form| terminal.reading.room(form) - form.front - form.back);
        Some((Symbol::Terminal(id), inside.max().unwrap_or(limit)))
    };
    let mut sizes = Sizes::default();
    let mut pending: Vec<_> = grammar.terminals.pairs().filter_map(longest).collect();
    pending.extend(grammar.rules.iter().filter_map(|rule| sizes.of_head(rule)));
    while let Some((symbol, bytes)) = pending.pop() {
        if sizes.held.get(&symbol) < Some(&bytes) {
            sizes.held.insert(symbol, bytes);
            pending.extend(
                users
                    .get(&symbol)
                    .into_iter()
                    .flatten()
                    .filter_map(|rule| sizes.of_head(rule)),
            );
        }
    }
    sizes.held
}

#[derive(Default)]
struct Sizes {
    held: FxHashMap<Symbol, usize>,
    /// For the head of a set of options, what each of them stores.
    options: FxHashMap<NonterminalId, BTreeMap<u32, usize>>,
}

impl Sizes {
    /// What `rule` can leave with its head, as far as is known yet.
    fn of_head(&mut self, rule: &Rule) -> Option<(Symbol, usize)> {
        let at = |position: usize| self.held.get(rule.body.get(position)?).copied();
        let bytes = match (&rule.steps[..], &rule.effect) {
            ([Step::Text(text)], _) => text.len(),
            (
                &[
                    Step::List {
                        item_bytes, most, ..
                    },
                ],
                _,
            ) => {
                let item = rule.body.len().checked_sub(1).and_then(at);
                most * (item_bytes + item.unwrap_or(0))
            }
            ([Step::Option { .. }], _) => at(0)?,
            (&[Step::Option { these, .. }, ..], _) => {
                let own: usize = (1..rule.body.len()).filter_map(at).sum();
                let all = self.options.entry(rule.head).or_default();
                all.entry(these)
                    .and_modify(|most| *most = own.max(*most))
                    .or_insert(own);
                all.values().sum()
            }
            (_, &Effect::Copy(Operand::Position(position))) => at(position)?,
            _ => return None,
        };
        Some((
            Symbol::Nonterminal(rule.head),
            bytes.min(MOST_CAPACITY as usize + 1),
        ))
    }
}
