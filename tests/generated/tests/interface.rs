//! Handlers written by hand, as a user writes them.

use lr_core_nostd::{Accepted, LoadError, Refusal, Rejection, Text};
use lr_generated::*;

#[derive(Default)]
struct Board(Vec<String>);

impl sketch::Actions for Board {
    fn led(&mut self, index: u8, on: bool) {
        self.0.push(format!("led {index} {on}"));
    }

    fn pwm(&mut self, channel: u32, duty: u32) {
        self.0.push(format!("pwm {channel} {duty}"));
    }

    fn add(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b)
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.0.push(rejection.to_string());
    }
}

#[test]
fn actions_get_typed_values() {
    let mut board = Board::default();
    sketch::Parser::new().feed(
        b"LED 1 on\rpwm 2, 0x10+(3+4)\nled 256 on\nled 1 of\n",
        &mut board,
    );
    let errors = [
        "number out of range at byte 31",
        "syntax error at byte 44: expected `on` or `off`",
    ];
    assert_eq!(board.0, [["led 1 true", "pwm 2 23"], errors].concat());
}

#[test]
fn a_flashed_language_finds_its_actions_by_name() {
    let mut board = Board::default();
    sketch::Parser::load(REVISED)
        .unwrap()
        .feed(b"duty 50 to 2\nlamp 3 -\n", &mut board);
    assert_eq!(board.0, ["pwm 2 50", "led 3 false"]);
    assert!(matches!(
        console::Parser::load(REVISED),
        Err(LoadError::Action(_))
    ));
}

impl awkward::Actions for Board {
    fn r#type(&mut self, first: u8, second: u8) {
        self.0.push(format!("type {first} {second}"));
    }

    fn self_(&mut self, digit: Option<u8>) {
        self.0.push(format!("self {digit:?}"));
    }

    fn self__(&mut self, first: u8, second: u8) {
        self.0.push(format!("self_ {first} {second}"));
    }

    fn into(&mut self, digit: u8) {
        self.0.push(format!("into {digit}"));
    }

    fn r#gen(&mut self) -> Result<(), Refusal> {
        Err(Refusal)
    }

    fn Option(&mut self) {
        self.0.push("Option".into());
    }

    fn Result(&mut self, _: Option<u64>) -> i8 {
        panic!("no rule calls this")
    }
}

#[test]
fn awkward_names_and_comments_stay_text() {
    let mut board = Board::default();
    awkward::Parser::new().feed(b"</script>12\n*/\n\"34\n\\5\ngen\nOption\n", &mut board);
    assert_eq!(
        board.0,
        ["type 1 2", "self None", "self_ 3 4", "into 5", "Option"]
    );
    let module = include_str!(concat!(env!("OUT_DIR"), "/awkward.rs"));
    assert!(module.contains(
        r#"/// Ends \*/ a comment, "quotes", \</script\>, \[a link\], a\\b, `x[0]` and"#
    ));
}

impl pushed::Actions for Board {
    fn set(&mut self, name: Text<'_>, value: i16) {
        self.0.push(format!("{name} {value}"));
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.0.push(rejection.to_string());
    }
}

#[test]
fn the_firmwares_own_lexer_pushes_typed_tokens() {
    use pushed::Token::*;
    let (mut parser, mut board) = (pushed::Parser::new(), Board::default());
    let tokens = [
        r#type(b"gain"),
        PLUS_EQUALS,
        Self_(-7),
        END,
        r#type(b"a"),
        QUOTE,
        STAR_SLASH,
        END,
    ];
    for (at, token) in tokens.into_iter().enumerate() {
        parser.push(token, at, &mut board);
    }
    assert_eq!(
        board.0,
        ["gain -7", "syntax error at byte 6: expected Self"]
    );
}

impl sums::Actions for Board {
    fn rule(&mut self, number: u16) {
        self.0.push(number.to_string());
    }

    fn accepted(&mut self, _: Accepted) {
        self.0.push("accepted".into());
    }
}

#[test]
fn a_yacc_grammar_reports_the_rules_that_had_code() {
    use sums::Token::*;
    let (mut parser, mut board) = (sums::Parser::new(), Board::default());
    for (at, token) in [NUMBER, PLUS, OPEN, NUMBER, CLOSE].into_iter().enumerate() {
        parser.push(token, at, &mut board);
    }
    parser.finish_at(5, &mut board);
    assert_eq!(board.0, ["3", "3", "1", "accepted"]);
}

impl optional::Actions for Board {
    fn kept(&mut self, n: u8) -> Result<(), Refusal> {
        self.0.push(format!("kept {n}"));
        (n != 0).then_some(()).ok_or(Refusal)
    }

    fn accepted(&mut self, _: Accepted) {
        self.0.push("accepted".into());
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        self.0.push("rejected".into());
    }
}

#[test]
fn an_optional_action_that_is_left_out_accepts_what_is_valid() {
    let mut board = Board::default();
    let input = b"kept 1\nkept 0\nplain 2\nplain 256\nsend 2:ab\n";
    optional::Parser::new().feed(input, &mut board);
    let as_in_c = include_str!("../../tests/c/optional.txt");
    assert_eq!(board.0, Vec::from_iter(as_in_c.lines()));
}
