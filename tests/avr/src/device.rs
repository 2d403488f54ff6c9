//! The actions of `link.lr`.

use lr_core_nostd::{Decimal, Piece, Refusal, Rejection, Text};

use crate::{link, say};

#[derive(Default)]
pub struct Device {
    received: u32,
    pieces: u32,
}

impl link::Actions for Device {
    fn count(&mut self, n: u32) {
        say!("count ", n);
    }

    fn gain(&mut self, gain: Decimal) {
        say!("gain ", u32::try_from(gain.to_fixed(3).unwrap()).unwrap());
    }

    fn copy(&mut self, from: Text<'_>, to: Text<'_>) {
        say!(
            "copy ",
            from.as_str().unwrap(),
            " to ",
            to.as_str().unwrap()
        );
    }

    fn block_piece(&mut self, piece: Piece<'_>) -> Result<(), Refusal> {
        assert!(piece.offset == self.received);
        self.received += piece.bytes.len() as u32;
        self.pieces += 1;
        Ok(())
    }

    fn store(&mut self, data: u32) {
        say!(
            "store ",
            data,
            ": ",
            self.received,
            " in ",
            self.pieces,
            " pieces"
        );
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        let error = rejection.error();
        say!(
            error.kind.name(),
            " at ",
            error.at,
            ", column ",
            error.column()
        );
    }
}

/// The console's echo.
impl core::fmt::Write for Device {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        crate::board::Serial.write_str(text)
    }
}
