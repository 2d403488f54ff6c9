//! `lr-compile parse`

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use lr_core_nostd::untyped::Parser;
use lr_core_nostd::{Blob, Features, LoadError};

use super::flags::{TableFlags, refuse_for_blob};
use super::input::{self, GrammarFile};
use super::session::{Session, Wire};
use super::tracer::{TraceFlags, Tracer};
use super::{Failure, output, prompt};
use crate::compile::Options;
use crate::grammar::Notation;
use crate::run::{self, Printer, Recent, Recorder, Vocabulary};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or a blob that `build` wrote
    #[arg(value_name = "GRAMMAR|BLOB")]
    language: PathBuf,
    /// The input; `-` or nothing for standard input, and nothing at a terminal for a prompt
    file: Option<PathBuf>,
    /// Parse this text instead of a file
    #[arg(
        long,
        value_name = "S",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    text: Option<std::ffi::OsString>,
    /// The input is token names, apart by blanks
    #[arg(long)]
    tokens: bool,
    #[command(flatten)]
    tables: TableFlags,
    /// Take the input's bytes as they are, even if they open with a byte-order mark
    #[arg(long)]
    raw: bool,
    /// Each line of the input is bytes in hex, and its end is a silence on the wire
    #[arg(long, conflicts_with = "tokens")]
    bursts: bool,
    /// Feed the parser N bytes at a time
    #[arg(long, value_name = "N")]
    chunk: Option<std::num::NonZeroUsize>,
    #[command(flatten)]
    tracing: TraceFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    /// No input is named, and no flag is about a stream of it.
    fn wants_prompt(&self) -> bool {
        let streams =
            self.raw || self.bursts || self.chunk.is_some() || self.json || self.tracing.any();
        self.file.is_none() && self.text.is_none() && !streams
    }
}

pub fn run(args: Args) -> Result<(), Failure> {
    let file = Notation::from_path(&args.language)
        .map(|_| GrammarFile::load(&args.language))
        .transpose()?;
    let options = Options {
        unoptimised: args.tracing.any(),
        ..args.tables.options()
    };
    let compiled = file
        .as_ref()
        .map(|file| file.compile(options))
        .transpose()?;
    let bytes = match &compiled {
        Some(compiled) => compiled.bytes.clone(),
        None => {
            refuse_for_blob(options, &args.language)?;
            input::read_file(&args.language)?
        }
    };
    let tracer = match file.as_ref().zip(compiled.as_ref()) {
        _ if !args.tracing.any() => None,
        Some((file, compiled)) => Some(Tracer::new(
            args.tracing,
            file,
            compiled,
            options.method(&file.grammar),
        )?),
        None => {
            return Err(Failure::Usage(
                "a blob holds no rules: give `--trace` and `--tree` its grammar".into(),
            ));
        }
    };
    let refuse = |error: LoadError| {
        let hint = if error == LoadError::NotABlob {
            ", and a grammar's name ends in .lr, .y, .yy or .bnf"
        } else {
            ""
        };
        Failure::Rejected(format!("{}: {error}{hint}", args.language.display()))
    };
    let blob = Blob::open(&bytes).map_err(refuse)?;
    let recorder = Recorder::new(blob, options.unoptimised).map_err(refuse)?;
    let takes_tokens = args.tokens || blob.needs().tokens != 0;
    let prompts = args.wants_prompt() && !takes_tokens && prompt::is_possible();
    let (name, mut source) = match prompts {
        true => (String::new(), Box::new(std::io::empty()) as _),
        false => open(&args)?,
    };
    let chunk = args.chunk.map_or(usize::MAX, usize::from);
    let printer = Printer::new(blob, &recorder.signatures);
    output::with_stdout(|out| {
        let mut session = Session {
            name,
            json: args.json,
            wire: match blob.needs().features.has(Features::FRAMES) {
                _ if args.bursts => Wire::Binary,
                true => Wire::Mixed,
                false => Wire::Text,
            },
            recorder,
            printer,
            tracer,
            recent: Recent::default(),
            rejected: false,
            out,
        };
        let parse = |parser: &mut Parser<'_>| match takes_tokens {
            _ if prompts => session.prompt(parser),
            true => session.tokens(
                parser,
                &mut source,
                &Vocabulary::new(blob, file.as_ref().map(|file| &file.grammar)),
            ),
            false if args.bursts => session.bursts(parser, &mut source, chunk),
            false => session.bytes(parser, &mut source, chunk),
        };
        run::with_parser(blob, parse).map_err(refuse)??;
        session.finish()
    })
}

/// The input, and its name in messages.
fn open(args: &Args) -> Result<(String, Box<dyn BufRead + '_>), Failure> {
    let (name, source): (String, Box<dyn BufRead>) = match (&args.text, &args.file) {
        (Some(text), _) => ("<text>".into(), Box::new(text.as_encoded_bytes())),
        (_, Some(path)) if path.as_os_str() != "-" => {
            let file = File::open(path).map_err(|error| input::unreadable(path, &error))?;
            (
                path.display().to_string(),
                Box::new(BufReader::with_capacity(64 << 10, file)),
            )
        }
        _ => ("<stdin>".into(), Box::new(std::io::stdin().lock())),
    };
    let source = if args.raw {
        Ok(source)
    } else {
        run::unwrap_windows_text(source)
    };
    source
        .map_err(|error| input::unreadable(name.as_ref(), &error))
        .map(|source| (name, source))
}
