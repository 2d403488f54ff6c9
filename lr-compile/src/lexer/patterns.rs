//! Every pattern of a grammar, and how they rank where several match.

use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashMap;

use super::subsets::{DEAD, Explodes, Subsets};
use crate::analysis::{Sets, TerminalSet};
use crate::diagnostic::{Diagnostic, Diagnostics, Reported, Span};
use crate::grammar::{Coding, END, Form, Grammar, Id, Reading, Symbol, Terminal, TerminalId};
use crate::limits;

/// Among matches of one length, the first of these wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Literal,
    /// A literal spelling of a declared token.
    Keyword,
    Pattern,
    Fallback,
    /// The start of a literal, which stands for it only where no other starts so.
    Prefix,
    Skip,
    /// The `%word` pattern, which never wins.
    Word,
}

impl Rank {
    pub fn without_fallback(terminal: &Terminal, form: &Form) -> Self {
        match (terminal.literal, form.keyword) {
            (true, _) => Self::Literal,
            (_, true) => Self::Keyword,
            _ => Self::Pattern,
        }
    }
}

pub struct Pattern {
    /// `None` for skipped text.
    pub terminal: Option<TerminalId>,
    pub form: Form,
    pub rank: Rank,
    /// It is looked for after an error, and only then.
    pub recovering: bool,
}

pub struct Patterns<'a> {
    pub(super) grammar: &'a Grammar,
    pub all: Vec<Pattern>,
    pub(super) subsets: Subsets,
    rivals: FxHashMap<TerminalSet, TerminalSet>,
}

impl<'a> Patterns<'a> {
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        let device = &grammar.device;
        let of = |id: TerminalId, recovering: bool| {
            let terminal = &grammar.terminals[id];
            terminal.lexeme.iter().flat_map(move |lexeme| {
                lexeme.forms.iter().map(move |form| Pattern {
                    terminal: Some(id),
                    form: form.clone(),
                    rank: match lexeme.fallback {
                        true => Rank::Fallback,
                        false => Rank::without_fallback(terminal, form),
                    },
                    recovering,
                })
            })
        };
        let unnamed = |form: Form, rank, recovering| Pattern {
            terminal: None,
            form,
            rank,
            recovering,
        };
        let mut all: Vec<_> = grammar
            .terminals
            .ids()
            .flat_map(|id| of(id, false))
            .collect();
        all.extend(super::prefixes::patterns(grammar));
        all.extend(
            device
                .skips
                .iter()
                .map(|skip| unnamed(skip.clone(), Rank::Skip, false)),
        );
        all.extend(device.word.iter().map(|word| {
            unnamed(
                Form::plain(word.clone(), Span::default()),
                Rank::Word,
                false,
            )
        }));
        let watched = [END]
            .into_iter()
            .filter(|_| device.records)
            .chain(device.sync.iter().copied());
        let passed_over = passed_over(grammar);
        all.extend(watched.flat_map(|id| of(id, true)).map(|pattern| Pattern {
            terminal: pattern.terminal.filter(|id| !passed_over.contains(id)),
            ..pattern
        }));
        shorten_skips(&mut all);
        let subsets = Subsets::new(
            &all.iter()
                .map(|pattern| &pattern.form.pattern)
                .collect::<Vec<_>>(),
        )
        .map_err(|Explodes| {
            let longest = all
                .iter()
                .max_by_key(|pattern| pattern.form.pattern.properties().maximum_len());
            diagnostics.fail(explosion(longest))
        })?;
        Ok(Self {
            grammar,
            all,
            subsets,
            rivals: FxHashMap::default(),
        })
    }

    /// The patterns of the `chosen` terminals, outside recovery.
    pub(super) fn of(&self, chosen: impl Fn(TerminalId) -> bool) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |&index| {
            !self.all[index].recovering && self.all[index].terminal.is_some_and(&chosen)
        })
    }

    /// The ordinary pattern of which one for recovery is a copy.
    pub(super) fn outside_recovery(&self, pattern: usize) -> usize {
        let Pattern { terminal, form, .. } = &self.all[pattern];
        let mut forms = self.of(|id| Some(id) == *terminal);
        forms
            .find(|&other| self.all[other].form == *form)
            .unwrap_or(pattern)
    }

    /// Adds two patterns that are in no mode, for bytes that a false start gives up. The first is
    /// a syntax error, since its terminal is one past the last. The second is passed over.
    pub(super) fn add_noise(&mut self) -> (usize, usize) {
        for terminal in [Some(TerminalId::new(self.grammar.terminals.len())), None] {
            self.all.push(Pattern {
                terminal,
                form: Form::plain(Hir::fail(), Span::default()),
                rank: Rank::Skip,
                recovering: false,
            });
        }
        (self.all.len() - 2, self.all.len() - 1)
    }

    /// The grammar with a terminal for every pattern, that of noise too.
    pub fn grammar_with_noise(&self) -> Grammar {
        let mut grammar = self.grammar.clone();
        grammar.terminals.add(Terminal::default());
        grammar
    }

    /// The start state for these terminals, or for recovery.
    pub(super) fn start(&mut self, mode: Option<&TerminalSet>) -> Result<usize, Explodes> {
        let wanted = |pattern: &Pattern| match mode {
            Some(mode) => {
                !pattern.recovering
                    && pattern
                        .terminal
                        .is_none_or(|terminal| mode.contains(terminal))
            }
            None => pattern.recovering,
        };
        let has_keyword = self
            .all
            .iter()
            .any(|pattern| pattern.form.keyword && wanted(pattern));
        // The end of a region or a frame can cut a field short, and its bytes are no blanks even then.
        let is_field = |pattern: &Pattern| matches!(pattern.form.coding, Coding::Field(_));
        let has_field = self.all.iter().any(|it| is_field(it) && wanted(it));
        let chosen = self.all.iter().enumerate().filter(|(_, pattern)| {
            wanted(pattern)
                && (pattern.rank != Rank::Word || has_keyword)
                && (pattern.rank != Rank::Skip || !has_field)
        });
        self.subsets.start(chosen.map(|(index, _)| index))
    }

    /// The terminals of `mode` whose presence can change how another is read.
    pub fn rivals(
        &mut self,
        mode: &TerminalSet,
        diagnostics: &mut Diagnostics,
    ) -> Result<&TerminalSet, Reported> {
        if !self.rivals.contains_key(mode) {
            let found = self
                .find_rivals(mode)
                .map_err(|Explodes| self.explodes(diagnostics))?;
            self.rivals.insert(mode.clone(), found);
        }
        Ok(&self.rivals[mode])
    }

    /// A terminal is a rival if it matches some text of which another matches all or a prefix, or if
    /// it is a raw field, which cuts skipped text short.
    fn find_rivals(&mut self, mode: &TerminalSet) -> Result<TerminalSet, Explodes> {
        let mut rivals = TerminalSet::new(self.grammar);
        // Two different matches on the way to a state say all that more would.
        let mut earlier: FxHashMap<usize, Vec<Option<TerminalId>>> = FxHashMap::default();
        let mut pending = vec![(self.start(Some(mode))?, Vec::new())];
        while let Some((subset, before)) = pending.pop() {
            let matching = self
                .subsets
                .matching(subset)
                .into_iter()
                .map(|pattern| &self.all[pattern]);
            let raw = matching.clone().filter(|pattern| pattern.form.is_raw());
            for terminal in raw.filter_map(|pattern| pattern.terminal) {
                if !self.grammar.device.skips.is_empty() {
                    rivals.insert(terminal);
                }
            }
            let here: Vec<_> = matching
                .filter(|pattern| pattern.rank != Rank::Word)
                .map(|pattern| pattern.terminal)
                .collect();
            let known = earlier.get(&subset).map(Vec::len);
            let all = earlier.entry(subset).or_default();
            for &found in before.iter().chain(&here) {
                if all.len() < 2 && !all.contains(&found) {
                    all.push(found);
                }
            }
            if subset == DEAD || known == Some(all.len()) {
                continue;
            }
            if all.len() == 2 {
                here.iter()
                    .flatten()
                    .for_each(|&terminal| _ = rivals.insert(terminal));
            }
            for class in 0..self.subsets.bytes.len() {
                pending.push((self.subsets.next(subset, class)?, all.clone()));
            }
        }
        Ok(rivals)
    }

    pub(super) fn explodes(&self, diagnostics: &mut Diagnostics) -> Reported {
        diagnostics.fail(explosion(
            self.subsets.busiest().map(|pattern| &self.all[pattern]),
        ))
    }

    pub(super) fn describe(&self, pattern: usize) -> (String, Span) {
        let Pattern { terminal, form, .. } = &self.all[pattern];
        match *terminal {
            Some(id) if form.span == Span::default() => (
                self.grammar.spelling(Symbol::Terminal(id)),
                self.grammar.terminals[id].span,
            ),
            Some(id) => (self.grammar.spelling(Symbol::Terminal(id)), form.span),
            None => ("%skip".to_owned(), form.span),
        }
    }
}

/// The `%sync` tokens that recovery skips whole, so that it finds nothing inside them.
fn passed_over(grammar: &Grammar) -> Vec<TerminalId> {
    let mut skipped = grammar.device.sync.clone();
    skipped.retain(|&id| {
        let terminal = &grammar.terminals[id];
        !terminal.literal && !matches!(terminal.reading, Reading::Payload { .. })
    });
    if !skipped.is_empty() {
        let sets = Sets::new(grammar);
        skipped.retain(|&id| !sets.first[grammar.start()].contains(id));
    }
    skipped
}

fn explosion(culprit: Option<&Pattern>) -> Diagnostic {
    let mut diagnostic = Diagnostic::error(format!(
        "the lexer needs more than {} states",
        limits::LEXER_STATES
    ));
    if let Some(pattern) = culprit.filter(|pattern| pattern.form.span != Span::default()) {
        diagnostic = diagnostic.label(pattern.form.span, "most are for this pattern");
    }
    diagnostic.help("avoid large counts such as {500}, and a count after `.*`; `as text(N)` limits a length for nothing")
}

/// Skips `[ \t]+` a byte at a time where that reads the same, so that no blank waits for the next.
fn shorten_skips(all: &mut [Pattern]) {
    for index in 0..all.len() {
        let HirKind::Repetition(run) = all[index].form.pattern.kind() else {
            continue;
        };
        if all[index].rank != Rank::Skip
            || (run.min, run.max, run.sub.properties().maximum_len()) != (1, None, Some(1))
        {
            continue;
        }
        let others = all
            .iter()
            .enumerate()
            .filter(|(other, pattern)| *other != index && !pattern.recovering);
        let hirs: Vec<_> = [&*run.sub]
            .into_iter()
            .chain(others.map(|(_, pattern)| &pattern.form.pattern))
            .collect();
        let alone = Subsets::new(&hirs).and_then(|mut subsets| {
            let start = subsets.start(0..hirs.len())?;
            (0..subsets.bytes.len()).try_fold(true, |alone, class| {
                let next = subsets.next(start, class)?;
                let matching = subsets.matching(next);
                Ok(alone
                    && (!matching.contains(&0)
                        || matching == [0] && subsets.unfinished(next).is_empty()))
            })
        });
        if alone.unwrap_or(false) {
            all[index].form.pattern = (*run.sub).clone();
        }
    }
}
