//! What a device says of itself, and which blob suits it.

use lr_core_nostd::update::wire::{Device, Reply, Request};
use lr_core_nostd::{Blob, Features, Firmware};

use super::{Error, Link, Port, mismatches};

/// Far more than firmware has; it bounds the conversation whatever a device claims.
const MOST_ACTIONS: u32 = 1 << 16;

pub struct Profile {
    device: Device,
    oldest_format: u8,
    values: u32,
    signatures: Vec<u32>,
}

impl Profile {
    /// Asks for what the greeting left out.
    pub fn ask(link: &mut Link<impl Port>, device: Device) -> Result<Self, Error> {
        let (oldest_format, values) = match device.format {
            // Such a device would refuse the request, and has a value in every entry.
            ..=1 => (1, device.stack),
            _ => link.ask(Request::Limits, |reply| match reply {
                Reply::Limits {
                    oldest_format,
                    values,
                } => Some((oldest_format, values)),
                _ => None,
            })?,
        };
        Ok(Self {
            device,
            oldest_format,
            values,
            signatures: actions(link, device.actions)?,
        })
    }

    /// The first of `blobs` that fits, or else what is wrong with the first that the device reads.
    pub fn choose<'a>(&self, blobs: &[Blob<'a>], signature_len: usize) -> Result<Blob<'a>, Error> {
        let formats = self.oldest_format..=self.device.format;
        let mut first_misfit = None;
        for blob in blobs.iter().filter(|it| formats.contains(&it.version())) {
            let reasons = self.misfit(blob, signature_len);
            if reasons.is_empty() {
                return Ok(*blob);
            }
            first_misfit.get_or_insert(reasons);
        }
        let unread = || blobs.iter().map(|it| self.unread(it.version())).collect();
        Err(Error::Mismatch(first_misfit.unwrap_or_else(unread)))
    }

    fn unread(&self, format: u8) -> String {
        let (oldest, newest) = (self.oldest_format, self.device.format);
        let (bound, wanted) = match format > newest {
            true => ("up to", newest),
            false => ("nothing before", oldest),
        };
        format!(
            "the table is in format {format}, and the firmware reads {bound} format {wanted}: \
             build it with `--format {wanted}`"
        )
    }

    fn misfit(&self, blob: &Blob<'_>, signature_len: usize) -> Vec<String> {
        let device = self.device;
        let features = Features::from_bits(device.features);
        let (stack, text) = (device.stack as usize, device.text as usize);
        let mut firmware =
            Firmware::new(&self.signatures, features, stack, text).with_tokens(device.tokens);
        firmware.values = (self.values < device.stack).then_some(self.values as usize);
        let mut reasons = mismatches(blob, &firmware);
        let (len, capacity) = (blob.len() + signature_len, device.capacity);
        if len > capacity as usize {
            let named = blob.tokens().any(|token| token.name().is_some());
            let advice = if named {
                "; --strip leaves out names and help"
            } else {
                ""
            };
            reasons.push(format!(
                "the table has {len} bytes, and the slot takes {capacity}{advice}"
            ));
        }
        reasons
    }
}

/// The signatures of the device's `count` actions.
fn actions(link: &mut Link<impl Port>, count: u32) -> Result<Vec<u32>, Error> {
    let mut signatures = Vec::new();
    while signatures.len() < count as usize {
        let from = signatures.len() as u32;
        let page = link.ask(Request::Actions { from }, |reply| match reply {
            Reply::Actions(bytes) => Some(bytes.as_chunks().0.to_vec()),
            _ => None,
        })?;
        if page.is_empty() || count > MOST_ACTIONS {
            return Err(Error::Unintelligible);
        }
        signatures.extend(page.into_iter().map(u32::from_le_bytes));
    }
    Ok(signatures)
}
