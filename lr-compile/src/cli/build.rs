//! `lr-compile build`

use std::path::PathBuf;

use super::flags::TableFlags;
use super::input::GrammarFile;
use super::signing::SignFlags;
use super::{Failure, output};
use crate::compile::{Options, Tuning};
use crate::flash::Signer;
use crate::grammar::Notation;
use crate::read::reference::reference;
use crate::{emit, flash};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Where to write the result, or `-` for standard output [default: the grammar's name with
    /// the extension of --emit, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    tables: TableFlags,
    /// What to write
    #[arg(long, value_enum, default_value_t = Emit::Blob)]
    emit: Emit,
    /// The flash address of a hex or uf2 image, such as 0x38000
    #[arg(long, value_name = "A", value_parser = address)]
    address: Option<u32>,
    /// The chip's family in a uf2 image, such as 0xe48bff56 for the RP2040
    #[arg(long, value_name = "ID", value_parser = address)]
    family: Option<u32>,
    #[command(flatten)]
    signing: SignFlags,
    /// What the parser of --emit rust favours [default: size]
    #[arg(long, value_enum, value_name = "GOAL")]
    tune: Option<Tuning>,
    /// Add to --emit rust a Command enum of the top actions, for async firmware
    #[arg(long)]
    commands: bool,
    /// Leave out token names and help text
    #[arg(long)]
    strip: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Emit {
    /// The packed tables
    Blob,
    /// A Rust module with a typed parser
    Rust,
    /// A C header with the blob and typed callbacks
    C,
    /// A slot image in Intel HEX
    Hex,
    /// A slot image in UF2
    Uf2,
    /// A reference of the commands, for the device's manual
    Markdown,
}

fn address(text: &str) -> Result<u32, std::num::ParseIntError> {
    let text = text.replace('_', "").to_ascii_lowercase();
    match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    }
}

pub fn run(args: Args) -> Result<(), Failure> {
    let address = match (args.emit, args.address) {
        (Emit::Hex | Emit::Uf2, None) => {
            return Err(Failure::Usage(
                "an image needs the slot's address: add --address".into(),
            ));
        }
        (Emit::Blob | Emit::Rust | Emit::C | Emit::Markdown, Some(_)) => {
            return Err(Failure::Usage(
                "--address goes with --emit hex or uf2".into(),
            ));
        }
        (_, address) => address.unwrap_or(0),
    };
    if args.family.is_some() && args.emit != Emit::Uf2 {
        return Err(Failure::Usage("--family goes with --emit uf2".into()));
    }
    if args.commands && args.emit != Emit::Rust {
        return Err(Failure::Usage("--commands goes with --emit rust".into()));
    }
    if args.tune.is_some() && args.emit != Emit::Rust {
        return Err(Failure::Usage("--tune goes with --emit rust".into()));
    }
    let signer = match (args.emit, args.signing.signer()?) {
        (Emit::Rust | Emit::C, Some(_)) => {
            return Err(Failure::Usage(
                "a compiled-in table has no signature: sign with --emit blob, hex or uf2".into(),
            ));
        }
        (Emit::Markdown, Some(_)) => {
            return Err(Failure::Usage(
                "a reference has no signature: sign with --emit blob, hex or uf2".into(),
            ));
        }
        (Emit::Blob, Some(Signer::Given(_))) => {
            return Err(Failure::Usage(
                "--signature goes with --emit hex or uf2, and --address".into(),
            ));
        }
        (_, signer) => signer.unwrap_or(Signer::Given(Vec::new())),
    };
    let extension = match args.emit {
        Emit::Blob => "blob",
        Emit::Rust => "rs",
        Emit::C => "h",
        Emit::Hex => "hex",
        Emit::Uf2 => "uf2",
        Emit::Markdown => "md",
    };
    let named =
        || PathBuf::from(args.grammar.file_name().unwrap_or_default()).with_extension(extension);
    let path = args.output.clone().unwrap_or_else(named);

    let file = GrammarFile::load_to_write(&args.grammar, &path)?;
    if args.emit == Emit::Markdown && file.grammar.notation != Notation::Lr {
        return Err(Failure::Usage(
            "a reference is made from the labels and comments of an .lr grammar: `convert --to lr` gives one".into(),
        ));
    }
    args.signing.refuse_overwriting(&path)?;
    let options = Options {
        strip: args.strip,
        tuning: args.tune.unwrap_or_default(),
        ..args.tables.options()
    };
    let compiled = file.compile(options)?;
    let signature = signer.sign(&compiled.bytes);
    let image = || flash::slot_image(&compiled.bytes, &signature);
    let bytes = match args.emit {
        Emit::Blob => [compiled.bytes, signature].concat(),
        Emit::Rust => emit::rust::write(&file.grammar, &compiled, args.commands)
            .map_err(Failure::Usage)?
            .into_bytes(),
        Emit::C => {
            let name = args.grammar.file_stem().unwrap_or_default();
            emit::c::write(&file.grammar, &compiled, &name.to_string_lossy()).into_bytes()
        }
        Emit::Markdown => emit::markdown::write(&reference(&file.source)).into_bytes(),
        Emit::Hex => emit::hex::write(&image(), address)
            .map_err(Failure::Usage)?
            .into_bytes(),
        Emit::Uf2 => emit::uf2::write(&image(), address, args.family).map_err(Failure::Usage)?,
    };
    output::write_file(&path, &bytes)
}
