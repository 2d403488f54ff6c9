//! What a blob's rules do, in terms that are the same for every format and layout.

use std::rc::Rc;

use lr_core_nostd::Features;
use lr_core_nostd::format::{RuleId, Section, operand, operation, step, tag};
use lr_core_nostd::survey::{self, Rule, RuleStep};

use super::range::Range;
use super::tables::Tables;
use crate::grammar::{Count, Scalar};

/// A value, as far as the tables tell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// One that no action can get.
    Nothing,
    Absent,
    /// A mantissa and a power of ten.
    Number(i128, i16),
    /// A value of an enum.
    Variant(Rc<str>),
    /// A text that the grammar supplies, or an empty list.
    Text(Rc<[u8]>),
    /// One that depends on the input, or on the firmware.
    Unknown(usize),
}

#[derive(Clone)]
pub enum Operand {
    Position(usize),
    Constant(Term),
}

pub struct Reduction {
    pub completes: bool,
    pub length: usize,
    pub head: usize,
    pub steps: Vec<Step>,
    /// How many values the body has.
    pub values: usize,
    /// Without one, the values stay as they are.
    pub program: Option<Program>,
}

/// A depth counts values from the top of the stack.
pub enum Step {
    Range(usize, Range),
    Multiply(usize, i128),
    Round(usize),
    Store(usize, Operand),
    Option(RuleStep),
    List {
        is_new: bool,
        item_bytes: usize,
        room: usize,
    },
    Text(Rc<[u8]>),
    Bits(Bits),
    Bound(Bound),
}

/// A bit field of the token in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bits {
    pub width: usize,
    /// The first bit, with the flags of [`step::bits`].
    pub place: usize,
}

/// Opens a region of the count times the factor plus the offset.
#[derive(Clone, Copy)]
pub struct Bound {
    /// That of the count, if there is one.
    pub depth: Option<usize>,
    pub factor: i128,
    pub offset: i128,
    /// One of [`step::region`].
    pub kind: u8,
}

pub struct Program {
    pub values: usize,
    pub gives: bool,
    pub release: Option<usize>,
    pub effect: Effect,
}

pub enum Effect {
    Copy(Operand),
    /// An action, or arithmetic. Equal labels with equal arguments have equal outcomes.
    Call {
        label: Rc<str>,
        arguments: Vec<(Operand, Range)>,
        action: Option<usize>,
        has_result: bool,
    },
}

impl Reduction {
    /// `None` if the rule makes no sense.
    pub fn read(tables: &Tables<'_>, id: RuleId) -> Option<Self> {
        let (blob, mut scratch) = (&tables.blob, None);
        let mut rule = Rule::read(blob, id, &mut scratch)?;
        let has_values = rule.has_program() && !tables.uses(Features::REPORTS);
        let mut reduction = Self {
            completes: rule.completes(),
            length: rule.length(),
            head: rule.head().0,
            steps: Vec::new(),
            values: if has_values { rule.values() } else { 0 },
            program: None,
        };
        if let Some(mut next) = rule.steps(blob) {
            while next.code > step::DONE {
                let (step, bytes) = tables.step(next, rule.values())?;
                reduction.steps.push(step);
                next = RuleStep::at(blob, next.after(bytes));
            }
            if next.code == step::DONE {
                return Some(reduction);
            }
            rule = Rule::at(blob, next.after(0))?;
        }
        if rule.has_program() {
            reduction.program = Some(Program {
                values: if has_values { rule.values() } else { 0 },
                gives: has_values && rule.gives(),
                release: rule.release().filter(|_| has_values && !rule.completes()),
                effect: tables.effect(rule)?,
            });
        }
        Some(reduction)
    }

    /// How many values it reads or writes, which may be more than its own.
    pub fn reach(&self) -> usize {
        let reach = |step: &Step| match *step {
            Step::Range(depth, _)
            | Step::Multiply(depth, _)
            | Step::Round(depth)
            | Step::Bound(Bound {
                depth: Some(depth), ..
            })
            | Step::Store(depth, _) => depth + 1,
            _ => 0,
        };
        self.steps.iter().map(reach).fold(self.values, usize::max)
    }
}

impl Tables<'_> {
    /// The step, and how many bytes follow its first two.
    fn step(&self, step: RuleStep, values: usize) -> Option<(Step, usize)> {
        let detail = usize::from(step.detail);
        let word = |index| step.word(&self.blob, index);
        let number = |index| match self.operand(word(index), 0) {
            Operand::Constant(Term::Number(number, 0)) => Some(number),
            _ => None,
        };
        let list = |is_new| Step::List {
            is_new,
            item_bytes: detail,
            room: word(0),
        };
        Some(match step.code {
            step::RANGE => (Step::Range(detail, Range(number(0)?, number(1)?)), 4),
            step::MULTIPLY => (Step::Multiply(detail, number(0)?), 2),
            step::ROUND => (Step::Round(detail), 0),
            step::STORE => (Step::Store(detail, self.operand(word(0), values)), 2),
            step::OPTION => (Step::Option(step), 4),
            step::NEW_LIST => (list(true), 2),
            step::EXTEND_LIST => (list(false), 2),
            step::TEXT => {
                let programs = self.blob.section(Section::Programs);
                let text = programs.get(step.after(0)..step.after(detail))?;
                (Step::Text(text.into()), detail)
            }
            step::BITS => (
                Step::Bits(Bits {
                    width: detail,
                    place: word(0),
                }),
                2,
            ),
            step::BOUND => {
                let bound = Bound {
                    depth: (word(0) != 0).then_some(detail),
                    factor: word(0) as i128,
                    offset: (word(1) as i16).into(),
                    kind: word(2) as u8,
                };
                (Step::Bound(bound), 6)
            }
            _ => return None,
        })
    }

    fn effect(&self, rule: Rule<'_>) -> Option<Effect> {
        let constant = |term| Effect::Copy(Operand::Constant(term));
        let arithmetic = |label: String, arguments| Effect::Call {
            label: label.into(),
            has_result: !self.uses(Features::REPORTS),
            arguments,
            action: None,
        };
        Some(match rule.operation() {
            number if self.uses(Features::REPORTS) => arithmetic(format!("{number}"), Vec::new()),
            operation::KEEP => Effect::Copy(Operand::Position(0)),
            operation::COPY => Effect::Copy(self.listed(rule, 0)),
            operation::SMALL => constant(Term::Number(rule.small().into(), 0)),
            operation::ABSENT => constant(Term::Absent),
            operation::SCALE => {
                let power = survey::operand(&self.blob, rule.operands(&self.blob)?, 1);
                let scaled = vec![(self.listed(rule, 0), Range::WHOLE)];
                arithmetic(format!("* 1e{}", power as i32 - 128), scaled)
            }
            call => self.call(rule, call - operation::CALL)?,
        })
    }

    fn call(&self, rule: Rule<'_>, action: usize) -> Option<Effect> {
        let signature = self.signatures.get(action)?;
        let mut label = signature.name.clone();
        let mut arguments = Vec::new();
        for (index, (_, kind)) in signature.parameters.iter().enumerate() {
            // Integers of any width are the same to a caller, as long as they fit.
            let (class, range) = match (kind.range(), &kind.scalar) {
                (Some((least, most)), _) => ("integer", Range(least, most)),
                (None, Scalar::Decimal) if kind.count == Count::One => {
                    ("decimal", Range(i64::MIN.into(), i64::MAX.into()))
                }
                (None, scalar) => (scalar.name(), Range::WHOLE),
            };
            label = label + " " + class + kind.count.most().map_or("", |_| "{}");
            arguments.push((self.listed(rule, index), range));
        }
        Some(Effect::Call {
            label: label.into(),
            arguments,
            action: Some(action),
            has_result: signature.result.is_some(),
        })
    }

    fn listed(&self, rule: Rule<'_>, index: usize) -> Operand {
        let listed = rule.operands(&self.blob);
        let code = listed.map_or(index, |place| survey::operand(&self.blob, place, index));
        self.operand(code, rule.values())
    }

    /// What `code` stands for, in a rule whose body has so many `values`.
    fn operand(&self, code: usize, values: usize) -> Operand {
        Operand::Constant(match code {
            _ if code < values => return Operand::Position(code),
            operand::ABSENT => Term::Absent,
            operand::SMALL.. => Term::Number((code - operand::SMALL) as i128, 0),
            operand::VARIANT.. if self.blob.version() > 1 => {
                Term::Variant(self.action_name(code - operand::VARIANT).into())
            }
            _ => match survey::constant(&self.blob, code - values) {
                (_, marks) if marks & tag::ABSENT != 0 => Term::Absent,
                (magnitude, marks) => Term::Number(
                    i128::from(magnitude) * if marks & tag::NEGATIVE != 0 { -1 } else { 1 },
                    marks as i16 >> tag::EXPONENT_SHIFT,
                ),
            },
        })
    }
}
