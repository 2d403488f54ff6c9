//! Counted payloads and checksums.

use lr_core_nostd::untyped::{Args, Handler, Parser, Value};
use lr_core_nostd::{ErrorKind, Piece, Refusal};

use super::*;

const BLOCKS: &str = r##"
    %token BLOCK "#" /[0-9]+/ ":" as payload(2000000)
    %token SMALL "!" /[0-9]+/ ":" as payload(2)
    %record command "\n"
    %sync BLOCK
    command : "put" data=(BLOCK | SMALL) => put(data) | "now" data=BLOCK %accept => now(data) | "go" => go() ;"##;

fn blocks() -> Language {
    Language::new(BLOCKS)
}

#[test]
fn a_payload_streams_to_the_handler_and_may_hold_anything() {
    blocks().session(|blocks| {
        assert_eq!(blocks.feed("put#5:\ng"), r"<\ng>0/5");
        assert_eq!(blocks.feed("o\n\0"), r"<o\n\x00>2/5");
        assert_eq!(blocks.feed("\n"), "put OK");
        assert_eq!(blocks.feed("now#1:xgo\n"), "<x>0/1 now OK go OK");
        assert_eq!(blocks.feed("now#0:"), "now OK");
        assert_eq!(blocks.feed("put#0:\n"), "put OK");
        assert_eq!(blocks.feed("put#3:x"), "<x>0/3");
        assert_eq!(blocks.finish(), "incomplete@42");
        assert_eq!(blocks.feed("go\n"), "go OK");
    });
}

#[test]
fn a_payload_is_drained_whatever_is_wrong_with_its_record() {
    let blocks = blocks();
    assert_eq!(blocks.parse("put!4:\ngo\n\ngo\n"), ["range at 3", "go()"]);
    assert_eq!(
        blocks.parse("pot#4:\ngo\n\ngo\n"),
        ["syntax at 0: go now put", "go()"]
    );
    assert_eq!(
        blocks.parse("go#4:\ngo\n\ngo\n"),
        ["syntax at 2: \n", "go()"]
    );
    assert_eq!(
        blocks.parse("put#4:\ngo\n~\ngo\n"),
        ["syntax at 10: \n", "go()"]
    );
    blocks.session(|blocks| {
        blocks.events.refuses = "block_piece";
        assert_eq!(blocks.feed("put#5:a"), "<a>0/5 refused@3");
        assert_eq!(blocks.feed("\ngo\n\ngo\n"), "go OK");
    });
}

#[test]
fn abandon_ends_the_wait_for_a_payload() {
    blocks().session(|blocks| {
        assert_eq!(blocks.feed("put#9999:a"), "<a>0/9999");
        assert!(!blocks.parser.is_idle());
        blocks.parser.abandon(&mut blocks.events);
        assert_eq!(blocks.feed("go\n"), "incomplete@10 go OK");
    });
}

#[test]
fn a_megabyte_passes_through_a_few_bytes_of_memory() {
    #[derive(Default)]
    struct Store(Vec<u8>, Option<u32>);
    impl Handler for Store {
        fn call(&mut self, _: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
            self.1 = Some(args.get(0)?);
            Ok(Value::ZERO)
        }

        fn piece(&mut self, _: usize, piece: Piece<'_>) -> Result<(), Refusal> {
            assert_eq!(
                (piece.offset as usize, piece.total),
                (self.0.len(), 1 << 20)
            );
            self.0.extend(piece.bytes);
            Ok(())
        }
    }
    let (blocks, mut random) = (blocks(), Random::new(1));
    let payload: Vec<_> = (0..1 << 20).map(|_| random.below(256) as u8).collect();
    let input = [b"put#1048576:", &payload[..], b"\n"].concat();
    for blob in blocks.formats() {
        let mut store = Store::default();
        let feed = |parser: &mut Parser<'_>| {
            input
                .chunks(32)
                .for_each(|piece| parser.feed(piece, &mut store))
        };
        with_parser(blob, feed).unwrap();
        assert!(store.0 == payload && store.1 == Some(1 << 20));
        assert!(blob.needs().text < 32);
    }
}

/// Random records, with look-back and payloads, must be accepted with `sum` and with no other.
fn check_sums(directive: &str, sum: impl Fn(&[u8]) -> u32) {
    let language = Language::new(&format!(
        r#"%token BLOCK "!" /[0-9]/ as payload
        %token CHECK "*" /[0-9A-F]{{8}}/ base 16 as checksum
        %skip " "
        %checksum {directive} after "$"
        %record frame "\n"
        frame : "$" ("a" | "b" | "abbbc" | "bbac" | BLOCK)* CHECK => frame() ;"#
    ));
    let mut random = Random::new(1);
    for _ in 0..12 {
        let parts = ["a", "b", "abbb", "abbbc", "bba", " ", "!2*\n", "!0"];
        let body: String = (0..random.below(8)).map(|_| random.pick(&parts)).collect();
        let right = sum(body.as_bytes());
        let wrong = right ^ 1 << random.below(32);
        let records = language.parse(format!("${body}*{wrong:08X}\n${body}*{right:08X}\n"));
        let error = format!("checksum at {}", body.len() + 1);
        assert_eq!(records, [&error, "frame()"], "{directive}: {body:?}");
    }
}

#[test]
fn simple_checksums_have_their_usual_values() {
    let total = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    check_sums("xor", |bytes| {
        bytes.iter().fold(0, |sum, byte| sum ^ byte).into()
    });
    check_sums("sum8", |bytes| total(bytes) % 256);
    check_sums("sum16", |bytes| total(bytes) % 65536);
    check_sums("lrc", |bytes| (256 - total(bytes) % 256) % 256);
}

#[test]
fn crcs_agree_with_the_catalogue() {
    macro_rules! check {
        ($($word:ty: $($name:ident)*;)*) => {$($(
            let crc::Algorithm { width, poly, init, refin, xorout, .. } = crc::$name;
            let reflected = if refin { "reflected" } else { "" };
            let crc = crc::Crc::<$word>::new(&crc::$name);
            let directive = format!("crc {width} {poly} init {init} {reflected} xorout {xorout}");
            check_sums(&directive, |bytes| u64::from(crc.checksum(bytes)) as u32);
        )*)*};
    }
    check! {
        u8: CRC_8_SMBUS CRC_8_MAXIM_DOW CRC_8_SAE_J1850;
        u16: CRC_15_CAN CRC_16_MODBUS CRC_16_XMODEM CRC_16_IBM_SDLC CRC_16_RIELLO;
        u32: CRC_24_LTE_A CRC_24_BLE CRC_32_ISO_HDLC CRC_32_MPEG_2;
    }
}

#[test]
fn a_checksum_after_a_payload_covers_its_bytes_and_not_its_count() {
    let language = Language::new(
        r#"%token DATA /[0-9]/ ":" as payload
        %token CHECK "*" /[0-9A-F]{2}/ base 16 as checksum
        %checksum sum8 after DATA
        %record frame "\n"
        frame : "$" data=DATA ["!"] CHECK => store(data) ;"#,
    );
    for (input, want) in [
        ("$2:AB*83", "store(<4142>)"),
        ("$2:AB!*A4", "store(<4142>)"),
        ("$0:*00", "store(<>)"),
        // The sums from the record's start, from the count, and from the payload's end.
        ("$2:AB*13", "checksum at 5"),
        ("$2:AB*EF", "checksum at 5"),
        ("$2:AB*00", "checksum at 5"),
    ] {
        assert_eq!(language.parse(input), [want], "{input}");
    }
}

#[test]
fn a_binary_frame_needs_no_terminator() {
    let text = r#"
        %token KIND /(?s)./ bytes big as u8
        %token BODY /(?s)../ bytes little as payload
        %token CHECK /(?s)../ bytes little as checksum
        %checksum crc 16 0x8005 init 0xFFFF reflected
        %record frame "\n"
        %sync "\xB5\x62"
        frame : "\xB5\x62" kind=KIND body=BODY CHECK %accept => frame(kind, body) ;"#;
    let frame = b"\xB5\x62\n\x02\x00\xB5\n";
    let sum = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(frame);
    let (good, bad) = (sum.to_le_bytes(), sum.to_be_bytes());
    let input = [&frame[..], &bad, frame, &good, frame, &good].concat();
    let want = ["checksum at 7", "frame(10, <b50a>)", "frame(10, <b50a>)"];
    assert_eq!(Language::new(text).parse(input), want);
}
