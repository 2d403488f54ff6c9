//! System packages, Python tools and the yacc corpus.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use anyhow::{Result, bail};

use crate::{cache_dir, exclusively, root, run};

/// Something that a task needs, and the Debian package that has it.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    /// A program on `PATH`, or an absolute path.
    file: &'static str,
    package: &'static str,
}

impl Tool {
    /// The emulator for the micro:bit.
    pub const QEMU_ARM: Tool = Tool::new("qemu-system-arm", "qemu-system-arm");
    /// The emulator for the RISC-V board.
    pub const QEMU_RISCV: Tool = Tool::new("qemu-system-riscv32", "qemu-system-misc");
    /// The emulator for the x86-64 kernel.
    pub const QEMU_X86: Tool = Tool::new("qemu-system-x86_64", "qemu-system-x86");
    /// The emulator for a target whose `usize` has 16 bits.
    pub const QEMU_AVR: Tool = Tool::new("qemu-system-avr", "qemu-system-misc");

    /// Makes keys, and checks signatures.
    pub const OPENSSL: Tool = Tool::new("openssl", "openssl");

    /// Everything that the tests and benchmarks run.
    pub const ALL: &[Tool] = &[
        Tool::QEMU_ARM,
        Tool::QEMU_RISCV,
        Tool::QEMU_X86,
        Tool::OPENSSL,
        Tool::new("arm-none-eabi-gcc", "gcc-arm-none-eabi"),
        Tool::new("bison", "bison"),
        Tool::new("chromium", "chromium"),
        Tool::new("cmake", "cmake"),
        Tool::new("dot", "graphviz"),
        Tool::new("file", "file"),
        Tool::new("g++", "g++"),
        Tool::new("lemon", "lemon"),
        Tool::new("make", "make"),
        Tool::new("re2c", "re2c"),
        Tool::new("srec_cat", "srecord"),
        Tool::new("/usr/bin/time", "time"),
        Tool::new(
            "/usr/lib/arm-none-eabi/newlib/nano.specs",
            "libnewlib-arm-none-eabi",
        ),
    ];

    /// The program on `PATH`, or the absolute path, `file` from `package`.
    pub const fn new(file: &'static str, package: &'static str) -> Tool {
        Tool { file, package }
    }
}

/// Installs those of `tools` that are missing.
pub fn require(tools: &[Tool]) -> Result<()> {
    exclusively("packages", || {
        let missing = tools.iter().filter(|tool| !exists(tool.file));
        let packages: Vec<_> = missing.map(|tool| tool.package).collect();
        if packages.is_empty() {
            return Ok(());
        }
        install(&packages)
    })
}

fn exists(file: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    // Joining an absolute path gives that path.
    env::split_paths(&path).any(|dir| dir.join(file).exists())
}

fn succeeds(program: &str, args: &[&str]) -> bool {
    let output = Command::new(program).args(args).output();
    output.is_ok_and(|output| output.status.success())
}

fn install(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    if !exists("apt-get") {
        bail!("install your system's equivalents of these Debian packages, then try again: {list}");
    }
    let id = Command::new("id").arg("-u").output();
    let as_root: &[&str] = if id.is_ok_and(|id| id.stdout == b"0\n") {
        &["env"]
    } else if succeeds("sudo", &["-n", "true"]) {
        &["sudo", "-n", "env"]
    } else {
        bail!(
            "some packages are missing. Run this, then try again:\n    \
             sudo apt-get update && sudo apt-get install --no-install-recommends {list}"
        );
    };
    eprintln!("set-up: installing with apt-get: {list}");
    let apt_get = |args: &[&str]| {
        let mut command = Command::new(as_root[0]);
        command
            .args(&as_root[1..])
            .args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"])
            .args(["-o", "DPkg::Lock::Timeout=120"])
            .args(args)
            .stdin(Stdio::null())
            .stdout(io::stderr());
        command
    };
    run(&mut apt_get(&["update"]))?;
    run(apt_get(&["install", "-y", "--no-install-recommends"]).args(packages))
}

/// The `bin` folder of a virtual environment that has `tests/requirements.txt` installed.
pub fn python_tools() -> Result<PathBuf> {
    let requirements = root().join("tests/requirements.txt");
    let venv = cache_dir()?.join("venv");
    let installed = venv.join("requirements.txt");
    exclusively("venv", || {
        if fs::read(&installed).ok() == Some(fs::read(&requirements)?) {
            return Ok(());
        }
        if !succeeds("python3", &["-c", "import ensurepip"]) {
            exclusively("packages", || install(&["python3-venv"]))?;
        }
        eprintln!("set-up: installing Python tools in {}", venv.display());
        run(Command::new("python3")
            .args(["-m", "venv", "--clear"])
            .arg(&venv))?;
        run(Command::new(venv.join("bin/pip"))
            .args(["install", "--quiet", "--requirement"])
            .arg(&requirements))?;
        fs::copy(&requirements, &installed)?;
        Ok(())
    })?;
    Ok(venv.join("bin"))
}

/// A folder of real yacc grammars, taken from Debian's source packages.
pub fn yacc_corpus() -> Result<PathBuf> {
    let corpus = cache_dir()?.join("yacc-corpus");
    let here: &Path = &root().join("xtask/corpus");
    exclusively("yacc-corpus", || {
        if !corpus.exists() {
            eprintln!("set-up: fetching yacc grammars to {}", corpus.display());
        }
        run(Command::new("bash")
            .args([here.join("fetch"), here.join("corpus.tsv")])
            .arg(&corpus))
    })?;
    Ok(corpus)
}
