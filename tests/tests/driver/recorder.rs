//! A handler that spells out each record's calls and its verdict.

use std::{fmt, mem};

use lr_core_nostd::untyped::{Args, Handler, Value};
use lr_core_nostd::{Accepted, Blob, Decimal, ErrorKind, Piece, Refusal, Rejection, Text};

/// It displays as `add(1, 2)`, or as the calls before an error and then `syntax at 4: off on`.
#[derive(Debug, Default, PartialEq)]
pub struct Record {
    pub offset: usize,
    pub accepted: bool,
    /// A call whose result a later one took is written there, and left empty here.
    pub calls: Vec<String>,
    pub error: String,
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = self.calls.iter().chain([&self.error]);
        f.write_str(&Vec::from_iter(parts.filter(|it| !it.is_empty()).cloned()).join(" "))
    }
}

pub struct Recorder<'a> {
    pub records: Vec<Record>,
    pub open: Record,
    declarations: Vec<&'a str>,
    /// The latest payload, in hex.
    payload: String,
}

impl<'a> Recorder<'a> {
    pub fn new(blob: Blob<'a>) -> Self {
        Self {
            records: Vec::new(),
            open: Record::default(),
            declarations: blob.declarations().collect(),
            payload: String::new(),
        }
    }

    /// Reads it as generated code would.
    fn argument(&mut self, args: &Args<'_>, index: usize, kind: &str) -> Result<String, ErrorKind> {
        if let Some(call) = args.placeholder(index) {
            return Ok(mem::take(&mut self.open.calls[call as usize]));
        }
        let kind = kind.trim_end_matches('?');
        macro_rules! read {
            ($($plain:ident)*) => {
                match kind {
                    $(stringify!($plain) => args.get::<Option<$plain>>(index)?.map(|it| it.to_string()),)*
                    "decimal" => args.get::<Option<Decimal>>(index)?.map(|it| it.to_string()),
                    "char" => args.get::<Option<u8>>(index)?.map(|it| quoted(&[it])),
                    "text" => args.get::<Option<Text<'_>>>(index)?.map(|it| quoted(&it)),
                    "payload" => args.get::<Option<u32>>(index)?.map(|length| {
                        let hex = if length == 0 { "" } else { &self.payload };
                        assert_eq!(hex.len(), 2 * length as usize);
                        format!("<{hex}>")
                    }),
                    _ => panic!("there is no type {kind}"),
                }
            };
        }
        Ok(read!(bool u8 u16 u32 u64 i8 i16 i32 i64).unwrap_or("null".into()))
    }

    fn close(&mut self, offset: usize, accepted: bool) {
        (self.open.offset, self.open.accepted) = (offset, accepted);
        self.records.push(mem::take(&mut self.open));
    }
}

fn quoted(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => serde_json::to_string(text).unwrap(),
        Err(_) => format!("\"{}\"", bytes.escape_ascii()),
    }
}

impl Handler for Recorder<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let (name, rest) = self.declarations[action].split_once('(').unwrap();
        let parameters = rest.split([',', ')']).filter_map(|it| it.split_once(':'));
        let arguments = parameters
            .enumerate()
            .map(|(index, (_, kind))| self.argument(&args, index, kind))
            .collect::<Result<Vec<_>, _>>()?;
        self.open
            .calls
            .push(format!("{name}({})", arguments.join(", ")));
        Ok(Value::placeholder(self.open.calls.len() as u32 - 1))
    }

    fn piece(&mut self, _: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        self.payload.truncate(2 * piece.offset as usize);
        self.payload
            .extend(piece.bytes.iter().map(|byte| format!("{byte:02x}")));
        Ok(())
    }

    fn accepted(&mut self, accepted: Accepted) {
        if accepted.last {
            self.close(accepted.record, true);
        }
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        let mut names = Vec::from_iter(rejection.expected().map(|it| it.name().unwrap_or("?")));
        names.sort_unstable();
        self.open.error = format!("{} at {}", error.kind.name(), error.at);
        if !names.is_empty() {
            self.open.error += &format!(": {}", names.join(" "));
        }
        self.close(error.record, false);
    }
}
