//! The examples in `docs/reference/notation.md`.

use super::*;

#[test]
fn the_manuals_examples_do_what_it_says() {
    let manual = ready("../docs/reference/notation.md");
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
            (other, _) => panic!("a block of {other} is not checked"),
        }
    }
    assert!(checked > 10);
}
