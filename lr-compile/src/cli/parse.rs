//! `lr-compile parse`

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;

use lr_core_nostd::untyped::Parser;
use lr_core_nostd::{Blob, LoadError};

use super::build::TableFlags;
use super::input::{self, GrammarFile, MethodFlag};
use super::prompt::{self, Prompt};
use super::tracer::{TraceFlags, Tracer};
use super::{Failure, output};
use crate::compile::{self, Options};
use crate::diagnostic::Diagnostic;
use crate::run::{self, Fault, Printer, Recent, Recorder, Vocabulary};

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
    method: MethodFlag,
    #[command(flatten)]
    tables: TableFlags,
    /// Take the input's bytes as they are, even if they open with a byte-order mark
    #[arg(long)]
    raw: bool,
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
        let streams = self.raw || self.chunk.is_some() || self.json || self.tracing.any();
        self.file.is_none() && self.text.is_none() && !streams
    }
}

pub fn run(args: Args) -> Result<(), Failure> {
    let file = input::notation(&args.language)
        .map(|_| GrammarFile::load(&args.language))
        .transpose()?;
    let options = Options {
        unoptimised: args.tracing.any(),
        ..args.tables.options(args.method)
    };
    let compile = |file: &GrammarFile| {
        file.diagnose(|diagnostics| {
            compile::compile(&file.source, &file.grammar, options, diagnostics)
        })
    };
    let compiled = file.as_ref().map(compile).transpose()?;
    let bytes = match &compiled {
        Some(compiled) => compiled.bytes.clone(),
        None => input::read_file(&args.language)?,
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
    let printer = Printer::new(blob, &recorder.signatures);
    output::with_stdout(|out| {
        let mut session = Session {
            name,
            json: args.json,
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
            false => session.bytes(
                parser,
                &mut source,
                args.chunk.map_or(usize::MAX, usize::from),
            ),
        };
        run::with_parser(blob, parse).map_err(refuse)??;
        session.recorder.end();
        session.print()?;
        if session.rejected {
            Err(Failure::Reported)
        } else {
            Ok(())
        }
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

struct Session<'a, W> {
    name: String,
    json: bool,
    recorder: Recorder,
    printer: Printer<'a>,
    tracer: Option<Tracer<'a>>,
    recent: Recent,
    rejected: bool,
    out: W,
}

impl<W: Write> Session<'_, W> {
    fn bytes(
        &mut self,
        parser: &mut Parser<'_>,
        source: &mut dyn BufRead,
        chunk: usize,
    ) -> Result<(), Failure> {
        loop {
            let bytes = source
                .fill_buf()
                .map_err(|error| input::unreadable(self.name.as_ref(), &error))?;
            if bytes.is_empty() {
                parser.finish(&mut self.recorder);
                return Ok(());
            }
            self.keep(bytes);
            bytes
                .chunks(chunk)
                .for_each(|piece| parser.feed(piece, &mut self.recorder));
            let length = bytes.len();
            source.consume(length);
            self.print()?;
        }
    }

    fn prompt(&mut self, parser: &mut Parser<'_>) -> Result<(), Failure> {
        let mut prompt = Prompt::open();
        while prompt.run_line(parser, &mut self.recorder)? {
            self.recorder.end();
            // The console has explained the others.
            let records = &mut self.recorder.records;
            records.retain(|record| record.faults.is_empty());
            self.print()?;
        }
        Ok(())
    }

    fn tokens(
        &mut self,
        parser: &mut Parser<'_>,
        source: &mut dyn BufRead,
        vocabulary: &Vocabulary,
    ) -> Result<(), Failure> {
        let mut text = String::new();
        source
            .read_to_string(&mut text)
            .map_err(|error| input::unreadable(self.name.as_ref(), &error))?;
        self.keep(text.as_bytes());
        for (at, word) in run::words(&text, vocabulary) {
            parser.push(vocabulary.token(word), at, &mut self.recorder);
        }
        parser.finish_at(text.len(), &mut self.recorder);
        Ok(())
    }

    /// Keeps input for what is printed about it later.
    fn keep(&mut self, bytes: &[u8]) {
        self.recent.push(bytes);
        if let Some(tracer) = &mut self.tracer {
            tracer.input.extend(bytes);
        }
    }

    /// Prints the records that have ended, so that a live source sees its answers.
    fn print(&mut self) -> Result<(), Failure> {
        for record in std::mem::take(&mut self.recorder.records) {
            self.rejected |= !record.faults.is_empty();
            match &self.tracer {
                // Standard output stays one JSON object a line.
                Some(tracer) if self.json => {
                    tracer.write(&record, &mut std::io::stderr().lock())?
                }
                Some(tracer) => tracer.write(&record, &mut self.out)?,
                None => {}
            }
            if self.json {
                self.printer.json(&record, &mut self.out)?;
            } else if record.faults.is_empty() {
                if self.tracer.as_ref().is_some_and(Tracer::prints_dot) {
                    continue;
                }
                writeln!(
                    self.out,
                    "{}",
                    format!("ok {}", self.printer.text(&record)).trim_end()
                )?;
            } else {
                self.out.flush()?;
                record.faults.iter().for_each(|fault| self.explain(fault));
            }
        }
        Ok(self.out.flush()?)
    }

    fn explain(&mut self, fault: &Fault) {
        let expected = run::expected_list(&self.printer.tokens, fault);
        let Some((source, line, span)) = self.recent.excerpt(&self.name, fault.error.at) else {
            return output::error(format!("{}: {} {expected}", self.name, fault.error).trim_end());
        };
        let mut diagnostic = Diagnostic::error(fault.error.to_string()).label(span, expected);
        if let Some(character) = source.text[span.start..]
            .chars()
            .next()
            .filter(|&c| !c.is_ascii() && c != char::REPLACEMENT_CHARACTER)
        {
            diagnostic = diagnostic.note(format!(
                "this is {}",
                crate::read::describe_character(character)
            ));
        }
        output::eprint(&(diagnostic.render_from(&source, line, output::colour()) + "\n"));
    }
}
