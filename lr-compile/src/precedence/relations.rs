//! The precedence relations between operators (Floyd, 1963), with an ambiguous grammar's
//! settled by its precedence lines as yacc settles a conflict.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::operators::{Operators, follows_operand};
use super::sets::RuleSets;
use crate::automaton::{Outcome, contest};
use crate::grammar::{Grammar, Id, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// The right terminal starts a handle.
    Yields,
    /// Both are in one handle.
    Equal,
    /// The left terminal ends a handle.
    Takes,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Yields => "<",
            Self::Equal => "=",
            Self::Takes => ">",
        }
    }
}

/// Why a relation holds.
#[derive(Clone, Copy, Debug)]
pub struct Cause {
    pub relation: Relation,
    /// The rule whose handle is started, continued or ended.
    pub rule: RuleId,
    /// Whether an operand lies between the two terminals when that happens.
    pub operand: bool,
}

/// Two operators with more than one relation between them.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub left: usize,
    pub right: usize,
    /// One for each relation.
    pub causes: Vec<Cause>,
}

#[derive(Clone, Debug)]
pub struct Relations {
    size: usize,
    cells: Vec<Option<Relation>>,
    /// The cells that both yield and are equal. Both mean a shift, and the engine knows its place
    /// in a handle, so this is no conflict. Each counts as yielding until [`Self::equate`].
    loose: BTreeSet<(usize, usize)>,
    /// In the order of their cells, which are blank.
    pub conflicts: Vec<Conflict>,
}

impl Relations {
    pub fn derive(grammar: &Grammar, operators: &Operators, evidence: &Evidence) -> Self {
        let size = operators.count();
        let mut cells = Vec::with_capacity(size * size);
        let (mut loose, mut conflicts) = (BTreeSet::new(), Vec::new());
        for left in 0..size {
            for right in 0..size {
                let mut causes = settle(grammar, operators, right, evidence.causes(left, right));
                causes.sort_by_key(|cause| cause.relation);
                causes.dedup_by_key(|cause| cause.relation);
                if causes.len() == 2 && causes[1].relation == Relation::Equal {
                    loose.insert((left, right));
                    causes.pop();
                }
                cells.push(match causes[..] {
                    [only] => Some(only.relation),
                    _ => None,
                });
                if causes.len() > 1 {
                    conflicts.push(Conflict {
                        left,
                        right,
                        causes,
                    });
                }
            }
        }
        Self {
            size,
            cells,
            loose,
            conflicts,
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn get(&self, left: usize, right: usize) -> Option<Relation> {
        self.cells[left * self.size + right]
    }

    pub fn is_loose(&self, cell: (usize, usize)) -> bool {
        self.loose.contains(&cell)
    }

    /// Whether the functions must differ at `cell`.
    pub fn is_strict(&self, cell: (usize, usize)) -> bool {
        !self.is_loose(cell) && self.get(cell.0, cell.1) != Some(Relation::Equal)
    }

    pub fn equate(&mut self, (left, right): (usize, usize)) {
        self.cells[left * self.size + right] = Some(Relation::Equal);
    }

    /// A cell as it is printed: the sign of each relation that holds.
    pub fn signs(&self, left: usize, right: usize) -> String {
        if self.is_loose((left, right)) {
            return "<=".to_owned();
        }
        let cell = |conflict: &Conflict| (conflict.left, conflict.right);
        match self.conflicts.binary_search_by_key(&(left, right), cell) {
            Ok(found) => {
                let causes = &self.conflicts[found].causes;
                causes.iter().map(|cause| cause.relation.sign()).collect()
            }
            Err(_) => self.get(left, right).map_or("", Relation::sign).to_owned(),
        }
    }
}

/// What the rules say about each operator, from which any cell's causes follow.
pub struct Evidence {
    /// The rules whose first terminal is each operator.
    openers: Vec<Vec<Cause>>,
    /// The rules whose last terminal is each operator.
    closers: Vec<Vec<Cause>>,
    /// LEADING of every nonterminal that follows each operator.
    after: Vec<FixedBitSet>,
    /// TRAILING of every nonterminal that precedes each operator.
    before: Vec<FixedBitSet>,
    neighbours: BTreeMap<(usize, usize), Vec<Cause>>,
}

impl Evidence {
    pub fn gather(
        grammar: &Grammar,
        operators: &Operators,
        leading: &RuleSets,
        trailing: &RuleSets,
    ) -> Self {
        let no_rules = vec![FixedBitSet::with_capacity(grammar.rules.len()); operators.count()];
        let mut this = Self {
            openers: vec![Vec::new(); operators.count()],
            closers: vec![Vec::new(); operators.count()],
            after: no_rules.clone(),
            before: no_rules,
            neighbours: BTreeMap::new(),
        };
        this.after[operators.end()].union_with(&leading[grammar.start()]);
        for (rule, body) in grammar.rules.pairs().map(|(id, rule)| (id, &rule.body)) {
            let cause = |relation, at| Cause {
                relation,
                rule,
                operand: follows_operand(body, at),
            };
            let mut previous: Option<usize> = None;
            for (at, &symbol) in body.iter().enumerate() {
                if let Some(operator) = operators.at(body, at) {
                    match previous.replace(operator) {
                        None => this.openers[operator].push(cause(Relation::Yields, at)),
                        Some(left) => (this.neighbours.entry((left, operator)).or_default())
                            .push(cause(Relation::Equal, at)),
                    }
                } else if let Symbol::Nonterminal(operand) = symbol {
                    if let Some(left) = previous {
                        this.after[left].union_with(&leading[operand]);
                    }
                    if let Some(right) = operators.at(body, at + 1) {
                        this.before[right].union_with(&trailing[operand]);
                    }
                }
            }
            if let Some(last) = previous {
                this.closers[last].push(cause(Relation::Takes, body.len()));
            }
        }
        this
    }

    pub fn causes(&self, left: usize, right: usize) -> Vec<Cause> {
        let yields = self.openers[right].iter();
        let yields = yields.filter(|cause| self.after[left].contains(cause.rule.index()));
        let equal = self.neighbours.get(&(left, right)).into_iter().flatten();
        let takes = self.closers[left].iter();
        let takes = takes.filter(|cause| self.before[right].contains(cause.rule.index()));
        yields.chain(equal).chain(takes).copied().collect()
    }
}

/// Drops the causes that lose by precedence. A reduction and a shift compete only if the same
/// stack can lead to both, which is why precedence says nothing about `*` and a prefix `-`.
fn settle(grammar: &Grammar, operators: &Operators, right: usize, all: Vec<Cause>) -> Vec<Cause> {
    let terminal = operators.get(right).terminal;
    if grammar.terminals[terminal].precedence.is_none() {
        return all;
    }
    let (reductions, shifts): (Vec<Cause>, Vec<Cause>) =
        (all.iter()).partition(|cause| cause.relation == Relation::Takes);
    let mut kept = Vec::new();
    let (mut contested, mut shift_stands) = (BTreeSet::new(), BTreeSet::new());
    for reduction in reductions {
        let rival = (shifts.iter()).any(|shift| shift.operand == reduction.operand);
        let (shift, reduce) = match contest(grammar, reduction.rule, terminal).filter(|_| rival) {
            None => (true, true),
            Some(outcome) => (outcome == Outcome::Shift, outcome == Outcome::Reduce),
        };
        contested.insert(reduction.operand);
        shift_stands.extend(shift.then_some(reduction.operand));
        kept.extend(reduce.then_some(reduction));
    }
    let stands = |operand| !contested.contains(&operand) || shift_stands.contains(&operand);
    kept.extend(shifts.into_iter().filter(|shift| stands(shift.operand)));
    kept
}
