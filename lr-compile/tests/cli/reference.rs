//! `build --emit markdown`, as an independent reader of Markdown shows it.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::*;

/// The text of each heading, paragraph and item. Fails on any markup but those and code.
fn shown(grammar: &Path) -> Vec<String> {
    let markdown = text("build --emit markdown -o -", grammar);
    let (_, markdown) = markdown.split_once("-->").unwrap();
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let mut blocks = Vec::new();
    for event in Parser::new_ext(markdown, options) {
        match event {
            Event::Start(Tag::Heading { .. }) => blocks.push("# ".to_owned()),
            Event::Start(Tag::Item) => blocks.push("- ".to_owned()),
            Event::Start(Tag::Paragraph) => blocks.push(String::new()),
            Event::Text(text) | Event::Code(text) => *blocks.last_mut().unwrap() += &text,
            Event::Start(Tag::List(None)) => {}
            Event::End(TagEnd::Heading(_) | TagEnd::Item | TagEnd::Paragraph | TagEnd::List(_)) => {
            }
            other => panic!("{other:?} in\n{markdown}"),
        }
    }
    blocks
}

#[test]
fn each_command_of_the_shell_states_what_it_takes() {
    let page = shown(&project().join("grammars/shell.lr")).join("\n");
    for part in [
        "# i2c write <bus> <address> <data>...\nWrite bytes, in hex, to an I2C device.\n\
         - bus: a whole number from 0 to 255.\n- address: a whole number from 0 to 127.\n\
         - data: 1 to 16 items, each a whole number from 0 to 255, written in base 16.\n",
        "[none | up | down]\nConfigure a pin.\n- pin: a whole number from 0 to 255.\n\
         - pull: one of the keywords. The default is none.\n",
        "in any order, each at most once.\n- count: a whole number from 0 to 255. The default is 1.\n\
         - timeout: a form of duration. The default is 1000.\n",
        "- address: 6 items with : between them",
        "- text: text of at most 64 bytes. The default is \"\".\n",
        "# The forms of duration\n",
        "# <n> min\n- n: a whole number from 0 to 71582.\n",
    ] {
        assert!(page.contains(part), "{part}\nis not in\n{page}");
    }
}

#[test]
fn a_grammars_words_stay_text() {
    let comments = [
        "<script>*a* _b_ `c` [d](e) ![f](g) &amp; ~~h~~ $i$ \\* a | b",
        "# no heading",
        "- no item",
        "+ no item",
        "12. no item",
        "1) no item",
        "---",
        "```",
        "> no quote",
        "[a]: b",
    ];
    let literals = [
        "`", "``a`", "<b>", "*a*", "a #", "&lt;", "[a](b)", "|", "_a_", "`b",
    ];
    let rules = comments.iter().zip(literals);
    let rule = |(comment, literal)| format!("s\n## {comment}\n: {literal:?} ;\n");
    let folder = tempfile::tempdir().unwrap();
    let grammar = write(
        folder.path(),
        "odd.lr",
        &String::from_iter(rules.clone().map(rule)),
    );
    let want = rules.flat_map(|(comment, literal)| [format!("# {literal}"), comment.to_string()]);
    assert_eq!(shown(&grammar)[2..], Vec::from_iter(want));
}

#[test]
fn another_notation_has_no_reference() {
    let (status, _, said) = run(&mut command(
        "build --emit markdown -o -",
        &textbook("expression"),
    ));
    assert!(status == 2 && said.contains("convert --to lr"), "{said}");
}
