//! Writes groups, options and lists out as plain rules.
//!
//! `( )` and `[ ]` are multiplied out in place, so they never cause a conflict. `x?`, `x+` and a
//! group with a value or an action become helper rules, which keep the tables small.

mod frames;
mod lists;
mod options;
mod plain;

pub use frames::{BitField, fixed_field, raw_terminal};
pub use plain::{Part, PlainRule, PlainRules, Role, Typing};

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::mistake::undefined;
use super::syntax::*;
use super::tokens::Terminals;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::grammar::{END, Grammar, Joint, Nonterminal, NonterminalId, Symbol};
use crate::limits;
use crate::read::check_growth;

struct Expander<'a, 'b> {
    plain: PlainRules<'a>,
    /// The helper for each `x?` and `x+`.
    helpers: FxHashMap<(Symbol, Repeat), NonterminalId>,
    lists: FxHashMap<lists::Key, Symbol>,
    texts: FxHashMap<&'a [u8], Symbol>,
    /// The predeclared fields and the other parts of frames, by their spelling.
    frame_parts: FxHashMap<String, Symbol>,
    helper_rules: Vec<PlainRule<'a>>,
    /// The arguments of the alternative that is being written out, which have its defaults.
    arguments: &'a [Argument],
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
    let (plain, helpers, lists, texts, helper_rules, groups, group_names) = <_>::default();
    let mut expander = Expander {
        plain,
        helpers,
        lists,
        texts,
        frame_parts: <_>::default(),
        arguments: &[],
        helper_rules,
        groups,
        group_names,
        terminals,
        grammar,
        diagnostics,
    };
    for definition in &file.definitions {
        let head = expander.declare(definition)?;
        // An enum may serve only as a type.
        let is_enum = super::usage::is_enum(file, &definition.head);
        expander.grammar.nonterminals[head].disposable = is_enum;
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
            span,
            ..Nonterminal::default()
        })
    }

    /// A nonterminal for the rules that a list or a set of options stands for.
    fn helper(&mut self, name: &str, span: Span, typing: Typing) -> NonterminalId {
        let name = self.unique(format!("({name})"));
        let head = self.nonterminal(name, span);
        self.grammar.nonterminals[head].disposable = true;
        self.plain.typings.insert(head, typing);
        head
    }

    fn helper_rule(
        &mut self,
        head: NonterminalId,
        body: Vec<Part<'a>>,
        role: Role<'a>,
    ) -> &mut PlainRule<'a> {
        let index = self.helper_rules.len();
        self.helper_rules.push(PlainRule {
            head,
            body,
            precedence: None,
            written: None,
            role,
            span: self.grammar.nonterminals[head].span,
        });
        &mut self.helper_rules[index]
    }

    /// `(on | off)`, and `(on | off)2` for another group that reads the same.
    fn unique(&mut self, name: String) -> String {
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
        self.arguments = alternative.arguments();
        for mut body in self.sequence(alternative)? {
            self.add_default_texts(&mut body);
            self.plain.rules.push(PlainRule {
                head,
                body,
                precedence,
                written: Some(alternative),
                role: Role::Plain,
                span,
            });
        }
        self.check_size(self.plain.rules.len(), span)?;
        check_growth(self.grammar, self.diagnostics)
    }

    /// A text has to lie in the buffer, so an empty rule at the end puts each default there.
    fn add_default_texts(&mut self, body: &mut Vec<Part<'a>>) {
        for Argument { name, source, .. } in self.arguments {
            if let Some(Source::Text(text)) = source
                && !body.iter().any(|part| part.is_labelled(&name.text))
            {
                let symbol = self.texts.get(&text[..]).copied().unwrap_or_else(|| {
                    let shown = format!("=\"{}\"", text.escape_ascii());
                    let head = self.helper(&shown, name.span, Typing::Text);
                    self.helper_rule(head, Vec::new(), Role::Text(text));
                    Symbol::Nonterminal(head)
                });
                self.texts.insert(text, symbol);
                body.push(Part {
                    label: Some(name),
                    ..symbol.into()
                });
            }
        }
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
        let mut bodies = self.choices(element)?;
        for first in bodies.iter_mut().filter_map(|body| body.first_mut()) {
            if first.joint == Joint::Usual {
                first.joint = element.joint;
            }
        }
        Ok(bodies)
    }

    fn choices(&mut self, element: &'a Element) -> Result<Bodies<'a>, Reported> {
        let (mut repeat, label) = (element.repeat, element.label.as_ref());
        let mut may_vanish = repeat == Repeat::Any;
        let symbol = match &element.atom {
            Atom::Symbol(mention) => match self.predeclared(mention, label) {
                None => self.symbol(mention)?,
                found => found,
            },
            Atom::Mixed(name, byte) => self.mixed(name, *byte)?,
            Atom::Open(_) => Some(self.open(element.span)),
            Atom::Close => Some(self.close(element.span)),
            Atom::Options(options) => return Ok(vec![self.options(options, element.span)?]),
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
                let in_place = repeat == Repeat::Once && label.is_none() && element.count.is_none();
                if in_place && !alternatives.iter().any(own_rule) {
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
                let name = self.unique(format!("({})", super::usage::alternatives(alternatives)));
                let head = self.nonterminal(name, element.span);
                self.groups.push_back((head, alternatives));
                Some(Symbol::Nonterminal(head))
            }
        };
        // An undefined symbol stands as the end marker, so that later mistakes are found too.
        let item = symbol.unwrap_or(Symbol::Terminal(END));
        let symbol = match (symbol, &element.count) {
            (None, _) => item,
            (_, Some(count)) => self.list(item, count, element.span)?,
            (_, None) => self.repeated(item, repeat, element.span),
        };
        let present = vec![Part {
            item,
            label,
            element: Some(element),
            ..symbol.into()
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
            self.helper_rule(
                head,
                body.into_iter().map(Part::from).collect(),
                Role::Plain,
            );
        }
        Symbol::Nonterminal(head)
    }
}
