//! The yacc notation, as bison 3.8 reads it.

mod code;
mod declarations;
mod rules;
mod scanner;
mod symbols;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source, Span};
use crate::grammar::{Grammar, Notation, Symbol};
use crate::limits;
use rules::Draft;
use scanner::{Scanner, Token};
use symbols::{Mention, Spelling, Symbols};

struct Reader<'a, 'd> {
    scanner: Scanner<'a>,
    /// The token that comes next, and its span.
    token: Token<'a>,
    span: Span,
    /// The scanner rejected the text just before `token`.
    after_fault: bool,
    /// A limit was passed, so the rest of the file is not read.
    stopped: bool,
    grammar: Grammar,
    symbols: Symbols,
    drafts: Vec<Draft>,
    start: Option<(Mention, Span)>,
    first_head: Option<(Mention, Span)>,
    levels: u32,
    mid_rule_actions: usize,
    /// Whether a rule without `%prec` has the precedence of its last token.
    default_precedence: bool,
    diagnostics: &'d mut Diagnostics,
}

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let mut reader = Reader {
        scanner: Scanner::new(&source.text),
        token: Token::End,
        span: Span::default(),
        after_fault: false,
        stopped: false,
        grammar: Grammar::new(Notation::Yacc),
        symbols: Symbols::default(),
        drafts: Vec::new(),
        start: None,
        first_head: None,
        levels: 0,
        mid_rule_actions: 0,
        default_precedence: true,
        diagnostics,
    };
    reader.advance();
    reader.section(false);
    if reader.token == Token::Separator {
        reader.advance();
        // What follows a second `%%` is host code, and is not even scanned.
        reader.section(true);
    }
    reader.finish()
}

impl Reader<'_, '_> {
    /// Moves to the next token, and returns the span of the one that it leaves.
    fn advance(&mut self) -> Span {
        let left = self.span;
        self.after_fault = false;
        self.token = Token::End;
        while !self.stopped {
            self.stopped = self.check_growth().is_err();
            match self.scanner.next() {
                _ if self.stopped => self.after_fault = true,
                Ok(next) => {
                    (self.token, self.span) = next;
                    break;
                }
                Err(diagnostic) => {
                    self.diagnostics.push(diagnostic);
                    self.after_fault = true;
                }
            }
        }
        left
    }

    /// Bounds the memory that reading takes. The exact limits are checked on the finished grammar.
    fn check_growth(&mut self) -> Result<(), Reported> {
        // Terminals, their aliases and nonterminals.
        let excess = if self.symbols.len() > 3 * limits::SYMBOLS {
            super::too_many("symbols of one kind", limits::SYMBOLS, self.span)
        } else if let Some(draft) = self.drafts.get(limits::RULES) {
            super::too_many("rules", limits::RULES, draft.span)
        } else {
            return super::stop_if_flooded(self.diagnostics);
        };
        Err(self.diagnostics.fail(excess))
    }

    /// Reads a symbol, if one comes next.
    fn symbol(&mut self) -> Option<(Mention, Span)> {
        let spelling = match &self.token {
            Token::Name(name) => Spelling::Name((*name).to_owned()),
            Token::Character(character) => Spelling::Character(*character),
            Token::String(text) => Spelling::String(text.clone()),
            _ => return None,
        };
        Some((self.symbols.mention(spelling, self.span), self.advance()))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("expected {what}")).label(self.span, "")
    }

    /// Reads up to the next `%%`.
    fn section(&mut self, mut has_rules: bool) {
        loop {
            let outcome = match self.token {
                Token::Separator | Token::End => return,
                Token::Semicolon | Token::Prologue => {
                    self.advance();
                    Ok(())
                }
                Token::Directive(directive) => self.declaration(directive),
                Token::Head(name) => {
                    if !std::mem::replace(&mut has_rules, true) {
                        let error = self.expected("`%%` before the first rule");
                        self.diagnostics
                            .push(error.help("put a line with `%%` after the declarations"));
                    }
                    self.rules(name)
                }
                _ if has_rules => Err(self
                    .expected("a rule")
                    .help("write one as `head: symbols | symbols ;`")),
                _ => Err(self
                    .expected("a declaration or `%%`")
                    .help("a declaration starts with `%`, and host code stands in `%{` and `%}`")),
            };
            if let Err(diagnostic) = outcome {
                if !self.after_fault {
                    self.diagnostics.push(diagnostic);
                }
                self.recover();
            }
        }
    }

    /// Skips to where a rule or a declaration starts.
    fn recover(&mut self) {
        loop {
            match self.token {
                Token::Directive("%prec" | "%empty" | "%dprec" | "%merge") => {}
                Token::Head(_) | Token::Directive(_) | Token::Separator | Token::End => return,
                _ => {}
            }
            self.advance();
        }
    }

    fn finish(self) -> Result<Grammar, Reported> {
        // After a syntax error, symbols would seem undefined only because text was skipped.
        self.diagnostics.check()?;
        let Some(first_head) = self.first_head else {
            let error = Diagnostic::error("the grammar has no rules").label(self.span, "");
            return Err(self
                .diagnostics
                .fail(error.help("write them after a line with `%%`")));
        };
        let mut grammar = self.grammar;
        let symbols = self.symbols.define(&mut grammar, self.diagnostics);
        self.diagnostics.check()?;
        let (start, span) = self.start.unwrap_or(first_head);
        let Some(Symbol::Nonterminal(start)) = symbols[start] else {
            let error = Diagnostic::error("the start symbol is a token").label(span, "");
            return Err(self
                .diagnostics
                .fail(error.help("name a symbol that has rules")));
        };
        grammar.set_start(start);
        let drafts = self.drafts.iter();
        for rule in drafts.filter_map(|draft| draft.complete(&symbols, self.default_precedence)) {
            grammar.rules.add(rule);
        }
        super::distinguish_end_marker(&mut grammar);
        Ok(grammar)
    }
}
