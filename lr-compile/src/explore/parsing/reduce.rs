//! What one reduction does to one side of a pair.

use std::rc::Rc;

use lr_core_nostd::format::step::{option, region};
use lr_core_nostd::format::{Head, RuleId, State, Terminal, kind};
use lr_core_nostd::survey;

use super::moves::{Halt, Run};
use super::room::Moment;
use super::{Doubt, Goal, Phase};
use crate::explore::rules::{Effect, Operand, Program, Reduction, Step, Term};
use crate::explore::{NEW, OLD};

/// A reduction that is under way.
struct Handle {
    which: usize,
    id: RuleId,
    /// The place of its first symbol, and of its first value.
    symbol: usize,
    base: usize,
    /// What its first symbol has counted, and what its head has.
    tally: Option<u32>,
    next_tally: Option<u32>,
}

impl Run<'_, '_> {
    pub(super) fn reduce(&mut self, which: usize, id: RuleId, next: Terminal) -> Result<(), Halt> {
        let tables = self.tables(which);
        let rule = tables.reduction(id).ok_or(Halt::Unclear)?;
        let mut handle = self.take_handle(which, id, &rule)?;
        if which == OLD {
            self.trail.goals.push(Goal::Rule(id.0, self.pair.state().0));
        }
        for step in &rule.steps {
            self.take_step(step, &mut handle)?;
        }
        if let Some(program) = &rule.program {
            let value = self.compute(program, &handle)?;
            // The next unit may go on from the values of a rule that completes.
            if !rule.completes {
                self.replace_values(program, value, &handle);
            }
        }
        if rule.completes {
            return self.accept(which, next);
        }
        let (side, symbol) = (&mut self.pair.sides[which], handle.symbol);
        (side.values.iter_mut()).for_each(|value| value.1 = value.1.min(symbol));
        side.tallies.retain(|tally| tally.1 < symbol);
        (side.tallies).extend(handle.next_tally.map(|tally| (tally, symbol)));
        self.pair.room.merge(which, symbol);
        side.under.truncate(symbol + 1);
        let under = side.under[symbol];
        side.state = survey::goto(&tables.blob, State(under), Head(rule.head)).0;
        if side.state == State::START.0 {
            return Err(Halt::Unclear);
        } else if which == OLD {
            self.trail.goals.push(Goal::Goto(under, rule.head));
        }
        Ok(())
    }

    /// Changes nothing unless the pair holds all that the rule needs.
    fn take_handle(&mut self, which: usize, id: RuleId, rule: &Reduction) -> Result<Handle, Halt> {
        let side = &self.pair.sides[which];
        let symbol = match rule.completes {
            true => self.is_whole.then_some(side.under.len()),
            false => side.under.len().checked_sub(rule.length),
        };
        let lack = if self.is_whole {
            Halt::Unclear
        } else {
            Halt::Blocked
        };
        let symbol = symbol
            .filter(|_| rule.reach() <= side.values.len())
            .ok_or(lack)?;
        let tally = side.tallies.iter().find(|tally| tally.1 == symbol);
        let handle = Handle {
            which,
            id,
            symbol,
            base: side.values.len() - rule.values,
            tally: tally.map(|tally| tally.0),
            next_tally: None,
        };
        if rule.length == 0 {
            self.push(which);
        }
        Ok(handle)
    }

    fn blame(&mut self, handle: &Handle) {
        if handle.which == OLD {
            self.cause = Doubt::Rule(handle.id.0);
        }
    }

    fn term(&self, operand: &Operand, handle: &Handle) -> Term {
        let body = &self.pair.sides[handle.which].values[handle.base..];
        match operand {
            Operand::Position(place) => body.get(*place).map_or(Term::Nothing, |it| it.0.clone()),
            Operand::Constant(term) => term.clone(),
        }
    }

    fn at_depth(&mut self, depth: usize, handle: &Handle) -> &mut Term {
        let values = &mut self.pair.sides[handle.which].values;
        let place = values.len() - 1 - depth;
        &mut values[place].0
    }

    fn take_step(&mut self, step: &Step, handle: &mut Handle) -> Result<(), Halt> {
        match *step {
            Step::Range(depth, range) => {
                self.blame(handle);
                let term = self.at_depth(depth, handle).clone();
                (self.pair.restrict(handle.which, &term, range).then_some(()))
                    .ok_or(Halt::Refused)?;
            }
            Step::Multiply(depth, factor) => self.change(depth, format!("* {factor}"), handle)?,
            Step::Round(depth) => self.change(depth, "round to integer".into(), handle)?,
            Step::Store(depth, ref operand) => {
                let term = self.term(operand, handle);
                self.passed_on.push(term.clone());
                *self.at_depth(depth, handle) = term;
            }
            Step::Option(step) => {
                // Braces do not nest, so the driver's one set is that of the handle's first symbol.
                let before = handle.tally.or((step.detail == option::CLEAR).then_some(0));
                let blob = &self.tables(handle.which).blob;
                let given = step.options(blob, before.ok_or(Halt::Unclear)?);
                handle.next_tally = Some(given.ok_or(Halt::Refused)?);
                if handle.which == OLD && step.detail == option::ADD {
                    self.trail.options = given;
                }
            }
            Step::List {
                is_new,
                item_bytes,
                room,
            } => self.gather(is_new, item_bytes, room, handle)?,
            Step::Text(ref text) => {
                self.reserve(text.len(), handle)?;
                self.put_first(Term::Text(text.clone()), handle);
            }
            Step::Bits(bits) => {
                if handle.which == NEW && !self.pair.room.suffices(self.spare_text()) {
                    self.trail.doubts.push(Doubt::Text);
                }
                let value = self.call_now(format!("{bits:?}"), Vec::new(), handle)?;
                self.put_first(value, handle);
            }
            Step::Bound(bound) => {
                self.trail.pads |= bound.kind == region::PADDED;
                let count = bound
                    .depth
                    .map(|depth| self.at_depth(depth, handle).clone());
                let label = format!("region {} {} {}", bound.factor, bound.offset, bound.kind);
                self.call_now(label, Vec::from_iter(count), handle)?;
            }
        }
        Ok(())
    }

    /// A call that the other side must make at the same point in the input.
    fn call_now(&mut self, label: String, terms: Vec<Term>, handle: &Handle) -> Result<Term, Halt> {
        let is_first = !self.pair.is_behind(handle.which);
        let label = format!("{label} {:?}", self.pair.sides[handle.which].phase);
        let result = self.call(label.into(), terms, None, handle)?;
        if let Some(call) = self.pair.owed.last_mut().filter(|_| is_first) {
            call.is_urgent = true;
        }
        Ok(result)
    }

    /// Arithmetic on one value.
    fn change(&mut self, depth: usize, label: String, handle: &Handle) -> Result<(), Halt> {
        let term = self.at_depth(depth, handle).clone();
        *self.at_depth(depth, handle) = self.call(label.into(), vec![term], None, handle)?;
        Ok(())
    }

    /// Each item is added by a call of its own, however the rules group them.
    fn gather(
        &mut self,
        is_new: bool,
        width: usize,
        room: usize,
        handle: &mut Handle,
    ) -> Result<(), Halt> {
        let body = &self.pair.sides[handle.which].values[handle.base..];
        let mut items = Vec::from_iter(body.iter().map(|value| value.0.clone())).into_iter();
        let (mut list, before) = match is_new {
            true => (Term::Text(Rc::default()), 0),
            false => items.next().zip(handle.tally).ok_or(Halt::Unclear)?,
        };
        let bytes = before as usize + width * items.len();
        if bytes > room {
            return Err(Halt::Refused);
        } else if bytes == room && handle.which == OLD {
            self.trail.goals.push(Goal::Full(handle.id.0));
        }
        if is_new {
            self.reserve(room, handle)?;
        }
        for item in items {
            list = self.call(
                format!("item of {width}").into(),
                vec![list, item],
                None,
                handle,
            )?;
        }
        handle.next_tally = Some(bytes as u32);
        self.put_first(list, handle);
        Ok(())
    }

    /// Sets bytes of the text buffer aside. The other side must too, so it counts as a call.
    fn reserve(&mut self, bytes: usize, handle: &Handle) -> Result<(), Halt> {
        let (which, pair) = (handle.which, &mut self.pair);
        let is_first = !pair.is_behind(which);
        let moment = pair.room.reserve(which, handle.symbol, bytes, is_first);
        // The token in hand takes room too, and so does a text once it is shifted.
        let has_value = self.token(which).is_some_and(|it| it.coding.is_some());
        let is_text = self.token(which).is_some_and(|it| it.is(kind::TEXT));
        let label = match self.pair.sides[which].phase {
            Phase::Shifting if has_value => "room before a value",
            _ if is_text => "room after a text",
            _ => "room in the buffer",
        };
        self.call(label.into(), Vec::new(), Some(moment), handle)
            .map(drop)
    }

    fn put_first(&mut self, term: Term, handle: &Handle) {
        let values = &mut self.pair.sides[handle.which].values;
        match values.get_mut(handle.base) {
            Some(first) => first.0 = term,
            None => values.push((term, handle.symbol)),
        }
    }

    fn compute(&mut self, program: &Program, handle: &Handle) -> Result<Term, Halt> {
        let which = handle.which;
        if handle.base + program.values != self.pair.sides[which].values.len() {
            return Err(Halt::Unclear);
        }
        Ok(match &program.effect {
            Effect::Copy(operand) => self.term(operand, handle),
            Effect::Call {
                label,
                arguments,
                action,
                has_result,
            } => {
                let terms = Vec::from_iter(arguments.iter().map(|it| self.term(&it.0, handle)));
                if which == OLD {
                    self.trail.goals.extend(action.map(Goal::Action));
                }
                let mut ranges = terms.iter().zip(arguments);
                if !ranges.all(|(term, argument)| self.pair.restrict(which, term, argument.1)) {
                    return Err(Halt::Refused);
                }
                let result = self.call(label.clone(), terms, None, handle)?;
                if *has_result { result } else { Term::Nothing }
            }
        })
    }

    fn replace_values(&mut self, program: &Program, value: Term, handle: &Handle) {
        let values = &mut self.pair.sides[handle.which].values;
        if let Some(released) = program.release.and_then(|it| values.get(handle.base + it)) {
            self.pair.room.release(handle.which, released.1);
        }
        values.truncate(handle.base);
        if program.gives {
            values.push((value.clone(), handle.symbol));
            self.passed_on.push(value);
        }
    }

    fn call(
        &mut self,
        label: Rc<str>,
        arguments: Vec<Term>,
        moment: Option<Moment>,
        handle: &Handle,
    ) -> Result<Term, Halt> {
        self.blame(handle);
        let Some((result, theirs)) = self.pair.call(handle.which, label, arguments, moment) else {
            if handle.which == NEW {
                return Err(Halt::Differs);
            }
            self.give_up();
            return Ok(Term::Nothing);
        };
        if let Some((ours, theirs)) = moment.zip(theirs) {
            let moments = if handle.which == OLD {
                [ours, theirs]
            } else {
                [theirs, ours]
            };
            if !self.pair.room.suffices_at(moments, self.spare_text()) {
                self.trail.doubts.push(Doubt::Text);
            }
        }
        Ok(result)
    }
}
