//! What all commands share: exit statuses, output files and pipes.

use std::process::Stdio;

use super::*;

#[test]
fn a_wrong_call_gives_2_and_a_faulty_grammar_1() {
    let folder = tempfile::tempdir().unwrap();
    let faulty = write(folder.path(), "faulty.bnf", "S a\n");
    let nameless = write(folder.path(), "grammar.txt", "S -> a\n");
    for words in ["classify", "show sets", "convert --to yacc", "report -o -"] {
        for (path, wanted) in [
            (&faulty, 1),
            (&nameless, 2),
            (&folder.path().join("missing.bnf"), 2),
        ] {
            let (status, stdout, stderr) = run(&mut command(words, path));
            assert_eq!((status, stdout.as_str()), (wanted, ""), "{words}: {stderr}");
            assert!(
                stderr.starts_with("error: ") && !stderr.contains('\x1b'),
                "{stderr}"
            );
        }
    }
    assert_eq!(
        run(&mut command("show everything", &textbook("pairs"))).0,
        2
    );
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let pairs = textbook("pairs");
    let commands = [
        "classify",
        "show items",
        "convert --to lr",
        "report -o /dev/stdout",
    ]
    .map(|words| command(words, &pairs));
    for mut command in commands
        .into_iter()
        .chain([command("completions", Path::new("bash"))])
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            run(command.stdout(Stdio::from(writer))),
            (0, String::new(), String::new())
        );
    }
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(text("completions", Path::new(shell)).contains("classify"));
    }
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let page = write(folder.path(), "page.html", "old");
    let faulty = write(folder.path(), "faulty.bnf", "S a\n");
    let good = write(folder.path(), "good.bnf", "S -> a\n");
    assert_eq!(run(command("report", &faulty).arg("-o").arg(&page)).0, 1);
    assert_eq!(run(command("report", &good).arg("-o").arg(&good)).0, 2);
    assert_eq!(
        run(command("report", &good)
            .arg("-o")
            .arg(folder.path().join("no/such.html")))
        .0,
        2
    );
    assert_eq!(std::fs::read_to_string(page).unwrap(), "old");
    assert_eq!(std::fs::read_to_string(good).unwrap(), "S -> a\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_its_kind_and_has_the_usual_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let report = |path: &Path| succeed(command("report", &textbook("pairs")).arg("-o").arg(path));
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode();
    let (page, link) = (
        folder.path().join("page.html"),
        folder.path().join("link.html"),
    );
    report(&page);
    assert_eq!(mode(&page), mode(&write(folder.path(), "usual", "")));

    std::fs::set_permissions(&page, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&page, &link).unwrap();
    report(&link);
    assert!(link.is_symlink());
    assert_eq!(mode(&page) & 0o777, 0o640);

    assert_eq!(report(Path::new("/dev/null")), "");
    assert_eq!(
        report(Path::new("/dev/stdout")),
        std::fs::read_to_string(page).unwrap()
    );
}
