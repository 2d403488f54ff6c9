//! A console whose commands await a timer and another task.

#![no_std]
#![no_main]

mod grammar {
    include!(concat!(env!("OUT_DIR"), "/blinker.rs"));
}

use core::fmt;

use embassy_executor::Spawner;
use embassy_sync::blocking_mutex::raw::ThreadModeRawMutex;
use embassy_sync::signal::Signal;
use firmware_example::serial::{self, Received};
use firmware_example::tasks::{receive, sleep};
use firmware_example::{board, say};
use lr_core_nostd::ErrorKind;
use lr_core_nostd::console::Console;
use lr_core_nostd::pull::Input;

use grammar::{Command, Commands, InnerActions, Parser};

static BLINK: Signal<ThreadModeRawMutex, u8> = Signal::new();
static BLINKED: Signal<ThreadModeRawMutex, ()> = Signal::new();

struct Terminal;

impl fmt::Write for Terminal {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        serial::write(text.as_bytes());
        Ok(())
    }
}

impl InnerActions for Terminal {
    fn add(&mut self, a: u32, b: u32) -> u32 {
        a.saturating_add(b)
    }
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    board::start();
    spawner.spawn(blinker().expect("it is spawned once"));

    let mut commands = Commands::new(Parser::new());
    let mut console = Console::<80, 128>::new("> ");
    console.prompt(&mut Terminal);
    loop {
        let mut input = match receive().await {
            Received::Byte(byte) => Input::Bytes(&[byte]),
            Received::Gap => Input::Overrun,
        };
        while let Some(next) = console.next_command(&mut input, &mut commands, &mut Terminal) {
            match next {
                Ok(Command::Blink { times: 0 }) => commands.refuse(),
                Ok(Command::Blink { times }) => {
                    BLINK.signal(times);
                    BLINKED.wait().await;
                }
                Ok(Command::Say { text, delay }) => {
                    sleep(delay).await;
                    say!("{text}\n");
                }
                Err(error) if error.kind == ErrorKind::Refused => say!("blink at least once\n"),
                // The console has explained it.
                Err(_) => {}
            }
        }
    }
}

#[embassy_executor::task]
async fn blinker() {
    loop {
        for count in 1..=BLINK.wait().await {
            for on in [true, false] {
                board::set_led(0, on);
                sleep(50).await;
            }
            say!("blink {count}\n");
        }
        BLINKED.signal(());
    }
}
