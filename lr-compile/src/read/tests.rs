use super::characters::describe_character;
use super::testing::{Random, attempt, grammar};
use super::*;
use crate::grammar::{Effect, TerminalId};

pub fn rules(grammar: &Grammar) -> Vec<String> {
    let rules = grammar.rules.ids().skip(1);
    rules.map(|rule| grammar.rule_text(rule)).collect()
}

#[track_caller]
pub fn assert_messages(text: &str, notation: Notation, valid: bool, expected: &[&str]) {
    let (grammar, messages) = attempt(text.as_bytes(), notation);
    assert_eq!(grammar.is_some(), valid, "{messages}");
    for expected in expected {
        assert!(
            messages.contains(expected),
            "no `{expected}` in\n{messages}"
        );
    }
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    assert_messages(text, Notation::Bnf, false, &[expected]);
}

fn decoded(bytes: &[u8]) -> Option<String> {
    let source = decode("test", bytes, &mut Diagnostics::default());
    source.ok().map(|source| source.text)
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "# café “au lait”\nS -> a S\n  | b\n";
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}{}", text.replace('\n', line_end));
            let utf16 = |unit: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(unit).collect();
            for bytes in [
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
                saved.clone().into_bytes(),
            ] {
                assert_eq!(decoded(&bytes).as_deref(), Some(text));
            }
        }
    }
    let windows = b"# caf\xe9 \x93au lait\x94\r\nS -> a S\r\n  | b\r\n\x1a";
    assert_eq!(decoded(windows).as_deref(), Some(text));
}

#[test]
fn a_latin1_comment_leaves_utf8_symbols_alone() {
    let bytes = [&b"# caf\xe9\n"[..], "S → é | ε".as_bytes()].concat();
    assert_eq!(rules(&grammar(bytes, Notation::Bnf)), ["S -> é", "S -> ε"]);
}

#[test]
fn what_is_not_text_is_refused() {
    let cut_short = b"\xff\xfeS\0 \0-";
    let lone_surrogate = b"\xff\xfeS\0\x00\xd8";
    let utf32 = b"\xff\xfe\0\0S\0\0\0";
    for bytes in [
        &cut_short[..],
        lone_surrogate,
        utf32,
        b"\x7fELF\x02\x01\0\0\0\0",
    ] {
        assert!(attempt(bytes, Notation::Bnf).1.contains("is not text"));
    }
}

#[test]
fn extensions_name_notations() {
    let notations = ["a.lr", "a.y", "A.YY", "a.b.bnf", "a.bin", "y"];
    let (lr, yacc, bnf) = (Notation::Lr, Notation::Yacc, Notation::Bnf);
    assert_eq!(
        notations.map(|name| Notation::from_path(Path::new(name))),
        [Some(lr), Some(yacc), Some(yacc), Some(bnf), None, None]
    );
}

#[test]
fn bnf_takes_every_spelling_of_a_rule() {
    let text = "# sums\nE\u{a0}→\u{a0}T E'\n\nE'::= + T E'\n  | ϵ\nT->id || -> |\n|ε\nT ⟶ # x";
    let grammar = grammar(text, Notation::Bnf);
    let expected = [
        "E -> T E'",
        "E' -> + T E'",
        "E' -> ε",
        "T -> id || ->",
        "T -> ε",
        "T -> ε",
        "T -> # x",
    ];
    assert_eq!(rules(&grammar), expected);
    assert!(
        grammar
            .rules
            .iter()
            .skip(1)
            .all(|rule| rule.effect == Effect::Report)
    );
}

#[test]
fn bnf_precedence_rises_line_by_line() {
    let text = "%left + -\n%right ^\n%precedence NEG\nE -> E - E | E ^ E | - E %prec NEG | x";
    let grammar = grammar(text, Notation::Bnf);
    let levels = grammar
        .rules
        .ids()
        .map(|rule| grammar.rule_precedence(rule).map(|p| p.level));
    assert!(levels.eq([None, Some(1), Some(2), Some(3), None]));
}

#[test]
fn a_users_dollar_is_not_the_end_marker() {
    let grammar = grammar("S -> a $", Notation::Bnf);
    assert_eq!(
        grammar.rules.last().unwrap().precedence,
        Some(TerminalId(2))
    );
    assert_eq!(grammar.terminals[TerminalId(2)].name, "$");
    assert_eq!(grammar.terminals[END].name, "$end");
}

#[test]
fn bnf_mistakes_say_what_to_do() {
    assert_refused("", "has no rules");
    assert_refused("| a", "there is none before it");
    assert_refused(&format!("S -> {}", "a".repeat(256)), "more than 255 bytes");
    assert_refused("S a b", "no arrow");
    assert_refused("a S -> b", "exactly one symbol");
    assert_refused("ε -> b", "cannot head a rule");
    assert_refused("%token a\nS -> a", "unknown directive");
    assert_refused("%left S\nS -> a", "`S` is not a terminal");
    assert_refused("%left a\n%right a\nS -> a", "already has a precedence");
    assert_messages(
        "S : a\nT : b",
        Notation::Bnf,
        false,
        &["test:1:1", "test:2:1"],
    );
    assert_messages("S -> a|b", Notation::Bnf, true, &["put blanks around `|`"]);
}

#[test]
fn pasted_characters_are_named() {
    assert_refused("S –> a", "`–` (U+2013, en dash)");
    assert_refused("S -> a\u{200b}", "U+200B (zero-width space)");
    assert_messages(
        "S -> S’ | ∈",
        Notation::Bnf,
        true,
        &["right single quotation mark", "U+2208"],
    );
    assert_eq!(describe_character('\x1b'), "U+001B (a control character)");
    assert_eq!(describe_character('@'), "`@`");
    assert_eq!(describe_character('ж'), "`ж` (U+0436)");
}

#[test]
fn unreachable_rules_are_dropped_with_a_warning() {
    let text = "S -> a B\nA -> b A | c\nB -> d";
    assert_messages(text, Notation::Bnf, true, &["`A` is never used"]);
    let grammar = grammar(text, Notation::Bnf);
    assert_eq!(rules(&grammar), ["S -> a B", "B -> d"]);
    assert_eq!(grammar.terminals.len(), 5);
}

#[test]
fn endless_recursion_is_an_error() {
    assert_refused("S -> a | A\nA -> b A", "`A` derives no sentence");
    assert_refused("S -> S", "`S` derives no sentence");
}

#[test]
fn limits_are_exact() {
    let terminals = |count| {
        (0..count)
            .map(|n| format!("S -> t{n}\n"))
            .collect::<String>()
    };
    let chain = |count| {
        let links = (1..count).map(|n| format!("N{n} -> N{}\n", n + 1));
        links.collect::<String>() + &format!("N{count} -> a")
    };
    let alternatives = |count: usize| format!("S ->{}", " |".repeat(count - 1));
    let long = |count| format!("S ->{}", " a".repeat(count));
    let comment = |count: usize| format!("S -> a\n{}", "#".repeat(count - 7));
    let cases: [(&dyn Fn(usize) -> String, _, _); 5] = [
        (&terminals, limits::SYMBOLS, "terminals"),
        (&chain, limits::SYMBOLS, "nonterminals"),
        (&alternatives, limits::RULES, "rules"),
        (&long, limits::RULE_LENGTH, "and the limit is"),
        (&comment, limits::FILE_BYTES, "MiB"),
    ];
    for (text, limit, message) in cases {
        assert_messages(&text(limit), Notation::Bnf, true, &[]);
        assert_refused(&text(limit + 1), message);
    }
}

#[test]
fn damaged_files_get_a_grammar_or_an_error() {
    let bnf = "# é\n%left + *\nE → E + E | E * E %prec + | ( E )\n | ε";
    let yacc = include_str!("../../tests/data/every-feature.y");
    let scraps = [
        "'", "\"", "\\", "{", "}", "%", "%%", "<", "[", "/*", "é", "\n", "|", ":", "0", "->",
        "R\"(",
    ];
    let mut random = Random::new(6);
    for round in 0..1000 {
        let (text, notation) = [(bnf, Notation::Bnf), (yacc, Notation::Yacc)][round % 2];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..=random.below(3) {
            let start = random.below(bytes.len() + 1);
            let end = bytes.len().min(start + random.pick(&[0, 1, 1, 5, 1000]));
            bytes.splice(start..end, random.pick(&scraps).bytes());
        }
        let (grammar, messages) = attempt(&bytes, notation);
        assert_eq!(
            grammar.is_none(),
            messages.lines().any(|line| line.starts_with("error"))
        );
    }
}
