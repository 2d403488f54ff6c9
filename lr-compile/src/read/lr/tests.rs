//! The reader's messages, and what it makes of files from other editors.

use crate::grammar::Notation;
use crate::read::testing::{Random, attempt, grammar};

fn messages(text: &str) -> String {
    attempt(text.as_bytes(), Notation::Lr).1
}

#[test]
fn mistakes_of_meaning_come_in_one_run() {
    insta::assert_snapshot!(messages(
        r#"%token INT  /[0-9]+/ as u32
%token HEX  /[0-9a-f]+/ as u32
%token NAME /(a-z]+/ as text(8)
%token GAP  / */
command
  : "led" n=INT on=stat => led(n, on)
  | "get" n=INT => get(n: bool)
  | "set" value=INT => set(valeu)
  | "add" n=INT => led(n)
  ;
state : "on" => true | "off" => 2 ;
"#
    ));
}

#[test]
fn mistakes_of_syntax_come_in_one_run() {
    insta::assert_snapshot!(messages(
        r#"%tokn INT /[0-9]+/
%token NAME /[a-z]+/ as text
%stack many
first : "a" second
second : "b" /c+/ ;
third : ("d" | "e" ;
"#
    ));
}

#[test]
fn useless_symbols_are_named() {
    insta::assert_snapshot!(messages(
        "%token SPARE /x/\ns : \"a\" | endless ;\nendless : \"b\" endless ;\nalone : \"c\" ;\n"
    ));
}

#[test]
fn pasted_characters_are_named() {
    insta::assert_snapshot!(messages(
        "s \u{2192} \u{201C}a\u{201D} | \u{3B5}\u{A0};\u{200B}\n"
    ));
}

#[test]
fn a_pasted_character_in_quotes_is_named_unless_it_is_escaped() {
    let said = messages("%token N /\u{2212}?1/\ns : N \"a\u{a0}b\" ;");
    for part in [
        "minus sign",
        r"`(?u:\u{2212})`",
        "non-breaking space",
        r"`\u{a0}`",
    ] {
        assert!(said.starts_with("warning") && said.contains(part), "{said}");
    }
    assert_eq!(
        messages(
            r#"%token N /(?u:\u{2212})?1/
s : N "a\u{a0}b" "µs" ;"#
        ),
        ""
    );
}

#[test]
fn a_slash_in_a_class_does_not_end_a_pattern() {
    assert_eq!(messages("%token PATH /[[:alpha:]/]+[/]/\ns : PATH ;"), "");
}

#[test]
fn each_misuse_has_its_own_message() {
    const TOKENS: &str = "%token N /[0-9]+/ as u32\n%token W /[a-z]+/ as text(4)\n";
    let cases = [
        ("", "the grammar has no rules"),
        ("%token N /x/\ns : N ;", "declared twice"),
        (
            "%token B\ns : B ;",
            "some tokens have a pattern and some have none",
        ),
        ("%token B /^b/\ns : B ;", "an anchor"),
        ("%token B /b+?/\ns : B ;", "a lazy repetition"),
        ("%token B /b/ as bool\ns : B ;", "cannot be read as `bool`"),
        ("%token B /bb/ as char\ns : B ;", "not a single byte"),
        ("%token B /-1/ as u8\ns : B ;", "not an unsigned integer"),
        (
            "%token B /1/ as checksum\ns : B ;",
            "the kind of checksum is not given",
        ),
        ("%checksum xor\ns : N ;", "no token holds the checksum"),
        ("%commit \";\"\ns : N ;", "needs a grammar of records"),
        (
            "%record s \";\"\ns : N \";\" ;",
            "the terminator cannot stand in a rule",
        ),
        (
            "%record s \";\"\ns : t N ; t : W %accept ;",
            "`%accept` needs a rule that is a whole record",
        ),
        ("%stack 4\n%stack 5\ns : N ;", "already set"),
        ("s : N ; N : W ;", "both a token and a rule"),
        ("s : N %prec HIGH ;", "has no precedence"),
        ("s : n=N* => f(n) ;", "a list has no value"),
        ("s : n=N n=N => f(n) ;", "used twice"),
        ("s : n=\"a\" => f(n) ;", "no value to label"),
        ("s : n=N? => f(n: u32) ;", "write `u32?`"),
        ("s : n=N => accepted(n) ;", "already has a method"),
        ("s as text : w=W => f(w) ;", "cannot return `text`"),
        ("s : a=W b=W => b ;", "only the first text"),
        ("s : n=N => n * 0.3 ;", "a power of ten"),
        ("s : \"\\q\" ;", "unknown escape"),
        ("s : N { go(); } ;", "in place of host code"),
        ("s : N %empty ;", "a rule that is not empty"),
        ("%left A\ns : N %prec A %prec A ;", "only one `%prec`"),
        ("%record s \";\"\ns : N %accept W ;", "can follow `%accept`"),
        ("s : N => go ;", "write `go()`"),
        ("s : n=N (m=N => f(n, m)) ;", "is a rule of its own"),
        ("s ::= N ;", "expected `:`"),
        ("s : \"\\x+1\" ;", "unknown escape"),
        ("%token B /b/i\ns : B ;", "(?i)"),
        ("%token B [a-z]+\ns : B ;", "a pattern between slashes"),
        ("%token B /1/ as u8 in 1..4\ns : B ;", "expected `..=`"),
        ("%token B /[0\u{2013}9]/\ns : B ;", "(U+2013, en dash)"),
        ("// note\ns : N ;", "comments start with `#`"),
    ];
    for (text, want) in cases {
        let (grammar, messages) = attempt(format!("{TOKENS}{text}").as_bytes(), Notation::Lr);
        assert!(
            grammar.is_none() && messages.contains(want),
            "{text}\n{messages}"
        );
    }
}

#[test]
fn constants_and_values_get_a_type_that_holds_them_all() {
    let cases = [
        (r#""a" => 1 | "b" => -1"#, "i32"),
        (r#""a" => 1 | "b" => 0.5 | "c" => none"#, "decimal?"),
        (r#""a" => -1 | "b" => 3000000000"#, "i64"),
        (r#"U | "b" => 7"#, "u8"),
        (r#"U | "b" => 256"#, "u32"),
        (r#"U | "b" => -1"#, "i32"),
    ];
    for (alternatives, want) in cases {
        let text = format!("%token U /[0-9]/ as u8\ns : v=v U => f(v) ; v : {alternatives} ;");
        let actions = grammar(text, Notation::Lr).device.actions;
        assert_eq!(
            actions.first().unwrap().signature.to_string(),
            format!("f(v:{want})")
        );
    }
}

#[test]
fn a_damaged_grammar_is_read_or_refused_with_a_message() {
    let mut random = Random::new(1);
    for name in [
        "console", "scpi", "nmea", "gcode", "at", "json", "shell", "modbus", "mavlink",
    ] {
        let path = format!("{}/../grammars/{name}.lr", env!("CARGO_MANIFEST_DIR"));
        let good = std::fs::read(path).unwrap();
        for _ in 0..12 {
            let mut bad = good.clone();
            let [at, from] = [(); 2].map(|()| random.below(good.len() - 12));
            let scrap = &good[from..from + random.below(12)];
            bad.splice(at..at + random.below(12), scrap.iter().copied());
            let (grammar, messages) = attempt(&bad, Notation::Lr);
            assert_eq!(
                grammar.is_none(),
                messages.lines().any(|line| line.starts_with("error")),
                "{messages}"
            );
        }
    }
}
