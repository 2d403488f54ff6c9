//! The host's side of a comparison: `lr-compile`, run as a user runs it.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt};

use anyhow::{Context, Result, bail};
use serde_json::Value;

/// The `lr-compile` program.
#[derive(Clone, Debug)]
pub struct Compiler {
    program: PathBuf,
    folder: Option<PathBuf>,
}

impl Default for Compiler {
    /// The one that `LR_COMPILE` names, or else the one on `PATH`.
    fn default() -> Self {
        Compiler::at(env::var_os("LR_COMPILE").unwrap_or_else(|| "lr-compile".into()))
    }
}

impl Compiler {
    /// The one at `path`.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Compiler {
            program: path.into(),
            folder: None,
        }
    }

    /// The same, run in `folder`, from which relative paths such as that of `--key` then start.
    pub fn in_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// A command that runs it.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        command
    }

    /// Runs `lr-compile build GRAMMAR -o OUTPUT OPTIONS`.
    pub fn build(&self, grammar: &Path, output: &Path, options: &[&str]) -> Result<()> {
        let mut build = self.command();
        build.arg("build").arg(grammar).arg("-o").arg(output);
        let output = build.args(options).output().context(self.missing())?;
        if !output.status.success() {
            bail!("{}", String::from_utf8_lossy(&output.stderr).trim_end());
        }
        Ok(())
    }

    /// Parses `input` with a grammar or a blob.
    pub fn parse(&self, grammar: &Path, input: &[u8]) -> Result<Vec<Record>> {
        // A device gets a byte-order mark as it is, so the host must too.
        self.parse_as(grammar, input, "--raw")
    }

    /// The same with a silence after each of `bursts`.
    pub(crate) fn parse_bursts(&self, grammar: &Path, bursts: &[Vec<u8>]) -> Result<Vec<Record>> {
        let line =
            |burst: &Vec<u8>| String::from_iter(burst.iter().map(|it| format!("{it:02x}"))) + "\n";
        let lines = String::from_iter(bursts.iter().map(line));
        self.parse_as(grammar, lines.as_bytes(), "--bursts")
    }

    fn parse_as(&self, grammar: &Path, input: &[u8], flag: &str) -> Result<Vec<Record>> {
        let mut stdin = tempfile::tempfile()?;
        stdin.write_all(input)?;
        stdin.rewind()?;
        let mut parse = self.command();
        parse.arg("parse").arg(grammar);
        parse.args(["-", "--json", flag]);
        let output = parse.stdin(stdin).output().context(self.missing())?;
        let lines = str::from_utf8(&output.stdout)?.lines();
        let records: Vec<_> = lines.map(Record::from_json).collect::<Result<_>>()?;
        // A rejected record fails the command too.
        if !output.status.success() && records.iter().all(Record::is_accepted) {
            bail!("{}", String::from_utf8_lossy(&output.stderr).trim_end());
        }
        Ok(records)
    }

    /// The records that `lr-compile generate GRAMMAR OPTIONS` writes.
    pub fn generate(&self, grammar: &Path, options: &[&str]) -> Result<Vec<Vec<u8>>> {
        let mut generate = self.command();
        generate.arg("generate").arg(grammar).arg("--bursts");
        let output = generate.args(options).output().context(self.missing())?;
        if !output.status.success() {
            bail!("{}", String::from_utf8_lossy(&output.stderr).trim_end());
        }
        let byte = |pair: &[u8]| Ok(u8::from_str_radix(str::from_utf8(pair)?, 16)?);
        let lines = str::from_utf8(&output.stdout)?.lines();
        lines
            .map(|line| line.as_bytes().chunks(2).map(byte).collect())
            .collect()
    }

    fn missing(&self) -> String {
        let path = self.program.display();
        format!("cannot start {path}: put lr-compile on PATH, or its path in LR_COMPILE")
    }
}

/// What became of one record of the input.
///
/// It displays as its calls with inner calls folded in, `pwm(1, add(2, 3))`, or as `error:`
/// and the tokens that were expected.
#[derive(Clone, Debug, PartialEq)]
pub struct Record(Value);

impl Record {
    /// Reads a line of `lr-compile parse --json`.
    pub fn from_json(line: &str) -> Result<Self> {
        let json = serde_json::from_str(line).with_context(|| format!("not a record: {line}"))?;
        Ok(Record(json))
    }

    /// Everything that is known of it.
    pub fn json(&self) -> &Value {
        &self.0
    }

    /// Whether it was valid.
    pub fn is_accepted(&self) -> bool {
        self.0["ok"] == true
    }

    pub(crate) fn list(&self, key: &str) -> &[Value] {
        self.0[key].as_array().map_or(&[], Vec::as_slice)
    }

    fn outer_calls(&self) -> Vec<String> {
        let mut calls: Vec<Option<String>> = Vec::new();
        for call in self.list("calls") {
            let args = call["args"].as_object().into_iter().flatten();
            let args: Vec<_> = args.map(|(_, arg)| argument(arg, &mut calls)).collect();
            calls.push(Some(format!(
                "{}({})",
                plain(&call["action"]),
                args.join(", ")
            )));
        }
        calls.into_iter().flatten().collect()
    }
}

/// Spells an argument. One that is an earlier call's result takes that call out of `calls`.
fn argument(arg: &Value, calls: &mut [Option<String>]) -> String {
    let inner = arg["call"].as_u64().and_then(|n| calls.get_mut(n as usize));
    match (inner.and_then(Option::take), arg["bytes"].as_str()) {
        (Some(call), _) => call,
        (_, Some(hex)) => format!("<{hex}>"),
        _ if arg.is_number() => shortest(&arg.to_string()).to_owned(),
        _ => match arg.as_array() {
            Some(items) => {
                let items = Vec::from_iter(items.iter().map(|item| argument(item, calls)));
                format!("[{}]", items.join(", "))
            }
            None => arg.to_string(),
        },
    }
}

/// A number without the zeros that end its fraction, so that `0.250` reads as `0.25` does.
fn shortest(number: &str) -> &str {
    match number.contains('.') && !number.contains(['e', 'E']) {
        true => number.trim_end_matches('0').trim_end_matches('.'),
        false => number,
    }
}

fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_accepted() {
            return f.write_str(&self.outer_calls().join(" "));
        }
        let expected: Vec<_> = self.list("expected").iter().map(plain).collect();
        match expected.as_slice() {
            [] => write!(f, "error: ({})", plain(&self.0["error"])),
            tokens => write!(f, "error: {}", tokens.join(" ")),
        }
    }
}
