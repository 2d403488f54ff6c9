//! The C interface: on the host as C99 and C++17, and the example firmware under qemu.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;
use lr_harness::{Board, Compiler, Qemu, Transcript};
use lr_setup::{CORTEX_M0, cargo, cross_cargo, cross_dir, read, root, run, target_dir};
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

/// Builds the C file that has the name of `grammar`, and compares its output with the text file's.
fn check_program(grammar: &str) -> Result<()> {
    let folder = TempDir::new()?;
    let header = folder.path().join(grammar).with_extension("h");
    let program = folder.path().join("program");
    let grammar = root().join("tests/tests/c").join(grammar);
    compiler().build(&grammar, &header, &["--emit", "c"])?;
    run(cargo().args(["build", "--quiet", "-p", "lr-core-c"]))?;
    let expected = fs::read_to_string(grammar.with_extension("txt"))?;
    for language in LANGUAGES {
        run(c_compiler(language, folder.path())
            .arg(grammar.with_extension("c"))
            .args([
                "-O1",
                "-Wl,--gc-sections",
                "-llr_core",
                "-lpthread",
                "-ldl",
                "-L",
            ])
            .arg(target_dir().join("debug"))
            .arg("-o")
            .arg(&program))?;
        assert_eq!(read(&mut Command::new(&program))?, expected.trim_end());
    }
    Ok(())
}

#[test]
fn values_cross_exactly_and_misuse_is_an_error() -> Result<()> {
    check_program("types.lr")
}

#[test]
fn a_yacc_grammar_takes_tokens_from_c() -> Result<()> {
    check_program("tokens.y")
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

fn build_example(folder: &Path) -> Result<PathBuf> {
    let library = [
        "build",
        "--quiet",
        "-p",
        "lr-core-c",
        "--profile",
        "firmware",
    ];
    run(cross_cargo(CORTEX_M0)?.args(library))?;
    let library = cross_dir().join(CORTEX_M0).join("firmware/liblr_core.a");
    read(
        Command::new("cmake")
            .arg(root().join("lr-core-c/example"))
            .arg(format!("-DLR_COMPILE={}", LR_COMPILE.display()))
            .arg(format!("-DLR_CORE_LIBRARY={}", library.display()))
            .current_dir(folder),
    )?;
    read(Command::new("cmake").arg("--build").arg(folder))?;
    Ok(folder.join("lamp.elf"))
}

#[test]
fn the_example_runs_its_own_table_or_a_flashed_one() -> Result<()> {
    let folder = TempDir::new()?;
    let firmware = build_example(folder.path())?;
    let symbols = read(Command::new("arm-none-eabi-nm").arg(&firmware))?;
    assert!(symbols.contains(" lr_feed"));
    for unwanted in ["panic", "malloc"] {
        assert!(
            !symbols.contains(unwanted),
            "{unwanted} is linked:\n{symbols}"
        );
    }

    let lamp = fs::read_to_string(root().join("lr-core-c/example/lamp.lr"))?;
    let with_rule = |rule: &str, name: &str, options: &[&str]| -> Result<PathBuf> {
        let (grammar, table) = (folder.path().join("new.lr"), folder.path().join(name));
        // As the first rule, it changes the order of the actions.
        let text = lamp.replace("\ncommand\n", &format!("\ncommand : {rule} ;\ncommand\n"));
        fs::write(&grammar, text)?;
        compiler().build(&grammar, &table, options)?;
        Ok(table)
    };
    let more = r#""show" => get() | "off" => level(percent: u8 = 0)?"#;
    let blob = with_rule(more, "more.bin", &[])?;
    let hex = with_rule(more, "more.hex", &["--emit", "hex", "--address", "0x30000"])?;
    let unfit = with_rule(r#""off" => off()"#, "unfit.bin", &[])?;

    let common = "> name desk\nok\n> level 70\nok\n> level 101\nvalue refused\n\
                  > level 256\nnumber out of range\n> get\ndesk at 70%\nok\n";
    let old = "> off\nsyntax error: expected level, name, get\n";
    let new = "> off\nok\n> show\ndesk at 0%\nok\n";
    let qemu = || Qemu::new(Board::Microbit, &firmware);
    for (qemu, status, more) in [
        (qemu(), "not a table", old),
        (qemu().load(blob, 0x30000), "ok", new),
        (qemu().load_hex(hex), "ok", new),
        (qemu().load(unfit, 0x30000), "unknown action", old),
    ] {
        let mut device = qemu.boot()?;
        assert_eq!(device.read_line()?, format!("flashed table: {status}"));
        Transcript::parse(&[common, more].concat())?.run(&mut device)?;
    }
    Ok(())
}
