//! ACTION and GOTO: an automaton with one action chosen for each cell.

use super::resolve::{Cell, Choice};
use super::{Automaton, Conflict, Counts, Reduction, Resolution, START, State};
use crate::analysis::TerminalSet;
use crate::grammar::{
    END, Grammar, Id, IdVec, Method, NonterminalId, RuleId, StateId, Symbol, TerminalId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    /// A cell that `%nonassoc` emptied, which no default reduction may fill.
    Error,
}

/// Which terminals take which of a state's actions. The sets are disjoint.
#[derive(Clone, Debug)]
pub struct Row {
    /// Includes the end marker where that accepts.
    pub shifts: TerminalSet,
    /// One for each of the state's reductions, even if it lost every cell.
    pub reductions: Vec<Reduction>,
    /// The cells that hold [`Action::Error`], in order.
    pub errors: Vec<TerminalId>,
}

#[derive(Clone, Debug)]
pub struct Table {
    method: Method,
    automaton: Automaton,
    rows: IdVec<StateId, Row>,
    conflicts: Vec<Conflict>,
    resolutions: Vec<Resolution>,
    error_token: Option<TerminalId>,
    /// If precedence cut states off: the automaton that the look-aheads came from, and which of
    /// its states are left.
    unpruned: Option<(Automaton, Vec<StateId>)>,
}

impl Table {
    pub(super) fn new(grammar: &Grammar, method: Method, automaton: Automaton) -> Self {
        let mut table = Self {
            method,
            automaton: Automaton::default(),
            rows: IdVec::default(),
            conflicts: Vec::new(),
            resolutions: Vec::new(),
            error_token: grammar.error_token,
            unpruned: None,
        };
        let rows = automaton.states.pairs();
        table.rows = (rows.map(|(id, state)| table.resolve(grammar, id, state))).collect();
        table.automaton = automaton;
        table.drop_unreachable_states();
        table
    }

    pub fn method(&self) -> Method {
        self.method
    }

    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    /// The states as they were before conflicts were resolved, less any transition to a state
    /// that precedence made unreachable.
    pub fn states(&self) -> &IdVec<StateId, State> {
        &self.automaton.states
    }

    pub fn row(&self, state: StateId) -> &Row {
        &self.rows[state]
    }

    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let row = &self.rows[state];
        if row.shifts.contains(terminal) {
            let target = self.states()[state].successor(Symbol::Terminal(terminal));
            return Some(target.map_or(Action::Accept, Action::Shift));
        }
        let mut reductions = row.reductions.iter();
        match reductions.find(|reduction| reduction.lookahead.contains(terminal)) {
            Some(reduction) => Some(Action::Reduce(reduction.rule)),
            None => row.errors.contains(&terminal).then_some(Action::Error),
        }
    }

    /// The cells that are not blank: accept, shifts, each reduction's cells, then errors.
    pub fn actions(&self, state: StateId) -> impl Iterator<Item = (TerminalId, Action)> + '_ {
        let row = &self.rows[state];
        let accepts = self.states()[state].accepts && row.shifts.contains(END);
        let shifts = self.shifts(state);
        let reductions = row.reductions.iter().flat_map(|reduction| {
            let action = Action::Reduce(reduction.rule);
            reduction.lookahead.iter().map(move |on| (on, action))
        });
        (accepts.then_some((END, Action::Accept)).into_iter())
            .chain(shifts.map(|(on, target)| (on, Action::Shift(target))))
            .chain(reductions)
            .chain(row.errors.iter().map(|&on| (on, Action::Error)))
    }

    /// The shifts that precedence left, in order of terminal.
    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = (TerminalId, StateId)> + '_ {
        let kept = &self.rows[state].shifts;
        let shifts = self.states()[state].shifts.iter().copied();
        shifts.filter(|shift| kept.contains(shift.0))
    }

    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.states()[state].successor(Symbol::Nonterminal(nonterminal))
    }

    /// In order of nonterminal.
    pub fn gotos(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> + '_ {
        self.states()[state].gotos.iter().copied()
    }

    /// The reduction with which bison fills a state's blank cells: the first of those with the
    /// most cells. A state that shifts `error` has none, so that recovery starts there.
    pub fn default_reduction(&self, state: StateId) -> Option<RuleId> {
        let row = &self.rows[state];
        if self.error_token.is_some_and(|id| row.shifts.contains(id)) {
            return None;
        }
        let used = row.reductions.iter().filter(|r| !r.lookahead.is_empty());
        Some(used.rev().max_by_key(|r| r.lookahead.len())?.rule)
    }

    /// In order of state, then of terminal.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// In order of state, then of terminal.
    pub fn resolutions(&self) -> &[Resolution] {
        &self.resolutions
    }

    pub fn counts(&self) -> Counts {
        Counts::of(self.conflicts.iter())
    }

    /// The LR(1) look-aheads of every state's kernel items, computed anew by each call. Those of
    /// the augmenting rule are empty. For `lr0` and `slr` they are those of `lalr`.
    #[cfg(feature = "cli")]
    pub fn kernel_lookaheads(&self, grammar: &Grammar) -> IdVec<StateId, Vec<TerminalSet>> {
        let Some((whole, kept)) = &self.unpruned else {
            return super::lalr::kernel_lookaheads(grammar, &self.automaton);
        };
        let mut sets = super::lalr::kernel_lookaheads(grammar, whole);
        let kept = kept.iter();
        kept.map(|&id| std::mem::take(&mut sets[id])).collect()
    }

    fn resolve(&mut self, grammar: &Grammar, id: StateId, state: &State) -> Row {
        let mut row = Row {
            shifts: state.shifted(grammar),
            reductions: state.reductions.clone(),
            errors: Vec::new(),
        };
        for terminal in state.contested(&row.shifts) {
            let record = |rule, outcome| {
                self.resolutions.push(Resolution {
                    state: id,
                    terminal,
                    rule,
                    outcome,
                });
            };
            let shift = row.shifts.contains(terminal);
            let cell = Cell::settle(grammar, terminal, shift, state.rules_on(terminal), record);
            let choice = cell.choice();
            if choice != Some(Choice::Shift) {
                row.shifts.remove(terminal);
            }
            for reduction in &mut row.reductions {
                if choice != Some(Choice::Reduce(reduction.rule)) {
                    reduction.lookahead.remove(terminal);
                }
            }
            if choice == Some(Choice::Error) {
                row.errors.push(terminal);
            }
            if cell.is_conflict() {
                self.conflicts.push(Conflict {
                    state: id,
                    terminal,
                    shift: cell.shift,
                    rules: cell.rules,
                });
            }
        }
        row
    }

    /// The states that the remaining shifts and the gotos reach, in order.
    fn reachable_states(&self) -> Vec<StateId> {
        let mut reached: IdVec<StateId, bool> = vec![false; self.state_count()].into();
        reached[START] = true;
        let mut pending = vec![START];
        while let Some(state) = pending.pop() {
            let targets = self.shifts(state).map(|shift| shift.1);
            let targets = targets.chain(self.gotos(state).map(|goto| goto.1));
            pending.extend(targets.filter(|&id| !std::mem::replace(&mut reached[id], true)));
        }
        reached.ids().filter(|&id| reached[id]).collect()
    }

    fn drop_unreachable_states(&mut self) {
        if (self.resolutions.iter()).all(|resolution| resolution.outcome == super::Outcome::Shift) {
            return;
        }
        let kept = self.reachable_states();
        if kept.len() == self.state_count() {
            return;
        }
        let mut new_ids: IdVec<StateId, _> = vec![None; self.state_count()].into();
        for (index, &id) in kept.iter().enumerate() {
            new_ids[id] = Some(StateId::new(index));
        }
        let renumber = |id: &mut StateId| new_ids[*id].map(|new| *id = new).is_some();
        let whole = std::mem::take(&mut self.automaton);
        for &id in &kept {
            let mut state = whole.states[id].clone();
            state.shifts.retain_mut(|shift| renumber(&mut shift.1));
            state.gotos.retain_mut(|goto| renumber(&mut goto.1));
            self.automaton.states.add(state);
        }
        self.rows = kept.iter().map(|&id| self.rows[id].clone()).collect();
        self.conflicts.retain_mut(|c| renumber(&mut c.state));
        self.resolutions.retain_mut(|r| renumber(&mut r.state));
        self.unpruned = Some((whole, kept));
    }
}
