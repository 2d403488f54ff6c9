//! The host as a board. `tests/tests/qemu` has the others.

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn commands_go_on_after_a_sleep_near_the_end_of_the_input() {
    let mut console = Command::new(env!("CARGO_BIN_EXE_console"));
    console.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut console = console.spawn().unwrap();
    let keys = console.stdin.take();
    keys.unwrap().write_all(b"sleep 200\nget led1\n").unwrap();
    let screen = String::from_utf8(console.wait_with_output().unwrap().stdout).unwrap();
    let end = "> sleep 200\r\nok\r\n> get led1\r\nled1 = 0\r\n> ";
    assert!(screen.ends_with(end), "{screen}");
}
