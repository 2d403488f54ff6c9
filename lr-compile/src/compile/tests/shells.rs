//! Options, lists, floats, blanks and prefixes, against plain models of each.

use super::*;
use crate::grammar::{Format, Layout, Method};
use crate::run::Argument;

const TOKENS: &str = r#"
%skip " "
%record command "\n"
%word /[-a-z]+/
%token INT /[0-9]+/ as u32
"#;

fn language(rules: &str) -> Language {
    Language::new(&format!("{TOKENS}{rules}"))
}

#[track_caller]
fn refused(rules: &str, want: &str) {
    let (language, messages) = attempt(&format!("{TOKENS}{rules}"), Options::default());
    assert!(language.is_none() && messages.contains(want), "{messages}");
}

/// The options `-a` to `-j` and so on, each with a number. The first is required.
fn with_options(count: u8) -> String {
    let letters = || (b'a'..b'a' + count).map(char::from);
    let option = |it| {
        format!(
            r#"{}"-{it}" {it}=INT{}"#,
            if it == 'a' { '(' } else { '[' },
            if it == 'a' { ')' } else { ']' }
        )
    };
    let options: Vec<_> = letters().map(option).collect();
    let arguments: Vec<_> = letters().map(|it| format!("{it} = 0")).collect();
    format!(
        r#"command : "go" {{ {} }} => go({}) ;"#,
        options.join(" "),
        arguments.join(", ")
    )
}

#[test]
fn options_come_in_any_order_and_once_each_in_every_layout() {
    for layout in [Layout::Fast, Layout::Compact, Layout::Dense] {
        let options = Options {
            layout: Some(layout),
            ..Options::default()
        };
        let language = Language::with(&format!("{TOKENS}{}", with_options(10)), options);
        let mut random = Random::new(1);
        for _ in 0..300 {
            let (mut line, mut given, mut fault) = ("go".to_owned(), [0; 10], None);
            let unseen = |given: &[usize; 10]| {
                let letters = (0..10)
                    .filter(|&it| given[it] == 0)
                    .map(|it| format!("-{}", char::from(b'a' + it as u8)));
                let end = (given[0] != 0).then(|| "\n".to_owned());
                end.into_iter().chain(letters).collect::<Vec<_>>().join(" ")
            };
            for value in 1..=random.below(6) {
                let option = random.below(10) * random.below(3).min(1);
                if given[option] != 0 {
                    fault.get_or_insert(format!(
                        "syntax at {}: {}",
                        line.len() + 1,
                        unseen(&given)
                    ));
                }
                given[option] = value;
                line += &format!(" -{} {value}", char::from(b'a' + option as u8));
            }
            let want = fault.unwrap_or_else(|| match given[0] {
                0 => format!("syntax at {}: {}", line.len(), unseen(&given)),
                _ => format!("go({})", given.map(|it| it.to_string()).join(", ")),
            });
            assert_eq!(language.parse(line.clone() + "\n"), [want], "{line}");
        }
    }
}

#[test]
fn each_option_costs_the_same() {
    let rules = [5, 10, 20].map(|count| language(&with_options(count)).grammar.rules.len());
    assert_eq!((rules[1] - rules[0], rules[2] - rules[1]), (15, 30));
}

#[test]
fn texts_among_options_are_kept_and_then_let_go() {
    let language = language(
        r#"%token NAME /[A-Z]+/ as text(4)
        command : (item INT)+ ;
        item : "set" { ["-a" a=NAME] ["-b" b=NAME] ["-n" n=NAME{1..=2}] } => set(a = "none", b, n) ;"#,
    );
    let line = "set -n EEEE FFFF -b BBBB -a AAAA 1 set -b C 2 ".repeat(40);
    let want = r#"set("AAAA", "BBBB", ["EEEE","FFFF"]) set("none", "C", null) "#.repeat(40);
    assert_eq!(language.parse(line), [want.trim_end()]);
}

#[test]
fn a_list_holds_any_scalar_and_counts_its_items() {
    let language = language(
        r#"%token SIGNED /-?[0-9]+/ as i16
        %token REAL /-?[0-9]\.[0-9]+/ as decimal
        %enum Side left right
        command : "i" x=SIGNED{..=3 by ","} => signed(x) | "d" x=REAL{2} => real(x)
                | "e" x=Side{1..=2} => sides(x) | "u" x=INT{10..=12} => long(x) ;"#,
    );
    let cases = [
        ("i", "signed([])"),
        ("i -32768, 7", "signed([-32768,7])"),
        ("i 1,2,3,4", "count at 8"),
        ("i 1,", "syntax at 4: SIGNED"),
        ("d -1.5 0.0", "real([-1.5,0.0])"),
        ("e right left", r#"sides(["right","left"])"#),
        ("u 1 2 3 4 5 6 7 8 9", "syntax at 19: INT"),
        (
            "u 1 2 3 4 5 6 7 8 9 10 4294967295",
            "long([1,2,3,4,5,6,7,8,9,10,4294967295])",
        ),
    ];
    for (line, want) in cases {
        assert_eq!(language.parse(format!("{line}\n")), [want]);
    }
}

/// The list grows on the look-ahead, whose own text is in the buffer by then.
#[test]
fn a_list_does_not_overwrite_the_token_after_it() {
    let language = language(
        r#"%token NAME /[A-Z]+/ as text(8)
        command : x=item{1..=4} name=NAME => go(x, name) ;
        item : n=INT ["mm"] => n ;"#,
    );
    assert_eq!(
        language.parse("4294967295 ABCDEFGH\n1 2 mm 3 Z\n"),
        [r#"go([4294967295], "ABCDEFGH")"#, r#"go([1,2,3], "Z")"#]
    );
}

#[test]
fn floats_are_those_that_the_standard_library_reads() {
    const NUMBER: &str = r"/-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?/";
    let language = Language::new(&format!(
        r#"%token F {NUMBER} as f32
        %token D {NUMBER} as f64
        command : "f" x=F => single(x) | "d" x=D => double(x) ;"#
    ));
    let edges = "0 -0 1 0.1 16777217 16777219 9007199254740993 3.4028235e38 3.4028236e38 1e-45 7e-46 7.1e-46 \
        1.17549435e-38 1.7976931348623157e308 1.7976931348623159e308 4.9e-324 2.4703282292062327e-324 \
        2.4703282292062328e-324 2.2250738585072011e-308 1e99999 1e-99999 0e99999 1.00000005960464477539062500001";
    let mut random = Random::new(2);
    let drawn = (0..3000 * soak()).map(|round| {
        let digits: String = (0..=random.below(20))
            .map(|_| char::from(b'0' + random.below(10) as u8))
            .collect();
        let reach = [10, 60, 340][round % 3];
        format!("{digits}e{}", random.below(2 * reach) as i32 - reach as i32)
    });
    for text in edges.split_whitespace().map(str::to_owned).chain(drawn) {
        let read = |kind| {
            let records = run::records(
                language.compiled.blob(),
                format!("{kind}{text}").as_bytes(),
                || usize::MAX,
            );
            records[0]
                .calls
                .first()
                .map(|call| match call.arguments[0] {
                    Argument::F32(it) => it.to_bits().into(),
                    Argument::F64(it) => it.to_bits(),
                    _ => unreachable!(),
                })
        };
        let (single, double): (f32, f64) = (text.parse().unwrap(), text.parse().unwrap());
        assert_eq!(
            read('f'),
            single.is_finite().then(|| single.to_bits().into()),
            "{text}"
        );
        assert_eq!(
            read('d'),
            double.is_finite().then(|| double.to_bits()),
            "{text}"
        );
        let (digits, power) = text.split_once('e').unwrap_or(("", ""));
        if let (Ok(digits), Ok(power)) = (digits.parse(), power.parse()) {
            let decimal = lr_core_nostd::Decimal::new(digits, power);
            assert_eq!(
                decimal.to_f32(),
                single.is_finite().then_some(single),
                "{text}"
            );
            assert_eq!(
                decimal.to_f64(),
                double.is_finite().then_some(double),
                "{text}"
            );
        }
    }
}

#[test]
fn an_error_of_range_states_what_could_have_been_written() {
    let language = language(
        r#"%token SIGNED /-?[0-9]+/ as i32
        %token SMALL /[0-9]+/ as u8 in 2..=9
        %token REAL /-?[0-9]+\.[0-9]/ as decimal
        command : "a" x=INT y=INT => pair(x in 1..=70000, y: u8) | "b" x=turns => turn(x) | "c" x=SMALL => small(x)
                | "d" x=whole => whole(x) | "e" x=SIGNED => signed(x) ;
        turns as i16 : n=SIGNED "rev" => n * 360 ;
        whole as i8 : n=REAL => round n ;"#,
    );
    assert_eq!(
        language.parse("b -91 rev\nd -127.5\nd 0.4\n"),
        ["turn(-32760)", "whole(-128)", "whole(0)"]
    );
    let cases = [
        ("a 0 1", 2, (1, 70000)),
        ("a 1 256", 4, (0, 255)),
        ("b 92 rev", 2, (-91, 91)),
        ("c 1", 2, (2, 9)),
        ("d 127.5", 2, (-128, 127)),
        ("e 2147483648", 2, (i32::MIN.into(), i32::MAX.into())),
    ];
    for (line, at, range) in cases {
        let fault = &language.records(line.as_bytes())[0].faults[0];
        assert_eq!((fault.error.at, fault.range), (at, Some(range)), "{line}");
    }
}

#[test]
fn a_prefix_is_taken_exactly_where_it_is_unique() {
    let keywords = ["set", "settle", "status", "stop", "s", "reset", "read"];
    let rules = keywords
        .map(|it| format!(r#""{it}" [INT] => on_{it}()"#))
        .join(" | ");
    let language = language(&format!("%prefixes except \"reset\"\ncommand : {rules} ;"));
    let prefixes = keywords
        .iter()
        .flat_map(|it| (1..=it.len()).map(|end| it[..end].to_owned()));
    for typed in prefixes.flat_map(|it| [it.clone() + "x", it]) {
        let starts: Vec<_> = keywords
            .iter()
            .filter(|it| it.starts_with(&typed))
            .collect();
        let meant = match starts[..] {
            _ if keywords.contains(&&*typed) => Some(&*typed),
            [only] if *only != "reset" => Some(*only),
            _ => None,
        };
        let got = &language.parse(format!("{typed} 1\n"))[0];
        match meant {
            Some(keyword) => assert_eq!(*got, format!("on_{keyword}()")),
            None => assert!(got.starts_with("syntax at 0"), "{typed}: {got}"),
        }
    }
}

#[test]
fn a_joint_before_a_rule_holds_for_its_first_token() {
    let language = language(
        r#"command : "tight" n=INT ~ u=unit => go(n, u) | "free" n=INT u=unit => go(n, u) ;
        unit : "k" "m" => 1 | "m" => 2 ;"#,
    );
    let got = language.parse("tight 1k m\ntight 1 m\nfree 1 m\n");
    assert_eq!(got, ["go(1, 1)", "stray-blank at 18", "go(1, 2)"]);
}

#[test]
fn the_precedence_engine_runs_enums_floats_units_ranges_and_joints() {
    let text = format!(
        r#"{TOKENS}%spaced
        %prefixes
        %enum Mode fast slow
        %token GAIN /[0-9]\.[0-9]/ as f32
        %left "+"
        command : "mode" mode=Mode => mode(mode) | "gain" gain=GAIN => gain(gain) | "wait" time=sum => wait(time in 1..=9000) ;
        sum as u32 : a=sum "+" b=sum => add(a, b) | n=INT ~ "s" => n * 1000 ;"#
    );
    let options = Options {
        method: Some(Method::Precedence),
        ..Options::default()
    };
    let got = Language::with(&text, options).parse("mo f\ngain 1.5\nwait 2s\nwait 10s\nwait 2 s\n");
    assert_eq!(
        got,
        [
            r#"mode("fast")"#,
            "gain(1.5)",
            "wait(2000)",
            "range at 27",
            "stray-blank at 37"
        ]
    );
}

#[test]
fn a_flag_is_false_where_its_braces_are_left_out() {
    let language =
        language(r#"command : "go" ["with" { [fast="-f"] ["-n" n=INT] }] => go(fast, n) ;"#);
    let want = ["go(false, null)", "go(false, 1)", "go(true, null)"];
    assert_eq!(language.parse("go\ngo with -n 1\ngo with -f\n"), want);
}

#[test]
fn the_host_follows_a_result_through_a_scale() {
    let language = language(
        r#"command : "go" a=square b=twice => go(a, b) ;
        twice as u32 : n=square => n * 2 ;
        square as u32 : n=INT => square(n) ;"#,
    );
    assert_eq!(language.parse("go 3 4\n"), ["go(square(3), square(4))"]);
}

#[test]
fn a_joint_before_what_can_be_empty_is_one_mistake() {
    let text = format!(r#"{TOKENS}command : INT ~ {{ [a="a"] }} => go(a) ;"#);
    let (_, messages) = attempt(&text, Options::default());
    assert_eq!(messages.matches("error").count(), 1, "{messages}");
}

#[test]
fn mistakes_are_named() {
    refused(
        r#"command : { ["a" { ["b"] }] } ;"#,
        "cannot have options of its own",
    );
    refused(r#"command : x="a"{2} => go(x) ;"#, "need a value");
    refused(
        r#"command : x=INT{2 by one} => go(x) ; one : "," => 1 ;"#,
        "separator cannot have a value",
    );
    refused(
        r#"command : x=pair{2} => go(x) ; pair : INT{2} ;"#,
        "cannot hold `u32{2}`",
    );
    refused(
        r#"command : [x=("up" | "down")] => go(x) ;"#,
        "has no value to label",
    );
    refused(
        r#"command : [x=INT] => go(x in 1..=4 = 5) ;"#,
        "not in the argument's range",
    );
    refused(r#"command : INT ~ tail ; tail : "a" | ;"#, "can be empty");
    refused(
        "%enum Mode fast\ncommand : => go(mode = Mode.fsat) ;",
        "did you mean `fast`?",
    );
    refused("%enum Parser a\ncommand : Parser ;", "already has the name");
    refused(
        "command : n=half => go(n) ; half as u8 : n=INT => n * 1e-3 ;",
        "whole number that fits",
    );
    let options = Options {
        format: Some(Format::One),
        ..Options::default()
    };
    let (language, messages) = attempt(&ready("shell.lr"), options);
    assert!(
        language.is_none() && messages.contains("steps options lists floats words enums"),
        "{messages}"
    );
}
