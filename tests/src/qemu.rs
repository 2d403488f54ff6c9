//! The boards, and how qemu is started for each.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::{Compiler, Device};

/// A machine that qemu emulates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Board {
    /// The BBC micro:bit: a Cortex-M0 with 256 KiB of flash and 16 KiB of RAM
    Microbit,
    /// The 32-bit RISC-V `virt` machine, with no BIOS
    Riscv,
    /// A PC that boots a 64-bit ELF file by its PVH note
    #[value(name = "x86-64")]
    X86_64,
}

impl Board {
    /// The Rust target that its firmware is built for.
    pub fn target(self) -> &'static str {
        match self {
            Board::Microbit => "thumbv6m-none-eabi",
            Board::Riscv => "riscv32imac-unknown-none-elf",
            Board::X86_64 => "x86_64-unknown-none",
        }
    }

    fn command(self) -> Command {
        let (program, machine) = match self {
            Board::Microbit => ("qemu-system-arm", "-M microbit -semihosting"),
            Board::Riscv => ("qemu-system-riscv32", "-M virt -bios none"),
            Board::X86_64 => ("qemu-system-x86_64", "-M pc -m 32"),
        };
        let mut command = Command::new(program);
        command.args(machine.split(' '));
        command
    }
}

/// Describes an emulated device, and boots it.
#[derive(Clone, Debug)]
pub struct Qemu {
    board: Board,
    firmware: PathBuf,
    args: Vec<OsString>,
    pub(crate) prompt: Option<String>,
    pub(crate) time_limit: Duration,
    pub(crate) compiler: Compiler,
}

impl Qemu {
    /// `board` running the ELF file `firmware`, with its first serial port connected.
    pub fn new(board: Board, firmware: impl Into<PathBuf>) -> Self {
        Qemu {
            board,
            firmware: firmware.into(),
            args: Vec::new(),
            prompt: None,
            time_limit: Duration::from_secs(60),
            compiler: Compiler::default(),
        }
    }

    /// Puts the bytes of `file` at `address`, at boot and again at each reset.
    pub fn load(self, file: impl AsRef<Path>, address: u64) -> Self {
        let file = option_value(file.as_ref());
        let loader = format!("loader,file={file},addr={address:#x},force-raw=on");
        self.args(["-device", &loader])
    }

    /// As [`load`](Self::load), for an Intel HEX file, which has its own addresses.
    pub fn load_hex(self, file: impl AsRef<Path>) -> Self {
        let loader = format!("loader,file={}", option_value(file.as_ref()));
        self.args(["-device", &loader])
    }

    /// Puts a blob where the example firmware looks for its boot table: at 0x30000 on the
    /// micro:bit, at 0x80100000 on RISC-V, and as the boot module on x86-64.
    pub fn boot_table(self, blob: impl AsRef<Path>) -> Self {
        match self.board {
            Board::Microbit => self.load(blob, 0x3_0000),
            Board::Riscv => self.load(blob, 0x8010_0000),
            Board::X86_64 => self.args([Path::new("-initrd"), blob.as_ref()]),
        }
    }

    /// Puts a public key in DER where the example firmware looks for one: at 0x2FC00 on the
    /// micro:bit, at 0x80200000 on RISC-V, and at 0x820000 on x86-64.
    pub fn public_key(self, der: impl AsRef<Path>) -> Self {
        match self.board {
            Board::Microbit => self.load(der, 0x2_fc00),
            Board::Riscv => self.load(der, 0x8020_0000),
            Board::X86_64 => self.load(der, 0x82_0000),
        }
    }

    /// Adds arguments for qemu, such as a kernel's `-append`.
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.args.extend(args.into_iter().map(Into::into));
        self
    }

    /// Says that the firmware starts a line with `prompt` when it is ready for a command.
    ///
    /// A reply is then everything up to the next prompt, less the echo of the command.
    pub fn prompt(mut self, prompt: impl Into<String>) -> Self {
        self.prompt = Some(prompt.into());
        self
    }

    /// How long any one wait may take before qemu is ended. The default is a minute.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = limit;
        self
    }

    /// The `lr-compile` that a transcript's `! flash` runs.
    pub fn compiler(mut self, compiler: Compiler) -> Self {
        self.compiler = compiler;
        self
    }

    /// Starts qemu. Firmware may lose what is sent before it has set up its UART, so read its
    /// greeting first.
    pub fn boot(&self) -> Result<Device> {
        let firmware = &self.firmware;
        ensure!(firmware.is_file(), "{} is not a file", firmware.display());
        let mut command = self.board.command();
        command
            .args(["-nodefaults", "-display", "none", "-serial", "stdio"])
            .arg("-kernel")
            .arg(firmware)
            .args(&self.args);
        Device::start(command, self.clone())
    }
}

/// A path inside one of qemu's comma-separated options.
pub(crate) fn option_value(path: &Path) -> String {
    path.to_string_lossy().replace(',', ",,")
}
