//! `lr-compile inspect`

use std::path::PathBuf;

use lr_core_nostd::Blob;
use lr_core_nostd::format::signature::EARLY;
use serde_json::{Value, json};

use super::firmware::{Fit, Generated};
use super::language::Language;
use super::signing::{Signed, VerifyFlag};
use super::{Failure, output};
use crate::flash::{Found, declaration};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, a blob, or a slot image or dump of flash: raw, Intel HEX or UF2
    #[arg(value_name = "BLOB|IMAGE|GRAMMAR")]
    blob: PathBuf,
    /// Say whether it fits firmware built from this grammar
    #[arg(long, value_name = "GRAMMAR")]
    firmware: Option<PathBuf>,
    #[command(flatten)]
    verify: VerifyFlag,
    /// Print JSON, a line for each table
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let name = args.blob.display();
    let tables = Language::load(&args.blob)?.tables;
    let firmware = args.firmware.as_deref().map(Generated::read).transpose()?;
    let key = args.verify.key()?;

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
        let fit = firmware.as_ref().map(|firmware| firmware.judge(&blob));
        let fit = fit.as_ref();
        let signed = Signed::judge(table, key);
        if fit.is_some_and(|fit| !fit.mismatches.is_empty()) || signed.refusal().is_some() {
            outcome = Err(Failure::Reported);
        }
        match args.json {
            true => output::print_json(&as_json(table, &blob, fit, &signed))?,
            false => output::print(separator.to_owned() + &as_text(table, &blob, fit, &signed))?,
        }
        separator = "\n";
    }
    outcome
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

fn as_json(table: &Found, blob: &Blob, fit: Option<&Fit>, signed: &Signed) -> Value {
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
        "signature": signed.as_json(),
        "stripped": is_stripped(blob),
        "tokens": blob.tokens().count(),
        "lexer": needs.tokens == 0,
        "features": Vec::from_iter(needs.features.to_string().split_whitespace()),
        "stack": needs.stack,
        "values": needs.values,
        "text": needs.text,
        "actions": Value::from_iter(actions(blob).into_iter().map(action)),
        "fits": fit.map(|fit| fit.mismatches.is_empty()),
        "mismatches": fit.map(|fit| &fit.mismatches),
        "note": fit.and_then(|fit| fit.note.as_ref()),
    })
}

fn as_text(table: &Found, blob: &Blob, fit: Option<&Fit>, signed: &Signed) -> String {
    let mut text = String::new();
    let mut row = |label: &str, value: String| text += &format!("{label:<10}{value}\n");
    if let Some(slot) = table.slot {
        let (address, generation, len) = (slot.address, slot.generation, slot.signature_len);
        row(
            "slot",
            format!("at {address:#x}, generation {generation}, {len} bytes of signature"),
        );
    }
    signed.rows().for_each(|(label, value)| row(label, value));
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
    row("values", format!("{} at once", needs.values));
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
    if let Some(Fit { mismatches, note }) = fit {
        row(
            "fits",
            if mismatches.is_empty() { "yes" } else { "no" }.into(),
        );
        mismatches.iter().for_each(|reason| row("", reason.clone()));
        note.iter().for_each(|note| row("note", note.clone()));
    }
    text
}
