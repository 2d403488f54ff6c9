//! The parser as the driver runs it: a table's states, refined for the lexer and then optimised.

mod contexts;
mod fate;
mod labels;
mod optimise;
mod programs;
mod urgent;

pub use contexts::assign_modes;
pub use labels::Labels;
pub use optimise::optimise;
pub use programs::Programs;
pub use urgent::check_rules_that_cannot_wait;

use std::collections::BTreeSet;

use crate::analysis::TerminalSet;
use crate::automaton::{Action, START, Table};
use crate::grammar::{
    END, Ending, Grammar, IdVec, NonterminalId, Notation, Rule, RuleId, StateId, Symbol, TerminalId,
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// In order of terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Whether the end marker accepts.
    pub accepts: bool,
    /// Once the machine is optimised, this leaves out the default.
    pub reductions: Vec<(RuleId, TerminalSet)>,
    /// Cells that `%nonassoc` emptied, and that the default must not fill.
    pub errors: Vec<TerminalId>,
    /// The reduction for every other terminal.
    pub default: Option<RuleId>,
    /// The default is all there is, and is made without waiting for a token.
    pub eager: bool,
    /// In order of nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Which of [`Machine::modes`] the lexer uses, if the parser ever waits in this state.
    pub mode: Option<usize>,
    /// Its number in the table, and so in `show`.
    pub origin: StateId,
    /// The origins of the states that have been merged into it.
    pub merged: Vec<StateId>,
}

impl State {
    pub fn action(&self, terminal: TerminalId) -> Action {
        if let Ok(index) = self.shifts.binary_search_by_key(&terminal, |shift| shift.0) {
            Action::Shift(self.shifts[index].1)
        } else if self.accepts && terminal == END {
            Action::Accept
        } else if let Some((rule, _)) = self.reductions.iter().find(|(_, on)| on.contains(terminal))
        {
            Action::Reduce(*rule)
        } else {
            self.default
                .filter(|_| !self.errors.contains(&terminal))
                .map_or(Action::Error, Action::Reduce)
        }
    }

    /// The cells that differ from the default.
    pub fn actions(&self) -> impl Iterator<Item = (TerminalId, Action)> + '_ {
        let shifts = self.shifts.iter().map(|&(on, to)| (on, Action::Shift(to)));
        let reductions = self
            .reductions
            .iter()
            .flat_map(|(rule, on)| on.iter().map(|on| (on, Action::Reduce(*rule))));
        let errors = self
            .errors
            .iter()
            .filter(|_| self.default.is_some())
            .map(|&on| (on, Action::Error));
        shifts
            .chain(self.accepts.then_some((END, Action::Accept)))
            .chain(reductions)
            .chain(errors)
    }

    pub fn goto(&self, head: NonterminalId) -> Option<StateId> {
        let index = self.gotos.binary_search_by_key(&head, |goto| goto.0).ok()?;
        Some(self.gotos[index].1)
    }

    /// Where a shift or a goto of `symbol` leads.
    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Nonterminal(head) => self.goto(head),
            Symbol::Terminal(terminal) => match self.action(terminal) {
                Action::Shift(to) => Some(to),
                _ => None,
            },
        }
    }

    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self
            .shifts
            .iter()
            .map(|&(on, to)| (Symbol::Terminal(on), to));
        shifts.chain(
            self.gotos
                .iter()
                .map(|&(on, to)| (Symbol::Nonterminal(on), to)),
        )
    }

    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let shifts = self.shifts.iter_mut().map(|shift| &mut shift.1);
        shifts.chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    pub fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.reductions
            .iter()
            .map(|reduction| reduction.0)
            .chain(self.default)
    }
}

/// State 0 is the start. It is never eager, and no transition leads to it.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: IdVec<StateId, State>,
    /// The sets of terminals that the lexer looks for. Empty where the grammar has no lexer.
    pub modes: Vec<TerminalSet>,
}

impl Machine {
    /// Unless `eager`, states wait for a look-ahead as in a textbook wherever the grammar allows.
    pub fn new(grammar: &Grammar, table: &Table, eager: bool) -> Self {
        let enders = TerminalSet::of(grammar, grammar.device.commits.iter().copied().chain([END]));
        let cannot_wait = grammar.device.path.is_some()
            || grammar.device.ending == Ending::LastField
            || grammar.rules.iter().any(Rule::is_urgent);
        let state = |id: StateId| {
            let row = table.row(id);
            let mut reductions: Vec<_> = row
                .reductions
                .iter()
                .map(|r| (r.rule, r.lookahead.clone()))
                .collect();
            // LR(0) would complete a record whatever came next.
            for (_, on) in reductions
                .iter_mut()
                .filter(|(rule, _)| grammar.rules[*rule].completes)
            {
                on.intersect_with(&enders);
            }
            reductions.retain(|(_, on)| !on.is_empty());
            let mut state = State {
                shifts: table.shifts(id).collect(),
                accepts: table.action(id, END) == Some(Action::Accept),
                reductions,
                errors: row.errors.clone(),
                gotos: table.gotos(id).collect(),
                origin: id,
                ..State::default()
            };
            if let [(rule, _)] = state.reductions[..]
                && (id != START
                    && state.shifts.is_empty()
                    && !state.accepts
                    && state.errors.is_empty())
                && (grammar.rules[rule].immediate
                    || !grammar.rules[rule].completes && (eager || cannot_wait))
            {
                (state.reductions, state.default, state.eager) = (Vec::new(), Some(rule), true);
            } else if eager && grammar.notation == Notation::Yacc {
                // Recovery from errors, and the rules reported before one, depend on bison's choice.
                state.default = table.default_reduction(id);
                state
                    .reductions
                    .retain(|(rule, _)| Some(*rule) != state.default);
            }
            state
        };
        let mut machine = Self {
            states: table.states().ids().map(state).collect(),
            modes: Vec::new(),
        };
        machine.prune(grammar);
        machine
    }

    /// The states in which a path can end: after its separator, or a rule that ends in one.
    pub fn path_states(&self, grammar: &Grammar) -> BTreeSet<StateId> {
        let separators = grammar.separators();
        let transitions = self
            .states
            .iter()
            .take_while(|_| !separators.is_empty())
            .flat_map(State::transitions);
        transitions
            .filter(|(symbol, _)| separators.contains(symbol))
            .map(|(_, to)| to)
            .collect()
    }

    /// Drops the gotos that no reduction leads to, and the states that nothing reaches.
    pub fn prune(&mut self, grammar: &Grammar) {
        let mut reached: IdVec<StateId, bool> = vec![false; self.states.len()].into();
        let mut reduced: IdVec<NonterminalId, bool> =
            vec![false; grammar.nonterminals.len()].into();
        let mut waiting: IdVec<NonterminalId, Vec<StateId>> =
            vec![Vec::new(); reduced.len()].into();
        let mut pending = vec![START];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut reached[id], true) {
                continue;
            }
            let state = &self.states[id];
            pending.extend(
                state
                    .shifts
                    .iter()
                    .map(|shift| shift.1)
                    .filter(|&to| !reached[to]),
            );
            for &(head, to) in &state.gotos {
                if reduced[head] {
                    pending.push(to)
                } else {
                    waiting[head].push(to)
                }
            }
            for rule in state
                .rules()
                .map(|rule| &grammar.rules[rule])
                .filter(|rule| !rule.completes)
            {
                reduced[rule.head] = true;
                pending.append(&mut waiting[rule.head]);
            }
        }
        self.states
            .iter_mut()
            .for_each(|state| state.gotos.retain(|goto| reduced[goto.0]));
        let mut count = 0;
        let numbers = reached.iter().map(|&kept| {
            count += u32::from(kept);
            kept.then(|| StateId(count - 1))
        });
        self.renumber(&numbers.collect());
    }

    /// Keeps the first state of each new number. Numbers must first appear in ascending order.
    fn renumber(&mut self, numbers: &IdVec<StateId, Option<StateId>>) {
        let mut old = std::mem::take(&mut self.states);
        for (id, number) in numbers.pairs() {
            if number.is_some_and(|number| number.0 as usize == self.states.len()) {
                let mut state = std::mem::take(&mut old[id]);
                state
                    .targets_mut()
                    .for_each(|to| *to = numbers[*to].unwrap_or(START));
                self.states.add(state);
            } else if let Some(number) = *number {
                self.states[number].merged.push(old[id].origin);
            }
        }
    }
}
