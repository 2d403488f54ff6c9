//! Intel HEX, for debug probes.

use ihex::Record;

use super::memory::{Memory, check_room};

/// Sixteen bytes a line is what every reader takes.
const LINE: usize = 16;

/// Places `bytes` at `address`.
pub fn write(bytes: &[u8], address: u32) -> Result<String, String> {
    check_room(bytes.len(), address)?;
    let mut records = Vec::new();
    let mut page = None;
    let mut rest = bytes;
    while !rest.is_empty() {
        let at = address + (bytes.len() - rest.len()) as u32;
        let upper = (at >> 16) as u16;
        if page.replace(upper) != Some(upper) {
            records.push(Record::ExtendedLinearAddress(upper));
        }
        // Aligned lines never cross a 64 KiB boundary, where readers differ.
        let (line, after) = rest.split_at(rest.len().min(LINE - at as usize % LINE));
        records.push(Record::Data {
            offset: at as u16,
            value: line.to_vec(),
        });
        rest = after;
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records).map_err(|error| error.to_string())
}

/// What `file` puts in memory, or `None` if it is not Intel HEX.
pub fn read(file: &[u8]) -> Option<Result<Memory, String>> {
    let ascii = match file {
        // PowerShell redirects output as UTF-16, which for ASCII only adds zeros.
        [0xff, 0xfe, units @ ..] | [0xfe, 0xff, units @ ..] => {
            units.iter().copied().filter(|&byte| byte != 0).collect()
        }
        [0xef, 0xbb, 0xbf, text @ ..] | text => text.to_vec(),
    };
    let text = String::from_utf8(ascii).ok()?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.trim_start().starts_with(':').then(|| records(&text))
}

fn records(text: &str) -> Result<Memory, String> {
    let mut pieces = Vec::new();
    let mut base = 0;
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if line.is_empty() {
            continue;
        }
        match Record::from_record_string(line).map_err(|error| format!("line {number}: {error}"))? {
            Record::Data { offset, value } => pieces.push((base + u32::from(offset), value)),
            Record::ExtendedLinearAddress(upper) => base = u32::from(upper) << 16,
            Record::ExtendedSegmentAddress(segment) => base = u32::from(segment) << 4,
            Record::StartLinearAddress(_) | Record::StartSegmentAddress { .. } => {}
            Record::EndOfFile => return Ok(pieces.into_iter().collect()),
        }
    }
    Err("it is cut short: there is no end-of-file record".into())
}
