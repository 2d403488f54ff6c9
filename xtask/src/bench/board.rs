//! Links a contestant with `bench/peers/board.c`, and runs it on qemu's micro:bit.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lr_setup::{Tool, read, run};

use super::arm::{Size, Workshop, instructions};

const SLOT: u32 = 0x18000;
/// The script's length is here, and the script follows.
const SCRIPT: u32 = 0x1FFFC;
/// The upper half of the flash, less the NUL that the C peers stop at.
const MOST_SCRIPT_BYTES: usize = 0x20000 - 1;

const TOOLS: &[Tool] = &[
    Tool::new("bison", "bison"),
    Tool::new("lemon", "lemon"),
    Tool::new("re2c", "re2c"),
];

pub struct Board {
    work: Workshop,
    /// With no parser.
    bare: Size,
}

/// A linked contestant. Its sizes are net of the bare board.
#[derive(Clone)]
pub struct Image {
    elf: PathBuf,
    /// Empty unless it loads one.
    blob: Vec<u8>,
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
        let work = Workshop::new("bench/peers")?;
        for line in [
            "re2c -s -i lexer.re -o lexer.h",
            "bison bison.y -o bison.c",
            "lemon -q lemon.y",
        ] {
            read(&mut work.command(line))?;
        }
        // The board is the same in every image, however its contestant is optimised.
        run(work.gcc("s").args(["-c", "board.c"]))?;
        let inputs = ["board.o".as_ref(), "empty.c".as_ref()];
        let bare = work.link(Path::new("empty.elf"), &inputs, "s")?;
        Ok(Board { work, bare })
    }

    /// Links a C file, compiled at `level`, or a static library.
    pub fn link(&self, name: &str, contestant: &Path, level: &str) -> Result<Image> {
        let elf = self.work.path(format!("{name}.elf"));
        let inputs = ["board.o".as_ref(), contestant.as_os_str()];
        let size = self.work.link(&elf, &inputs, level)?;
        Ok(Image {
            elf,
            blob: Vec::new(),
            flash: size.flash - self.bare.flash,
            static_ram: size.static_ram - self.bare.static_ram,
        })
    }

    pub fn run(&self, image: &Image, script: &[u8]) -> Result<Run> {
        fits(script)?;
        let script = [&(script.len() as u32).to_le_bytes(), script, &[0]].concat();
        let flash = [(SLOT, &*image.blob), (SCRIPT, &script)];
        let [ticks, stack, digest, errors] = self.work.boot(&image.elf, &flash)?;
        Ok(Run {
            instructions: instructions(ticks),
            ram: image.static_ram + stack,
            digest,
            errors,
        })
    }
}

impl Image {
    /// Puts a blob in the image's flash slot.
    pub fn with_blob(mut self, blob: &Path) -> Result<Image> {
        self.blob = fs::read(blob)?;
        self.flash += self.blob.len() as u32;
        Ok(self)
    }

    pub fn is_flashed(&self) -> bool {
        !self.blob.is_empty()
    }
}
