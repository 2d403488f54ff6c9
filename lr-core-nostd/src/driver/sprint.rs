//! A short cut for the usual token: one that lies whole in the chunk in hand, and is shifted or
//! completes its record without more ado.
//!
//! It does what `scan` and `token` do without their bookkeeping, and leaves any other token to
//! them untouched. Generated code can supply the lexer, and calls back with constants, so that
//! the look-ups here fold away. Firmware that is tuned for size leaves all this out.

use super::scan::{Run, run};
use super::shift_reduce::Stop;
use super::{Driver, Profile, Sink, Step, Top};
use crate::engine::{self, Action, Rest};
use crate::format::records::form::{self, flag, kind};
use crate::format::records::program::{self, then};
use crate::format::{END, Features, START, Section};
use crate::tables::{Folded, Tables};
use core::slice::Iter;

/// The reading of one token.
pub trait Lap {
    fn peek(&self) -> Option<u8>;
    fn advance(&mut self);
    /// Advances over the bytes that have `bit` in `sets`.
    fn advance_while(&mut self, sets: &[u8; 256], bit: u8);
    /// The token starts after what has been read.
    fn skip(&mut self);
    /// Acts on the match `found`, and returns whether the sprint goes on. `state` is the parser's,
    /// where the caller knows it.
    /// With `REDUCES`, a rule that is known to follow is reduced in line, which is slow to compile.
    fn token<const REDUCES: bool>(&mut self, found: usize, state: Option<usize>) -> bool;
    /// Reads the token by the tables, and acts on it.
    fn by_tables(&mut self) -> bool;
}

struct Sprint<'a, 'd, P: Profile, T, S> {
    driver: &'d mut Driver<P, T>,
    sink: &'d mut S,
    /// The input from the token's start, and from the next byte.
    from: Iter<'a, u8>,
    bytes: Iter<'a, u8>,
}

/// Apart, because in line it would be given a counter for every later use of the position.
#[inline(never)]
fn after_run<'a>(mut bytes: Iter<'a, u8>, sets: &[u8; 256], bit: u8) -> Iter<'a, u8> {
    while let [byte, ..] = bytes.as_slice()
        && sets
            .get(usize::from(*byte))
            .is_some_and(|set| set & bit != 0)
    {
        bytes.next();
    }
    bytes
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub(super) fn can_sprint(&self) -> bool {
        P::FAST
            && !self.tables.uses(Features::CHECKSUM)
            && self.carried == 0
            && !self.skipping
            && !self.resumed
    }

    /// Apart, since generated code has a copy of its caller for each token of each state.
    #[inline(never)]
    fn settle_apart(
        &mut self,
        state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        let settled = self.settle(state, terminal, sink);
        (self.reductions, self.released) = (0, 0);
        settled
    }

    /// Parses a token that has no value, the long way.
    #[inline(never)]
    fn take_plain(&mut self, terminal: usize, sink: &mut impl Sink<P::Word>) -> Result<(), Stop> {
        let taken = self
            .shift(terminal, sink)
            .and_then(|state| self.settle(state, terminal, sink));
        (self.reductions, self.released) = (0, 0);
        taken
    }

    /// Returns the input from the first token that it leaves.
    #[inline(never)]
    pub(super) fn sprint<'a>(
        &mut self,
        bytes: Iter<'a, u8>,
        sink: &mut impl Sink<P::Word>,
    ) -> Iter<'a, u8> {
        let mut sprint = Sprint {
            driver: self,
            sink,
            from: bytes.clone(),
            bytes,
        };
        'sprint: loop {
            while !T::IS_CODE || usize::from(sprint.driver.shifted.state) != START {
                if !T::lap(sprint.driver.shifted.state.into(), &mut sprint) {
                    break 'sprint;
                }
                sprint.skip();
            }
            // Generated code has the start apart, so that a record begins with no choice of state.
            loop {
                if !T::lap(START, &mut sprint) {
                    break 'sprint;
                }
                sprint.skip();
                if usize::from(sprint.driver.shifted.state) != START {
                    break;
                }
            }
        }
        sprint.from
    }
}

impl<P: Profile, T: Tables, S: Sink<P::Word>> Lap for Sprint<'_, '_, P, T, S> {
    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.bytes.clone().next().copied()
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.bytes.next();
    }

    #[inline(always)]
    fn advance_while(&mut self, sets: &[u8; 256], bit: u8) {
        self.bytes = after_run(self.bytes.clone(), sets, bit);
    }

    #[inline(always)]
    fn skip(&mut self) {
        self.from = self.bytes.clone();
    }

    #[inline(always)]
    fn by_tables(&mut self) -> bool {
        let found = loop {
            match run(
                &self.driver.tables,
                self.driver.mode.into(),
                &mut self.bytes,
            ) {
                Run::Took(form::SKIP) => self.skip(),
                Run::Took(found) => break found,
                Run::Ended(found) if self.bytes.len() != self.from.len() => break found,
                _ => return false,
            }
        };
        found == form::SKIP || self.token::<false>(found, None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token<const REDUCES: bool>(&mut self, found: usize, known: Option<usize>) -> bool {
        let Some(number) = found.checked_sub(form::FIRST) else {
            return false;
        };
        let (tables, folded) = (&self.driver.tables, Folded(&self.driver.tables));
        let forms = folded.cells(Section::Forms);
        let at = forms.place(number.wrapping_mul(2));
        let (terminal, details) = (forms.get(at), forms.get(at + 1));
        if details != 0 && Self::is_special(|field| forms.get(details + field)) {
            return false;
        }
        let state = known.unwrap_or(self.driver.shifted.state.into());
        let action = if known.is_some() {
            engine::action(&folded, state, terminal)
        } else {
            engine::action(tables, state, terminal)
        };
        let taken = match action {
            Action::Shift(to) => {
                return self.shift::<REDUCES>(state, terminal, to, details, known.is_some());
            }
            Action::Error
                if terminal == END && state == START && tables.uses(Features::RECORDS) =>
            {
                self.announce(terminal);
                self.driver.record = self.driver.end.wrapping_sub(self.bytes.len());
                return true;
            }
            Action::Reduce(rule) if self.completes(rule) => {
                self.announce(terminal);
                if REDUCES {
                    self.driver.reduce_in_line(state, rule, self.sink)
                } else {
                    self.driver.reduce(state, rule, self.sink)
                }
                .map(drop)
            }
            Action::Reduce(_) if details == 0 && !self.driver.tables.uses(Features::REPORTS) => {
                self.announce(terminal);
                self.driver.take_plain(terminal, self.sink)
            }
            _ => return false,
        };
        self.finish(taken, terminal)
    }
}

impl<P: Profile, T: Tables, S: Sink<P::Word>> Sprint<'_, '_, P, T, S> {
    /// Whether a form with these details needs more than its value read.
    #[inline(always)]
    fn is_special(detail: impl Fn(usize) -> usize) -> bool {
        T::LINKED.has(super::token::WATCHFUL)
            && (!(kind::TEXT..=kind::DECIMAL).contains(&detail(form::KIND))
                || detail(form::BACK_UP) != 0
                || detail(form::FLAGS) & flag::SYNC != 0)
    }

    /// A blank record must not reduce an empty rule.
    #[inline(always)]
    fn completes(&self, rule: usize) -> bool {
        let tables = Folded(&self.driver.tables);
        let then = tables
            .cells(Section::Programs)
            .get(engine::rule(&tables, rule).program + program::THEN);
        then == then::ACCEPT
            && !tables.uses(Features::REPORTS)
            && (!tables.uses(Features::EMPTY_RULES) || self.driver.depth > 0)
    }

    #[inline(always)]
    fn announce(&mut self, terminal: usize) {
        self.sink.step(Step::Token {
            terminal,
            at: self.offset(),
            length: self.from.len() - self.bytes.len(),
        });
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.driver.end.wrapping_sub(self.from.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift<const REDUCES: bool>(
        &mut self,
        under: usize,
        terminal: usize,
        to: usize,
        details: usize,
        known: bool,
    ) -> bool {
        let depth = self.driver.depth;
        if depth >= self.driver.memory.stack.len() {
            return false;
        }
        let mut value = None;
        if details != 0 {
            let Some(part) = self
                .from
                .as_slice()
                .get(..self.from.len() - self.bytes.len())
            else {
                return false;
            };
            value = self.driver.quick_value(details, part);
            if value.is_none() {
                return false;
            }
        }
        self.announce(terminal);
        self.sink.step(Step::Shift { terminal, to });
        let driver = &mut *self.driver;
        if let Some(slot) = driver.memory.stack.get_mut(depth) {
            slot.state = under as u16;
            if let Some(value) = value {
                slot.set(value, T::LINKED.has(Features::TAGS));
            }
        }
        driver.depth = depth + 1;
        let rest = if known {
            engine::rest(&Folded(&driver.tables), to)
        } else {
            engine::rest(&driver.tables, to)
        };
        let settled = match rest {
            Rest::Wait(mode) if !driver.tables.uses(Features::COMMITS) => {
                (driver.mode, driver.shifted) = (
                    mode as u16,
                    Top {
                        state: to as u16,
                        depth: driver.depth as u16,
                    },
                );
                return true;
            }
            Rest::Reduce(rule) if REDUCES => {
                let settled = match driver.reduce_in_line(to, rule, self.sink) {
                    Ok(state) => driver.settle(state, terminal, self.sink),
                    Err(stop) => Err(stop),
                };
                (driver.reductions, driver.released) = (0, 0);
                settled
            }
            _ => driver.settle_apart(to, terminal, self.sink),
        };
        self.finish(settled, terminal)
    }

    /// The sprint goes on unless the parser is left skipping, or between the units of a record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, taken: Result<(), Stop>, terminal: usize) -> bool {
        let Err(stop) = taken else { return true };
        if let Stop::Reject(_) = stop {
            self.driver.offset = self.offset();
        }
        let ended = self.driver.stop(stop, terminal, self.sink);
        if ended {
            self.driver
                .restart_in_line(self.driver.end.wrapping_sub(self.bytes.len()));
        }
        self.skip();
        ended
    }
}
