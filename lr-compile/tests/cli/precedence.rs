//! Drives the binary with the operator-precedence method.

use std::path::{Path, PathBuf};
use std::process::Output;

use assert_cmd::Command;
use serde_json::{Value, json};

const CYCLIC: &str = "S -> a b | c b | c d | A d\nA -> x a\n";

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn textbook(name: &str) -> PathBuf {
    in_crate(&format!("tests/data/textbook/{name}.bnf"))
}

/// `lr-compile WORDS GRAMMAR < INPUT`
fn run(words: &str, grammar: &Path, input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
    command.args(words.split(' ')).arg(grammar);
    command.write_stdin(input).output().unwrap()
}

fn stdout(words: &str, grammar: &Path, input: &str) -> String {
    String::from_utf8(run(words, grammar, input).stdout).unwrap()
}

fn records(method: &str, grammar: &Path, input: &str) -> Vec<Value> {
    let text = stdout(&format!("parse --json --method {method}"), grammar, input);
    let record = |line| serde_json::from_str(line).unwrap();
    text.lines().map(record).collect()
}

fn shown(grammar: &Path) -> Value {
    serde_json::from_str(&stdout("show precedence --json", grammar, "")).unwrap()
}

fn file(name: &str, text: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    (folder, path)
}

#[test]
fn show_prints_the_textbooks_tables_as_the_manual_has_them() {
    let grammar = textbook("two-operators");
    let shown = shown(&grammar);
    assert_eq!(shown["f"], json!({"id": 4, "+": 2, "*": 4, "$": 0}));
    assert_eq!(shown["g"], json!({"id": 5, "+": 1, "*": 3, "$": 0}));
    assert_eq!(
        shown["relations"]["id"],
        json!({"+": ">", "*": ">", "$": ">"})
    );
    assert_eq!([&shown["matrix_bytes"], &shown["function_bytes"]], [16, 8]);
    let manual = std::fs::read_to_string(in_crate("../docs/reference/precedence.md")).unwrap();
    let text = stdout("show precedence", &grammar, "");
    assert!(manual.contains(&format!("```\n{text}```")), "{text}");
}

#[test]
fn a_cycle_is_shown_and_drawn_but_not_built() {
    let (_folder, grammar) = file("cyclic.bnf", CYCLIC);
    let shown = shown(&grammar);
    assert_eq!(shown["cycle"], json!(["a > d", "c = d", "c = b", "a = b"]));
    assert_eq!(shown["f"], Value::Null);
    assert!(stdout("show dot --method precedence", &grammar, "").contains("color=red"));
    let refusal = run("build --method precedence -o -", &grammar, "");
    assert_eq!((refusal.status.code(), refusal.stdout.len()), (Some(1), 0));
    let message = String::from_utf8(refusal.stderr).unwrap();
    assert!(
        message.contains("f(a) > g(d) = f(c) = g(b) = f(a)"),
        "{message}"
    );
}

#[test]
fn what_the_textbook_parser_accepts_wrongly_is_an_error() {
    let cases = [
        ("two-operators", "id id", 3, json!(["$", "+", "*"])),
        ("two-operators", "id + * id", 5, json!(["id"])),
        ("expression-brackets", "( )", 2, json!(["(", "id"])),
        ("expression-brackets", "( id", 4, json!(["+", "*", ")"])),
        ("assignment", "id = id = id", 8, json!(["$"])),
    ];
    for (name, input, at, expected) in cases {
        let record = &records("precedence", &textbook(name), input)[0];
        assert_eq!(
            (&record["at"], &record["expected"]),
            (&json!(at), &expected),
            "{input}"
        );
    }
}

#[test]
fn yacc_recovers_from_errors_as_it_does_with_lr() {
    let text = "%token N\n%nonassoc '<'\n%left '+'\n%%\n\
        s: e ';' {} | error ';' {} | s ';' e {} ;\n\
        e: e '<' e {} | e '+' e {} | '(' e ')' {} | '(' error ')' {} | N {} ;\n";
    let (_folder, grammar) = file("recovery.y", text);
    for input in [
        "N + N ;",
        "( N N ) + N ;",
        "N < N < N ;",
        "N ; ; ( + ) N",
        "+",
    ] {
        let ours = records("precedence --tokens", &grammar, input);
        assert!(!ours.is_empty());
        assert_eq!(ours, records("lalr --tokens", &grammar, input), "{input}");
    }
}

/// The value that a record of the calculator prints, unless C leaves it undefined.
fn evaluate(record: &Value) -> Option<i32> {
    let mut results = Vec::new();
    for call in record["calls"].as_array().unwrap() {
        let value = |argument: &Value| match argument["call"].as_u64() {
            Some(call) => results[call as usize],
            None => argument.as_i64().unwrap() as i32,
        };
        let arguments: Vec<i32> = call["args"]
            .as_object()
            .unwrap()
            .values()
            .map(value)
            .collect();
        let (a, b) = (arguments[0], *arguments.last()?);
        let shifts = a >= 0 && (0..20).contains(&b);
        results.push(match call["action"].as_str().unwrap() {
            "print" => return Some(a),
            "logical_or" => i32::from(a != 0 || b != 0),
            "logical_and" => i32::from(a != 0 && b != 0),
            "bit_or" => a | b,
            "bit_xor" => a ^ b,
            "bit_and" => a & b,
            "equal" => i32::from(a == b),
            "not_equal" => i32::from(a != b),
            "less" => i32::from(a < b),
            "less_or_equal" => i32::from(a <= b),
            "greater" => i32::from(a > b),
            "greater_or_equal" => i32::from(a >= b),
            "shift_left" => shifts.then(|| a << b)?,
            "shift_right" => shifts.then(|| a >> b)?,
            "add" => a + b,
            "subtract" => a - b,
            "multiply" => a * b,
            "divide" => a.checked_div(b)?,
            "remainder" => a.checked_rem(b)?,
            "negate" => -a,
            "logical_not" => i32::from(a == 0),
            "complement" => !a,
            other => panic!("unknown action {other}"),
        });
    }
    panic!("nothing was printed: {record}")
}

#[test]
fn the_calculator_agrees_with_a_c_compiler_on_every_pair_of_operators() {
    let binary = "|| && | ^ & == != < <= > >= << >> + - * / %".split(' ');
    let mut lines = Vec::new();
    for first in binary.clone() {
        for second in binary.clone() {
            for [a, b, c] in [[0x1D, 3, 2], [1, 2, 0], [0, 5, 5]] {
                lines.push(format!("{a:#x} {first} {b} {second} {c}"));
            }
            lines.push(format!("9 {first} (3 {second} 2)"));
        }
        for unary in ["-", "+", "!", "~"] {
            lines.push(format!("{unary}6 {first} 2"));
            lines.push(format!("6 {first} {unary} {unary}2 * 3"));
        }
    }
    let (grammar, input) = (in_crate("../grammars/calc.lr"), lines.join("\n"));
    let ours = records("precedence", &grammar, &input);
    assert_eq!(ours.len(), lines.len());
    assert_eq!(ours, records("lalr", &grammar, &input));
    let claim = |(line, record)| {
        let value = evaluate(record)?;
        Some(format!("_Static_assert(({line}) == {value}, \"\");\n"))
    };
    let claims: Vec<_> = lines.iter().zip(&ours).filter_map(claim).collect();
    assert!(claims.len() > 1_200, "{}", claims.len());
    let mut compiler = Command::new("cc");
    compiler.args(["-fsyntax-only", "-w", "-x", "c", "-"]);
    compiler.write_stdin(claims.concat()).assert().success();
}
