//! The console shows what the README says that it does.

use std::fmt;

use lr_core_nostd::console::Console;

include!(concat!(env!("OUT_DIR"), "/readme.rs"));

struct Screen(String);

impl Actions for Screen {
    fn led(&mut self, _: u8, _: Color) {}
    fn blink(&mut self, _: u32, _: bool) {}
}

impl fmt::Write for Screen {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_str(text)
    }
}

#[test]
fn the_readmes_session_is_a_real_one() {
    let readme = include_str!("../../../README.md");
    let (_, block) = readme.split_once("```text\n").unwrap();
    let (session, _) = block.split_once("```").unwrap();
    let (mut parser, mut screen) = (Parser::new(), Screen(String::new()));
    let mut console = Console::<80, 0>::new("> ");
    for line in session.lines().filter_map(|line| line.strip_prefix("> ")) {
        console.prompt(&mut screen);
        for key in line.bytes().chain([b'\r']) {
            console.feed(key, &mut parser, &mut screen);
        }
    }
    assert_eq!(screen.0.replace("\r\n", "\n"), session);
}
