//! Links a contestant with `bench/peers/board.c`, and runs it on qemu's micro:bit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use lr_setup::{Tool, read, root, run};
use tempfile::TempDir;

/// `-icount shift=6` is 64 ns an instruction, and the timer ticks every 62.5 ns.
const TICKS_PER_INSTRUCTION: f64 = 1.024;
/// The upper half of the flash, less the NUL that the C peers stop at.
const MOST_SCRIPT_BYTES: usize = 0x20000 - 1;
const TIME_LIMIT_SECONDS: &str = "120";

const TOOLS: &[Tool] = &[
    Tool::QEMU_ARM,
    Tool::new("arm-none-eabi-gcc", "gcc-arm-none-eabi"),
    Tool::new("/usr/include/newlib", "libnewlib-arm-none-eabi"),
    Tool::new("bison", "bison"),
    Tool::new("lemon", "lemon"),
    Tool::new("re2c", "re2c"),
];

/// A folder in which to link and run.
pub struct Board {
    work: TempDir,
    /// Flash and static RAM with no parser.
    bare: (u32, u32),
}

/// A linked contestant. Its sizes are net of the bare board.
#[derive(Clone)]
pub struct Image {
    elf: PathBuf,
    blob: Option<PathBuf>,
    /// With the blob, if it loads one.
    pub flash: u32,
    static_ram: u32,
}

/// What one run cost.
pub struct Run {
    pub instructions: f64,
    /// Static data and the peak of the call stack.
    pub ram: u32,
    pub digest: u32,
    pub errors: u32,
    /// Whatever the contestant reported itself.
    pub reports: Vec<u32>,
}

pub fn instructions(ticks: u32) -> f64 {
    f64::from(ticks) / TICKS_PER_INSTRUCTION
}

pub fn fits(script: &[u8]) -> Result<()> {
    ensure!(
        script.len() <= MOST_SCRIPT_BYTES,
        "the script has {} bytes, and the board has room for {MOST_SCRIPT_BYTES}",
        script.len()
    );
    Ok(())
}

impl Board {
    /// Generates the C peers' sources, and measures the bare board.
    pub fn new() -> Result<Board> {
        lr_setup::require(TOOLS)?;
        let (work, bare) = (TempDir::new()?, (0, 0));
        let mut board = Board { work, bare };
        for file in super::files(&root().join("bench/peers"))? {
            fs::copy(&file, board.path(file.file_name().unwrap_or_default()))?;
        }
        for line in [
            "re2c -s -i lexer.re -o lexer.h",
            "bison bison.y -o bison.c",
            "lemon -q lemon.y",
        ] {
            read(&mut board.command(line))?;
        }
        // The board is the same in every image, however its contestant is optimised.
        run(board.gcc("s").args(["-c", "board.c"]))?;
        let bare = board.link("empty", Path::new("empty.c"), "s")?;
        board.bare = (bare.flash, bare.static_ram);
        Ok(board)
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.work.path().join(name)
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).stdin(Stdio::null());
        command.current_dir(self.work.path());
        command
    }

    fn gcc(&self, level: &str) -> Command {
        self.command(&format!(
            "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -O{level} -ffunction-sections -fdata-sections"
        ))
    }

    /// Links a C file, compiled at `level`, or a static library.
    pub fn link(&self, name: &str, contestant: &Path, level: &str) -> Result<Image> {
        let elf = self.path(format!("{name}.elf"));
        let flags = "-nostartfiles --specs=nano.specs -Wl,--gc-sections,-z,noexecstack -T board.ld";
        let mut gcc = self.gcc(level);
        gcc.args(flags.split(' ')).arg("board.o").arg(contestant);
        run(gcc.arg("-o").arg(&elf)).with_context(|| format!("cannot link {name}"))?;
        let sizes = read(self.command("arm-none-eabi-size").arg(&elf))?;
        let numbers = sizes.split_whitespace().flat_map(str::parse);
        let [text, data, bss, ..] = numbers.collect::<Vec<u32>>()[..] else {
            bail!("arm-none-eabi-size printed {sizes:?}");
        };
        Ok(Image {
            elf,
            blob: None,
            flash: text + data - self.bare.0,
            static_ram: data + bss - self.bare.1,
        })
    }

    pub fn run(&self, image: &Image, script: &[u8]) -> Result<Run> {
        fits(script)?;
        let length = (script.len() as u32).to_le_bytes();
        fs::write(self.path("script.bin"), [&length, script, &[0]].concat())?;
        let mut qemu = self.command(&format!(
            "timeout {TIME_LIMIT_SECONDS} qemu-system-arm -M microbit -display none -monitor none \
             -serial none -semihosting -icount shift=6 \
             -device loader,file=script.bin,addr=0x1fffc,force-raw=on"
        ));
        if let Some(blob) = &image.blob {
            fs::copy(blob, self.path("slot.bin"))?;
            qemu.args(["-device", "loader,file=slot.bin,addr=0x18000,force-raw=on"]);
        }
        let output = qemu.arg("-kernel").arg(&image.elf).output();
        let output = output.context("cannot start qemu")?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let words = text
            .split_whitespace()
            .map(|it| u32::from_str_radix(it, 16));
        let words: Vec<_> = words.collect::<Result<_, _>>().unwrap_or_default();
        let [ref reports @ .., ticks, stack, digest, errors] = words[..] else {
            let name = image.elf.file_stem().unwrap_or_default().display();
            bail!("{name} did not finish ({}): {text}", output.status);
        };
        Ok(Run {
            instructions: instructions(ticks),
            ram: image.static_ram + stack,
            digest,
            errors,
            reports: reports.to_vec(),
        })
    }
}

impl Image {
    /// Puts a blob in the image's flash slot.
    pub fn with_blob(mut self, blob: &Path) -> Result<Image> {
        self.flash += fs::metadata(blob)?.len() as u32;
        self.blob = Some(blob.to_owned());
        Ok(self)
    }

    pub fn is_flashed(&self) -> bool {
        self.blob.is_some()
    }
}
