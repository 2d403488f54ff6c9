//! `~`, `~?` and `%spaced`.
//!
//! The driver knows what blanks each terminal may have before it. So a token with a joint becomes a
//! terminal of its own, and a rule with one is copied with the joint on its first symbols.

use rustc_hash::FxHashMap;

use super::expand::PlainRules;
use super::pattern::can_hold;
use super::syntax::File;
use crate::analysis;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::*;

struct Joiner<'a> {
    grammar: &'a mut Grammar,
    copies: FxHashMap<(Symbol, Joint), Symbol>,
    /// The copies of nonterminals that have no rules yet, with their originals.
    pending: Vec<(NonterminalId, NonterminalId, Joint, Span)>,
}

/// The rules of `plain` must be those of `grammar` from the second on.
pub fn apply(
    file: &File,
    plain: &PlainRules<'_>,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    if file.spaced.is_some() && !file.skips.is_empty() {
        for id in grammar.terminals.ids().skip(1) {
            grammar.terminals[id].word =
                is_word(&grammar.terminals[id]) && !grammar.device.commits.contains(&id);
        }
    }
    let (rules, nullable) = (grammar.rules_by_head(), analysis::nullable(grammar));
    let (copies, pending) = <_>::default();
    let mut joiner = Joiner {
        grammar,
        copies,
        pending,
    };
    for (id, rule) in (1..).map(RuleId).zip(&plain.rules) {
        for (position, part) in rule.body.iter().enumerate() {
            let symbol = joiner.grammar.rules[id].body[position];
            joiner.grammar.rules[id].body[position] = joiner.join(symbol, part.joint, rule.span);
        }
    }
    while let Some((head, original, joint, span)) = joiner.pending.pop() {
        if nullable[original] {
            let empty = Diagnostic::error(format!(
                "`{}` stands before something that can be empty",
                joint.mark()
            ));
            let help = r#"put the joint inside the optional part: [~ "%"]"#;
            diagnostics.push(empty.label(span, "").help(help));
        }
        for &id in &rules[original] {
            let mut rule = Rule {
                head,
                ..joiner.grammar.rules[id].clone()
            };
            let written = plain
                .rules
                .get(id.index() - 1)
                .and_then(|rule| rule.body.first());
            if !nullable[original] && written.is_none_or(|first| first.joint == Joint::Usual) {
                rule.body[0] = joiner.join(rule.body[0], joint, span);
            }
            joiner.grammar.rules.add(rule);
        }
    }
}

/// Whether it can hold a letter or a digit.
fn is_word(terminal: &Terminal) -> bool {
    let forms = terminal.lexeme.iter().flat_map(|lexeme| &lexeme.forms);
    let bytes = (0..=u8::MAX).filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    (forms.filter(|form| !form.is_raw()))
        .any(|form| bytes.clone().any(|byte| can_hold(&form.pattern, byte)))
}

impl Joiner<'_> {
    fn join(&mut self, symbol: Symbol, joint: Joint, span: Span) -> Symbol {
        let grammar = &mut *self.grammar;
        let is_idle = match (joint, symbol) {
            (Joint::Loose, Symbol::Terminal(id)) => !grammar.terminals[id].word,
            _ => joint == Joint::Usual,
        };
        if is_idle || grammar.device.skips.is_empty() || !grammar.has_lexer() {
            return symbol;
        }
        *self
            .copies
            .entry((symbol, joint))
            .or_insert_with(|| match symbol {
                Symbol::Terminal(id) => {
                    let copy = grammar.copy_terminal(id);
                    grammar.terminals[copy].joint = joint;
                    Symbol::Terminal(copy)
                }
                Symbol::Nonterminal(id) => {
                    let original = &mut grammar.nonterminals[id];
                    original.disposable = true;
                    let name = format!("({}{})", joint.mark(), original.name);
                    let copy = Nonterminal {
                        name,
                        ..original.clone()
                    };
                    let copy = grammar.nonterminals.add(copy);
                    self.pending.push((copy, id, joint, span));
                    Symbol::Nonterminal(copy)
                }
            })
    }
}
