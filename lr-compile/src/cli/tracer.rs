//! `parse --trace` and `--tree`: puts the driver's steps in the grammar's terms and prints them.

use std::io::{self, Write};

use lr_core_nostd::Features;
use lr_core_nostd::format::framing::ending;
use lr_core_nostd::untyped::Step as DriverStep;

use super::Failure;
use super::input::GrammarFile;
use crate::compile::Compiled;
use crate::explain::trace::{self, Step, Token, Trace};
use crate::grammar::{END, Ending, Grammar, Id, Method, TerminalId};
use crate::precedence::Analysis;
use crate::run::{Fault, Record};

#[derive(clap::Args, Clone, Copy)]
pub struct TraceFlags {
    /// Print the stack, the remaining input and the action at each step
    #[arg(long)]
    trace: bool,
    /// Print the parse tree, as text or with `--tree=dot` for Graphviz
    #[arg(long, value_name = "FORM", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    tree: Option<TreeForm>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum TreeForm {
    Text,
    Dot,
}

impl TraceFlags {
    pub fn any(self) -> bool {
        self.trace || self.tree.is_some()
    }
}

pub struct Tracer<'a> {
    flags: TraceFlags,
    grammar: &'a Grammar,
    compiled: &'a Compiled,
    relations: Option<Analysis>,
    /// All of it so far: steps give a token only as an offset and a length.
    pub input: Vec<u8>,
}

impl<'a> Tracer<'a> {
    /// `compiled` must be unoptimised.
    pub fn new(
        flags: TraceFlags,
        file: &'a GrammarFile,
        compiled: &'a Compiled,
        method: Method,
    ) -> Result<Self, Failure> {
        let grammar = &file.grammar;
        let analyse = || file.diagnose(|diagnostics| Analysis::new(grammar, diagnostics));
        let relations = (method == Method::Precedence).then(analyse).transpose()?;
        Ok(Self {
            flags,
            grammar,
            compiled,
            relations,
            input: Vec::new(),
        })
    }

    /// Whether any other line on standard output would spoil what this prints.
    pub fn prints_dot(&self) -> bool {
        self.flags.tree == Some(TreeForm::Dot)
    }

    pub fn write(&self, record: &Record, out: &mut impl Write) -> io::Result<()> {
        for trace in self.trace(record).units(self.grammar) {
            if self.flags.trace {
                trace::write_steps(out, self.grammar, &trace, self.relations.as_ref())?;
                writeln!(out)?;
            }
            match self.flags.tree {
                Some(TreeForm::Text) => trace::write_tree(out, self.grammar, &trace)?,
                Some(TreeForm::Dot) => trace::write_dot(out, self.grammar, &trace)?,
                None => {}
            }
        }
        Ok(())
    }

    fn trace(&self, record: &Record) -> Trace {
        let error = |fault: &Fault| Step::Error(fault.error.kind.name().to_owned());
        let mut faults = record.faults.iter().peekable();
        let (mut steps, mut read) = (Vec::new(), record.offset);
        for (index, &step) in record.steps.iter().enumerate() {
            steps.extend(faults.next_if(|fault| fault.steps <= index).map(error));
            steps.extend(self.translate(step, &mut read));
            if matches!(step, DriverStep::Reduce { to: None, .. }) {
                steps.push(Step::Accept);
            }
        }
        steps.extend(faults.map(error));
        if record.accepted && steps.last() != Some(&Step::Accept) {
            steps.push(Step::Accept);
        }
        let is_end =
            |step: &Step| matches!(step, Step::Token(token) if token.terminal == Some(END));
        let unread = match record.accepted || steps.iter().any(is_end) {
            true => String::new(),
            false => self.rest_of_record(read),
        };
        Trace {
            steps,
            inherited: 0,
            unread,
        }
    }

    fn rest_of_record(&self, from: usize) -> String {
        // Only the parser can tell where such a record ends.
        if self.grammar.device.ending != Ending::Marker {
            return String::new();
        }
        let ends_record = |byte: &u8| self.grammar.device.records && matches!(byte, b'\r' | b'\n');
        let rest = self
            .input
            .get(from..)
            .and_then(|rest| rest.split(ends_record).next());
        String::from_utf8_lossy(rest.unwrap_or_default())
            .trim()
            .to_owned()
    }

    fn has_frames(&self) -> bool {
        self.compiled.blob().needs().features.has(Features::FRAMES)
    }

    /// A token's bytes as text, or else in hex. Those of a decoded frame are not in the input.
    fn shown(&self, bytes: &[u8]) -> String {
        let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        match self.grammar.device.ending {
            Ending::Frame(coding, _) if coding != ending::SILENCE => String::new(),
            _ if self.has_frames() && !bytes.iter().all(is_text) => {
                let pairs = bytes.iter().map(|byte| format!("{byte:02x}"));
                format!("<{}>", String::from_iter(pairs))
            }
            _ => String::from_utf8_lossy(bytes).into_owned(),
        }
    }

    /// Moves `read` past a token.
    fn translate(&self, step: DriverStep, read: &mut usize) -> Option<Step> {
        // The precedence engine's states are none that `show` prints.
        let state = |code: usize| self.compiled.states.get(&(code as u32)).copied();
        Some(match step {
            DriverStep::Token {
                terminal,
                at,
                length,
            } => {
                let rest = self.input.get(at..).unwrap_or_default();
                // A token that was given by name has no length.
                let length = match length {
                    0 if self.has_frames() => 0,
                    0 => rest
                        .iter()
                        .take_while(|byte| !byte.is_ascii_whitespace())
                        .count(),
                    _ => length.min(rest.len()),
                };
                *read = at + length;
                Step::Token(Token {
                    terminal: (terminal < self.grammar.terminals.len())
                        .then(|| TerminalId::new(terminal)),
                    text: self.shown(&rest[..length]),
                })
            }
            DriverStep::Shift { terminal, to } => Step::Shift {
                terminal: TerminalId::new(terminal),
                to: state(to),
            },
            DriverStep::Reduce { rule, to } => Step::Reduce {
                rule: *self.compiled.rules.get(&(rule as u32))?,
                to: to.and_then(state),
            },
            DriverStep::Pop => Step::Pop,
            DriverStep::Discard => Step::Discard,
        })
    }
}
