mod brute_force;
mod families;
mod frames;
mod shells;

use std::fmt::Write;

use super::{Comparison, compare};
use crate::compile::{Compiled, Options};
use crate::explore::Tables;
use crate::explore::testing::{attempt, compiled, ready_grammars};
use crate::grammar::{Format, Layout, Method, Notation};
use crate::read::testing;

fn diff(old: &Compiled, new: &Compiled) -> Comparison {
    let [old, new] = [old, new].map(|it| Tables::new(it.blob()).unwrap());
    compare(&old, &new)
}

fn texts(inputs: &[Vec<u8>]) -> Vec<String> {
    Vec::from_iter(inputs.iter().map(|it| it.escape_ascii().to_string()))
}

#[track_caller]
fn edited(text: &str, from: &str, to: &str) -> Comparison {
    assert!(text.contains(from), "{from}");
    diff(&compiled(text), &compiled(&text.replacen(from, to, 1)))
}

/// Each edit must give a change, of which the shortest is as long as the one that is stated.
#[track_caller]
fn assert_changes(text: &str, edits: &[(&str, &str, &str)]) {
    for (from, to, shortest) in edits {
        let changes = edited(text, from, to).changes.listed;
        let found = texts(&changes);
        assert_eq!(
            changes.first().map(Vec::len),
            Some(shortest.len()),
            "{from} to {to}: {found:?}, not {shortest}"
        );
    }
}

#[track_caller]
fn assert_proven(text: &str, edits: &[(&str, &str)]) {
    for (from, to) in edits {
        let comparison = edited(text, from, to);
        let verdict = (texts(&comparison.changes.listed), comparison.searched);
        assert_eq!(verdict, (Vec::new(), None), "{from} to {to}");
    }
}

const CONSOLE: &str = r#"
%skip   / +/
%token  INT    /[0-9]+/             as u32
%token  PIN    /[0-9]+/             as u8 in 1..=40
%token  LEVEL  /[0-9]+(\.[0-9]+)?/  as decimal
%token  NAME   /[a-z]+/             as text(8)
%token  BLOCK  /[0-9]+/ ":"         as payload(20)
%token  EOL    /[\r\n]/
%word   NAME
%record command EOL
%stack  16
%left   "-"
%left   "*"
command : "led" pin=PIN on=state       => led(pin, on)
        | "both" a=state b=state       => both(a, b)
        | "pwm" duty=expr              => pwm(duty: u16)
        | "volt" level=volts           => volt(level)
        | "name" name=NAME             => name(name)
        | "put" data=BLOCK             => put(data)
        | ("reset" | "reboot")         => reset() ;
state       : "on" => true | "off" => false ;
volts       : LEVEL | n=LEVEL "m" => n * 1e-3 ;
expr as u32 : a=expr "-" b=expr => sub(a, b) | a=expr "*" b=expr => mul(a, b) | "(" expr ")" | INT ;
"#;

#[test]
fn each_kind_of_change_gets_a_shortest_input() {
    assert_changes(
        CONSOLE,
        &[
            (r#"("reset" | "reboot")"#, r#""reset""#, "reboot"),
            (r#""off" => false"#, r#""off" => true"#, "led1off"),
            ("1e-3", "1e-6", "volt1m"),
            ("1..=40", "1..=32", "led33on"),
            ("1..=40", "2..=40", "led1on"),
            ("duty: u16", "duty: u8", "pwm256"),
            ("text(8)", "text(5)", "name aaaaaa"),
            ("text(8)", "text(8) upper", "name a"),
            ("payload(20)", "payload(3)", "put4:abcd"),
            (r#"%left   "-""#, r#"%right "-""#, "pwm1-1-1"),
            (
                "%left   \"-\"\n%left   \"*\"",
                "%left \"*\"\n%left \"-\"",
                "pwm1-1*1",
            ),
            ("both(a, b)", "both(a = b, b = a)", "both on off"),
            ("=> reset()", "=> restart()", "reset"),
            (r"/[\r\n]/", r"/\n/", "\r"),
            ("%stack  16", "%stack 6", "pwm1-1*(1)"),
            (
                r#"| "put""#,
                r#"| "name" "all" => all() | "put""#,
                "name all",
            ),
        ],
    );
}

#[test]
fn additions_and_rewritings_are_proven_harmless() {
    assert_proven(
        CONSOLE,
        &[
            (r#"| "put""#, r#"| "leds" n=INT => leds(n) | "put""#),
            (r#""on" => true"#, r#"("on" | "high") => true"#),
            ("1..=40", "0..=99"),
            ("duty: u16", "duty"),
            ("text(8)", "text(12)"),
            ("%stack  16", "%stack 20"),
            (r#"| "(" expr ")""#, r#"| "(" expr ")" | "[" expr "]""#),
            (
                "name=NAME             => name(name)",
                "name=NAME [INT] => name(name)",
            ),
            (
                "pin=PIN on=state       => led(pin, on)",
                r#"pin=PIN "on" => led(pin, on = true) | "led" pin=PIN "off" => led(pin, on = false)"#,
            ),
            ("level=volts           => volt(level)", "v=volts => volt(v)"),
        ],
    );
}

#[test]
fn what_is_added_is_listed_and_is_no_change() {
    let comparison = edited(CONSOLE, r#"| "put""#, r#"| "halt" => halt() | "put""#);
    assert_eq!(texts(&comparison.additions.listed), ["halt"]);
    assert_eq!(
        texts(&edited(CONSOLE, "1..=40", "1..=99").additions.listed),
        ["led41on"]
    );
}

#[test]
fn checksums_and_commit_points_are_compared() {
    let frames = r#"
        %token N /[0-9]+/ as u8
        %token CHECK "*" /[0-9A-F]{2}/ base 16 as checksum
        %checksum xor after "$"
        %record frame "\n"
        frame : "$" "A" n=N CHECK => a(n) ;"#;
    assert_changes(
        frames,
        &[("xor", "sum8", "$Aa*00"), (r#" after "$""#, "", "$Aa*00")],
    );
    assert_proven(frames, &[("=> a(n)", r#"=> a(n) | "$" "B" CHECK => b()"#)]);
    let units = r#"
        %record unit "\n"
        %commit ";"
        %path ":" except "*"
        unit : "*" => star() | [":"] "T" ":" "D" => d() | [":"] "T" ":" "C" => c() ;"#;
    assert_changes(units, &[(r#" except "*""#, "", "T:D;*")]);
    assert_proven(units, &[("=> c()", r#"=> c() | [":"] "T" ":" "E" => e()"#)]);
}

#[test]
fn brackets_that_are_reduced_late_are_followed_to_any_depth() {
    let text = r#"%stack 32
        %token N /[0-9]/ as u8
        e : open e ")" | n=N => f(n) ; open : "(" => a() | "(" "!" => b() ;"#;
    assert_proven(text, &[("=> f(n)", r#"=> f(n) | "x" => g()"#)]);
    assert_changes(
        text,
        &[
            ("as u8", "as u8 in 0..=8", "9"),
            ("%stack 32", "%stack 8", "(((((((1)))))))"),
        ],
    );
}

#[test]
fn what_cannot_be_proven_is_said_to_be_searched() {
    let text = "%record c \"\\n\"\nc : \"a\" \"b\" => f() | \"x\"+ => g() ;";
    let comparison = edited(text, r#""a" "b""#, r#""ab""#);
    assert!(comparison.changes.listed.is_empty());
    assert!(comparison.searched.is_some_and(|bytes| bytes > 20));
}

#[test]
fn tokens_of_another_lexer_are_compared_by_name() {
    let yacc =
        |text: &str| attempt(&testing::grammar(text, Notation::Yacc), Options::default()).unwrap();
    let sums = "%token N\n%left '+'\n%%\ne : e '+' e {} | N {} ;";
    let changes = diff(&yacc(sums), &yacc(&sums.replace("left", "right"))).changes;
    assert_eq!(texts(&changes.listed), ["N + N + N"]);
    let more = diff(
        &yacc(sums),
        &yacc(&sums.replace(" ;", " | M ;").replace("token N", "token M N")),
    );
    assert_eq!((more.changes.listed.len(), more.searched), (0, None));
}

#[test]
fn the_way_that_a_ready_grammar_is_built_changes_nothing() {
    let ways = [
        Options {
            format: Some(Format::One),
            strip: true,
            ..Options::default()
        },
        Options {
            method: Some(Method::Ielr),
            layout: Some(Layout::Compact),
            ..Options::default()
        },
    ];
    for (path, grammar) in ready_grammars() {
        let usual = attempt(&grammar, Options::default()).unwrap();
        let other = ways
            .iter()
            .find_map(|&options| attempt(&grammar, options).ok());
        let comparison = diff(&other.unwrap(), &usual);
        let verdict = (
            texts(&comparison.changes.listed),
            comparison.searched.is_some(),
        );
        let reads_zeros = path.ends_with("mavlink.lr");
        assert_eq!(verdict, (Vec::new(), reads_zeros), "{}", path.display());
    }
}

#[test]
fn one_change_is_found_among_a_thousand_commands() {
    let mut text = "%skip / +/\n%token INT /[0-9]+/ as u32\n%word /[a-z]+/\n%record c \"\\n\"\nc : \"help\" => help()".to_owned();
    for number in 0..1000 {
        let name = String::from_iter(
            format!("{:04}", number * 7)
                .bytes()
                .map(|it| char::from(it + 49)),
        );
        write!(text, "\n| \"{name}\" n=INT => f{number}(n: u16)").unwrap();
    }
    let comparison = edited(
        &(text + ";"),
        "f700(n: u16)",
        "f700(n: u8) | \"more\" => more()",
    );
    assert_eq!(texts(&comparison.changes.listed), ["ejaa256"]);
    assert_eq!(texts(&comparison.additions.listed), ["more"]);
}
