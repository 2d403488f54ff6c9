//! Slots as version 1 wrote them. Devices in the field hold such bytes, so they must always boot.

use std::fs;
use std::path::Path;

use lr_core_nostd::untyped::{Args, Handler, Parser, Slot, Value};
use lr_core_nostd::update::Image;
use lr_core_nostd::{Blob, ErrorKind};

use super::Board;
use super::signatures::{OWNER, signer};
use crate::flash::slot_image;

fn stored(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    fs::read(folder.join(name)).unwrap()
}

/// An image from the host, and the upload that replaced it on flash with 64-byte words.
fn slots() -> [Vec<u8>; 2] {
    ["slot-1-image.bin", "slot-1-upload.bin"].map(stored)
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

/// openssl made the signature, with the key whose 32 private bytes are all 1.
#[test]
fn a_signature_of_version_1_boots_and_is_what_we_would_write() {
    let signed = stored("slot-1-signed.bin");
    let mut board = <Board>::with(&[]);
    board.slots[1].program(&signed);
    assert_eq!(board.booted(), (Some(258), None));
    assert_eq!(leds(&board.table().unwrap(), "led 1\n"), [1]);
    let blob = Image::open(&signed).unwrap().blob();
    assert_eq!(slot_image(blob, &signer(OWNER, 258).sign(blob)), signed);
}
