//! Turns compiled-in tables into code, for [`Tuning::Speed`].
//!
//! Each state of the lexer becomes a loop, and each match and rule a constant that the
//! driver's short cut is called with. The code holds no meaning of its own: wherever it gives up,
//! the driver reads the same token by the tables.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::format::records::form::{FAIL, FIRST, SKIP};
use lr_core_nostd::format::{Cells, Section};
use lr_core_nostd::generated::Tables;
use lr_core_nostd::{Blob, Features};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust::number;
use crate::compile::{Compiled, Tuning, Waiting};

/// States of the lexer, counted once for each way to them, and likewise rules. Past this the
/// code would be slow to compile and far larger than the tables.
const MOST_STATES: usize = 800;
/// The code that acts on a token counts as this many states.
const STATES_TO_A_TOKEN: usize = 4;
const MOST_RULES: usize = 128;
/// A parser state gets a lexer of its own if that has one state, or no more matches than this.
const FEW_MATCHES: usize = 2;

pub fn write(compiled: &Compiled) -> TokenStream {
    let blob = compiled.blob();
    let features = blob.needs().features;
    let suits = features.has(Features::COMB)
        && !features.has(Features::CHECKSUM)
        && compiled.rules.len() <= MOST_RULES;
    let Some(lap) = (compiled.tuning == Tuning::Speed && suits)
        .then(|| Lexer::new(&blob, &compiled.waiting).write())
        .flatten()
    else {
        return quote!(impl ::lr_core_nostd::generated::Code for Language {});
    };
    let rules = compiled
        .rules
        .keys()
        .map(|&rule| number(rule))
        .map(|rule| quote!(#rule => Some(reduce(#rule)),));
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic)]
        impl ::lr_core_nostd::generated::Code for Language {
            const IS_GENERATED: bool = true;

            #[inline(always)]
            fn lap(state: usize, lap: &mut impl ::lr_core_nostd::generated::Lap) -> bool {
                use ::lr_core_nostd::generated::Lap;
                #lap
            }

            #[inline(always)]
            fn with_rule<R>(rule: usize, mut reduce: impl FnMut(usize) -> R) -> Option<R> {
                match rule {
                    #(#rules)*
                    _ => None,
                }
            }
        }
    }
}

struct Lexer<'a> {
    check: Cells<'a>,
    next: Cells<'a>,
    forms: Cells<'a>,
    classes: &'a [u8],
    waiting: &'a BTreeMap<u32, Waiting>,
    /// The parser's states whose code is written. One that follows on from another's has no entry
    /// of its own, so after a break in the input its token goes the long way.
    chained: BTreeSet<u32>,
    /// The states on the way to the one in hand, and the matches that its mode has led to.
    path: Vec<usize>,
    matches: BTreeSet<usize>,
    written: usize,
    /// The sets of bytes on which some state loops. Each is a bit in a table of bytes.
    loops: Vec<Vec<u8>>,
}

impl<'a> Lexer<'a> {
    fn new(blob: &'a Blob<'_>, waiting: &'a BTreeMap<u32, Waiting>) -> Self {
        let (chained, path, matches, written, loops) = Default::default();
        let [check, next, forms] = [Section::LexCheck, Section::LexNext, Section::Forms]
            .map(|section| blob.cells(section));
        Self {
            check,
            next,
            forms,
            classes: blob.section(Section::Classes),
            waiting,
            chained,
            path,
            matches,
            written,
            loops,
        }
    }

    /// Code that reads a token in `mode` and acts on it. Where the parser's `state` is known, so is
    /// the next, and its code follows if `chains` has it and no other state has taken it.
    fn token(
        &mut self,
        mode: u32,
        state: Option<u32>,
        chains: &BTreeSet<u32>,
    ) -> Option<TokenStream> {
        let read = self.state(mode as usize)?;
        let known = state
            .map(number)
            .map_or(quote!(None), |state| quote!(Some(#state)));
        let mut arms = Vec::new();
        for found in std::mem::take(&mut self.matches)
            .into_iter()
            .filter(|&found| found >= FIRST)
        {
            let terminal = self.forms.get(2 * (found - FIRST)) as u32;
            let to = state.and_then(|state| self.waiting[&state].shifts.get(&terminal).copied());
            let onward = match to.filter(|to| chains.contains(to) && self.chained.insert(*to)) {
                Some(to) => self
                    .token(self.waiting[&to].mode, Some(to), chains)
                    .map(|next| quote!(&& { lap.skip(); #next }))?,
                None => quote!(),
            };
            let reduces =
                state.is_some() && to.map_or(terminal == 0, |to| !self.waiting.contains_key(&to));
            let found = number(found);
            arms.push(quote!(#found => lap.token::<#reduces>(#found, #known) #onward,));
            self.written += STATES_TO_A_TOKEN;
        }
        let skip = number(SKIP);
        Some(quote!(match 'found: { #read } { #(#arms)* found => found == #skip }))
    }

    /// `None` if the lexer is too large, or there is none.
    fn write(mut self) -> Option<TokenStream> {
        let mut modes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        self.waiting
            .iter()
            .for_each(|(&state, waiting)| modes.entry(waiting.mode).or_default().push(state));
        let mut apart = BTreeSet::new();
        for (&mode, states) in &modes {
            let before = self.written;
            self.state(mode as usize)?;
            if std::mem::take(&mut self.matches).range(FIRST..).count() <= FEW_MATCHES
                || self.written == before + 1
                || states.len() == 1
            {
                apart.extend(states);
            }
        }
        self.written = 0;
        let mut arms = Vec::new();
        for &state in &apart {
            if self.chained.insert(state) {
                let (code, state) = (
                    self.token(self.waiting[&state].mode, Some(state), &apart)?,
                    number(state),
                );
                arms.push(quote!(#state => #code,));
            }
        }
        for (&mode, states) in modes
            .iter()
            .filter(|(_, states)| !apart.contains(&states[0]))
        {
            let (code, states) = (
                self.token(mode, None, &apart)?,
                states.iter().copied().map(number),
            );
            arms.push(quote!(#(#states)|* => #code,));
        }
        let tables = self.loops.chunks(8).enumerate().map(|(index, sets)| {
            let bits = |byte| {
                sets.iter()
                    .enumerate()
                    .map(|(bit, set)| u8::from(set.contains(&byte)) << bit)
                    .sum()
            };
            let (name, bytes) = (
                format_ident!("LOOPS_{index}"),
                proc_macro2::Literal::byte_string(&(0..=255).map(bits).collect::<Vec<_>>()),
            );
            quote!(static #name: [u8; 256] = *#bytes;)
        });
        (!arms.is_empty()).then(|| quote!(#(#tables)* match state { #(#arms)* _ => false }))
    }

    fn step(&self, state: usize, byte: u8) -> Option<usize> {
        let class = usize::from(*self.classes.get(usize::from(byte))?);
        let cell = [state, self.next.get(state)]
            .map(|row| row + class)
            .into_iter()
            .find(|&cell| self.check.get(cell) == class)?;
        Some(self.next.get(cell))
    }

    fn found(&mut self, found: usize) -> TokenStream {
        self.matches.insert(found);
        let found = number(found);
        quote!(break 'found #found)
    }

    /// Code that reads on from `state` and leaves the block `'found` with the match.
    fn state(&mut self, state: usize) -> Option<TokenStream> {
        self.written += 1;
        if self.written > MOST_STATES {
            return None;
        }
        let mut targets: BTreeMap<usize, Vec<u8>> = BTreeMap::new();
        for byte in 0..=255 {
            self.step(state, byte)
                .inspect(|&to| targets.entry(to).or_default().push(byte));
        }
        // A start state that loops may be inside a token, where nothing is skipped.
        let is_start = self.path.is_empty() && !targets.contains_key(&state);
        let skipped = is_start
            .then(|| targets.remove(&(self.next.states() + SKIP)))
            .flatten();
        let skips = skipped
            .map(|bytes| pattern(&bytes))
            .map(|bytes| quote!(#bytes => { lap.advance(); lap.skip(); }));
        let (run, again) = match targets.remove(&state) {
            Some(bytes) if is_scattered(&bytes) => (Some(self.run(bytes)), None),
            Some(bytes) => (
                None,
                Some(pattern(&bytes)).map(|bytes| quote!(#bytes => lap.advance(),)),
            ),
            None => (None, None),
        };
        self.path.push(state);
        let mut arms = Vec::new();
        for (to, bytes) in targets {
            let onward = match to.checked_sub(self.next.states()) {
                Some(found) => self.found(found),
                // A longer cycle would need a state variable, which is what the tables are for.
                None if self.path.contains(&to) => self.found(FAIL),
                None => self.state(to)?,
            };
            let pattern = pattern(&bytes);
            arms.push(quote!(#pattern => { lap.advance(); #onward }));
        }
        self.path.pop();
        let outcome = self.check.get(state) - self.check.states();
        let (ended, hungry) = (self.found(outcome), self.found(FAIL));
        Some(quote! {
            #run
            loop {
                let Some(byte) = lap.peek() else { #hungry };
                match byte { #skips #again #(#arms)* _ => #ended }
            }
        })
    }

    /// Code that passes over `bytes` by a table.
    fn run(&mut self, bytes: Vec<u8>) -> TokenStream {
        let index = self
            .loops
            .iter()
            .position(|known| *known == bytes)
            .unwrap_or_else(|| {
                self.loops.push(bytes);
                self.loops.len() - 1
            });
        let (table, bit) = (
            format_ident!("LOOPS_{}", index / 8),
            number(1u8 << (index % 8)),
        );
        quote!(lap.advance_while(&#table, #bit);)
    }
}

/// Whether a test for `bytes` takes more than one comparison.
fn is_scattered(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| pair[0] + 1 != pair[1])
}

fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = bytes.chunk_by(|&a, &b| a + 1 == b).map(|run| {
        let (first, last) = (number(run[0]), number(run[run.len() - 1]));
        if run.len() == 1 {
            quote!(#first)
        } else {
            quote!(#first..=#last)
        }
    });
    quote!(#(#ranges)|*)
}
