//! One run of `parse`: feeds the parser, and prints each record as it ends.

use std::io::{BufRead, Write};

use lr_core_nostd::untyped::Parser;

use super::prompt::Prompt;
use super::tracer::Tracer;
use super::{Failure, input, output};
use crate::diagnostic::Diagnostic;
use crate::grammar::END;
use crate::read::describe_character;
use crate::run::{self, Fault, Printer, Recent, Recorder, Vocabulary};

/// What the input is, which decides how it is shown beside an error.
#[derive(Clone, Copy)]
pub enum Wire {
    Text,
    /// Each record may be text or binary.
    Mixed,
    Binary,
}

pub struct Session<'a, W> {
    pub name: String,
    pub json: bool,
    pub wire: Wire,
    pub recorder: Recorder,
    pub printer: Printer<'a>,
    pub tracer: Option<Tracer<'a>>,
    pub recent: Recent,
    pub rejected: bool,
    pub out: W,
}

impl<W: Write> Session<'_, W> {
    pub fn bytes(
        &mut self,
        parser: &mut Parser<'_>,
        source: &mut dyn BufRead,
        chunk: usize,
    ) -> Result<(), Failure> {
        loop {
            let bytes = source
                .fill_buf()
                .map_err(|error| input::unreadable(self.name.as_ref(), &error))?;
            if bytes.is_empty() {
                parser.finish(&mut self.recorder);
                return Ok(());
            }
            self.keep(bytes);
            bytes
                .chunks(chunk)
                .for_each(|piece| parser.feed(piece, &mut self.recorder));
            let length = bytes.len();
            source.consume(length);
            self.print()?;
        }
    }

    /// Each line is bytes in hex, and a silence follows them.
    pub fn bursts(
        &mut self,
        parser: &mut Parser<'_>,
        source: &mut dyn BufRead,
        chunk: usize,
    ) -> Result<(), Failure> {
        for (line, number) in source.split(b'\n').zip(1..) {
            let line = line.map_err(|error| input::unreadable(self.name.as_ref(), &error))?;
            // A lone CR ends a line too.
            for burst in line.split(|&byte| byte == b'\r') {
                let bytes = run::hex_bytes(burst).map_err(|column| {
                    let column = column + (burst.as_ptr().addr() - line.as_ptr().addr());
                    Failure::Usage(format!(
                        "{}:{number}:{column}: `--bursts` takes two hex digits for each byte, as in `01 03 00 6b`",
                        self.name
                    ))
                })?;
                self.keep(&bytes);
                (bytes.chunks(chunk)).for_each(|piece| parser.feed(piece, &mut self.recorder));
                parser.silence(&mut self.recorder);
            }
            self.print()?;
        }
        Ok(())
    }

    pub fn prompt(&mut self, parser: &mut Parser<'_>) -> Result<(), Failure> {
        let mut prompt = Prompt::open()?;
        while prompt.run_line(parser, &mut self.recorder)? {
            self.recorder.end();
            // The console has explained the others.
            let records = &mut self.recorder.records;
            self.rejected |= records.iter().any(|record| !record.faults.is_empty());
            records.retain(|record| record.faults.is_empty());
            self.print()?;
        }
        Ok(())
    }

    pub fn tokens(
        &mut self,
        parser: &mut Parser<'_>,
        source: &mut dyn BufRead,
        vocabulary: &Vocabulary,
    ) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        source
            .read_to_end(&mut bytes)
            .map_err(|error| input::unreadable(self.name.as_ref(), &error))?;
        let text = String::from_utf8_lossy(&bytes);
        self.keep(text.as_bytes());
        for (at, word) in run::words(&text, vocabulary) {
            parser.push(vocabulary.token(word), at, &mut self.recorder);
        }
        parser.finish_at(text.len(), &mut self.recorder);
        Ok(())
    }

    /// Prints the last record, and fails if any was rejected.
    pub fn finish(mut self) -> Result<(), Failure> {
        self.recorder.end();
        self.print()?;
        match self.rejected {
            true => Err(Failure::Reported),
            false => Ok(()),
        }
    }

    /// Keeps input for what is printed about it later.
    fn keep(&mut self, bytes: &[u8]) {
        self.recent.push(bytes);
        if let Some(tracer) = &mut self.tracer {
            tracer.input.extend(bytes);
        }
    }

    /// Prints the records that have ended, so that a live source sees its answers.
    fn print(&mut self) -> Result<(), Failure> {
        for record in std::mem::take(&mut self.recorder.records) {
            self.rejected |= !record.faults.is_empty();
            match &self.tracer {
                // Standard output stays one JSON object a line.
                Some(tracer) if self.json => {
                    tracer.write(&record, &mut std::io::stderr().lock())?
                }
                Some(tracer) => tracer.write(&record, &mut self.out)?,
                None => {}
            }
            if self.json {
                self.printer.json(&record, &mut self.out)?;
            } else if record.faults.is_empty() {
                if self.tracer.as_ref().is_some_and(Tracer::prints_dot) {
                    continue;
                }
                writeln!(
                    self.out,
                    "{}",
                    format!("ok {}", self.printer.text(&record)).trim_end()
                )?;
            } else {
                self.out.flush()?;
                record.faults.iter().for_each(|fault| self.explain(fault));
            }
        }
        Ok(self.out.flush()?)
    }

    /// A binary record's bytes, with a mark under the one at fault.
    fn hex_dump(&self, fault: &Fault) -> Option<String> {
        let (bytes, place) = self.recent.around(fault.error.record, fault.error.at)?;
        let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        match self.wire {
            Wire::Text => return None,
            Wire::Mixed if bytes.iter().take(place + 1).all(is_text) => return None,
            _ => {}
        }
        let pairs = String::from_iter(bytes.iter().map(|byte| format!(" {byte:02x}")));
        Some(format!("|{pairs}\n|{} ^^", "   ".repeat(place)))
    }

    fn explain(&mut self, fault: &Fault) {
        let rest = self.recent.since(fault.error.at);
        let expected = run::expected_list(&self.printer.tokens, fault, rest);
        if let Some(dump) = self.hex_dump(fault) {
            let message = format!("{}: {}\n{dump} {expected}", self.name, fault.error);
            return output::error(message.trim_end());
        }
        let Some((source, line, span)) = self.recent.excerpt(&self.name, fault.error.at) else {
            return output::error(format!("{}: {} {expected}", self.name, fault.error).trim_end());
        };
        let mut diagnostic = Diagnostic::error(fault.error.to_string()).label(span, expected);
        // A grammar that ends its records at a CR too never fails at one that could end a record.
        let could_end = fault.expected.contains(&(END.0 as u16));
        diagnostic
            .notes
            .extend(surprise(self.recent.since(fault.error.at), could_end));
        output::eprint(&(diagnostic.render_from(&source, line, output::colour()) + "\n"));
    }
}

/// Names the start of `rest`, where the line that is shown would not give it away.
fn surprise(rest: &[u8], could_end: bool) -> Option<String> {
    match rest {
        [0, 1..=127, 0, ..] | [1..=127, 0, 1..=127, 0, ..] => {
            Some("this looks like UTF-16: save it as UTF-8, or with a byte-order mark".into())
        }
        [b'\r', b'\n', ..] if could_end => Some("this line ends in CR and LF".into()),
        [quote @ (b'"' | b'\''), text @ ..] if is_unclosed(*quote, text) => {
            Some("this string has no closing quote".into())
        }
        [b'\r' | b'\n' | b' '..=b'~', ..] | [] => None,
        [byte, ..] => Some(
            match rest[..rest.len().min(4)]
                .utf8_chunks()
                .next()?
                .valid()
                .chars()
                .next()
            {
                Some(character) => format!("this is {}", describe_character(character)),
                None => format!("this is the byte {byte:#04x}"),
            },
        ),
    }
}

fn is_unclosed(quote: u8, text: &[u8]) -> bool {
    let mut line = text
        .iter()
        .take_while(|byte| !matches!(byte, b'\r' | b'\n'));
    !line.any(|&byte| byte == quote)
}
