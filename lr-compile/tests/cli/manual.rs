//! Holds the manual's pages on the commands to what the binary does.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::*;

fn page(name: &str) -> String {
    std::fs::read_to_string(project().join("docs").join(name)).unwrap()
}

fn long_flags(text: &str) -> BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    words
        .filter(|word| word.starts_with("--") && !word.ends_with('-') && *word != "--help")
        .collect()
}

#[test]
fn every_command_and_flag_is_described() {
    let manual = page("reference/commands.md");
    let overview = succeed(Command::new(env!("CARGO_BIN_EXE_lr-compile")).arg("--help"));
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1);
    let commands: Vec<_> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    let sections: Vec<_> = manual
        .split("\n## ")
        .skip(1)
        .map(|section| section.split_once('\n').unwrap())
        .collect();
    assert_eq!(
        commands,
        sections.iter().map(|section| section.0).collect::<Vec<_>>()
    );
    for (name, section) in sections {
        let first_cells: String = section
            .lines()
            .filter_map(|line| line.strip_prefix("| ")?.split('|').next())
            .collect();
        assert_eq!(
            long_flags(&first_cells),
            long_flags(&text(name, Path::new("-h"))),
            "docs/reference/commands.md, {name}"
        );
    }
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let folder = |line: &str| match line.contains(".lr") {
        true => project().join("grammars"),
        false => textbook_folder(),
    };
    for name in ["reference/commands.md", "guide/explaining.md"] {
        assert!(run_examples(&page(name), folder) > 5, "{name}");
    }
}

#[test]
fn so_do_those_of_the_guide_on_its_own_grammars() {
    for name in ["guide/shell.md", "guide/binary.md", "guide/update.md"] {
        let (page, folder) = (page(name), tempfile::tempdir().unwrap());
        for (file, grammar) in blocks(&page, "lr\n# ").filter_map(|it| it.split_once('\n')) {
            std::fs::write(folder.path().join(file), grammar).unwrap();
        }
        let examples = run_examples(&page, |_| folder.path().to_owned());
        assert!(examples > 1, "{name}");
    }
}

/// What follows `opening` in each fenced block that starts with it.
fn blocks<'a>(page: &'a str, opening: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(opening))
}

/// Runs each command in the folder for its line, and returns how many there were.
fn run_examples(page: &str, folder: impl Fn(&str) -> PathBuf) -> usize {
    let examples = blocks(page, "console\n").flat_map(|it| it.split("$ lr-compile ").skip(1));
    let examples = Vec::from_iter(examples);
    for example in &examples {
        let (line, wanted) = example.split_once('\n').unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
        for (index, part) in line.split('"').enumerate() {
            match index % 2 {
                0 => command.args(part.split_whitespace()),
                _ => command.arg(part),
            };
        }
        let (_, stdout, stderr) = run(command.current_dir(folder(line)));
        assert!(
            lr_harness::matches(wanted, &(stderr.clone() + &stdout)),
            "{line}\n{stderr}{stdout}"
        );
    }
    examples.len()
}
