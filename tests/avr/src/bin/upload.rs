//! An upload to a slot, and a parser loaded from it.

#![no_std]
#![no_main]

use lr_avr::{board, device::Device, flash::Ram, link, say};
use lr_core_nostd::update::{Slots, UpdateError};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let (mut first, mut second) = ([0xFF; 1280], [0xFF; 64]);
    let mut slots = Slots::new(Ram(&mut first), Ram(&mut second), &link::FIRMWARE);
    let (_, mut spare) = slots.split();
    let len = link::BLOB.len() as u32;
    if spare.begin(len + 0x1_0000, 0) == Err(UpdateError::TooLarge) {
        say!("too large");
    }
    let written = spare.begin(len, 0).and_then(|()| spare.write(link::BLOB));
    assert!(written.and_then(|()| spare.commit(|_| true)).is_ok());
    if let Some(Ok(mut parser)) = slots.split().0.map(|it| link::Parser::load(it.blob())) {
        parser.feed(b"copy old new\n", &mut Device::default());
    }
    board::end()
}
