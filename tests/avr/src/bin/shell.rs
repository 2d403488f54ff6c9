//! Enums, options, lists, floats and units, on the input of the golden grammar that has them.

#![no_std]
#![no_main]

use lr_avr::{board, say};
use lr_core_nostd::{Rejection, Text};

include!(concat!(env!("LR_GOLDEN_MODULES"), "/shell.rs"));

struct Device;

impl Actions for Device {
    fn mode(&mut self, modes: &[Mode]) {
        modes.iter().for_each(|&mode| say!("mode ", mode as u32));
    }

    fn scan(&mut self, channel: u32, verbose: bool, name: Text<'_>, time: u32) {
        let name = name.as_str().unwrap();
        say!(
            "scan ",
            channel,
            " ",
            u32::from(verbose),
            " ",
            name,
            " ",
            time
        );
    }

    fn send(&mut self, [high, low]: [u8; 2], data: &[u32]) {
        say!("send ", u32::from(high), ":", u32::from(low));
        data.iter().for_each(|&word| say!(word));
    }

    fn gain(&mut self, coarse: f32, fine: f64) {
        let right =
            (coarse.to_bits(), fine.to_bits()) == (0.1f32.to_bits(), (-2.5e-300f64).to_bits());
        say!("gain is ", if right { "right" } else { "wrong" });
    }

    fn step(&mut self, steps: u32) {
        say!("step ", steps);
    }

    fn reset(&mut self) {
        say!("reset");
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        say!(error.kind.name(), " at column ", error.column());
        if let Some(range) = rejection.range() {
            say!("at most ", *range.end() as u32);
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let input = include_bytes!("../../../../lr-core-nostd/tests/golden/shell.input");
    Parser::new().feed(input, &mut Device);
    board::end()
}
