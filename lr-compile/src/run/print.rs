//! Prints records, as JSON or for people.

use std::io::{self, Write};

use lr_core_nostd::{Blob, Token};

use super::{Argument, Fault, Record};
use crate::grammar::Signature;
use crate::grammar::escape_controls;

pub struct Printer<'a> {
    pub tokens: Vec<Token<'a>>,
    signatures: Vec<Signature>,
}

impl<'a> Printer<'a> {
    pub fn new(blob: Blob<'a>, signatures: &[Signature]) -> Self {
        Self {
            tokens: blob.tokens().collect(),
            signatures: signatures.to_vec(),
        }
    }

    /// One line.
    pub fn json(&self, record: &Record, out: &mut impl Write) -> io::Result<()> {
        write!(
            out,
            r#"{{"offset":{},"ok":{}"#,
            record.offset,
            record.faults.is_empty()
        )?;
        if let Some(first) = record.faults.first() {
            out.write_all(b",")?;
            self.fault(first, out)?;
        }
        if record.faults.len() > 1 || record.accepted && !record.faults.is_empty() {
            write!(out, r#","recovered":{},"errors":["#, record.accepted)?;
            separated(&record.faults, out, |fault, out| {
                out.write_all(b"{")?;
                self.fault(fault, out)?;
                out.write_all(b"}")
            })?;
            out.write_all(b"]")?;
        }
        out.write_all(br#","calls":["#)?;
        separated(&record.calls, out, |call, out| {
            let signature = &self.signatures[call.action];
            out.write_all(br#"{"action":"#)?;
            string(&signature.name, out)?;
            out.write_all(br#","args":{"#)?;
            separated(
                signature.parameters.iter().zip(&call.arguments),
                out,
                |((name, _), argument), out| {
                    string(name, out)?;
                    out.write_all(b":")?;
                    json_value(argument, out)
                },
            )?;
            out.write_all(b"}}")
        })?;
        out.write_all(b"]}\n")
    }

    fn fault<W: Write>(&self, fault: &Fault, out: &mut W) -> io::Result<()> {
        write!(
            out,
            r#""error":"{}","at":{},"expected":["#,
            fault.error.kind.name(),
            fault.error.at
        )?;
        separated(&fault.expected, out, |&number, out| {
            match self.tokens.get(usize::from(number)).and_then(Token::name) {
                Some(name) => string(name, out),
                None => write!(out, "{number}"),
            }
        })?;
        out.write_all(b"]")?;
        match fault.range {
            Some((least, most)) => write!(out, r#","range":[{least},{most}]"#),
            None => Ok(()),
        }
    }

    /// The calls, with each result written in place: `pwm(1, add(2, 3))`.
    pub fn text(&self, record: &Record) -> String {
        let mut calls: Vec<String> = Vec::new();
        for call in &record.calls {
            let mut text = format!("{}(", self.signatures[call.action].name);
            for (index, argument) in call.arguments.iter().enumerate() {
                text += if index == 0 { "" } else { ", " };
                match argument {
                    // A result that is used again is given as in JSON.
                    Argument::Call(earlier)
                        if calls.get(*earlier).is_some_and(|call| !call.is_empty()) =>
                    {
                        text += &std::mem::take(&mut calls[*earlier])
                    }
                    Argument::Payload(bytes) => text += &format!("<{}>", hex(bytes)),
                    Argument::Text(bytes) if str::from_utf8(bytes).is_err() => {
                        text += &format!("\"{}\"", bytes.escape_ascii())
                    }
                    other => {
                        let mut json = Vec::new();
                        json_value(other, &mut json).expect("a vector takes any bytes");
                        text += &String::from_utf8_lossy(&json);
                    }
                }
            }
            calls.push(text + ")");
        }
        calls.retain(|call| !call.is_empty());
        calls.join(" ")
    }
}

/// The word that opens `rest` and the keywords that it is only the start of, if there are any.
fn cut_keyword<'a, 'b>(
    expected: &[Token<'a>],
    rest: &'b [u8],
) -> Option<(&'b [u8], Vec<Token<'a>>)> {
    let keyword = |token: &Token<'a>| token.name().filter(|_| token.is_literal()).unwrap_or("");
    let shared = |token: &Token<'a>| {
        let same =
            |&(a, b): &(u8, &u8)| a == *b || token.ignores_case() && a.eq_ignore_ascii_case(b);
        keyword(token).bytes().zip(rest).take_while(same).count()
    };
    let (word, after) = rest.split_at(expected.iter().map(shared).max()?);
    let candidates = Vec::from_iter(
        expected
            .iter()
            .copied()
            .filter(|it| shared(it) == word.len()),
    );
    let is_cut = word.last()?.is_ascii_alphanumeric()
        && !after.first().is_some_and(u8::is_ascii_alphanumeric)
        && candidates.iter().all(|it| keyword(it).len() > word.len());
    is_cut.then_some((word, candidates))
}

/// `` expected `on` or `off` ``, or nothing. `rest` is the input from the fault on.
pub fn expected_list(tokens: &[Token<'_>], fault: &Fault, rest: &[u8]) -> String {
    const MOST: usize = 24;
    if let Some((least, most)) = fault.range {
        return format!("expected {least} to {most}");
    }
    let known = |&number: &u16| tokens.get(usize::from(number)).copied();
    let known: Vec<_> = fault.expected.iter().filter_map(known).collect();
    let (lead, known) = match cut_keyword(&known, rest) {
        Some((word, candidates)) => {
            let word = String::from_utf8_lossy(word);
            (
                format!("`{}` is only the start of", word.escape_debug()),
                candidates,
            )
        }
        None => ("expected".into(), known),
    };
    let mut names: Vec<_> = known
        .iter()
        .take(MOST)
        .map(|token| escape_controls(&token.to_string()))
        .collect();
    names.extend(
        known
            .len()
            .checked_sub(MOST + 1)
            .map(|more| format!("{} more", more + 1)),
    );
    match names.split_last() {
        None => String::new(),
        Some((only, [])) => format!("{lead} {only}"),
        Some((last, others)) => format!("{lead} {} or {last}", others.join(", ")),
    }
}

fn separated<T, W: Write>(
    items: impl IntoIterator<Item = T>,
    out: &mut W,
    mut each: impl FnMut(T, &mut W) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        each(item, out)?;
    }
    Ok(())
}

fn string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// `shortest` is the shortest number that reads back the same. Its sign needs a point only at zero.
fn float(shortest: String, out: &mut impl Write) -> io::Result<()> {
    let whole = shortest.strip_suffix(".0").filter(|&whole| whole != "-0");
    out.write_all(whole.unwrap_or(&shortest).as_bytes())
}

fn json_value<W: Write>(argument: &Argument, out: &mut W) -> io::Result<()> {
    match argument {
        Argument::Absent => out.write_all(b"null"),
        Argument::Bool(value) => write!(out, "{value}"),
        Argument::Integer(value) => write!(out, "{value}"),
        Argument::Decimal(value) => write!(out, "{value}"),
        // JSON has only finite numbers, and a raw field may hold others.
        Argument::F32(value) if !value.is_finite() => write!(out, r#""{value}""#),
        Argument::F64(value) if !value.is_finite() => write!(out, r#""{value}""#),
        Argument::F32(value) => float(format!("{value:?}"), out),
        Argument::F64(value) => float(format!("{value:?}"), out),
        Argument::List(items) => {
            out.write_all(b"[")?;
            separated(items, out, json_value)?;
            out.write_all(b"]")
        }
        Argument::Call(index) => write!(out, r#"{{"call":{index}}}"#),
        Argument::Text(bytes) if str::from_utf8(bytes).is_ok() => {
            string(&String::from_utf8_lossy(bytes), out)
        }
        Argument::Text(bytes) | Argument::Payload(bytes) => {
            write!(out, r#"{{"bytes":"{}"}}"#, hex(bytes))
        }
    }
}
