//! `lr-compile inspect`

use std::path::{Path, PathBuf};

use lr_core_nostd::format::signature::EARLY;
use lr_core_nostd::{Blob, Firmware};
use serde_json::{Value, json};

use super::input::{self, GrammarFile};
use super::{Failure, output};
use crate::compile::Options;
use crate::flash::{Found, declaration, find_tables, mismatches};
use crate::grammar::Notation;

#[derive(clap::Args)]
pub struct Args {
    /// A blob, a slot image or a dump of flash: raw, Intel HEX or UF2
    blob: PathBuf,
    /// Say whether it fits firmware built from this grammar
    #[arg(long, value_name = "GRAMMAR")]
    firmware: Option<PathBuf>,
    /// Print JSON, a line for each table
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let name = args.blob.display();
    let bytes = input::read_file(&args.blob)?;
    let hint = match Notation::from_path(&args.blob) {
        Some(_) => "; `lr-compile check` describes a grammar",
        None => "",
    };
    let tables =
        find_tables(&bytes).map_err(|why| Failure::Rejected(format!("{name}: {why}{hint}")))?;
    let mut signatures = Vec::new();
    let firmware = args.firmware.as_deref();
    let firmware = firmware
        .map(|path| firmware_of(path, &mut signatures))
        .transpose()?;

    let mut outcome = Ok(());
    let mut separator = "";
    for table in &tables {
        let blob = match Blob::open(&table.blob) {
            Ok(blob) => blob,
            Err(error) => {
                output::error(&format!("{name}: {}: {error}", place(table)));
                outcome = Err(Failure::Reported);
                continue;
            }
        };
        let reasons = firmware.map(|firmware| mismatches(&blob, &firmware));
        let reasons = reasons.as_deref();
        if reasons.is_some_and(|reasons| !reasons.is_empty()) {
            outcome = Err(Failure::Reported);
        }
        match args.json {
            true => output::print_json(&as_json(table, &blob, reasons))?,
            false => output::print(separator.to_owned() + &as_text(table, &blob, reasons))?,
        }
        separator = "\n";
    }
    outcome
}

/// What firmware that is generated from the grammar at `path` offers.
fn firmware_of<'a>(path: &Path, signatures: &'a mut Vec<u32>) -> Result<Firmware<'a>, Failure> {
    let file = GrammarFile::load(path)?;
    let compiled = file.compile(Options::default())?;
    let offer = compiled.offer(&file.grammar);
    signatures.extend(file.grammar.device.actions.iter().map(|it| it.hash()));
    let firmware = Firmware::new(signatures, offer.features, offer.stack, offer.text);
    Ok(firmware.with_tokens(compiled.blob().needs().tokens))
}

/// Each action's declaration and signature.
fn actions(blob: &Blob) -> Vec<(String, u32)> {
    let mut declarations = blob.declarations();
    let action = |signature| (declaration(declarations.next(), signature), signature);
    blob.signatures().map(action).collect()
}

fn is_stripped(blob: &Blob) -> bool {
    blob.tokens().all(|token| token.name().is_none())
}

fn place(table: &Found) -> String {
    match table.slot {
        Some(slot) => format!("the slot at {:#x}", slot.address),
        None => "the blob".into(),
    }
}

fn as_json(table: &Found, blob: &Blob, mismatches: Option<&[String]>) -> Value {
    let needs = blob.needs();
    let action = |(declaration, signature): (String, u32)| {
        json!({
            "declaration": declaration,
            "signature": signature,
            "early": signature & EARLY != 0,
        })
    };
    let slot = table.slot.map(|slot| {
        json!({
            "address": slot.address,
            "generation": slot.generation,
            "signature_bytes": slot.signature_len,
        })
    });
    json!({
        "format": blob.version(),
        "blob_bytes": blob.len(),
        "crc": blob.crc(),
        "slot": slot,
        "stripped": is_stripped(blob),
        "tokens": blob.tokens().count(),
        "lexer": needs.tokens == 0,
        "features": Vec::from_iter(needs.features.to_string().split_whitespace()),
        "stack": needs.stack,
        "text": needs.text,
        "actions": Value::from_iter(actions(blob).into_iter().map(action)),
        "fits": mismatches.map(<[_]>::is_empty),
        "mismatches": mismatches,
    })
}

fn as_text(table: &Found, blob: &Blob, mismatches: Option<&[String]>) -> String {
    let mut text = String::new();
    let mut row = |label: &str, value: String| text += &format!("{label:<10}{value}\n");
    if let Some(slot) = table.slot {
        let (address, generation, len) = (slot.address, slot.generation, slot.signature_len);
        row(
            "slot",
            format!("at {address:#x}, generation {generation}, {len} bytes of signature"),
        );
    }
    let (needs, format) = (blob.needs(), blob.version());
    row(
        "blob",
        format!(
            "format {format}, {} bytes, CRC {:08x}",
            blob.len(),
            blob.crc()
        ),
    );
    let names = if is_stripped(blob) {
        "stripped of names"
    } else {
        "with names"
    };
    let lexer = if needs.tokens == 0 {
        "its own"
    } else {
        "the firmware's"
    };
    row(
        "tokens",
        format!("{}, {names}, from {lexer} lexer", blob.tokens().count()),
    );
    row("features", needs.features.to_string());
    row("stack", format!("{} entries", needs.stack));
    row("text", format!("{} bytes", needs.text));
    for (index, (declaration, signature)) in actions(blob).into_iter().enumerate() {
        let early = if signature & EARLY != 0 {
            "  (runs early)"
        } else {
            ""
        };
        row(
            if index == 0 { "actions" } else { "" },
            format!("{declaration}{early}"),
        );
    }
    if let Some(mismatches) = mismatches {
        row(
            "fits",
            if mismatches.is_empty() { "yes" } else { "no" }.into(),
        );
        mismatches.iter().for_each(|reason| row("", reason.clone()));
    }
    text
}
