//! Which blobs firmware takes, and that no blob can harm it.

use lr_core_nostd::format::{CRC, Section, VERSION};
use lr_core_nostd::untyped::{Args, Handler, Parser, Value};
use lr_core_nostd::{Blob, Decimal, ErrorKind, Features, Firmware, LoadError, Rejection, Text};

use super::*;
use crate::grammar::{Action, Layout, Method};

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

fn mend_crc(bytes: &mut [u8]) {
    let (body, crc) = bytes.split_last_chunk_mut().unwrap();
    *crc = CRC.checksum(body).to_le_bytes();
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
fn a_blob_with_more_actions_than_the_firmware_is_refused() {
    let mut bytes = blob(&format!("{TOKENS}{RULES}"));
    let first = Blob::open(&bytes).unwrap().signatures().next().unwrap();
    let signatures = Blob::open(&bytes)
        .unwrap()
        .section(Section::Signatures)
        .to_vec();
    let at = bytes
        .windows(signatures.len())
        .position(|it| it == signatures)
        .unwrap();
    bytes[at..][..12].copy_from_slice([first.to_le_bytes(); 3].as_flattened());
    mend_crc(&mut bytes);
    let signatures = [first];
    let firmware = Firmware::new(&signatures, Features::ALL, 99, 99);
    assert_eq!(firmware.check(&bytes).err(), Some(LoadError::Structure));
}

#[test]
fn a_count_of_terminals_that_would_stall_every_error_is_refused() {
    // So many declared tokens give the framing 16-bit cells.
    let tokens: String = (0..300).map(|n| format!("%token T{n}\n")).collect();
    let mut bytes = blob(&format!("{tokens}%tables compact\ns : T0 ;"));
    let framing = Blob::open(&bytes).unwrap().section(Section::Framing);
    assert_eq!(framing[..2], 301u16.to_le_bytes());
    let at = framing.as_ptr().addr() - bytes.as_ptr().addr();
    bytes[at + 1] = 0xDD;
    mend_crc(&mut bytes);
    assert_eq!(Blob::open(&bytes).err(), Some(LoadError::Structure));
}

#[test]
fn dense_tables_need_firmware_that_has_them() {
    let dense = blob(&format!("%tables dense\n{TOKENS}{RULES}"));
    assert_eq!(check(&dense), Some(LoadError::Features(Features::DENSE)));
}

#[test]
fn every_flipped_bit_and_every_cut_is_caught() {
    let good = blob(&format!("{TOKENS}{RULES}"));
    assert_eq!(
        Blob::open(&[&good[..], &[0xFF; 9]].concat()).unwrap().len(),
        good.len()
    );
    for length in 0..good.len() {
        let want = if length < 4 {
            LoadError::NotABlob
        } else {
            LoadError::Truncated
        };
        assert_eq!(Blob::open(&good[..length]).err(), Some(want));
    }
    for at in 0..good.len() {
        let mut bad = good.clone();
        bad[at] ^= 1 << (at % 8);
        match (at, Blob::open(&bad).err()) {
            (0..4, error) => assert_eq!(error, Some(LoadError::NotABlob)),
            (4, error) => assert_eq!(error, Some(LoadError::Version(VERSION ^ 16))),
            (_, error) => assert!(
                matches!(error, Some(LoadError::Crc | LoadError::Truncated)),
                "{at}: {error:?}"
            ),
        }
    }
}

/// Looks at all that a handler can, and counts its events.
struct Curious(usize);

impl Handler for Curious {
    fn call(&mut self, _: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        self.0 += 1;
        for index in 0..3 {
            std::hint::black_box((
                args.get::<Text<'_>>(index).ok(),
                args.get::<Decimal>(index).ok(),
            ));
        }
        Ok(Value::new(u64::MAX))
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.0 += rejection.expected().take(2).count();
    }
}

#[test]
fn ill_made_blobs_neither_panic_nor_loop() {
    let compact = Options {
        layout: Some(Layout::Compact),
        ..Options::default()
    };
    let dense = Options {
        layout: Some(Layout::Dense),
        ..compact
    };
    let precedence = Options {
        method: Some(Method::Precedence),
        ..Options::default()
    };
    let subjects = [
        (
            "console.lr",
            Options::default(),
            "pwm 1, (0x2+x)*-3\nsay \"a\\n\"\nled 1 ~\nget a",
        ),
        (
            "console.lr",
            compact,
            "pwm 1, (0x2+x)*-3\nsay \"a\\n\"\nled 1 ~\nget a",
        ),
        ("calc.lr", dense, "1+(2*-3)<<4\n1 1\n(2"),
        ("calc.lr", precedence, "1+(2*-3)<<4\n1 1\n(2"),
        (
            "gcode.lr",
            Options::default(),
            "N7 G28*20\nM117 hi \nGG1 X-.5 P\"a\"\"\"\nAB",
        ),
        (
            "scpi.lr",
            Options::default(),
            "SOUR2:VOLT 1.5mV;*CLS;CURR MAX;:DATA #13abc\nX #11\n\nDATA #15a",
        ),
        (
            "json.lr",
            Options::default(),
            r#"{"a\u00e9":[1e3,true,{}]}"#,
        ),
    ];
    let mut random = Random::new(1);
    let (mut refused, mut events) = (0, Curious(0));
    for (file, options, input) in subjects {
        let good = Language::with(
            &ready(file),
            Options {
                strip: true,
                ..options
            },
        )
        .compiled
        .bytes;
        for _ in 0..80 * soak() {
            let mut bad = good.clone();
            for _ in 0..=random.below(12) {
                // Half of the damage goes to the header and the parser's tables, which come first.
                let reach = random.pick(&[400, usize::MAX]).min(bad.len() - 5);
                let at = 5 + random.below(reach);
                bad[at] = [0, 0xFF, bad[at] ^ 1, random.below(256) as u8][random.below(4)];
            }
            mend_crc(&mut bad);
            let size = 1 + random.below(20);
            let feed = |parser: &mut Parser<'_>| {
                input
                    .as_bytes()
                    .chunks(size)
                    .for_each(|piece| parser.feed(piece, &mut events));
                parser.finish(&mut events);
            };
            let outcome = Blob::open(&bad).and_then(|blob| run::with_parser(blob, feed));
            refused += usize::from(outcome == Err(LoadError::Structure));
        }
    }
    assert!(
        refused > 0 && events.0 > 200,
        "{refused} refused, {} events",
        events.0
    );
}
