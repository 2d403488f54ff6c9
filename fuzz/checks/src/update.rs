//! Whatever a host sends, the device boots the table that it had or one that it approved.
//!
//! A case is a list of steps, each a kind, a length and that many bytes. Requests are framed here,
//! because a fuzzer cannot guess a CRC.

use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use lr_core_nostd::update::wire::{
    CHUNK, Framer, Message, REPLY, Reply, Request, VERSION, checksum,
};
use lr_core_nostd::update::{Session, Slot, Slots};

use crate::{built, paged};

const KINDS: u8 = 8;
/// A request with a new sequence number, as is any kind that has no name.
const REQUEST: u8 = 0;
const REPEAT: u8 = 1;
const NOISE: u8 = 2;
const RESET: u8 = 3;
const VETOED_REQUEST: u8 = 4;

pub fn update(mut data: &[u8]) -> bool {
    let mut flash = [(); 2].map(|()| Flash(vec![0xA5; 2048]));
    let mut expected: Option<Vec<u8>> = None;
    loop {
        let [first, second] = &mut flash;
        let mut slots = Slots::new(first, second, &paged::FIRMWARE);
        let (current, mut spare) = slots.split();
        assert_eq!(current.map(|image| image.blob()), expected.as_deref());
        assert!(current.is_none_or(|image| paged::Parser::load(image.blob()).is_ok()));
        if data.len() < 2 {
            return expected.is_some();
        }
        let (mut session, mut sequence) = (Session::open(1), 0_u8);
        let mut approved = None;
        while let [kind, length, rest @ ..] = data {
            let kind = kind % KINDS;
            let (bytes, later) = rest.split_at(rest.len().min(usize::from(*length)));
            data = later;
            sequence = sequence.wrapping_add(u8::from(kind != REPEAT));
            let sent = match kind {
                RESET => break,
                NOISE => bytes.to_vec(),
                _ => frame(sequence, bytes),
            };
            for byte in sent {
                let reply = session.feed(byte, &mut spare, |image| {
                    approved = (kind != VETOED_REQUEST).then(|| image.blob().to_vec());
                    approved.is_some()
                });
                check_reply(reply);
            }
        }
        if spare.is_committed() {
            expected = Some(approved.expect("only an approved table is committed"));
        }
    }
}

/// A frame with a good CRC around any message, or nothing if that is too long.
fn frame(sequence: u8, message: &[u8]) -> Vec<u8> {
    let mut framer = Framer::new();
    let frame = framer.write(VERSION, sequence, &Raw(message));
    frame.unwrap_or_default().to_vec()
}

/// A message that is exactly these bytes.
struct Raw<'a>(&'a [u8]);

impl Message for Raw<'_> {
    fn encode(&self, out: &mut [u8]) -> Option<usize> {
        out.get_mut(..self.0.len())?.copy_from_slice(self.0);
        Some(self.0.len())
    }
}

fn check_reply(bytes: &[u8]) {
    let mut framer = Framer::new();
    let is_reply = |&byte: &u8| {
        framer.read(byte).is_some_and(|frame| {
            frame.tag == REPLY | VERSION && postcard::from_bytes::<Reply>(frame.message).is_ok()
        })
    };
    assert!(bytes.is_empty() || bytes.iter().any(is_reply), "{bytes:?}");
}

/// NOR flash that panics where a chip would misbehave.
struct Flash(Vec<u8>);

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len()).expect("a read within the slot");
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 256;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to).expect("whole pages within the slot");
        self.0[from as usize..to as usize].fill(0xFF);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len()).expect("whole words within the slot");
        let cells = &mut self.0[offset as usize..][..bytes.len()];
        assert!(
            cells.iter().all(|&cell| cell == 0xFF),
            "a write without an erase"
        );
        cells.copy_from_slice(bytes);
        Ok(())
    }
}

impl Slot for Flash {
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

/// An upload in each format, and three with resets between them, which reuse a slot.
pub fn seeds() -> Vec<Vec<u8>> {
    let [new, old] = built!("paged.blob").map(upload);
    vec![[&old[..], &new, &old].join(&[RESET, 0][..]), new, old]
}

fn upload(blob: &[u8]) -> Vec<u8> {
    let begin = Request::Begin {
        blob_len: blob.len() as u32,
        signature_len: 0,
    };
    let chunks = (0..).step_by(CHUNK).zip(blob.chunks(CHUNK));
    let writes = chunks.map(|(offset, bytes)| Request::Write { offset, bytes });
    let commit = Request::Commit {
        checksum: checksum(blob),
    };
    let opening = [
        Request::Hello,
        Request::Limits,
        Request::Actions { from: 0 },
        begin,
    ];
    let mut upload = Vec::new();
    for request in opening
        .into_iter()
        .chain(writes)
        .chain([commit, Request::Close])
    {
        let mut buffer = [0; 2 * CHUNK];
        let message = postcard::to_slice(&request, &mut buffer).expect("a request is short");
        upload.extend([REQUEST, message.len() as u8]);
        upload.extend(&*message);
    }
    upload
}
