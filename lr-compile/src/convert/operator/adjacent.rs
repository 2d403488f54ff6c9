//! Puts a terminal between any two nonterminals, in a grammar with no empty rule.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::draft::{Alternative, Body, Draft, TooLarge, nonterminal};
use crate::grammar::{IdVec, NonterminalId, RuleId, Symbol, TerminalId};
use crate::precedence::adjacent_nonterminals;

/// A rule's beginning gets a nonterminal once multiplying it out would give more bodies.
const MOST_BODIES: usize = 32;

pub fn part(mut draft: Draft) -> Result<Draft, TooLarge> {
    let source = draft.take_rules();
    let mut parting = Parting {
        source: &source,
        draft,
        remainders: BTreeMap::new(),
        pending: VecDeque::new(),
    };
    for (head, alternatives) in source.pairs() {
        for Alternative { body, origin } in alternatives {
            parting.write(head, body, *origin)?;
        }
    }
    while let Some((whole, first, remainder)) = parting.pending.pop_front() {
        for Alternative { body, origin } in &source[whole] {
            for mut start in parting.starting_with(body[0], first)? {
                start.extend(&body[1..]);
                if start.len() > 1 {
                    parting.write(remainder, &start[1..], *origin)?;
                }
            }
        }
    }
    let mut draft = parting.draft;
    draft.prune();
    draft.merge_twins()?;
    Ok(draft)
}

struct Parting<'a, 'g> {
    source: &'a IdVec<NonterminalId, Vec<Alternative>>,
    draft: Draft<'g>,
    /// `B_a` for each B and a.
    remainders: BTreeMap<(NonterminalId, TerminalId), NonterminalId>,
    /// The B, a and `B_a` whose rules are still to be written.
    pending: VecDeque<(NonterminalId, TerminalId, NonterminalId)>,
}

impl<'a> Parting<'a, '_> {
    /// Adds rules for `head` that derive what `body` does. Only `body[0]` may be a new
    /// nonterminal, so no remainder of a remainder is ever needed and the work ends.
    fn write(
        &mut self,
        head: NonterminalId,
        body: &[Symbol],
        rule: RuleId,
    ) -> Result<(), TooLarge> {
        let ends_open = |body: &Body| body.last().and_then(nonterminal).is_some();
        let mut bodies: Vec<Body> = vec![Vec::new()];
        for (at, &symbol) in body.iter().enumerate() {
            let mut choices = vec![vec![symbol]];
            if let Symbol::Nonterminal(id) = symbol {
                let next = body.get(at + 1).and_then(nonterminal);
                if bodies.iter().any(ends_open) {
                    choices = self.opened_by_terminals(id)?;
                } else if next.is_some_and(|id| self.written_out(id, <[_]>::first).is_none()) {
                    choices = self.written_out(id, <[_]>::last).unwrap_or(choices);
                }
            }
            if bodies.len().min(choices.len()) > 1 && bodies.len() * choices.len() > MOST_BODIES {
                let beginning = self.draft.fresh(head, "start")?;
                for body in bodies {
                    self.draft.add(beginning, body, rule)?;
                }
                bodies = vec![vec![Symbol::Nonterminal(beginning)]];
                if let Symbol::Nonterminal(id) = symbol {
                    choices = self.opened_by_terminals(id)?;
                }
            }
            let continued = |body: &Body| -> Vec<Body> {
                let joined = choices.iter().map(|choice| [&body[..], choice].concat());
                joined.collect()
            };
            bodies = bodies.iter().flat_map(continued).collect();
        }
        (bodies.into_iter()).try_for_each(|body| self.draft.add(head, body, rule))
    }

    /// Bodies that start with a terminal and together derive what `whole` does.
    fn opened_by_terminals(&mut self, whole: NonterminalId) -> Result<Vec<Body>, TooLarge> {
        if let Some(bodies) = self.written_out(whole, <[_]>::first) {
            return Ok(bodies);
        }
        let mut bodies = Vec::new();
        for first in self.first_terminals(whole) {
            bodies.extend(self.starting_with(Symbol::Nonterminal(whole), first)?);
        }
        Ok(bodies)
    }

    /// Bodies that start with `first` and derive those sentences of `symbol` that do.
    fn starting_with(&mut self, symbol: Symbol, first: TerminalId) -> Result<Vec<Body>, TooLarge> {
        let alone = vec![Symbol::Terminal(first)];
        let Symbol::Nonterminal(whole) = symbol else {
            return Ok(Vec::from_iter((symbol == alone[0]).then_some(alone)));
        };
        let mut bodies = Vec::new();
        let alternatives = self.bodies(whole, |body| body.len() == 1);
        let starts = |body: &[Symbol]| match body[0] {
            Symbol::Terminal(terminal) => terminal == first,
            Symbol::Nonterminal(inner) => self.first_terminals(inner).contains(&first),
        };
        if (alternatives.iter()).any(|body| body.len() > 1 && starts(body)) {
            bodies.push(vec![alone[0], self.remainder(whole, first)?]);
        }
        bodies.extend(alternatives.contains(&&alone).then_some(alone));
        Ok(bodies)
    }

    fn remainder(&mut self, whole: NonterminalId, first: TerminalId) -> Result<Symbol, TooLarge> {
        if !self.remainders.contains_key(&(whole, first)) {
            let name = self.draft.original.name(Symbol::Terminal(first));
            let remainder = self.draft.fresh(whole, name)?;
            self.remainders.insert((whole, first), remainder);
            self.pending.push_back((whole, first, remainder));
        }
        Ok(Symbol::Nonterminal(self.remainders[&(whole, first)]))
    }

    /// The alternatives of `head`, if they are in operator form and have a terminal at `edge`.
    fn written_out(
        &self,
        head: NonterminalId,
        edge: fn(&[Symbol]) -> Option<&Symbol>,
    ) -> Option<Vec<Body>> {
        self.source.get(head.0 as usize)?;
        let fits = |body: &Body| {
            adjacent_nonterminals(body).is_none() && edge(body).and_then(nonterminal).is_none()
        };
        let bodies = self.bodies(head, |body| body.len() == 1).into_iter();
        bodies
            .map(|body| fits(body).then(|| body.clone()))
            .collect()
    }

    fn first_terminals(&self, head: NonterminalId) -> BTreeSet<TerminalId> {
        let firsts = self.bodies(head, |_| true).into_iter().map(|body| body[0]);
        let terminal = |symbol| match symbol {
            Symbol::Terminal(id) => Some(id),
            Symbol::Nonterminal(_) => None,
        };
        firsts.filter_map(terminal).collect()
    }

    /// The bodies of `head`. One that starts with a nonterminal and that `enter` selects gives
    /// way to that nonterminal's.
    fn bodies(&self, head: NonterminalId, enter: fn(&Body) -> bool) -> Vec<&'a Body> {
        let (mut seen, mut work) = (BTreeSet::from([head]), VecDeque::from([head]));
        let mut bodies = Vec::new();
        while let Some(head) = work.pop_front() {
            for Alternative { body, .. } in &self.source[head] {
                match nonterminal(&body[0]).filter(|_| enter(body)) {
                    Some(inner) => work.extend(seen.insert(inner).then_some(inner)),
                    None => bodies.push(body),
                }
            }
        }
        bodies
    }
}
