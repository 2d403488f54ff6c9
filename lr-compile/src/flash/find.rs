//! Finds the tables in a file: a blob, or slot images anywhere in a picture of flash.

use lr_core_nostd::Blob;
use lr_core_nostd::format::MAGIC;
use lr_core_nostd::update::{Image, Seal};

use crate::emit::{hex, uf2};

/// More headers than any flash has slots. Each can cost a pass over the file.
const MOST_SLOTS: usize = 64;

pub struct Found {
    /// Not yet validated.
    pub blob: Vec<u8>,
    pub signature: Vec<u8>,
    pub slot: Option<SlotFacts>,
}

impl Found {
    /// A blob in no slot, with the signature that `build --key` put after it, if any.
    pub fn bare(file: &[u8]) -> Self {
        let len = Blob::open(file).map_or(file.len(), |blob| blob.len());
        let (blob, after) = file.split_at(len);
        let is_signature = after.starts_with(&Seal::MAGIC);
        Self {
            blob: blob.to_vec(),
            signature: if is_signature { after } else { &[] }.to_vec(),
            slot: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct SlotFacts {
    /// In a raw file, the offset.
    pub address: u64,
    pub generation: u32,
    pub signature_len: usize,
}

/// At least one table, or why there is none.
pub fn find_tables(file: &[u8]) -> Result<Vec<Found>, String> {
    if file.starts_with(&MAGIC) {
        return Ok(vec![Found::bare(file)]);
    }
    let runs = match uf2::read(file).or_else(|| hex::read(file)) {
        Some(memory) => memory?.runs,
        None => vec![(0, file.to_vec())],
    };
    let places = runs.iter().flat_map(|(start, bytes)| {
        (0..bytes.len()).map(move |offset| (u64::from(*start) + offset as u64, &bytes[offset..]))
    });
    let headers = places.filter(|(_, bytes)| bytes.starts_with(&Image::MAGIC));
    let headers = Vec::from_iter(headers.take(MOST_SLOTS));
    let table = |&(address, bytes): &(u64, &[u8])| {
        let image = Image::open(bytes)?;
        let slot = SlotFacts {
            address,
            generation: image.generation(),
            signature_len: image.signature().len(),
        };
        Some(Found {
            blob: image.blob().to_vec(),
            signature: image.signature().to_vec(),
            slot: Some(slot),
        })
    };
    let tables = Vec::from_iter(headers.iter().filter_map(table));
    match (tables.is_empty(), headers.first()) {
        (false, _) => Ok(tables),
        (true, Some((address, _))) => Err(format!(
            "the slot image at {address:#x} is damaged, cut short or from a later release"
        )),
        (true, None) => Err("it holds neither a blob nor a slot image".into()),
    }
}
