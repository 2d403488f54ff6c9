//! Raw fields, regions, endings, decoding and checksums.

use super::{Language, attempt};
use crate::compile::Options;
use crate::grammar::{Format, Layout, Method};
use crate::read::testing::Random;

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn random_bytes(random: &mut Random, count: usize, favourites: &[u8]) -> Vec<u8> {
    let byte = |_| match favourites.get(random.below(2 * favourites.len())) {
        Some(&favourite) => favourite,
        None => random.below(256) as u8,
    };
    (0..count).map(byte).collect()
}

#[track_caller]
fn refuses(grammar: &str, message: &str) {
    let (language, messages) = attempt(grammar, Options::default());
    assert!(
        language.is_none() && messages.contains(message),
        "{messages}"
    );
}

#[test]
fn fields_have_the_values_that_rust_gives_their_bytes() {
    let language = Language::new(
        "%record f\nf : a=i8 b=u16be c=i24le d=i32be e=u64le f=i64be g=u40be => f(a, b, c, d, e, f, g) ;",
    );
    let mut random = Random::new(1);
    for _ in 0..200 {
        let b = random_bytes(&mut random, 31, &[0, 0x7F, 0x80, 0xFF]);
        let expected = format!(
            "f({}, {}, {}, {}, {}, {}, {})",
            b[0] as i8,
            u16::from_be_bytes([b[1], b[2]]),
            i32::from_le_bytes([0, b[3], b[4], b[5]]) >> 8,
            i32::from_be_bytes(b[6..10].try_into().unwrap()),
            u64::from_le_bytes(b[10..18].try_into().unwrap()),
            i64::from_be_bytes(b[18..26].try_into().unwrap()),
            u64::from_be_bytes(b[23..31].try_into().unwrap()) & 0xFF_FFFF_FFFF,
        );
        assert_eq!(language.parse(&b), [expected]);
    }
}

#[test]
fn bit_fields_have_the_values_that_shifts_give() {
    let mut random = Random::new(2);
    for order in ["be", "le"] {
        let rule = "a=u3# b=i13# c=i1# d=u38# e=i9#".replace('#', order);
        let language = Language::new(&format!("%record f\nf : {rule} => f(a, b, c, d, e) ;"));
        for _ in 0..100 {
            let bytes: [u8; 8] = random_bytes(&mut random, 8, &[0, 0xFF]).try_into().unwrap();
            let mut first = 0;
            let values = [(3, false), (13, true), (1, true), (38, false), (9, true)].map(
                |(width, signed)| {
                    first += width;
                    let top = match order {
                        "be" => u64::from_be_bytes(bytes) << (first - width),
                        _ => u64::from_le_bytes(bytes) << (64 - first),
                    };
                    match signed {
                        true => (top as i64 >> (64 - width)).to_string(),
                        false => (top >> (64 - width)).to_string(),
                    }
                },
            );
            assert_eq!(language.parse(bytes), [format!("f({})", values.join(", "))]);
        }
    }
}

#[test]
fn a_varint_that_does_not_fit_is_out_of_range() {
    let language =
        Language::new("%record f\nf : \"a\" n=varint => a(n) | \"b\" n=varint64 => b(n) ;");
    let input =
        "61 00\n61 ffffffff0f\n61 ffffffff10\n62 ffffffffffffffffff01\n62 ffffffffffffffffff02";
    let records = [
        "a(0)",
        "a(4294967295)",
        "range at 9",
        "b(18446744073709551615)",
        "range at 26",
    ];
    let kinds = language.bursts(input);
    assert_eq!(
        kinds
            .iter()
            .map(|it| it.split(':').next().unwrap())
            .collect::<Vec<_>>(),
        records
    );
}

#[test]
fn a_grammar_keeps_its_own_names() {
    let language = Language::new(
        "%token u8 /[0-9]/ as u32\n%token silence \";\"\n%record f silence\n\
         f : within (rest | n=u8) => f(n) ;\nwithin : \"w\" ;\nrest : \"r\" ;",
    );
    assert_eq!(language.parse("w7;wr;"), ["f(7)", "f(null)"]);
}

const NESTED: &str = r#"
%token  NAME /(?s).+/ as text(4)
%record frame
frame : "\xAA" n=u8 tag=u8 within(n - 1 in 0..=16: item* ) "\x55" => frame(tag) ;
item  : "\x01" n=u8 within(n: name=NAME)          => name(name)
      | "\x02" n=u8 within(n zeros: a=u16le b=u8) => pair(a, b)
      | u8 n=u8 within(n: rest) ;
"#;

#[test]
fn regions_nest_under_every_method_and_layout() {
    let methods =
        [Method::Slr, Method::Lalr, Method::Ielr, Method::Clr].map(|it| (it, Layout::Fast));
    let layouts = [Layout::Compact, Layout::Dense].map(|it| (Method::Lalr, it));
    for ((method, layout), unoptimised) in methods
        .into_iter()
        .chain(layouts)
        .zip([false, true].into_iter().cycle())
    {
        let (method, layout) = (Some(method), Some(layout));
        let language = Language::with(
            NESTED,
            Options {
                method,
                layout,
                unoptimised,
                ..Options::default()
            },
        );
        assert_eq!(
            language.bursts("aa 0e 07  01 02 6869  02 01 05  09 02 aaaa  09 00  55  aa 01 08 55"),
            ["name(\"hi\") pair(5, 0) frame(7)", "frame(8)"]
        );
    }
}

#[test]
fn an_error_passes_over_the_outermost_region() {
    let language = Language::new(NESTED);
    // Each hides a whole frame after its fault.
    let faults = [
        ("02 04 01020304", "syntax at 8: $within"),
        ("01 05 6162636465", "length at 5"),
        ("09 20", "range at 4"),
    ];
    for (fault, error) in faults {
        let length = fault.replace(' ', "").len() / 2 + 5;
        let records = language.bursts(&format!("aa {length:02x} 00 {fault} aa010955 55 aa010855"));
        assert!(records[0].starts_with(error), "{records:?}");
        assert_eq!(records[1..], ["frame(8)"]);
    }
}

#[test]
fn a_count_outside_its_limit_drains_nothing() {
    let language = Language::new(NESTED);
    for count in ["00", "12"] {
        let records = language.bursts(&format!("aa {count} 00 aa010855"));
        assert!(records[0].starts_with("range at 1"), "{records:?}");
        assert_eq!(records[1..], ["frame(8)"]);
    }
}

#[test]
fn zeros_leave_offsets_and_checksums_alone() {
    let language = Language::new(
        "%record f\n%checksum SUM crc 8 7\nf : \"\\x01\" n=u8 within(n zeros: a=u32le b=u4be c=u4be) SUM => f(a, b, c) ;",
    );
    let crc = crc::Crc::<u8>::new(&crc::CRC_8_SMBUS);
    let frame = |body: &[u8]| hex(&[body, &[crc.checksum(body)]].concat());
    let input = [frame(&[1, 0]), frame(&[1, 2, 1, 1]), "010000".to_owned()].concat();
    let records = language.bursts(&input);
    assert_eq!(records[..2], ["f(0, 0, 0)", "f(257, 0, 0)"]);
    assert!(records[2].starts_with("checksum at 10"), "{records:?}");
}

#[test]
fn a_region_may_open_after_a_token_that_the_next_byte_ends() {
    let language = Language::new(
        "%skip \" \"\n%token N /[0-9]+/ as u8\n%record f \";\"\nf : n=N within(n: data=rest) => f(data) ;",
    );
    assert_eq!(
        language.parse("0;2; ;1 ;"),
        ["f(<>)", "f(<3b20>)", "f(<20>)"]
    );
}

#[test]
fn a_field_that_does_not_fit_is_left_to_rest() {
    let language =
        Language::new("%record f\nf : n=u8 within(n: [x=u32le] data=rest) => f(x, data) ;");
    assert_eq!(
        language.bursts("03 010203  05 01000000 09  00"),
        ["f(null, <010203>)", "f(1, <09>)", "f(null, <>)"]
    );
}

#[test]
fn a_field_that_is_cut_short_is_not_skipped() {
    let language =
        Language::new("%skip \" \"\n%record f\nf : \"a\" n=u8 within(n zeros: x=u32le) => f(x) ;");
    assert_eq!(
        language.bursts("20 61 01 20  61 02 20 20"),
        ["f(32)", "f(8224)"]
    );
}

#[test]
fn a_payload_cannot_outrun_its_region() {
    let language = Language::new(
        "%token DATA /(?s)./ bytes big as payload\n%record f\nf : \"\\xAA\" within(3: data=DATA rest) => f(data) ;",
    );
    let records = language.bursts("aa 03 aa aa  aa 01 07 08");
    assert!(records[0].starts_with("length at 1"), "{records:?}");
    assert_eq!(records[1..], ["f(<07>)"]);
}

#[test]
fn a_rule_that_takes_zeros_without_end_is_stopped() {
    let language = Language::new(
        "%record f\nf : \"\\xAA\" within(0 zeros: \"\\0\"+ \"x\") => f() | \"g\" => g() ;",
    );
    let records = language.bursts("aa 67");
    assert!(records[0].starts_with("syntax"), "{records:?}");
    assert_eq!(records[1..], ["g()"]);
}

#[test]
fn nothing_takes_effect_before_the_silence() {
    let language = Language::new("%record f silence\nf : a=u8 [b=u16be] => f(a, b) ;");
    assert_eq!(
        language.bursts("01\n\n01 00 02\n01 00\n01 00 02 03 04\n05"),
        [
            "f(1, null)",
            "f(1, 2)",
            "incomplete at 5",
            "syntax at 9: $",
            "f(5, null)"
        ]
    );
}

fn cobs(bytes: &[u8]) -> Vec<u8> {
    let mut wire = Vec::new();
    for mut run in bytes.split(|&byte| byte == 0) {
        while let Some(block) = run.split_off(..254) {
            wire.extend([&[0xFF], block].concat());
        }
        wire.extend([&[run.len() as u8 + 1], run].concat());
    }
    [wire, vec![0]].concat()
}

fn stuffed(bytes: &[u8], [end, escape]: [u8; 2], codes: [u8; 2]) -> Vec<u8> {
    let one = |&byte: &u8| match [end, escape].iter().position(|&it| it == byte) {
        Some(index) => vec![escape, codes[index]],
        None => vec![byte],
    };
    [vec![end], bytes.iter().flat_map(one).collect(), vec![end]].concat()
}

#[test]
fn decoded_frames_arrive_whole_and_damage_costs_only_its_neighbour() {
    type Encode = fn(&[u8]) -> Vec<u8>;
    let codings: [(&str, Encode); 4] = [
        ("cobs", cobs),
        ("slip", |bytes| stuffed(bytes, [0xC0, 0xDB], [0xDC, 0xDD])),
        ("hdlc", |bytes| stuffed(bytes, [0x7E, 0x7D], [0x5E, 0x5D])),
        ("hex \":\"", |bytes| format!(":{}\r\n", hex(bytes)).into()),
    ];
    let (mut random, crc) = (Random::new(3), crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC));
    for (coding, encode) in codings {
        let language = Language::new(&format!(
            "%decode {coding}\n%record f\n%checksum CRC crc 32 0x04C11DB7 init 0xFFFFFFFF reflected xorout 0xFFFFFFFF\n\
             f : kind=u8 within(all - 4 in 0..=600: data=rest) CRC => f(kind, data) ;"
        ));
        let mut frame = |length: usize, favourites: &[u8]| {
            let body = random_bytes(&mut random, length + 1, favourites);
            let wire = encode(&[&body[..], &crc.checksum(&body).to_le_bytes()].concat());
            (wire, format!("f({}, <{}>)", body[0], hex(&body[1..])))
        };
        let special = [0, 0xC0, 0xDB, 0x7E, 0x7D];
        let mut frames: Vec<_> = [0, 1, 5, 2, 600, 3]
            .map(|length| frame(length, &special))
            .into();
        frames.extend([249, 253, 254].map(|length| frame(length, &[1])));
        let too_long = frame(601, &special).0;
        let (wires, calls): (Vec<_>, Vec<_>) = frames.into_iter().unzip();
        assert_eq!(language.parse(wires.concat()), calls, "{coding}");
        let records = language.parse([&too_long[..], &wires[0]].concat());
        assert!(
            records[0].starts_with("length") && records[1..] == calls[..1],
            "{coding}: {records:?}"
        );
        for at in 0..wires[2].len() {
            let mut damaged = wires[2..4].concat();
            damaged[at] ^= 1 << random.below(5);
            let mut records = language.records(&[&damaged[..], &wires[0]].concat());
            let last = records.pop().unwrap();
            assert_eq!(language.spell(&last), calls[0], "{coding}");
            assert!(
                last.offset.abs_diff(damaged.len()) <= 1,
                "{coding}: {last:?}"
            );
            let mut accepted = records.iter().filter(|it| it.accepted);
            assert!(
                accepted.all(|it| calls[2..4].contains(&language.spell(it))),
                "{coding}"
            );
        }
    }
}

#[test]
fn a_frame_that_ends_inside_a_counted_part_is_cut_short() {
    let language = Language::new(
        "%decode slip\n%token DATA /(?s)./ bytes big as payload\n%record f\n\
         f : \"\\x01\" within(all in 0..=3: data=DATA) => f(data) | \"\\x02\" n=u8 within(n: data=rest) => f(data) ;",
    );
    for cut in ["01 02 07 c0", "02 02 07 c0", "02 01 07 db c0"] {
        let records = language.bursts(&format!("{cut} 02 01 09 c0"));
        assert!(records[0].starts_with("incomplete"), "{records:?}");
        assert_eq!(records[1..], ["f(<09>)"]);
    }
    assert!(language.bursts("02 01 db 00 c0")[0].starts_with("escape at 2"));
}

#[test]
fn a_silence_ends_the_record_whatever_ending_a_blob_names() {
    use lr_core_nostd::format::{CRC, Section};
    let mut language = Language::new("%record f silence\nf : a=u8 u32le => f(a) ;");
    let blob = language.compiled.blob();
    let ending =
        blob.section(Section::Framing).as_ptr_range().end.addr() - 1 - blob.bytes().as_ptr().addr();
    for cell in 0..=u8::MAX {
        language.compiled.bytes[ending] = cell;
        let (body, crc) = language.compiled.bytes.split_last_chunk_mut().unwrap();
        *crc = CRC.checksum(body).to_le_bytes();
        assert_eq!(language.bursts("02 61").len(), 1, "{cell}");
    }
}

#[test]
fn fletcher_sums_match_their_definition_when_the_lexer_backs_up() {
    let mut random = Random::new(4);
    for (kind, modulus) in [("fletcher8", 256), ("fletcher16", 255)] {
        let language = Language::new(&format!(
            "%record f\n%checksum SUM {kind}\nf : \"\\0\" within(9: (u8 | \"\\xFF\\0\\xFF\\xFF\")*) SUM => f() ;"
        ));
        for _ in 0..200 {
            let body = random_bytes(&mut random, 9, &[0, 0xFF, 0xFF]);
            let add =
                |(a, b): (u32, u32), &byte: &u8| (a + u32::from(byte), b + a + u32::from(byte));
            let (a, b) = body.iter().fold((0, 0), add);
            let sums = if modulus == 256 { [a, b] } else { [b, a] };
            assert_eq!(
                language.parse([&[0], &body[..], &sums.map(|it| (it % modulus) as u8)].concat()),
                ["f()"]
            );
        }
    }
}

#[test]
fn three_checksums_run_side_by_side() {
    let language = Language::new(
        "%record f\n%checksum A xor after \"\\x01\"\n%checksum B sum8 after A\n%checksum C crc 16 0x1021\n\
         f : \"\\x01\" u16be A u16be B C => f() ;",
    );
    let mut frame = vec![1, 3, 6, 5, 0x10, 0x21, 0x31];
    frame.extend(
        crc::Crc::<u16>::new(&crc::CRC_16_XMODEM)
            .checksum(&frame)
            .to_be_bytes(),
    );
    assert_eq!(language.parse(&frame), ["f()"]);
    for at in [3, 6, 7] {
        let mut damaged = frame.clone();
        damaged[at] ^= 0x80;
        assert!(language.parse(damaged)[0].starts_with(&format!("checksum at {at}")));
    }
}

#[test]
fn mistakes_say_what_to_do() {
    let mistakes = [
        (
            "f : within(n: rest) n=u8 => f(n) ;",
            "no symbol before this has the label `n`",
        ),
        ("f : n=f32le within(n: rest) ;", "`n` is not an integer"),
        (
            "%checksum S xor after u8\nf : u8 S ;",
            "cannot name a raw field",
        ),
        ("f : u8 rest ;", "`rest` must come last"),
        ("f : n=u8 within(n: rest u8) ;", "`rest` must come last"),
        (
            "f : u8 within(all: rest) ;",
            "`all` needs frames whose end shows",
        ),
        (
            "%decode cobs\nf : u8 within(all - 5: rest) ;",
            "a trailer of up to 4 bytes",
        ),
        (
            "%decode cobs\nf : \"a\" within(all - 1: rest) u8 | \"b\" within(all: rest) ;",
            "another length",
        ),
        ("f : u3be u8 ;", "add a field of 5 bits"),
        ("f : u3be u5le ;", "differ in their order"),
        ("f : u8 [u16be] ;", "it has no terminator to tell which"),
        (
            "f : n=u8 within(n: \"a\") | u8 \"b\" ;",
            "before it reads on",
        ),
        ("f : n=u8 \"x\"? within(n: \"a\") ;", "before it reads on"),
        ("%token N /[0-9]/\nf : N(4) ;", "`N` is not a checksum"),
        (
            "%token N /[0-9]/\n%checksum N xor\nf : N ;",
            "which is not a checksum",
        ),
        ("%decode hex \"a\"\nf : u8 ;", "neither a hex digit"),
    ];
    for (rules, message) in mistakes {
        refuses(&format!("%record f\n{rules}"), message);
    }
    refuses(
        "%decode cobs\n%record f \";\"\nf : u8 ;",
        "needs records with no terminator",
    );
    refuses("%token A B\nf : A B u8 ;", "the blob's own lexer");
    let old = Options {
        format: Some(Format::One),
        ..Options::default()
    };
    assert!(attempt("%record f\nf : u8 ;", old).1.contains("frames"));
}
