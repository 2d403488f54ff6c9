//! Which blobs the firmware of a grammar takes.

use lr_core_nostd::{Features, Firmware, LoadError};

use super::*;
use crate::grammar::Action;

const TOKENS: &str = "%token N /[0-9]+/ as u32\n%token W /[A-Z]+/ as text(4)\n%record s \"\\n\"\n";
const RULES: &str =
    r#"s : "a" n=N => a(n) | "b" w=W => b(w) | "c" c ; c : "x" (n=N => item(n)) "." ;"#;

/// What firmware generated from `RULES` says to `bytes`.
fn check(bytes: &[u8]) -> Option<LoadError> {
    let Language { grammar, compiled } = Language::new(&format!("{TOKENS}{RULES}"));
    let signatures: Vec<_> = grammar.device.actions.iter().map(Action::hash).collect();
    let offer = compiled.offer(&grammar);
    let firmware = Firmware::new(&signatures, offer.features, offer.stack, offer.text);
    firmware.check(bytes).err()
}

fn blob(text: &str) -> Vec<u8> {
    let (language, messages) = attempt(text, Options::default());
    language.expect(&messages).compiled.bytes
}

#[test]
fn a_new_blob_may_change_the_syntax_but_not_the_actions() {
    let verdict = |rules: &str| check(&blob(&format!("{TOKENS}{rules}")));
    assert_eq!(
        verdict(r#"s : "bb" w=W => b(w) | ("a" | "zap") m=N => a(m) ;"#),
        None
    );
    assert_eq!(verdict(r#"s : "later" n=N => item(n) ;"#), None);
    let lacks = |rules| matches!(verdict(rules), Some(LoadError::Action(_)));
    assert!(lacks("s : n=N => new(n) ;"));
    assert!(lacks("s : n=N => a(n: u8) ;"));
    assert!(
        lacks(r#"s : (n=N => a(n)) "." ;"#),
        "a top action must not run early"
    );
    // The firmware's own grammar takes 4 entries, and the headroom is 8.
    let words = |count| verdict(&format!("s : {} ;", "\"a\" ".repeat(count)));
    assert_eq!([words(12), words(13)], [None, Some(LoadError::Stack(13))]);
}

#[test]
fn a_blob_that_needs_more_is_refused_with_the_reason() {
    let with = |from, to| check(&blob(&format!("{TOKENS}{RULES}").replace(from, to)));
    assert_eq!(with("text(4)", "text(40)"), Some(LoadError::Text(40)));
    assert_eq!(
        with("%record", "%sync \"a\"\n%record"),
        Some(LoadError::Features(Features::SYNC))
    );
    let pushed = Language::new("%token A\ns : A ;").compiled;
    let firmware = Firmware::new(&[], Features::ALL, 9, 9);
    assert_eq!(firmware.check(&pushed.bytes).err(), Some(LoadError::Tokens));
}

#[test]
fn dense_tables_need_firmware_that_has_them() {
    let dense = blob(&format!("%tables dense\n{TOKENS}{RULES}"));
    assert_eq!(check(&dense), Some(LoadError::Features(Features::DENSE)));
}

#[test]
fn reserve_none_leaves_no_headroom() {
    let Language { grammar, compiled } = Language::new(&format!("%reserve none\n{TOKENS}{RULES}"));
    let (offer, needs) = (compiled.offer(&grammar), compiled.blob().needs());
    assert_eq!(
        [offer.stack, offer.values, offer.text],
        [needs.stack, needs.values, needs.text]
    );
    assert_eq!(offer.features.without(needs.features), Features::LARGE);
}
