//! What compiles but cannot do what it seems to say.

use super::*;
use crate::Tuning;
use crate::grammar::{Format, Layout, Method};

const INT: &str = "%token INT /[0-9]+/ as u32\n";

/// Each grammar compiles, with one warning, which holds the given words.
#[track_caller]
fn each_warns(front: &str, cases: &[(&str, &str)]) {
    for (text, want) in cases {
        let (language, messages) = attempt(&format!("{front}{text}"), Options::default());
        let warnings = messages.lines().filter(|line| line.starts_with("warning"));
        assert!(
            language.is_some() && warnings.count() == 1 && messages.contains(want),
            "{text}\n{messages}"
        );
    }
}

#[track_caller]
fn each_is_quiet(front: &str, texts: &[&str]) {
    for text in texts {
        let (_, messages) = attempt(&format!("{front}{text}"), Options::default());
        assert_eq!(messages, "", "{text}");
    }
}

#[test]
fn a_label_that_reaches_no_action() {
    let dropped = "the label `n` is never used";
    each_warns(
        INT,
        &[
            (r#"c : "s" ("-n" n=INT)* => s(n = 1) ;"#, dropped),
            (r#"c : "s" ("-n" n=INT)+ => s(n = 1) ;"#, dropped),
            (
                r#"c : "s" ("-n" n=INT | "-v" => v()) => s(n = 1) ;"#,
                dropped,
            ),
            (r#"c : "s" m=("-n" n=INT) => s(m, n = 1) ;"#, dropped),
            (r#"c : "s" ["-n" n=INT] ["-v"] => s() ;"#, dropped),
            (r#"c : n=INT "," m=INT => s(n = m) ;"#, dropped),
            (r#"c : "s" o => s(n = 1) ; o : n=INT ;"#, dropped),
            (r#"c : [cuont=INT] => a(count = 1) ;"#, "mean `count`?"),
        ],
    );
    each_is_quiet(
        INT,
        &[
            r#"c : "s" ["-n" n=INT] => s(n = 1) ;"#,
            r#"c : ("a" n=INT | "b") => s(n = 1) ;"#,
            r#"c : v=v => s(x = v) ; v : n=INT "s" => n ;"#,
        ],
    );
}

#[test]
fn a_default_or_a_value_that_is_never_used() {
    each_warns(
        INT,
        &[
            ("c : n=INT => s(n = 1) ;", "default of `n` is never used"),
            (r#"c : INT ("-v" => true)* => s(v = false) ;"#, "no action"),
            (
                r#"c : INT on => s() ; on : "1" "!" => 1 | "!" => 0 ;"#,
                "value of `on`",
            ),
            ("c : n=INT => n ;", "value of `c`"),
        ],
    );
    let passed_on = r#"c : v=v => s(v) ; v : INT | "-" w ; w : "on" => 1 ;"#;
    each_is_quiet(INT, &[passed_on]);
}

#[test]
fn a_run_that_is_read_as_two_tokens() {
    let two = "c : a=N [b=N] => f(a, b) ;\n%skip / +/\n";
    each_warns(
        two,
        &[
            ("%token N /[0-9]{1,3}/ as u8", r#"in "1111" it takes "111""#),
            ("%token N /[0-9][0-9]?/ as u8", "`N` can end in the middle"),
            ("%token N /0|[1-9][0-9]*/ as u8", r#"in "01" it takes "0""#),
            ("%token N /[0-9]+|0b[01]+/ as u8", r#"in "0b12" it takes"#),
            ("%token N /[0-9a-f]{1,2}/ base 16 as u8", "of a number"),
            (r"%token N /\d+(\.\d\d?)?/ as decimal", r#"takes "1.11""#),
            ("%token N /[a-z]{1,8}/ as text(8)", "middle of a word"),
        ],
    );
    let mixed = "%token N /[0-9]/ as u8\nc : a=N n => f(a) ; n : INT? ;\n%skip \" \"";
    each_warns(INT, &[(mixed, "starts the `INT` after it")]);
    each_is_quiet(
        two,
        &[
            "%token N /[0-9]+|0x[0-9a-f]+/ as u8",
            "%token N /[0-9a-f]{2}/ base 16 as u8",
            r#"%token N /[0-9]{1,3}/ "%" as u8"#,
        ],
    );
    each_is_quiet("%token N /[0-9]{1,3}/ as u8\n", &[r#"c : N "." N ;"#]);
}

#[test]
fn a_checksum_token_that_cannot_hold_the_sum() {
    let rule = "f : \"a\" CHECK ;\n%token CHECK ";
    each_warns(
        rule,
        &[
            (
                "/(?s)./ bytes big as checksum\n%checksum crc 16 0x1021",
                "take 2 bytes",
            ),
            (
                "\"*\" /[0-9A-F]{2}/ base 16 as checksum\n%checksum sum16",
                "take 4 digits",
            ),
            ("/[0-9]{1,2}/ as checksum\n%checksum xor", "at most 99"),
            (
                "/[0-9A-F]{3}/ base 16 as checksum\n%checksum crc 15 1",
                "of 15 bits",
            ),
        ],
    );
    each_is_quiet(
        rule,
        &[
            "/(?s).{4}/ bytes little as checksum\n%checksum crc 32 1",
            "/[0-9]{3}/ as checksum\n%checksum xor",
            "/[0-9]/ | \"*\" /[0-9]+/ as checksum\n%checksum sum16",
        ],
    );
}

#[test]
fn a_type_or_a_spelling_that_its_pattern_defeats() {
    each_warns(
        "c : \"=\" t=T => f(t) ;\n%token T ",
        &[
            ("/[0-9]+/ as u8 in 0..=255", "all of its type"),
            ("/[0-9]/ as u8 in 10..=20", "no value of `T`"),
            ("/[0-9]/ as i8 in -9..=-1", "no value of `T`"),
            ("/[a-z]{5}/ as text(4)", "write `text(5)`"),
            ("/[A-Z]+/ as text(4) upper", "`upper` has no effect"),
            ("/[A-Z]+/ as text(4) trim", "`trim` has no effect"),
            ("'<' /[a-z]*/ '>' escapes as text(4)", "`escapes` has no"),
            ("'<' /[a-z]*/ '>' doubled as text(4)", "`doubled` has no"),
            (
                "/[0-9]+/ | /[01]+/ base 2 as u8",
                "spelling of `T` is never",
            ),
            ("/(?s)./ as char\n%skip / +/", "`%skip` can take the bytes"),
        ],
    );
}

#[test]
fn a_directive_with_nothing_to_act_on() {
    each_warns(
        INT,
        &[
            ("%token X /x/\nc : INT ;", "no rule uses the token `X`"),
            ("%skip \" \" | / /\nc : INT ;", "spelling of `%skip`"),
            ("%ignore-case\nc : INT \"+\" ;", "`%ignore-case` has no"),
            ("%mnemonics\nc : \"volt\" INT ;", "`%mnemonics` has no"),
            ("%word /[A-Z]+/\nc : \"go\" INT ;", "`%word` has no"),
            (
                "%fallback INT\nc : INT | \"1\" \"!\" ;",
                "no effect on `INT`",
            ),
            ("%text 500\nc : INT ;", "`%text` has no effect"),
            (
                "%record c \";\"\n%sync \"!\"\nc : INT \"!\" ;",
                "starts no record",
            ),
            (
                "%record c \";\"\n%sync \"?\"\nc : INT ;",
                "starts no record",
            ),
            (
                "%record c \"!\"\n%commit \";\"\n%path \":\" except INT\nc : \"a\" \":\" INT ;",
                "excepts `INT`",
            ),
            (
                "%method precedence\n%tables dense\nc : INT ;",
                "`%tables` has no",
            ),
        ],
    );
    each_warns(
        "%token A\nc : A ;\n",
        &[
            ("%skip \" \"", "the blob has no lexer"),
            ("%word /a/", "the blob has no lexer"),
            ("%fallback A", "the blob has no lexer"),
        ],
    );
}

#[test]
fn a_precedence_that_settles_nothing() {
    each_warns(
        &format!("{INT}%stack 8\ne : \"(\" e \")\" | INT | "),
        &[
            (
                "e \"+\" e ;\n%left \"+\" \"-\"",
                "`-` has a precedence, but",
            ),
            ("e \"+\" e ;\n%left \"+\" PLUS", "`PLUS` has a precedence"),
            ("e \"!\" ;\n%left \"!\"", r#"of `"!"` settles no"#),
            (
                "e \"+\" e | \"x\" %prec \"+\" ;\n%left \"+\"",
                "this `%prec`",
            ),
        ],
    );
    let lost = "%right \"a\"\nc : x \"a\" | \"a\" \"a\" \"b\" ; x : \"a\" ;";
    each_warns("", &[(lost, r#"`x -> "a"` is never reduced"#)]);
}

#[test]
fn a_help_comment_that_documents_nothing() {
    let idle = "documents nothing";
    each_warns(
        "",
        &[
            ("## Blanks.\n%skip \" \"\nc : \"a\" ;", idle),
            ("## Both.\n## Of them.\nc : \"a\" | \"b\" ;", idle),
            ("c : \"a\" => a() ## Too late.\n;", idle),
            ("c : \"a\"\n## Before nothing.\n;", idle),
            ("c : \"a\" ;\n## The end.", idle),
            ("c : (\"a\"\n## In a group.\n| \"b\") ;", idle),
        ],
    );
    each_is_quiet(
        "#### A banner ####\n",
        &[
            "## Only one.\nc : \"a\" => a() ;",
            "c : (\"a\"\n## An action.\n| \"b\" => b()) ;",
            "## Later.\n%action later()\nc : \"a\" ;",
        ],
    );
}

#[test]
fn a_layout_for_the_precedence_engine() {
    for layout in [Layout::Fast, Layout::Compact, Layout::Dense] {
        let options = Options {
            method: Some(Method::Precedence),
            layout: Some(layout),
            ..Options::default()
        };
        let (language, messages) = attempt("c : \"a\" ;", options);
        let warning = "warning: `--tables` has no effect with the precedence method";
        assert!(language.is_some() && messages.starts_with(warning));
    }
}

#[test]
fn tuning_for_speed_where_no_lexer_gets_denser() {
    let warnings = |text: &str, format| {
        let tuning = Tuning::Speed;
        attempt(
            text,
            Options {
                tuning,
                format,
                ..Options::default()
            },
        )
        .1
    };
    let (keywords, idle) = (
        r#"c : "reset" | "read" ;"#,
        "tuning for speed has no effect",
    );
    assert_eq!(warnings(keywords, None), "");
    assert!(warnings(keywords, Some(Format::One)).contains(idle));
    assert!(warnings(&format!("%tables dense\n{keywords}"), None).contains(idle));
}

#[test]
fn a_stack_size_for_a_grammar_that_does_not_nest() {
    let options = Options {
        stack: Some(9),
        ..Options::default()
    };
    let flat = attempt(r#"c : "a" "b" ;"#, options).1;
    assert!(flat.contains("its stack has 2 entries, not 9"), "{flat}");
    assert_eq!(attempt(r#"c : "(" [c] ")" ;"#, options).1, "");
}

#[test]
fn the_grammars_that_users_copy_draw_no_warning() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for folder in ["grammars", "firmware-example/grammars", "lr-core-c/example"] {
        let entries = std::fs::read_dir(root.join(folder)).unwrap();
        let paths = entries.map(|entry| entry.unwrap().path());
        let texts: Vec<_> = paths
            .filter(|path| Notation::from_path(path) == Some(Notation::Lr))
            .map(|path| std::fs::read_to_string(path).unwrap())
            .map(|text| text.replace("%include \"", &format!("%include \"../{folder}/")))
            .collect();
        assert!(!texts.is_empty(), "{folder}");
        each_is_quiet("", &Vec::from_iter(texts.iter().map(String::as_str)));
    }
}
