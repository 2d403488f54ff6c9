//! A short cut for the usual token: one that lies whole in the chunk in hand, and whose value
//! needs no check.
//!
//! It does what `scan` and `token` do without their bookkeeping, and leaves any other token to
//! them untouched. Generated code can supply the lexer, and calls back with constants, so that
//! the look-ups here fold away. Firmware that is tuned for size leaves all this out.
//!
//! What is in line and what is apart was chosen by counting instructions: with eight registers,
//! a larger function spills more than a call costs.

use super::dfa::whole_match;
use super::shift_reduce::Stop;
use super::{Accepted, Buffer, Driver, Lexeme, Profile, Sink, Slot, Top, rarely};
use crate::engine::{self, Action, Rest};
use crate::format::records::form;
use crate::format::{END, Features, START, Section};
use crate::tables::{Folded, Tables};
use core::slice::Iter;

/// The reading of one token. Each `bool` says whether the sprint goes on.
pub trait Lap<'a> {
    fn lexeme(&mut self) -> &mut Lexeme<'a>;
    /// Acts on the match `found`. `state` is the parser's, where the caller knows it.
    fn token(&mut self, found: usize, state: Option<usize>) -> bool;
    /// The same where a reduction is known to follow, which is then made in line.
    fn reducing_token<const FOUND: usize, const STATE: usize>(&mut self) -> bool;
    /// Reads the token by the tables, and acts on it.
    fn by_tables(&mut self) -> bool;
}

struct Sprint<'a, 'd, P: Profile, T, S> {
    driver: &'d mut Driver<P, T>,
    sink: &'d mut S,
    lexeme: Lexeme<'a>,
}

/// Asks the engine, by the route that folds away if the question is `known` at compile time.
macro_rules! ask {
    ($known:expr, $question:ident($driver:expr, $($argument:expr),*)) => {
        match $known {
            true => engine::$question(&Folded(&$driver.tables), $($argument),*),
            false => engine::$question(&$driver.tables, $($argument),*),
        }
    };
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    pub(super) fn can_sprint(&self, sink: &impl Sink<P::Word>) -> bool {
        P::FAST
            && self.carried == 0
            && !self.skipping
            && !self.tables.uses(Features::TOO_BUSY)
            && !sink.traces()
    }

    /// Returns the input from the first token that it leaves.
    #[inline(never)]
    pub(super) fn sprint<'a>(
        &mut self,
        bytes: Iter<'a, u8>,
        sink: &mut impl Sink<P::Word>,
    ) -> Iter<'a, u8> {
        // So a token that finds no entry is an error the long way too, and nothing need be undone.
        while self.memory.stack.push(Slot::EMPTY) {}
        let mut sprint = Sprint {
            driver: self,
            sink,
            lexeme: Lexeme::empty(bytes),
        };
        loop {
            while !T::IS_CODE || sprint.state() != START {
                if !T::lap::<false>(sprint.state(), &mut sprint) {
                    return sprint.lexeme.from;
                }
                sprint.lexeme.skip();
            }
            // Generated code has the start apart, so that a record begins with no choice of state.
            loop {
                if !T::lap::<true>(START, &mut sprint) {
                    return sprint.lexeme.from;
                }
                sprint.lexeme.skip();
                if sprint.state() != START {
                    break;
                }
            }
        }
    }

    /// `after` is the offset past the token.
    #[cold]
    #[inline(never)]
    fn stop_apart(
        &mut self,
        stop: Stop,
        terminal: usize,
        after: usize,
        sink: &mut impl Sink<P::Word>,
    ) {
        if self.stop(stop, terminal, sink) {
            self.restart(after);
        }
    }

    #[inline(never)]
    fn settle_apart(&mut self, state: usize, sink: &mut impl Sink<P::Word>) -> Result<(), Stop> {
        // The terminal matters only to commit points.
        self.settle(state, END, sink)
    }

    #[inline(never)]
    fn shift_apart(
        &mut self,
        state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        let state = self.shift_from(state, terminal, sink)?;
        self.settle(state, terminal, sink)
    }
}

impl<'a, P: Profile, T: Tables, S: Sink<P::Word>> Lap<'a> for Sprint<'a, '_, P, T, S> {
    #[inline(always)]
    fn lexeme(&mut self) -> &mut Lexeme<'a> {
        &mut self.lexeme
    }

    #[inline(always)]
    fn by_tables(&mut self) -> bool {
        match whole_match(
            &self.driver.tables,
            self.driver.mode.into(),
            &mut self.lexeme,
        ) {
            Some(found) => self.take::<false>(found, None),
            None => leave(),
        }
    }

    #[inline(always)]
    fn token(&mut self, found: usize, state: Option<usize>) -> bool {
        self.take::<false>(found, state)
    }

    #[inline(always)]
    fn reducing_token<const FOUND: usize, const STATE: usize>(&mut self) -> bool {
        let copy = Sprint {
            driver: &mut *self.driver,
            sink: &mut *self.sink,
            lexeme: self.lexeme.clone(),
        };
        let goes_on;
        (goes_on, self.lexeme.from) = copy.take_reducing::<FOUND, STATE>();
        goes_on
    }
}

#[inline(always)]
fn leave() -> bool {
    rarely();
    false
}

impl<'a, P: Profile, T: Tables, S: Sink<P::Word>> Sprint<'a, '_, P, T, S> {
    /// Not forced in line, so that the optimiser folds each copy while it is small, which compiles
    /// several times faster. It takes a copy of the sprint, so that the caller's stays in registers.
    #[inline]
    fn take_reducing<const FOUND: usize, const STATE: usize>(mut self) -> (bool, Iter<'a, u8>) {
        let goes_on = self.take::<true>(FOUND, Some(STATE));
        (goes_on, self.lexeme.from)
    }

    #[inline(always)]
    fn state(&self) -> usize {
        engine::narrow(&self.driver.tables, self.driver.shifted.state)
    }

    #[inline(always)]
    fn is_blank(&self, terminal: usize) -> bool {
        terminal == END && self.driver.depth == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take<const REDUCES: bool>(&mut self, found: usize, known: Option<usize>) -> bool {
        let terminal = found.wrapping_sub(form::FIRST);
        let to = if terminal < form::DIRECT {
            let state = known.unwrap_or(self.state());
            match ask!(known.is_some(), action(self.driver, state, terminal)) {
                Action::Shift(to) => {
                    let Some(slot) = self.driver.memory.stack.get_mut(self.driver.depth) else {
                        return leave();
                    };
                    slot.cover(state);
                    to
                }
                // A blank record must not reduce an empty rule.
                Action::Reduce(rule)
                    if !(T::LINKED.has(Features::EMPTY_RULES) && self.is_blank(terminal)) =>
                {
                    return match self.reduce::<REDUCES>(state, rule) {
                        Ok(state) => {
                            let taken = self.driver.shift_apart(state, terminal, self.sink);
                            self.finish(taken, terminal)
                        }
                        Err(stop) => self.finish(Err(stop), terminal),
                    };
                }
                Action::Error | Action::Reduce(_) if self.is_blank(terminal) => {
                    self.driver.record = self.driver.offset_after(&self.lexeme);
                    return true;
                }
                _ => return leave(),
            }
        } else if found < form::LISTED {
            return found == form::SKIP;
        } else {
            match self.shift_listed(found, known) {
                Some(to) => to,
                None => return leave(),
            }
        };
        self.driver.depth += 1;
        let settled = self.settle::<REDUCES>(to, known.is_some());
        // Only the terminator matters to `finish`, and that is never shifted.
        self.finish(settled, END + 1)
    }

    /// Puts a token that `Forms` lists above the top of the stack. Returns the state that it leads to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_listed(&mut self, found: usize, known: Option<usize>) -> Option<usize> {
        let tables = Folded(&self.driver.tables);
        let forms = tables.cells(Section::Forms);
        let at = forms.place((found - form::LISTED).wrapping_mul(2));
        let (state, terminal) = (known.unwrap_or(self.state()), forms.get(at));
        let Action::Shift(to) = ask!(known.is_some(), action(self.driver, state, terminal)) else {
            return None;
        };
        let value = self.driver.quick_value(forms.get(at + 1), &self.lexeme)?;
        // Read again, which is cheaper than to keep it across a call.
        let state = known.unwrap_or(self.state());
        let slot = self.driver.memory.stack.get_mut(self.driver.depth)?;
        slot.cover(state);
        slot.set(value, T::LINKED.has(Features::TAGS));
        Some(to)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<const IN_LINE: bool>(&mut self, state: usize, rule: usize) -> Result<usize, Stop> {
        match IN_LINE {
            true => self.driver.reduce_in_line(state, rule, self.sink),
            false => self.driver.reduce(state, rule, self.sink),
        }
    }

    /// The driver's `settle`, with the usual cases in line: no reduction, or one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle<const REDUCES: bool>(&mut self, state: usize, known: bool) -> Result<(), Stop> {
        match ask!(known, rest(self.driver, state)) {
            Rest::Wait(mode) => self.driver.wait(state, mode),
            Rest::Reduce(rule) => {
                let state = self.reduce::<REDUCES>(state, rule)?;
                match engine::rest(&self.driver.tables, state) {
                    Rest::Wait(mode) => self.driver.wait(state, mode),
                    Rest::Reduce(_) => self.driver.settle_apart(state, self.sink)?,
                }
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, taken: Result<(), Stop>, terminal: usize) -> bool {
        let driver = &mut *self.driver;
        match taken {
            Ok(()) => true,
            Err(Stop::Accept) => {
                self.sink.accepted(Accepted {
                    record: driver.record,
                    last: true,
                });
                (driver.shifted, driver.depth, driver.kept) = (Top::START, 0, 0);
                driver.record = driver.offset_after(&self.lexeme);
                driver.mode = engine::first_mode(&Folded(&driver.tables));
                true
            }
            Err(stop) => {
                driver.locate(&self.lexeme);
                driver.stop_apart(stop, terminal, driver.offset_after(&self.lexeme), self.sink);
                self.lexeme.skip();
                leave()
            }
        }
    }
}
