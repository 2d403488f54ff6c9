//! The harness in a process that handles signals, as one does that has waited for a child with a
//! time limit.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::Result;
use lr_harness::{Board, Port, Transcript};
use nix::sys::pthread::{pthread_kill, pthread_self};
use nix::sys::signal::Signal::SIGUSR1;

use crate::support::{build, console, example};

/// Does `work` while this thread gets a signal more often than any wait of the harness ends.
fn under_signals(work: impl FnOnce() -> Result<()>) -> Result<()> {
    signal_hook::flag::register(SIGUSR1 as i32, Default::default())?;
    let worker = pthread_self();
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            while done.recv_timeout(Duration::from_micros(500)) == Err(RecvTimeoutError::Timeout) {
                pthread_kill(worker, SIGUSR1).unwrap();
            }
        });
        work()
    })
}

#[test]
fn the_demo_runs_to_its_end() -> Result<()> {
    let qemu = console(Board::Microbit)?;
    let demo = Transcript::read(example("transcripts/demo.transcript"))?;
    let blob = build(&example("grammars/device.lr"), &[])?;
    under_signals(|| demo.run(&mut qemu.boot_table(&blob).boot()?))
}

#[test]
fn a_port_that_nobody_uses_still_times_out() -> Result<()> {
    let mut port = Port::open()?;
    under_signals(|| {
        for _ in 0..50 {
            assert_eq!(port.read()?, b"");
            port.write(&[b'x'; 4096])?;
        }
        Ok(())
    })
}
