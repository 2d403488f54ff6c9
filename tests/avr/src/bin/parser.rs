//! A generated parser, alone and behind the console.

#![no_std]
#![no_main]

use lr_avr::{board, device::Device, link};
use lr_core_nostd::console::Console;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let (mut parser, device) = (link::Parser::new(), &mut Device::default());
    // The input passes 64 KiB in the middle of the second record.
    parser.feed(b"store 65520:", device);
    (0..315).for_each(|_| parser.feed(&[b'\n'; 208], device));
    parser.feed(b"\ncount x\n", device);

    *device = Device::default();
    parser.feed(b"store 70000:", device);
    (0..280).for_each(|_| parser.feed(&[b'\n'; 250], device));
    parser.feed(
        b"\ncount 4294967295\ngain 70000.125\ncopy left right\n",
        device,
    );

    let mut console = Console::<16, 32>::new("> ");
    for &key in b"cou\t65536\rcount 4294967296\r" {
        console.feed(key, &mut parser, device);
    }
    board::end()
}
