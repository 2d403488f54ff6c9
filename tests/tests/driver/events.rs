//! A handler that notes every event as it happens, for tests of timing.

use lr_core_nostd::untyped::{Args, Handler, Parser, Value};
use lr_core_nostd::{Accepted, ErrorKind, Piece, Refusal, Rejection};

use crate::{Language, with_parser};

#[derive(Default)]
pub struct Events {
    names: Vec<String>,
    log: Vec<String>,
    /// The action that refuses whatever it is given.
    pub refuses: &'static str,
}

impl Events {
    /// What has happened since the last call of this.
    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.log).join(" ")
    }
}

impl Handler for Events {
    fn call(&mut self, action: usize, _: Args<'_>) -> Result<Value, ErrorKind> {
        self.log.push(self.names[action].clone());
        match self.names[action] == self.refuses {
            true => Err(Refusal.into()),
            false => Ok(Value::ZERO),
        }
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        let (bytes, offset, total) = (piece.bytes.escape_ascii(), piece.offset, piece.total);
        self.log.push(format!("<{bytes}>{offset}/{total}"));
        (self.names[action] != self.refuses)
            .then_some(())
            .ok_or(Refusal)
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.log
            .push(if accepted.last { "OK" } else { "COMMIT" }.into());
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        self.log.push(format!("{}@{}", error.kind.name(), error.at));
    }
}

pub struct Session<'a, 'b> {
    pub parser: &'a mut Parser<'b>,
    pub events: Events,
}

impl Session<'_, '_> {
    /// The events that these bytes cause.
    pub fn feed(&mut self, bytes: impl AsRef<[u8]>) -> String {
        self.parser.feed(bytes.as_ref(), &mut self.events);
        self.events.take()
    }

    pub fn finish(&mut self) -> String {
        self.parser.finish(&mut self.events);
        self.events.take()
    }
}

impl Language {
    /// Plays `script` to a new parser for each format.
    pub fn session(&self, script: impl Fn(&mut Session<'_, '_>)) {
        for blob in self.formats() {
            let name = |declaration: &str| declaration.split('(').next().unwrap().to_owned();
            let events = Events {
                names: blob.declarations().map(name).collect(),
                ..Events::default()
            };
            with_parser(blob, |parser| script(&mut Session { parser, events })).unwrap();
        }
    }
}
