//! The device's own console, at this terminal.

use std::fmt;
use std::io::{self, IsTerminal, Read, Write};

use crossterm::terminal;
use lr_core_nostd::console::Console;
use lr_core_nostd::untyped::{Args, Handler, Parser, Value};
use lr_core_nostd::{Accepted, ErrorKind, Piece, Refusal, Rejection};

use super::{Failure, input, output};
use crate::run::Recorder;

const CTRL_D: u8 = 4;

/// Whether someone types the input and sees the output.
pub fn is_possible() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

pub struct Prompt(Console<1024, 16384>);

impl Prompt {
    pub fn open() -> Result<Self, Failure> {
        #[cfg(unix)]
        RawMode::leave_on_signals().map_err(RawMode::refusal)?;
        output::eprint("Tab completes, `help` lists the commands, and Ctrl-D ends.\n");
        Ok(Self(Console::new("> ")))
    }

    /// Takes one line and parses it. Returns false at Ctrl-D or the end of the input.
    pub fn run_line(
        &mut self,
        parser: &mut Parser<'_>,
        recorder: &mut Recorder,
    ) -> Result<bool, Failure> {
        let _raw = RawMode::enter()?;
        let mut device = Device {
            recorder,
            unsent: String::new(),
        };
        self.0.prompt(&mut device);
        device.send()?;
        for byte in io::stdin().lock().bytes() {
            let byte = byte.map_err(|error| input::unreadable("<stdin>".as_ref(), &error))?;
            if byte == CTRL_D {
                break;
            }
            let ended = self.0.feed(byte, parser, &mut device);
            device.send()?;
            if ended {
                return Ok(true);
            }
        }
        output::print("\r\n").map(|()| false)
    }
}

/// Restores the terminal when dropped, so also after an error or a panic.
struct RawMode;

impl RawMode {
    fn enter() -> Result<Self, Failure> {
        terminal::enable_raw_mode()
            .map(|()| Self)
            .map_err(Self::refusal)
    }

    fn refusal(error: io::Error) -> Failure {
        Failure::Usage(format!(
            "cannot take over the terminal: {error}; give `-` to read plain lines"
        ))
    }

    /// A signal that ends the process runs no destructor.
    #[cfg(unix)]
    fn leave_on_signals() -> io::Result<()> {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        std::thread::spawn(move || {
            for signal in signals.forever() {
                drop(Self);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        Ok(())
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = terminal::disable_raw_mode();
    }
}

/// The recorder, with the terminal that the console wants of its handler.
struct Device<'a> {
    recorder: &'a mut Recorder,
    unsent: String,
}

impl Device<'_> {
    fn send(&mut self) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(std::mem::take(&mut self.unsent).as_bytes())?;
        out.flush()
    }
}

impl fmt::Write for Device<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.unsent.write_str(text)
    }
}

impl Handler for Device<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        self.recorder.call(action, args)
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        self.recorder.piece(action, piece)
    }

    fn rule(&mut self, number: u16) {
        self.recorder.rule(number);
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.recorder.accepted(accepted);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.recorder.rejected(rejection);
    }
}
