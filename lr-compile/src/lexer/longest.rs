//! Builds the rule of the longest match into the DFA.
//!
//! A state knows the last match on the way to it and how long ago that ended, so the driver keeps
//! no record of its own and the look-back is bounded by construction.

use std::collections::{BTreeSet, VecDeque};

use lr_core_nostd::format::MOST_LOOK_BACK;
use rustc_hash::FxHashMap;

use super::idle::Effects;
use super::patterns::{Patterns, Rank};
use super::subsets::{DEAD, Explodes, text_to};
use super::{Dfa, Match, State, follows, prefixes};
use crate::analysis::TerminalSet;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::grammar::{END, TerminalId};
use crate::limits;

/// A subset, and the match to fall back on if none of its own stands.
type Key = (usize, Option<Match>);

struct Builder<'a, 'b> {
    patterns: &'a mut Patterns<'b>,
    diagnostics: &'a mut Diagnostics,
    states: Vec<State>,
    numbers: FxHashMap<Key, usize>,
    pending: VecDeque<(usize, Key)>,
    came_from: FxHashMap<usize, (usize, u8)>,
    /// The pairs of terminals that a message has named.
    reported: BTreeSet<[Option<TerminalId>; 2]>,
    /// For each number and text, the start state of whatever can follow it.
    after_values: FxHashMap<TerminalId, usize>,
    effects: Effects,
}

pub fn build(
    patterns: &mut Patterns<'_>,
    modes: &[TerminalSet],
    diagnostics: &mut Diagnostics,
) -> Result<(Dfa, Effects), Reported> {
    let (states, numbers, pending, came_from, reported, after_values, effects) = <_>::default();
    let builder = Builder {
        patterns,
        diagnostics,
        states,
        numbers,
        pending,
        came_from,
        reported,
        after_values,
        effects,
    };
    builder
        .run(modes)
        .map_err(|Explodes| patterns.explodes(diagnostics))
}

impl Builder<'_, '_> {
    fn run(mut self, modes: &[TerminalSet]) -> Result<(Dfa, Effects), Explodes> {
        for (id, follow) in follows::across_records(self.patterns.grammar) {
            let start = self.patterns.start(Some(&follow))?;
            self.after_values.insert(id, start);
        }
        let mut starts = Vec::new();
        for mode in modes.iter().map(Some).chain([None]) {
            let subset = self.patterns.start(mode)?;
            starts.push(self.state((subset, None), None)?);
        }
        while let Some((number, key)) = self.pending.pop_front() {
            self.states[number] = self.explore(number, key)?;
        }
        let classes = std::array::from_fn(|byte| self.patterns.subsets.class_of(byte as u8));
        let recovery = starts.pop().unwrap_or(0);
        let dfa = Dfa {
            classes,
            states: self.states,
            starts,
            recovery,
        };
        Ok((dfa, self.effects))
    }

    fn state(&mut self, key: Key, from: Option<(usize, u8)>) -> Result<usize, Explodes> {
        let number = *self.numbers.entry(key).or_insert(self.states.len());
        if number == self.states.len() {
            self.states.push(State::default());
            self.pending.push_back((number, key));
            self.came_from.extend(from.map(|from| (number, from)));
        }
        if self.states.len() > limits::LEXER_STATES {
            Err(Explodes)
        } else {
            Ok(number)
        }
    }

    /// The patterns that match in a subset, best first, and whether `%word` does.
    fn ranked(&self, subset: usize) -> (Vec<usize>, bool) {
        let mut matching = self.patterns.subsets.matching(subset);
        prefixes::drop_ambiguous(&mut matching, &self.patterns.all, self.patterns.grammar);
        matching.sort_by_key(|&pattern| self.patterns.all[pattern].rank);
        let word = matching.pop_if(|&mut last| self.patterns.all[last].rank == Rank::Word);
        (matching, word.is_some())
    }

    fn unfinished(&self, subset: usize) -> Vec<usize> {
        let mut patterns = self.patterns.subsets.unfinished(subset);
        patterns.retain(|&pattern| self.patterns.all[pattern].rank != Rank::Word);
        patterns
    }

    fn explore(&mut self, number: usize, (subset, earlier): Key) -> Result<State, Explodes> {
        let (ranked, is_word) = self.ranked(subset);
        let here = |&pattern: &usize| Match {
            pattern,
            back_up: 0,
        };
        let found = ranked.first().map(here).or(earlier);
        let mut state = State {
            next: vec![None; self.patterns.subsets.bytes.len()],
            found,
        };
        self.note_fallbacks(&ranked);
        if self.check_clashes(number, subset, &ranked) {
            return Ok(state);
        }
        let subset = self.guard_raw_field(subset, &ranked)?;
        let is_literal = |&pattern: &usize| self.patterns.all[pattern].form.keyword;
        let is_keyword = is_word && ranked.first().is_some_and(is_literal);
        let but_keyword = ranked
            .iter()
            .find(|pattern| !is_literal(pattern))
            .map(here)
            .or(earlier);
        for class in 0..state.next.len() {
            let next = self.patterns.subsets.next(subset, class)?;
            if next == DEAD {
                continue;
            }
            let (next_ranked, word_goes_on) = self.ranked(next);
            let inside_word = is_keyword && word_goes_on;
            self.effects.word |= inside_word;
            let alive = !next_ranked.is_empty() || !self.unfinished(next).is_empty();
            if !alive && !inside_word {
                continue;
            }
            let last = if inside_word { but_keyword } else { found };
            let stands = next_ranked
                .iter()
                .any(|&pattern| !word_goes_on || !self.patterns.all[pattern].form.keyword);
            let last = if stands {
                None
            } else {
                self.one_byte_on(last, next, class)?
            };
            let from = (number, self.patterns.subsets.bytes[class]);
            state.next[class] =
                Some(self.state((if alive { next } else { DEAD }, last), Some(from))?);
        }
        Ok(state)
    }

    /// The match to fall back on after a byte of `class` has led to `next`.
    fn one_byte_on(
        &mut self,
        last: Option<Match>,
        next: usize,
        class: usize,
    ) -> Result<Option<Match>, Explodes> {
        let Some(Match { pattern, back_up }) = last else {
            return Ok(None);
        };
        let terminal = self.patterns.all[pattern].terminal;
        let others = self
            .unfinished(next)
            .into_iter()
            .find(|&other| self.patterns.all[other].terminal != terminal);
        // `0x` is a bad number, and not `0` before a token that cannot be there.
        if let (0, None, Some(&after)) = (
            back_up,
            others,
            terminal.and_then(|id| self.after_values.get(&id)),
        ) {
            let onward = self.patterns.subsets.next(after, class)?;
            if self.ranked(onward).0.is_empty()
                && self.unfinished(onward).is_empty()
                && self.ranked(next).0.is_empty()
            {
                return Ok(None);
            }
        }
        if back_up < MOST_LOOK_BACK {
            return Ok(Some(Match {
                pattern,
                back_up: back_up + 1,
            }));
        }
        if !self.patterns.all[pattern].recovering && self.reported.insert([terminal; 2]) {
            let (name, span) = self.patterns.describe(pattern);
            let far = Diagnostic::warning(format!(
                "the lexer backs up at most {MOST_LOOK_BACK} bytes to the end of `{name}`"
            ));
            let far = far
                .label(span, "")
                .note("a longer token that fails further on than that is a syntax error");
            self.diagnostics.push(far.help("let the longer pattern match its own beginnings too; `trim` drops blanks at the end of a text"));
        }
        Ok(None)
    }

    /// A raw field may hold any bytes, so once it matches, no skipped text can grow past it.
    fn guard_raw_field(&mut self, subset: usize, ranked: &[usize]) -> Result<usize, Explodes> {
        let Patterns { all, subsets, .. } = &mut *self.patterns;
        let is_skip = |pattern: usize| all[pattern].rank == Rank::Skip;
        if ranked.iter().any(|&pattern| all[pattern].form.is_raw()) {
            return subsets.keeping(subset, |pattern| !is_skip(pattern));
        }
        // Without the coding, it may as well be meant to catch what nothing else takes.
        let looks_raw = |&&pattern: &&usize| {
            all[pattern].rank == Rank::Pattern && all[pattern].form.takes_any_bytes()
        };
        if let Some(&field) = ranked.iter().find(looks_raw)
            && let Some(skip) = subsets.unfinished(subset).into_iter().find(|&p| is_skip(p))
            && self.reported.insert([None, all[field].terminal])
        {
            let ((name, span), (_, skip)) =
                (self.patterns.describe(field), self.patterns.describe(skip));
            self.diagnostics.push(
                Diagnostic::warning(format!("`%skip` can take the bytes of `{name}`"))
                    .label(span, "this may be any bytes")
                    .label(skip, "but a longer match of this wins")
                    .help("make it a raw field, which is never skipped: /(?s)./ bytes big as u8"),
            );
        }
        Ok(subset)
    }

    fn note_fallbacks(&mut self, ranked: &[usize]) {
        let Patterns { all, grammar, .. } = &*self.patterns;
        let tokens = ranked.iter().filter_map(|&pattern| {
            let id = all[pattern]
                .terminal
                .filter(|_| all[pattern].rank != Rank::Prefix)?;
            let rank = Rank::without_fallback(&grammar.terminals[id], &all[pattern].form);
            Some((grammar.original(id), rank))
        });
        for (id, rank) in tokens.clone() {
            if (tokens.clone()).any(|(other, other_rank)| other != id && rank <= other_rank) {
                self.effects.yielding.insert(id);
            }
        }
    }

    /// Reports tokens that the lexer cannot choose between. Returns whether the best match ends a
    /// record or a unit, which it does at once, without looking for a longer one.
    fn check_clashes(&mut self, number: usize, subset: usize, ranked: &[usize]) -> bool {
        let Some((&best, rest)) = ranked.split_first() else {
            return false;
        };
        let all = &self.patterns.all;
        let ends = |pattern: usize| {
            all[pattern]
                .terminal
                .is_some_and(|id| id == END || self.patterns.grammar.device.commits.contains(&id))
        };
        let differs = |other: &usize| all[*other].terminal != all[best].terminal;
        let tie = rest
            .iter()
            .copied()
            .filter(differs)
            .find(|&other| all[other].rank == all[best].rank);
        let ender = ranked
            .iter()
            .copied()
            .find(|&pattern| ends(pattern) && !all[pattern].recovering);
        let overlap = ender.and_then(|ender| {
            let mut others = ranked.iter().copied().chain(self.unfinished(subset));
            Some((
                ender,
                others.find(|&other| all[other].terminal != all[ender].terminal)?,
            ))
        });
        let is_final = ends(best);
        let (first, second, help) = match (overlap, tie) {
            (Some((ender, other)), _) => (
                other,
                ender,
                "a terminator or commit point ends its record at once; keep it out of the start of the other pattern",
            ),
            (_, Some(other)) => (
                other,
                best,
                "make the patterns differ, or name the one that loses in a `%fallback` line",
            ),
            _ => return is_final,
        };
        if self
            .reported
            .insert([all[first].terminal, all[second].terminal])
        {
            let ((one, one_span), (two, two_span)) = (
                self.patterns.describe(first),
                self.patterns.describe(second),
            );
            let text = text_to(number, &self.came_from);
            let clash = Diagnostic::error(format!("the tokens `{one}` and `{two}` clash"))
                .label(one_span, "")
                .label(two_span, "");
            let note = format!(
                "both can come next in one state, and \"{}\" fits both",
                text.escape_ascii()
            );
            self.diagnostics.push(clash.note(note).help(help));
        }
        is_final
    }
}
