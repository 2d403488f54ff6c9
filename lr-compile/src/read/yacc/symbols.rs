//! The symbols of a yacc file. A declaration may follow a use, so what each name stands for is
//! known only at the end.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{END, Grammar, Nonterminal, Precedence, Symbol, Terminal};
use crate::read::second_precedence;

/// The ways to write a symbol. `a`, `'a'` and `"a"` are three different ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Character(char),
    String(String),
}

impl Spelling {
    fn bare(&self) -> String {
        match self {
            Self::Name(text) | Self::String(text) => text.clone(),
            Self::Character(character) => character.to_string(),
        }
    }

    fn quoted(&self) -> String {
        match self {
            Self::Name(name) => name.clone(),
            Self::Character(character) => format!("{character:?}"),
            Self::String(text) => format!("{text:?}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Token,
    Nonterminal,
}

/// An index into [`Symbols`].
pub type Mention = usize;

struct Entry {
    spelling: Spelling,
    first: Span,
    /// Where it got its class, or else where it first stands.
    span: Span,
    class: Option<Class>,
    /// Where its first `%token` is.
    declared: Option<Span>,
    precedence: Option<Precedence>,
    alias: Option<String>,
    /// The named token of which this string is the alias.
    alias_of: Option<Mention>,
    /// Where a rule first needs it.
    used: Option<Span>,
}

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    by_spelling: FxHashMap<Spelling, Mention>,
    by_number: FxHashMap<u32, Mention>,
    error: Option<Mention>,
}

impl Symbols {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn mention(&mut self, spelling: Spelling, span: Span) -> Mention {
        let spelling = match spelling {
            Spelling::Name(name) if name == "YYerror" => Spelling::Name("error".into()),
            other => other,
        };
        if let Some(&known) = self.by_spelling.get(&spelling) {
            return self.entries[known].alias_of.unwrap_or(known);
        }
        let mention = self.entries.len();
        let is_token = match &spelling {
            Spelling::Name(name) => {
                if name == "error" {
                    self.error = Some(mention);
                } else if name == "YYEOF" {
                    self.by_number.entry(0).or_insert(mention);
                }
                matches!(name.as_str(), "error" | "YYEOF" | "YYUNDEF")
            }
            _ => true,
        };
        self.by_spelling.insert(spelling.clone(), mention);
        self.entries.push(Entry {
            spelling,
            first: span,
            span,
            class: is_token.then_some(Class::Token),
            declared: None,
            precedence: None,
            alias: None,
            alias_of: None,
            used: None,
        });
        mention
    }

    pub fn mark_declared(&mut self, mention: Mention, span: Span) {
        self.entries[mention].declared.get_or_insert(span);
    }

    pub fn mark_used(&mut self, mention: Mention, span: Span) {
        self.entries[mention].used.get_or_insert(span);
    }

    pub fn classify(
        &mut self,
        mention: Mention,
        class: Class,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let entry = &mut self.entries[mention];
        match entry.class {
            None => {
                (entry.class, entry.span) = (Some(class), span);
                Ok(())
            }
            Some(known) if known == class => Ok(()),
            Some(_) => {
                let name = entry.spelling.quoted();
                let (here, there) = match class {
                    Class::Token => ("a token here", "a nonterminal here"),
                    Class::Nonterminal => ("a nonterminal here", "a token here"),
                };
                Err(
                    Diagnostic::error(format!("`{name}` is both a token and a nonterminal"))
                        .label(span, here)
                        .label(entry.span, there)
                        .help("a token has no rules; rename one of the two"),
                )
            }
        }
    }

    pub fn set_precedence(
        &mut self,
        mention: Mention,
        precedence: Precedence,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let entry = &mut self.entries[mention];
        match entry.precedence.replace(precedence) {
            None => Ok(()),
            Some(_) => Err(second_precedence(&entry.spelling.quoted(), span)),
        }
    }

    /// Only 0 matters to the tables: it makes the token the end marker.
    pub fn set_number(
        &mut self,
        mention: Mention,
        number: u32,
        span: Span,
    ) -> Result<(), Diagnostic> {
        match *self.by_number.entry(number).or_insert(mention) {
            owner if owner == mention => Ok(()),
            owner => Err(
                Diagnostic::error(format!("two tokens have the number {number}"))
                    .label(span, "")
                    .label(self.entries[owner].span, "the first of them")
                    .help("give each token its own number, or none"),
            ),
        }
    }

    pub fn set_alias(&mut self, token: Mention, text: &str, span: Span) -> Result<(), Diagnostic> {
        let string = self.mention(Spelling::String(text.to_owned()), span);
        if string == token {
            return Ok(());
        }
        if self.entries[string].alias.is_some() || self.entries[token].alias.is_some() {
            return Err(Diagnostic::warning("this alias is passed over")
                .label(span, "")
                .help("give a token one alias, and an alias to one token"));
        }
        self.entries[token].alias = Some(text.to_owned());
        self.entries[string].alias_of = Some(token);
        match self.entries[string].precedence {
            Some(precedence) => self.set_precedence(token, precedence, span),
            None => Ok(()),
        }
    }

    /// The defined symbols, as bison numbers them: a token by its `%token` or else its first
    /// mention, and a nonterminal by its first rule.
    fn in_order(&self) -> Vec<Mention> {
        let place = |entry: &Entry| match entry.class? {
            Class::Token => Some(entry.declared.unwrap_or(entry.first)),
            Class::Nonterminal => Some(entry.span),
        };
        let places = self.entries.iter().zip(0..);
        let places = places.filter_map(|(entry, mention)| Some((place(entry)?, mention)));
        let mut places: Vec<_> = places.collect();
        places.sort_unstable();
        places.into_iter().map(|place| place.1).collect()
    }

    /// Adds the symbols to `grammar`, and returns what each mention stands for.
    pub fn define(
        &self,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Option<Symbol>> {
        for entry in self.entries.iter().filter(|entry| entry.class.is_none()) {
            diagnostics.push(entry.undefined());
        }
        let named = self
            .entries
            .iter()
            .filter_map(|entry| match &entry.spelling {
                Spelling::Name(name) => Some(name.clone()),
                _ => None,
            });
        let mut taken: FxHashSet<String> = named.collect();
        let mut symbols = vec![None; self.entries.len()];
        for mention in self.error.into_iter().chain(self.in_order()) {
            let owner = self.entries[mention].alias_of.unwrap_or(mention);
            let entry = &self.entries[owner];
            symbols[mention] = Some(*symbols[owner].get_or_insert_with(|| {
                if entry.class == Some(Class::Nonterminal) {
                    return Symbol::Nonterminal(grammar.nonterminals.add(Nonterminal {
                        name: entry.spelling.bare(),
                        span: entry.span,
                        ..Nonterminal::default()
                    }));
                }
                let terminal = entry.terminal(&mut taken);
                if self.by_number.get(&0) == Some(&owner) {
                    grammar.terminals[END] = terminal;
                    return Symbol::Terminal(END);
                }
                let id = grammar.terminals.add(terminal);
                if self.error == Some(owner) {
                    grammar.error_token = Some(id);
                }
                Symbol::Terminal(id)
            }));
        }
        symbols
    }
}

impl Entry {
    /// A literal keeps its quotes if its bare text is `taken` as another symbol's name.
    fn terminal(&self, taken: &mut FxHashSet<String>) -> Terminal {
        let bare = self.spelling.bare();
        let literal = !matches!(self.spelling, Spelling::Name(_)) && taken.insert(bare.clone());
        Terminal {
            name: if literal {
                bare
            } else {
                self.spelling.quoted()
            },
            literal,
            alias: self.alias.clone(),
            precedence: self.precedence,
            span: self.span,
            ..Terminal::default()
        }
    }

    fn undefined(&self) -> Diagnostic {
        let name = self.spelling.quoted();
        let message = format!("`{name}` is not a token and has no rules");
        match self.used {
            Some(span) => Diagnostic::error(message).label(span, "undefined"),
            None => Diagnostic::warning(message).label(self.span, "undefined"),
        }
        .help(format!(
            "declare it with `%token {name}`, or give it a rule"
        ))
    }
}
