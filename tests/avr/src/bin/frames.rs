//! Raw fields, regions, checksums and decoding, on the inputs of the golden grammars that have them.

#![no_std]
#![no_main]

use lr_avr::{board, say};
use lr_core_nostd::{Piece, Refusal, Rejection, Text};

mod cobs {
    include!(concat!(env!("LR_GOLDEN_MODULES"), "/cobs.rs"));
}

mod fields {
    include!(concat!(env!("LR_GOLDEN_MODULES"), "/fields.rs"));
}

struct Device;

fn print_piece(piece: Piece<'_>) -> Result<(), Refusal> {
    for &byte in piece.bytes {
        say!("byte ", u32::from(byte));
    }
    Ok(())
}

fn print_rejection(rejection: &Rejection<'_>) {
    let error = rejection.error();
    say!(error.kind.name(), " at ", error.at);
}

impl fields::Actions for Device {
    fn frame(&mut self) {
        say!("frame");
    }

    fn numbers(&mut self, a: i32, b: u32, c: u32) {
        say!("numbers minus ", -a as u32, " ", b, " ", c);
    }

    fn bits(&mut self, a: u8, b: i16, c: f32) {
        say!(
            "bits ",
            u32::from(a),
            " minus ",
            -b as u32,
            " ",
            c.to_bits()
        );
    }

    fn name(&mut self, name: Text<'_>) {
        say!("name ", name.as_str().unwrap());
    }

    fn pair(&mut self, a: u16, b: u8) {
        say!("pair ", u32::from(a), " ", u32::from(b));
    }

    fn data_piece(&mut self, piece: Piece<'_>) -> Result<(), Refusal> {
        print_piece(piece)
    }

    fn store(&mut self, data: u32) {
        say!("store ", data);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        print_rejection(rejection);
    }
}

impl cobs::Actions for Device {
    fn data_piece(&mut self, piece: Piece<'_>) -> Result<(), Refusal> {
        print_piece(piece)
    }

    fn packet(&mut self, kind: u8, data: u32) {
        say!("packet ", u32::from(kind), " ", data);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        print_rejection(rejection);
    }
}

/// Gives a new parser each line of hex, and a silence after it.
macro_rules! play {
    ($module:ident, $bursts:expr) => {{
        let mut parser = $module::Parser::new();
        for line in $bursts.lines() {
            for pair in line.split(' ') {
                parser.feed(&[u8::from_str_radix(pair, 16).unwrap()], &mut Device);
            }
            parser.silence(&mut Device);
        }
    }};
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    play!(
        fields,
        include_str!("../../../../lr-core-nostd/tests/golden/fields.bursts")
    );
    play!(
        cobs,
        include_str!("../../../../lr-core-nostd/tests/golden/cobs.bursts")
    );
    // A region of 65,536 bytes is not taken for an empty one.
    play!(fields, "aa 01 00 01 00 00 00 00");
    board::end()
}
