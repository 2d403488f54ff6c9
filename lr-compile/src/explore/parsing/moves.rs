//! What one token does to a pair.

use lr_core_nostd::Features;
use lr_core_nostd::format::framing::role;
use lr_core_nostd::format::{State, Terminal, kind};
use lr_core_nostd::survey::{self, Action, Rest};

use super::{Doubt, Goal, Pair, Path, Phase};
use crate::explore::lexing::{Word, Words};
use crate::explore::range::Range;
use crate::explore::rules::Term;
use crate::explore::tables::{Tables, Token};
use crate::explore::{NEW, OLD};

/// How far the two parsers may drift apart before the new one is given up: in tokens for which one
/// is behind, in calls that it owes, and in symbols on their stacks.
const MOST_LAG: u8 = 3;
const MOST_OWED: usize = 16;
const MOST_EXTRA_SYMBOLS: usize = 24;
/// With so many symbols in a context, the next shift opens another. Otherwise brackets that are
/// reduced only when the next one comes would pile up in one context for ever.
const MOST_BEFORE_SHIFT: usize = 2;
/// More moves for one token than sound tables make on the top of a stack.
const MOST_MOVES: usize = 4096;

pub struct Machines<'t> {
    pub old: &'t Tables<'t>,
    pub new: Option<&'t Tables<'t>>,
    pub words: Words<'t>,
}

pub enum Outcome {
    /// Waiting for a token, or for more of the stack.
    Going(Pair),
    Accepted,
    Blank,
    Refused,
    /// The old tables make no sense here, so what the driver does is not known.
    Unclear,
}

/// What happened on the way.
#[derive(Clone, Default)]
pub struct Trail {
    pub goals: Vec<Goal>,
    pub doubts: Vec<Doubt>,
    /// The most symbols that the old parser held, and the most that the new one pushed to.
    pub peaks: [usize; 2],
    /// The options that the old parser has been given, if it was given one more.
    pub options: Option<u32>,
    /// Whether a region was opened that may be filled up with zeros. How many each parser would
    /// read is not followed.
    pub pads: bool,
}

pub(super) enum Halt {
    /// It needs what lies beneath.
    Blocked,
    /// It is about to shift, and was told not to.
    Poised,
    Refused,
    /// It did something other than the other parser.
    Differs,
    Unclear,
}

pub(super) struct Run<'r, 't> {
    machines: &'r Machines<'t>,
    pub pair: Pair,
    pub trail: Trail,
    /// Whether the pair holds the whole of the stacks.
    pub is_whole: bool,
    /// What the old parser did last, which is blamed for any difference.
    pub cause: Doubt,
    /// The values that rules have passed on.
    pub passed_on: Vec<Term>,
}

impl Machines<'_> {
    /// Gives a waiting pair its next token.
    pub fn read(&self, pair: &Pair, word: &Word, is_whole: bool) -> (Outcome, Trail) {
        let mut pair = pair.clone();
        (pair.reading, pair.follow) = (Some(word.reading), word.follow);
        let mut run = self.run(pair, is_whole);
        run.take_token();
        if !run.check_blanks(OLD, word) {
            return (Outcome::Refused, run.trail);
        } else if run.pair.sides.len() > 1 && !run.check_blanks(NEW, word) {
            run.give_up();
        }
        run.finish()
    }

    /// Goes on with a pair that has been given more of its stacks.
    pub fn resume(&self, pair: Pair, is_whole: bool) -> (Outcome, Trail) {
        self.run(pair, is_whole).finish()
    }

    fn run(&self, pair: Pair, is_whole: bool) -> Run<'_, '_> {
        let token = pair.reading.and_then(|it| self.words.readings[it].old);
        Run {
            machines: self,
            cause: Doubt::Token(pair.state().0, token.map_or(0, |it| it.terminal)),
            trail: Trail {
                peaks: [pair.depths()[OLD], 0],
                ..Trail::default()
            },
            pair,
            is_whole,
            passed_on: Vec::new(),
        }
    }
}

impl<'t> Run<'_, 't> {
    pub(super) fn tables(&self, which: usize) -> &'t Tables<'t> {
        let new = self.machines.new.filter(|_| which == NEW);
        new.unwrap_or(self.machines.old)
    }

    pub(super) fn token(&self, which: usize) -> Option<Token> {
        let reading = &self.machines.words.readings[self.pair.reading?];
        [reading.old, reading.new][which]
    }

    /// Goes on with the old parser alone.
    pub(super) fn give_up(&mut self) {
        if self.pair.sides.len() > 1 {
            self.trail.doubts.push(self.cause);
            self.pair.sides.truncate(1);
        }
    }

    /// How many bytes larger the new text buffer is.
    pub(super) fn spare_text(&self) -> i64 {
        let [old, new] = [OLD, NEW].map(|which| self.tables(which).blob.needs().text as i64);
        new - old
    }

    /// Whether a side takes the word with the gap that it has.
    fn check_blanks(&mut self, which: usize, word: &Word) -> bool {
        let terminal = self.token(which).map_or(0, |token| token.terminal);
        let (has, side) = (
            self.tables(which).role(terminal),
            &mut self.pair.sides[which],
        );
        let after_word = std::mem::replace(&mut side.after_word, has & role::WORD != 0);
        match word.gap.is_empty() {
            true => !after_word || has & role::SPACED == 0,
            false => has & role::GLUED == 0,
        }
    }

    fn take_token(&mut self) {
        let old = self.token(OLD).expect("no word is skipped");
        // A value that only the old lexer reads can reach only the old parser's calls.
        let reads_alike =
            |new: &Token| new.coding == old.coding || new.coding.is_none() && !old.has_payload();
        let new = self.token(NEW).filter(reads_alike);
        let has_value = old.coding.is_some() || !self.tables(OLD).has_lexer();
        let ranges = [old.range, new.map_or(Range::WHOLE, |new| new.range)];
        let value = match has_value {
            true => self.pair.unknown(ranges),
            false => Term::Nothing,
        };
        for side in &mut self.pair.sides {
            (side.phase, side.in_hand) = (Phase::Entering, Some(value.clone()));
        }
        match new.filter(|_| self.pair.sides.len() > 1) {
            Some(new) => self.compare_tokens(old, new),
            None => self.give_up(),
        }
        if old.has_payload() {
            self.pair.follow = Words::ANY;
        }
    }

    fn compare_tokens(&mut self, old: Token, new: Token) {
        let [ours, theirs] = [OLD, NEW].map(|which| self.tables(which));
        if new.coding.is_some() && !self.pair.room.suffices(self.spare_text()) {
            self.trail.doubts.push(Doubt::Text);
        }
        let pieces =
            [(ours, old), (theirs, new)].map(|(it, token)| Some(it.action_name(token.pieces?)));
        let overruns = !self.machines.words.follows[self.pair.follow]
            .overrun
            .is_empty();
        if new.is(kind::CHECKSUM) && self.pair.sums_differ
            || old.has_payload() && (overruns || pieces[OLD] != pieces[NEW])
        {
            self.give_up();
        }
        self.pair.sums_differ |= ours.restarts(&old) != theirs.restarts(&new);
        if old.is(kind::TEXT) {
            self.pair.room.read_text(new.coding.is_some());
        }
    }

    fn finish(mut self) -> (Outcome, Trail) {
        let outcome = self.outcome();
        (outcome, self.trail)
    }

    fn outcome(&mut self) -> Outcome {
        for may_shift in [false, true] {
            let mut is_poised = true;
            for which in [OLD, NEW] {
                if which == self.pair.sides.len() {
                    break;
                }
                match self.advance(which, may_shift) {
                    Err(Halt::Poised) => {}
                    Ok(()) | Err(Halt::Blocked) => is_poised = false,
                    Err(_) if which == NEW => self.give_up(),
                    Err(Halt::Unclear) => return Outcome::Unclear,
                    Err(_) => return Outcome::Refused,
                }
            }
            let pair = &mut self.pair;
            if is_poised
                && pair.depths()[OLD] >= MOST_BEFORE_SHIFT
                && !pair.is_in_path()
                && pair.owed.is_empty()
                && !pair.room.keeps_more_text()
            {
                (pair.is_poised, pair.lag) = (true, 0);
                return Outcome::Going(self.settled());
            }
        }
        let phase = self.pair.sides[OLD].phase;
        let has_ended = |phase| matches!(phase, Phase::Accepted | Phase::Blank);
        if self.pair.sides.iter().any(|side| has_ended(side.phase)) {
            // A new lexer that reads on takes the start of the next record for part of this one.
            let follow = self.machines.words.follows[self.pair.follow];
            let is_alike = self.pair.sides.iter().all(|side| side.phase == phase)
                && self.pair.owed.is_empty()
                && self.pair.takes_every_value()
                && follow.overrun.is_empty();
            if !is_alike {
                self.give_up();
            }
        }
        match phase {
            Phase::Accepted => Outcome::Accepted,
            Phase::Blank => Outcome::Blank,
            _ => Outcome::Going(self.settled()),
        }
    }

    fn settled(&mut self) -> Pair {
        let pair = &mut self.pair;
        self.passed_on.iter().for_each(|term| pair.blur(term));
        if pair.is_waiting() {
            let is_behind = !pair.owed.is_empty() || pair.room.keeps_more_text();
            pair.lag = if is_behind { pair.lag + 1 } else { 0 };
        }
        let [old, new] = pair.depths();
        let is_near = pair.lag <= MOST_LAG
            && !(pair.is_waiting() && pair.owed.iter().any(|call| call.is_urgent))
            && pair.owed.len() <= MOST_OWED
            && old.abs_diff(new) <= MOST_EXTRA_SYMBOLS;
        if !(is_near && pair.simplify()) {
            self.give_up();
            self.pair.simplify();
        }
        if self.pair.is_waiting() {
            self.pair.reading = None;
        }
        std::mem::take(&mut self.pair)
    }

    /// Moves one side as the driver would, until it is done with the token.
    fn advance(&mut self, which: usize, may_shift: bool) -> Result<(), Halt> {
        let (tables, token) = (self.tables(which), self.token(which).ok_or(Halt::Refused)?);
        let terminal = Terminal(token.terminal);
        for _ in 0..MOST_MOVES {
            let side = &self.pair.sides[which];
            let state = State(side.state);
            match side.phase {
                Phase::Waiting | Phase::Accepted | Phase::Blank => return Ok(()),
                Phase::Entering => self.enter(which, terminal),
                Phase::Shifting => match survey::action(&tables.blob, state, terminal) {
                    Action::Shift(State::START) => return Err(Halt::Unclear),
                    Action::Shift(_) if !may_shift => return Err(Halt::Poised),
                    Action::Shift(to) => self.shift(which, &token, to),
                    Action::Reduce(rule) => self.reduce(which, rule, terminal)?,
                    Action::Accept if self.is_whole => self.accept(which, terminal)?,
                    Action::Accept => return Err(Halt::Blocked),
                    Action::Error => return Err(Halt::Refused),
                },
                Phase::Settling => match survey::rest(&tables.blob, state) {
                    Rest::Reduce(rule) => self.reduce(which, rule, terminal)?,
                    Rest::Wait(_) => self.wait(which, terminal)?,
                },
            }
        }
        Err(Halt::Unclear)
    }

    fn enter(&mut self, which: usize, terminal: Terminal) {
        let tables = self.tables(which);
        let side = &mut self.pair.sides[which];
        let resumed = std::mem::take(&mut side.resumed);
        let ends = terminal == Terminal::END && tables.uses(Features::RECORDS);
        side.phase = match ends {
            true if resumed => Phase::Accepted,
            true if side.state == State::START.0 => Phase::Blank,
            _ => Phase::Shifting,
        };
        if resumed && tables.framing().separates(terminal) {
            (side.state, side.under, side.values, side.tallies) = Default::default();
            self.pair.room.release(which, 0);
        } else if resumed && tables.framing().is_global(terminal) {
            side.state = State::START.0;
        }
    }

    pub(super) fn push(&mut self, which: usize) {
        let side = &mut self.pair.sides[which];
        // The path is a part of the driver's one stack.
        if let Some(shared) = side.path.under.get_mut(side.under.len()) {
            *shared = side.state;
        }
        side.under.push(side.state);
        self.trail.peaks[which] = self.trail.peaks[which].max(side.under.len());
    }

    fn shift(&mut self, which: usize, token: &Token, to: State) {
        let pushes_value = self.tables(which).pushes_value(token);
        let symbol = self.pair.sides[which].under.len();
        if which == OLD {
            let reading = self.pair.reading.unwrap_or_default();
            self.trail
                .goals
                .push(Goal::Shift(self.pair.state().0, reading));
            self.trail.goals.extend(token.pieces.map(Goal::Action));
        }
        self.push(which);
        let side = &mut self.pair.sides[which];
        let is_read = token.coding.is_some() || !self.machines.old.has_lexer();
        let value = side.in_hand.take().filter(|_| is_read);
        (side.values).extend(pushes_value.then_some((value.unwrap_or(Term::Nothing), symbol)));
        (side.state, side.phase) = (to.0, Phase::Settling);
        self.pair.room.shift(which, symbol);
    }

    fn wait(&mut self, which: usize, terminal: Terminal) -> Result<(), Halt> {
        let tables = self.tables(which);
        let side = &mut self.pair.sides[which];
        if tables.uses(Features::COMMITS) && tables.framing().separates(terminal) {
            self.is_whole.then_some(()).ok_or(Halt::Blocked)?;
            side.path = Path {
                state: side.state,
                under: side.under.clone(),
                values: side.values.len(),
            };
        }
        side.phase = Phase::Waiting;
        Ok(())
    }

    pub(super) fn accept(&mut self, which: usize, terminal: Terminal) -> Result<(), Halt> {
        let tables = self.tables(which);
        if !tables.uses(Features::COMMITS) || !tables.framing().commits(terminal) {
            self.pair.sides[which].phase = Phase::Accepted;
            return Ok(());
        }
        let side = &mut self.pair.sides[which];
        (side.state, side.under) = (side.path.state, side.path.under.clone());
        side.values.truncate(side.path.values);
        (side.phase, side.resumed, side.in_hand) = (Phase::Waiting, true, None);
        let depth = side.under.len();
        side.tallies.retain(|tally| tally.1 < depth);
        self.pair.room.release(which, depth);
        Ok(())
    }
}
