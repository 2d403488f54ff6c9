//! The C interface: on the host as C99 and C++17. `example` runs firmware under qemu.

mod echo;
mod example;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use lr_harness::Compiler;
use lr_setup::{read, root, run};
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
    command.arg("-I").arg(root().join("lr-core-c/include"));
    command.arg("-I").arg(headers);
    command
}

fn here(file: &str) -> PathBuf {
    root().join("tests/tests/c").join(file)
}

/// A folder with a grammar's header, in which programs for the host are built.
struct Workshop {
    folder: TempDir,
    library: PathBuf,
}

impl Workshop {
    /// With the library that runs any blob.
    fn generic(grammar: &Path) -> Result<Self> {
        let (folder, library) = (TempDir::new()?, lr_setup::c_library()?);
        let header = folder.path().join(grammar.file_name().unwrap_or_default());
        compiler().build(grammar, &header.with_extension("h"), &["--emit", "c"])?;
        Ok(Self { folder, library })
    }

    fn path(&self, name: &str) -> PathBuf {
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
                .arg(&self.library)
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
            assert_eq!(read(&mut Command::new(&program))?, expected.trim_end());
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
