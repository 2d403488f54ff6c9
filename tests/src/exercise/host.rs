//! What the grammar says of the inputs, which decides those that are played.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde_json::Value;
use tempfile::{NamedTempFile, TempPath};

use crate::{Compiler, Record};

pub(super) struct Host<'a> {
    compiler: &'a Compiler,
    blob: TempPath,
    ping: &'a [u8],
    /// An input that makes these calls would seem to have answered the ping.
    ping_calls: Vec<Value>,
    /// The actions that are not played.
    pub except: Vec<String>,
    /// Whether a silence follows each input.
    has_silences: bool,
}

fn calls(records: &[Record]) -> Vec<Value> {
    records
        .iter()
        .flat_map(|it| it.list("calls"))
        .cloned()
        .collect()
}

/// The names of a blob's actions.
fn actions(compiler: &Compiler, blob: &Path) -> Result<Vec<String>> {
    let output = compiler
        .command()
        .args(["inspect", "--json"])
        .arg(blob)
        .output()?;
    let table: Value = serde_json::from_slice(&output.stdout)?;
    let name = |action: &Value| {
        Some(
            action["declaration"]
                .as_str()?
                .split_once('(')?
                .0
                .to_owned(),
        )
    };
    Ok(table["actions"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(name)
        .collect())
}

impl<'a> Host<'a> {
    pub fn new(
        compiler: &'a Compiler,
        grammar: &Path,
        ping: &'a [u8],
        except: &[String],
        has_silences: bool,
    ) -> Result<Self> {
        // A blob is not compiled again for each input.
        let blob = NamedTempFile::with_suffix(".blob")?.into_temp_path();
        match grammar.extension().and_then(|it| it.to_str()) {
            Some("lr" | "y" | "yy" | "bnf") => compiler.build(grammar, &blob, &[])?,
            _ => std::fs::copy(grammar, &blob).map(drop)?,
        }
        let records = compiler.parse(&blob, ping)?;
        let actions = actions(compiler, &blob)?;
        if let Some(unknown) = except.iter().find(|name| !actions.contains(name)) {
            bail!(
                "the grammar has no action `{unknown}`; it has {}",
                actions.join(", ")
            );
        }
        ensure!(
            ping.is_empty() || !records.is_empty() && records.iter().all(Record::is_accepted),
            "the grammar does not accept the ping `{}`: give a whole valid record",
            ping.escape_ascii()
        );
        Ok(Self {
            compiler,
            blob,
            ping,
            ping_calls: Vec::from_iter(calls(&records).pop()),
            except: except.to_vec(),
            has_silences,
        })
    }

    /// The calls of each input, valid or not.
    pub fn calls(&self, inputs: &[Vec<u8>]) -> Result<Vec<Vec<Value>>> {
        let records = match self.has_silences {
            true => self.compiler.parse_bursts(&self.blob, inputs)?,
            false => self.compiler.parse(&self.blob, &inputs.concat())?,
        };
        let (mut rest, mut end) = (&records[..], 0);
        let take = |input: &Vec<u8>| {
            end += input.len() as u64;
            let count = rest.partition_point(|it| it.json()["offset"].as_u64() < Some(end));
            calls(rest.split_off(..count).unwrap_or_default())
        };
        Ok(inputs.iter().map(take).collect())
    }

    pub fn allows(&self, calls: &[Value]) -> bool {
        let is_excepted = |call: &Value| self.except.iter().any(|it| call["action"] == **it);
        !(calls.iter()).any(|call| is_excepted(call) || self.ping_calls.contains(call))
    }

    /// Whether a shortened input may be played. It must not take the ping for a part of itself.
    pub fn allows_alone(&self, input: &[u8]) -> Result<bool> {
        let calls = self.calls(&[input.to_vec(), self.ping.to_vec()])?;
        Ok(self.allows(&calls[0]) && calls[1].ends_with(&self.ping_calls))
    }
}

/// The name of the last action among some calls.
pub(super) fn last_action(calls: &[Value]) -> Option<String> {
    Some(calls.last()?["action"].as_str()?.to_owned())
}
