//! Runs whole inputs on the real driver, many times over.

use std::cell::RefCell;

use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Step, Value};
use lr_core_nostd::{Accepted, Blob, Decimal, Error, ErrorKind, Piece, Refusal, Rejection};

use super::tables::Tables;
use crate::run::{self, Argument, Printer, Record, Recorder, Vocabulary};

pub struct Device<'a> {
    blob: Blob<'a>,
    /// For tables that have no lexer.
    vocabulary: Option<Vocabulary>,
    memory: RefCell<(Vec<Slot>, Vec<u8>, Recorder)>,
}

/// What became of an input.
#[derive(Default)]
pub struct Run {
    /// The accepted records. Their calls mean nothing if there is an error.
    pub records: Vec<Record>,
    pub errors: Vec<Error>,
    pub terminals: Vec<usize>,
    /// Whether the last record had ended before the input did.
    pub is_closed: bool,
}

/// Leaves out the expected tokens of an error, which take a thousand times as long as the rest.
struct Listener<'r> {
    recorder: &'r mut Recorder,
    run: Run,
}

impl Run {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty()
    }
}

impl<'a> Device<'a> {
    pub fn new(tables: &Tables<'a>) -> Self {
        let (blob, needs) = (tables.blob, tables.blob.needs());
        let recorder = Recorder::new(blob, false).expect("the tables have read the declarations");
        Self {
            blob,
            vocabulary: (!tables.has_lexer()).then(|| Vocabulary::new(blob, None)),
            memory: (
                vec![Slot::EMPTY; needs.stack],
                vec![0; needs.text],
                recorder,
            )
                .into(),
        }
    }

    fn with_parser<T>(
        &self,
        run: impl FnOnce(&mut Parser<'_>, &mut Recorder) -> T,
    ) -> (T, Vec<Record>) {
        let (stack, text, recorder) = &mut *self.memory.borrow_mut();
        let mut parser = Parser::with_memory(self.blob, stack, text).expect("the blob's own sizes");
        let outcome = run(&mut parser, recorder);
        recorder.end();
        (outcome, std::mem::take(&mut recorder.records))
    }

    /// Returns whether the parser was between records when the input ended.
    fn feed(&self, parser: &mut Parser<'_>, input: &[u8], handler: &mut impl Handler) -> bool {
        let Some(vocabulary) = &self.vocabulary else {
            parser.feed(input, handler);
            let is_idle = parser.is_idle();
            parser.finish(handler);
            return is_idle;
        };
        for (at, word) in run::words(&String::from_utf8_lossy(input), vocabulary) {
            parser.push(vocabulary.token(word), at, handler);
        }
        let is_idle = parser.is_idle();
        parser.finish_at(input.len(), handler);
        is_idle
    }

    pub fn run(&self, input: &[u8]) -> Run {
        let (run, mut records) = self.with_parser(|parser, recorder| {
            let mut listener = Listener::new(recorder);
            listener.run.is_closed = self.feed(parser, input, &mut listener);
            listener.run
        });
        records.retain(|record| record.accepted);
        Run { records, ..run }
    }

    /// Every call of a run, by name. A result is numbered among them all.
    pub fn calls(&self, run: &Run) -> Vec<(String, Vec<Argument>)> {
        let signatures = &self.memory.borrow().2.signatures;
        let mut calls = Vec::new();
        for record in &run.records {
            let earlier = calls.len();
            calls.extend(record.calls.iter().map(|call| {
                let arguments = call
                    .arguments
                    .iter()
                    .map(|it| comparable(it, earlier))
                    .collect();
                (signatures[call.action].name.clone(), arguments)
            }));
        }
        calls
    }

    /// The calls of an input as people write them, or its first error.
    pub fn describe(&self, input: &[u8]) -> String {
        let (_, records) = self.with_parser(|parser, recorder| self.feed(parser, input, recorder));
        let printer = Printer::new(self.blob, &self.memory.borrow().2.signatures);
        let Some(fault) = records.iter().find_map(|record| record.faults.first()) else {
            let texts = records.iter().map(|record| printer.text(record));
            let calls = Vec::from_iter(texts.filter(|text| !text.is_empty())).join(" ");
            return if calls.is_empty() {
                "no calls".into()
            } else {
                calls
            };
        };
        let error = format!("{} at byte {}", fault.error.kind, fault.error.at);
        match run::expected_list(&printer.tokens, fault, &[]) {
            expected if expected.is_empty() => error,
            expected => format!("{error}: {expected}"),
        }
    }
}

/// An argument in a form that is equal for equal values, whatever type holds them. `earlier` records
/// have made so many calls.
fn comparable(argument: &Argument, earlier: usize) -> Argument {
    // As text, a float that is not a number equals itself.
    let float = |text: String| Argument::Payload(text.into());
    match *argument {
        Argument::Call(number) => Argument::Call(earlier + number),
        Argument::F32(number) => float(format!("{number:e}")),
        Argument::F64(number) => float(format!("{number:e}")),
        Argument::Integer(number) => i64::try_from(number).map_or(argument.clone(), |it| {
            Argument::Decimal(Decimal::new(it, 0))
        }),
        Argument::List(ref items) => {
            Argument::List(items.iter().map(|it| comparable(it, earlier)).collect())
        }
        _ => argument.clone(),
    }
}

impl<'r> Listener<'r> {
    fn new(recorder: &'r mut Recorder) -> Self {
        let run = Run::default();
        Self { recorder, run }
    }
}

impl Handler for Listener<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        self.recorder.call(action, args)
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        self.recorder.piece(action, piece)
    }

    fn rule(&mut self, number: u16) {
        self.recorder.rule(number);
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.recorder.accepted(accepted);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.run.errors.push(rejection.error());
    }

    fn step(&mut self, step: Step) {
        if let Step::Token { terminal, .. } = step {
            self.run.terminals.push(terminal);
        }
    }
}
