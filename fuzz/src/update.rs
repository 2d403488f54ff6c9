//! Whatever a host sends, the device boots the table that it had or one that it approved. With
//! a key, that is one which the key signed, and its serial number never falls.
//!
//! A case is a list of steps, each a kind, a length and that many bytes. Requests are framed here,
//! because a fuzzer cannot guess a CRC. Each case runs on plain slots, with trials, and with a key.

use ed25519_compact::{KeyPair, Seed};
use embedded_storage::nor_flash::{
    ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read, check_write,
};
use lr_core_nostd::update::wire::{
    CHUNK, Framer, Message, REPLY, Reply, Request, VERSION, checksum,
};
use lr_core_nostd::update::{Guard, PublicKey, Safeguards, Seal, Session, Slot, Slots, Spare};

use crate::{built, paged};

const KINDS: u8 = 8;
/// A request with a new sequence number, as is any kind that has no name.
const REQUEST: u8 = 0;
const REPEAT: u8 = 1;
const NOISE: u8 = 2;
const RESET: u8 = 3;
const VETOED_REQUEST: u8 = 4;
/// The firmware switches tables, and opens update mode afresh.
const SWITCH: u8 = 5;
/// A millisecond passes for each byte.
const WAIT: u8 = 6;

pub fn update(data: &[u8]) -> bool {
    let trials = Safeguards::new().with_trials();
    let key = PublicKey::new(*owner().pk);
    guarded(data, trials.clone().with_key(key), Some(key));
    guarded(data, trials, None) | plain(data)
}

fn owner() -> KeyPair {
    KeyPair::from_seed(Seed::new([1; 32]))
}

fn plain(mut data: &[u8]) -> bool {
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
        let (committed, _) = converse(&mut data, &mut spare, |_, _| {});
        expected = committed.or(expected);
    }
}

fn guarded(mut data: &[u8], safeguards: Safeguards, key: Option<PublicKey>) -> bool {
    let mut flash = [(); 2].map(|()| Flash(vec![0xA5; 2048]));
    // The table that must boot, and one that may, as it was committed after that.
    let (mut kept, mut offered) = (None::<Vec<u8>>, None);
    let mut serial = None;
    loop {
        let [first, second] = &mut flash;
        let mut slots = Slots::new(first, second, &paged::FIRMWARE).guarded(safeguards.clone());
        loop {
            let (current, mut spare) = slots.split();
            let blob = current.map(|image| image.blob().to_vec());
            assert!(blob == kept || blob.is_some() && blob == offered);
            let signed = key.zip(current);
            let signed = signed.map(|(key, it)| key.verify(it.blob(), it.signature()).unwrap());
            assert!(signed >= serial);
            if !spare.is_on_trial() {
                (kept, offered, serial) = (blob, None, signed);
            }
            if data.len() < 2 {
                return kept.is_some();
            }
            let was_on_trial = spare.is_on_trial();
            let (committed, end) = converse(&mut data, &mut spare, Spare::elapse);
            if end == RESET && was_on_trial {
                offered = None;
            }
            offered = committed.or(offered);
            if end == RESET {
                break;
            }
        }
    }
}

/// Takes steps up to a reset or a switch. Gives the blob that was committed, and the last step.
fn converse<'a, S: Slot, G: Guard>(
    data: &mut &[u8],
    spare: &mut Spare<'a, S, 32, G>,
    elapse: impl Fn(&mut Spare<'a, S, 32, G>, u32),
) -> (Option<Vec<u8>>, u8) {
    let (mut session, mut sequence) = (Session::open(1), 0_u8);
    let (mut approved, mut end) = (None, RESET);
    while let [kind, length, rest @ ..] = *data {
        let kind = kind % KINDS;
        let (bytes, later) = rest.split_at(rest.len().min(usize::from(*length)));
        *data = later;
        sequence = sequence.wrapping_add(u8::from(kind != REPEAT));
        let sent = match kind {
            RESET | SWITCH => {
                end = kind;
                break;
            }
            WAIT => {
                elapse(spare, bytes.len() as u32);
                continue;
            }
            NOISE => bytes.to_vec(),
            _ => frame(sequence, bytes),
        };
        for byte in sent {
            let reply = session.feed(byte, spare, |image| {
                approved = (kind != VETOED_REQUEST).then(|| image.blob().to_vec());
                approved.is_some()
            });
            check_reply(reply);
        }
    }
    let committed = || approved.expect("only an approved table is committed");
    (spare.is_committed().then(committed), end)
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

/// An upload in each format; three with resets between them, which reuse a slot; and signed ones:
/// a trial that is confirmed, one that times out, and a downgrade.
pub fn seeds() -> Vec<Vec<u8>> {
    let blobs = built!("paged.blob");
    let [new, old] = blobs.map(|blob| upload(blob, &[], None));
    let signed = |blob, serial, trial| upload(blob, &sign(blob, serial), trial);
    let checksum = checksum(&[blobs[0], &sign(blobs[0], 2)].concat());
    let visits = [
        signed(blobs[0], 2, Some(2)),
        steps([Request::Hello, Request::Confirm { checksum }]),
        signed(blobs[1], 3, Some(2)),
        vec![WAIT, 2, 0, 0],
        signed(blobs[1], 1, None),
    ];
    vec![
        [&old[..], &new, &old].join(&[RESET, 0][..]),
        new,
        old,
        visits.join(&[SWITCH, 0][..]),
    ]
}

fn sign(blob: &[u8], serial: u32) -> Vec<u8> {
    let owner = owner();
    let claims = [&Seal::MAGIC, &serial.to_le_bytes(), &owner.pk[..]].concat();
    [&claims, &owner.sk.sign([blob, &claims].concat(), None)[..]].concat()
}

fn upload(blob: &[u8], signature: &[u8], trial: Option<u32>) -> Vec<u8> {
    let (blob_len, signature_len) = (blob.len() as u32, signature.len() as u32);
    let begin = match trial {
        None => Request::Begin {
            blob_len,
            signature_len,
        },
        Some(timeout_ms) => Request::BeginTrial {
            blob_len,
            signature_len,
            timeout_ms,
        },
    };
    let payload = [blob, signature].concat();
    let chunks = (0..).step_by(CHUNK).zip(payload.chunks(CHUNK));
    let writes = chunks.map(|(offset, bytes)| Request::Write { offset, bytes });
    let commit = Request::Commit {
        checksum: checksum(&payload),
    };
    let opening = [
        Request::Hello,
        Request::Limits,
        Request::Actions { from: 0 },
        begin,
    ];
    let ending = [commit, Request::Close];
    steps(opening.into_iter().chain(writes).chain(ending))
}

fn steps<'a>(requests: impl IntoIterator<Item = Request<'a>>) -> Vec<u8> {
    let mut steps = Vec::new();
    for request in requests {
        let mut buffer = [0; 2 * CHUNK];
        let message = postcard::to_slice(&request, &mut buffer).expect("a request is short");
        steps.extend([REQUEST, message.len() as u8]);
        steps.extend(&*message);
    }
    steps
}
