//! What follows from the rules alone: nullable and productive symbols, FIRST and FOLLOW.

mod digraph;
mod terminal_set;

pub use digraph::spread;
pub use terminal_set::TerminalSet;

use crate::grammar::{Grammar, Id, IdVec, NonterminalId, Rule, RuleId, Symbol};

/// Nullable, FIRST and FOLLOW of every nonterminal. FIRST holds no ε: `nullable` says that.
#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: IdVec<NonterminalId, bool>,
    pub first: IdVec<NonterminalId, TerminalSet>,
    pub follow: IdVec<NonterminalId, TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![TerminalSet::new(grammar); grammar.nonterminals.len()];
        let mut sets = Self {
            nullable: nullable(grammar),
            first: empty.clone().into(),
            follow: empty.into(),
        };
        sets.find_first(grammar);
        sets.find_follow(grammar);
        sets
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they can all derive nothing.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| match symbol {
            Symbol::Terminal(id) => {
                set.insert(id);
                false
            }
            Symbol::Nonterminal(id) => {
                set.union_with(&self.first[id]);
                self.nullable[id]
            }
        })
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut starts_with = vec![Vec::new(); self.first.len()];
        for rule in grammar.rules.iter() {
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Terminal(id) => {
                        self.first[rule.head].insert(id);
                        break;
                    }
                    Symbol::Nonterminal(id) => {
                        starts_with[rule.head.index()].push(id.0);
                        if !self.nullable[id] {
                            break;
                        }
                    }
                }
            }
        }
        spread(&mut self.first, &starts_with);
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        let mut ends = vec![Vec::new(); self.follow.len()];
        let mut after = TerminalSet::new(grammar);
        for rule in grammar.rules.iter() {
            after.clear();
            let mut at_end = true;
            for &symbol in rule.body.iter().rev() {
                if let Symbol::Nonterminal(id) = symbol {
                    self.follow[id].union_with(&after);
                    if at_end {
                        ends[id.index()].push(rule.head.0);
                    }
                }
                if !matches!(symbol, Symbol::Nonterminal(id) if self.nullable[id]) {
                    after.clear();
                    at_end = false;
                }
                self.add_first(&[symbol], &mut after);
            }
        }
        spread(&mut self.follow, &ends);
    }
}

/// Which nonterminals derive the empty string.
pub fn nullable(grammar: &Grammar) -> IdVec<NonterminalId, bool> {
    derivable(grammar, |rule| Rule::last_terminal(&rule.body).is_none())
}

/// Which nonterminals derive any sentence.
pub fn productive(grammar: &Grammar) -> IdVec<NonterminalId, bool> {
    derivable(grammar, |_| true)
}

/// Whether some nonterminal derives just itself. Only then can a parser reduce without end and
/// without filling its stack.
pub fn has_cycle(grammar: &Grammar) -> bool {
    let (nullable, count) = (nullable(grammar), grammar.nonterminals.len());
    let mut alone: IdVec<NonterminalId, Vec<NonterminalId>> = vec![Vec::new(); count].into();
    let mut entering: IdVec<NonterminalId, usize> = vec![0; count].into();
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| Rule::last_terminal(&rule.body).is_none())
    {
        let solid = nonterminals(&rule.body).filter(|&id| !nullable[id]).count();
        for id in nonterminals(&rule.body).filter(|&id| solid == usize::from(!nullable[id])) {
            alone[rule.head].push(id);
            entering[id] += 1;
        }
    }
    let mut free: Vec<_> = entering.ids().filter(|&id| entering[id] == 0).collect();
    while let Some(head) = free.pop() {
        for &id in &alone[head] {
            entering[id] -= 1;
            free.extend((entering[id] == 0).then_some(id));
        }
    }
    entering.iter().any(|&left| left > 0)
}

/// The nonterminals among `symbols`.
pub fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = NonterminalId> + '_ {
    symbols.iter().filter_map(|&symbol| match symbol {
        Symbol::Nonterminal(id) => Some(id),
        Symbol::Terminal(_) => None,
    })
}

/// Which nonterminals have a finite derivation by `usable` rules, in linear time.
fn derivable(grammar: &Grammar, usable: impl Fn(&Rule) -> bool) -> IdVec<NonterminalId, bool> {
    let count = grammar.nonterminals.len();
    let mut uses: IdVec<NonterminalId, Vec<RuleId>> = vec![Vec::new(); count].into();
    let mut unproven: IdVec<RuleId, usize> = vec![0; grammar.rules.len()].into();
    let mut proven = Vec::new();
    for (id, rule) in grammar.rules.pairs().filter(|(_, rule)| usable(rule)) {
        for nonterminal in nonterminals(&rule.body) {
            uses[nonterminal].push(id);
            unproven[id] += 1;
        }
        if unproven[id] == 0 {
            proven.push(rule.head);
        }
    }
    let mut derives: IdVec<NonterminalId, bool> = vec![false; count].into();
    while let Some(head) = proven.pop() {
        derives[head] = true;
        for rule in std::mem::take(&mut uses[head]) {
            unproven[rule] -= 1;
            if unproven[rule] == 0 {
                proven.push(grammar.rules[rule].head);
            }
        }
    }
    derives
}
