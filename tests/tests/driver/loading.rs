//! No blob can harm the firmware.

use lr_core_nostd::format::v2::{NODES, target};
use lr_core_nostd::format::{CRC, Match, Section};
use lr_core_nostd::untyped::{Args, Handler, Parser, Value};
use lr_core_nostd::{Blob, Decimal, ErrorKind, Features, Firmware, LoadError, Rejection, Text};

use super::*;

const TOKENS: &str = "%token N /[0-9]+/ as u32\n%token W /[A-Z]+/ as text(4)\n%record s \"\\n\"\n";
const RULES: &str =
    r#"s : "a" n=N => a(n) | "b" w=W => b(w) | "c" c ; c : "x" (n=N => item(n)) "." ;"#;

/// The grammar in both formats.
fn blobs(text: &str) -> [Vec<u8>; 2] {
    let (language, messages) = attempt(text, "");
    language.expect(&messages).blobs
}

fn mend_crc(bytes: &mut [u8]) {
    let (body, crc) = bytes.split_last_chunk_mut().unwrap();
    *crc = CRC.checksum(body).to_le_bytes();
}

#[test]
fn a_blob_with_more_actions_than_the_firmware_is_refused() {
    for mut bytes in blobs(&format!("{TOKENS}{RULES}")) {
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
}

#[test]
fn a_count_of_terminals_that_would_stall_every_error_is_refused() {
    // So many declared tokens give the framing 16-bit cells.
    let tokens: String = (0..300).map(|n| format!("%token T{n}\n")).collect();
    for mut bytes in blobs(&format!("{tokens}%tables compact\ns : T0 ;")) {
        let framing = Blob::open(&bytes).unwrap().section(Section::Framing);
        assert_eq!(framing[..2], 301u16.to_le_bytes());
        let at = framing.as_ptr().addr() - bytes.as_ptr().addr();
        bytes[at + 1] = 0xDD;
        mend_crc(&mut bytes);
        assert_eq!(Blob::open(&bytes).err(), Some(LoadError::Structure));
    }
}

#[test]
fn every_flipped_bit_and_every_cut_is_caught() {
    for good in blobs(&format!("{TOKENS}{RULES}")) {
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
                (4, error) => assert_eq!(error, Some(LoadError::Version(good[4] ^ 16))),
                (_, error) => assert!(
                    matches!(error, Some(LoadError::Crc | LoadError::Truncated)),
                    "{at}: {error:?}"
                ),
            }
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
    let (compact, dense, precedence) =
        ("--tables compact", "--tables dense", "--method precedence");
    let subjects = [
        (
            "console.lr",
            "",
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
            "",
            "N7 G28*20\nM117 hi \nGG1 X-.5 P\"a\"\"\"\nAB",
        ),
        (
            "scpi.lr",
            "--format 2",
            "SOUR2:VOLT 1.5mV;*CLS;CURR MAX;:DATA #13abc\nX #11\n\nDATA #15a",
        ),
        ("json.lr", "", r#"{"a\u00e9":[1e3,true,{}]}"#),
        (
            "shell.lr",
            "--format 2",
            "scan --c 3 -v --t 2s\ni2c w 0 1 a b\nnet ip 1.2.3.4/33\ngain 1.5\necho\nmode f",
        ),
    ];
    let subjects =
        subjects.map(|(file, flags, input)| (ready(file), flags.into(), vec![input.into()]));
    damage(subjects);
}

#[test]
fn ill_made_blobs_with_frames_neither_panic_nor_loop() {
    let folder = lr_setup::root().join("lr-core-nostd/tests/golden");
    let read =
        |name: &str, kind| std::fs::read_to_string(folder.join(name).with_extension(kind)).unwrap();
    let burst = |line: &str| {
        Vec::from_iter(
            line.split(' ')
                .map(|it| u8::from_str_radix(it, 16).unwrap()),
        )
    };
    let subjects = [
        ("fields", ""),
        ("fields", "--tables compact"),
        ("silence", "--tables dense"),
        ("cobs", ""),
        ("hdlc", ""),
        ("hex", ""),
    ];
    damage(subjects.map(|(name, flags)| {
        let bursts = read(name, "bursts").lines().map(burst).collect();
        (read(name, "lr"), format!("--format 2 {flags}"), bursts)
    }));
}

/// Each subject is a grammar, its flags, and its input, in bursts with a silence between them.
fn damage(subjects: impl IntoIterator<Item = (String, String, Vec<Vec<u8>>)>) {
    let mut random = Random::new(1);
    let (mut refused, mut events) = (0, Curious(0));
    for (grammar, flags, bursts) in subjects {
        let blobs = Language::with(&grammar, &format!("--strip {flags}")).blobs;
        for good in blobs.iter().cycle().take(160 * soak()) {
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
                for burst in &bursts {
                    parser.silence(&mut events);
                    (burst.chunks(size)).for_each(|piece| parser.feed(piece, &mut events));
                }
                parser.finish(&mut events);
            };
            let outcome = Blob::open(&bad).and_then(|blob| with_parser(blob, feed));
            refused += usize::from(outcome == Err(LoadError::Structure));
        }
    }
    assert!(
        refused > 0 && events.0 > 200,
        "{refused} refused, {} events",
        events.0
    );
}

#[test]
fn a_match_that_is_neither_a_form_nor_a_terminal_is_a_syntax_error() {
    for flags in ["--tables fast", "--tables compact", "--method precedence"] {
        let mut language = Language::with("%record s \"\\n\"\ns : \"a\" \"b\" => s() ;", flags);
        let [blob, _] = language.formats();
        let b = blob
            .tokens()
            .find(|it| it.name() == Some("b"))
            .unwrap()
            .number();
        let edge = |found: Match| ((target::MATCH + found.0) as u16).to_le_bytes();
        // The grammar has no forms.
        let [good, stray] = [Match(b.into()), Match::of_form(500, 0, false)].map(edge);
        let nodes = blob.section(NODES);
        let start = nodes.as_ptr().addr() - blob.bytes().as_ptr().addr();
        let at = start + nodes.windows(2).position(|it| it == good).unwrap();
        let bytes = &mut language.blobs[0];
        bytes[at..][..2].copy_from_slice(&stray);
        mend_crc(bytes);
        language.blobs[1] = language.blobs[0].clone();
        assert_eq!(language.parse("ab\n"), ["syntax at 1: b"], "{flags}");
    }
}
