//! Turns compiled-in tables into code, for [`Tuning::Speed`].
//!
//! Each state of the lexer becomes a loop, and each match and rule a constant that the
//! driver's short cut is called with. The code holds no meaning of its own: wherever it gives up,
//! the driver reads the same token by the tables.

use std::collections::{BTreeMap, BTreeSet};

use lr_core_nostd::Features;
use lr_core_nostd::format::records::form::{FAIL, FIRST, LISTED, SKIP};
use lr_core_nostd::format::{Cells, END, START, Section};
use lr_core_nostd::generated::Tables;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust::number;
use crate::compile::{Compiled, Tuning, Waiting};
use crate::pack::{LexState, Onward};

/// States of the lexer, counted once for each way to them, and likewise rules. Past this the
/// code would be slow to compile and far larger than the tables.
const MOST_STATES: usize = 800;
const MOST_RULES: usize = 128;
/// The code that acts on a token counts as this many states.
const STATES_TO_A_TOKEN: usize = 4;
/// A parser state gets a lexer of its own if that has one state, or no more matches than this.
const FEW_MATCHES: usize = 2;

pub fn write(compiled: &Compiled) -> TokenStream {
    let features = compiled.blob().needs().features;
    let suits = compiled.tuning == Tuning::Speed
        && !features.has(Features::TOO_BUSY.with(Features::COMPACT))
        && compiled.rules.len() <= MOST_RULES;
    let Some(lap) = suits.then(|| lap(compiled)).flatten() else {
        return quote!(impl ::lr_core_nostd::generated::Code for Language {});
    };
    let rules = compiled.rules.keys().map(|&rule| number(rule));
    let rules = rules.map(|rule| quote!(#rule => Some(reduce(#rule)),));
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic)]
        impl ::lr_core_nostd::generated::Code for Language {
            const IS_GENERATED: bool = true;

            #[inline(always)]
            fn lap<'a, const AT_START: bool>(state: usize, lap: &mut impl ::lr_core_nostd::generated::Lap<'a>) -> bool {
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

/// `None` if the lexer is too large, or there is none.
fn lap(compiled: &Compiled) -> Option<TokenStream> {
    let blob = compiled.blob();
    let (chained, path, matches, written, loops) = Default::default();
    let mut lexer = Lexer {
        states: &compiled.lexer,
        waiting: &compiled.waiting,
        forms: blob.cells(Section::Forms),
        chained,
        path,
        matches,
        written,
        loops,
    };
    let arms = lexer.arms()?;
    let tables = lexer.loops.chunks(8).enumerate().map(|(index, sets)| {
        let bit = |byte, (bit, set): (usize, &Vec<u8>)| u8::from(set.contains(&byte)) << bit;
        let bits = |byte| -> u8 { sets.iter().enumerate().map(|set| bit(byte, set)).sum() };
        let bytes = proc_macro2::Literal::byte_string(&(0..=255).map(bits).collect::<Vec<_>>());
        let name = format_ident!("LOOPS_{index}");
        quote!(static #name: [u8; 256] = *#bytes;)
    });
    (!arms.is_empty()).then(|| quote!(#(#tables)* match state { #(#arms)* _ => false }))
}

struct Lexer<'a> {
    states: &'a BTreeMap<u32, LexState>,
    waiting: &'a BTreeMap<u32, Waiting>,
    forms: Cells<'a>,
    /// The parser's states whose code is written. One that follows on from another's has no entry
    /// of its own, so after a break in the input its token goes the long way.
    chained: BTreeSet<u32>,
    /// The states on the way to the one in hand, and the matches that its mode has led to.
    path: Vec<u32>,
    matches: BTreeSet<usize>,
    written: usize,
    /// The sets of bytes on which some state loops. Each is a bit in a table of bytes.
    loops: Vec<Vec<u8>>,
}

impl Lexer<'_> {
    /// The code for each of the parser's states.
    fn arms(&mut self) -> Option<Vec<TokenStream>> {
        let mut modes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (&state, waiting) in self.waiting {
            modes.entry(waiting.mode).or_default().push(state);
        }
        // The first state is the start, which the driver asks for by itself.
        let mut apart: BTreeSet<_> = self.waiting.keys().copied().take(1).collect();
        for (&mode, states) in &modes {
            let before = self.written;
            self.state(mode)?;
            let matches = std::mem::take(&mut self.matches).range(FIRST..).count();
            if matches <= FEW_MATCHES || self.written == before + 1 || states.len() == 1 {
                apart.extend(states);
            }
        }
        self.written = 0;
        let mut arms = Vec::new();
        for &state in &apart {
            if self.chained.insert(state) {
                let code = self.token(self.waiting[&state].mode, Some(state), &apart)?;
                let at_start = if state as usize == START {
                    quote!(AT_START)
                } else {
                    quote!(!AT_START)
                };
                let state = number(state);
                arms.push(quote!(#state if #at_start => #code,));
            }
        }
        for (&mode, states) in &modes {
            let shared: Vec<_> = states
                .iter()
                .filter(|state| !apart.contains(state))
                .map(|&state| number(state))
                .collect();
            if !shared.is_empty() {
                let code = self.token(mode, None, &apart)?;
                arms.push(quote!(#(#shared)|* if !AT_START => #code,));
            }
        }
        Some(arms)
    }

    /// Code that reads a token in `mode` and acts on it. Where the parser's `state` is known, so is
    /// the next, and its code follows if `chains` has it and no other state has taken it.
    fn token(
        &mut self,
        mode: u32,
        state: Option<u32>,
        chains: &BTreeSet<u32>,
    ) -> Option<TokenStream> {
        let read = self.state(mode)?;
        let mut arms = Vec::new();
        for found in std::mem::take(&mut self.matches).split_off(&FIRST) {
            let terminal = match found.checked_sub(LISTED) {
                Some(listed) => self.forms.get(2 * listed),
                None => found - FIRST,
            };
            let to = state
                .and_then(|state| self.waiting[&state].shifts.get(&(terminal as u32)).copied());
            let onward = match to.filter(|to| chains.contains(to) && self.chained.insert(*to)) {
                Some(to) => self
                    .token(self.waiting[&to].mode, Some(to), chains)
                    .map(|next| quote!(&& { lap.lexeme().skip(); #next }))?,
                None => quote!(),
            };
            let reduces = to.map_or(terminal == END, |to| !self.waiting.contains_key(&to));
            let found = number(found);
            let act = match state.map(number) {
                Some(state) if reduces => quote!(lap.reducing_token::<#found, #state>()),
                Some(state) => quote!(lap.token(#found, Some(#state))),
                None => quote!(lap.token(#found, None)),
            };
            arms.push(quote!(#found => #act #onward,));
            self.written += STATES_TO_A_TOKEN;
        }
        let skip = number(SKIP);
        Some(quote!(match 'found: { #read } { #(#arms)* found => found == #skip }))
    }

    fn found(&mut self, found: u32) -> TokenStream {
        self.matches.insert(found as usize);
        let found = number(found);
        quote!(break 'found #found)
    }

    /// Code that reads on from `state` and leaves the block `'found` with the match.
    fn state(&mut self, state: u32) -> Option<TokenStream> {
        self.written += 1;
        if self.written > MOST_STATES {
            return None;
        }
        let LexState { mut ways, outcome } = self.states[&state].clone();
        let again = ways.remove(&Onward::State(state));
        // A start state that loops may be inside a token, where nothing is skipped.
        let is_start = self.path.is_empty() && again.is_none();
        let skipped = is_start
            .then(|| ways.remove(&Onward::Match(SKIP as u32)))
            .flatten();
        let skips = skipped.map(|bytes| pattern(&bytes));
        let skips =
            skips.map(|bytes| quote!(#bytes => { lap.lexeme().advance(); lap.lexeme().skip(); }));
        let (run, again) = match again {
            Some(bytes) if is_scattered(&bytes) => (Some(self.run(bytes)), None),
            again => (None, again.map(|bytes| pattern(&bytes))),
        };
        let again = again.map(|bytes| quote!(#bytes => lap.lexeme().advance(),));
        self.path.push(state);
        let mut arms = Vec::new();
        for (to, bytes) in ways {
            let onward = match to {
                Onward::Match(found) => self.found(found),
                // A longer cycle would need a state variable, which is what the tables are for.
                Onward::State(to) if self.path.contains(&to) => self.found(FAIL as u32),
                Onward::State(to) => self.state(to)?,
            };
            let pattern = pattern(&bytes);
            arms.push(quote!(#pattern => { lap.lexeme().advance(); #onward }));
        }
        self.path.pop();
        let (ended, hungry) = (self.found(outcome), self.found(FAIL as u32));
        Some(quote! {
            #run
            loop {
                let Some(byte) = lap.lexeme().peek() else { #hungry };
                match byte { #skips #again #(#arms)* _ => #ended }
            }
        })
    }

    /// Code that passes over `bytes` by a table.
    fn run(&mut self, bytes: Vec<u8>) -> TokenStream {
        let known = self.loops.iter().position(|known| *known == bytes);
        let index = known.unwrap_or_else(|| {
            self.loops.push(bytes);
            self.loops.len() - 1
        });
        let table = format_ident!("LOOPS_{}", index / 8);
        let bit = number(1u8 << (index % 8));
        quote!(lap.lexeme().advance_while(&#table, #bit);)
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
