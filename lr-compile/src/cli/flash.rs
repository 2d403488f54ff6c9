//! `lr-compile flash`

use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use lr_core_nostd::Blob;
use lr_core_nostd::update::Image;

use super::flags::{TableFlags, refuse_for_blob};
use super::input::{self, GrammarFile};
use super::signing::SignFlags;
use super::{Failure, output};
use crate::compile::{Options, compile};
use crate::diagnostic::Diagnostics;
use crate::flash::{Found, Lines, Link, Outcome, Serial, Signer, Trial, Upload};
use crate::grammar::{Format, Notation};
use crate::run::{self, Recorder};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or a blob that `build` wrote
    #[arg(value_name = "GRAMMAR|BLOB")]
    language: PathBuf,
    /// The device's serial port, such as /dev/ttyACM0 or COM3
    #[arg(long)]
    port: String,
    /// The port's speed, or 0 for a pseudo-terminal that refuses to have one
    #[arg(long, value_name = "N", default_value_t = 115_200)]
    baud: u32,
    /// The DTR line [default: on, if the port has it]
    #[arg(long, value_name = "STATE")]
    dtr: Option<State>,
    /// The RTS line [default: on, if the port has it]
    #[arg(long, value_name = "STATE")]
    rts: Option<State>,
    /// The command that makes the firmware open update mode, to be typed first
    #[arg(long, value_name = "TEXT")]
    open: Option<String>,
    /// How long to wait for each reply, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Keep the table only once update mode has opened through it, or the firmware confirms it
    #[arg(long)]
    trial: bool,
    /// How long the table may run unconfirmed, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 10_000, requires = "trial", value_parser = clap::value_parser!(u32).range(1..))]
    trial_timeout: u32,
    /// The command that opens update mode in the table on trial [default: that of --open]
    #[arg(long, value_name = "TEXT", requires = "trial")]
    reopen: Option<String>,
    #[command(flatten)]
    signing: SignFlags,
    #[command(flatten)]
    tables: TableFlags,
    /// Leave out token names and help text
    #[arg(long)]
    strip: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum State {
    On,
    Off,
}

pub fn run(args: Args) -> Result<(), Failure> {
    let tables = args.tables()?;
    let image = Image::open(&tables[0]);
    let blobs = tables
        .iter()
        .map(|bytes| Blob::open(image.map_or(bytes, |image| image.blob())))
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| Failure::Rejected(format!("{}: {error}", args.language.display())))?;
    let signer = args.signing.signer()?.unwrap_or_else(|| {
        Signer::Given(match image {
            Some(image) => image.signature().to_vec(),
            None => Found::bare(&tables[0]).signature,
        })
    });
    let open = args.open.as_deref();
    let reopen = args.reopen.as_deref().or(open);
    if let Some(command) = reopen.filter(|command| rejects(blobs[0], command)) {
        let consequence = match args.trial {
            true => "only the firmware can confirm it",
            false => "that will no longer open update mode; --trial would undo such a table",
        };
        output::eprint(&format!(
            "warning: the new table rejects {command:?}, so {consequence}\n"
        ));
    }

    let [dtr, rts] = [args.dtr, args.rts].map(|line| line.map(|state| state == State::On));
    let port = Serial::open(&args.port, args.baud, Lines { dtr, rts }).map_err(Failure::Usage)?;
    let mut link = Link::new(port, Duration::from_millis(args.timeout.into()));
    let upload = Upload {
        blobs: &blobs,
        signer: &signer,
        open,
        trial: args.trial.then_some(Trial {
            timeout_ms: args.trial_timeout,
            reopen,
        }),
    };
    let bar = progress_bar(blobs[0].len() + signer.len());
    let outcome = upload.run(&mut link, |sent, len| {
        bar.set_length(len as u64);
        bar.set_position(sent as u64);
    });
    bar.finish_and_clear();
    let (outcome, blob) = outcome.map_err(|error| Failure::Rejected(error.to_string()))?;

    let len = blob.len() + signer.len();
    let mut table = format!("{len} bytes, CRC {:08x}", blob.crc());
    if blob.version() != blobs[0].version() {
        table += &format!(", in format {}", blob.version());
    }
    output::print(match outcome {
        Outcome::Installed if args.trial => format!("flashed, tried and kept {table}\n"),
        Outcome::OnTrial => format!(
            "on trial: {table}\nThe device keeps it only if its firmware confirms it within {} ms.\n",
            args.trial_timeout
        ),
        Outcome::Installed => format!("flashed {table}\n"),
        Outcome::AlreadyCurrent => format!("the device has this table already: {table}\n"),
    })
}

impl Args {
    /// The table in each format that may be sent, the newest first. All are made before the port
    /// opens, since update mode may close while a large grammar compiles.
    fn tables(&self) -> Result<Vec<Vec<u8>>, Failure> {
        let mut options = Options {
            strip: self.strip,
            ..self.tables.options()
        };
        if Notation::from_path(&self.language).is_none() {
            refuse_for_blob(options, &self.language)?;
            return Ok(vec![input::read_file(&self.language)?]);
        }
        let file = GrammarFile::load(&self.language)?;
        let newest = file.compile(options)?;
        let has_older = options.format.is_none() && newest.blob().version() > Format::One.version();
        let mut tables = vec![newest.bytes];
        if has_older {
            options.format = Some(Format::One);
            // The warnings are those just printed. An error matters only to a device that needs
            // this format, and then the advice to ask for it brings the error out.
            let unheard = &mut Diagnostics::default();
            let older = compile(&file.source, &file.grammar, options, unheard);
            tables.extend(older.map(|compiled| compiled.bytes));
        }
        Ok(tables)
    }
}

/// It draws itself only on a terminal.
fn progress_bar(len: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("uploading [{bar:40}] {pos}/{len} bytes");
    let style = style.expect("the template is well formed");
    ProgressBar::new(len as u64).with_style(style.progress_chars("=> "))
}

/// Whether `command` is an error in the blob's language, with either line ending.
fn rejects(blob: Blob, command: &str) -> bool {
    let rejects = |ending| {
        let mut recorder = Recorder::new(blob, false).ok()?;
        let line = format!("{command}{ending}");
        run::with_parser(blob, |parser| parser.feed(line.as_bytes(), &mut recorder)).ok()?;
        recorder.end();
        Some(
            recorder
                .records
                .iter()
                .any(|record| !record.faults.is_empty()),
        )
    };
    ["\n", "\r\n"].map(rejects) == [Some(true); 2]
}
