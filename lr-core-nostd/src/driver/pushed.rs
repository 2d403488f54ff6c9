//! Hands the tokens of the user's own lexer to the parser.

use super::{Driver, Memory, Sink, Source, Step};
use crate::error::ErrorKind;
use crate::format::{Features, Terminal};
use crate::value::Value;

impl<T: Source> Driver<T> {
    pub fn push<S: Sink<T> + ?Sized>(
        &mut self,
        terminal: Terminal,
        value: Value<T::Word>,
        text: Option<&[u8]>,
        at: usize,
        sink: &mut S,
    ) {
        self.start_token(at);
        if self.depth == 0 && !self.resumed && !self.skipping && self.tables.uses(Features::RECORDS)
        {
            self.record = at;
        }
        let ended = match self.skipping {
            true => terminal == Terminal::END,
            false => self.give(terminal, value, text, sink),
        };
        if ended {
            self.restart(at);
        }
        self.start_token(at);
    }

    /// Ends the tokens at offset `at`.
    pub fn end<S: Sink<T> + ?Sized>(&mut self, at: usize, sink: &mut S) {
        self.start_token(at);
        // A yacc rule may shift the end marker, which then comes again.
        let mut shifts = match Self::links(Features::REPORTS) {
            true => u16::MAX,
            false => 1,
        };
        while !self.skipping && !self.give(Terminal::END, Value::ZERO, None, sink) {
            shifts -= 1;
            if shifts == 0 && !self.skipping {
                self.reject(ErrorKind::Tables, sink);
            }
        }
        self.reset();
    }

    /// Returns whether the token ended its record.
    fn give<S: Sink<T> + ?Sized>(
        &mut self,
        terminal: Terminal,
        value: Value<T::Word>,
        text: Option<&[u8]>,
        sink: &mut S,
    ) -> bool {
        Self::trace(sink, Step::token(terminal, self.offset, 0));
        // A number that is no terminal must not find a goto in the same row.
        let terminal = Terminal(terminal.0.min(self.framing().terminals()));
        let taken = self.shift(terminal, sink).and_then(|state| {
            if self.has_value(terminal) {
                let value = text.map_or(Ok(value), |text| self.keep_text(text))?;
                self.push_value(value)?;
            }
            self.settle(state, terminal, sink)
        });
        taken.is_err_and(|stop| self.stop(stop, terminal, sink))
    }

    #[inline(always)]
    fn has_value(&self, terminal: Terminal) -> bool {
        !self.tables.uses(Features::REPORTS)
            && (self.tables.is_format_1() || self.framing().has_value(terminal))
    }

    fn keep_text(&mut self, text: &[u8]) -> Result<Value<T::Word>, ErrorKind> {
        self.memory.truncate_text(self.kept);
        if !text.iter().all(|&byte| self.memory.push_text(byte)) || !self.token_fits() {
            return Err(ErrorKind::TooLong);
        }
        let value = Value::text(self.kept, text.len());
        self.kept = self.memory.text().len();
        Ok(value)
    }
}
