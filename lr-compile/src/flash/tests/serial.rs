//! The real port: its modem lines, and signals.

use crate::flash::Lines;
use crate::flash::serial::Line::{self, Dtr, Rts};

fn written(dtr: Option<bool>, rts: Option<bool>) -> Vec<(Line, bool)> {
    let mut written = Vec::new();
    let set = Lines { dtr, rts }.set(|line, on| {
        written.push((line, on));
        Ok(())
    });
    set.unwrap();
    written
}

#[test]
fn the_lines_are_on_unless_turned_off_and_never_pass_through_a_reset() {
    let off = Some(false);
    assert_eq!(written(None, None), [(Dtr, true), (Rts, true)]);
    assert_eq!(written(None, off), [(Dtr, true), (Rts, false)]);
    assert_eq!(written(off, off), [(Rts, false), (Dtr, false)]);
}

#[cfg(unix)]
#[test]
fn a_signal_does_not_end_the_wait_for_a_reply() {
    use std::io::{Read, Write};
    use std::thread;
    use std::time::Duration;

    use lr_core_nostd::update::wire::{Framer, REPLY, Reply, Request, VERSION};
    use nix::sys::pthread::{pthread_kill, pthread_self};
    use nix::sys::signal::Signal::SIGUSR1;
    use serialport::{SerialPort, TTYPort};

    use crate::flash::{Link, Serial};

    const PATIENCE: Duration = Duration::from_secs(60);
    signal_hook::flag::register(SIGUSR1 as i32, Default::default()).unwrap();
    let (mut device, line) = TTYPort::pair().unwrap();
    device.set_timeout(PATIENCE).unwrap();
    let port = Serial::open(&line.name().unwrap(), 115_200, Lines::default()).unwrap();
    let mut link = Link::new(port, PATIENCE);
    let host = pthread_self();
    thread::scope(|scope| {
        scope.spawn(|| {
            device.read_exact(&mut [0]).unwrap();
            for _ in 0..50 {
                pthread_kill(host, SIGUSR1).unwrap();
                thread::sleep(Duration::from_millis(2));
            }
            let mut framer = Framer::new();
            let reply = framer.write(REPLY | VERSION, 1, &Reply::Done).unwrap();
            device.write_all(reply).unwrap();
        });
        let done = link.ask_after(b"", 1, Request::Close, |reply| Some(reply == Reply::Done));
        assert!(done.unwrap());
    });
}
