//! The manual's grammars, and the inputs that it shows under them.

use super::*;

#[test]
fn the_notations_examples_do_what_it_says() {
    assert!(check_examples("reference/notation.md", &[]) > 10);
}

#[test]
fn so_do_those_of_the_guide() {
    // Other tests run these.
    let others = ["console", "rust", "text"];
    assert!(check_examples("guide/binary.md", &others) > 0);
}

/// Returns how many inputs the page has.
fn check_examples(page: &str, other_blocks: &[&str]) -> usize {
    let manual = ready(&format!("../docs/{page}"));
    let (mut language, mut checked) = (None, 0);
    for block in manual.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("lr", text) => language = Some(Language::new(text)),
            ("lr warns", text) => {
                let (language, messages) = attempt(text, Options::default());
                assert!(language.is_some() && messages.starts_with("warning"));
            }
            (kind @ ("records" | "bursts"), lines) => {
                for (input, want) in lines.lines().map(|line| line.split_once(" -> ").unwrap()) {
                    let language = language.as_ref().unwrap();
                    let records = match kind {
                        "records" => language.parse(input.trim_end()),
                        _ => language.bursts(input),
                    };
                    assert_eq!(records.join(", then "), want);
                    checked += 1;
                }
            }
            (other, _) => assert!(other_blocks.contains(&other), "{other} is not checked"),
        }
    }
    checked
}
