//! A serial port, or a pseudo-terminal such as qemu's.

use std::io;
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort};

use super::Port;

/// Far longer than a frame takes at any baud rate, so only a stuck port reaches it.
const SEND_TIMEOUT: Duration = Duration::from_secs(5);

pub struct Serial(Box<dyn SerialPort>);

impl Serial {
    pub fn open(name: &str, baud: u32) -> Result<Self, String> {
        let opened = serialport::new(name, baud).open();
        // What waits there may be a reply to an earlier run.
        let cleared = opened.and_then(|port| port.clear(ClearBuffer::Input).map(|()| port));
        cleared
            .map(Self)
            .map_err(|error| format!("cannot open the serial port {name}: {error}"))
    }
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
