//! Suggests what to change.

use std::collections::BTreeSet;

use super::example::Kind;
use super::{Cause, Example};
use crate::automaton::{self, Item, Table};
use crate::diagnostic::Diagnostics;
use crate::explain::words;
use crate::grammar::{END, Grammar, Method, Notation, RuleId, TerminalId};

/// A table's conflicts by core and terminal, which is how tables of two methods compare.
type Cells = BTreeSet<(Vec<Item>, TerminalId)>;

pub struct Fixer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The stronger methods, weakest first, each with its conflicts once they are needed.
    stronger: Vec<(Method, Option<Option<Cells>>)>,
}

impl<'a> Fixer<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let ladder = [Method::Lr0, Method::Slr, Method::Lalr, Method::Ielr].into_iter();
        let stronger = ladder
            .skip_while(|&method| method != table.method())
            .skip(1);
        Self {
            grammar,
            table,
            stronger: stronger.map(|method| (method, None)).collect(),
        }
    }

    pub fn suggest(&mut self, cause: &Cause, example: &Example) -> String {
        let grammar = self.grammar;
        if example.kind != Kind::Ambiguous
            && let Some(method) = self.method_without(cause)
        {
            return self.use_method(method);
        }
        let heads = example
            .readings
            .each_ref()
            .map(|reading| &grammar.nonterminals[grammar.rules[reading.item.rule].head].name);
        let [head, rival] = heads;
        let competes_with_shift = example.conflict.rules.len() == 1;
        match example.kind {
            _ if cause.operators => self.rank_operators(cause),
            Kind::Ambiguous if competes_with_shift && example.conflict.terminal != END => format!(
                "rewrite the rules so that only one tree is left; or, to always shift, {}",
                self.prefer_shift(cause)
            ),
            Kind::Ambiguous => "remove one of the two ways to derive this, or give one a token of its own".to_owned(),
            _ if head.contains('@') && grammar.notation == Notation::Yacc => {
                "a mid-rule action forces an early choice: move it past the token that tells the rules apart".to_owned()
            }
            _ if competes_with_shift || head == rival => format!(
                "the choice may need more than one token of look-ahead: put it off by writing the alternatives of `{head}` out where it is used"
            ),
            _ => format!(
                "the choice may need more than one token of look-ahead: put it off by using one nonterminal for what `{head}` and `{rival}` share"
            ),
        }
    }

    /// The weakest method whose table has none of the cause's conflicts.
    fn method_without(&mut self, cause: &Cause) -> Option<Method> {
        // Merging states never makes a shift/reduce conflict.
        let may_be_merged = cause.conflicts.iter().all(|conflict| !conflict.shift);
        let mut stronger = self
            .stronger
            .iter_mut()
            .filter(|(method, _)| may_be_merged || *method != Method::Ielr);
        stronger.find_map(|(method, cells)| {
            let cells = cells.get_or_insert_with(|| {
                let table =
                    automaton::build(self.grammar, *method, &mut Diagnostics::default()).ok()?;
                Some(
                    table
                        .conflicts()
                        .iter()
                        .map(|c| (table.states()[c.state].kernel.clone(), c.terminal))
                        .collect(),
                )
            });
            let cells = cells.as_ref()?;
            let mut own = cause
                .conflicts
                .iter()
                .map(|c| (self.table.states()[c.state].kernel.clone(), c.terminal));
            own.all(|cell| !cells.contains(&cell)).then_some(*method)
        })
    }

    fn use_method(&self, method: Method) -> String {
        let name = method.name();
        let reason = match self.table.method() {
            Method::Lr0 => "LR(0) reduces without looking ahead",
            Method::Slr => "SLR reduces on all of a FOLLOW set, whatever the state",
            _ => "only LALR's merging of states causes this",
        };
        let directive = match (self.grammar.notation, method) {
            (Notation::Lr, _) => format!(" or `%method {name}`"),
            (Notation::Yacc, Method::Ielr) => " or `%define lr.type ielr`".to_owned(),
            _ => String::new(),
        };
        format!("{reason}: use {name}, with `--method {name}`{directive}")
    }

    fn rank_operators(&self, cause: &Cause) -> String {
        let grammar = self.grammar;
        let rules = cause.rules();
        let lenders = rules
            .iter()
            .filter_map(|&rule| grammar.rules[rule].precedence);
        let operators: BTreeSet<_> = lenders.chain(cause.terminals()).collect();
        let mut steps = Vec::new();
        if let Some(unranked) = self.unranked(operators.iter().copied()) {
            steps.push(format!("declare how the operators bind, a line for each level and the loosest first: `%left {unranked}` puts them on one level"));
        }
        let bare = rules
            .iter()
            .filter(|&&rule| grammar.rules[rule].precedence.is_none());
        steps.extend(bare.map(|rule| format!("rule {} has no operator of its own, so end it with `%prec` and a token that has a level", rule.0)));
        match steps.is_empty() {
            true => "`%precedence` gives no associativity: use `%left`, `%right` or `%nonassoc`"
                .to_owned(),
            false => steps.join("\n"),
        }
    }

    /// The declarations that make the rule bind looser than its look-aheads.
    fn prefer_shift(&self, cause: &Cause) -> String {
        let grammar = self.grammar;
        let (rule, terminals): (RuleId, _) = (cause.conflicts[0].rules[0], cause.terminals());
        let mut steps = Vec::new();
        match grammar.rules[rule]
            .precedence
            .filter(|lender| !terminals.contains(lender))
        {
            Some(lender) if grammar.terminals[lender].precedence.is_none() => {
                steps.push(format!(
                    "declare `%precedence {}` as the lowest level",
                    words::terminal(grammar, lender)
                ));
            }
            Some(_)
                if terminals
                    .iter()
                    .all(|&id| grammar.terminals[id].precedence.is_none()) => {}
            _ => steps.push(format!(
                "end rule {} with `%prec LOWEST`, declare `%precedence LOWEST` as the lowest level",
                rule.0
            )),
        }
        steps.extend(
            self.unranked(terminals.into_iter())
                .map(|unranked| format!("declare `%precedence {unranked}` as the highest level")),
        );
        steps.join(", and ")
    }

    /// Those of `terminals` that have no precedence, as a declaration lists them.
    fn unranked(&self, terminals: impl Iterator<Item = TerminalId>) -> Option<String> {
        let unranked =
            terminals.filter(|&id| id != END && self.grammar.terminals[id].precedence.is_none());
        let names: Vec<_> = unranked
            .map(|id| words::terminal(self.grammar, id))
            .collect();
        (!names.is_empty()).then(|| names.join(" "))
    }
}
