//! `parse`, on input that is not as the grammar expects.

use super::*;

const NUMBERS: &str = "%token N /[0-9]+/ as u8\n%record s \"\\n\"\n\
    s : a=n => pair(a, b = a) ; n as u8 : n=N => number(n) ;";

fn parse(input: &[u8]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input"), input).unwrap();
    let grammar = write(folder.path(), "numbers.lr", NUMBERS);
    run(command("parse", &grammar).arg(folder.path().join("input")))
}

#[test]
fn what_the_line_does_not_show_is_named() {
    for (input, note) in [
        (&b"1\r\n"[..], "ends in CR and LF"),
        (b"1\x002\x00\n\x00", "looks like UTF-16"),
        (b"1\xc2\xa0\n", "non-breaking space"),
        (b"1\xb5\n", "the byte 0xb5"),
        (b"1\x1a", "U+001A"),
    ] {
        let (status, _, said) = parse(input);
        assert!(status == 1 && said.contains(note), "{said}");
    }
}

#[test]
fn a_keyword_that_is_cut_too_short_and_an_unclosed_string_are_named() {
    let shell = project().join("grammars/shell.lr");
    for (line, want) in [
        ("g 1", "`g` is only the start of `gpio`, `get` or `gain`\n"),
        ("sleep 5m", "`m` is only the start of `ms` or `min`\n"),
        ("mode fx", "expected `fast`, `slow` or `off`\n"),
        ("name \"a\nname \"b\"", "this string has no closing quote"),
    ] {
        let (status, _, said) = run(command("parse", &shell).args(["--text", line]));
        assert!(status == 1 && said.contains(want), "{said}");
    }
}

#[test]
fn utf16_that_is_cut_short_loses_only_its_last_record() {
    let (status, records, _) = parse(b"\xff\xfe1\x00\n\x002");
    assert_eq!(
        (status, &*records),
        (1, "ok pair(number(1), {\"call\":0})\n")
    );
}

#[test]
fn a_flag_that_would_do_nothing_is_a_wrong_call() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, blob) = (textbook("pairs"), folder.path().join("pairs.blob"));
    assert_eq!(run(&mut command("build --tune speed -o -", &grammar)).0, 2);
    succeed(command("build", &grammar).arg("-o").arg(&blob));
    assert_eq!(run(&mut command("parse --text bb", &blob)).0, 0);
    assert_eq!(run(&mut command("parse --text bb --stack 2", &blob)).0, 2);
}

#[test]
fn an_argument_that_does_not_fit_is_shown_with_its_range() {
    let folder = tempfile::tempdir().unwrap();
    let text = "%skip \" \"\n%token N /[0-9]+/ as u32\ns : a=N b=N \"end\" => two(a: u8, b: i8) ;";
    let grammar = write(folder.path(), "two.lr", text);
    for (input, at, range) in [("256 128 end", 0, [0, 255]), ("1 128 end", 2, [-128, 127])] {
        let (status, line, _) = run(command("parse --json", &grammar).args(["--text", input]));
        let record: Value = serde_json::from_str(&line).unwrap();
        assert_eq!((status, &record["error"]), (1, &"range".into()));
        assert_eq!(
            (&record["at"], &record["range"]),
            (&at.into(), &range.into())
        );
        let (_, _, said) = run(command("parse", &grammar).args(["--text", input]));
        let [least, most] = range;
        assert!(
            said.contains(&format!("expected {least} to {most}")),
            "{said}"
        );
    }
}

#[test]
fn an_error_in_a_binary_record_is_shown_in_hex() {
    let modbus = project().join("grammars/modbus.lr");
    let input = "01 03 00 6b 00 01 f5 d6\n01 00 07\n";
    let (status, _, said) = run(command("parse", &modbus).args(["--bursts", "--text", input]));
    let want = "at byte 9\n       | 01 00 07\n       |    ^^ expected FUNCTION, `\\x01`, `\\x02`,";
    assert!(status == 1 && said.contains(want), "{said}");

    let ubx = project().join("grammars/ubx.lr");
    for (input, want) in [
        ("$GP,1*00\n", "1 | $GP,1*00\n"),
        ("\u{1}x", "| 01 78\n       | ^^ expected"),
    ] {
        let (_, _, said) = run(command("parse", &ubx).args(["--text", input]));
        assert!(said.contains(want), "{said}");
    }
}

#[test]
fn a_tree_gives_no_token_the_bytes_of_another() {
    let tree = |grammar: &str, input: &str| {
        let mut parse = command("parse", &project().join(grammar));
        run(parse.args(["--bursts", "--tree", "--text", input])).1
    };
    let plain = tree("grammars/modbus.lr", "01 2b 0e 01 00 70 77");
    assert!(
        plain.contains("u8 \"<01>\"\n") && plain.contains("$within\n"),
        "{plain}"
    );
    let decoded = tree("tests/protocols/slip.lr", "db dc 41 c0");
    assert!(
        decoded.contains("u8\n") && !decoded.contains('"'),
        "{decoded}"
    );
}

#[test]
fn any_line_ending_is_a_silence() {
    let modbus = project().join("grammars/modbus.lr");
    for ending in ["\n", "\r\n", "\r"] {
        let input = format!("01 03 00 6b 00 01 f5 d6{ending}").repeat(2);
        let (_, records, _) = run(command("parse", &modbus).args(["--bursts", "--text", &input]));
        assert_eq!(records, "ok read_holding(1, 107, 1)\n".repeat(2));
    }
}
