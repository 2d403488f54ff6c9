//! The rules section.

use super::Reader;
use super::scanner::Token;
use super::symbols::{Class, Mention, Spelling};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Effect, Rule, Symbol};

/// A rule whose symbols are not yet known to be tokens or nonterminals.
#[derive(Default)]
pub struct Draft {
    pub head: Mention,
    body: Vec<Mention>,
    /// The token after `%prec`.
    lender: Option<Mention>,
    /// The code at its end.
    action: Option<Span>,
    pub span: Span,
}

impl Draft {
    /// `None` if a symbol is undefined.
    pub fn complete(&self, symbols: &[Option<Symbol>], default_precedence: bool) -> Option<Rule> {
        let Symbol::Nonterminal(head) = symbols[self.head]? else {
            return None;
        };
        let body = self.body.iter().map(|&mention| symbols[mention]);
        let body: Vec<_> = body.collect::<Option<_>>()?;
        let precedence = match self.lender.and_then(|mention| symbols[mention]) {
            Some(Symbol::Terminal(lender)) => Some(lender),
            _ => Rule::last_terminal(&body).filter(|_| default_precedence),
        };
        Some(Rule {
            head,
            body,
            precedence,
            effect: self.action.map_or(Effect::None, |_| Effect::Report),
            span: self.span,
            ..Rule::default()
        })
    }
}

impl Reader<'_, '_> {
    /// Reads the alternatives of `name`, whose head is the current token.
    pub(super) fn rules(&mut self, name: &str) -> Result<(), Diagnostic> {
        let span = self.advance();
        let head = self.symbols.mention(Spelling::Name(name.to_owned()), span);
        self.first_head.get_or_insert((head, span));
        self.symbols.classify(head, Class::Nonterminal, span)?;
        self.alternative(head, span)?;
        loop {
            match self.token {
                Token::Semicolon => drop(self.advance()),
                Token::Bar => {
                    let bar = self.advance();
                    self.alternative(head, bar)?;
                }
                _ => return Ok(()),
            }
        }
    }

    /// `opener` stands in for the span of an alternative that has no text.
    fn alternative(&mut self, head: Mention, opener: Span) -> Result<(), Diagnostic> {
        let mut draft = Draft {
            head,
            ..Draft::default()
        };
        let mut written: Option<Span> = None;
        let mut empty = None;
        loop {
            let first = self.span;
            let last = if let Some((symbol, span)) = self.symbol() {
                self.lift_action(&mut draft);
                self.symbols.mark_used(symbol, span);
                draft.body.push(symbol);
                span
            } else if self.token == Token::Directive("%empty") {
                *empty.insert(self.advance())
            } else if self.token == Token::Directive("%prec") {
                self.advance();
                self.lender(&mut draft)?
            } else if self.action(&mut draft) || self.annotation()? {
                continue;
            } else {
                break;
            };
            written = Some(written.unwrap_or(first).to(last));
        }
        draft.span = written.unwrap_or(opener);
        let misplaced = empty.filter(|_| !draft.body.is_empty());
        self.drafts.push(draft);
        misplaced.map_or(Ok(()), |span| Err(crate::read::misplaced_empty(span)))
    }

    fn lender(&mut self, draft: &mut Draft) -> Result<Span, Diagnostic> {
        let (token, span) = self.symbol().ok_or_else(|| self.expected("a token"))?;
        self.symbols.classify(token, Class::Token, span)?;
        match draft.lender.replace(token) {
            None => Ok(span),
            Some(_) => Err(Diagnostic::error("a rule has only one `%prec`")
                .label(span, "the second")
                .help("remove one")),
        }
    }

    /// Reads code, if that comes next.
    fn action(&mut self, draft: &mut Draft) -> bool {
        match self.token {
            Token::Code(_) => {}
            Token::Predicate => self.warn_of_glr("a semantic predicate", self.span),
            _ => return false,
        }
        self.lift_action(draft);
        let start = self.advance().start;
        draft.action = Some(Span::new(start, start + 1));
        true
    }

    /// Passes something that does not concern the tables, if that comes next.
    fn annotation(&mut self) -> Result<bool, Diagnostic> {
        match self.token {
            // The first yacc wrote an action as `= { ... }`.
            Token::Tag | Token::Reference | Token::Equals => {}
            Token::Directive("%merge") => {
                self.advance();
                if self.token != Token::Tag {
                    return Err(self.expected("a function's name in `<` and `>`"));
                }
            }
            Token::Directive("%dprec" | "%expect" | "%expect-rr" | "%expect_rr") => {
                self.advance();
                if !matches!(self.token, Token::Number(_)) {
                    return Err(self.expected("a number"));
                }
            }
            _ => return Ok(false),
        }
        self.advance();
        Ok(true)
    }

    /// More of the rule follows, so an action that came before is a mid-rule action. It becomes
    /// an empty rule, numbered before the rule that holds it.
    fn lift_action(&mut self, draft: &mut Draft) {
        let Some(span) = draft.action.take() else {
            return;
        };
        self.mid_rule_actions += 1;
        let name = Spelling::Name(format!("$@{}", self.mid_rule_actions));
        let head = self.symbols.mention(name, span);
        if let Err(diagnostic) = self.symbols.classify(head, Class::Nonterminal, span) {
            self.diagnostics.push(diagnostic);
        }
        draft.body.push(head);
        self.drafts.push(Draft {
            head,
            action: Some(span),
            span,
            ..Draft::default()
        });
    }
}
