//! Holds the manual's pages on the commands to what the binary does.

use std::collections::BTreeSet;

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
    let mut examples = 0;
    for page in ["reference/commands.md", "guide/explaining.md"].map(page) {
        let blocks = page
            .split("```console\n")
            .skip(1)
            .map(|block| block.split_once("```").unwrap().0);
        for example in blocks.flat_map(|block| block.split("$ lr-compile ").skip(1)) {
            let (line, wanted) = example.split_once('\n').unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
            for (index, part) in line.split('"').enumerate() {
                match index % 2 {
                    0 => command.args(part.split_whitespace()),
                    _ => command.arg(part),
                };
            }
            let folder = if line.contains(".lr") {
                project().join("grammars")
            } else {
                textbook_folder()
            };
            let (_, stdout, stderr) = run(command.current_dir(folder));
            assert!(
                lr_harness::matches(wanted, &(stderr.clone() + &stdout)),
                "{line}\n{stderr}{stdout}"
            );
            examples += 1;
        }
    }
    assert!(examples > 10);
}
