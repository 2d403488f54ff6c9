//! Rules with nothing left to write out.

use rustc_hash::FxHashMap;

use super::BitField;
use crate::diagnostic::Span;
use crate::grammar::{Constant, Count, Grammar, Joint, NonterminalId, Step, Symbol, TerminalId};
use crate::read::lr::syntax::{Alternative, Element, Name, Outcome};

/// A symbol of a plain rule.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub symbol: Symbol,
    /// The symbol without its repetition.
    pub item: Symbol,
    pub joint: Joint,
    pub label: Option<&'a Name>,
    /// What it was written as, unless the reader made it up.
    pub element: Option<&'a Element>,
}

impl From<Symbol> for Part<'_> {
    fn from(symbol: Symbol) -> Self {
        Self {
            symbol,
            item: symbol,
            joint: Joint::Usual,
            label: None,
            element: None,
        }
    }
}

impl From<NonterminalId> for Part<'_> {
    fn from(head: NonterminalId) -> Self {
        Symbol::Nonterminal(head).into()
    }
}

impl Part<'_> {
    pub fn is_labelled(&self, label: &str) -> bool {
        self.label.is_some_and(|name| name.text == label)
    }
}

/// What a rule that the reader made up is for.
#[derive(Clone)]
pub enum Role<'a> {
    /// Nothing but what is written after `=>`, or else passing on its value.
    Plain,
    /// It takes this step and no other.
    Step(Step),
    /// It gives this text.
    Text(&'a [u8]),
    /// It gives the value that an option has until it is given, where that is no text.
    Slot(Option<(Constant, Span)>),
    /// It reads the option of this bit. The slots lie under it, each with its option's bit and label.
    Option(u32, Vec<(u32, &'a Name)>),
    /// Nothing was left of a region, so its payload is empty.
    NoRest,
    /// Its values are items of its head's list.
    Items,
}

/// How such a rule's head gets its type.
#[derive(Clone)]
pub enum Typing {
    Valueless,
    Text,
    /// That of the symbols which an option's label stands on, and of its default.
    Slot {
        symbols: Vec<Symbol>,
        default: Option<Constant>,
    },
    List(Symbol, Count),
    /// It marks where texts start, and is left out unless one of these symbols has some.
    TextsOf(Vec<Symbol>),
    /// It opens a list ahead of its items' texts, and is left out unless they are texts.
    ListOfTexts(Symbol, Count),
}

impl Typing {
    /// The symbols whose types decide it.
    pub fn symbols(&self) -> &[Symbol] {
        match self {
            Self::Valueless | Self::Text => &[],
            Self::Slot { symbols, .. } | Self::TextsOf(symbols) => symbols,
            Self::List(item, _) | Self::ListOfTexts(item, _) => std::slice::from_ref(item),
        }
    }
}

pub struct PlainRule<'a> {
    pub head: NonterminalId,
    pub body: Vec<Part<'a>>,
    pub precedence: Option<TerminalId>,
    /// What it was written as, unless the reader made it up.
    pub written: Option<&'a Alternative>,
    pub role: Role<'a>,
    pub span: Span,
}

impl PlainRule<'_> {
    pub fn outcome(&self) -> Option<&(Outcome, Span)> {
        self.written?.result.as_ref()
    }

    pub fn position(&self, label: &str) -> Option<usize> {
        self.body.iter().position(|part| part.is_labelled(label))
    }

    /// How many values the body has from `position` on.
    pub fn values_from(&self, position: usize, grammar: &Grammar) -> usize {
        let parts = self.body[position..].iter();
        parts
            .filter_map(|part| grammar.value_of(part.symbol))
            .count()
    }
}

#[derive(Default)]
pub struct PlainRules<'a> {
    pub rules: Vec<PlainRule<'a>>,
    pub heads: FxHashMap<&'a str, NonterminalId>,
    pub typings: FxHashMap<NonterminalId, Typing>,
    /// These stand in for bit fields, whose rules depend on their neighbours.
    pub bit_fields: FxHashMap<Symbol, BitField>,
}

impl PlainRules<'_> {
    /// Once types are known, leaves out the symbols that only texts would have needed.
    pub fn drop_idle_marks(&mut self, grammar: &Grammar) {
        let is_idle = |head: NonterminalId| {
            matches!(
                self.typings.get(&head),
                Some(Typing::TextsOf(_) | Typing::ListOfTexts(..))
            ) && grammar.nonterminals[head].value.is_none()
        };
        self.rules.retain(|rule| !is_idle(rule.head));
        for rule in &mut self.rules {
            let mut joint = Joint::Usual;
            rule.body.retain_mut(|part| {
                if matches!(part.symbol, Symbol::Nonterminal(head) if is_idle(head)) {
                    joint = part.joint;
                    return false;
                } else if joint != Joint::Usual {
                    part.joint = std::mem::take(&mut joint);
                }
                true
            });
        }
    }
}
