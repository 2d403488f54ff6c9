//! UF2, for bootloaders that appear as a USB drive.

use super::memory::{Memory, check_room};

const BLOCK: usize = 512;
const HEADER: usize = 32;
/// The format allows up to 476, but most bootloaders ignore any size or alignment but this.
const PAYLOAD: usize = 256;

const START: [u8; 8] = *b"UF2\n\x57\x51\x5d\x9e";
const END: [u8; 4] = 0x0ab1_6f30_u32.to_le_bytes();
const NOT_MAIN_FLASH: u32 = 0x1;
const HAS_FAMILY: u32 = 0x2000;

const RP2040: u32 = 0xe48b_ff56;
/// Its boot ROM erases a sector at every 16th block, counting blocks and not addresses. So it would
/// write the start of each later sector of an unaligned image before erasing it.
const RP2040_SECTOR: u32 = 4096;

/// Places `bytes` at `address`, for chips of `family` if one is given.
pub fn write(bytes: &[u8], address: u32, family: Option<u32>) -> Result<Vec<u8>, String> {
    if family == Some(RP2040) && !address.is_multiple_of(RP2040_SECTOR) {
        return Err(format!(
            "the RP2040's bootloader writes a UF2 correctly only if it starts on a 4 KiB boundary, \
             and {address:#x} is not one; give the address at which a slot starts"
        ));
    }
    if !address.is_multiple_of(PAYLOAD as u32) {
        return Err(format!(
            "UF2 bootloaders take only addresses that are multiples of {PAYLOAD}, \
             and {address:#x} is not; give the address at which a slot starts"
        ));
    }
    check_room(bytes.len(), address)?;
    let payloads = bytes.chunks(PAYLOAD);
    let count = payloads.len() as u32;
    let mut file = Vec::new();
    for (payload, number) in payloads.zip(0..) {
        let start = file.len();
        let fields = [
            family.map_or(0, |_| HAS_FAMILY),
            address + number * PAYLOAD as u32,
            PAYLOAD as u32,
            number,
            count,
            family.unwrap_or(0),
        ];
        file.extend(START);
        file.extend(fields.into_iter().flat_map(u32::to_le_bytes));
        file.extend(payload);
        file.resize(start + HEADER + PAYLOAD, 0xff);
        file.resize(start + BLOCK - END.len(), 0);
        file.extend(END);
    }
    Ok(file)
}

/// What `file` puts in flash, or `None` if it is not UF2.
pub fn read(file: &[u8]) -> Option<Result<Memory, String>> {
    let pieces = file.chunks(BLOCK).enumerate().map(|(number, block)| {
        piece(block).ok_or_else(|| format!("block {number} is damaged or cut short"))
    });
    file.starts_with(&START)
        .then(|| pieces.filter_map(Result::transpose).collect())
}

/// A block's address and payload, unless it is not meant for flash.
fn piece(block: &[u8]) -> Option<Option<(u32, Vec<u8>)>> {
    let block = <&[u8; BLOCK]>::try_from(block).ok()?;
    let fields = block.strip_prefix(&START)?.as_chunks().0;
    let [flags, address, len] = [0, 1, 2].map(|index| u32::from_le_bytes(fields[index]));
    let payload = block.strip_suffix(&END)?[HEADER..].get(..len as usize)?;
    Some((flags & NOT_MAIN_FLASH == 0).then(|| (address, payload.to_vec())))
}
