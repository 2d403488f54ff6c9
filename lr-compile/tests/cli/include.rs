//! `%include`, in each command.

use tempfile::TempDir;

use super::*;

const TOKENS: &str = r#"%skip " "
%token INT /[0-9]+/ as u32
%token SPARE /[A-Z]+/
%left "+"
"#;
const BASE: &str = r#"%include "tokens.lr"
%record command "\n"
command : "get" n=INT => get(n) ;
spare : "spare" ;"#;
const MAIN: &str = r#"# An extension.
%include "lib/base.lr"   # and so the tokens
%include "lib/../lib/tokens.lr"
%record command ";"
command : "put" n=INT => put(n) ;
"#;

/// A folder with the three grammars, of which `changed` replaces some, and the path of the main one.
fn project_with(changed: &[(&str, &str)]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    let files = [
        ("lib/tokens.lr", TOKENS),
        ("lib/base.lr", BASE),
        ("main.lr", MAIN),
    ];
    for (name, text) in files.iter().chain(changed) {
        write(folder.path(), name, text);
    }
    let main = folder.path().join("main.lr");
    (folder, main)
}

/// What `check` says as it fails, with the folder left out.
fn refusal(changed: &[(&str, &str)]) -> String {
    let (folder, _) = project_with(changed);
    let (status, _, messages) = run(command("check", "main.lr".as_ref()).current_dir(&folder));
    assert_eq!(status, 1, "{messages}");
    messages.replace('\\', "/")
}

fn calls(grammar: &Path) -> (i32, String, String) {
    run(command("parse --json", grammar).args(["--text", "get 1;put 2;"]))
}

#[test]
fn a_grammar_extends_and_overrides_another_without_warnings() {
    let (_folder, main) = project_with(&[]);
    let (status, records, messages) = calls(&main);
    assert_eq!((status, &*messages), (0, ""));
    assert!(records.contains(r#""action":"get""#) && records.contains(r#""action":"put""#));
}

#[test]
fn what_the_main_file_does_not_use_still_draws_a_warning() {
    let (_folder, main) = project_with(&[("main.lr", &format!("{MAIN}idle : \"idle\" ;"))]);
    let messages = calls(&main).2;
    assert!(messages.contains("`idle` is never used") && messages.contains("main.lr:6:1"));
    assert_eq!(messages.matches("warning").count(), 1, "{messages}");
}

#[test]
fn a_setting_is_overridden_on_whichever_way_its_file_is_first_reached() {
    let main = "%include \"lib/base.lr\"\n%include \"more.lr\"\n";
    let (_folder, main) = project_with(&[("more.lr", MAIN), ("main.lr", main)]);
    assert_eq!(calls(&main).0, 0);
}

#[test]
fn mistakes_are_shown_in_their_own_file_and_line() {
    let base = |from, to| refusal(&[("lib/base.lr", &BASE.replace(from, to))]);
    let main = |from, to| refusal(&[("main.lr", &MAIN.replace(from, to))]);
    let cases: [(String, &[&str]); 10] = [
        (base("n=INT", "n=ITN"), &["lib/base.lr:3:19"]),
        (base("n=INT", "n=@"), &["lib/base.lr:3:19"]),
        (
            base("\"spare\" ;", "\"spare\""),
            &["does not end", "lib/base.lr:4:9"],
        ),
        (
            base("tokens.lr", "none.lr"),
            &["cannot read lib/none.lr", "lib/base.lr:1:10"],
        ),
        (
            base("tokens.lr", "."),
            &["not an `.lr` file", "lib/base.lr:1:10"],
        ),
        (
            base("\"tokens.lr\"", "tokens"),
            &["double quotes", "lib/base.lr:1:10"],
        ),
        (
            base("tokens.lr", "../main.lr"),
            &[
                "main.lr includes lib/base.lr, which includes main.lr",
                "lib/base.lr:1:10",
            ],
        ),
        (main("n=INT", "n=ITN"), &["main.lr:5:19"]),
        (
            main("# An extension.", "%record command \",\""),
            &["already set", "main.lr:4:1"],
        ),
        (
            main("%record command \";\"", "%token INT /x/"),
            &["declared twice", "main.lr:4:8", "lib/tokens.lr:2:8"],
        ),
    ];
    for (messages, parts) in cases {
        assert!(
            parts.iter().all(|part| messages.contains(part)),
            "{messages}"
        );
    }
}

#[test]
fn a_comment_does_not_document_a_rule_of_another_file() {
    let (_folder, main) = project_with(&[("lib/tokens.lr", &format!("{TOKENS}## Stray.\n"))]);
    let (_, module, messages) = run(&mut command("build --emit rust -o -", &main));
    assert!(messages.contains("documents nothing") && messages.contains("tokens.lr:5:1"));
    assert!(module.contains("fn get") && !module.contains("Stray"));
}

#[test]
fn convert_prints_one_file_that_stands_alone() {
    let (_folder, main) = project_with(&[]);
    let elsewhere = tempfile::tempdir().unwrap();
    let whole = write(
        elsewhere.path(),
        "whole.lr",
        &text("convert --to lr", &main),
    );
    assert_eq!(calls(&whole).1, calls(&main).1);
}

#[test]
fn the_report_names_included_files_but_not_their_folders() {
    let (folder, main) = project_with(&[]);
    let page = text("report -o -", &main);
    assert!(page.contains(">3 of base.lr<") && !page.contains(folder.path().to_str().unwrap()));
}

#[test]
fn an_included_file_is_never_overwritten() {
    let (folder, main) = project_with(&[]);
    let tokens = folder.path().join("lib/tokens.lr");
    for name in ["build", "report"] {
        assert_eq!(run(command(name, &main).arg("-o").arg(&tokens)).0, 2);
    }
    assert_eq!(std::fs::read_to_string(tokens).unwrap(), TOKENS);
}

/// Runs itself as a build script, since `generate` reads the environment and prints.
#[test]
fn a_build_script_watches_every_file() {
    if let Some(grammar) = std::env::var_os("LR_TEST_GRAMMAR") {
        return lr_compile::Build::new(grammar).generate().unwrap();
    }
    let (folder, main) = project_with(&[]);
    let printed = succeed(
        Command::new(std::env::current_exe().unwrap())
            .args(["a_build_script_watches_every_file", "--nocapture"])
            .env("LR_TEST_GRAMMAR", &main)
            .env("OUT_DIR", folder.path()),
    );
    for file in ["main.lr", "lib/base.lr", "lib/tokens.lr"] {
        let line = format!(
            "cargo::rerun-if-changed={}\n",
            folder.path().join(file).display()
        );
        assert!(
            printed
                .replace('\\', "/")
                .contains(&line.replace('\\', "/")),
            "{printed}"
        );
    }
}
