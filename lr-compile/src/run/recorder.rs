//! A handler that notes what firmware would be asked to do.

use lr_core_nostd::untyped::{Args, Handler, Items, Step, Value};
use lr_core_nostd::{
    Accepted, Blob, Decimal, Error, ErrorKind, Features, LoadError, Piece, Refusal, Rejection, Text,
};

use crate::grammar::{Count, Scalar, Signature, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Absent,
    Bool(bool),
    Integer(i128),
    Decimal(Decimal),
    F32(f32),
    F64(f64),
    Text(Vec<u8>),
    List(Vec<Argument>),
    Payload(Vec<u8>),
    /// The result of this earlier call of the record.
    Call(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// An index of [`Recorder::signatures`].
    pub action: usize,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub error: Error,
    /// Terminals, by number.
    pub expected: Vec<u16>,
    /// How many of the record's steps came before it.
    pub steps: usize,
    /// The least and the most of an integer that was out of range.
    pub range: Option<(i128, i128)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub offset: usize,
    pub calls: Vec<Call>,
    /// Only recovery by yacc's `error` token lets there be more than one.
    pub faults: Vec<Fault>,
    /// Whether the parse reached the record's end, which after a fault is by such recovery.
    pub accepted: bool,
    pub steps: Vec<Step>,
}

pub struct Recorder {
    /// The blob's actions, and last `rule(number)` for the rules of yacc and textbook grammars.
    pub signatures: Vec<Signature>,
    /// Finished records, for the caller to take.
    pub records: Vec<Record>,
    open: Record,
    payloads: Vec<Vec<u8>>,
    /// That of the argument which the last call failed on.
    range: Option<(i128, i128)>,
    recovers: bool,
    traces: bool,
}

impl Recorder {
    pub fn new(blob: Blob<'_>, traces: bool) -> Result<Self, LoadError> {
        let declarations = blob.declarations().chain(["rule(number:u16)"]);
        Ok(Self {
            signatures: declarations
                .map(Signature::parse)
                .collect::<Option<_>>()
                .ok_or(LoadError::Structure)?,
            records: Vec::new(),
            open: Record::default(),
            payloads: Vec::new(),
            range: None,
            recovers: blob.needs().features.has(Features::REPORTS),
            traces,
        })
    }

    /// Closes a record that the input ended after errors.
    pub fn end(&mut self) {
        if !self.open.faults.is_empty() || !self.open.calls.is_empty() {
            self.close();
        }
    }

    fn close(&mut self) {
        self.records.push(std::mem::take(&mut self.open));
        self.payloads.clear();
    }

    /// A value of an enum, by its name.
    fn variant(&self, number: u16) -> Argument {
        let declared = self.signatures.get(usize::from(number));
        let name = declared.and_then(|it| it.name.split_once('.'));
        Argument::Text(name.map_or("", |it| it.1).into())
    }

    fn list(
        &self,
        args: &Args<'_>,
        index: usize,
        item: Scalar,
    ) -> Result<Option<Vec<Argument>>, ErrorKind> {
        macro_rules! items {
            ($item:ty, $argument:expr) => {
                (args.get::<Option<Items<'_, $item>>>(index)?)
                    .map(|items| items.map($argument).collect())
            };
            ($integer:ty) => {
                items!($integer, |it| Argument::Integer(it.into()))
            };
        }
        Ok(match item {
            Scalar::Bool => items!(bool, Argument::Bool),
            Scalar::Char => items!(u8, |it| Argument::Text(vec![it])),
            Scalar::Unsigned(8) => items!(u8),
            Scalar::Unsigned(16) => items!(u16),
            Scalar::Unsigned(32) | Scalar::Payload | Scalar::Piece => items!(u32),
            Scalar::Unsigned(_) => items!(u64),
            Scalar::Signed(8) => items!(i8),
            Scalar::Signed(16) => items!(i16),
            Scalar::Signed(32) => items!(i32),
            Scalar::Signed(_) => items!(i64),
            Scalar::Decimal => items!(Decimal, Argument::Decimal),
            Scalar::Float(32) => items!(f32, Argument::F32),
            Scalar::Float(_) => items!(f64, Argument::F64),
            Scalar::Enum(_) => items!(u16, |it| self.variant(it)),
            Scalar::Text => items!(Text<'_>, |it| Argument::Text(it.to_vec())),
        })
    }

    /// Checks ranges as generated code does.
    fn argument(
        &mut self,
        args: &Args<'_>,
        index: usize,
        kind: Type,
    ) -> Result<Argument, ErrorKind> {
        if let Some(call) = args.placeholder(index) {
            return Ok(Argument::Call(call as usize));
        }
        let present = match kind.scalar {
            _ if kind.count != Count::One => {
                self.list(args, index, kind.scalar)?.map(Argument::List)
            }
            Scalar::Float(32) => args.get::<Option<f32>>(index)?.map(Argument::F32),
            Scalar::Float(_) => args.get::<Option<f64>>(index)?.map(Argument::F64),
            Scalar::Enum(_) => args.get::<Option<u16>>(index)?.map(|it| self.variant(it)),
            Scalar::Bool => args.get::<Option<bool>>(index)?.map(Argument::Bool),
            Scalar::Char => args
                .get::<Option<u8>>(index)?
                .map(|byte| Argument::Text(vec![byte])),
            Scalar::Unsigned(_) | Scalar::Signed(_) => {
                let number = match kind.scalar {
                    Scalar::Signed(_) => {
                        args.get::<Option<i64>>(index).map(|it| it.map(i128::from))
                    }
                    _ => args.get::<Option<u64>>(index).map(|it| it.map(i128::from)),
                };
                let (least, most) = kind.scalar.range().unwrap_or_default();
                match number {
                    Ok(number) if number.is_none_or(|it| (least..=most).contains(&it)) => {
                        number.map(Argument::Integer)
                    }
                    _ => {
                        self.range = Some((least, most));
                        return Err(args.out_of_range(index));
                    }
                }
            }
            Scalar::Decimal => args.get::<Option<Decimal>>(index)?.map(Argument::Decimal),
            Scalar::Text => args
                .get::<Option<Text<'_>>>(index)?
                .map(|text| Argument::Text(text.to_vec())),
            Scalar::Payload | Scalar::Piece => args.get::<Option<u32>>(index)?.map(|length| {
                let latest = self
                    .payloads
                    .iter()
                    .rposition(|payload| payload.len() == length as usize);
                Argument::Payload(
                    latest
                        .map(|index| self.payloads.remove(index))
                        .unwrap_or_default(),
                )
            }),
        };
        Ok(present.unwrap_or(Argument::Absent))
    }
}

impl Handler for Recorder {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let count = self
            .signatures
            .get(action)
            .ok_or(ErrorKind::Tables)?
            .parameters
            .len();
        // Last first, so that each of several payloads of one length finds its own bytes. All are
        // read, so that the error is that of the first which fails, as in generated code.
        let argument =
            |index: usize| self.argument(&args, index, self.signatures[action].parameters[index].1);
        let arguments: Vec<_> = (0..count).rev().map(argument).collect();
        let arguments = arguments.into_iter().rev().collect::<Result<_, _>>()?;
        self.open.calls.push(Call { action, arguments });
        Ok(Value::placeholder(self.open.calls.len() as u32 - 1))
    }

    fn piece(&mut self, _: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        match self.payloads.last_mut() {
            Some(payload) if piece.offset > 0 => payload.extend(piece.bytes),
            _ => self.payloads.push(piece.bytes.to_vec()),
        }
        Ok(())
    }

    fn rule(&mut self, number: u16) {
        self.open.calls.push(Call {
            action: self.signatures.len() - 1,
            arguments: vec![Argument::Integer(number.into())],
        });
    }

    fn accepted(&mut self, accepted: Accepted) {
        if accepted.last {
            (self.open.offset, self.open.accepted) = (accepted.record, true);
            self.close();
        }
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        let stated = rejection.range();
        self.open.offset = error.record;
        self.open.faults.push(Fault {
            error,
            expected: rejection.expected().map(|token| token.number()).collect(),
            steps: self.open.steps.len(),
            range: self
                .range
                .take()
                .or(stated.map(|it| ((*it.start()).into(), (*it.end()).into()))),
        });
        if !self.recovers {
            self.close();
        }
    }

    fn step(&mut self, step: Step) {
        if self.traces {
            // The terminator of a blank record belongs to no record.
            if let [Step::Token { terminal: 0, .. }] = self.open.steps[..]
                && matches!(step, Step::Token { .. })
            {
                self.open.steps.clear();
            }
            self.open.steps.push(step);
        }
    }
}
