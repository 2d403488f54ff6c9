//! Has cargo build `lr-core-c` for one grammar and one CPU.

mod target;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::emit::c::tailored::Tailored;
pub use target::{Cpu, FloatAbi, target_of_probe};

/// What `lr-core-c` puts before the size of its parser.
const SIZE_MARKER: &[u8] = b"lr-parser-bytes:";

/// The source of `lr-core-c`, in a checkout of the toolkit.
pub struct Source(PathBuf);

pub struct Library {
    pub archive: Vec<u8>,
    pub parser_bytes: u64,
}

impl Source {
    /// In `checkout`, or else in the one that this program was built from.
    pub fn find(checkout: Option<&Path>) -> Result<Self, String> {
        let own = Path::new(env!("CARGO_MANIFEST_DIR"));
        let checkout = checkout.or(own.parent()).unwrap_or(own);
        let folder = checkout.join("lr-core-c");
        match folder.join("Cargo.toml").is_file() {
            true => Ok(Self(folder)),
            false => Err(format!(
                "{} has no lr-core-c: give --toolkit a checkout of the toolkit, at the version of \
                 this program",
                checkout.display()
            )),
        }
    }

    pub fn core_header(&self) -> PathBuf {
        self.0.join("include/lr_core.h")
    }

    /// Builds for a Rust `target`, or with none for this machine.
    pub fn build(&self, tailored: &Tailored<'_>, target: Option<&str>) -> Result<Library, String> {
        let cargo = PathBuf::from(env::var_os("CARGO").unwrap_or("cargo".into()));
        ask(Command::new(&cargo).arg("--version"))?;
        if let Some(target) = target {
            require_target(&cargo, target)?;
        }
        let failed = |error: io::Error| format!("cannot use a temporary folder: {error}");
        let scratch = tempfile::tempdir().map_err(failed)?;
        let [module, archive] = ["grammar.rs", "library.a"].map(|it| scratch.path().join(it));
        fs::write(&module, &tailored.module).map_err(failed)?;

        let parts = tailored.part_names();
        let features = ["console", "signatures"]
            .into_iter()
            .filter(|it| parts.contains(it));
        let mut build = Command::new(&cargo);
        build
            .args([
                "rustc",
                "--quiet",
                "--locked",
                "--lib",
                "--profile=firmware",
            ])
            .arg("--manifest-path")
            .arg(self.0.join("Cargo.toml"))
            .args(target.map(|it| format!("--target={it}")))
            .args(features.map(|it| format!("--features=lr-core-nostd/{it}")))
            .args(["--", "--cfg=tailored"])
            .args(parts.iter().map(|it| format!("--cfg=part=\"{it}\"")))
            // In cargo's own folder, a build for another grammar could replace it before it is read.
            .arg(format!("--emit=link={}", archive.display()))
            .env_remove("CARGO_BUILD_TARGET")
            .env("LR_MODULE", &module)
            .env("LR_PREFIX", tailored.prefix())
            .env("LR_STAMP", &tailored.stamp)
            .stdin(Stdio::null());
        if !build.status().is_ok_and(|status| status.success()) {
            return Err(format!("cargo could not build {}", self.0.display()));
        }
        let archive = fs::read(archive).map_err(failed)?;
        let size = after(SIZE_MARKER, &archive).and_then(<[u8]>::first_chunk);
        let size = size.ok_or("the library does not state the size of its parser")?;
        Ok(Library {
            parser_bytes: u64::from_le_bytes(*size),
            archive,
        })
    }
}

fn require_target(cargo: &Path, target: &str) -> Result<(), String> {
    // Cargo may have been named by its path because its folder is not on `PATH`.
    let beside = cargo.with_file_name(format!("rustc{}", env::consts::EXE_SUFFIX));
    let usual = if cargo.is_absolute() && beside.exists() {
        beside
    } else {
        "rustc".into()
    };
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or(usual.into()));
    let folder = ask(rustc.args(["--print", "target-libdir", "--target", target]))?;
    match Path::new(folder.trim_end()).is_dir() {
        true => Ok(()),
        false => Err(format!(
            "the Rust target {target} is not installed: run `rustup target add {target}`"
        )),
    }
}

/// What a program of Rust's toolchain prints.
fn ask(command: &mut Command) -> Result<String, String> {
    let program = Path::new(command.get_program()).display().to_string();
    let output = command.output().map_err(|error| {
        format!(
            "cannot run {program} ({error}), and the library is built with it: install Rust from \
             https://rustup.rs, or put its programs on PATH"
        )
    })?;
    let [out, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    match output.status.success() {
        true => Ok(out.into_owned()),
        false => Err(format!("{program} failed: {}", errors.trim())),
    }
}

/// What follows `marker` in a compiled file.
fn after<'a>(marker: &[u8], file: &'a [u8]) -> Option<&'a [u8]> {
    let at = file.windows(marker.len()).position(|it| it == marker)?;
    Some(&file[at + marker.len()..])
}
