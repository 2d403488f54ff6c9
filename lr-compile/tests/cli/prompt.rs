//! `parse` at a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::time::Duration;

use serialport::{SerialPort, TTYPort};

use super::*;

struct Terminal {
    keyboard: TTYPort,
    device: File,
    child: Child,
}

impl Terminal {
    fn open() -> Self {
        let (mut keyboard, line) = TTYPort::pair().unwrap();
        keyboard.set_timeout(Duration::from_secs(120)).unwrap();
        let device = File::options()
            .read(true)
            .write(true)
            .open(line.name().unwrap())
            .unwrap();
        let handle = || device.try_clone().unwrap();
        succeed(Command::new("stty").arg("sane").stdin(handle()));
        let mut parse = command("parse", &project().join("grammars/console.lr"));
        let child = parse
            .stdin(handle())
            .stdout(handle())
            .stderr(handle())
            .spawn()
            .unwrap();
        let mut terminal = Self {
            keyboard,
            device,
            child,
        };
        terminal.wait_for_prompt();
        terminal
    }

    fn wait_for_prompt(&mut self) {
        let (mut screen, mut byte) = (Vec::new(), [0]);
        while !screen.ends_with(b"\n> ") {
            self.keyboard.read_exact(&mut byte).unwrap();
            screen.extend(byte);
        }
    }

    fn is_raw(&self) -> bool {
        let device = self.device.try_clone().unwrap();
        succeed(Command::new("stty").arg("-a").stdin(device)).contains("-icanon")
    }
}

#[test]
fn the_status_says_whether_a_record_was_rejected() {
    for (line, status) in [("reset\r", 0), ("led 1 dim\r", 1)] {
        let mut terminal = Terminal::open();
        terminal.keyboard.write_all(line.as_bytes()).unwrap();
        terminal.wait_for_prompt();
        terminal.keyboard.write_all(b"\x04").unwrap();
        assert_eq!(terminal.child.wait().unwrap().code(), Some(status));
        assert!(!terminal.is_raw());
    }
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let mut terminal = Terminal::open();
    assert!(terminal.is_raw());
    succeed(Command::new("sh").args(["-c", &format!("kill -TERM {}", terminal.child.id())]));
    assert_eq!(terminal.child.wait().unwrap().signal(), Some(15));
    assert!(!terminal.is_raw());
}
