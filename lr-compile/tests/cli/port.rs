//! How `flash` opens a serial port, and how it leaves it.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::{Pid, Uid};
use serialport::{SerialPort, TTYPort};

const BLOB: &str = "../lr-core-nostd/tests/golden/fast.blob";
const NOBODY: u32 = 65534;

/// A pseudo-terminal with a silent device on it.
struct Terminal {
    device: TTYPort,
    /// Stands for another program that holds the port open.
    line: TTYPort,
}

impl Terminal {
    fn new() -> Self {
        let (mut device, line) = TTYPort::pair().unwrap();
        device.set_timeout(Duration::from_secs(60)).unwrap();
        Self { device, line }
    }

    fn flash(&self, flags: &str) -> Command {
        let mut flash = Command::new(env!("CARGO_BIN_EXE_lr-compile"));
        flash.args(["flash", BLOB, "--port", &self.line.name().unwrap()]);
        flash.args(flags.split(' '));
        flash
    }

    /// Requires `flash` to fail with `status` and say `message`.
    fn fails(&self, flags: &str, status: i32, message: &str) {
        let output = self
            .flash(&format!("--timeout 1 {flags}"))
            .output()
            .unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(said.contains(message), "{said}");
        assert_eq!(output.status.code(), Some(status));
    }

    /// A `flash` that has the port, and waits for a reply.
    fn start_flash(&mut self) -> Child {
        let child = self.flash("--timeout 10000").spawn().unwrap();
        self.device.read_exact(&mut [0]).unwrap();
        child
    }

    /// Root may open a locked terminal, so it proves nothing.
    fn opens_for_a_user(&self) -> bool {
        let name = self.line.name().unwrap();
        let mut open = Command::new("sh");
        open.args(["-c", ": < \"$0\"", &name]).current_dir("/");
        if Uid::effective().is_root() {
            fs::set_permissions(&name, Permissions::from_mode(0o666)).unwrap();
            open.uid(NOBODY);
        }
        open.status().unwrap().success()
    }
}

#[test]
fn a_flash_that_is_killed_leaves_the_port_free() {
    // SIGTERM stands for Ctrl-C, which the children of a background job ignore.
    for signal in [Signal::SIGTERM, Signal::SIGKILL] {
        let mut terminal = Terminal::new();
        let mut flash = terminal.start_flash();
        kill(Pid::from_raw(flash.id().cast_signed()), signal).unwrap();
        assert_eq!(flash.wait().unwrap().signal(), Some(signal as i32));
        assert!(terminal.opens_for_a_user(), "{signal}");
        terminal.fails("--baud 9600", 1, "no device answers");
    }
}

#[test]
fn two_flashes_cannot_share_a_port() {
    let mut terminal = Terminal::new();
    let mut first = terminal.start_flash();
    terminal.fails("--baud 9600", 2, "another program is using it");
    first.kill().unwrap();
    first.wait().unwrap();
}

#[test]
fn a_pseudo_terminal_needs_no_speed() {
    let mut terminal = Terminal::new();
    terminal.fails("--baud 0", 1, "no device answers");
    let mut hello = [0; 10];
    terminal.device.read_exact(&mut hello).unwrap();
    assert_eq!(hello, [0, 3, 1, 1, 5, 0x73, 0xa9, 0x87, 0xd6, 0]);
}

#[test]
fn a_line_that_was_asked_for_must_exist() {
    Terminal::new().fails("--dtr off", 2, "--dtr failed");
    Terminal::new().fails("--rts on", 2, "--rts failed");
}
