//! The shift-reduce loop (Knuth, 1965), for one token at a time.
//!
//! A step that gives `None` has ended the token: it has told the sink why, and readied the lexer.

use super::{Driver, Memory, Sink, Slot, Source, Step};
use crate::engine::{self, Action, Rest};
use crate::error::ErrorKind;
use crate::format::{Features, State, Terminal};
use crate::lookup::lexer;
use crate::value::Value;

/// An `Option<State>` in one register. Nothing leads to the start state, so that stands for `None`.
#[derive(Clone, Copy)]
pub(super) struct Onward(State);

impl Onward {
    #[inline(always)]
    pub(super) fn get(self) -> Option<State> {
        (self.0 != State::START).then_some(self.0)
    }
}

impl From<Option<State>> for Onward {
    #[inline(always)]
    fn from(state: Option<State>) -> Self {
        Self(state.unwrap_or(State::START))
    }
}

impl<T: Source> Driver<T> {
    /// Shifts the terminal in hand, after any reductions. Returns the state that it leads to.
    #[inline(always)]
    pub(super) fn shift<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Option<State> {
        let state = self.shifted.state();
        match engine::plain_shift(&self.tables, state, self.terminal()) {
            Some(to) if !self.is_between_units() => {
                self.push_symbol(state, self.terminal(), to, sink)?;
                Some(to)
            }
            _ => self.reduce_and_shift(sink).get(),
        }
    }

    #[inline(never)]
    fn reduce_and_shift<S: Sink<T> + ?Sized>(&mut self, sink: &mut S) -> Onward {
        let mut run = || {
            if self.terminal() == Terminal::END && self.is_blank() {
                self.end_blank(sink);
                return None;
            }
            let mut state = self.enter();
            loop {
                state = match engine::action(&self.tables, state, self.terminal()) {
                    Action::Reduce(rule) => self.reduce(state, rule, sink).get()?,
                    Action::Shift(State::START) => {
                        return self.stop(ErrorKind::Tables, sink).and(None);
                    }
                    Action::Shift(to) => {
                        return self
                            .push_symbol(state, self.terminal(), to, sink)
                            .map(|()| to);
                    }
                    Action::Accept => return self.accept(sink).and(None),
                    Action::Error if self.tables.uses(Features::ERROR_TOKEN) => {
                        self.recover(state, sink)?
                    }
                    Action::Error => return self.stop(ErrorKind::Syntax, sink).and(None),
                };
            }
        };
        run().into()
    }

    /// Makes the reductions that need no look-ahead after a shift, and waits for the next token.
    #[inline(always)]
    pub(super) fn settle<S: Sink<T> + ?Sized>(&mut self, state: State, sink: &mut S) -> Option<()> {
        self.come_to_rest(state, sink)?;
        self.follow_path();
        self.next_token_in_line();
        Some(())
    }

    #[inline(always)]
    pub(super) fn come_to_rest<S: Sink<T> + ?Sized>(
        &mut self,
        mut state: State,
        sink: &mut S,
    ) -> Option<()> {
        let mode = loop {
            match engine::rest(&self.tables, state) {
                Rest::Wait(mode) => break mode,
                Rest::Reduce(rule) => {
                    self.forget_expected();
                    state = self.reduce(state, rule, sink).get()?;
                }
            }
        };
        self.set_mode(lexer::mode(&self.tables, mode));
        (self.shifted.state, self.shifted.depth) = (state.0 as u16, self.depth as u16);
        self.refuel();
        self.settle_options();
        Some(())
    }

    /// An entry holds the state *under* its symbol, so with the top state held apart, a reduction by
    /// a rule that is not empty writes no state.
    #[inline(always)]
    pub(super) fn push_symbol<S: Sink<T> + ?Sized>(
        &mut self,
        under: State,
        terminal: Terminal,
        to: State,
        sink: &mut S,
    ) -> Option<()> {
        self.push_state(under, sink)?;
        if Self::links(Features::ERROR_TOKEN) {
            self.quiet = self.quiet.saturating_sub(1);
        }
        Self::trace(sink, Step::shift(terminal, to));
        Some(())
    }

    #[inline(always)]
    pub(super) fn push_state<S: Sink<T> + ?Sized>(
        &mut self,
        state: State,
        sink: &mut S,
    ) -> Option<()> {
        let depth = self.depth;
        if !self.memory.set_state(depth, state) {
            return self.deepen(state, sink);
        }
        self.depth = depth + 1;
        Some(())
    }

    #[cold]
    #[inline(never)]
    fn deepen<S: Sink<T> + ?Sized>(&mut self, state: State, sink: &mut S) -> Option<()> {
        if self.depth >= self.tables.limits().0 || !self.memory.add_state(state) {
            return self.stop(ErrorKind::StackFull, sink);
        }
        self.depth += 1;
        Some(())
    }

    /// Pushes the value of the token in hand.
    #[inline(always)]
    pub(super) fn push_value(&mut self, value: Value<T::Word>) -> Result<(), ErrorKind> {
        self.push_slot(Slot::new(value, self.here()))
    }

    #[inline(always)]
    pub(super) fn push_slot(&mut self, slot: Slot<T::Word>) -> Result<(), ErrorKind> {
        (self.memory.push_value(slot).then_some(())).ok_or(ErrorKind::StackFull)
    }

    /// The offset that a value keeps, if an error may have to point at it.
    #[inline(always)]
    pub(super) fn here(&self) -> u16 {
        if T::NARROWS { self.offset() as u16 } else { 0 }
    }

    /// The programs of format 1 number a body's symbols, and not its values.
    #[inline(always)]
    pub(super) fn gives_every_symbol_a_value(&self) -> bool {
        self.tables.is_format_1() && !self.tables.uses(Features::REPORTS)
    }
}
