//! A grammar's rules while they are being rewritten.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{
    ACCEPT, Effect, Grammar, IdVec, Nonterminal, NonterminalId, Rule, RuleId, Symbol,
};
use crate::limits;

pub type Body = Vec<Symbol>;

pub struct TooLarge;

#[derive(Clone)]
pub struct Alternative {
    pub body: Body,
    /// The rule that this was made from.
    pub origin: RuleId,
}

#[derive(Clone)]
pub struct Draft<'a> {
    pub original: &'a Grammar,
    /// The original nonterminals, then the new ones.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub rules: IdVec<NonterminalId, Vec<Alternative>>,
    names: BTreeSet<String>,
    size: usize,
}

pub fn nonterminal(symbol: &Symbol) -> Option<NonterminalId> {
    match symbol {
        Symbol::Nonterminal(id) => Some(*id),
        Symbol::Terminal(_) => None,
    }
}

impl<'a> Draft<'a> {
    pub fn new(original: &'a Grammar) -> Self {
        let alternative = |&origin: &RuleId| Alternative {
            body: original.rules[origin].body.clone(),
            origin,
        };
        let rules = original.rules_by_head();
        let terminals = original.terminals.iter().map(|symbol| &symbol.name);
        let nonterminals = original.nonterminals.iter().map(|symbol| &symbol.name);
        Self {
            original,
            nonterminals: original.nonterminals.clone(),
            rules: (rules
                .iter()
                .map(|ids| ids.iter().map(alternative).collect()))
            .collect(),
            names: terminals.chain(nonterminals).cloned().collect(),
            size: original.rules.len(),
        }
    }

    /// Removes every rule and returns them.
    pub fn take_rules(&mut self) -> IdVec<NonterminalId, Vec<Alternative>> {
        self.size = 0;
        let none = vec![Vec::new(); self.rules.len()].into();
        std::mem::replace(&mut self.rules, none)
    }

    pub fn add(&mut self, head: NonterminalId, body: Body, origin: RuleId) -> Result<(), TooLarge> {
        let known = self.rules[head].iter().any(|other| other.body == body);
        if !known && body != [Symbol::Nonterminal(head)] {
            self.rules[head].push(Alternative { body, origin });
            self.size += 1;
        }
        (self.size <= limits::RULES).then_some(()).ok_or(TooLarge)
    }

    /// A new nonterminal, named after `parent` and, if any notation could spell it, `suffix`.
    pub fn fresh(
        &mut self,
        parent: NonterminalId,
        suffix: &str,
    ) -> Result<NonterminalId, TooLarge> {
        if self.nonterminals.len() >= limits::SYMBOLS {
            return Err(TooLarge);
        }
        let plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let suffix = Some(suffix).filter(|text| text.chars().all(plain));
        let parent = &self.nonterminals[parent];
        let stem = format!("{}_{}", parent.name, suffix.unwrap_or("rest"));
        let (mut name, mut number) = (stem.clone(), 1);
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{stem}{number}");
        }
        let span = parent.span;
        self.rules.add(Vec::new());
        Ok(self.nonterminals.add(Nonterminal {
            name,
            span,
            ..Nonterminal::default()
        }))
    }

    /// The least set of nonterminals that have a body of which every symbol is in the set or is
    /// a terminal that counts.
    pub fn deriving(&self, terminals_count: bool) -> IdVec<NonterminalId, bool> {
        let mut found: IdVec<_, _> = vec![false; self.rules.len()].into();
        loop {
            let mut changed = false;
            for (head, alternatives) in self.rules.pairs().rev() {
                let counts = |symbol| nonterminal(symbol).map_or(terminals_count, |id| found[id]);
                if !found[head] && alternatives.iter().any(|a| a.body.iter().all(counts)) {
                    (found[head], changed) = (true, true);
                }
            }
            if !changed {
                return found;
            }
        }
    }

    /// Drops the rules that derive no sentence, then those that the start cannot reach.
    pub fn prune(&mut self) {
        let productive = self.deriving(true);
        let mut rules = self.take_rules();
        let mut work = vec![ACCEPT];
        while let Some(head) = work.pop() {
            for alternative in std::mem::take(&mut rules[head]) {
                let used = alternative.body.iter().filter_map(nonterminal);
                if used.clone().all(|id| productive[id]) {
                    work.extend(used);
                    self.rules[head].push(alternative);
                    self.size += 1;
                }
            }
        }
    }

    /// Replaces each new nonterminal that has the same rules as an earlier one by that one.
    pub fn merge_twins(&mut self) -> Result<(), TooLarge> {
        loop {
            let mut first_with = BTreeMap::new();
            let mut twins = BTreeMap::new();
            for (head, alternatives) in self.rules.pairs().filter(|(_, all)| !all.is_empty()) {
                // Twins may both mention one of them, or each may mention itself.
                let mut first = head;
                for itself in [None, Some(Symbol::Nonterminal(head))] {
                    let masked = |&symbol: &Symbol| Some(symbol).filter(|_| Some(symbol) != itself);
                    let body = |one: &Alternative| Vec::from_iter(one.body.iter().map(masked));
                    let bodies: BTreeSet<_> = alternatives.iter().map(body).collect();
                    first = first.min(*first_with.entry(bodies).or_insert(head));
                }
                if first != head
                    && !twins.contains_key(&Symbol::Nonterminal(first))
                    && head.0 as usize >= self.original.nonterminals.len()
                {
                    twins.insert(Symbol::Nonterminal(head), Symbol::Nonterminal(first));
                }
            }
            if twins.is_empty() {
                return Ok(());
            }
            for (head, alternatives) in self.take_rules().pairs() {
                for Alternative { body, origin } in alternatives {
                    let body = body.iter().map(|s| *twins.get(s).unwrap_or(s)).collect();
                    self.add(head, body, *origin)?;
                }
            }
            self.prune();
        }
    }

    /// The grammar, with an effect for each rule in order, or else with no effects and no types.
    pub fn finish(self, effects: Option<Vec<Effect>>) -> Grammar {
        let original = self.original;
        let mut grammar = Grammar {
            nonterminals: IdVec::default(),
            rules: IdVec::default(),
            expect: Default::default(),
            ..original.clone()
        };
        let kept = || self.rules.pairs().filter(|(_, all)| !all.is_empty());
        let renumbered: BTreeMap<_, _> = kept()
            .map(|(id, _)| (id, grammar.nonterminals.add(self.nonterminals[id].clone())))
            .collect();
        let renumber = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(id) => Symbol::Nonterminal(renumbered[id]),
            terminal => *terminal,
        };
        if effects.is_none() {
            for nonterminal in grammar.nonterminals.iter_mut() {
                nonterminal.value = None;
            }
        }
        let mut effects = effects.into_iter().flatten();
        for (head, alternatives) in kept() {
            for Alternative { body, origin } in alternatives {
                let origin = &original.rules[*origin];
                let explicit = origin.precedence != Rule::last_terminal(&origin.body);
                grammar.rules.add(Rule {
                    head: renumbered[&head],
                    body: body.iter().map(renumber).collect(),
                    precedence: match explicit {
                        true => origin.precedence,
                        false => Rule::last_terminal(body),
                    },
                    effect: effects.next().unwrap_or_default(),
                    ..origin.clone()
                });
            }
        }
        grammar
    }
}
