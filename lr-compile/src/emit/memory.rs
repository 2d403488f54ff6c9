//! Bytes at addresses, as Intel HEX and UF2 describe them.

/// Unbroken runs of bytes, in order of address.
#[derive(Debug, PartialEq, Eq)]
pub struct Memory {
    pub runs: Vec<(u32, Vec<u8>)>,
}

impl FromIterator<(u32, Vec<u8>)> for Memory {
    fn from_iter<I: IntoIterator<Item = (u32, Vec<u8>)>>(pieces: I) -> Self {
        let mut pieces = Vec::from_iter(pieces);
        pieces.sort_by_key(|&(address, _)| address);
        let mut runs: Vec<(u32, Vec<u8>)> = Vec::new();
        for (address, bytes) in pieces {
            match runs.last_mut() {
                Some((start, run)) if (address - *start) as usize == run.len() => run.extend(bytes),
                _ => runs.push((address, bytes)),
            }
        }
        Self { runs }
    }
}

/// Refuses an image that would wrap around the end of the address space.
pub fn check_room(len: usize, address: u32) -> Result<(), String> {
    match u64::from(address) + len as u64 <= 1 << 32 {
        true => Ok(()),
        false => Err(format!(
            "an image of {len} bytes at {address:#x} would end past 0xffffffff; \
             give the address at which a slot starts"
        )),
    }
}
