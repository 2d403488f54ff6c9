//! The `%` directives that stand before the rules and between them.

use super::Reader;
use super::scanner::Token;
use super::symbols::{Class, Mention};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Associativity, Method, Precedence};
use crate::read::associativity;

/// These shape only the code that bison generates.
const PASSED_OVER: [&str; 25] = [
    "%code",
    "%debug",
    "%defines",
    "%error-verbose",
    "%file-prefix",
    "%fixed-output-files",
    "%header",
    "%ident",
    "%initial-action",
    "%language",
    "%lex-param",
    "%locations",
    "%name-prefix",
    "%no-lines",
    "%output",
    "%param",
    "%parse-param",
    "%pure-parser",
    "%raw",
    "%require",
    "%skeleton",
    "%token-table",
    "%union",
    "%verbose",
    "%yacc",
];

impl Reader<'_, '_> {
    /// Reads the declaration that `directive`, the current token, starts.
    pub(super) fn declaration(&mut self, directive: &str) -> Result<(), Diagnostic> {
        let span = self.advance();
        let directive = match directive.replace('_', "-") {
            old if old == "%term" => "%token".to_owned(),
            old if old == "%binary" => "%nonassoc".to_owned(),
            current => current,
        };
        if let Some(associativity) = associativity(&directive) {
            return self.precedence(associativity);
        }
        match directive.as_str() {
            "%token" => return self.tokens(),
            "%nterm" => return self.symbol_list(Some(Class::Nonterminal)),
            "%type" => return self.symbol_list(None),
            "%printer" | "%destructor" if matches!(self.token, Token::Code(_)) => {
                self.advance();
                return self.symbol_list(None);
            }
            "%printer" | "%destructor" => return Err(self.expected("code in braces")),
            "%start" => return self.start(),
            "%define" => return self.define(),
            "%expect" => self.grammar.expect.shift_reduce = Some(self.expectation(span)?),
            "%expect-rr" => self.grammar.expect.reduce_reduce = Some(self.expectation(span)?),
            "%default-prec" => self.default_precedence = true,
            "%no-default-prec" => self.default_precedence = false,
            "%glr-parser" | "%nondeterministic-parser" => self.warn_of_glr(&directive, span),
            known if PASSED_OVER.contains(&known) => {
                if matches!(&self.token, Token::String(file) if file.starts_with("glr"))
                    && known == "%skeleton"
                {
                    self.warn_of_glr("a GLR skeleton", span);
                }
                self.skip_arguments();
            }
            _ => {
                return Err(
                    Diagnostic::error(format!("unknown declaration `{directive}`"))
                        .label(span, "")
                        .help("check its spelling; `%prec` and `%empty` belong inside a rule"),
                );
            }
        }
        Ok(())
    }

    pub(super) fn warn_of_glr(&mut self, what: &str, span: Span) {
        self.diagnostics.push(
            Diagnostic::warning(format!("{what} is passed over: there is no GLR parser"))
                .label(span, "")
                .note("conflicts are resolved as in yacc, so some sentences may be rejected")
                .help("remove the conflicts, or try `--method ielr`"),
        );
    }

    fn skip_arguments(&mut self) {
        while matches!(
            self.token,
            Token::Name(_) | Token::String(_) | Token::Code(_) | Token::Equals
        ) {
            self.advance();
        }
    }

    fn skip_tags(&mut self) {
        while self.token == Token::Tag {
            self.advance();
        }
    }

    /// Reads a symbol of a declaration, with the type before it and the number after it.
    fn declared(&mut self, class: Option<Class>) -> Result<Option<(Mention, Span)>, Diagnostic> {
        self.skip_tags();
        let Some((symbol, span)) = self.symbol() else {
            return Ok(None);
        };
        if let Some(class) = class {
            self.symbols.classify(symbol, class, span)?;
        }
        if let (Token::Number(number), Some(Class::Token)) = (&self.token, class) {
            self.symbols.set_number(symbol, *number, self.span)?;
            self.advance();
        }
        Ok(Some((symbol, span)))
    }

    fn symbol_list(&mut self, class: Option<Class>) -> Result<(), Diagnostic> {
        while self.declared(class)?.is_some() {}
        Ok(())
    }

    fn tokens(&mut self) -> Result<(), Diagnostic> {
        while let Some((token, span)) = self.declared(Some(Class::Token))? {
            self.symbols.mark_declared(token, span);
            if let Token::String(alias) = &self.token {
                if let Err(diagnostic) = self.symbols.set_alias(token, alias, self.span) {
                    self.diagnostics.push(diagnostic);
                }
                self.advance();
            }
        }
        Ok(())
    }

    fn precedence(&mut self, associativity: Associativity) -> Result<(), Diagnostic> {
        self.levels += 1;
        let precedence = Precedence {
            level: self.levels,
            associativity,
        };
        while let Some((token, span)) = self.declared(Some(Class::Token))? {
            self.symbols.set_precedence(token, precedence, span)?;
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        if !matches!(self.token, Token::Name(_)) {
            return Err(self.expected("the name of a nonterminal"));
        }
        while let Some((symbol, span)) = self.symbol() {
            self.symbols.mark_used(symbol, span);
            if self.start.get_or_insert((symbol, span)).0 != symbol {
                self.diagnostics.push(
                    Diagnostic::warning("only the first start symbol is used")
                        .label(span, "passed over")
                        .help("add a start rule that chooses among them by a first token"),
                );
            }
        }
        Ok(())
    }

    fn expectation(&mut self, directive: Span) -> Result<usize, Diagnostic> {
        let Token::Number(count) = self.token else {
            return Err(self.expected("a number of conflicts"));
        };
        self.grammar.expect.span = directive.to(self.advance());
        Ok(count as usize)
    }

    fn define(&mut self) -> Result<(), Diagnostic> {
        let variable = match &self.token {
            Token::Name(name) => name.replace('_', "-"),
            Token::String(name) => name.replace('_', "-"),
            _ => return Err(self.expected("the name of a variable")),
        };
        let mut span = self.advance();
        let value = match &self.token {
            Token::Name(text) | Token::Code(text) => Some(text.trim().to_owned()),
            Token::String(text) => Some(text.clone()),
            Token::Number(number) => Some(number.to_string()),
            _ => None,
        };
        if value.is_some() {
            span = span.to(self.advance());
        }
        let value = value.unwrap_or_default().to_lowercase().replace('_', "-");
        let fixed = match (variable.trim_end_matches('s'), value.as_str()) {
            ("lr.type", value) => {
                self.grammar.method = Some(method(value, span)?);
                return Ok(());
            }
            ("lr.default-reduction", "consistent" | "accepting") => {
                "every state that can have a default reduction has one"
            }
            ("lr.keep-unreachable-state", "" | "true") => "unreachable states are always dropped",
            _ => return Ok(()),
        };
        let warning = Diagnostic::warning(format!("`{variable}` is passed over"));
        self.diagnostics.push(warning.label(span, "").note(fixed));
        Ok(())
    }
}

fn method(value: &str, span: Span) -> Result<Method, Diagnostic> {
    match value {
        "lalr" => Ok(Method::Lalr),
        "ielr" => Ok(Method::Ielr),
        "canonical-lr" => Ok(Method::Clr),
        "lr(0)" => Ok(Method::Lr0),
        _ => Err(Diagnostic::error("unknown value for `lr.type`")
            .label(span, "")
            .help("write `lalr`, `ielr` or `canonical-lr`")),
    }
}
