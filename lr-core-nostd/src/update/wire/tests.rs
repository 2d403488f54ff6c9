//! The bytes that `docs/internals/update-protocol.md` specifies. Devices in the field depend on
//! every one.

extern crate std;

use std::vec::Vec;

use super::*;
use crate::LoadError;
use crate::update::UpdateError;

fn assert_bytes<'a, T>(message: T, bytes: &'a [u8])
where
    T: Message + Serialize + Deserialize<'a> + PartialEq + core::fmt::Debug,
{
    assert_eq!(postcard::to_slice(&message, &mut [0; 80]).unwrap(), bytes);
    let mut out = [0; 80];
    let len = message.encode(&mut out).unwrap();
    assert_eq!(&out[..len], bytes);
    assert_eq!(postcard::from_bytes::<T>(bytes).unwrap(), message);
}

/// The messages in the good frames of `bytes`.
fn messages(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut framer = Framer::new();
    let message = |&byte| Some(framer.read(byte)?.message.to_vec());
    bytes.iter().filter_map(message).collect()
}

#[test]
fn requests_have_these_bytes() {
    assert_bytes(Request::Hello, &[0]);
    assert_bytes(Request::Actions { from: 16 }, &[1, 16]);
    let (blob_len, signature_len) = (300, 64);
    assert_bytes(
        Request::Begin {
            blob_len,
            signature_len,
        },
        &[2, 0xac, 2, 64],
    );
    let (offset, bytes) = (128, &[7, 0][..]);
    assert_bytes(Request::Write { offset, bytes }, &[3, 0x80, 1, 2, 7, 0]);
    let checksum = 0xf000_0001;
    assert_bytes(
        Request::Commit { checksum },
        &[4, 0x81, 0x80, 0x80, 0x80, 0x0f],
    );
    assert_bytes(Request::Close, &[5]);
    assert_bytes(Request::Limits, &[6]);
}

#[test]
fn the_requests_of_a_trial_have_these_bytes_and_only_firmware_with_trials_reads_them() {
    let begin = Request::BeginTrial {
        blob_len: 300,
        signature_len: 64,
        timeout_ms: 1000,
    };
    let confirm = Request::Confirm { checksum: 5 };
    for (request, bytes) in [(begin, &[7, 0xac, 2, 64, 0xe8, 7][..]), (confirm, &[8, 5])] {
        assert_eq!(postcard::to_slice(&request, &mut [0; 80]).unwrap(), bytes);
        assert_eq!(Request::read(bytes, true), Some(request));
        assert_eq!(Request::read(bytes, false), None);
    }
}

#[test]
fn replies_have_these_bytes() {
    assert_bytes(Reply::Done, &[0]);
    assert_bytes(Reply::Refused(UpdateError::Vetoed.into()), &[1, 6, 0]);
    assert_bytes(
        Reply::Refused(UpdateError::Downgrade(3).into()),
        &[1, 13, 3],
    );
    let too_deep = UpdateError::Invalid(LoadError::Stack(200));
    assert_bytes(Reply::Refused(too_deep.into()), &[1, 39, 0xc8, 1]);
    let device = Device {
        format: 1,
        features: 2,
        stack: 3,
        text: 4,
        tokens: 5,
        actions: 6,
        capacity: 7,
        current: None,
    };
    assert_bytes(Reply::Device(device), &[2, 1, 2, 3, 4, 5, 6, 7, 0]);
    let current = Some(Table {
        generation: 8,
        len: 9,
        checksum: 10,
    });
    assert_bytes(
        Reply::Device(Device { current, ..device }),
        &[2, 1, 2, 3, 4, 5, 6, 7, 1, 8, 9, 10],
    );
    let unknown = UpdateError::Invalid(LoadError::Action(u32::MAX));
    assert_bytes(
        Reply::Refused(unknown.into()),
        &[1, 38, 0xff, 0xff, 0xff, 0xff, 0x0f],
    );
    assert_bytes(Reply::Actions(&[1, 2, 3, 4]), &[3, 4, 1, 2, 3, 4]);
    let limits = Reply::Limits {
        oldest_format: 2,
        values: 300,
    };
    assert_bytes(limits, &[4, 2, 0xac, 2]);
}

#[test]
fn every_refusal_code_comes_back_as_it_went() {
    let errors = (0..=u8::MAX).filter_map(|code| Refusal { code, detail: 0 }.error());
    let codes: Vec<u8> = errors.map(|error| Refusal::from(error).code).collect();
    assert_eq!(codes, Vec::from_iter((1..=13).chain(32..=42)));
}

#[test]
fn frames_have_these_bytes() {
    assert_eq!(checksum(b"123456789"), 0xe306_9283);
    let mut framer = Framer::new();
    assert_eq!(
        framer.write(VERSION, 1, &Request::Hello).unwrap(),
        b"\x00\x03\x01\x01\x05\x73\xa9\x87\xd6\x00"
    );
    assert_eq!(
        framer.write(REPLY | VERSION, 2, &Reply::Done).unwrap(),
        b"\x00\x03\x81\x02\x05\xa9\x76\x47\x69\x00"
    );
}

#[test]
fn the_longest_frames_fit_and_are_plain_cobs() {
    for fill in [0, 1, 0xff] {
        let (offset, bytes) = (u32::MAX, &[fill; CHUNK][..]);
        let mut framer = Framer::new();
        let frame = framer
            .write(VERSION, 0, &Request::Write { offset, bytes })
            .unwrap();
        let mut body = [&[VERSION, 0, 3, 0xff, 0xff, 0xff, 0xff, 0x0f, 64], bytes].concat();
        body.extend(checksum(&body).to_le_bytes());
        let mut expected = [0; 80];
        assert_eq!(cobs::encode(&body, &mut expected[1..]), 78);
        assert_eq!(frame, expected);
    }
}

#[test]
fn damage_costs_one_frame() {
    let (offset, bytes) = (0, &b"led\0\0on"[..]);
    let mut framer = Framer::new();
    let good = framer
        .write(VERSION, 9, &Request::Write { offset, bytes })
        .unwrap();
    let message = messages(good);
    assert_eq!(message.len(), 1);
    for bit in 8..8 * (good.len() - 1) {
        let mut damaged = good.to_vec();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(messages(&[&damaged, good].concat()), message, "bit {bit}");
    }
    for cut in 0..good.len() - 1 {
        assert_eq!(
            messages(&[&good[..cut], good].concat()).last(),
            message.last()
        );
    }
    assert_eq!(messages(&[&[1; 1000], good].concat()), message);
}
