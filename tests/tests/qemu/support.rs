//! Builds what the tests boot.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::{env, fs};

use anyhow::{Result, ensure};
use lr_harness::{Board, Compiler, Device, Qemu, Record};
use tempfile::{NamedTempFile, TempPath};

pub static LR_COMPILE: LazyLock<PathBuf> =
    LazyLock::new(|| lr_setup::compiler().expect("lr-compile builds"));

pub fn compiler() -> Compiler {
    Compiler::at(&*LR_COMPILE)
}

/// A file of `firmware-example`.
pub fn example(file: &str) -> PathBuf {
    lr_setup::root().join("firmware-example").join(file)
}

pub fn ready_grammar(name: &str) -> PathBuf {
    lr_setup::root().join(format!("grammars/{name}.lr"))
}

pub fn firmware(program: &'static str, board: Board) -> Result<PathBuf> {
    static BUILT: LazyLock<Mutex<HashMap<[&str; 2], PathBuf>>> = LazyLock::new(Mutex::default);
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    let key = [program, board.target()];
    if let Some(path) = built.get(&key) {
        return Ok(path.clone());
    }
    let path = lr_setup::firmware(program, board.target())?;
    built.insert(key, path.clone());
    Ok(path)
}

pub fn qemu(program: &'static str, board: Board) -> Result<Qemu> {
    Ok(Qemu::new(board, firmware(program, board)?).compiler(compiler()))
}

pub fn console(board: Board) -> Result<Qemu> {
    Ok(qemu("console", board)?.prompt("> "))
}

/// Boots a console, and reads its greeting.
pub fn at_prompt(qemu: &Qemu) -> Result<Device> {
    let mut device = qemu.boot()?;
    device.read_to_prompt()?;
    Ok(device)
}

/// Ends whatever line the console is in, and reads all that it says until it is ready again.
pub fn resynchronise(device: &mut Device) -> Result<()> {
    device.send("\nsay \"a\\tb\"\n")?;
    device.read_until("a\tb")?;
    device.read_to_prompt().map(drop)
}

/// What `lr-compile build` makes of `grammar`.
pub fn build(grammar: &Path, options: &[&str]) -> Result<TempPath> {
    let output = temporary(".blob", [])?;
    compiler().build(grammar, &output, options)?;
    Ok(output)
}

pub fn temporary(suffix: &str, content: impl AsRef<[u8]>) -> Result<TempPath> {
    let path = NamedTempFile::with_suffix(suffix)?.into_temp_path();
    fs::write(&path, content)?;
    Ok(path)
}

pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let files: Vec<_> = paths.collect::<Result<_>>()?;
    ensure!(!files.is_empty(), "{} is empty", folder.display());
    Ok(files)
}

/// The real inputs in one folder of `LR_DATA`.
pub fn real_files(folder: &str) -> Result<Vec<PathBuf>> {
    let data = env::var_os("LR_DATA").expect("LR_DATA is set");
    files_in(&lr_setup::root().join(data).join(folder))
}

/// The probe firmware, running one blob.
pub struct Probe {
    device: Device,
    blob: TempPath,
}

impl Probe {
    pub fn boot(board: Board, grammar: &Path, options: &[&str]) -> Result<Self> {
        let blob = build(grammar, options)?;
        let mut device = qemu("probe", board)?.boot_table(&blob).boot()?;
        assert_eq!(device.read_line()?, "ready");
        Ok(Probe { device, blob })
    }

    /// The device's records, having checked that they are the host's in every detail.
    pub fn parse(&mut self, input: &[u8]) -> Result<Vec<Record>> {
        self.device
            .send(u32::try_from(input.len())?.to_le_bytes())?;
        self.device.send(input)?;
        let on_host = compiler().parse(&self.blob, input)?;
        for expected in &on_host {
            let line = self.device.read_line()?;
            ensure!(line != "end", "the device lacks {}", expected.json());
            assert_eq!(Record::from_json(&line)?.json(), expected.json());
        }
        assert_eq!(self.device.read_line()?, "end");
        Ok(on_host)
    }
}
