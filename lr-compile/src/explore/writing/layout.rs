//! Finds the regions and the bit fields of a draft, by taking its terminals through the tables.

use lr_core_nostd::format::step::bits;
use lr_core_nostd::format::{Head, RuleId, State, Terminal};
use lr_core_nostd::survey::{self, Action, Rest};

use super::Piece;
use crate::explore::range::Range;
use crate::explore::rules::{Bits, Bound, Effect, Operand, Step};
use crate::explore::tables::Tables;

/// More reductions in a row than sound tables make.
const MOST_REDUCTIONS: usize = 4096;

/// A value that lies in a piece, and the range that the rules hold it to.
#[derive(Clone, Copy)]
pub struct Field {
    pub piece: usize,
    /// Unless it is the piece's own value.
    pub bits: Option<Bits>,
    pub range: Range,
}

pub struct Region {
    /// The pieces in it. The last is its end.
    pub pieces: std::ops::Range<usize>,
    pub bound: Bound,
    /// An index of [`Layout::fields`].
    pub count: Option<usize>,
}

#[derive(Default)]
pub struct Layout {
    /// Each comes after those inside it.
    pub regions: Vec<Region>,
    pub fields: Vec<Field>,
}

struct Replay<'t> {
    tables: &'t Tables<'t>,
    layout: Layout,
    /// The state under each symbol, and then the current one.
    states: Vec<State>,
    /// For each value, the field that it is.
    values: Vec<Option<usize>>,
    open: Vec<Region>,
    piece: usize,
}

impl Bits {
    pub fn range(self) -> Range {
        let count = 1 << self.width.min(64);
        match self.place & bits::SIGNED {
            0 => Range(0, count - 1),
            _ => Range(-count / 2, count / 2 - 1),
        }
    }

    /// For each bit of the value, lowest first, its byte and its mask.
    fn places(self) -> impl Iterator<Item = (usize, u8)> {
        let first = self.place % bits::LITTLE_ENDIAN;
        (0..self.width.min(64))
            .map(move |index| match self.place & bits::LITTLE_ENDIAN {
                0 => (first + self.width - 1 - index, 7),
                _ => (first + index, 0),
            })
            .map(|(at, flip)| (at / 8, 1 << ((at % 8) ^ flip)))
    }

    pub fn write(self, bytes: &mut [u8], value: i128) {
        for (index, (at, mask)) in self.places().enumerate() {
            if let Some(byte) = bytes.get_mut(at) {
                *byte = if value >> index & 1 == 1 {
                    *byte | mask
                } else {
                    *byte & !mask
                };
            }
        }
    }
}

impl Layout {
    /// As much of it as comes before any syntax error, or the end of the first unit.
    pub fn of(tables: &Tables<'_>, draft: &[Piece]) -> Self {
        let mut replay = Replay {
            tables,
            layout: Self::default(),
            states: vec![State::START],
            values: Vec::new(),
            open: Vec::new(),
            piece: 0,
        };
        while draft
            .get(replay.piece)
            .and_then(|it| replay.read(it))
            .is_some()
        {
            replay.piece += 1;
        }
        replay.layout
    }
}

impl Replay<'_> {
    fn read(&mut self, piece: &Piece) -> Option<()> {
        let (blob, terminal) = (&self.tables.blob, piece.token.terminal);
        if self.tables.close() == Some(terminal) {
            let mut region = self.open.pop()?;
            region.pieces.end = self.piece + 1;
            self.layout.regions.push(region);
        }
        let mut is_shifted = false;
        for _ in 0..MOST_REDUCTIONS {
            let state = *self.states.last()?;
            match (
                survey::action(blob, state, Terminal(terminal)),
                survey::rest(blob, state),
            ) {
                (_, Rest::Wait(_)) if is_shifted => return Some(()),
                (_, Rest::Reduce(rule)) if is_shifted => self.reduce(rule)?,
                (Action::Reduce(rule), _) => self.reduce(rule)?,
                (Action::Shift(to), _) => {
                    self.states.push(to);
                    if self.tables.pushes_value(&piece.token) {
                        let field = self.field(None, piece.token.range);
                        self.values.push(Some(field));
                    }
                    is_shifted = true;
                }
                (Action::Accept | Action::Error, _) => return None,
            }
        }
        None
    }

    fn field(&mut self, bits: Option<Bits>, range: Range) -> usize {
        let piece = self.piece;
        self.layout.fields.push(Field { piece, bits, range });
        self.layout.fields.len() - 1
    }

    fn restrict(&mut self, field: Option<usize>, range: Range) {
        if let Some(field) = field.map(|it| &mut self.layout.fields[it]) {
            field.range = field.range.and(range);
        }
    }

    fn at_depth(&mut self, depth: usize) -> Option<&mut Option<usize>> {
        self.values.iter_mut().rev().nth(depth)
    }

    fn reduce(&mut self, id: RuleId) -> Option<()> {
        let rule = self.tables.reduction(id)?;
        let base = self.values.len().checked_sub(rule.values)?;
        rule.steps
            .iter()
            .try_for_each(|step| self.take_step(step, base))?;
        if let Some(program) = &rule.program {
            let body = self.values.split_off(base);
            let source = |operand: &Operand| match *operand {
                Operand::Position(place) => *body.get(place)?,
                Operand::Constant(_) => None,
            };
            let head = match &program.effect {
                Effect::Copy(operand) => source(operand),
                Effect::Call { arguments, .. } => {
                    arguments
                        .iter()
                        .for_each(|it| self.restrict(source(&it.0), it.1));
                    None
                }
            };
            self.values.extend(program.gives.then_some(head));
        }
        let depth = self.states.len().checked_sub(rule.length);
        self.states.truncate(depth.filter(|_| !rule.completes)?);
        let to = survey::goto(&self.tables.blob, *self.states.last()?, Head(rule.head));
        self.states.push(to);
        Some(())
    }

    fn take_step(&mut self, step: &Step, base: usize) -> Option<()> {
        let mut first = None;
        match *step {
            Step::Range(depth, range) => {
                let field = *self.at_depth(depth)?;
                self.restrict(field, range);
            }
            Step::Multiply(depth, _) | Step::Round(depth) | Step::Store(depth, _) => {
                *self.at_depth(depth)? = None;
            }
            Step::Option(_) => {}
            Step::List { .. } | Step::Text(_) => first = Some(None),
            Step::Bits(bits) => first = Some(Some(self.field(Some(bits), bits.range()))),
            Step::Bound(bound) => {
                let count = bound.depth.and_then(|depth| *self.at_depth(depth)?);
                let pieces = self.piece + 1..self.piece + 1;
                self.open.push(Region {
                    pieces,
                    bound,
                    count,
                });
            }
        }
        match (first, self.values.get_mut(base)) {
            (Some(value), Some(place)) => *place = value,
            _ => self.values.extend(first),
        }
        Some(())
    }
}
