//! The frames that a server sends.

use crc::{CRC_16_MODBUS, Crc, NoTable};
use firmware_example::serial;

static CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);

/// The data of a reply. It is short enough for a frame, because requests' counts are checked first.
pub type Data = heapless::Vec<u8, 252>;

#[derive(Clone, Copy)]
pub enum Exception {
    Function = 1,
    Address = 2,
    Value = 3,
}

/// A count of bytes, and then the bits, lowest first.
pub fn bits(bits: &[bool]) -> Data {
    let pack = |eight: &[bool]| {
        eight
            .iter()
            .rfold(0, |byte, &bit| byte << 1 | u8::from(bit))
    };
    let count = bits.len().div_ceil(8) as u8;
    [count]
        .into_iter()
        .chain(bits.chunks(8).map(pack))
        .collect()
}

/// A count of bytes, and then the registers.
pub fn registers(registers: &[u16]) -> Data {
    let bytes = registers.iter().flat_map(|value| value.to_be_bytes());
    [2 * registers.len() as u8]
        .into_iter()
        .chain(bytes)
        .collect()
}

/// The first two fields of a request to write.
pub fn echo(fields: [u16; 2]) -> Data {
    fields.into_iter().flat_map(u16::to_be_bytes).collect()
}

pub fn send(unit: u8, function: u8, outcome: Result<Data, Exception>) {
    let (function, data): (_, &[u8]) = match &outcome {
        Ok(data) => (function, data),
        Err(exception) => (function | 0x80, &[*exception as u8]),
    };
    let mut crc = CRC.digest();
    for part in [&[unit, function], data] {
        crc.update(part);
        serial::write(part);
    }
    serial::write(&crc.finalize().to_le_bytes());
}
