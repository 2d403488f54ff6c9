//! Each rule's effect as the cells that the driver runs.

use lr_core_nostd::Features;
use lr_core_nostd::format::records::program::{operation, tag, then};

use crate::grammar::{Constant, Effect, Grammar, Id, IdVec, Notation, Operand, Rule, RuleId};

pub struct Programs {
    /// The cells of the constants, which open the section.
    pub constants: Vec<u32>,
    /// With `Features::REPORTS`, one cell: the number to report, or 0.
    pub of_rule: IdVec<RuleId, Vec<u32>>,
    pub features: Features,
    pool: Vec<Constant>,
}

impl Programs {
    pub fn new(grammar: &Grammar) -> Self {
        let mut programs = Self {
            constants: Vec::new(),
            of_rule: IdVec::default(),
            features: Features::default(),
            pool: Vec::new(),
        };
        for (id, rule) in grammar.rules.pairs() {
            let cells = match grammar.notation {
                Notation::Lr => programs
                    .program(grammar, rule)
                    .into_iter()
                    .map(|cell| cell as u32)
                    .collect(),
                _ => vec![if rule.effect == Effect::Report {
                    id.0
                } else {
                    0
                }],
            };
            programs.of_rule.add(cells);
        }
        programs.need(grammar.notation != Notation::Lr, Features::REPORTS);
        programs
    }

    /// Whether reducing the rule changes nothing but the state.
    pub fn is_idle(&self, rule: RuleId) -> bool {
        self.of_rule[rule].iter().all(|&cell| cell == 0)
    }

    fn need(&mut self, needed: bool, feature: Features) {
        if needed {
            self.features = self.features.with(feature);
        }
    }

    fn program(&mut self, grammar: &Grammar, rule: &Rule) -> Vec<usize> {
        let length = rule.body.len();
        let mut cells = match &rule.effect {
            Effect::Call(action, operands) => {
                let call = operation::CALL + action.index();
                [call]
                    .into_iter()
                    .chain(
                        operands
                            .iter()
                            .map(|&operand| self.operand(operand, length)),
                    )
                    .collect()
            }
            _ if rule.completes => vec![operation::KEEP],
            Effect::None | Effect::Report | Effect::Copy(Operand::Position(0)) => {
                vec![operation::KEEP]
            }
            Effect::Copy(Operand::Constant(Constant::Absent)) => {
                self.need(true, Features::TAGS);
                vec![operation::ABSENT]
            }
            Effect::Copy(Operand::Constant(constant))
                if matches!(encode(*constant), (0..256, 0)) =>
            {
                vec![operation::SMALL, encode(*constant).0 as usize]
            }
            Effect::Copy(operand) => vec![operation::COPY, self.operand(*operand, length)],
            Effect::Scale(position, power) => {
                self.need(true, Features::DECIMALS);
                vec![
                    operation::SCALE,
                    *position,
                    (i32::from(*power) + 128) as usize,
                ]
            }
        };
        let finished = |&position: &usize| {
            grammar.holds_text(rule.body[position])
                && rule.effect != Effect::Copy(Operand::Position(position))
        };
        let release = (0..length)
            .find(finished)
            .map_or(then::NOTHING, |position| then::RELEASE + position);
        cells.insert(
            0,
            if rule.completes {
                then::ACCEPT
            } else {
                release
            },
        );
        cells
    }

    fn operand(&mut self, operand: Operand, length: usize) -> usize {
        let constant = match operand {
            Operand::Position(position) => return position,
            Operand::Constant(constant) => constant,
        };
        let number = self
            .pool
            .iter()
            .position(|&known| encode(known) == encode(constant))
            .unwrap_or_else(|| {
                let (magnitude, tag) = encode(constant);
                self.constants.extend(
                    magnitude
                        .to_le_bytes()
                        .into_iter()
                        .chain(tag.to_le_bytes())
                        .map(u32::from),
                );
                self.need(true, Features::CONSTANTS);
                self.pool.push(constant);
                self.pool.len() - 1
            });
        length + number
    }
}

/// The magnitude and the tag.
fn encode(constant: Constant) -> (u64, u16) {
    match constant {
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
    }
}
