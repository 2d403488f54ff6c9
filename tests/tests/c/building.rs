//! `lr-compile library` and `lr_add_grammar`: what they build for, when, and what they say is missing.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;
use lr_setup::{read, root, run};
use tempfile::TempDir;

use crate::{compiler, configure, here};

/// The messages of a command that must fail.
fn failure(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    assert!(!output.status.success(), "{command:?}");
    let said = String::from_utf8([output.stdout, output.stderr].concat())?;
    Ok(Vec::from_iter(said.split_whitespace()).join(" "))
}

/// `lr-compile library` with a `rustc` that names a folder that is not there, for any target.
fn with_no_target(folder: &Path) -> Command {
    let mut command = compiler().command();
    command.arg("library").arg(here("optional.lr"));
    command.env("RUSTC", "echo").current_dir(folder);
    command
}

#[test]
fn a_cpus_name_and_its_compilers_flags_choose_the_same_target() -> Result<()> {
    let folder = TempDir::new()?;
    let probe = |cpu: &str, abi: &str| {
        run(Command::new("arm-none-eabi-gcc")
            .args([format!("-mcpu={cpu}"), format!("-mfloat-abi={abi}")])
            .args(["-mthumb", "-c", "-o", "probe.o"])
            .arg(root().join("lr-core-c/cmake/probe.c"))
            .current_dir(&folder))?;
        failure(with_no_target(folder.path()).arg("--probe=probe.o"))
    };
    for (cpu, abi, target) in [
        ("cortex-m0plus", "soft", "thumbv6m-none-eabi"),
        ("cortex-m3", "soft", "thumbv7m-none-eabi"),
        ("cortex-m4", "softfp", "thumbv7em-none-eabi"),
        ("cortex-m4", "hard", "thumbv7em-none-eabihf"),
        ("cortex-m7", "hard", "thumbv7em-none-eabihf"),
        ("cortex-m23", "soft", "thumbv8m.base-none-eabi"),
        ("cortex-m33", "soft", "thumbv8m.main-none-eabi"),
        ("cortex-m55", "hard", "thumbv8m.main-none-eabihf"),
    ] {
        let said = probe(cpu, abi)?;
        assert!(
            said.ends_with(&format!("run `rustup target add {target}`")),
            "{said}"
        );
        let flags = ["--cpu", cpu, "--float-abi", abi];
        assert_eq!(failure(with_no_target(folder.path()).args(flags))?, said);
    }
    assert!(probe("cortex-a7", "soft")?.contains("name it with RUST_TARGET"));
    Ok(())
}

#[test]
fn a_wrong_call_says_what_to_do_and_writes_nothing() -> Result<()> {
    let folder = TempDir::new()?;
    for (flags, advice) in [
        ("--console", "--cpu"),
        ("--cpu=cortex-m4", "add --float-abi hard or soft"),
        ("--cpu=cortex-m0 --float-abi=hard", "leave out --float-abi"),
        ("--cpu=host --trials", "--updates"),
        (
            "--cpu=host --updates --write-size=4",
            "32 serves flash with any smaller word",
        ),
        (
            "--cpu=host --console --prompt=a\nb",
            "plain text on one line",
        ),
        ("--cpu=host --toolkit=.", "give --toolkit a checkout"),
    ] {
        let said = failure(with_no_target(folder.path()).args(flags.split(' ')))?;
        assert!(said.contains(advice), "{said}");
    }
    let mut no_cargo = with_no_target(folder.path());
    let said = failure(
        no_cargo
            .arg("--cpu=host")
            .env_clear()
            .env("PATH", folder.path()),
    )?;
    assert!(
        said.contains("cannot run cargo") && said.contains("install Rust"),
        "{said}"
    );
    assert_eq!(fs::read_dir(&folder)?.count(), 0);
    Ok(())
}

fn project(folder: &Path, options: &str) -> Result<()> {
    let toolkit = root().join("lr-core-c");
    let text = format!(
        "cmake_minimum_required(VERSION 3.20)\nproject(hello C)\n\
         add_subdirectory(\"{}\" toolkit)\nadd_executable(hello main.c)\n\
         lr_add_grammar(hello hello.lr {options})\ntarget_link_libraries(hello m)\n",
        toolkit.display()
    );
    Ok(fs::write(folder.join("CMakeLists.txt"), text)?)
}

#[test]
fn cmake_says_that_cargo_is_missing_or_an_option_is_wrong() -> Result<()> {
    let folder = TempDir::new()?;
    let cmake = |options| -> Result<Command> {
        project(folder.path(), options)?;
        let mut cmake = Command::new("cmake");
        cmake.args(["-S.", "-Bout"]).current_dir(&folder);
        Ok(cmake)
    };
    for (options, advice) in [
        ("CONSOLES", "has no option CONSOLES. It takes: CONSOLE"),
        ("UPDATES PUBLIC_KEY \"\"", "needs a value after PUBLIC_KEY"),
    ] {
        let said = failure(&mut cmake(options)?)?;
        assert!(said.contains(advice), "{said}");
    }
    // It has found the C compiler by now, so it needs no path.
    let mut no_cargo = cmake("")?;
    no_cargo.args(["-ULR_CARGO", "-DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF"]);
    no_cargo.arg("-DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF");
    let said = failure(no_cargo.env_remove("CARGO").env("HOME", folder.path()))?;
    assert!(
        said.contains("cargo was not found") && said.contains("Install Rust"),
        "{said}"
    );
    Ok(())
}

#[test]
fn cmake_builds_the_parser_again_only_when_a_file_of_the_grammar_changes() -> Result<()> {
    const MAIN: &str = r#"
        #include <stdio.h>
        #include "hello.h"
        void hello_accepted(void *context, bool last) {}
        void hello_rejected(void *context, const lr_rejection *rejection) {}
        void hello_console_write(void *context, const void *bytes, size_t n) { fwrite(bytes, 1, n, stdout); }
        int main(void) {
          static hello_parser parser;
          return hello_init(&parser, NULL) || hello_console_prompt(&parser) || hello_console_feed(&parser, '\t');
        }"#;
    let folder = tempfile::Builder::new().prefix("a project").tempdir()?;
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text);
    project(folder.path(), "CONSOLE PROMPT \"a;b> \" HISTORY 0")?;
    write("main.c", MAIN)?;
    write("hello.lr", "%include \"word.lr\"\n%record word \"\\n\"\n")?;
    write("word.lr", "word : \"hello\" ;\n")?;
    let out = folder.path().join("out");
    let mut build = configure(folder.path(), &out)?;
    let mut builds_the_parser = || read(&mut build).map(|it| it.contains("Building the parser"));
    let completion = || read(&mut Command::new(out.join("hello")));

    assert!(builds_the_parser()?);
    assert_eq!(completion()?, "a;b> hello");
    assert!(!builds_the_parser()?);
    write("word.lr", "word : \"howdy\" ;\n")?;
    assert!(builds_the_parser()?);
    assert_eq!(completion()?, "a;b> howdy");

    write("word.lr", "word : nothing ;\n")?;
    assert!(failure(build.stderr(Stdio::piped()))?.contains("word.lr:1:8"));
    Ok(())
}
