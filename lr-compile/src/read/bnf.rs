//! The textbook notation: `E -> E + T | T`.

use rustc_hash::FxHashMap;

use super::characters::{describe_character, is_epsilon, is_unseen, plain_form};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Source, Span};
use crate::grammar::{
    Associativity, Device, Effect, Grammar, Lexeme, Nonterminal, NonterminalId, Notation,
    Precedence, Rule, Symbol, Terminal, TerminalId,
};
use crate::limits::LITERAL_BYTES;

/// The last two are what arrows in the Symbol and Wingdings fonts become when they are pasted.
const ARROWS: [&str; 9] = ["->", "::=", "→", "⟶", "⇒", "⟹", "➔", "\u{f0ae}", "\u{f0e0}"];

/// A piece of the source.
#[derive(Clone, Copy)]
struct Text<'a> {
    text: &'a str,
    start: usize,
}

impl<'a> Text<'a> {
    fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    fn slice(self, from: usize, to: usize) -> Self {
        Self {
            text: &self.text[from..to],
            start: self.start + from,
        }
    }

    fn after(self, length: usize) -> Self {
        self.slice(length, self.text.len())
    }

    /// The non-empty pieces between separators.
    fn split(self, separator: fn(char) -> bool) -> impl Iterator<Item = Text<'a>> {
        let mut from = 0;
        let pieces = self.text.split_inclusive(separator).map(move |piece| {
            let start = from;
            from += piece.len();
            self.slice(start, start + piece.trim_end_matches(separator).len())
        });
        pieces.filter(|piece| !piece.text.is_empty())
    }

    fn is_epsilon(self) -> bool {
        self.text.parse().is_ok_and(is_epsilon)
    }

    fn words(self) -> impl Iterator<Item = Text<'a>> {
        self.split(char::is_whitespace)
    }
}

enum Line<'a> {
    Precedence(Associativity, Text<'a>),
    /// `opener` is the arrow, or the `|` that continues the last line.
    Alternatives {
        head: NonterminalId,
        opener: Span,
        rest: Text<'a>,
    },
}

struct Reader<'a, 'd> {
    grammar: Grammar,
    symbols: FxHashMap<&'a str, Symbol>,
    last_head: Option<NonterminalId>,
    diagnostics: &'d mut Diagnostics,
}

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let mut reader = Reader {
        grammar: Grammar::new(Notation::Bnf),
        symbols: FxHashMap::default(),
        last_head: None,
        diagnostics,
    };
    let file = Text {
        text: &source.text,
        start: 0,
    };
    // Every head must be known before a body is read, because the other symbols are terminals.
    let mut lines = Vec::new();
    for line in file.split(|character| character == '\n') {
        match reader.classify(line) {
            Ok(line) => lines.extend(line),
            Err(diagnostic) => reader.diagnostics.push(diagnostic),
        }
        super::stop_if_flooded(reader.diagnostics)?;
    }
    for (level, line) in (1..).zip(lines) {
        match line {
            Line::Precedence(associativity, rest) => {
                let precedence = Precedence {
                    level,
                    associativity,
                };
                reader.declare(precedence, rest)?;
            }
            Line::Alternatives { head, opener, rest } => reader.alternatives(head, opener, rest)?,
        }
    }
    let mut grammar = reader.grammar;
    diagnostics.check()?;
    let Some(first) = grammar.rules.get(1) else {
        let error = Diagnostic::error(format!("{} has no rules", source.name));
        return Err(diagnostics.fail(error.help("write one such as `S -> a S | b`")));
    };
    grammar.set_start(first.head);
    grammar.device = Device::textbook();
    super::distinguish_end_marker(&mut grammar);
    Ok(grammar)
}

impl<'a> Reader<'a, '_> {
    fn classify(&mut self, line: Text<'a>) -> Result<Option<Line<'a>>, Diagnostic> {
        let Some(first) = line.words().next().filter(|w| !w.text.starts_with('#')) else {
            return Ok(None);
        };
        let line = line.after(first.start - line.start);
        if let Some(associativity) = super::associativity(first.text) {
            let rest = line.after(first.text.len());
            return Ok(Some(Line::Precedence(associativity, rest)));
        }
        if first.text.starts_with('|') {
            let opener = line.slice(0, 1).span();
            let head = self.last_head.ok_or_else(|| {
                Diagnostic::error("this line continues a rule, but there is none before it")
                    .label(opener, "")
                    .help("start with a head and an arrow, as in `S -> a`")
            })?;
            let rest = line.after(1);
            return Ok(Some(Line::Alternatives { head, opener, rest }));
        }
        // The lines that continue a faulty one are no further fault.
        self.last_head.get_or_insert_default();
        let arrows = ARROWS.iter();
        let arrows = arrows.filter_map(|arrow| Some((line.text.find(arrow)?, arrow.len())));
        let (at, length) = arrows.min().ok_or_else(|| missing_arrow(line))?;
        let opener = line.slice(at, at + length).span();
        let head = match line.slice(0, at).words().take(2).collect::<Vec<_>>()[..] {
            [head] => self.head(head)?,
            _ => {
                return Err(
                    Diagnostic::error("a rule has exactly one symbol before its arrow")
                        .label(line.span(), "")
                        .help("write the head as one word, as in `term_list -> term`"),
                );
            }
        };
        self.last_head = Some(head);
        let rest = line.after(at + length);
        Ok(Some(Line::Alternatives { head, opener, rest }))
    }

    fn head(&mut self, word: Text<'a>) -> Result<NonterminalId, Diagnostic> {
        if let Some(&Symbol::Nonterminal(id)) = self.symbols.get(word.text) {
            return Ok(id);
        }
        if word.is_epsilon() {
            return Err(Diagnostic::error("the empty string cannot head a rule")
                .label(word.span(), "")
                .help("give the nonterminal another name"));
        }
        check_spelling(word)?;
        let id = self.grammar.nonterminals.add(Nonterminal {
            name: word.text.to_owned(),
            span: word.span(),
            ..Nonterminal::default()
        });
        self.symbols.insert(word.text, Symbol::Nonterminal(id));
        Ok(id)
    }

    fn symbol(&mut self, word: Text<'a>) -> Symbol {
        *self.symbols.entry(word.text).or_insert_with(|| {
            let checked = check_spelling(word);
            let lexeme = checked.is_ok().then(|| Lexeme::literal(word.text));
            if let Some(diagnostic) = checked.err().or_else(|| suspicion(word)) {
                self.diagnostics.push(diagnostic);
            }
            Symbol::Terminal(self.grammar.terminals.add(Terminal {
                name: word.text.to_owned(),
                literal: true,
                lexeme,
                span: word.span(),
                ..Terminal::default()
            }))
        })
    }

    /// A symbol that is named for its precedence.
    fn terminal(&mut self, word: Text<'a>) -> Option<TerminalId> {
        match self.symbol(word) {
            Symbol::Terminal(id) => Some(id),
            Symbol::Nonterminal(id) => {
                self.diagnostics.push(
                    Diagnostic::error(format!("`{}` is not a terminal", word.text))
                        .label(word.span(), "only terminals have a precedence")
                        .label(self.grammar.nonterminals[id].span, "it has a rule here")
                        .help("name the operator itself"),
                );
                None
            }
        }
    }

    fn declare(&mut self, precedence: Precedence, rest: Text<'a>) -> Result<(), Reported> {
        for word in rest.words() {
            if let Some(id) = self.terminal(word)
                && (self.grammar.terminals[id].precedence.replace(precedence)).is_some()
            {
                self.diagnostics
                    .push(super::second_precedence(word.text, word.span()));
            }
            super::check_growth(&self.grammar, self.diagnostics)?;
        }
        Ok(())
    }

    fn alternatives(
        &mut self,
        head: NonterminalId,
        mut opener: Span,
        rest: Text<'a>,
    ) -> Result<(), Reported> {
        let mut words = Vec::new();
        for word in rest.words() {
            if word.text == "|" {
                self.rule(head, opener, &words)?;
                words.clear();
                opener = word.span();
            } else {
                words.push(word);
            }
        }
        self.rule(head, opener, &words)
    }

    fn rule(
        &mut self,
        head: NonterminalId,
        opener: Span,
        words: &[Text<'a>],
    ) -> Result<(), Reported> {
        let span = match (words.first(), words.last()) {
            (Some(first), Some(last)) => first.span().to(last.span()),
            _ => opener,
        };
        let (words, lender) = match words {
            [words @ .., keyword, lender] if keyword.text == "%prec" => (words, Some(*lender)),
            _ => (words, None),
        };
        let mut body = Vec::new();
        for &word in words.iter().filter(|word| !word.is_epsilon()) {
            body.push(self.symbol(word));
            super::check_growth(&self.grammar, self.diagnostics)?;
        }
        let lender = lender.and_then(|word| self.terminal(word));
        self.grammar.rules.add(Rule {
            head,
            precedence: lender.or(Rule::last_terminal(&body)),
            body,
            effect: Effect::Report,
            span,
            ..Rule::default()
        });
        super::check_growth(&self.grammar, self.diagnostics)
    }
}

fn missing_arrow(line: Text) -> Diagnostic {
    if line.text.starts_with('%') {
        return Diagnostic::error("unknown directive")
            .label(line.span(), "")
            .help("a `.bnf` file has only `%left`, `%right`, `%nonassoc` and `%precedence`");
    }
    let mut characters = line.text.chars();
    let label = match characters.find(|c| !c.is_ascii() && !c.is_alphanumeric()) {
        Some(character) => format!("this has {}", describe_character(character)),
        None => String::new(),
    };
    Diagnostic::error("this line has no arrow")
        .label(line.span(), label)
        .help("write a rule as `E -> E + T | T`; start a line with `|` to continue one, or with `#` for a comment")
}

fn check_spelling(word: Text) -> Result<(), Diagnostic> {
    if word.text.len() > LITERAL_BYTES {
        return Err(
            Diagnostic::error(format!("this symbol has more than {LITERAL_BYTES} bytes"))
                .label(word.span(), "")
                .help("put blanks between symbols"),
        );
    }
    match word.text.chars().find(|&character| is_unseen(character)) {
        None => Ok(()),
        Some(character) => Err(Diagnostic::error(format!(
            "this symbol holds {}",
            describe_character(character)
        ))
        .label(word.span(), "")
        .help("delete the symbol and type it again")),
    }
}

/// A warning for a terminal that was probably meant as something else.
fn suspicion(word: Text) -> Option<Diagnostic> {
    let text = word.text;
    let pasted = text.chars().find_map(|c| Some((c, plain_form(c)?)));
    let (what, help) = if let Some((character, plain)) = pasted {
        (
            format!("a terminal with {}", describe_character(character)),
            format!("if you meant `{plain}`, type that"),
        )
    } else if let Ok(character @ ('∈' | 'є')) = text.parse() {
        (
            format!("the terminal {}", describe_character(character)),
            "for the empty string, write `ε` or nothing".to_owned(),
        )
    } else if text.contains('|') && text.contains(char::is_alphanumeric) {
        (
            "one terminal".to_owned(),
            "put blanks around `|` and between symbols".to_owned(),
        )
    } else if text == "%prec" {
        (
            "a terminal".to_owned(),
            "to lend a precedence, end the alternative with `%prec` and one terminal".to_owned(),
        )
    } else {
        return None;
    };
    let warning = Diagnostic::warning(format!("`{text}` is read as {what}"));
    Some(warning.label(word.span(), "").help(help))
}
