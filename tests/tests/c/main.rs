//! The C interface: on the host as C99 and C++17, and in `example` and `released` under qemu.

mod building;
mod echo;
mod example;
mod released;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use lr_harness::Compiler;
use lr_setup::{CORTEX_M0, cross_dir, lend_cross_cargo, read, root, run};
use tempfile::TempDir;

const STRICT: [&str; 6] = [
    "-Wall",
    "-Wextra",
    "-pedantic",
    "-Werror",
    "-Wshadow",
    "-Wconversion",
];
const LANGUAGES: [[&str; 3]; 2] = [["gcc", "-xc", "-std=c99"], ["g++", "-xc++", "-std=c++17"]];

static LR_COMPILE: LazyLock<PathBuf> = LazyLock::new(|| lr_setup::compiler().unwrap());

fn compiler() -> Compiler {
    Compiler::at(&*LR_COMPILE)
}

fn c_compiler([program, language, standard]: [&str; 3], headers: &Path) -> Command {
    let mut command = Command::new(program);
    command.args([language, standard]).args(STRICT);
    command.arg("-I").arg(headers);
    command.arg("-I").arg(root().join("lr-core-c/include"));
    command
}

fn here(file: &str) -> PathBuf {
    root().join("tests/tests/c").join(file)
}

/// Runs `lr-compile library`. Nothing else lints the code that it builds, so this does, where the
/// compiler is the host's.
fn library(grammar: &Path, folder: &Path, flags: &[&str]) -> Result<()> {
    let mut command = compiler().command();
    lend_cross_cargo(&mut command, CORTEX_M0)?;
    if flags.contains(&"--cpu=host") && command.get_envs().all(|(name, _)| name != "RUSTC") {
        command.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
    }
    command.arg("library").arg(grammar).args(flags);
    let output = command
        .arg("--toolkit")
        .arg(root())
        .arg("-o")
        .arg(folder)
        .output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && messages.is_empty(), "{messages}");
    Ok(())
}

/// Configures a project that calls `lr_add_grammar`, with what is built already, and gives the
/// command that builds it.
fn configure(project: &Path, out: &Path) -> Result<Command> {
    let [mut configure, mut build] = ["cmake"; 2].map(Command::new);
    for command in [&mut configure, &mut build] {
        lend_cross_cargo(command, CORTEX_M0)?;
    }
    configure.arg("-S").arg(project).arg("-B").arg(out);
    configure.arg(format!("-DLR_COMPILE={}", LR_COMPILE.display()));
    read(configure.arg(format!("-DLR_CARGO_DIR={}", cross_dir().display())))?;
    build.arg("--build").arg(out);
    Ok(build)
}

/// The bytes of code and constants.
fn flash_bytes(firmware: &Path) -> Result<usize> {
    let sizes = read(Command::new("arm-none-eabi-size").arg(firmware))?;
    let text = sizes.split_whitespace().find_map(|it| it.parse().ok());
    text.context("`size` printed no number")
}

/// A folder with a grammar's header, in which programs for the host are built.
struct Workshop {
    folder: TempDir,
    /// The libraries, and what tells a program which kind they are.
    arguments: Vec<PathBuf>,
}

impl Workshop {
    /// With the library that runs any blob.
    fn generic(grammar: &Path) -> Result<Self> {
        let (folder, arguments) = (TempDir::new()?, vec![lr_setup::c_library()?]);
        let header = folder.path().join(grammar.file_name().unwrap_or_default());
        compiler().build(grammar, &header.with_extension("h"), &["--emit", "c"])?;
        Ok(Self { folder, arguments })
    }

    /// With a library for each grammar, built with its flags.
    fn tailored(grammars: &[(&Path, &[&str])]) -> Result<Self> {
        let (folder, mut arguments) = (TempDir::new()?, vec!["-DTAILORED".into()]);
        for (grammar, flags) in grammars {
            library(grammar, folder.path(), &[*flags, &["--cpu=host"]].concat())?;
            let name = grammar.file_stem().unwrap_or_default().display();
            arguments.push(folder.path().join(format!("lib{name}.a")));
        }
        Ok(Self { folder, arguments })
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `source` as a program in each of the [`LANGUAGES`].
    fn link(&self, source: &Path, flags: &[&str]) -> Result<Vec<PathBuf>> {
        let link = |language: [&str; 3]| {
            let program = self.path(language[0]);
            run(c_compiler(language, self.folder.path())
                .args(flags)
                .arg(source)
                .args(["-O1", "-Wl,--gc-sections", "-xnone"])
                .args(&self.arguments)
                .args(["-lpthread", "-ldl", "-o"])
                .arg(&program))?;
            Ok(program)
        };
        LANGUAGES.into_iter().map(link).collect()
    }

    /// Builds `source`, and compares its output with the text file of the same name.
    fn check(&self, source: &Path, flags: &[&str]) -> Result<()> {
        let expected = fs::read_to_string(source.with_extension("txt"))?;
        for program in self.link(source, flags)? {
            let printed = read(Command::new(&program).current_dir(&self.folder))?;
            assert_eq!(printed.replace('\r', ""), expected.trim_end());
        }
        Ok(())
    }
}

/// Checks the C file that has the name of `grammar`.
fn check_program(grammar: &str, flags: &[&str]) -> Result<()> {
    let grammar = here(grammar);
    Workshop::generic(&grammar)?.check(&grammar.with_extension("c"), flags)
}

#[test]
fn values_cross_exactly_and_misuse_is_an_error() -> Result<()> {
    check_program("types.lr", &[])
}

#[test]
fn a_yacc_grammar_takes_tokens_from_c() -> Result<()> {
    check_program("tokens.y", &[])
}

#[test]
fn optional_actions_are_left_out_with_weak_symbols_or_without() -> Result<()> {
    check_program("optional.lr", &[])?;
    check_program("optional.lr", &["-DLR_NO_WEAK"])
}

#[test]
fn two_tailored_libraries_link_together_and_one_keeps_slots() -> Result<()> {
    let (device, tokens) = (here("device.lr"), here("tokens.y"));
    let flags = [
        "--console",
        "--prompt=$ ",
        "--expected",
        "--updates",
        "--trials",
        "--c-strings",
    ];
    let workshop = Workshop::tailored(&[(&tokens, &[]), (&device, &flags)])?;
    let changed = workshop.path("changed.lr");
    fs::write(
        &changed,
        fs::read_to_string(&device)?.replace("\"say\"", "\"speak\""),
    )?;
    compiler().build(&changed, &workshop.path("changed.blob"), &[])?;
    compiler().build(&here("types.lr"), &workshop.path("unfit.blob"), &[])?;
    workshop.check(&here("device.c"), &[])?;
    workshop.check(&here("device.c"), &["-DLR_NO_WEAK"])
}

#[test]
fn the_headers_of_all_ready_grammars_compile_together() -> Result<()> {
    let folder = TempDir::new()?;
    let awkward = folder.path().join("2 lr-core.bnf");
    fs::write(&awkward, "S -> */ | \" S")?;
    let ready = fs::read_dir(root().join("grammars"))?.map(|entry| entry.unwrap().path());
    let ready = ready.filter(|path| path.extension().is_some_and(|it| it == "lr"));
    let mut source = String::new();
    for (number, grammar) in ready.chain([awkward]).enumerate() {
        let header = folder.path().join(format!("{number}.h"));
        compiler().build(&grammar, &header, &["--emit", "c"])?;
        source += &format!("#include \"{number}.h\"\n").repeat(2);
    }
    let all = folder.path().join("all.c");
    fs::write(&all, source)?;
    for language in LANGUAGES {
        run(c_compiler(language, folder.path())
            .arg("-fsyntax-only")
            .arg(&all))?;
    }
    Ok(())
}
