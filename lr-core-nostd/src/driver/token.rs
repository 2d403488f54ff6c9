//! Turns a match of the lexer into a token and its value.

use super::shift_reduce::Look;
use super::{Buffer, Driver, Profile, Sink, Step};
use crate::error::ErrorKind;
use crate::expected::Probe;
use crate::format::records::form::{self, flag, kind};
use crate::format::{Cells, END, Features, Section};
use crate::tables::Tables;
use crate::value::{self, Value, Word};

/// A token's bytes: the first `carried` at `start` in the text buffer, and then `part`.
#[derive(Clone, Copy)]
pub(super) struct Bytes<'a> {
    start: usize,
    part: &'a [u8],
}

/// The details of a form.
#[derive(Clone, Copy)]
struct Details<'a> {
    forms: Cells<'a>,
    at: usize,
}

impl Details<'_> {
    #[inline(always)]
    fn get(self, field: usize) -> usize {
        self.forms.get(self.at + field)
    }

    #[inline(always)]
    fn has(self, flag: usize) -> bool {
        self.get(form::FLAGS) & flag != 0
    }
}

impl<P: Profile, T: Tables> Driver<P, T> {
    #[inline(always)]
    fn details(&self, at: usize) -> Details<'_> {
        Details {
            forms: self.tables.cells(Section::Forms),
            at,
        }
    }

    /// Acts on a match: the carried bytes but the last `earlier`, and then `part`.
    #[inline(always)]
    pub(super) fn matched(
        &mut self,
        found: usize,
        part: &[u8],
        earlier: usize,
        sink: &mut impl Sink<P::Word>,
    ) {
        self.carried -= earlier;
        let length = self.carried.wrapping_add(part.len());
        let end = self.offset.wrapping_add(length);
        let sum = self.sum_finished(part, earlier > 0);
        let mut ended = false;
        if found >= form::FIRST {
            ended = self.token(found - form::FIRST, part, sum, sink);
        } else if found == form::RESUME {
            ended = true;
        } else if found == form::FAIL && !self.skipping {
            self.reject(ErrorKind::Syntax, sink);
        }
        (self.offset, self.carried) = (end, 0);
        if ended {
            self.restart();
        }
    }

    /// Returns whether the token ended its record.
    #[inline(always)]
    fn token(
        &mut self,
        number: usize,
        part: &[u8],
        sum: u32,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        let forms = self.tables.cells(Section::Forms);
        let (terminal, details) = (forms.get(2 * number), forms.get(2 * number + 1));
        let bytes = Bytes {
            start: self.kept,
            part,
        };
        let rare = Features::LOOK_BACK
            .with(Features::CHECKSUM)
            .with(Features::PAYLOADS)
            .with(Features::SYNC);
        if Self::links(rare) && details != 0 {
            let (kind, flags) = (
                self.details(details).get(form::KIND),
                self.details(details).get(form::FLAGS),
            );
            if kind == kind::SKIP {
                return false;
            }
            if Self::links(Features::PAYLOADS) && kind == kind::PAYLOAD {
                let action = self.tables.action(self.details(details).get(form::ACTION));
                let count = self.number(details, bytes);
                return self.begin_payload(
                    terminal,
                    count,
                    self.in_range(details, count).is_some(),
                    action,
                    sink,
                );
            }
            if Self::links(Features::SYNC) && flags & flag::SYNC != 0 {
                self.restart();
                self.restart_sum_with(bytes.start, part);
            }
            if flags & flag::RESTARTS_SUM != 0 {
                self.restart_sum();
            }
        }
        sink.step(Step::Token {
            terminal,
            at: self.offset,
            length: self.carried.wrapping_add(part.len()),
        });
        self.take(
            terminal,
            Look::Lexed {
                details,
                bytes,
                sum,
            },
            sink,
        )
    }

    /// A token's value. It is read only once the token is known to fit, so that a syntax error
    /// comes before an error of range.
    #[inline(always)]
    pub(super) fn value(
        &mut self,
        details: usize,
        bytes: Bytes<'_>,
        sum: u32,
    ) -> Result<Value<P::Word>, ErrorKind> {
        if details == 0 {
            return Ok(Value::ZERO);
        }
        match self.details(details).get(form::KIND) {
            kind::TEXT if Self::links(Features::TEXT) => self.text(details, bytes),
            kind::INTEGER.. if Self::links(Features::INTEGERS.with(Features::DECIMALS)) => {
                let value = self.number(details, bytes);
                let value = self.in_range(details, value).ok_or(ErrorKind::OutOfRange)?;
                let checked = Self::links(Features::CHECKSUM)
                    && self.details(details).get(form::KIND) == kind::CHECKSUM;
                if checked && value.magnitude != self.final_sum(sum).into() {
                    Err(ErrorKind::Checksum)
                } else {
                    Ok(value)
                }
            }
            _ => Ok(Value::ZERO),
        }
    }

    #[inline(always)]
    fn number(
        &mut self,
        details: usize,
        Bytes { start, part }: Bytes<'_>,
    ) -> Option<Value<P::Word>> {
        // The same limit holds whether or not the token came whole.
        let end = start
            .saturating_add(self.carried)
            .saturating_add(part.len());
        if end > self.memory.text.capacity() {
            return None;
        }
        let mut raw = part;
        if self.carried > 0 {
            self.stash(start, part);
            raw = self.memory.text.get(start..end)?;
        }
        let details = self.details(details);
        let digits =
            raw.get(details.get(form::FRONT)..raw.len().checked_sub(details.get(form::BACK))?)?;
        let radix = details.get(form::BASE) as u8;
        if Self::links(Features::DECIMALS) && details.get(form::KIND) == kind::DECIMAL {
            return value::decimal(digits);
        }
        let value = match Self::links(Features::BYTES) && radix == 0 {
            true => raw_integer(digits, details)?,
            false => value::integer(digits, radix, Self::links(Features::TAGS))?,
        };
        P::Word::fits(value.magnitude, details.get(form::LIMIT) as u32).then_some(value)
    }

    #[inline(always)]
    fn in_range(&self, details: usize, value: Option<Value<P::Word>>) -> Option<Value<P::Word>> {
        let details = self.details(details);
        if !Self::links(Features::RANGES) || !details.has(flag::RANGED) {
            return value;
        }
        let bound = |offset| details.forms.number(details.at + form::RANGE + offset, 8) as i64;
        value.filter(|value| {
            value
                .signed()
                .is_some_and(|number| (bound(0)..=bound(8)).contains(&number))
        })
    }

    /// Leaves the token's text, without its frame and with its escapes decoded, at `kept`.
    #[inline(always)]
    fn text(
        &mut self,
        at: usize,
        Bytes { start, part }: Bytes<'_>,
    ) -> Result<Value<P::Word>, ErrorKind> {
        let end = start
            .saturating_add(self.carried)
            .saturating_add(part.len());
        self.stash(start, part);
        let details = Details {
            forms: self.tables.cells(Section::Forms),
            at,
        };
        let mut from = start + details.get(form::FRONT);
        let to = end.saturating_sub(details.get(form::BACK));
        let buffer = match self.memory.text.get_mut(..end) {
            Some(raw) if to.saturating_sub(from) <= details.get(form::LIMIT) => {
                raw.get_mut(..to).unwrap_or(&mut [])
            }
            _ => return Err(ErrorKind::TooLong),
        };
        let first = self.kept;
        let mut next = to;
        if from != first || details.get(form::FLAGS) != 0 {
            next = first;
            while let Some([byte, rest @ ..]) = buffer.get(from..) {
                let (mut bytes, mut count) = (u32::from(*byte), 1);
                from += 1;
                if Self::links(Features::ESCAPES)
                    && usize::from(*byte) == details.get(form::BASE)
                    && details.has(flag::ESCAPES)
                {
                    let codes =
                        Self::links(Features::CODE_ESCAPES) && details.has(flag::CODE_ESCAPES);
                    let taken;
                    (bytes, count, taken) =
                        value::unescape(rest, codes).ok_or(ErrorKind::Escape)?;
                    from += taken;
                } else if Self::links(Features::TEXT_EDITS) && details.has(flag::UPPER) {
                    bytes = byte.to_ascii_uppercase().into();
                }
                for _ in 0..count {
                    *buffer.get_mut(next).ok_or(ErrorKind::TooLong)? = bytes as u8;
                    (bytes, next) = (bytes >> 8, next + 1);
                }
            }
            if Self::links(Features::TEXT_EDITS) && details.has(flag::TRIM) {
                next = first
                    + buffer
                        .get(first..next)
                        .map_or(0, |text| text.trim_ascii_end().len());
            }
        }
        self.kept = next;
        Ok(Value::text(first, next - first))
    }

    /// Takes a token from the user's own lexer.
    pub fn push(
        &mut self,
        terminal: usize,
        value: Value<P::Word>,
        text: Option<&[u8]>,
        at: usize,
        sink: &mut impl Sink<P::Word>,
    ) {
        let ended = match self.skipping {
            true => terminal == END,
            false => self.give(terminal, value, text, at, sink),
        };
        if ended {
            self.restart();
        }
    }

    /// Returns whether the token ended its record.
    pub(super) fn give(
        &mut self,
        terminal: usize,
        value: Value<P::Word>,
        text: Option<&[u8]>,
        at: usize,
        sink: &mut impl Sink<P::Word>,
    ) -> bool {
        self.offset = at;
        sink.step(Step::Token {
            terminal,
            at,
            length: 0,
        });
        // A number that is no terminal must not find a goto in the same row.
        self.take(
            terminal.min(self.terminals()),
            Look::Given { value, text },
            sink,
        )
    }

    /// Copies text from the user's own lexer.
    pub(super) fn given_text(&mut self, text: &[u8]) -> Result<Value<P::Word>, ErrorKind> {
        let first = self.kept;
        self.stash(first, text);
        self.memory
            .text
            .get(first..first.saturating_add(text.len()))
            .ok_or(ErrorKind::TooLong)?;
        self.kept += text.len();
        Ok(Value::text(first, text.len()))
    }

    /// After a record starts at a sync token, whose bytes the sum must cover.
    fn restart_sum_with(&mut self, start: usize, part: &[u8]) {
        if Self::links(Features::CHECKSUM) {
            self.sum_carried(start);
            self.sum_finished(part, false);
        }
    }
}

fn raw_integer<W: Word>(bytes: &[u8], details: Details<'_>) -> Option<Value<W>> {
    let append = |number: W, byte: &u8| {
        number.append(
            256,
            if details.has(flag::UPPER) {
                byte.to_ascii_uppercase()
            } else {
                *byte
            }
            .into(),
        )
    };
    let magnitude = match details.has(flag::LITTLE_ENDIAN) {
        true => bytes.iter().rev().try_fold(W::ZERO, append)?,
        false => bytes.iter().try_fold(W::ZERO, append)?,
    };
    Some(Value { magnitude, tag: 0 })
}
