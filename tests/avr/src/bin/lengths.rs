//! Adds 65,536 to the stack, the text and the first section's length in a blob of format 1.

#![no_std]
#![no_main]

use lr_avr::{board, say};
use lr_core_nostd::LoadError;

mod stored {
    include!("../../../../lr-core-nostd/tests/golden/fast.rs");
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    const CRC: crc::Crc<u32, crc::NoTable> =
        crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC);
    const LEN: usize = stored::BLOB.len();
    for at in [9, 10, 12] {
        let mut blob = [0; LEN + 2];
        blob[..at].copy_from_slice(&stored::BLOB[..at]);
        blob[at..][..3].copy_from_slice(&[stored::BLOB[at] | 0x80, 0x80, 4]);
        blob[at + 3..].copy_from_slice(&stored::BLOB[at + 1..]);
        let crc = CRC.checksum(&blob[..LEN - 2]);
        blob[LEN - 2..].copy_from_slice(&crc.to_le_bytes());
        match stored::Parser::load(&blob) {
            Ok(_) => say!("loaded"),
            Err(LoadError::Stack(entries)) => say!("stack ", entries),
            Err(LoadError::Text(bytes)) => say!("text ", bytes),
            Err(LoadError::Truncated) => say!("truncated"),
            Err(_) => say!("another error"),
        }
    }
    board::end()
}
