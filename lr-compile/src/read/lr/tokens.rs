//! The terminals of an `.lr` file: those declared, and literals as they are met.

use rustc_hash::FxHashMap;

use super::mistake::undefined;
use super::pattern::{self, Style};
use super::syntax::{File, Mention, Name, TokenDeclaration, Word};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::grammar::*;
use crate::read::{check_growth, second_precedence};

pub struct Terminals {
    style: Style,
    names: FxHashMap<String, TerminalId>,
    literals: FxHashMap<Vec<u8>, TerminalId>,
    /// A level belongs to a terminal only once a rule has it, so that `%prec` names are no tokens.
    levels: FxHashMap<Key, Precedence>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Name(String),
    Literal(Vec<u8>),
}

impl Terminals {
    pub fn declare(
        file: &File,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let style = Style {
            ignore_case: file.ignore_case.is_some(),
            mnemonics: file.mnemonics.is_some(),
        };
        let mut this = Self {
            style,
            names: <_>::default(),
            literals: <_>::default(),
            levels: <_>::default(),
        };
        for (level, (associativity, mentions)) in (1..).zip(&file.precedences) {
            for mention in mentions {
                if this
                    .levels
                    .insert(
                        this.key(mention),
                        Precedence {
                            level,
                            associativity: *associativity,
                        },
                    )
                    .is_some()
                {
                    diagnostics.push(second_precedence(&written(mention), mention.span()));
                }
            }
        }
        let terminator = file.start.as_ref().and_then(|start| start.1.as_ref());
        for declaration in &file.tokens {
            let terminal = this.declared(declaration, grammar, diagnostics);
            let id = match terminator {
                Some(Mention::Name(name)) if name.text == terminal.name => {
                    grammar.terminals[END] = terminal;
                    END
                }
                _ => grammar.terminals.add(terminal),
            };
            if let Some(first) = this.names.insert(declaration.name.text.clone(), id) {
                let twice = Diagnostic::error(format!(
                    "the token `{}` is declared twice",
                    declaration.name.text
                ));
                let twice = twice
                    .label(declaration.name.span, "again here")
                    .label(grammar.terminals[first].span, "first here");
                diagnostics.push(twice.help("join the patterns with `|`"));
            }
            check_growth(grammar, diagnostics)?;
        }
        if let Some(mention @ Mention::Literal(bytes, _)) = terminator {
            grammar.terminals[END] = this.literal(bytes, mention);
            this.literals.insert(this.folded(bytes), END);
        }
        if super::framing::ending(file) != Ending::Marker {
            grammar.terminals[END].lexeme = Some(Lexeme::default());
        }
        this.skips_and_word(file, grammar, diagnostics);
        check_lexer_is_whole(file, diagnostics);
        Ok(this)
    }

    fn declared(
        &self,
        declaration: &TokenDeclaration,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Terminal {
        let TokenDeclaration {
            name,
            spellings,
            reading,
        } = declaration;
        let mut reading = *reading;
        let mut forms = Vec::new();
        for spelling in spellings {
            match pattern::forms(spelling, reading, self.style) {
                Ok(more) => forms.extend(more),
                Err(mistake) => diagnostics.push(*mistake),
            }
        }
        let takes_plus = |form: &Form| {
            !matches!(form.coding, Coding::Bytes { .. }) && pattern::can_hold(&form.pattern, b'+')
        };
        if !matches!(
            reading,
            Reading::None | Reading::Text { .. } | Reading::Char { .. } | Reading::Float(_)
        ) && forms.iter().any(takes_plus)
        {
            grammar.device.signs = true;
        }
        if let Reading::Payload { action, .. } = &mut reading {
            *action = grammar.device.actions.add(piece_action(&name.text));
        }
        Terminal {
            name: name.text.clone(),
            precedence: self.levels.get(&Key::Name(name.text.clone())).copied(),
            lexeme: (!spellings.is_empty()).then_some(Lexeme {
                forms,
                fallback: false,
            }),
            reading,
            span: name.span,
            ..Terminal::default()
        }
    }

    fn skips_and_word(&self, file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
        grammar.device.ignore_case = self.style.ignore_case;
        for spelling in &file.skips {
            match pattern::forms(spelling, Reading::None, self.style) {
                Ok(forms) => (grammar.device.skips).extend(forms.into_iter().map(|form| Form {
                    keyword: false,
                    ..form
                })),
                Err(mistake) => diagnostics.push(*mistake),
            }
        }
        grammar.device.word = match &file.word {
            None => None,
            Some(Word::Pattern(text)) => pattern::translate(text)
                .map_err(|mistake| diagnostics.push(*mistake))
                .ok(),
            Some(Word::Token(name)) => self.named(name, diagnostics).and_then(|id| {
                let forms = grammar.terminals[id].lexeme.as_ref()?.forms.iter();
                Some(regex_syntax::hir::Hir::alternation(
                    forms.map(|form| form.pattern.clone()).collect(),
                ))
            }),
        };
    }

    /// Literals that match the same input are the same token.
    fn folded(&self, bytes: &[u8]) -> Vec<u8> {
        if self.style.ignore_case && !self.style.mnemonics {
            bytes.to_ascii_lowercase()
        } else {
            bytes.to_vec()
        }
    }

    fn key(&self, mention: &Mention) -> Key {
        match mention {
            Mention::Name(name) => Key::Name(name.text.clone()),
            Mention::Literal(bytes, _) => Key::Literal(self.folded(bytes)),
        }
    }

    fn literal(&self, bytes: &[u8], mention: &Mention) -> Terminal {
        Terminal {
            name: written(mention),
            literal: true,
            escaped: str::from_utf8(bytes).is_err(),
            precedence: self.levels.get(&self.key(mention)).copied(),
            lexeme: Some(Lexeme {
                forms: self.style.literal(bytes, mention.span()),
                fallback: false,
            }),
            span: mention.span(),
            ..Terminal::default()
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    pub fn literals(&self) -> impl Iterator<Item = &[u8]> {
        self.literals.keys().map(Vec::as_slice)
    }

    /// The terminal of a mention, if there is one already.
    pub fn known(&self, mention: &Mention) -> Option<TerminalId> {
        match mention {
            Mention::Name(name) => self.names.get(&name.text).copied(),
            Mention::Literal(bytes, _) => self.literals.get(&self.folded(bytes)).copied(),
        }
    }

    /// The terminal that a rule means, if the mention is of one.
    pub fn find(&mut self, mention: &Mention, grammar: &mut Grammar) -> Option<TerminalId> {
        match (self.known(mention), mention) {
            (None, Mention::Literal(bytes, _)) => {
                let id = grammar.terminals.add(self.literal(bytes, mention));
                self.literals.insert(self.folded(bytes), id);
                Some(id)
            }
            (known, _) => known,
        }
    }

    /// The terminal that a directive means.
    pub fn require(
        &mut self,
        mention: &Mention,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Option<TerminalId> {
        match mention {
            Mention::Name(name) => self.named(name, diagnostics),
            Mention::Literal(..) => self.find(mention, grammar),
        }
    }

    fn named(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<TerminalId> {
        let found = self.names.get(&name.text).copied();
        if found.is_none() {
            diagnostics.push(match super::expand::fixed_field(&name.text) {
                Some(_) => Diagnostic::error(
                    "a directive cannot name a raw field, which may stand anywhere",
                )
                .label(name.span, "")
                .help(
                    "give the field that you mean a token: %token LENGTH /(?s)../ bytes big as u16",
                ),
                None => undefined(
                    name,
                    self.names(),
                    format!("declare it: %token {} /.../", name.text),
                ),
            });
        }
        found
    }

    /// The terminal that lends its level to a rule with `%prec`. A name that is only in a
    /// precedence line becomes a terminal that no input holds.
    pub fn level(
        &mut self,
        mention: &Mention,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Option<TerminalId> {
        let Some(&precedence) = self.levels.get(&self.key(mention)) else {
            let unranked = Diagnostic::error(format!("`{}` has no precedence", written(mention)))
                .label(mention.span(), "");
            diagnostics.push(
                unranked.help("list it in a `%left`, `%right`, `%nonassoc` or `%precedence` line"),
            );
            return None;
        };
        Some(self.find(mention, grammar).unwrap_or_else(|| {
            let id = grammar.terminals.add(Terminal {
                name: written(mention),
                precedence: Some(precedence),
                lexeme: Some(Lexeme {
                    forms: Vec::new(),
                    fallback: false,
                }),
                span: mention.span(),
                ..Terminal::default()
            });
            self.names.insert(written(mention), id);
            id
        }))
    }
}

pub fn written(mention: &Mention) -> String {
    match mention {
        Mention::Name(name) => name.text.clone(),
        Mention::Literal(bytes, _) => {
            String::from_utf8(bytes.clone()).unwrap_or_else(|_| bytes.escape_ascii().to_string())
        }
    }
}

/// The action that takes the bytes of the payload with this token or label.
pub fn piece_action(name: &str) -> Action {
    Action {
        signature: Signature {
            name: format!("{}_piece", name.to_ascii_lowercase()),
            parameters: vec![("piece".to_owned(), Scalar::Piece.into())],
            result: None,
        },
        early: true,
        fallible: true,
        optional: false,
        reserved: false,
        help: Some(format!("Takes the next bytes of a `{name}` payload.")),
    }
}

/// Either the blob finds every token, or the user's lexer does.
fn check_lexer_is_whole(file: &File, diagnostics: &mut Diagnostics) {
    let span = |spelled: bool| -> Option<Span> {
        file.tokens
            .iter()
            .find(|token| token.spellings.is_empty() != spelled)
            .map(|token| token.name.span)
    };
    if let (Some(bare), Some(spelled)) = (span(false), span(true)) {
        let mixed = Diagnostic::error("some tokens have a pattern and some have none")
            .label(bare, "none")
            .label(spelled, "has one");
        diagnostics.push(
            mixed.help(
                "give every token a pattern; or none, and push the tokens from your own lexer",
            ),
        );
    }
    let framed = |token: &&TokenDeclaration| {
        matches!(
            token.reading,
            Reading::Checksum { .. } | Reading::Payload { .. }
        )
    };
    for token in file
        .tokens
        .iter()
        .filter(framed)
        .filter(|token| token.spellings.is_empty())
    {
        let bare =
            Diagnostic::error("a checksum or a payload needs a pattern").label(token.name.span, "");
        diagnostics.push(bare.help("only the blob's own lexer sees the bytes around it"));
    }
}
