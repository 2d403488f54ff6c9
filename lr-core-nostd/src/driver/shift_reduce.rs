//! The shift-reduce loop (Knuth, 1965), for one token at a time: `shift`, push its value, `settle`.

use super::{Driver, Memory, Sink, Slot, Source, Step, Top};
use crate::engine::{self, Action, Rest};
use crate::error::ErrorKind;
use crate::format::{Features, MOST_REDUCTIONS, State, Terminal};
use crate::lookup::lexer;
use crate::value::Value;

/// Why the loop stopped short of the next token.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    Accept,
    /// The terminator came with nothing before it.
    Blank,
    /// Recovery dropped the token, and the parse goes on.
    Discard,
    Reject(ErrorKind),
}

impl From<ErrorKind> for Stop {
    fn from(kind: ErrorKind) -> Self {
        Self::Reject(kind)
    }
}

impl<T: Source> Driver<T> {
    /// Reduces until `terminal` can be shifted, and shifts it. Returns the state that it leads to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shift<S: Sink<T> + ?Sized>(
        &mut self,
        terminal: Terminal,
        sink: &mut S,
    ) -> Result<State, Stop> {
        if terminal == Terminal::END && self.is_blank() {
            return Err(Stop::Blank);
        }
        let (mut state, mut foreseen) = (self.enter(terminal), false);
        for _ in 0..MOST_REDUCTIONS {
            state = match engine::action(&self.tables, state, terminal) {
                Action::Shift(to) => return self.push_symbol(state, terminal, to, sink),
                Action::Reduce(rule) => {
                    if Self::links(Features::EMPTY_RULES) && !foreseen && self.would_overwrite(rule)
                    {
                        foreseen = true;
                        self.foresee(terminal, sink)?;
                    }
                    self.reduce(state, rule, sink)?
                }
                Action::Accept => return Err(Stop::Accept),
                Action::Error if self.tables.uses(Features::ERROR_TOKEN) => {
                    foreseen = false;
                    self.recover(state, terminal, sink)?
                }
                Action::Error => return Err(ErrorKind::Syntax.into()),
            };
        }
        Err(ErrorKind::Tables.into())
    }

    /// Makes the reductions that need no look-ahead after a shift of `terminal`, and waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle<S: Sink<T> + ?Sized>(
        &mut self,
        mut state: State,
        terminal: Terminal,
        sink: &mut S,
    ) -> Result<(), Stop> {
        for _ in 0..MOST_REDUCTIONS {
            match engine::rest(&self.tables, state) {
                Rest::Reduce(rule) => state = self.reduce(state, rule, sink)?,
                Rest::Wait(mode) => {
                    self.mode = lexer::mode(&self.tables, mode);
                    self.shifted = Top {
                        state: state.0 as u16,
                        depth: self.depth as u16,
                    };
                    self.follow_path(terminal);
                    return Ok(());
                }
            }
        }
        Err(ErrorKind::Tables.into())
    }

    #[inline(always)]
    pub(super) fn push_symbol<S: Sink<T> + ?Sized>(
        &mut self,
        under: State,
        terminal: Terminal,
        to: State,
        sink: &mut S,
    ) -> Result<State, Stop> {
        self.push_state(under)?;
        if Self::links(Features::ERROR_TOKEN) {
            self.quiet = self.quiet.saturating_sub(1);
        }
        Self::trace(sink, Step::shift(terminal, to));
        Ok(to)
    }

    /// An entry holds the state *under* its symbol. With the top state held apart, a reduction by a
    /// rule that is not empty writes no state.
    #[inline(always)]
    pub(super) fn push_state(&mut self, under: State) -> Result<(), ErrorKind> {
        if !(self.memory).set_state(self.depth, under, self.tables.limits().0) {
            return Err(ErrorKind::StackFull);
        }
        self.depth += 1;
        Ok(())
    }

    /// Pushes the value of the token in hand.
    #[inline(always)]
    pub(super) fn push_value(&mut self, value: Value<T::Word>) -> Result<(), ErrorKind> {
        let slot = Slot::new(value, self.here());
        (self.memory.push_value(slot).then_some(())).ok_or(ErrorKind::StackFull)
    }

    /// The offset that a value keeps, if an error may have to point at it.
    #[inline(always)]
    pub(super) fn here(&self) -> u16 {
        if T::NARROWS { self.offset as u16 } else { 0 }
    }

    /// The programs of format 1 number a body's symbols, and not its values.
    #[inline(always)]
    pub(super) fn gives_every_symbol_a_value(&self) -> bool {
        self.tables.is_format_1() && !self.tables.uses(Features::REPORTS)
    }
}
