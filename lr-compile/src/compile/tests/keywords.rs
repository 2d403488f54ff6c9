//! Where a token ends: keywords, raw fields and Unicode classes.

use super::*;

#[test]
fn word_holds_for_every_literal_spelling_of_a_declared_token() {
    let language = Language::new(
        r#"%skip / +/
        %token GET "get" | "g"
        %token SET "set" | /s[0-9]/
        %token NAME /[a-z]+/ as text(8)
        %word NAME
        c : GET k=NAME => get(k) | SET k=NAME => set(k) ;"#,
    );
    for glued in ["gain", "getx", "setx"] {
        assert_eq!(language.parse(glued), ["syntax at 0: GET SET"], "{glued}");
    }
    assert_eq!(language.parse("g ain"), [r#"get("ain")"#]);
    assert_eq!(language.parse("get x"), [r#"get("x")"#]);
    assert_eq!(language.parse("s1x"), [r#"set("x")"#]);
}

#[test]
fn word_holds_for_short_forms_and_fallbacks() {
    let language = Language::new(
        r#"%skip " "
        %mnemonics
        %token VOLT "VOLTage"
        %token CODE /o[nx]/
        %token NAME /[A-Za-z]+/ as text(8)
        %fallback "on"
        %word NAME
        c : VOLT k=NAME => volt(k) | "!" "on" k=NAME => on(k) | "?" ("on" | CODE) => code() ;"#,
    );
    assert_eq!(language.parse("VOLT AG"), [r#"volt("AG")"#]);
    assert_eq!(language.parse("VOLTAG"), ["syntax at 0: ! ? VOLT"]);
    assert_eq!(language.parse("!once"), ["syntax at 1: on"]);
}

#[test]
fn a_declared_keyword_beats_a_pattern_and_loses_to_a_literal() {
    let language = Language::new(
        r#"%token ALL "all" | "any"
        %token NAME /[a-z]+/ as text(8)
        c : ALL => all() | k=NAME => one(k) | "!" ALL => none() | "any" "?" => any() ;"#,
    );
    assert_eq!(language.parse("all"), ["all()"]);
    assert_eq!(language.parse("ally"), [r#"one("ally")"#]);
    assert_eq!(language.parse("any?"), ["any()"]);
}

#[test]
fn skipped_text_never_takes_a_raw_field() {
    let language = Language::new(
        r#"%skip / +/ | /#.*/ | /\([a-z]*\)/
        %token BYTE /(?s)./ bytes big as u8
        %token WORD /(?s)../ bytes big as u16
        %token DATA /(?s)./ bytes big as payload
        f : "b" a=BYTE c=BYTE => bytes(a, c) | "w" a=WORD "!" => word(a) | "p" d=DATA => put(d)
          | "x" ends BYTE | "y" ends "!" => y() ;
        ends : "." | "." "." ;"#,
    );
    assert_eq!(language.parse("b  "), ["bytes(32, 32)"]);
    assert_eq!(language.parse("  b##  # a comment"), ["bytes(35, 35)"]);
    assert_eq!(language.parse("b()"), ["bytes(40, 41)"]);
    assert_eq!(language.parse("w    !"), ["word(8224)"]);
    let blanks = format!("put(<{}>)", "20".repeat(32));
    assert_eq!(language.parse(format!("p{}", " ".repeat(33))), [blanks]);
    // The state after `.` also serves a rule with a raw field.
    assert_eq!(language.parse("y.(note)!"), ["y()"]);
}

#[test]
fn unicode_classes_match_utf8() {
    let cases = [
        (r"(?u:\p{Greek}+)", "αβΩ", "a"),
        (r"(?u:\w+)", "naïve_日本", "→"),
        (r"(?u:\d+)", "٣4", "x"),
        (r"(?u:\s)", "\u{2003}", "_"),
        (r"(?iu:é+)", "éÉ", "e"),
        (r"(?u:\p{Lu}\p{Script=Cyrillic})", "Éж", "éж"),
    ];
    for (pattern, good, bad) in cases {
        let text = format!("%token W /{pattern}/ as text(16)\nc : w=W => word(w) ;");
        let language = Language::new(&text);
        let word = crate::run::Argument::Text(good.into());
        let records = language.records(good.as_bytes());
        assert_eq!(records[0].calls[0].arguments, [word], "{pattern}");
        assert_eq!(language.parse(bad), ["syntax at 0: W"], "{pattern}");
    }
}
