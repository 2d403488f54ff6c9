//! Transcripts: what is typed, and what should come of it.

mod compare;
mod read;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Output;

use anyhow::{Context, Result};

use crate::{Compiler, Device};
use compare::ANYTHING;
pub use compare::matches;
pub(crate) use read::read_text;

/// Input lines, each with the calls expected on the host and the replies expected of firmware.
///
/// | Line | Meaning |
/// |---|---|
/// | `> TEXT` | send the text and a LF |
/// | `>> TEXT` | send the text alone, with `\r`, `\n`, `\t`, `\\` and `\xNN` as escapes |
/// | `= CALLS` | a [record](crate::Record) that the host makes of that input |
/// | `! reset` | reset the device |
/// | `! flash ARGS` | run `lr-compile flash ARGS` on the device's port; its messages are the reply |
/// | `! diff OLD NEW` | run `lr-compile diff OLD NEW`; what it prints is the reply |
/// | `# TEXT`, or blank | a comment |
/// | `< TEXT`, or any other | a line of the device's reply |
///
/// In what is expected, `...` matches any text, and alone on a line any number of lines.
/// Replies before the first input are the device's greeting.
#[derive(Clone, Debug)]
pub struct Transcript {
    /// For messages, and as the place that `! flash` starts from.
    path: PathBuf,
    steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
struct Step {
    line: usize,
    /// The line as it was written.
    source: String,
    event: Event,
    comments: Vec<String>,
    calls: Vec<String>,
    replies: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
enum Event {
    Boot,
    Line(String),
    Bytes(Vec<u8>),
    Reset,
    Flash(Vec<String>),
    Diff([String; 2]),
}

impl Transcript {
    /// Checks each input's calls against what `lr-compile parse` makes of it with `grammar`.
    ///
    /// An input with no `=` line is not checked, but the transcript must have one somewhere.
    pub fn run_on_host(&self, compiler: &Compiler, grammar: impl AsRef<Path>) -> Result<()> {
        let mut grammar = grammar.as_ref().to_owned();
        let mut failures = Vec::new();
        anyhow::ensure!(
            self.steps.iter().any(|step| !step.calls.is_empty()),
            "{} has nothing to check on the host: put `= CALLS` under an input",
            self.path.display()
        );
        for step in &self.steps {
            let input = match &step.event {
                Event::Line(text) => format!("{text}\n").into_bytes(),
                Event::Bytes(bytes) => bytes.clone(),
                Event::Flash(args) => {
                    grammar = self.folder().join(&args[0]);
                    continue;
                }
                Event::Boot | Event::Reset | Event::Diff(_) => continue,
            };
            if !step.calls.is_empty() {
                let records = compiler.parse(&grammar, &input)?;
                let got: Vec<_> = records.iter().map(ToString::to_string).collect();
                failures.extend(self.difference(step, &step.calls, &got));
            }
        }
        anyhow::ensure!(failures.is_empty(), "{}", failures.join("\n"));
        Ok(())
    }

    /// Checks each input's replies against a device that has just booted.
    ///
    /// It stops at the first difference, since the device's state is unknown from there on.
    pub fn run(&self, device: &mut Device) -> Result<()> {
        self.converse(device, |step, got| {
            if step.event == Event::Boot && step.replies.is_empty() {
                return Ok(());
            }
            let difference = self.difference(step, &step.replies, got);
            difference.map_or(Ok(()), |message| Err(anyhow::anyhow!(message)))
        })
    }

    /// Plays the inputs to a device that has just booted, and writes the transcript that
    /// results. Nothing is checked.
    pub fn record(&self, device: &mut Device, out: &mut impl Write) -> Result<()> {
        self.converse(device, |step, got| Ok(read::write_step(step, got, out)?))
    }

    fn converse(
        &self,
        device: &mut Device,
        mut hear: impl FnMut(&Step, &[String]) -> Result<()>,
    ) -> Result<()> {
        for step in &self.steps {
            let got = self.perform(step, device);
            hear(step, &got.with_context(|| self.place(step))?)?;
        }
        Ok(())
    }

    fn perform(&self, step: &Step, device: &mut Device) -> Result<Vec<String>> {
        let prompts = device.settings.prompt.is_some();
        match &step.event {
            Event::Boot => {}
            Event::Line(text) if prompts => return device.ask(text),
            Event::Line(text) => device.send(format!("{text}\n"))?,
            Event::Bytes(bytes) => device.send(bytes)?,
            Event::Reset => device.reset()?,
            Event::Flash(args) => return self.flash(args, device),
            Event::Diff(files) => return self.diff(files, &device.settings.compiler),
        }
        if prompts {
            return device.read_to_prompt();
        }
        // With no prompt, a reply ends after the lines that are expected and then a silence.
        let mut got = Vec::new();
        for _ in step.replies.iter().filter(|line| *line != ANYTHING) {
            match device.read_line() {
                Ok(line) => got.push(line),
                Err(error) => {
                    let diff = compare::diff(&step.replies, &got).unwrap_or_default();
                    return Err(error.context(format!("the reply is too short\n{diff}")));
                }
            }
        }
        got.extend(device.read_until_quiet()?.lines().map(str::to_owned));
        Ok(got)
    }

    fn flash(&self, args: &[String], device: &mut Device) -> Result<Vec<String>> {
        let mut flash = device.settings.compiler.command();
        flash.arg("flash").arg(self.folder().join(&args[0]));
        let output = device.run_client(|port| {
            flash.args(&args[1..]).args(["--port", port]);
            flash
        })?;
        lines(output)
    }

    fn diff(&self, files: &[String; 2], compiler: &Compiler) -> Result<Vec<String>> {
        let files = files.iter().map(|file| self.folder().join(file));
        lines(compiler.command().arg("diff").args(files).output()?)
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    fn place(&self, step: &Step) -> String {
        format!("{}:{}: {}", self.path.display(), step.line, step.source)
    }

    fn difference(&self, step: &Step, expected: &[String], got: &[String]) -> Option<String> {
        let diff = compare::diff(expected, got)?;
        Some(format!("{}\n{diff}", self.place(step)))
    }
}

/// All that a command printed.
fn lines(output: Output) -> Result<Vec<String>> {
    let text = String::from_utf8([output.stderr, output.stdout].concat())?;
    Ok(text.lines().map(str::to_owned).collect())
}
