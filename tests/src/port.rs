//! Lends a device's serial port to another program, as a pseudo-terminal.

use std::io::{self, ErrorKind, Read, Seek, Write};
use std::ops::ControlFlow;
use std::os::fd::AsRawFd;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use serialport::{SerialPort, TTYPort};

use crate::Device;

const POLL: Duration = Duration::from_millis(2);

/// A pseudo-terminal, which other programs open as they would a serial port.
pub struct Port {
    near: TTYPort,
    /// Held open so that the port outlives each program that uses it.
    _far: TTYPort,
    path: String,
}

impl Port {
    /// Makes a new one.
    pub fn open() -> Result<Self> {
        let (near, far) = TTYPort::pair().context("cannot make a pseudo-terminal")?;
        // A write that does not fit must not wait for a reader that may never come.
        fcntl(near.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        let path = far.name().context("the pseudo-terminal has no name")?;
        Ok(Port {
            near,
            _far: far,
            path,
        })
    }

    /// What another program opens.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What that program has written, waiting a moment if there is nothing.
    pub fn read(&mut self) -> Result<Vec<u8>> {
        let mut buffer = [0; 4096];
        let length = self.transfer(|near| near.read(&mut buffer))?;
        Ok(buffer[..length].to_vec())
    }

    /// Gives that program `bytes`. As on a real port, they are lost if it stops reading.
    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            match self.transfer(|near| near.write(bytes))? {
                0 => break,
                length => bytes = &bytes[length..],
            }
        }
        Ok(())
    }

    /// One read or write, which gives 0 if the port is not ready in time. After a signal it waits
    /// only for the time that is left, so that many signals cannot keep it waiting.
    fn transfer(
        &mut self,
        mut once: impl FnMut(&mut TTYPort) -> io::Result<usize>,
    ) -> Result<usize> {
        let start = Instant::now();
        loop {
            self.near
                .set_timeout(POLL.saturating_sub(start.elapsed()))?;
            match once(&mut self.near) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error)
                    if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) =>
                {
                    return Ok(0);
                }
                outcome => return Ok(outcome?),
            }
        }
    }
}

impl Device {
    /// Runs the command that `client` makes from a port's path, with the device on that port.
    ///
    /// The device's output meanwhile is the client's, and so is the prompt that follows it.
    pub fn run_client(&mut self, client: impl FnOnce(&str) -> Command) -> Result<Output> {
        self.run_client_through(client, |_| ControlFlow::Continue(()))
    }

    /// As [`run_client`](Self::run_client), over a bad cable.
    ///
    /// `cable` may change each piece on its way to the device. When it breaks, that piece is
    /// the last: the client is ended, and no prompt is waited for.
    pub fn run_client_through(
        &mut self,
        client: impl FnOnce(&str) -> Command,
        cable: impl FnMut(&mut Vec<u8>) -> ControlFlow<()>,
    ) -> Result<Output> {
        let mut port = Port::open()?;
        let files = [tempfile::tempfile()?, tempfile::tempfile()?];
        let mut command = client(port.path());
        let mut child = command
            .stdin(Stdio::null())
            .stdout(files[0].try_clone()?)
            .stderr(files[1].try_clone()?)
            .spawn()
            .with_context(|| format!("cannot start {}", command.get_program().display()))?;
        let relayed = self.relay(&mut port, &mut child, cable);
        child.kill()?;
        let status = child.wait()?;
        let [stdout, stderr] = files.map(|mut file| {
            let mut bytes = Vec::new();
            file.rewind()?;
            file.read_to_end(&mut bytes).map(|_| bytes)
        });
        relayed?;
        Ok(Output {
            status,
            stdout: stdout?,
            stderr: stderr?,
        })
    }

    fn relay(
        &mut self,
        port: &mut Port,
        client: &mut Child,
        mut cable: impl FnMut(&mut Vec<u8>) -> ControlFlow<()>,
    ) -> Result<()> {
        let start = Instant::now();
        let mut spoke = false;
        self.unread.clear();
        loop {
            self.check_time(start, "the client to finish")?;
            let finished = client.try_wait()?.is_some();
            let mut bytes = port.read()?;
            if !bytes.is_empty() {
                spoke = true;
                let flow = cable(&mut bytes);
                self.send(bytes)?;
                if flow.is_break() {
                    return self.read_until_quiet().map(drop);
                }
            } else if finished {
                break;
            }
            let relayed = self.unread.len();
            self.receive(Duration::ZERO)?;
            port.write(&self.unread[relayed..])?;
        }
        if let (true, Some(prompt)) = (spoke, self.settings.prompt.clone()) {
            let prompted = |unread: &[u8]| unread.ends_with(prompt.as_bytes()).then_some(());
            self.wait_for("a prompt after the client", prompted)?;
        }
        self.read_until_quiet().map(drop)
    }
}
