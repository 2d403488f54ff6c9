//! The tools for qemu's micro:bit: gcc, size and the emulator.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use lr_setup::{Tool, read, root};
use tempfile::TempDir;

/// `-icount shift=6` is 64 ns an instruction, and the timer ticks every 62.5 ns.
const TICKS_PER_INSTRUCTION: f64 = 1.024;
const TIME_LIMIT_SECONDS: &str = "120";

const TOOLS: &[Tool] = &[
    Tool::QEMU_ARM,
    Tool::new("arm-none-eabi-gcc", "gcc-arm-none-eabi"),
    Tool::new(
        "/usr/lib/arm-none-eabi/newlib/nano.specs",
        "libnewlib-arm-none-eabi",
    ),
];

pub fn instructions(ticks: impl Into<f64>) -> f64 {
    ticks.into() / TICKS_PER_INSTRUCTION
}

/// A folder in which to link and run.
pub struct Workshop(TempDir);

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub flash: u32,
    pub static_ram: u32,
}

impl Workshop {
    /// Starts with a copy of a folder of the checkout, which has a `board.ld`.
    pub fn new(sources: &str) -> Result<Workshop> {
        lr_setup::require(TOOLS)?;
        let workshop = Workshop(TempDir::new()?);
        for file in super::files(&root().join(sources))? {
            fs::copy(&file, workshop.path(file.file_name().unwrap_or_default()))?;
        }
        Ok(workshop)
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).stdin(Stdio::null());
        command.current_dir(self.0.path());
        command
    }

    pub fn gcc(&self, level: &str) -> Command {
        self.command(&format!(
            "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -O{level} -ffunction-sections -fdata-sections"
        ))
    }

    /// Links objects, static libraries and C files, which it compiles at `level`.
    pub fn link(&self, elf: &Path, inputs: &[&OsStr], level: &str) -> Result<Size> {
        let flags = "-nostartfiles --specs=nano.specs -Wl,--gc-sections,-z,noexecstack -T board.ld";
        let mut gcc = self.gcc(level);
        gcc.args(flags.split(' ')).args(inputs).arg("-o").arg(elf);
        lr_setup::run(&mut gcc).with_context(|| format!("cannot link {}", elf.display()))?;
        let sizes = read(self.command("arm-none-eabi-size").arg(elf))?;
        let numbers = sizes.split_whitespace().flat_map(str::parse);
        let [text, data, bss, ..] = numbers.collect::<Vec<u32>>()[..] else {
            bail!("arm-none-eabi-size printed {sizes:?}");
        };
        Ok(Size {
            flash: text + data,
            static_ram: data + bss,
        })
    }

    /// Runs `elf` with these bytes at these addresses, and returns the words that it reports.
    pub fn boot<const N: usize>(&self, elf: &Path, flash: &[(u32, &[u8])]) -> Result<[u32; N]> {
        let mut qemu = self.command(&format!(
            "timeout {TIME_LIMIT_SECONDS} qemu-system-arm -M microbit -display none -monitor none \
             -serial none -semihosting -icount shift=6"
        ));
        for (address, bytes) in flash.iter().filter(|(_, bytes)| !bytes.is_empty()) {
            let file = format!("{address:x}.bin");
            fs::write(self.path(&file), bytes)?;
            qemu.arg("-device");
            qemu.arg(format!("loader,file={file},addr={address:#x},force-raw=on"));
        }
        let output = qemu.arg("-kernel").arg(elf).output();
        let output = output.context("cannot start qemu")?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let words = text.split_whitespace();
        let words = words.map(|it| u32::from_str_radix(it, 16).ok());
        let words = words.collect::<Option<Vec<_>>>();
        words.and_then(|it| it.try_into().ok()).with_context(|| {
            let name = elf.file_stem().unwrap_or_default().display();
            format!("{name} did not finish ({}): {text}", output.status)
        })
    }
}
