//! Uploads over a line that fails in every way.

use std::time::Duration;

use lr_core_nostd::Blob;
use lr_core_nostd::update::wire::{Frame, Framer, REPLY, Request, VERSION};
use lr_core_nostd::update::{Session, Slot};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::line::{Fate, Line};
use super::{Board, TABLES, blob_of, console, grammar};
use crate::flash::{Error, Link, Outcome, Signer, Upload};

fn send(line: &mut Line<impl Slot>, table: &[u8], signature: &[u8]) -> Result<Outcome, Error> {
    let upload = Upload {
        blobs: &[Blob::open(table).unwrap()],
        signer: &Signer::Given(signature.to_vec()),
        trial: None,
        open: Some("update"),
    };
    // The simulated line never waits, so no time-out is ever reached.
    let link = &mut Link::new(line, Duration::from_secs(3600));
    upload.run(link, |_, _| {}).map(|(outcome, _)| outcome)
}

/// Sends the second table to a board with the first. Checks that the host's verdict is true of
/// the board, and gives it with the number of transmissions.
fn update(fate: impl Fn(usize) -> Fate) -> (Result<Outcome, Error>, usize) {
    let mut board = <Board>::with(&TABLES[..1]);
    let (outcome, transmissions) = {
        let mut slots = board.boot();
        let mut line = Line::new(slots.split().1, fate);
        (send(&mut line, &TABLES[1], &[]), line.transmissions)
    };
    let possible = match outcome {
        Ok(_) => &TABLES[1..2],
        Err(Error::Unconfirmed(_)) => &TABLES[..2],
        Err(_) => &TABLES[..1],
    };
    assert!(possible.contains(&board.table().unwrap()), "{outcome:?}");
    (outcome, transmissions)
}

/// The error for a table that a board refuses over a perfect line, and the flash operations spent.
fn refusal(table: &[u8], signature: &[u8]) -> (String, usize) {
    let mut board = <Board>::with(&TABLES[..1]);
    board.chip.operations.set(0);
    let error = {
        let mut slots = board.boot();
        let mut line = Line::new(slots.split().1, |_| Fate::Delivered);
        line.approve = |candidate| candidate.signature() == b"good";
        let error = send(&mut line, table, signature).unwrap_err();
        assert!(!line.session.unwrap().is_open());
        error
    };
    assert_eq!(board.table().unwrap(), TABLES[0]);
    (error.to_string(), board.chip.operations.get())
}

fn once(when: usize, fate: Fate) -> impl Fn(usize) -> Fate {
    move |now| if now == when { fate } else { Fate::Delivered }
}

fn transmissions() -> usize {
    update(|_| Fate::Delivered).1
}

#[test]
fn any_one_bad_transmission_is_made_good() {
    use Fate::*;
    for fate in [Dropped, Doubled, Late, Flipped(0), Flipped(29), Cut(4)] {
        for when in 0..transmissions() {
            let (outcome, _) = update(once(when, fate));
            assert_eq!(outcome.unwrap(), Outcome::Installed, "{fate:?} at {when}");
        }
    }
}

#[test]
fn a_line_that_dies_is_an_error_after_a_bounded_number_of_attempts() {
    // The last two transmissions only close update mode.
    let needed = transmissions() - 2;
    for (fate, message) in [(Fate::Dropped, "answer"), (Fate::Unplugged, "unplugged")] {
        for when in 0..needed {
            let (outcome, count) = update(|now| if now < when { Fate::Delivered } else { fate });
            let error = outcome.unwrap_err();
            assert!(error.to_string().contains(message), "{error}");
            assert_eq!(matches!(error, Error::Unconfirmed(_)), when >= needed - 2);
            assert!(count <= when + 9);
        }
    }
}

#[test]
fn after_a_reset_in_mid_upload_the_console_gets_no_line_of_text() {
    let signature = b"\nled 1\nled 2\r\nled 3\n".repeat(4);
    for when in (2..transmissions()).step_by(2) {
        let mut board = <Board>::with(&[]);
        let mut slots = board.boot();
        let mut line = Line::new(slots.split().1, once(when, Fate::Reset));
        send(&mut line, &TABLES[0], &signature).unwrap_err();
        let records = line.console.split(|byte| b"\r\n".contains(byte));
        let commands = records.filter(|record| matches!(record, [b'l', b'e', b'd', b' ', _]));
        assert_eq!(commands.count(), 0);
    }
}

#[test]
fn a_table_that_does_not_fit_is_refused_before_anything_is_erased() {
    let table = console("led", r#"| "blink" a=INT b=INT => blink(times: u8 = a, b)"#);
    let (message, operations) = refusal(&table, &[0; 2000]);
    let len = table.len() + 2000;
    assert!(
        message.contains("the firmware has no action `blink(times: u8, b: u8)`"),
        "{message}"
    );
    assert!(
        message.contains(" stack entries, and the firmware has "),
        "{message}"
    );
    assert!(
        message.contains(&format!("has {len} bytes, and the slot takes 2016")),
        "{message}"
    );
    assert_eq!(operations, 0);
}

#[test]
fn the_hook_sees_the_signature_and_can_veto() {
    let (message, _) = refusal(&TABLES[1], b"bad");
    assert!(message.contains("vetoed"), "{message}");

    let mut board = <Board>::with(&[]);
    let mut slots = board.boot();
    let mut line = Line::new(slots.split().1, |_| Fate::Delivered);
    line.approve = |candidate| candidate.blob() == TABLES[1] && candidate.signature() == b"good";
    assert_eq!(
        send(&mut line, &TABLES[1], b"good").unwrap(),
        Outcome::Installed
    );
}

#[test]
fn only_the_very_same_table_counts_as_current() {
    let same_length = blob_of(&grammar("led", "").replace("index", "which"));
    assert_eq!(same_length.len(), TABLES[0].len());
    for (table, outcome) in [
        (&TABLES[0], Outcome::AlreadyCurrent),
        (&same_length, Outcome::Installed),
    ] {
        let mut board = <Board>::with(&TABLES[..1]);
        let mut slots = board.boot();
        let mut line = Line::new(slots.split().1, |_| Fate::Delivered);
        assert_eq!(send(&mut line, table, &[]).unwrap(), outcome);
    }
}

/// What a session sends back for a request with this tag.
fn answer(session: &mut Session, tag: u8, request: Request) -> Vec<u8> {
    let mut board = <Board>::with(&[]);
    let mut slots = board.boot();
    let (_, mut spare) = slots.split();
    let frame = Framer::new().write(tag, 7, &request).unwrap().to_vec();
    let reply = |byte| session.feed(byte, &mut spare, |_| true).to_vec();
    frame.into_iter().flat_map(reply).collect()
}

#[test]
fn update_mode_ends_after_a_silence() {
    let mut session = Session::open(100);
    for _ in 0..2 {
        session.elapse(99);
        assert_ne!(answer(&mut session, VERSION, Request::Hello), b"");
    }
    session.elapse(99);
    // An echo of its own reply is not a request.
    assert_eq!(answer(&mut session, REPLY | VERSION, Request::Hello), b"");
    session.elapse(1);
    assert!(!session.is_open());
    assert_eq!(answer(&mut session, VERSION, Request::Hello), b"");
}

#[test]
fn a_device_tells_a_later_host_its_own_version() {
    let reply = answer(&mut Session::open(1), VERSION + 1, Request::Hello);
    let mut framer = Framer::new();
    for &byte in &reply[..reply.len() - 1] {
        assert_eq!(framer.read(byte), None);
    }
    let (tag, sequence, message) = (0x81, 7, &[1, 1, 0][..]);
    assert_eq!(
        framer.read(0),
        Some(Frame {
            tag,
            sequence,
            message
        })
    );
}

fn fates() -> impl Strategy<Value = Fate> {
    prop_oneof![
        8 => Just(Fate::Delivered),
        1 => Just(Fate::Dropped),
        1 => Just(Fate::Doubled),
        1 => Just(Fate::Late),
        1 => (0..640usize).prop_map(Fate::Flipped),
        1 => (0..80usize).prop_map(Fate::Cut),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn on_a_noisy_line_the_hosts_verdict_is_true(fates in prop::collection::vec(fates(), 100)) {
        let (outcome, _) = update(|now| fates[now % fates.len()]);
        prop_assert!(matches!(outcome, Ok(_) | Err(Error::Absent | Error::Silent | Error::Unconfirmed(_))));
    }

    #[test]
    fn no_requests_harm_the_current_table(
        messages in prop::collection::vec((0..4u8, 0..7u8, prop::array::uniform8(0..5u8)), 0..40),
    ) {
        let mut board = <Board>::with(&TABLES[..2]);
        let mut slots = board.boot();
        let (_, mut spare) = slots.split();
        let mut session = Session::open(1);
        for (sequence, kind, fields) in messages {
            let bytes = [&[kind][..], &fields].concat();
            let request: Request = postcard::from_bytes(&bytes).unwrap();
            for &byte in Framer::new().write(VERSION, sequence, &request).unwrap() {
                let _ = session.feed(byte, &mut spare, |_| true);
            }
        }
        prop_assert_eq!(&board.table().unwrap(), &TABLES[1]);
    }
}
