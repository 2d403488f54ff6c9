//! The error queue of SCPI-99, chapter 21.8, and which standard error a rejection is.

use heapless::Deque;
use lr_core_nostd::{ErrorKind, Rejection};

pub type Error = (i16, &'static str);

const NO_ERROR: Error = (0, "No error");
const DATA_TYPE: Error = (-104, "Data type error");
const PARAMETER_NOT_ALLOWED: Error = (-108, "Parameter not allowed");
const MISSING_PARAMETER: Error = (-109, "Missing parameter");
const UNDEFINED_HEADER: Error = (-113, "Undefined header");
const HEADER_SUFFIX: Error = (-114, "Header suffix out of range");
const INVALID_SUFFIX: Error = (-131, "Invalid suffix");
const OUT_OF_RANGE: Error = (-222, "Data out of range");
const TOO_MUCH_DATA: Error = (-223, "Too much data");
const ILLEGAL_VALUE: Error = (-224, "Illegal parameter value");
const QUEUE_OVERFLOW: Error = (-350, "Queue overflow");
const OVERRUN: Error = (-363, "Input buffer overrun");
const COMMAND_ERROR: Error = (-100, "Command error");

#[derive(Default)]
pub struct Errors {
    queue: Deque<Error, 8>,
    /// The parser's offset for the next byte.
    offset: usize,
    /// The byte being parsed.
    byte: u8,
    /// Whether a unit has begun, and then where the first blank ended its header.
    in_unit: bool,
    header_end: Option<usize>,
}

impl Errors {
    /// Follows the input, since an error's code depends on which part of a unit it is in.
    pub fn note(&mut self, byte: u8) {
        if ends_unit(self.byte) {
            (self.in_unit, self.header_end) = (false, None);
        }
        if byte > b' ' {
            self.in_unit = true;
        } else if self.in_unit {
            self.header_end.get_or_insert(self.offset);
        }
        self.byte = byte;
        self.offset = self.offset.wrapping_add(1);
    }

    /// A full queue keeps its oldest errors, and its last entry says that it overflowed.
    /// Returns the error's code.
    pub fn push(&mut self, rejection: &Rejection<'_>) -> i16 {
        let error = self.classify(rejection);
        if self.queue.push_back(error).is_err()
            && let Some(last) = self.queue.back_mut()
        {
            *last = QUEUE_OVERFLOW;
        }
        error.0
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn pop(&mut self) -> Error {
        self.queue.pop_front().unwrap_or(NO_ERROR)
    }

    pub fn clear(&mut self) {
        self.queue.clear();
    }

    fn classify(&self, rejection: &Rejection<'_>) -> Error {
        let error = rejection.error();
        let expects = |names: &[&str]| {
            let mut expected = rejection.expected().filter_map(|token| token.name());
            expected.any(|name| names.contains(&name))
        };
        // Distances back from the present byte, because offsets wrap around.
        let age = |offset: usize| self.offset.wrapping_sub(offset);
        let in_header = self.header_end.is_none_or(|end| age(error.at) > age(end));
        let at_end = ends_unit(self.byte) && age(error.at) == 1;
        let wants_data = expects(&["NUMBER", "INT", "STRING", "BLOCK", "ON"]);
        match error.kind {
            ErrorKind::Syntax if at_end && wants_data => MISSING_PARAMETER,
            ErrorKind::Syntax if at_end || in_header => UNDEFINED_HEADER,
            ErrorKind::Syntax if expects(&["ON", "CHANNEL", ")"]) => ILLEGAL_VALUE,
            ErrorKind::Syntax if wants_data => DATA_TYPE,
            ErrorKind::Syntax if expects(&["V", "A", "S"]) && self.byte != b',' => INVALID_SUFFIX,
            ErrorKind::Syntax if expects(&["EOL", "(@"]) => PARAMETER_NOT_ALLOWED,
            ErrorKind::Syntax => UNDEFINED_HEADER,
            ErrorKind::OutOfRange if in_header => HEADER_SUFFIX,
            ErrorKind::OutOfRange | ErrorKind::Refused => OUT_OF_RANGE,
            ErrorKind::TooLong => TOO_MUCH_DATA,
            ErrorKind::Overrun => OVERRUN,
            _ => COMMAND_ERROR,
        }
    }
}

fn ends_unit(byte: u8) -> bool {
    matches!(byte, b';' | b'\r' | b'\n')
}
