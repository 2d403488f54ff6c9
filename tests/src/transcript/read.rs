//! The text of a transcript.

use std::fs;
use std::io::{self, Write};
use std::mem;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::{Event, Step, Transcript};
use crate::escape::unescape;

const MARKS: [char; 5] = ['>', '<', '=', '!', '#'];

impl Transcript {
    /// Reads a transcript's file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::named(path, &read_text(path)?)
    }

    /// Reads a transcript from text. Its `! flash` lines start from the current folder.
    pub fn parse(text: &str) -> Result<Self> {
        Self::named(Path::new("transcript"), text)
    }

    /// Reads a transcript's file, or a plain file of commands, one a line.
    pub fn read_script(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = read_text(path)?;
        if text.lines().any(|line| line.starts_with('>')) {
            return Self::named(path, &text);
        }
        let marked = text.lines().map(|line| match line.chars().next() {
            None | Some('!' | '#') => format!("{line}\n"),
            Some(_) => format!("> {line}\n"),
        });
        Self::named(path, &marked.collect::<String>())
    }

    fn named(path: &Path, text: &str) -> Result<Self> {
        let mut steps = vec![Step::new(1, "(the greeting)", Event::Boot)];
        let mut comments = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            read_line(number, line, &mut steps, &mut comments)
                .with_context(|| format!("{}:{number}: {line}", path.display()))?;
        }
        ensure!(
            steps.len() > 1 || !steps[0].replies.is_empty(),
            "{} is empty: write an input as `> TEXT`, and its reply under it",
            path.display()
        );
        let path = path.to_owned();
        Ok(Transcript { path, steps })
    }
}

impl Step {
    fn new(line: usize, source: &str, event: Event) -> Self {
        Step {
            line,
            source: source.to_owned(),
            event,
            comments: Vec::new(),
            calls: Vec::new(),
            replies: Vec::new(),
        }
    }
}

/// Reads UTF-8 or, given a byte-order mark, UTF-16, with any line ends.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let name = path.display();
    let bytes = fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        char::decode_utf16(units).collect::<Result<_, _>>().ok()
    };
    let text: Option<String> = match bytes.as_slice() {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ => str::from_utf8(&bytes).ok().map(str::to_owned),
    };
    let text = text.with_context(|| {
        format!("{name} is not UTF-8: save it so, and send other bytes with `>> \\xNN`")
    })?;
    let text = text.trim_start_matches('\u{feff}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn read_line(
    number: usize,
    line: &str,
    steps: &mut Vec<Step>,
    comments: &mut Vec<String>,
) -> Result<()> {
    let after = |mark| {
        let rest = line.strip_prefix(mark)?;
        Some(rest.strip_prefix(' ').unwrap_or(rest))
    };
    let last = steps.last_mut().context("no greeting")?;
    let event = if let Some(text) = after(">>") {
        Event::Bytes(unescape(text)?)
    } else if let Some(text) = after(">") {
        Event::Line(text.to_owned())
    } else if let Some(text) = after("!") {
        directive(text)?
    } else {
        if line.starts_with('#') || line.trim().is_empty() {
            comments.push(line.to_owned());
        } else if let Some(calls) = after("=") {
            let follows_input = matches!(last.event, Event::Line(_) | Event::Bytes(_));
            ensure!(follows_input, "calls belong under an input, `> TEXT`");
            last.calls.push(calls.to_owned());
        } else {
            last.replies.push(after("<").unwrap_or(line).to_owned());
        }
        return Ok(());
    };
    steps.push(Step {
        comments: mem::take(comments),
        ..Step::new(number, line, event)
    });
    Ok(())
}

fn directive(text: &str) -> Result<Event> {
    let words: Vec<_> = text.split_whitespace().map(str::to_owned).collect();
    match words.split_first() {
        Some((word, [])) if word == "reset" => Ok(Event::Reset),
        Some((word, args @ [_, ..])) if word == "flash" => Ok(Event::Flash(args.to_vec())),
        Some((word, [old, new])) if word == "diff" => Ok(Event::Diff([old.clone(), new.clone()])),
        _ => bail!(
            "expected `! reset`, `! flash GRAMMAR` or `! diff OLD NEW`; write a reply like this as `< !...`"
        ),
    }
}

/// Writes `step` with `replies` in place of its own, so that it reads back as the same step.
pub(super) fn write_step(step: &Step, replies: &[String], out: &mut impl Write) -> io::Result<()> {
    for comment in &step.comments {
        writeln!(out, "{comment}")?;
    }
    if step.event != Event::Boot {
        writeln!(out, "{}", step.source)?;
    }
    for calls in &step.calls {
        writeln!(out, "= {calls}")?;
    }
    for reply in replies {
        let needs_mark = reply.starts_with(MARKS) || reply.trim().is_empty();
        writeln!(out, "{}{reply}", if needs_mark { "< " } else { "" })?;
    }
    out.flush()
}
