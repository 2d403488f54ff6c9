//! When actions run, and how parsing goes on after an error.

use lr_core_nostd::untyped::{Parser, Token, Value};

use super::*;

const LAMP: &str = r#"
    %skip " "
    %token INT /[0-9]+/ as u32
    %token NAME /[a-z]+/ as text(4)
    %token EOL /[\r\n]/
    %word NAME
    %record command EOL
    %stack 6
    %left "+"
    command : "led" n=sum "on" => led(n: u8)? | "get" n=NAME => get(n) | "?" %accept => status() ;
    sum as u32 : a=sum "+" b=sum => add(a, b)? | "(" sum ")" | INT ;"#;

const UNITS: &str = r#"
    %skip " "
    %token NAME /[a-z]+/ as text(4)
    %token INT /[0-9]+/ as u8
    %record unit "\n"
    %commit ";"
    %path ":" except common
    unit : common | [":"] command ;
    common : "*" n=NAME => common(n) ;
    command : "go" => go() | node=NAME ":" "a" n=INT => a(node, n)? | node=NAME ":" "b" ":" "c" => c(node) ;"#;

#[test]
fn a_top_action_waits_for_the_terminator_and_no_longer() {
    Language::new(LAMP).session(|lamp| {
        assert_eq!(lamp.feed("led 1+2 on "), "add");
        assert_eq!(lamp.feed("\r"), "led OK");
        assert_eq!(lamp.feed("\n"), "");
        assert_eq!(lamp.feed("led 1 on now\n"), "syntax@22");
        assert_eq!(lamp.feed("?"), "status OK");
        assert_eq!(lamp.feed("get x"), "");
        assert_eq!(lamp.finish(), "get OK");
        assert_eq!(lamp.finish(), "");
    });
}

#[test]
fn a_refusal_rejects_the_record_and_spares_the_next() {
    Language::new(LAMP).session(|lamp| {
        lamp.events.refuses = "add";
        assert_eq!(lamp.feed("led 1+2 on\nled 1 on\n"), "add refused@6 led OK");
        lamp.events.refuses = "led";
        assert_eq!(lamp.feed("led 1 on\nget x\n"), "led refused@28 get OK");
    });
}

#[test]
fn limits_are_errors_with_an_offset() {
    let lamp = Language::new(LAMP);
    let first = |line: &str| match &lamp.parse(format!("{line}\nget x\n"))[..] {
        [first, next] if next == r#"get("x")"# => first.clone(),
        other => panic!("{other:?}"),
    };
    assert_eq!(first("led (((1))) on"), "led(1)");
    assert_eq!(first("led ((((1)))) on"), "stack at 9");
    assert_eq!(first("get abcd"), r#"get("abcd")"#);
    assert_eq!(first("get abcde"), "length at 4");
    assert_eq!(first(&format!("get {}", "a".repeat(70_000))), "length at 4");
    assert_eq!(first("led 4294967296 on"), "range at 4");
    assert_eq!(first("led 256 on"), "range at 4");
    assert_eq!(first("led"), "syntax at 3: ( INT");
}

#[test]
fn abandon_drops_half_a_record_and_overrun_skips_to_its_end() {
    Language::new(LAMP).session(|lamp| {
        lamp.parser.abandon(&mut lamp.events);
        assert_eq!(lamp.feed("led 1"), "");
        assert!(!lamp.parser.is_idle());
        lamp.parser.abandon(&mut lamp.events);
        assert!(lamp.parser.is_idle());
        assert_eq!(lamp.feed("get x\nled 1"), "incomplete@4 get OK");
        lamp.parser.overrun(&mut lamp.events);
        assert_eq!(lamp.feed(" on\nget x\n"), "overrun@16 get OK");
        lamp.parser.overrun(&mut lamp.events);
        assert_eq!(lamp.feed("get x\nget x\n"), "overrun@26 get OK");
    });
}

#[test]
fn the_next_tokens_are_known_between_any_two() {
    Language::new(LAMP).session(|lamp| {
        let mut after = |text: &str| {
            lamp.feed(text);
            lamp.parser.expected().to_string()
        };
        assert_eq!(after(""), "`led`, `get` or `?`");
        assert_eq!(after("led (1 "), "`+` or `)`");
        assert_eq!(after(") on "), "EOL");
        assert_eq!(after("!"), "");
    });
}

#[test]
fn a_unit_takes_effect_at_its_commit_point() {
    Language::new(UNITS).session(|units| {
        assert_eq!(units.feed("x:a 1"), "");
        assert_eq!(units.feed(";"), "a COMMIT");
        assert_eq!(units.feed("a 2 3;a 4\n"), "syntax@10");
        assert_eq!(units.feed("go;\n"), "go COMMIT OK");
        units.events.refuses = "a";
        assert_eq!(units.feed("x:a 1;:go\ngo\n"), "a refused@25 go OK");
    });
}

#[test]
fn the_path_lasts_until_a_leading_separator_or_the_terminator() {
    let units = Language::new(UNITS);
    assert_eq!(
        units.parse("x:a 1;*long;a 2"),
        [r#"a("x", 1) common("long") a("x", 2)"#]
    );
    assert_eq!(
        units.parse("x:a 1;b:c;c;:yy:a 2;a 3"),
        [r#"a("x", 1) c("x") c("x") a("yy", 2) a("yy", 3)"#]
    );
    assert_eq!(
        units.parse("x:a 1;go"),
        [r#"a("x", 1) syntax at 6: * : a b"#]
    );
    assert_eq!(units.parse("x:a 1;:go;go"), [r#"a("x", 1) go() go()"#]);
    assert_eq!(
        units.parse("x:a 1\na 2"),
        [r#"a("x", 1)"#, "syntax at 8: :"]
    );
}

#[test]
fn a_sync_token_starts_a_record_after_an_error() {
    let text = r#"
        %token INT /[0-9]+/ as u8
        %record frame "\n"
        %sync "<<"
        frame : "<<" n=INT => frame(n) ;"#;
    let records = Language::new(text).parse("<<1<<2\n~<~<<3\n");
    assert_eq!(
        records,
        ["syntax at 3: \n", "frame(2)", "syntax at 7: <<", "frame(3)"]
    );
}

#[test]
fn a_long_terminator_is_found_inside_its_own_false_start() {
    for (terminator, noise) in [("\r\n", "\r"), ("\r\n.\r\n", "\r\n")] {
        let language = Language::new(&format!("%record s {terminator:?}\ns : \"x\" => x() ;"));
        for before in ["x~", "x"] {
            let records = language.parse(format!("{before}{noise}{terminator}x{terminator}"));
            assert_eq!(records[1..], ["x()"], "{before} {terminator:?}");
        }
    }
}

#[test]
fn lists_of_any_length_take_no_more_memory() {
    let text = r#"
        %token NAME /[a-z]+/ as text(3)
        list : item ("," item)* => done() ;
        item : n=NAME => item(n) ;"#;
    let language = Language::new(text);
    let needs = language.needs();
    assert_eq!((needs.stack, needs.text), (4, 3));
    let records = language.records(vec!["abc"; 5000].join(",").as_bytes());
    assert!(records[0].accepted);
    assert_eq!(records[0].calls.len(), 5001);
}

#[test]
fn tokens_can_come_from_the_users_lexer() {
    let text = "%token END\n%token INT as u32\n%token NAME as text(3)\n%record set END\n\
        set : n=NAME \"=\" v=INT => set(n, v: u8) ;";
    let language = Language::new(text);
    let [blob, _] = language.formats();
    let number = |name| {
        blob.tokens()
            .find(|token| token.name() == Some(name))
            .unwrap()
            .number()
    };
    let plain = |name| Token::new(number(name), Value::ZERO);
    let name = |text: &'static str| Token::text(number("NAME"), text.as_bytes());
    let int = |value: u32| Token::new(number("INT"), Value::new(value));
    let (equals, end) = (plain("="), plain("END"));
    let lines = [
        vec![name("abc"), equals, int(7), end],
        vec![name("abcd"), equals, int(7), end],
        vec![name("a"), int(7), equals, end],
        vec![name("a"), equals, int(256), end],
        vec![Token::new(999, Value::ZERO), end, end],
        vec![name("z"), equals, int(1)],
    ];
    let errors = [
        "length at 4",
        "syntax at 9: =",
        "range at 14",
        "syntax at 16: NAME",
    ];
    for blob in language.formats() {
        let mut recorder = Recorder::new(blob);
        let push = |parser: &mut Parser<'_>| {
            for (at, token) in lines.concat().into_iter().enumerate() {
                parser.push(token, at, &mut recorder);
            }
            parser.finish_at(22, &mut recorder);
        };
        with_parser(blob, push).unwrap();
        assert_eq!(
            Vec::from_iter(recorder.records.iter().map(Record::to_string)),
            [&[r#"set("abc", 7)"#], &errors[..], &[r#"set("z", 1)"#]].concat()
        );
    }
}
