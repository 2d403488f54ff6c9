//! Each rule's effect as the cells that the driver runs.

use lr_core_nostd::Features;
use lr_core_nostd::format::v1::program::then;
use lr_core_nostd::format::v2::rule as record;
use lr_core_nostd::format::{operand, operation, step, tag};
use rustc_hash::FxHashMap;

use crate::grammar::*;

/// What a reduction does besides changing the state. The default does nothing.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Program {
    completes: bool,
    /// The values in the rule's body, and whether its head has one.
    values: usize,
    gives: bool,
    /// With `Features::REPORTS`, the number to report, or 0.
    operation: usize,
    operands: Vec<usize>,
    /// The value whose text, and all later text, is finished with.
    release: Option<usize>,
    /// The bytes of the steps that come first, and the values that the body has before those.
    steps: Vec<u8>,
    values_before: usize,
}

pub struct Programs {
    pub format: Format,
    /// The cells of the constants, which open the section.
    pub constants: Vec<u32>,
    pub of_rule: IdVec<RuleId, Program>,
    pub features: Features,
    numbers: FxHashMap<(u64, u16), usize>,
    /// The place of each value of an enum in `Signatures`.
    variants: FxHashMap<Variant, usize>,
}

impl Programs {
    pub fn new(grammar: &Grammar, format: Format) -> Self {
        let variants = (grammar.imports().into_iter().zip(0..)).filter_map(|entry| match entry {
            (Import::Variant(variant), place) => Some((variant, place)),
            _ => None,
        });
        let mut programs = Self {
            variants: variants.collect(),
            format,
            constants: Vec::new(),
            of_rule: IdVec::default(),
            features: Features::default(),
            numbers: FxHashMap::default(),
        };
        for (id, rule) in grammar.rules.pairs() {
            let program = match grammar.notation {
                Notation::Lr => programs.program(grammar, rule),
                _ => Program {
                    operation: id.index() * usize::from(rule.effect == Effect::Report),
                    ..Program::default()
                },
            };
            programs.of_rule.add(program);
        }
        programs.need(grammar.notation != Notation::Lr, Features::REPORTS);
        programs
    }

    /// Whether reducing the rule changes nothing but the state.
    pub fn is_idle(&self, rule: RuleId) -> bool {
        self.of_rule[rule].is_idle()
    }

    /// Whether some rule's operands are other than its body's values in order.
    pub fn lists_operands(&self) -> bool {
        self.format == Format::One || self.of_rule.iter().any(Program::lists_operands)
    }

    /// The cells of a rule's record. In format 1 the first two are its length and its head.
    pub fn record(&self, rule: RuleId, length: usize, head: usize) -> Option<Vec<u32>> {
        let program = &self.of_rule[rule];
        match self.format {
            Format::One => {
                let then = match program.release {
                    _ if self.features.has(Features::REPORTS) => None,
                    _ if program.completes => Some(then::ACCEPT),
                    Some(position) => Some(then::RELEASE + position),
                    None => Some(then::NOTHING),
                };
                let cells = [length, head]
                    .into_iter()
                    .chain(then)
                    .chain([program.operation]);
                let cells = cells.chain(program.operands.iter().copied());
                Some(cells.map(|cell| cell as u32).collect())
            }
            Format::Two => program.bytes(length, head, self.features.has(Features::REPORTS)),
        }
    }

    fn need(&mut self, needed: bool, feature: Features) {
        if needed {
            self.features = self.features.with(feature);
        }
    }

    fn program(&mut self, grammar: &Grammar, rule: &Rule) -> Program {
        let every = self.format == Format::One;
        let index = |position: usize| {
            let before = rule.body[..position].iter();
            before
                .filter(|&&symbol| every || grammar.value_of(symbol).is_some())
                .count()
        };
        let values = index(rule.body.len());
        let steps = rule
            .steps
            .iter()
            .flat_map(|step| self.step(step, values, index))
            .collect();
        let makes_value = rule.steps.iter().any(Step::makes_value);
        let keeps_texts = makes_value
            || rule
                .steps
                .iter()
                .any(|step| matches!(step, Step::Store { .. }));
        let wanted = grammar.nonterminals[rule.head]
            .value
            .map_or(Scalar::Bool, |it| it.scalar);
        let mut operand = |operand: Operand, wanted| match operand {
            Operand::Position(position) => index(position),
            Operand::Constant(constant) => self.constant(constant, wanted, values),
        };
        let (operation, operands) = match &rule.effect {
            Effect::Call(action, operands) => {
                let types = grammar.device.actions[*action].signature.types();
                let operands = operands
                    .iter()
                    .zip(types)
                    .map(|(&it, kind)| operand(it, kind.scalar));
                (operation::CALL + action.index(), operands.collect())
            }
            _ if rule.completes => (operation::KEEP, Vec::new()),
            Effect::None | Effect::Report => (operation::KEEP, Vec::new()),
            Effect::Copy(Operand::Position(position)) if index(*position) == 0 => {
                (operation::KEEP, Vec::new())
            }
            Effect::Copy(Operand::Constant(Constant::Absent)) => (operation::ABSENT, Vec::new()),
            Effect::Copy(Operand::Constant(constant))
                if matches!(encode(*constant, wanted), Ok((0..256, 0))) =>
            {
                (
                    operation::SMALL,
                    Vec::from_iter(encode(*constant, wanted).map(|it| it.0 as usize)),
                )
            }
            Effect::Copy(source) => (operation::COPY, vec![operand(*source, wanted)]),
            Effect::Scale(position, power) => (
                operation::SCALE,
                vec![index(*position), (i32::from(*power) + 128) as usize],
            ),
        };
        self.need(operation == operation::ABSENT, Features::TAGS);
        self.need(operation == operation::SCALE, Features::DECIMALS);
        let finished = |&position: &usize| {
            !rule.completes
                && !keeps_texts
                && grammar.holds_text(rule.body[position])
                && rule.effect != Effect::Copy(Operand::Position(position))
        };
        Program {
            completes: rule.completes,
            values: values.max(makes_value.into()),
            steps,
            values_before: if rule.steps.is_empty() { 0 } else { values },
            gives: every || !rule.completes && grammar.nonterminals[rule.head].value.is_some(),
            operation,
            operands,
            release: (0..rule.body.len()).find(finished).map(index),
        }
    }

    /// The bytes of a step, in a rule whose body has so many `values`.
    fn step(&mut self, step: &Step, values: usize, index: impl Fn(usize) -> usize) -> Vec<u8> {
        let mut number =
            |it: i64| self.constant(Constant::integer(it.into()), Scalar::Signed(64), 0);
        let (detail, words) = match *step {
            Step::Range { depth, least, most } => (depth, vec![number(least), number(most)]),
            Step::Multiply { depth, factor } => (depth, vec![number(factor)]),
            Step::Round { depth } => (depth, Vec::new()),
            Step::Store {
                depth,
                operand: Operand::Position(position),
            } => (depth, vec![index(position)]),
            Step::Store {
                depth,
                operand: Operand::Constant(flag),
            } => (depth, vec![self.constant(flag, Scalar::Bool, values)]),
            Step::Option { verb, these } => (
                verb.into(),
                vec![these as u16 as usize, (these >> 16) as usize],
            ),
            Step::List {
                item_bytes, most, ..
            } => (item_bytes, vec![item_bytes * most]),
            Step::Bits { width, place } => (width, vec![place]),
            Step::Bound {
                count,
                offset,
                kind,
            } => {
                let (depth, factor) = count.unwrap_or_default();
                (
                    depth,
                    vec![factor.into(), (offset as u16).into(), kind.into()],
                )
            }
            Step::Text(ref text) => return [&[step.code(), text.len() as u8], &text[..]].concat(),
        };
        let words = words
            .into_iter()
            .flat_map(|word| (word as u16).to_le_bytes());
        [step.code(), detail as u8]
            .into_iter()
            .chain(words)
            .collect()
    }

    /// The operand for `constant` as a `wanted`, in a rule whose body has so many `values`.
    fn constant(&mut self, constant: Constant, wanted: Scalar, values: usize) -> usize {
        let (magnitude, tag) = match encode(constant, wanted) {
            Ok(number) => number,
            Err(variant) => {
                self.need(true, Features::CONSTANTS);
                return operand::VARIANT + self.variants[&variant];
            }
        };
        match (self.format, magnitude, tag) {
            (Format::Two, 0..0x8000, 0) => return operand::SMALL + magnitude as usize,
            (Format::Two, _, tag::ABSENT) => return operand::ABSENT,
            _ => self.need(true, Features::CONSTANTS),
        }
        let count = self.numbers.len();
        let number = self.numbers.entry((magnitude, tag)).or_insert_with(|| {
            let bytes = magnitude.to_le_bytes().into_iter().chain(tag.to_le_bytes());
            self.constants.extend(bytes.map(u32::from));
            count
        });
        values + *number
    }
}

impl Program {
    /// With `Features::REPORTS`, whether the rule tells its number.
    pub fn reports(&self) -> bool {
        self.operation != 0
    }

    fn is_idle(&self) -> bool {
        let keeps = Self {
            values: self.gives.into(),
            gives: self.gives,
            ..Self::default()
        };
        *self == keeps
    }

    fn lists_operands(&self) -> bool {
        match self.operation {
            operation::SMALL => false,
            operation::SCALE => true,
            _ => (self.operands.iter().zip(0..))
                .any(|(&operand, at)| operand != at || at >= self.values),
        }
    }

    /// The record of format 2. `None` if a field overflows.
    fn bytes(&self, length: usize, head: usize, reports: bool) -> Option<Vec<u32>> {
        if !self.steps.is_empty() {
            return self.bytes_with_steps(length, head);
        }
        let half = |number: usize| u16::try_from(number).ok().map(u16::to_le_bytes);
        let lists = !reports && self.lists_operands();
        let flags =
            (usize::from(self.gives) * record::GIVES) | (usize::from(lists) * record::LISTS);
        let mut bytes = vec![0; record::SIZE];
        bytes[record::LENGTH] = length as u8;
        bytes[record::VALUES] = self.values as u8;
        let operation = half(match self.operation {
            _ if self.is_idle() => 0,
            operation::KEEP if !self.gives => record::DROP << record::OPERATION_SHIFT,
            operation => operation << record::OPERATION_SHIFT | flags,
        })?;
        bytes[record::OPERATION..][..2].copy_from_slice(&operation);
        bytes[record::HEAD..][..2].copy_from_slice(&half(head)?);
        bytes[record::RELEASE] = self.release.map_or(0, |index| index as u8 + 1);
        if let (operation::SMALL, &[number]) = (self.operation, &self.operands[..]) {
            bytes[record::SMALL] = number as u8;
        }
        if self.completes {
            bytes[record::LENGTH] = record::COMPLETES;
            bytes.truncate(record::HEAD);
        }
        for &operand in self.operands.iter().filter(|_| lists) {
            bytes.extend(half(operand)?);
        }
        Some(bytes.into_iter().map(u32::from).collect())
    }

    /// A record that only leads to the steps, those, and then the rule's own record if it does anything.
    fn bytes_with_steps(&self, length: usize, head: usize) -> Option<Vec<u32>> {
        let opening = Self {
            completes: self.completes,
            values: self.values_before,
            operation: step::OPERATION,
            ..Self::default()
        };
        let own = Self {
            steps: Vec::new(),
            values_before: 0,
            ..self.clone()
        };
        let mut cells = opening.bytes(length, head, false)?;
        cells.resize(step::START, 0);
        let end = if own.is_idle() {
            step::DONE
        } else {
            step::THEN
        };
        cells.extend(self.steps.iter().chain(&[end, 0]).copied().map(u32::from));
        if !own.is_idle() {
            cells.extend(own.bytes(length, head, false)?);
        }
        Some(cells)
    }
}

/// The magnitude and the tag. Only the firmware has a number for a value of an enum.
fn encode(constant: Constant, wanted: Scalar) -> Result<(u64, u16), Variant> {
    if let Scalar::Float(bits) = wanted
        && let Some(bits) = constant.float_bits(bits)
    {
        return Ok((bits, 0));
    }
    Ok(match constant {
        Constant::Variant(variant) => return Err(variant),
        Constant::Absent => (0, tag::ABSENT),
        Constant::Bool(value) => (value.into(), 0),
        Constant::Char(byte) => (byte.into(), 0),
        Constant::Number { mantissa, exponent } => {
            let sign = if mantissa < 0 { tag::NEGATIVE } else { 0 };
            (
                mantissa.unsigned_abs() as u64,
                (exponent << tag::EXPONENT_SHIFT) as u16 | sign,
            )
        }
    })
}
