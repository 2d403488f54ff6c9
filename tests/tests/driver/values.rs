//! Tokens' values, and how rules pass them on.

use lr_core_nostd::Decimal;

use super::*;

/// Reads each input as the one token that `declaration` describes.
#[track_caller]
fn read(declaration: &str, cases: &[(&[u8], &str)]) {
    let language = Language::new(&format!("%token T {declaration}\ns : t=T => v(t) ;"));
    for (input, want) in cases {
        let want = match *want {
            "range" | "length" | "escape" => format!("{want} at 0"),
            value => format!("v({value})"),
        };
        assert_eq!(language.parse(input), [want], "{}", input.escape_ascii());
    }
}

#[test]
fn every_integer_type_takes_exactly_its_range() {
    for bits in [8, 16, 32, 64] {
        let half = 1i128 << (bits - 1);
        for (kind, least, most) in [("u", 0, 2 * half - 1), ("i", -half, half - 1)] {
            let signs = if least < 0 { "[-+]?" } else { r"\+?" };
            let language = Language::new(&format!(
                "%token T /{signs}[0-9]+/ as {kind}{bits}\ns : t=T => v(t) ;"
            ));
            for number in [least, most, 0] {
                assert_eq!(language.parse(number.to_string()), [format!("v({number})")]);
                assert_eq!(
                    language.parse(format!("{number:+05}")),
                    [format!("v({number})")]
                );
            }
            let beyond = [least - 1, most + 1, 2 * most + 2, 10 * most];
            for number in beyond.into_iter().filter(|&number| number > 0 || least < 0) {
                let record = &language.parse(number.to_string())[0];
                assert!(
                    record.starts_with("range at"),
                    "{number} as {kind}{bits}: {record}"
                );
            }
        }
    }
}

#[test]
fn integers_come_in_other_bases_and_as_raw_bytes() {
    let prefixed = [
        (&b"0XfF"[..], "255"),
        (b"0o17", "15"),
        (b"0b101", "5"),
        (b"010", "10"),
        (b"0x100", "range"),
    ];
    read(
        "/[0-9]+|0[xX][0-9a-fA-F]+|0o[0-7]+|0b[01]+/ as u8",
        &prefixed,
    );
    read(
        r#""$" /-?[0-9a-f]+/ "h" base 16 as i16"#,
        &[(b"$-8000h", "-32768"), (b"$7fffh", "32767")],
    );
    read(
        "/(?s)../ bytes big as u16",
        &[(b"\x01\xFF", "511"), (b"-\0", "11520")],
    );
    read(
        "/(?s).{4}/ bytes little as u32",
        &[(b"\x01\0\0\x80", "2147483649")],
    );
    read("/(?s)../ bytes big as u8", &[(b"\x01\0", "range")]);
    read(
        "/-?[0-9]+/ as i8 in -2..=3",
        &[
            (b"-2", "-2"),
            (b"3", "3"),
            (b"-3", "range"),
            (b"4", "range"),
        ],
    );
}

#[test]
fn raw_bytes_of_a_signed_type_are_refused() {
    let text = "%token T /(?s)../ bytes big as i16\ns : t=T => v(t) ;";
    assert!(attempt(text, "").1.contains("raw bytes have no sign"));
}

#[test]
fn decimals_are_exact_or_an_error() {
    let cases: &[(&[u8], &str)] = &[
        (b"5212.982135", "5212.982135"),
        (b"-.050", "-0.050"),
        (b"+24.", "24"),
        (b"1.25E1", "12.5"),
        (b"15e+3", "15e3"),
        (b"1e-30", "1e-30"),
        (b"9223372036854775807", "9223372036854775807"),
        (b"-9223372036854775808", "-9223372036854775808"),
        (b"9223372036854775808", "range"),
        (b"0.12345678901234567891", "range"),
        (b"1.0000000000000000000000", "1.000000000000000000"),
        (b"100000000000000000000", "1000000000000000000e2"),
        (b"100000000000000000001", "range"),
        (b"0.000000000000000000000001", "1e-24"),
        (b"1e8191", "1e8191"),
        (b"1e8192", "range"),
        (b"1e-8193", "range"),
        (b"1e4294967297", "range"),
    ];
    read(
        r"/[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/ as decimal",
        cases,
    );
}

#[test]
fn decimals_convert_as_wide_arithmetic_does() {
    let mut random = Random::new(1);
    let mantissas = [
        0,
        1,
        4,
        5,
        15,
        149,
        150,
        1000,
        12_345,
        i64::MAX / 10,
        i64::MAX,
    ];
    for _ in 0..5000 {
        let mantissa = random.pick(&mantissas) * random.pick(&[1, -1]);
        let (exponent, places) = (random.below(21) as i16 - 10, random.below(17) as i16 - 8);
        let (decimal, wide) = (Decimal::new(mantissa, exponent), i128::from(mantissa));
        let scale = 10i128.pow((exponent + places).unsigned_abs().into());
        let (rounded, exact) = match exponent + places {
            0.. => (wide * scale, true),
            _ => (
                (wide + wide.signum() * scale / 2) / scale,
                wide % scale == 0,
            ),
        };
        let rounded = i64::try_from(rounded).ok();
        assert_eq!(decimal.round_to(places), rounded, "{decimal} to {places}");
        assert_eq!(
            decimal.to_fixed(places),
            rounded.filter(|_| exact),
            "{decimal} to {places}"
        );
        if let Some(units) = rounded {
            assert_eq!(
                decimal == Decimal::new(units, -places),
                exact,
                "{decimal} to {places}"
            );
        }
    }
}

#[test]
fn text_loses_its_frame_and_its_escapes() {
    let plain = [
        (&br"'a\'\\\n'"[..], r#""a'\\\n""#),
        (b"''", r#""""#),
        (b"'\xFF'", r#""\xff""#),
    ];
    read(r#""'" /([^'\\]|\\.)*/ "'" escapes as text(8)"#, &plain);
    let codes: &[(&[u8], &str)] = &[
        (br"'\x41\u00e9'", "\"A\u{e9}\""),
        (br"'\ud83d\ude00'", "\"\u{1F600}\""),
        (br"'\0\b\f'", r#""\u0000\b\f""#),
        (br"'\ud83d'", "escape"),
        (br"'\ude00'", "escape"),
        (br"'\x4'", "escape"),
        (br"'\u00g0'", "escape"),
    ];
    read(
        r#""'" /([^'\\]|\\.)*/ "'" escapes codes as text(12)"#,
        codes,
    );
    read(
        r#""'" /([^']|'')*/ "'" doubled as text(5)"#,
        &[
            (b"'it''s'", r#""it's""#),
            (b"''''", r#""'""#),
            (b"'abcdef'", "length"),
        ],
    );
    read("/[a-z ]+/ as text(6) trim upper", &[(b" ab  ", r#"" AB""#)]);
    read("/[a-z]/ as char upper", &[(b"q", r#""Q""#)]);
}

#[test]
fn rules_pass_on_constants_defaults_and_scaled_values() {
    let language = Language::new(
        r#"%skip " "
        %token N /-?[0-9]+/ as i32
        %record s "\n"
        s : "a" x=N? [y=N2] => a(x, y, tag = 'a')
          | "b" [n=N] => b(n = 7)
          | "c" v=volts on=("on" => true | "off" => false) => c(v, renamed = on)
          | "d" k=size => d(k)
          | "e" k=(N | "big" => 5000000000) => e(k) ;
        N2 : "," N ;
        volts : n=N "mV" => n * 1e-3 | n=N "kV" => n * 1000 | "half" => 0.5 | N ;
        size : "one" => 1 | "minus" => -1 | "none" => none ;"#,
    );
    let cases = [
        ("a", r#"a(null, null, "a")"#),
        ("a 0,-1", r#"a(0, -1, "a")"#),
        ("b", "b(7)"),
        ("b 0", "b(0)"),
        ("c -1500 mV on", "c(-1.500, true)"),
        ("c 2 kV off", "c(2e3, false)"),
        ("c half on", "c(0.5, true)"),
        ("d minus", "d(-1)"),
        ("d none", "d(null)"),
        ("e big", "e(5000000000)"),
    ];
    for (input, want) in cases {
        assert_eq!(language.parse(input), [want]);
    }
}

#[test]
fn mnemonics_have_a_short_and_a_long_form() {
    let language = Language::new(
        "%ignore-case\n%mnemonics\n%word /\\w+/\n%record s \",\"\ns : \"VOLTage\" => v() ;",
    );
    let errors = [
        "syntax at 13: VOLTage",
        "syntax at 19: VOLTage",
        "syntax at 23: VOLTage",
    ];
    assert_eq!(
        language.parse("volt,Voltage,VOLTA,VOL,voltages"),
        [&["v()", "v()"], &errors[..]].concat()
    );
}

#[test]
fn the_lexer_backs_up_as_far_as_it_says() {
    let language = Language::new(r#"s : ("a" => a() | "b" | "abbbbbbbbc" => long())+ ;"#);
    assert_eq!(
        language.parse("abbbbbbbbabbbbbbbbcabbbbbbbb"),
        ["a() long() a()"]
    );
    let (_, messages) = attempt(r#"s : ("a" | "b" | "abbbbbbbbbc")+ ;"#, "");
    assert!(messages.contains("backs up at most 8 bytes"), "{messages}");
}

#[test]
fn a_byte_that_is_read_again_may_end_a_token_and_start_the_next() {
    let language = Language::new(
        r#"%token N /[0-9]+/ as u8
        s : ("a" => a() | n=N => n(n) | ";" => end() | "a1;;x")+ ;"#,
    );
    assert_eq!(language.parse("a1;;2"), ["a() n(1) end() end() n(2)"]);
}

#[test]
fn an_argument_that_does_not_fit_is_reported_at_its_own_token() {
    let language = Language::new(
        r#"%skip " "
        %token N /-?[0-9]+/ as i32
        %record s "\n"
        s : "two" a=N b=N "end" => two(a: u8, b: i8)
          | "swap" a=N b=N => two(b: u8, a: i8)
          | "in" a=inner "end" => one(a: u8)
          | "maybe" a=N? "end" => maybe(a: u8?) ;
        inner : N | "(" n=N ")" => n | "last" N n=N => n ;"#,
    );
    for (input, want) in [
        ("two 255 -128 end", "two(255, -128)"),
        ("two 256 0 end", "range at 4"),
        ("two -1 0 end", "range at 4"),
        ("two 1 128 end", "range at 6"),
        ("two 256 128 end", "range at 4"),
        ("swap 1 256", "range at 7"),
        ("swap 128 1", "range at 5"),
        ("in 256 end", "range at 3"),
        ("in ( 256 ) end", "range at 5"),
        ("in last 1 256 end", "range at 10"),
        ("maybe 256 end", "range at 6"),
    ] {
        assert_eq!(language.parse(input), [want], "{input}");
    }
}
