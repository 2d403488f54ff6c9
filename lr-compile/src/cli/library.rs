//! `lr-compile library`

use std::fs;
use std::path::{Path, PathBuf};

use super::flags::TableFlags;
use super::input::{GrammarFile, read_file};
use super::{Failure, output, signing};
use crate::compile::{Options, Tuning};
use crate::emit::c::tailored::{Console, Parts, Tailored, Updates};
use crate::library::{Cpu, FloatAbi, Source, target_of_probe};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("machine").required(true))]
pub struct Args {
    /// The grammar: a .lr, .y, .yy or .bnf file
    grammar: PathBuf,
    /// Where to write NAME.h, lr_core.h and libNAME.a [default: a folder with the grammar's name]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// The processor
    #[arg(long, value_enum, group = "machine")]
    cpu: Option<Cpu>,
    /// How the C compiler passes floats, on a CPU that may have registers for them
    #[arg(long, value_enum, value_name = "ABI", conflicts_with_all = ["target", "probe"])]
    float_abi: Option<FloatAbi>,
    /// A Rust target, for any other processor
    #[arg(long, value_name = "TRIPLE", group = "machine")]
    target: Option<String>,
    /// lr-core-c/cmake/probe.c as your C compiler has compiled it, which names the target
    #[arg(long, value_name = "OBJECT", group = "machine")]
    probe: Option<PathBuf>,
    #[command(flatten)]
    parts: PartFlags,
    /// What the table that is compiled in favours [default: size]
    #[arg(long, value_enum, value_name = "GOAL", conflicts_with_all = ["flashed", "updates"])]
    tune: Option<Tuning>,
    #[command(flatten)]
    tables: TableFlags,
    /// Write a rule for Make or Ninja that names each file of the grammar
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// A checkout of the toolkit [default: the one that this program was built from]
    #[arg(long, value_name = "FOLDER")]
    toolkit: Option<PathBuf>,
}

#[derive(clap::Args)]
struct PartFlags {
    /// Add line editing, completion and help
    #[arg(long)]
    console: bool,
    /// The console's prompt
    #[arg(long, value_name = "TEXT", default_value = "> ", requires = "console")]
    prompt: String,
    /// The bytes of the console's line
    #[arg(long, value_name = "N", default_value_t = 128, requires = "console")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    line: u16,
    /// The bytes of the console's history
    #[arg(long, value_name = "N", default_value_t = 256, requires = "console")]
    history: u16,
    /// Let the firmware hand the parser a blob
    #[arg(long, conflicts_with = "updates")]
    flashed: bool,
    /// Add two slots of flash, and the protocol that fills them
    #[arg(long)]
    updates: bool,
    /// The bytes of each write to flash: a power of two, from 32 up
    #[arg(long, value_name = "N", default_value_t = 32, requires = "updates")]
    #[arg(value_parser = write_size)]
    write_size: u16,
    /// Take tables on trial
    #[arg(long, requires = "updates")]
    trials: bool,
    /// Take only tables that this Ed25519 key has signed
    #[arg(
        long,
        value_name = "PUBLIC.pem",
        requires = "updates",
        allow_hyphen_values = true
    )]
    public_key: Option<PathBuf>,
    /// Give text to actions as strings that end in a zero
    #[arg(long)]
    c_strings: bool,
    /// Leave out token names and help text
    #[arg(long)]
    strip: bool,
    /// Keep lr_next_expected working with --console or --strip, which otherwise leave it out
    #[arg(long)]
    expected: bool,
}

fn write_size(text: &str) -> Result<u16, &'static str> {
    let size = text.parse::<u16>().ok();
    size.filter(|size| size.is_power_of_two() && *size >= 32)
        .ok_or("give a power of two from 32 to 32768; 32 serves flash with any smaller word")
}

impl PartFlags {
    fn parts(&self) -> Result<Parts, Failure> {
        if self.prompt.contains(char::is_control) {
            return Err(usage("--prompt must be plain text on one line"));
        }
        let key = self.public_key.as_deref().map(signing::read_public_key);
        let updates = Updates {
            write_size: self.write_size.into(),
            trials: self.trials,
            key: key.transpose()?,
        };
        Ok(Parts {
            console: self.console.then(|| Console {
                prompt: self.prompt.clone(),
                line: self.line.into(),
                history: self.history.into(),
            }),
            flashed: self.flashed,
            updates: self.updates.then_some(updates),
            c_strings: self.c_strings,
            lists_expected: self.expected || !(self.strip || self.console),
        })
    }
}

fn usage(message: impl Into<String>) -> Failure {
    Failure::Usage(message.into())
}

pub fn run(args: Args) -> Result<(), Failure> {
    let probe = args.probe.as_deref().map(read_file).transpose()?;
    let target = match (args.cpu, &probe) {
        (Some(cpu), _) => cpu.target(args.float_abi).map_err(usage)?,
        (None, Some(object)) => Some(target_of_probe(object).map_err(usage)?),
        (None, None) => args.target.as_deref(),
    };
    let parts = args.parts.parts()?;
    let source = Source::find(args.toolkit.as_deref()).map_err(usage)?;
    let core_header = read_file(&source.core_header())?;

    let name = args
        .grammar
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    if name == "lr_core" {
        return Err(usage(
            "the grammar's header would replace lr_core.h: rename the grammar",
        ));
    }
    let file = match &args.depfile {
        Some(depfile) => GrammarFile::load_to_write(&args.grammar, depfile)?,
        None => GrammarFile::load(&args.grammar)?,
    };
    if parts.console.is_some() && !file.grammar.has_lexer() {
        return Err(usage(
            "--console needs a grammar that has its own lexer, and so takes bytes",
        ));
    }
    let compiled = file.compile(Options {
        strip: args.parts.strip,
        tuning: args.tune.unwrap_or_default(),
        ..args.tables.options()
    })?;
    let tailored = Tailored::new(&file.grammar, &compiled, &name, &parts);
    let library = source.build(&tailored, target).map_err(usage)?;

    let folder = args.output.unwrap_or_else(|| name.as_ref().into());
    fs::create_dir_all(&folder)
        .map_err(|error| usage(format!("cannot make {}: {error}", folder.display())))?;
    let header = folder.join(format!("{name}.h"));
    output::write_file(&folder.join(format!("lib{name}.a")), &library.archive)?;
    output::write_file(&folder.join("lr_core.h"), &core_header)?;
    output::write_file(&header, tailored.header(library.parser_bytes).as_bytes())?;
    let Some(depfile) = &args.depfile else {
        return Ok(());
    };
    let inputs = [&args.grammar].into_iter().chain(&file.source.included);
    let inputs = Vec::from_iter(inputs.map(|path| for_make(path)));
    let rule = format!("{}: {}\n", for_make(&header), inputs.join(" "));
    output::write_file(depfile, rule.as_bytes())
}

fn for_make(path: &Path) -> String {
    let path = path.to_string_lossy().replace('$', "$$");
    path.replace(' ', "\\ ").replace('#', "\\#")
}
