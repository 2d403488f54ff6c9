//! The shift-reduce loop (Knuth, 1965), for one token at a time.

use super::token::Bytes;
use super::{Args, Buffer, Driver, Profile, Sink, Slot, Step, Top};
use crate::engine::{self, Action, Rest};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::records::framing;
use crate::format::records::program::{self, operation, tag, then};
use crate::format::{END, Features, Section};
use crate::tables::Tables;
use crate::value::Value;

/// Where the look-ahead's value comes from.
#[derive(Clone, Copy)]
pub(super) enum Look<'a, W> {
    Lexed {
        details: usize,
        bytes: Bytes<'a>,
        sum: u32,
    },
    Given {
        value: Value<W>,
        text: Option<&'a [u8]>,
    },
}

/// Why the loop stopped short of the next token.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// Recovery dropped the token, and the parse goes on.
    Discard,
    Accept,
    Reject(ErrorKind),
}

impl From<ErrorKind> for Stop {
    fn from(kind: ErrorKind) -> Self {
        Self::Reject(kind)
    }
}

/// The most reductions in a row at this depth. Sound tables need far fewer, and no others can
/// hold the driver in a loop.
#[inline(always)]
pub(super) fn fuel(depth: usize) -> usize {
    (depth + 2) << 12
}

impl<P: Profile, T: Tables> Driver<P, T> {
    /// Parses one token. Returns whether that ended the record.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        terminal: usize,
        look: Look<'_, P::Word>,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        if terminal == END && self.is_blank() {
            self.end_blank(sink);
            return true;
        }
        let shifted = self.reduce_for(terminal, sink).and_then(|(under, state)| {
            let value = match look {
                Look::Lexed {
                    details,
                    bytes,
                    sum,
                } => self.value(details, bytes, sum)?,
                Look::Given {
                    text: Some(text), ..
                } => self.given_text(text)?,
                Look::Given { value, .. } => value,
            };
            self.shift(under, terminal, value, state, sink)?;
            self.settle(state, terminal, sink)
        });
        match shifted {
            Ok(()) => false,
            Err(stop) => self.stop(stop, terminal, sink),
        }
    }

    /// Reduces until `terminal` can be shifted. Returns the state on top, and the one to shift to.
    #[inline(always)]
    pub(super) fn reduce_for(
        &mut self,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(usize, usize), Stop> {
        let mut state = self.enter(terminal);
        let mut fuel = fuel(self.depth);
        let mut foreseen = false;
        loop {
            state = match engine::action(&self.tables, state, terminal) {
                Action::Shift(next) => return Ok((state, next)),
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
            fuel -= 1;
            if fuel == 0 {
                return Err(ErrorKind::Tables.into());
            }
        }
    }

    #[inline(always)]
    pub(super) fn shift(
        &mut self,
        under: usize,
        terminal: usize,
        value: Value<P::Word>,
        to: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        self.push_slot(under, value)?;
        if Self::links(Features::ERROR_TOKEN) {
            self.quiet = self.quiet.saturating_sub(1);
        }
        sink.step(Step::Shift { terminal, to });
        Ok(())
    }

    /// Makes the reductions that need no look-ahead after a shift of `terminal`, and waits.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<(), Stop> {
        let mut fuel = fuel(self.depth);
        self.mode = loop {
            match engine::rest(&self.tables, state) {
                Rest::Wait(mode) => break mode,
                Rest::Reduce(rule) => state = self.reduce(state, rule, sink)?,
            }
            fuel -= 1;
            if fuel == 0 {
                return Err(ErrorKind::Tables.into());
            }
        };
        self.shifted = Top {
            state,
            depth: self.depth,
        };
        if self.tables.uses(Features::COMMITS) {
            self.follow_path(terminal);
        }
        Ok(())
    }

    #[inline(always)]
    fn push_slot(&mut self, under: usize, value: Value<P::Word>) -> Result<(), ErrorKind> {
        self.memory.stack.truncate(self.depth);
        if !self.memory.stack.push(Slot::new(under, value)) {
            return Err(ErrorKind::StackFull);
        }
        self.depth += 1;
        Ok(())
    }

    /// Replaces the handle by its head, and returns the state on top of that.
    #[inline(never)]
    fn reduce(
        &mut self,
        state: usize,
        number: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        let rule = engine::rule(&self.tables, number);
        let base = self
            .depth
            .checked_sub(rule.length)
            .ok_or(ErrorKind::Tables)?;
        let value = self.execute(rule.program, base, sink)?;
        let Some(value) = value else {
            sink.step(Step::Reduce {
                rule: number,
                to: None,
            });
            return Err(Stop::Accept);
        };
        let under = if Self::links(Features::EMPTY_RULES) && rule.length == 0 {
            self.push_slot(state, value)?;
            state
        } else {
            let slot = self.memory.stack.get_mut(base).ok_or(ErrorKind::Tables)?;
            slot.set(value, Self::links(Features::TAGS));
            self.depth = base + 1;
            slot.state.into()
        };
        let to = engine::goto(&self.tables, under, rule.head);
        sink.step(Step::Reduce {
            rule: number,
            to: Some(to),
        });
        Ok(to)
    }

    /// Runs a rule's program on the handle from `base` up. Returns the head's value, or `None`
    /// if the rule completes the record.
    #[inline(always)]
    fn execute(
        &mut self,
        at: usize,
        base: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<Option<Value<P::Word>>, ErrorKind> {
        if self.tables.uses(Features::REPORTS) {
            if at != 0 {
                sink.rule(at as u16);
            }
            return Ok(Some(Value::ZERO));
        }
        let programs = self.tables.cells(Section::Programs);
        let body = self
            .memory
            .stack
            .get(base..self.depth)
            .ok_or(ErrorKind::Tables)?;
        let args = Args {
            body,
            programs,
            operands: at + program::OPERANDS,
            text: &self.memory.text,
            linked: T::LINKED,
        };
        let tags = Self::links(Features::TAGS);
        let operation = programs.get(at + program::OPERATION);
        let mut value = match operation {
            operation::CALL.. => {
                sink.call(self.tables.action(operation - operation::CALL), args)?
            }
            operation::COPY => args.value(0),
            operation::SMALL => Value::small(args.operand(0) as u32),
            operation::SCALE if Self::links(Features::DECIMALS) => args
                .value(0)
                .scaled(args.operand(1) as i32 - 128)
                .ok_or(ErrorKind::OutOfRange)?,
            _ => body.first().map_or(Value::ZERO, |slot| slot.value(tags)),
        };
        match programs.get(at + program::THEN) {
            then::NOTHING => {}
            then::ACCEPT => return Ok(None),
            release => {
                let first = body
                    .get(release - then::RELEASE)
                    .map(|slot| slot.value(false).text_start());
                self.kept = first.unwrap_or(self.kept).min(self.kept);
            }
        }
        if tags && operation == operation::ABSENT {
            // Absent text still marks where the text of later symbols starts.
            value = Value {
                tag: tag::ABSENT,
                ..Value::text(self.kept, 0)
            };
        }
        Ok(Some(value))
    }

    /// Whether `rule` would write a state over one that tells what was expected.
    #[inline(always)]
    fn would_overwrite(&self, rule: usize) -> bool {
        self.depth < self.shifted.depth && engine::rule(&self.tables, rule).length == 0
    }

    /// Finds an error ahead of the reductions that lead to it, while the stack is still whole.
    fn foresee(&mut self, terminal: usize, sink: &mut impl Sink<P::Word>) -> Result<(), ErrorKind> {
        if self.takes(terminal) {
            Ok(())
        } else if self
            .tables
            .uses(Features::ERROR_TOKEN.with(Features::REPORTS))
        {
            // yacc makes its default reductions first, and recovers from where they lead.
            self.report_once(sink);
            Ok(())
        } else {
            Err(ErrorKind::Syntax)
        }
    }

    /// yacc's recovery: pops to a state that shifts `error`, and shifts it.
    fn recover(
        &mut self,
        mut state: usize,
        terminal: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> Result<usize, Stop> {
        let discards = self.quiet == 3;
        self.report_once(sink);
        if discards {
            if terminal == END {
                return Err(ErrorKind::Syntax.into());
            }
            sink.step(Step::Discard);
        }
        let error = self
            .tables
            .cells(Section::Framing)
            .get(framing::ERROR_TOKEN);
        let to = loop {
            if let Action::Shift(to) = engine::action(&self.tables, state, error) {
                break to;
            }
            self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::Syntax)?;
            state = self
                .memory
                .stack
                .get(self.depth)
                .ok_or(ErrorKind::Tables)?
                .state
                .into();
            sink.step(Step::Pop);
        };
        self.shift(state, error, Value::ZERO, to, sink)?;
        self.quiet = 3;
        self.settle(to, error, sink)?;
        if discards {
            Err(Stop::Discard)
        } else {
            Ok(self.shifted.state)
        }
    }
}
