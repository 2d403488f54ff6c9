//! The shift-reduce loop (Knuth, 1965), for one token at a time: `shift`, give it its value, `settle`.

use super::{Args, Buffer, Driver, Profile, Sink, Slot, Step, Top};
use crate::engine::{self, Action, Rest, Rule};
use crate::error::ErrorKind;
use crate::format::records::program::{self, operation, tag, then};
use crate::format::{END, Features, Section};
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
        let mut state = self.enter(terminal);
        let mut foreseen = false;
        loop {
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
    }

    /// Makes the reductions that need no look-ahead after a shift of `terminal`, and waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        self.mode = loop {
            match engine::rest(&self.tables, state) {
                Rest::Wait(mode) => break mode as u16,
                Rest::Reduce(rule) => state = self.reduce(state, rule, sink)?,
            }
        };
        self.shifted = Top {
            state: state as u16,
            depth: self.depth as u16,
        };
        if self.tables.uses(Features::COMMITS) {
            self.follow_path(terminal);
        }
        Ok(())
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
        match self.memory.stack.get_mut(depth) {
            Some(slot) => slot.state = under as u16,
            None => self
                .memory
                .stack
                .push(Slot::over(under))
                .then_some(())
                .ok_or(ErrorKind::StackFull)?,
        }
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
        rule: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        T::with_rule(
            rule,
            #[inline(always)]
            |rule| self.reduce_in_line(state, rule, sink),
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
        let Some(value) = self.execute(engine::rule(&Folded(&self.tables), number), sink)? else {
            sink.step(Step::Reduce {
                rule: number,
                to: None,
            });
            return Err(Stop::Accept);
        };
        // Read again, which is cheaper than to keep it across the action.
        let rule = engine::rule(&Folded(&self.tables), number);
        // A longer rule shortens the stack, and so cannot be part of a loop without the others.
        if rule.length < 2 {
            self.reductions = self.reductions.checked_add(1).ok_or(ErrorKind::Tables)?;
        }
        let base = self.depth.wrapping_sub(rule.length);
        if Self::links(Features::EMPTY_RULES) && rule.length == 0 {
            self.push_state(state)?;
        }
        let slot = self.memory.stack.get_mut(base).ok_or(ErrorKind::Tables)?;
        slot.set(value, Self::links(Features::TAGS));
        self.depth = base + 1;
        let to = engine::goto(&self.tables, slot.state.into(), rule.head);
        sink.step(Step::Reduce {
            rule: number,
            to: Some(to),
        });
        Ok(to)
    }

    /// Runs a rule's program on its handle. Returns the head's value, or `None` if the rule
    /// completes the record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute(
        &mut self,
        rule: Rule,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<Option<Value<P::Word>>, ErrorKind> {
        let at = rule.program;
        if self.tables.uses(Features::REPORTS) {
            if at != 0 {
                sink.rule(at as u16);
            }
            return Ok(Some(Value::ZERO));
        }
        let tables = Folded(&self.tables);
        let (programs, tags) = (tables.cells(Section::Programs), Self::links(Features::TAGS));
        let body = self
            .memory
            .stack
            .get(self.depth.wrapping_sub(rule.length)..)
            .ok_or(ErrorKind::Tables)?;
        // The text stays in the buffer until the next token, so the action can still read it.
        if let Some(slot) = programs
            .get(at + program::THEN)
            .checked_sub(then::RELEASE)
            .and_then(|position| body.get(position))
        {
            let kept = slot.value(false).text_start() as u16;
            (self.released, self.kept) = (
                self.released.wrapping_add(self.kept.wrapping_sub(kept)),
                kept,
            );
        }
        let args = Args::new(
            body,
            rule.length,
            programs,
            at + program::OPERANDS,
            &self.memory.text,
            T::LINKED,
        );
        let value = match programs.get(at + program::OPERATION) {
            call @ operation::CALL.. => {
                sink.call(self.tables.action(call - operation::CALL), args)?
            }
            operation::SMALL => Value::small(args.operand(0) as u32),
            operation::COPY => args.value(0),
            // Absent text still marks where the text of later symbols starts.
            operation::ABSENT if tags => Value {
                tag: tag::ABSENT,
                ..Value::text(self.kept.into(), 0)
            },
            operation::SCALE if Self::links(Features::DECIMALS) => args
                .value(0)
                .scaled(args.operand(1) as i32 - 128)
                .ok_or(ErrorKind::OutOfRange)?,
            _ => body.first().map_or(Value::ZERO, |slot| slot.value(tags)),
        };
        Ok((programs.get(at + program::THEN) != then::ACCEPT).then_some(value))
    }

    /// Whether `rule` would write a state over one that tells what was expected.
    #[inline(always)]
    fn would_overwrite(&self, rule: usize) -> bool {
        self.depth < self.shifted.depth.into() && engine::rule(&self.tables, rule).length == 0
    }
}
