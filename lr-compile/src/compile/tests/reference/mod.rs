//! A plain interpreter of a `Grammar`, which shares nothing with the packed tables or the driver.
//!
//! It keeps the whole input, asks a copy of the stack which tokens may come next, and looks for
//! just those. Records end at `\n`, which no other token may hold.

mod lexer;
mod table;

use lr_core_nostd::{Decimal, ErrorKind};

use crate::grammar::*;
use crate::run::{Argument, Call};
use table::{Move, Row};

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub kind: ErrorKind,
    pub at: usize,
    pub expected: Vec<u16>,
}

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub offset: usize,
    /// For a rejected record, those up to its last shift.
    pub calls: Vec<Call>,
    pub failure: Option<Failure>,
    /// Where the error follows a value at once, as the `x` of `0x` does, the same record with the
    /// value itself blamed.
    pub or_else: Option<Box<Outcome>>,
    pub depth: usize,
}

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    rows: Vec<Row>,
}

#[derive(Clone)]
struct Parse {
    states: Vec<usize>,
    values: Vec<Argument>,
    outcome: Outcome,
}

impl<'a> Interpreter<'a> {
    /// `None` if the grammar has a conflict.
    pub fn new(grammar: &'a Grammar) -> Option<Self> {
        table::build(grammar).map(|rows| Self { grammar, rows })
    }

    pub fn run(&self, input: &[u8]) -> Vec<Outcome> {
        if !self.grammar.device.records {
            return Vec::from_iter(self.record(input, 0));
        }
        let mut end = 0;
        let record = |line: &[u8]| {
            end += line.len() + 1;
            self.record(line, end - line.len() - 1)
        };
        input
            .split(|&byte| byte == b'\n')
            .filter_map(record)
            .collect()
    }

    /// `None` if it is blank.
    fn record(&self, line: &[u8], offset: usize) -> Option<Outcome> {
        let mut parse = Parse {
            states: vec![0],
            values: Vec::new(),
            outcome: Outcome {
                offset,
                ..Outcome::default()
            },
        };
        let (mut at, mut or_else) = (0, None);
        loop {
            let blank = self.grammar.device.records && parse.values.is_empty();
            let takes = |&id: &TerminalId| {
                !(blank && id == END) && self.reduce(&mut parse.clone(), id).is_some()
            };
            let wanted: Vec<_> = self.grammar.terminals.ids().filter(takes).collect();
            let fail = |parse: &Parse, kind, or_else: &Option<Box<Outcome>>| {
                let expected = wanted.iter().filter(|_| kind == ErrorKind::Syntax);
                let expected = expected.map(|id| id.0 as u16).collect();
                Outcome {
                    failure: Some(Failure {
                        kind,
                        at: offset + at,
                        expected,
                    }),
                    or_else: or_else.clone(),
                    ..parse.outcome.clone()
                }
            };
            if at == line.len() && blank {
                return None;
            } else if at == line.len() && wanted.contains(&END) {
                self.reduce(&mut parse, END);
                return Some(parse.outcome);
            }
            let Some(lexed) = lexer::next(self.grammar, &wanted, &line[at..]) else {
                return Some(fail(&parse, ErrorKind::Syntax, &or_else));
            };
            or_else = None;
            if let Some(id) = lexed.terminal {
                let terminal = &self.grammar.terminals[id];
                let mut forms = terminal.lexeme.iter().flat_map(|lexeme| &lexeme.forms);
                if let Some(longer) = line.get(at..=at + lexed.length)
                    && terminal.reading != Reading::None
                    && forms.any(|form| lexer::could_go_on(&form.pattern, longer))
                {
                    or_else = Some(Box::new(fail(&parse, ErrorKind::Syntax, &None)));
                }
                let Some(Move::To(state)) = self.reduce(&mut parse, id) else {
                    panic!("the lexer finds only tokens that can be shifted");
                };
                match value(terminal.reading, lexed.form, &line[at..at + lexed.length]) {
                    Ok(value) => parse.push(state, value),
                    Err(kind) => return Some(fail(&parse, kind, &or_else)),
                }
            }
            at += lexed.length;
        }
    }

    /// Reduces until `terminal` is shifted or accepted, unless it is an error.
    fn reduce(&self, parse: &mut Parse, terminal: TerminalId) -> Option<Move> {
        let step = |parse: &Parse, symbol| self.rows[*parse.states.last()?].get(&symbol).copied();
        // Precedence can settle a cyclic grammar into reductions without end.
        for _ in 0..1000 {
            let rule = match step(parse, Symbol::Terminal(terminal))? {
                Move::Reduce(rule) => &self.grammar.rules[rule],
                other => return Some(other),
            };
            let body = parse.values.split_off(parse.values.len() - rule.body.len());
            parse.states.truncate(parse.values.len() + 1);
            let value = apply(&rule.effect, &body, &mut parse.outcome.calls);
            let Some(Move::To(state)) = step(parse, Symbol::Nonterminal(rule.head)) else {
                panic!("every reduction has its goto");
            };
            let depth = parse.outcome.depth;
            parse.push(state, value);
            if rule.completes {
                // The driver accepts at this point, and pushes nothing.
                parse.outcome.depth = depth;
            }
        }
        None
    }
}

impl Parse {
    fn push(&mut self, state: usize, value: Argument) {
        self.states.push(state);
        self.values.push(value);
        self.outcome.depth = self.outcome.depth.max(self.values.len());
    }
}

fn apply(effect: &Effect, body: &[Argument], calls: &mut Vec<Call>) -> Argument {
    let operand = |operand: &Operand| match *operand {
        Operand::Constant(Constant::Variant(variant)) => {
            Argument::Text(variant.name.as_bytes().into())
        }
        Operand::Position(position) => body[position].clone(),
        Operand::Constant(Constant::Absent) => Argument::Absent,
        Operand::Constant(Constant::Bool(value)) => Argument::Bool(value),
        Operand::Constant(Constant::Char(byte)) => Argument::Text(vec![byte]),
        Operand::Constant(Constant::Number { mantissa, .. }) => Argument::Integer(mantissa),
    };
    match effect {
        Effect::Copy(source) => operand(source),
        Effect::Call(action, operands) => {
            calls.push(Call {
                action: action.index(),
                arguments: operands.iter().map(operand).collect(),
            });
            Argument::Call(calls.len() - 1)
        }
        _ => Argument::Absent,
    }
}

fn value(reading: Reading, form: &Form, token: &[u8]) -> Result<Argument, ErrorKind> {
    let bytes = &token[form.front..token.len() - form.back];
    let text = String::from_utf8_lossy(bytes);
    match reading {
        Reading::Integer { scalar, .. } => {
            let radix = match form.coding {
                Coding::Base(radix) => radix.into(),
                _ => 10,
            };
            let (least, most) = scalar.range().unwrap();
            let number = i128::from_str_radix(&text, radix).ok();
            let number = number.filter(|number| (least..=most).contains(number));
            number.map(Argument::Integer).ok_or(ErrorKind::OutOfRange)
        }
        Reading::Decimal => {
            let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
            let mantissa = format!("{whole}{fraction}").parse();
            let mantissa = mantissa.map_err(|_| ErrorKind::OutOfRange)?;
            Ok(Argument::Decimal(Decimal::new(
                mantissa,
                -(fraction.len() as i16),
            )))
        }
        Reading::Text { limit, .. } if bytes.len() > limit => Err(ErrorKind::TooLong),
        Reading::Text { .. } | Reading::Char { .. } => Ok(Argument::Text(bytes.to_vec())),
        _ => Ok(Argument::Absent),
    }
}
