//! The shift-reduce loop (Knuth, 1965), for one token at a time: `shift`, give it its value, `settle`.

use super::program::{self, Handle};
use super::{Buffer, Driver, Memory, Profile, Sink, Slot, Step, Top};
use crate::engine::{self, Action, Rest};
use crate::error::ErrorKind;
use crate::format::{END, Features, MOST_REDUCTIONS};
use crate::tables::{Folded, Tables};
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

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Reduces until `terminal` can be shifted, and shifts it. Returns the state that it leads to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shift(
        &mut self,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        // Otherwise a blank record is a syntax error to the tables, and is known by that.
        let may_act_on_blank = Self::links(Features::EMPTY_RULES.with(Features::COMMITS));
        if may_act_on_blank && terminal == END && self.is_blank() {
            return Err(Stop::Blank);
        }
        let state = self.enter(terminal);
        self.shift_from(state, terminal, sink)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shift_from(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        let mut foreseen = false;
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
                Action::Error if terminal == END && self.is_blank() => return Err(Stop::Blank),
                Action::Error => return Err(ErrorKind::Syntax.into()),
            };
        }
        Err(ErrorKind::Tables.into())
    }

    /// Makes the reductions that need no look-ahead after a shift of `terminal`, and waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        for _ in 0..MOST_REDUCTIONS {
            match engine::rest(&self.tables, state) {
                Rest::Reduce(rule) => state = self.reduce(state, rule, sink)?,
                Rest::Wait(mode) => {
                    self.wait(state, mode);
                    if self.tables.uses(Features::COMMITS) {
                        self.follow_path(terminal);
                    }
                    return Ok(());
                }
            }
        }
        Err(ErrorKind::Tables.into())
    }

    /// Ends a token's work, with the parser in `state` and the lexer in `mode`.
    #[inline(always)]
    pub(super) fn wait(&mut self, state: usize, mode: u16) {
        self.mode = mode;
        self.shifted = Top {
            state: state as u16,
            depth: self.depth as u16,
        };
    }

    #[inline(always)]
    pub(super) fn push_symbol(
        &mut self,
        under: usize,
        terminal: usize,
        to: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        self.push_state(under)?;
        if Self::links(Features::ERROR_TOKEN) {
            self.quiet = self.quiet.saturating_sub(1);
        }
        sink.step(Step::Shift { terminal, to });
        Ok(to)
    }

    /// The stack's own length is its high-water mark: entries above `depth` stay, to be used again.
    #[inline(always)]
    fn push_state(&mut self, under: usize) -> Result<(), ErrorKind> {
        let depth = self.depth;
        if depth >= self.memory.stack.len() {
            self.memory.stack.push(Slot::EMPTY);
        }
        self.memory
            .stack
            .get_mut(depth)
            .ok_or(ErrorKind::StackFull)?
            .cover(under);
        self.depth = depth + 1;
        Ok(())
    }

    /// Gives the symbol on top its value.
    #[inline(always)]
    pub(super) fn set_value(&mut self, value: Value<P::Word>) {
        if let Some(slot) = self.memory.stack.get_mut(self.depth.wrapping_sub(1)) {
            slot.set(value, Self::links(Features::TAGS));
        }
    }

    /// Replaces the handle by its head, and returns the state on top of that.
    #[inline(never)]
    pub(super) fn reduce(
        &mut self,
        state: usize,
        number: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        T::with_rule(
            number,
            #[inline(always)]
            |number| self.reduce_in_line(state, number, sink),
        )
        .unwrap_or(Err(ErrorKind::Tables.into()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reduce_in_line(
        &mut self,
        state: usize,
        number: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        let rule = engine::rule(&Folded(&self.tables), number);
        let is_empty = Self::links(Features::EMPTY_RULES) && rule.length == 0;
        if is_empty {
            self.push_state(state)?;
        }
        let base = self.depth.wrapping_sub(rule.length + usize::from(is_empty));
        let Memory { stack, text, .. } = &mut self.memory;
        if base >= stack.len() {
            return Err(Self::failure(ErrorKind::Tables));
        }
        let body = stack.get_mut(base..).unwrap_or(&mut []);
        self.depth = base + 1;
        let mut value = Value::ZERO;
        if !self.tables.uses(Features::REPORTS) {
            let kept = self.kept.into();
            value = program::execute::<P, _>(&self.tables, rule, Handle { body, text, kept }, sink)
                .map_err(Self::failure)?;
            if program::completes(&self.tables, rule) {
                sink.step(Step::Reduce {
                    rule: number,
                    to: None,
                });
                return Err(Stop::Accept);
            }
            if let Some(start) = program::released(&self.tables, rule, body) {
                self.kept = start as u16;
            }
        } else if rule.program != 0 {
            sink.rule(rule.program as u16);
        }
        let slot = body.first_mut().ok_or(ErrorKind::Tables)?;
        slot.set(value, Self::links(Features::TAGS));
        // Read again, which is cheaper than to keep it across the action.
        let head = engine::rule(&Folded(&self.tables), number).head;
        let to = engine::goto(&self.tables, slot.state(), head);
        sink.step(Step::Reduce {
            rule: number,
            to: Some(to),
        });
        Ok(to)
    }

    /// Made in the branch that needs it, where a constant would be loaded ahead of every test.
    #[inline(always)]
    fn failure(kind: ErrorKind) -> Stop {
        super::rarely();
        Stop::Reject(if P::FAST {
            core::hint::black_box(kind)
        } else {
            kind
        })
    }

    /// Whether `rule` would write a state over one that tells what was expected.
    #[inline(always)]
    fn would_overwrite(&self, rule: usize) -> bool {
        self.depth < self.shifted.depth.into() && engine::rule(&self.tables, rule).length == 0
    }
}
