//! A serial port, or a pseudo-terminal such as qemu's.

use std::time::Duration;
use std::{fs, io};

use serialport::{ClearBuffer, SerialPort, SerialPortBuilder};

use super::Port;

/// Far longer than a frame takes at any baud rate, so only a stuck port reaches it.
const SEND_TIMEOUT: Duration = Duration::from_secs(5);

pub struct Serial(Box<dyn SerialPort>);

/// The modem lines that the user asked for. One that is `None` is on, if the port has it: many USB
/// bridges forward nothing until then, and Windows opens a port with both off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lines {
    pub dtr: Option<bool>,
    pub rts: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Dtr,
    Rts,
}

impl Lines {
    /// Sets both lines, and says which flag could not be obeyed.
    pub(super) fn set(
        self,
        mut write: impl FnMut(Line, bool) -> serialport::Result<()>,
    ) -> Result<(), String> {
        let mut steps = [
            (Line::Dtr, "--dtr", self.dtr),
            (Line::Rts, "--rts", self.rts),
        ];
        // RTS on with DTR off resets ESP32 boards, so that state is never passed through.
        if self.dtr == Some(false) {
            steps.reverse();
        }
        for (line, flag, wanted) in steps {
            if let (Err(error), Some(_)) = (write(line, wanted.unwrap_or(true)), wanted) {
                return Err(format!(
                    "{flag} failed: {error}; leave it out if the port has no such line"
                ));
            }
        }
        Ok(())
    }
}

impl Serial {
    pub fn open(name: &str, baud: u32, lines: Lines) -> Result<Self, String> {
        let cannot = |why: String| format!("cannot open the serial port {name}: {why}");
        // macOS refuses to give a pseudo-terminal any speed.
        let has_no_speed = cfg!(target_os = "macos")
            && fs::canonicalize(name).is_ok_and(|it| it.to_string_lossy().starts_with("/dev/ttys"));
        let settings = serialport::new(name, if has_no_speed { 0 } else { baud });
        let mut port = open_alone(settings).map_err(|error| cannot(error.to_string()))?;
        let set = lines.set(|line, on| match line {
            Line::Dtr => port.write_data_terminal_ready(on),
            Line::Rts => port.write_request_to_send(on),
        });
        set.map_err(cannot)?;
        // What waits there may be a reply to an earlier run.
        let cleared = port.clear(ClearBuffer::Input);
        cleared.map_err(|error| cannot(error.to_string()))?;
        Ok(Self(port))
    }
}

/// Takes a lock that ends with this process, however that ends. serialport's own exclusive mode is
/// a flag of the terminal, which outlives a killed process if another one has the port open.
#[cfg(unix)]
fn open_alone(settings: SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    use nix::fcntl::{FlockArg, flock};
    use serialport::{Error, ErrorKind};
    use std::os::fd::AsRawFd;

    let opened = settings.exclusive(false).open_native().and_then(|port| {
        match flock(port.as_raw_fd(), FlockArg::LockExclusiveNonblock) {
            Ok(()) => Ok(port),
            Err(nix::Error::EWOULDBLOCK) => Err(Error::new(ErrorKind::NoDevice, "")),
            Err(other) => Err(io::Error::from(other).into()),
        }
    });
    match opened {
        Ok(port) => Ok(Box::new(port)),
        Err(error) if error.kind == ErrorKind::NoDevice => Err(Error::new(
            error.kind,
            "another program is using it; close that, and flash again",
        )),
        Err(error) => Err(error),
    }
}

/// Windows gives a port to one process at a time, and takes it back when that ends.
#[cfg(not(unix))]
fn open_alone(settings: SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    settings.open()
}

impl Port for Serial {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.set_timeout(SEND_TIMEOUT)?;
        self.0.write_all(bytes)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.0.set_timeout(timeout)?;
        match self.0.read(buffer) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Err(error) if error.kind() == io::ErrorKind::TimedOut => Ok(0),
            outcome => outcome,
        }
    }
}
