//! Grammars for the tests of every stage: from text, from the yacc corpus, and at random.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::analysis::nonterminals;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{END, Grammar, IdVec, NonterminalId, Notation, RuleId, Symbol, TerminalId};

/// Reads a file's bytes, and returns the grammar if it is valid, with the rendered messages.
pub fn attempt(bytes: &[u8], notation: Notation) -> (Option<Grammar>, String) {
    let mut diagnostics = Diagnostics::default();
    let source = super::decode("test", bytes, &mut diagnostics);
    let grammar =
        (source.as_ref().ok()).and_then(|s| super::read(s, notation, &mut diagnostics).ok());
    let source = source.unwrap_or(Source::new("test", ""));
    (grammar, diagnostics.render(&source, false))
}

/// Reads a grammar that must be valid.
pub fn grammar(text: impl AsRef<[u8]>, notation: Notation) -> Grammar {
    let (grammar, messages) = attempt(text.as_ref(), notation);
    grammar.unwrap_or_else(|| panic!("{messages}"))
}

pub fn load(path: &Path) -> Grammar {
    let notation = Notation::from_path(path).expect("a grammar's extension");
    let bytes = std::fs::read(path).expect("a readable grammar");
    let diagnostics = &mut Diagnostics::default();
    let mut source = super::decode("test", &bytes, diagnostics).expect("a text");
    super::include(&mut source, path, diagnostics).expect("the included files");
    grammar(source.text, notation)
}

/// The real yacc grammars in `LR_YACC_CORPUS`.
pub fn corpus() -> Vec<PathBuf> {
    let folder = std::env::var_os("LR_YACC_CORPUS").expect("LR_YACC_CORPUS is set");
    let entries = std::fs::read_dir(folder).expect("LR_YACC_CORPUS is a folder");
    let paths = entries.map(|entry| entry.expect("a readable folder").path());
    let mut paths: Vec<_> = paths
        .filter(|path| Notation::from_path(path) == Some(Notation::Yacc))
        .collect();
    assert!(!paths.is_empty(), "LR_YACC_CORPUS holds no grammar");
    paths.sort();
    paths
}

/// What bison 3.8.2 counts for a grammar of the corpus, unless it could not finish.
pub fn bison_figure(grammar: &Path, heading: &str) -> Option<usize> {
    let figures = include_str!("../../tests/data/bison-figures.tsv").lines();
    let rows: Vec<Vec<_>> = figures.map(|line| line.split('\t').collect()).collect();
    let name = grammar.file_stem().expect("a file's name");
    let row = rows.iter().find(|row| name == row[0]);
    let column = rows[0].iter().position(|&other| other == heading);
    row.expect("a grammar of the corpus")[column.expect(heading)]
        .parse()
        .ok()
}

/// Seeded choices, the same on every host.
pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.u64(..bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// The text of a small valid `.bnf` grammar over `a` to `e`. It may have conflicts and cycles.
    pub fn bnf(&mut self, with_precedence: bool) -> String {
        loop {
            let terminals = &["a", "b", "c", "d", "e"][..2 + self.below(4)];
            let heads = &["S", "A", "B", "C", "D"][..1 + self.below(5)];
            let mut text = String::new();
            for terminal in terminals.iter().filter(|_| with_precedence) {
                match self.pick(&["%left", "%right", "%nonassoc", "same", "none"]) {
                    "same" if !text.is_empty() => write!(text, " {terminal}").unwrap(),
                    "same" | "none" => {}
                    directive => write!(text, "\n{directive} {terminal}").unwrap(),
                }
            }
            for head in heads {
                for _ in 0..=self.below(3) {
                    write!(text, "\n{head} ->").unwrap();
                    for _ in 0..self.pick(&[0, 1, 1, 2, 2, 3, 3, 4]) {
                        let kind = self.pick(&[terminals, terminals, terminals, heads, heads]);
                        write!(text, " {}", self.pick(kind)).unwrap();
                    }
                    if with_precedence && self.below(4) == 0 {
                        write!(text, " %prec {}", self.pick(terminals)).unwrap();
                    }
                }
            }
            let mut diagnostics = Diagnostics::default();
            let source = Source::new("", text);
            let valid = super::read(&source, Notation::Bnf, &mut diagnostics).is_ok();
            if valid && diagnostics.iter().next().is_none() {
                return source.text;
            }
        }
    }

    /// `sentence` with one token dropped, added or replaced. The result may still be a sentence.
    pub fn near_miss(&mut self, grammar: &Grammar, sentence: &[TerminalId]) -> Vec<TerminalId> {
        let tokens = grammar.terminals.ids().skip(1);
        let tokens: Vec<_> = tokens.filter(|&t| Some(t) != grammar.error_token).collect();
        let mut input = sentence.to_vec();
        let at = self.below(input.len() + 1);
        let edit = self.below(3);
        if edit != 0 && at < input.len() {
            input.remove(at);
        }
        if edit != 1 && !tokens.is_empty() {
            input.insert(at, self.pick(&tokens));
        }
        input
    }
}

/// Derives random sentences of a grammar, without regard to precedence.
pub struct Sentences<'a> {
    grammar: &'a Grammar,
    rules: IdVec<NonterminalId, Vec<RuleId>>,
    /// For each nonterminal, a rule that leads to a shallow derivation.
    exits: IdVec<NonterminalId, Option<RuleId>>,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut exits: IdVec<_, _> = vec![None; grammar.nonterminals.len()].into();
        while exits.contains(&None) {
            let known = exits.clone();
            for (id, rule) in grammar.rules.pairs() {
                if nonterminals(&rule.body).all(|used| known[used].is_some()) {
                    exits[rule.head].get_or_insert(id);
                }
            }
        }
        let rules = grammar.rules_by_head();
        Self {
            grammar,
            rules,
            exits,
        }
    }

    /// Chooses up to `choices` rules freely, and then the shortest way out. Where a rule has
    /// yacc's `error` or the end marker, the sentence has nothing.
    pub fn derive(&self, random: &mut Random, choices: usize) -> Vec<TerminalId> {
        let mut sentence = Vec::new();
        let mut pending = vec![(Symbol::Nonterminal(self.grammar.start()), choices)];
        while let Some((symbol, choices)) = pending.pop() {
            let rule = match symbol {
                Symbol::Terminal(id) => {
                    let is_input = id != END && Some(id) != self.grammar.error_token;
                    sentence.extend(is_input.then_some(id));
                    continue;
                }
                Symbol::Nonterminal(id) if choices > 0 => random.pick(&self.rules[id]),
                Symbol::Nonterminal(id) => self.exits[id].expect("no symbol is useless"),
            };
            let body = &self.grammar.rules[rule].body;
            let heirs = nonterminals(body).count().max(1);
            let share = choices.saturating_sub(1) / heirs;
            pending.extend(body.iter().rev().map(|&symbol| (symbol, share)));
        }
        sentence
    }
}
