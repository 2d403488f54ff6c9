//! `flash --trial` against firmware that switches tables, resets and keeps time.
//!
//! The host runs in a thread of its own, in step with the device: it waits for all that the device
//! says to each transmission. Time passes only when that is nothing.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use lr_core_nostd::Blob;
use lr_core_nostd::update::{Safeguards, Session};

use super::line::{Fate, Line};
use super::nor::{Fault, Tear};
use super::{Board, TABLES, blob_of, grammar};
use crate::flash::{Error, Link, Outcome, Port, Signer, Trial, Upload};

/// The host's wait for a reply. It is simulated, and long so that no real delay reaches it.
const WAIT_MS: u32 = 3_600_000;

enum Event {
    Bytes(Vec<u8>),
    Wait,
}

struct Cable {
    to_device: Sender<Event>,
    from_device: Receiver<Vec<u8>>,
    unread: VecDeque<u8>,
}

impl Port for Cable {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.to_device.send(Event::Bytes(bytes.to_vec())).unwrap();
        self.unread.extend(self.from_device.recv().unwrap());
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], _: Duration) -> io::Result<usize> {
        if self.unread.is_empty() {
            self.to_device.send(Event::Wait).unwrap();
        }
        self.unread.read(buffer)
    }
}

fn send(port: impl Port, table: &[u8], reopen: Option<&str>) -> Result<Outcome, Error> {
    let upload = Upload {
        blobs: &[Blob::open(table).unwrap()],
        signer: &Signer::Given(Vec::new()),
        open: Some("update"),
        trial: Some(Trial {
            timeout_ms: 10 * WAIT_MS,
            reopen,
        }),
    };
    let link = &mut Link::new(port, Duration::from_millis(WAIT_MS.into()));
    upload.run(link, |_, _| {}).map(|(outcome, _)| outcome)
}

/// A table in which `update` is spelled `upgrade`.
fn renamed() -> Vec<u8> {
    blob_of(&grammar("led", "").replace("\"update\"", "\"upgrade\""))
}

/// What goes wrong, by the number of the host's transmission.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Mishap {
    Nothing,
    RequestLost(usize),
    ReplyLost(usize),
    Reset(usize),
    /// Update mode stays open, so the host gets in again without a command.
    EveryCloseLost,
}

/// The firmware's main loop, until the host is done. Gives the number of transmissions.
fn firmware(
    board: &mut Board,
    events: &Receiver<Event>,
    replies: &Sender<Vec<u8>>,
    mishap: Mishap,
) -> usize {
    let (chip, renamed, mut count) = (board.chip.clone(), renamed(), 0);
    let has_lost_power = || {
        let fault = chip.fault.get();
        fault.is_some_and(|(when, _)| chip.operations.get() > when) && chip.fault.take().is_some()
    };
    'boot: loop {
        let mut slots = board.boot().guarded(Safeguards::new().with_trials());
        let (mut session, mut typed) = (None::<Session>, Vec::new());
        loop {
            let (current, mut spare) = slots.split();
            let command: &[u8] = match current.is_some_and(|it| it.blob() == renamed) {
                true => b"\nupgrade\r",
                false => b"\nupdate\r",
            };
            while !spare.should_switch(true) {
                if has_lost_power() {
                    continue 'boot;
                }
                let bytes = match events.recv() {
                    Ok(Event::Bytes(bytes)) => bytes,
                    Ok(Event::Wait) => {
                        spare.elapse(WAIT_MS);
                        continue;
                    }
                    Err(_) => return count,
                };
                count += 1;
                let is_lost = mishap == Mishap::RequestLost(count)
                    || mishap == Mishap::EveryCloseLost && bytes.len() == 10 && bytes[4] == 5;
                let mut reply = Vec::new();
                for &byte in bytes.iter().filter(|_| !is_lost) {
                    session.take_if(|session| !session.is_open());
                    match &mut session {
                        Some(session) => reply.extend(session.feed(byte, &mut spare, |_| true)),
                        None => {
                            typed.push(byte);
                            session = typed.ends_with(command).then(|| Session::open(1));
                        }
                    }
                }
                let is_dead = has_lost_power();
                reply.retain(|_| !is_dead && mishap != Mishap::ReplyLost(count));
                replies.send(reply).unwrap();
                if is_dead || mishap == Mishap::Reset(count) {
                    continue 'boot;
                }
            }
        }
    }
}

/// Tries `table` on `board`, and checks that the host's verdict is true of what then boots.
fn try_on(
    board: &mut Board,
    table: &[u8],
    reopen: Option<&str>,
    mishap: Mishap,
) -> (Result<Outcome, Error>, usize) {
    let old = board.table().unwrap();
    let ((to_device, events), (replies, from_device)) = (channel(), channel());
    let cable = Cable {
        to_device,
        from_device,
        unread: VecDeque::new(),
    };
    let (outcome, count) = thread::scope(|scope| {
        let host = scope.spawn(|| send(cable, table, reopen));
        // Owned here, so that a panic in the firmware ends the host too.
        let (events, replies) = (events, replies);
        let count = firmware(board, &events, &replies, mishap);
        (host.join().unwrap(), count)
    });
    let boots = board.table().unwrap();
    let is_true = match outcome {
        Ok(Outcome::Installed) => boots == table,
        Err(Error::Unconfirmed(_)) => boots == table || boots == old,
        _ => boots == old,
    };
    assert!(is_true, "{outcome:?} after {mishap:?}");
    (outcome, count)
}

fn try_out(table: &[u8], reopen: Option<&str>, mishap: Mishap) -> (Result<Outcome, Error>, usize) {
    try_on(&mut Board::with(&TABLES[..1]), table, reopen, mishap)
}

#[test]
fn a_good_table_is_kept_whichever_transmission_is_lost() {
    let (outcome, count) = try_out(&TABLES[1], Some("update"), Mishap::Nothing);
    assert_eq!(outcome.unwrap(), Outcome::Installed);
    for mishap in (1..=count).flat_map(|at| [Mishap::RequestLost(at), Mishap::ReplyLost(at)]) {
        let (outcome, _) = try_out(&TABLES[1], Some("update"), mishap);
        assert_eq!(outcome.unwrap(), Outcome::Installed, "{mishap:?}");
    }
}

#[test]
fn after_a_reset_anywhere_the_hosts_verdict_is_true() {
    let (_, count) = try_out(&TABLES[1], Some("update"), Mishap::Nothing);
    let outcomes = (1..=count).map(|at| try_out(&TABLES[1], Some("update"), Mishap::Reset(at)).0);
    let outcomes = Vec::from_iter(outcomes);
    assert!(outcomes.iter().any(|it| matches!(it, Err(Error::Undone))));
    assert!(outcomes.iter().any(Result::is_ok));
}

#[test]
fn after_a_power_cut_at_any_flash_operation_the_hosts_verdict_is_true() {
    let run = |fault| {
        let mut board = <Board>::with(&TABLES[..1]);
        board.chip.operations.set(0);
        board.chip.fault.set(fault);
        let (outcome, _) = try_on(&mut board, &TABLES[1], Some("update"), Mishap::Nothing);
        (outcome.is_ok(), board.chip.operations.get())
    };
    let (_, operations) = run(None);
    for when in 0..operations {
        for tear in Tear::ALL {
            let (is_kept, _) = run(Some((when, Fault::PowerCut(tear))));
            let is_whole = when == operations - 1 && matches!(tear, Tear::Complete);
            assert_eq!(is_kept, is_whole, "{tear:?} at {when}");
        }
    }
}

#[test]
fn a_table_that_renames_the_command_is_undone_unless_the_host_knows_the_new_name() {
    let (outcome, _) = try_out(&renamed(), Some("update"), Mishap::Nothing);
    assert!(matches!(outcome, Err(Error::Undone)), "{outcome:?}");
    let (outcome, _) = try_out(&TABLES[1], Some("upgrade"), Mishap::Nothing);
    assert!(matches!(outcome, Err(Error::Undone)), "{outcome:?}");
    let (outcome, _) = try_out(&renamed(), Some("upgrade"), Mishap::Nothing);
    assert_eq!(outcome.unwrap(), Outcome::Installed);
}

#[test]
fn the_session_that_brought_a_table_cannot_confirm_it() {
    let mut board = Board::with(&TABLES[..1]);
    let (outcome, _) = try_on(
        &mut board,
        &renamed(),
        Some("update"),
        Mishap::EveryCloseLost,
    );
    assert!(matches!(outcome, Err(Error::Undone)), "{outcome:?}");
}

#[test]
fn with_no_command_to_type_the_host_leaves_the_trial_to_the_firmware() {
    let (outcome, _) = try_out(&TABLES[1], None, Mishap::Nothing);
    assert_eq!(outcome.unwrap(), Outcome::OnTrial);
}

#[test]
fn firmware_that_takes_no_trials_says_so_before_anything_is_erased() {
    let mut board = <Board>::with(&TABLES[..2]);
    board.chip.operations.set(0);
    let error = {
        let mut slots = board.boot();
        let mut line = Line::new(slots.split().1, |_| Fate::Delivered);
        send(&mut line, &TABLES[2], Some("update")).unwrap_err()
    };
    assert!(matches!(error, Error::NoTrials), "{error}");
    assert_eq!(board.chip.operations.get(), 0);
}
