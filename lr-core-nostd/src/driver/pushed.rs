//! Hands the tokens of the user's own lexer to the parser.

use super::{Driver, Sink, Source, Step};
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
        self.next_token();
        self.origin = at.wrapping_sub(self.start);
        if self.depth == 0 && !self.resumed && !self.skipping && self.tables.uses(Features::RECORDS)
        {
            self.record = at;
        }
        if !self.skipping {
            self.give(terminal, value, text, sink);
        } else if terminal == Terminal::END {
            self.restart();
        }
    }

    /// Ends the tokens at offset `at`.
    pub fn end<S: Sink<T> + ?Sized>(&mut self, at: usize, sink: &mut S) {
        self.next_token();
        self.origin = at.wrapping_sub(self.start);
        // A yacc rule may shift the end marker, which then comes again.
        let mut shifts = match Self::links(Features::REPORTS) {
            true => u16::MAX,
            false => 1,
        };
        while !self.skipping {
            self.give(Terminal::END, Value::ZERO, None, sink);
            shifts -= 1;
            if self.depth == 0 {
                break;
            } else if shifts == 0 && !self.skipping {
                self.reject(ErrorKind::Tables, at, sink);
            }
        }
        self.reset();
    }

    fn give<S: Sink<T> + ?Sized>(
        &mut self,
        terminal: Terminal,
        value: Value<T::Word>,
        text: Option<&[u8]>,
        sink: &mut S,
    ) -> Option<()> {
        Self::trace(sink, Step::token(terminal, self.offset(), 0));
        // A number that is no terminal must not find a goto in the same row.
        self.set_terminal(Terminal(terminal.0.min(self.framing().terminals())));
        let state = self.shift(sink)?;
        if self.has_value(self.terminal()) {
            let value = text.map_or(Ok(value), |text| self.keep_text(text));
            if let Err(kind) = value.and_then(|value| self.push_value(value)) {
                return self.stop(kind, sink);
            }
        }
        self.settle(state, sink)
    }

    #[inline(always)]
    fn has_value(&self, terminal: Terminal) -> bool {
        !self.tables.uses(Features::REPORTS)
            && (self.tables.is_format_1() || self.framing().has_value(terminal))
    }

    fn keep_text(&mut self, text: &[u8]) -> Result<Value<T::Word>, ErrorKind> {
        // The text is no part of the input, so the token in hand stays empty.
        self.fill = self.kept;
        text.iter().for_each(|&byte| self.store(byte));
        let end = core::mem::replace(&mut self.fill, self.start);
        if !self.has_room(end) {
            return Err(ErrorKind::TooLong);
        }
        let start = core::mem::replace(&mut self.kept, end);
        Ok(Value::text(start, text.len()))
    }
}
