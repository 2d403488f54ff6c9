//! Why a grammar has no precedence functions, in the user's terms.

use super::Analysis;
use super::functions::{Cycle, Node};
use super::relations::{Cause, Conflict, Evidence, Relation};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

impl Analysis {
    /// Every conflict between relations, or else the cycle. Empty if the functions exist.
    pub fn refusals(&self, grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
        let conflicts = self.relations.conflicts.iter();
        let conflicts = conflicts.map(|conflict| self.conflict_error(grammar, conflict));
        conflicts.chain(self.cycle().map(|cycle| self.cycle_error(grammar, cycle)))
    }

    /// `a > b`
    pub fn relation_text(&self, grammar: &Grammar, (left, right): (usize, usize)) -> String {
        let name = |operator| self.operators.name(grammar, operator);
        let signs = self.relations.signs(left, right);
        format!("{} {signs} {}", name(left), name(right))
    }

    /// `f(a)`
    pub fn node_text(&self, grammar: &Grammar, node: Node) -> String {
        match node {
            Node::F(operator) => format!("f({})", self.operators.name(grammar, operator)),
            Node::G(operator) => format!("g({})", self.operators.name(grammar, operator)),
        }
    }

    /// `f(a) > g(b) = f(c) > g(d) > f(a)`
    pub fn chain(&self, grammar: &Grammar, cycle: &Cycle) -> String {
        let mut text = self.node_text(grammar, cycle.0[0]);
        for ((_, to), (left, right)) in cycle.steps().zip(cycle.cells()) {
            text += match self.relations.get(left, right) {
                Some(Relation::Equal) => " = ",
                _ if self.relations.is_loose((left, right)) => " >= ",
                _ => " > ",
            };
            text += &self.node_text(grammar, to);
        }
        text
    }

    fn conflict_error(&self, grammar: &Grammar, conflict: &Conflict) -> Diagnostic {
        let cell = (conflict.left, conflict.right);
        let [left, right] = [cell.0, cell.1].map(|operator| self.operators.name(grammar, operator));
        let claim = |cause: &Cause| format!("`{left} {} {right}`", cause.relation.sign());
        let claims: Vec<_> = conflict.causes.iter().map(claim).collect();
        let message = format!("precedence relations conflict: {}", claims.join(" and "));
        let error = (conflict.causes.iter()).fold(Diagnostic::error(message), |error, cause| {
            self.point_at(grammar, error, cell, cause)
        });
        let (first, last) = (conflict.causes[0], conflict.causes[claims.len() - 1]);
        let token = &grammar.terminals[self.operators.get(conflict.right).terminal];
        let undeclared = token.precedence.is_none() || grammar.rule_precedence(last.rule).is_none();
        let competing = last.relation == Relation::Takes && first.operand == last.operand;
        error.help(if competing && undeclared {
            let both = match left == right {
                true => format!("`{left}`"),
                false => format!("`{left}` and `{right}`"),
            };
            format!("if the grammar is ambiguous here, put {both} on `%left`, `%right` or `%nonassoc` lines; if not, use `--method lalr`")
        } else {
            "two terminals have one relation wherever they meet: give one of these uses a token or a rule of its own, or use `--method lalr`".to_owned()
        })
    }

    fn cycle_error(&self, grammar: &Grammar, cycle: &Cycle) -> Diagnostic {
        let evidence = Evidence::gather(grammar, &self.operators, &self.leading, &self.trailing);
        let cells: Vec<_> = cycle.cells().collect();
        let quote = |&cell| format!("`{}`", self.relation_text(grammar, cell));
        let mut error = Diagnostic::error(format!(
            "no precedence functions exist: the relations {} form the cycle {}",
            cells.iter().map(quote).collect::<Vec<_>>().join(", "),
            self.chain(grammar, cycle),
        ));
        for (left, right) in cells {
            let relation = self.relations.get(left, right);
            let causes = evidence.causes(left, right);
            if let Some(cause) = causes.iter().find(|c| Some(c.relation) == relation) {
                error = self.point_at(grammar, error, (left, right), cause);
            }
        }
        error.help("use another token in one of these rules, or use `--method lalr`")
    }

    fn point_at(
        &self,
        grammar: &Grammar,
        error: Diagnostic,
        (left, right): (usize, usize),
        cause: &Cause,
    ) -> Diagnostic {
        let [left, right] = [left, right].map(|operator| self.operators.name(grammar, operator));
        let label = match cause.relation {
            Relation::Yields => format!("`{left} < {right}`: this rule can start after `{left}`"),
            Relation::Equal => format!("`{left} = {right}`: they follow each other in this rule"),
            Relation::Takes => format!("`{left} > {right}`: this rule can end before `{right}`"),
        };
        error.label(grammar.rules[cause.rule].span, label)
    }
}
