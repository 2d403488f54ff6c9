//! `cargo xtask demo`: the example console under qemu.

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Result, ensure};
use crossterm::terminal;
use lr_harness::{Board, Compiler, Device, Port, Qemu, Transcript};
use lr_setup::{root, target_dir};

const GRAMMAR: &str = "firmware-example/grammars/device.lr";
const NEXT_GRAMMAR: &str = "firmware-example/grammars/device-v2.lr";
const SCRIPT: &str = "firmware-example/transcripts/demo.transcript";
const SIGNED_SCRIPT: &str = "firmware-example/signed.transcript";
const CTRL_D: u8 = 4;

/// What to boot, and what to type.
#[derive(clap::Args)]
pub struct Args {
    /// The machine to emulate
    #[arg(long, default_value = "microbit")]
    board: Board,
    /// Play this file: commands, one a line, or a transcript
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Stay at the device's prompt
    #[arg(long, conflicts_with = "script")]
    interactive: bool,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        !args.interactive || io::stdin().is_terminal(),
        "--interactive needs a terminal; use --script FILE to play commands from a file"
    );
    let is_tour = args.script.is_none();
    let script = Transcript::read_script(args.script.unwrap_or_else(|| root().join(SCRIPT)))?;

    eprintln!("demo: building lr-compile");
    let program = lr_setup::compiler()?;
    let compiler = Compiler::at(&program);
    let blob = target_dir().join("device.blob");
    compiler.build(&root().join(GRAMMAR), &blob, &[])?;
    let size = fs::metadata(&blob)?.len();
    eprintln!("demo: compiled {GRAMMAR} into a blob of {size} bytes");

    let target = args.board.target();
    eprintln!("demo: building the firmware for {target}");
    let firmware = lr_setup::firmware("console", target)?;

    eprintln!("demo: booting it under qemu\n");
    let qemu = Qemu::new(args.board, firmware).prompt("> ");
    let mut device = qemu
        .clone()
        .boot_table(blob)
        .compiler(compiler.clone())
        .boot()?;
    if args.interactive {
        return interact(&mut device, &program);
    }
    script.record(&mut device, &mut io::stdout())?;
    drop(device);
    if is_tour {
        show_signatures(qemu, compiler)?;
    }
    Ok(())
}

/// Boots a device that has a key, and offers it a forged table, a good one and an old one.
fn show_signatures(qemu: Qemu, compiler: Compiler) -> Result<()> {
    eprintln!("\ndemo: making two keys with openssl, and booting a device that trusts one\n");
    let keys = tempfile::tempdir()?;
    lr_setup::make_key(keys.path(), "owner")?;
    lr_setup::make_key(keys.path(), "stranger")?;
    let qemu = qemu.public_key(keys.path().join("owner.der"));
    let mut device = qemu.compiler(compiler.in_folder(keys.path())).boot()?;
    Transcript::read(root().join(SIGNED_SCRIPT))?.record(&mut device, &mut io::stdout())
}

/// Joins the device to this terminal, and to a port that `lr-compile flash` can open.
fn interact(device: &mut Device, compiler: &Path) -> Result<()> {
    let mut port = Port::open()?;
    eprintln!(
        "Try `led 1 on` and `get led1`. Ctrl-D ends the demo. To flash a grammar, run this in \
         another terminal:\n  {} flash {} --port {} --open update\n",
        compiler.display(),
        root().join(NEXT_GRAMMAR).display(),
        port.path()
    );
    terminal::enable_raw_mode()?;
    let outcome = relay(device, &mut port);
    terminal::disable_raw_mode()?;
    eprintln!();
    outcome
}

fn relay(device: &mut Device, port: &mut Port) -> Result<()> {
    let (keyboard, keys) = mpsc::channel();
    thread::spawn(move || {
        let typed = io::stdin().lock().bytes().map_while(Result::ok);
        typed.chain([CTRL_D]).try_for_each(|key| keyboard.send(key))
    });
    let mut screen = io::stdout().lock();
    let mut in_frame = false;
    loop {
        for key in keys.try_iter() {
            if key == CTRL_D {
                return Ok(());
            }
            in_frame = false;
            device.send([key])?;
        }
        device.send(port.read()?)?;
        let mut output = device.read_available(Duration::from_millis(5))?;
        port.write(&output)?;
        // The update protocol's frames start and end with a NUL, and are not for the screen.
        output.retain(|&byte| {
            in_frame ^= byte == 0;
            !in_frame && byte != 0
        });
        screen.write_all(&output)?;
        screen.flush()?;
    }
}
