//! Slots as version 1 wrote them. Devices in the field hold such bytes, so they must always boot.

use std::fs;
use std::path::Path;

use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Value};
use lr_core_nostd::{Blob, ErrorKind};

use super::Board;

/// An image from the host, and the upload that replaced it on flash with 64-byte words.
fn slots() -> [Vec<u8>; 2] {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let paths = ["slot-1-image.bin", "slot-1-upload.bin"].map(|name| folder.join(name));
    paths.map(|path| fs::read(path).unwrap())
}

/// The LEDs that `input` switches.
fn leds(table: &[u8], input: &str) -> Vec<u8> {
    struct Leds(Vec<u8>);

    impl Handler for Leds {
        fn call(&mut self, _: usize, args: Args) -> Result<Value, ErrorKind> {
            self.0.push(args.get(0)?);
            Ok(Value::ZERO)
        }
    }

    let (mut stack, mut text, mut leds) = ([Slot::EMPTY; 8], [0; 64], Leds(Vec::new()));
    let parser = Parser::with_memory(Blob::open(table).unwrap(), &mut stack, &mut text);
    parser.unwrap().feed(input.as_bytes(), &mut leds);
    leds.0
}

#[test]
fn slots_of_version_1_boot_and_parse() {
    let input = "led 1\nlamp 2\nled 30\n";
    let mut board = <Board>::with(&[]);
    for (slot, bytes) in board.slots.iter_mut().zip(slots()) {
        slot.program(&bytes);
    }
    assert_eq!(leds(&board.table().unwrap(), input), [2]);
    assert_eq!(board.boot().roll_back(), Ok(true));
    assert_eq!(leds(&board.table().unwrap(), input), [1, 30]);
    assert_eq!(board.boot().split().0.unwrap().signature(), b"signed");
}
