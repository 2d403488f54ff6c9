//! `lr-compile diff`

use std::path::PathBuf;

use lr_core_nostd::Blob;
use lr_core_nostd::format::signature::EARLY;
use serde_json::{Value, json};

use super::firmware::{Fit, Generated};
use super::language::Language;
use super::{Failure, output};
use crate::diff::{Comparison, Inputs, compare};
use crate::explore::Device;
use crate::flash::declaration;
use crate::run::hex;

/// The most bytes of an input, or characters of its calls, that are shown to people.
const MOST_SHOWN: usize = 160;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar, blob or slot image that devices have
    old: PathBuf,
    /// The one that is to replace it
    new: PathBuf,
    /// The grammar that the firmware was built from [default: OLD]
    #[arg(long, value_name = "GRAMMAR")]
    firmware: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

struct Report<'a> {
    comparison: Comparison,
    old: Device<'a>,
    new: Device<'a>,
    new_actions: Vec<String>,
    fit: Fit,
    /// A blob does not say what more its firmware has than it needs.
    knows_firmware: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let (old_file, new_file) = (Language::load(&args.old)?, Language::load(&args.new)?);
    let (old, new) = (old_file.open()?, new_file.open()?);
    if old.has_lexer() != new.has_lexer() {
        let [bytes, tokens] = if old.has_lexer() {
            [&args.old, &args.new]
        } else {
            [&args.new, &args.old]
        };
        return Err(Failure::Rejected(format!(
            "{} reads bytes and {} reads the tokens of another lexer, so they share no input",
            bytes.display(),
            tokens.display()
        )));
    }
    let named = args.firmware.as_deref().map(Generated::read).transpose()?;
    let firmware = named.as_ref().or(old_file.firmware.as_ref());
    let report = Report {
        comparison: compare(&old, &new),
        old: Device::new(&old),
        new: Device::new(&new),
        new_actions: new_actions(&old.blob, &new.blob),
        fit: (firmware.unwrap_or(&Generated::least_for(&old.blob))).judge(&new.blob),
        knows_firmware: firmware.is_some(),
    };
    match args.json {
        true => output::print_json(&report.as_json())?,
        false => output::print(report.as_text())?,
    }
    match report.comparison.changes.listed.is_empty() {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}

fn new_actions(old: &Blob, new: &Blob) -> Vec<String> {
    let is_new = |signature: u32| old.signatures().all(|it| it | EARLY != signature | EARLY);
    let added = new
        .signatures()
        .zip(new.declarations())
        .filter(|it| is_new(it.0));
    Vec::from_iter(added.map(|(signature, text)| declaration(Some(text), signature)))
}

/// Text for a terminal, which a blob's names must not be able to drive.
fn shown(text: &str) -> String {
    let start = String::from_iter(text.chars().take(MOST_SHOWN));
    let more = if start.len() < text.len() { "..." } else { "" };
    start.replace(char::is_control, "\u{fffd}") + more
}

fn quoted(input: &[u8]) -> String {
    let escaped = input.escape_ascii().to_string();
    let plain = escaped.replace("\\\"", "\"").replace("\\'", "'");
    match plain.len() > MOST_SHOWN {
        true => format!("`{}` ({} bytes)", shown(&plain), input.len()),
        false => format!("`{plain}`"),
    }
}

impl Report<'_> {
    fn fits(&self) -> Option<bool> {
        let fits = self.fit.mismatches.is_empty();
        (fits || self.knows_firmware).then_some(fits)
    }

    fn as_json(&self) -> Value {
        let entry = |input: &Vec<u8>| json!({"input": hex(input), "old": self.old.describe(input), "new": self.new.describe(input)});
        let Comparison {
            changes,
            additions,
            searched,
        } = &self.comparison;
        json!({
            "changes": Value::from_iter(changes.listed.iter().map(entry)),
            "proven": searched.is_none(),
            "searched_bytes": searched,
            "more_changes": changes.has_more,
            "additions": Value::from_iter(additions.listed.iter().map(entry)),
            "more_additions": additions.has_more,
            "new_actions": self.new_actions,
            "fits": self.fits(),
            "mismatches": self.fit.mismatches,
            "note": self.fit.note,
        })
    }

    fn as_text(&self) -> String {
        let mut text = String::new();
        let mut row = |label: &str, value: &str| text += &format!("{label:<10}{value}\n");
        let Comparison {
            changes,
            additions,
            searched,
        } = &self.comparison;
        for input in &changes.listed {
            row("changed", &quoted(input));
            row("  was", &shown(&self.old.describe(input)));
            row("  is", &shown(&self.new.describe(input)));
        }
        for input in &additions.listed {
            row(
                "added",
                &format!(
                    "{} gives {}",
                    quoted(input),
                    shown(&self.new.describe(input))
                ),
            );
        }
        if additions.has_more {
            row("added", "more than is listed");
        }
        self.new_actions
            .iter()
            .for_each(|action| row("action", action));
        row(
            "fits",
            match self.fits() {
                Some(true) => "yes",
                Some(false) => "no",
                None => {
                    "not the least firmware that runs the old blob; name the real one with `--firmware`"
                }
            },
        );
        self.fit
            .mismatches
            .iter()
            .for_each(|reason| row("", reason));
        self.fit.note.iter().for_each(|note| row("note", note));
        row("verdict", &verdict(changes, *searched));
        text
    }
}

fn verdict(changes: &Inputs, searched: Option<usize>) -> String {
    match (changes.listed.len(), searched) {
        (0, None) => "no change, proven for every input".into(),
        (0, Some(bytes)) => format!(
            "no change found, but not proven: searched every sequence of tokens that fits in {bytes} bytes"
        ),
        (1, _) => "1 change".into(),
        (count, _) if changes.has_more => format!("{count} changes, and more may follow"),
        (count, _) => format!("{count} changes"),
    }
}
