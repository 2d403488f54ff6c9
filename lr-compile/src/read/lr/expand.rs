//! Writes groups, options and lists out as plain rules.
//!
//! `( )` and `[ ]` are multiplied out in place, so they never cause a conflict. `x?`, `x+` and a
//! group with a value or an action become helper rules, which keep the tables small.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::mistake::undefined;
use super::syntax::*;
use super::tokens::Terminals;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::grammar::{END, Grammar, Nonterminal, NonterminalId, Symbol, TerminalId};
use crate::limits;
use crate::read::check_growth;

/// A symbol of a plain rule.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub symbol: Symbol,
    /// The symbol without its `?`, `*` or `+`.
    pub item: Symbol,
    pub label: Option<&'a Name>,
    /// What it was written as. The rules of `x?` and `x+` have nothing.
    pub element: Option<&'a Element>,
}

pub struct PlainRule<'a> {
    pub head: NonterminalId,
    pub body: Vec<Part<'a>>,
    pub precedence: Option<TerminalId>,
    /// What it was written as. The rules of `x?` and `x+` have nothing.
    pub written: Option<&'a Alternative>,
    pub span: Span,
}

impl PlainRule<'_> {
    pub fn outcome(&self) -> Option<&(Outcome, Span)> {
        self.written?.result.as_ref()
    }

    pub fn position(&self, label: &str) -> Option<usize> {
        self.body
            .iter()
            .position(|part| part.label.is_some_and(|name| name.text == label))
    }
}

pub struct PlainRules<'a> {
    pub rules: Vec<PlainRule<'a>>,
    pub heads: FxHashMap<&'a str, NonterminalId>,
}

struct Expander<'a, 'b> {
    plain: PlainRules<'a>,
    /// The helper for each `x?` and `x+`.
    helpers: FxHashMap<(Symbol, Repeat), NonterminalId>,
    helper_rules: Vec<PlainRule<'a>>,
    /// Groups whose rules are still to be written. They follow the user's, which keep their numbers.
    groups: VecDeque<(NonterminalId, &'a [Alternative])>,
    group_names: FxHashMap<String, usize>,
    terminals: &'b mut Terminals,
    grammar: &'b mut Grammar,
    diagnostics: &'b mut Diagnostics,
}

type Bodies<'a> = Vec<Vec<Part<'a>>>;

pub fn rules<'a>(
    file: &'a File,
    terminals: &mut Terminals,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Result<PlainRules<'a>, Reported> {
    let plain = PlainRules {
        rules: Vec::new(),
        heads: <_>::default(),
    };
    let (helpers, helper_rules, groups, group_names) = <_>::default();
    let mut expander = Expander {
        plain,
        helpers,
        helper_rules,
        groups,
        group_names,
        terminals,
        grammar,
        diagnostics,
    };
    for definition in &file.definitions {
        let head = expander.declare(definition)?;
        expander.groups.push_back((head, &definition.alternatives));
    }
    while let Some((head, alternatives)) = expander.groups.pop_front() {
        for alternative in alternatives {
            expander.add(head, alternative)?;
        }
    }
    expander.plain.rules.append(&mut expander.helper_rules);
    Ok(expander.plain)
}

impl<'a> Expander<'a, '_> {
    fn declare(
        &mut self,
        Definition { head, value, .. }: &'a Definition,
    ) -> Result<NonterminalId, Reported> {
        if let Some(token) = self
            .terminals
            .find(&Mention::Name(head.clone()), self.grammar)
        {
            let both = Diagnostic::error(format!("`{}` is both a token and a rule", head.text))
                .label(head.span, "a rule");
            self.diagnostics.push(
                both.label(self.grammar.terminals[token].span, "a token")
                    .help("rename one of them"),
            );
        }
        let id = match self.plain.heads.get(&*head.text) {
            Some(&id) => id,
            None => self.nonterminal(head.text.clone(), head.span),
        };
        self.plain.heads.insert(&head.text, id);
        let known = &mut self.grammar.nonterminals[id];
        if value.is_some_and(|value| *known.value.get_or_insert(value) != value) {
            let differs = Diagnostic::error(format!("`{}` is given two types", head.text))
                .label(head.span, "");
            self.diagnostics.push(
                differs
                    .label(known.span, "first here")
                    .help("give the type once"),
            );
        }
        check_growth(self.grammar, self.diagnostics).map(|()| id)
    }

    fn nonterminal(&mut self, name: String, span: Span) -> NonterminalId {
        self.grammar.nonterminals.add(Nonterminal {
            name,
            value: None,
            span,
        })
    }

    /// `(on | off)`, and `(on | off)2` for another group that reads the same.
    fn group_name(&mut self, alternatives: &[Alternative]) -> String {
        let name = format!("({})", super::usage::alternatives(alternatives));
        let count = self.group_names.entry(name.clone()).or_default();
        *count += 1;
        match count {
            1 => name,
            _ => format!("{name}{count}"),
        }
    }

    fn add(&mut self, head: NonterminalId, alternative: &'a Alternative) -> Result<(), Reported> {
        let precedence = alternative.precedence.as_ref();
        let precedence = precedence.and_then(|mention| {
            self.terminals
                .level(mention, self.grammar, self.diagnostics)
        });
        let span = alternative.span;
        for body in self.sequence(alternative)? {
            self.plain.rules.push(PlainRule {
                head,
                body,
                precedence,
                written: Some(alternative),
                span,
            });
        }
        self.check_size(self.plain.rules.len(), span)?;
        check_growth(self.grammar, self.diagnostics)
    }

    fn check_size(&mut self, rules: usize, span: Span) -> Result<(), Reported> {
        if rules <= limits::RULES {
            return Ok(());
        }
        let many = Diagnostic::error(format!(
            "written out, the grammar has more than {} rules",
            limits::RULES
        ));
        let help = "each `[x]` doubles a rule; write `x?`, or give a group a rule of its own";
        Err(self.diagnostics.fail(many.label(span, "").help(help)))
    }

    /// Every plain body that an alternative stands for.
    fn sequence(&mut self, alternative: &'a Alternative) -> Result<Bodies<'a>, Reported> {
        let mut bodies = vec![Vec::new()];
        for element in &alternative.elements {
            let choices = self.element(element)?;
            self.check_size(bodies.len() * choices.len(), alternative.span)?;
            let longer = |body: &Vec<Part<'a>>| {
                choices
                    .iter()
                    .map(|choice| [&body[..], choice].concat())
                    .collect::<Vec<_>>()
            };
            bodies = bodies.iter().flat_map(longer).collect();
            if bodies.iter().any(|body| body.len() > limits::RULE_LENGTH) {
                let long = Diagnostic::error(format!(
                    "this rule has more than {} symbols",
                    limits::RULE_LENGTH
                ));
                return Err(self.diagnostics.fail(
                    long.label(alternative.span, "")
                        .help("move a part of it into a rule of its own"),
                ));
            }
        }
        Ok(bodies)
    }

    fn element(&mut self, element: &'a Element) -> Result<Bodies<'a>, Reported> {
        let (mut repeat, label) = (element.repeat, element.label.as_ref());
        let mut may_vanish = repeat == Repeat::Any;
        let symbol = match &element.atom {
            Atom::Symbol(mention) => self.symbol(mention)?,
            Atom::Group {
                alternatives,
                optional,
            } => {
                may_vanish |= *optional || repeat == Repeat::Optional;
                repeat = if repeat == Repeat::Optional {
                    Repeat::Once
                } else {
                    repeat
                };
                let own_rule = |a: &Alternative| {
                    a.result.is_some() || a.precedence.is_some() || a.immediate.is_some()
                };
                if repeat == Repeat::Once && label.is_none() && !alternatives.iter().any(own_rule) {
                    let mut bodies = if may_vanish {
                        vec![Vec::new()]
                    } else {
                        Vec::new()
                    };
                    for alternative in alternatives {
                        bodies.extend(self.sequence(alternative)?);
                        self.check_size(bodies.len(), element.span)?;
                    }
                    return Ok(bodies);
                }
                let name = self.group_name(alternatives);
                let head = self.nonterminal(name, element.span);
                self.groups.push_back((head, alternatives));
                Some(Symbol::Nonterminal(head))
            }
        };
        // An undefined symbol stands as the end marker, so that later mistakes are found too.
        let item = symbol.unwrap_or(Symbol::Terminal(END));
        let present = vec![Part {
            symbol: symbol.map_or(item, |item| self.repeated(item, repeat, element.span)),
            item,
            label,
            element: Some(element),
        }];
        Ok(if may_vanish {
            vec![Vec::new(), present]
        } else {
            vec![present]
        })
    }

    fn symbol(&mut self, mention: &Mention) -> Result<Option<Symbol>, Reported> {
        let mistake = match (self.terminals.find(mention, self.grammar), mention) {
            (Some(END), _) => Diagnostic::error("the terminator cannot stand in a rule")
                .label(mention.span(), "")
                .help("leave it out: `%record` puts it after every record"),
            (Some(id), _) => return Ok(Some(Symbol::Terminal(id))),
            (None, Mention::Name(name)) => match self.plain.heads.get(&*name.text) {
                Some(&id) => return Ok(Some(Symbol::Nonterminal(id))),
                None => {
                    // Looking for near names is slow, and only the first messages are shown.
                    let shown = self.diagnostics.iter().nth(100).is_none();
                    let known = self
                        .plain
                        .heads
                        .keys()
                        .copied()
                        .chain(self.terminals.names())
                        .take_while(|_| shown);
                    undefined(
                        name,
                        known,
                        format!(
                            "give it a rule or a `%token` line, or write \"{}\" to match that text",
                            name.text
                        ),
                    )
                }
            },
            (None, Mention::Literal(..)) => return Ok(None),
        };
        self.diagnostics.push(mistake);
        check_growth(self.grammar, self.diagnostics).map(|()| None)
    }

    /// Lists recurse on the left, so they need no stack.
    fn repeated(&mut self, symbol: Symbol, repeat: Repeat, span: Span) -> Symbol {
        let (repeat, suffix) = match repeat {
            Repeat::Once => return symbol,
            Repeat::Optional => (Repeat::Optional, '?'),
            Repeat::Any | Repeat::Some => (Repeat::Some, '+'),
        };
        if let Some(&head) = self.helpers.get(&(symbol, repeat)) {
            return Symbol::Nonterminal(head);
        }
        let head = self.nonterminal(format!("{}{suffix}", self.grammar.spelling(symbol)), span);
        self.helpers.insert((symbol, repeat), head);
        let other = if repeat == Repeat::Some {
            vec![Symbol::Nonterminal(head), symbol]
        } else {
            Vec::new()
        };
        for body in [vec![symbol], other] {
            let body = body
                .into_iter()
                .map(|symbol| Part {
                    symbol,
                    item: symbol,
                    label: None,
                    element: None,
                })
                .collect();
            self.helper_rules.push(PlainRule {
                head,
                body,
                precedence: None,
                written: None,
                span,
            });
        }
        Symbol::Nonterminal(head)
    }
}
