//! No blob, however ill-made, causes a panic or an endless loop.
//!
//! A case is a blob without its CRC, which is made good here, and then the input to parse.

use lr_core_nostd::format::{CRC, Header, MAGIC, Section};
use lr_core_nostd::{Blob, Rejection, Text};

use crate::log::{SILENCE, give, run};
use crate::{built, dense, drive, paged};

pub fn load(data: &[u8]) -> bool {
    let (body, input) = data.split_at(data.len() - after_message(data).map_or(0, <[u8]>::len));
    // As in a flash slot, something follows the blob.
    let slot = [body, &CRC.checksum(body).to_le_bytes(), &[0xFF; 256]].concat();
    run_paged(&slot, input);
    run_dense(&slot, input);
    let Ok(blob) = Blob::open(&slot) else {
        return false;
    };
    std::hint::black_box((blob.tokens().count(), blob.signatures().count()));
    let events = run(blob, |parser, log| {
        let (first, second) = input.split_at(input.len() / 2);
        give(blob, first, parser, log);
        std::hint::black_box(parser.expected().count());
        match input.last().map(|byte| byte % 8) {
            Some(0) => parser.abandon(log),
            Some(1) => parser.overrun(log),
            Some(2) => parser.silence(log),
            _ => {}
        }
        give(blob, second, parser, log);
    });
    events.is_some()
}

/// What follows the header and the sections.
fn after_message(data: &[u8]) -> Option<&[u8]> {
    let (&version, mut rest) = data.get(MAGIC.len()..)?.split_first()?;
    for _ in 0..Header::words(version) {
        (_, rest) = postcard::take_from_bytes::<u32>(rest).ok()?;
    }
    for _ in 0..Section::COUNT {
        (_, rest) = postcard::take_from_bytes::<&[u8]>(rest).ok()?;
    }
    Some(rest)
}

struct Board;

macro_rules! generated {
    (@run $parser:expr, $input:ident) => {
        if let Ok(mut parser) = $parser {
            for burst in $input.split(|&byte| byte == SILENCE) {
                parser.silence(&mut Board);
                parser.feed(burst, &mut Board);
                std::hint::black_box(parser.expected().count());
            }
            parser.finish(&mut Board);
        }
    };
    ($module:ident, $run:ident) => {
        fn $run(slot: &[u8], input: &[u8]) {
            generated!(@run $module::Parser::open(slot), input);
            generated!(@run $module::Parser::load(slot), input);
        }

        impl $module::Actions for Board {
            fn set(&mut self, name: Text<'_>, value: u32) {
                std::hint::black_box((name, value));
            }

            fn add(&mut self, a: u32, b: u32) -> u32 {
                a.wrapping_add(b)
            }

            fn rejected(&mut self, rejection: &Rejection<'_>) {
                std::hint::black_box(rejection.expected().count());
            }
        }
    };
}

generated!(paged, run_paged);
generated!(dense, run_dense);

const FRAMED: &[u8] =
    b"\x02\x02\x78\x79\xDB\xDC\x00\x00\x00\x81\x01\x55\x8C\xC0\xF8\x02\x02\x78\x79";

pub fn seeds() -> Vec<Vec<u8>> {
    let ready = drive::LANGUAGES.iter();
    let ready = ready.flat_map(|(formats, input)| {
        let blobs = formats.as_flattened().iter();
        blobs.map(|&blob| (blob, *input))
    });
    // A mutation of a large table seldom touches a cell that the input reaches.
    let ready = ready.filter(|(blob, _)| blob.len() < 8_000);
    let others: [(_, &[u8]); 4] = [
        (built!("framed.blob"), FRAMED),
        (built!("dense.blob"), b"set xy (1+2)+3\nset +\n"),
        (built!("paged.blob"), b"set xy (1+2)+3\nset +\n"),
        (built!("yacc.blob"), &[3, 9, 10, 4, 2, 8, 5, 5, 8]),
    ];
    let others = others
        .into_iter()
        .flat_map(|(formats, input)| formats.map(|blob| (blob, input)));
    let case = |(blob, input): (&[u8], &[u8])| [&blob[..blob.len() - 4], input].concat();
    let mut seeds: Vec<_> = ready.chain(others).map(case).collect();
    // Some have the same blob in the place of format 1.
    seeds.dedup();
    seeds
}

#[test]
fn generated_parsers_take_the_framed_blob() {
    let [bytes, _] = built!("framed.blob");
    assert!(paged::Parser::open(bytes).is_ok() && paged::Parser::load(bytes).is_ok());
    let blob = Blob::open(bytes).unwrap();
    let events = run(blob, |parser, log| give(blob, FRAMED, parser, log)).unwrap();
    assert!(
        events
            .iter()
            .any(|it| matches!(it, crate::log::Event::Accepted(_)))
    );
}
