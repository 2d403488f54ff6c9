//! A running qemu, and its serial port.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::net::UnixListener;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{mem, thread};

use anyhow::{Context, Error, Result, anyhow, bail};
use tempfile::TempDir;

use crate::Qemu;
use crate::monitor::Monitor;
use crate::qemu::option_value;

/// The silence after which a device is taken to have said all that it will.
pub(crate) const QUIET: Duration = Duration::from_millis(200);

/// How much of the unread output an error shows.
const SHOWN_BYTES: usize = 2000;

/// Firmware running under qemu. Dropping it ends qemu.
pub struct Device {
    pub(crate) settings: Qemu,
    process: Process,
    pub(crate) monitor: Monitor,
    to_uart: Sender<Vec<u8>>,
    from_uart: Receiver<Vec<u8>>,
    pub(crate) unread: Vec<u8>,
}

struct Process {
    child: Child,
    /// Holds the monitor's socket and qemu's own messages.
    dir: TempDir,
}

impl Process {
    /// Ends qemu, and returns what it said on standard error.
    fn end(&mut self) -> String {
        let _ = self.child.kill();
        let _ = self.child.wait();
        fs::read_to_string(self.dir.path().join("log")).unwrap_or_default()
    }

    fn accept(&mut self, listener: &UnixListener, limit: Duration) -> Result<Monitor> {
        let start = Instant::now();
        listener.set_nonblocking(true)?;
        while self.child.try_wait()?.is_none() && start.elapsed() < limit {
            if let Ok((socket, _)) = listener.accept() {
                return Monitor::greet(socket, limit);
            }
            thread::sleep(Duration::from_millis(5));
        }
        bail!("its monitor never connected")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

impl Device {
    pub(crate) fn start(mut command: Command, settings: Qemu) -> Result<Self> {
        let dir = TempDir::new()?;
        let socket = dir.path().join("monitor");
        let listener = UnixListener::bind(&socket)?;
        let mut child = command
            .args(["-qmp", &format!("unix:{}", option_value(&socket))])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(File::create(dir.path().join("log"))?)
            .spawn()
            .with_context(|| format!("cannot start {}", command.get_program().display()))?;
        let to_uart = write_in_background(child.stdin.take().context("no pipe to qemu")?);
        let from_uart = read_in_background(child.stdout.take().context("no pipe from qemu")?);
        let mut process = Process { child, dir };
        let monitor = process
            .accept(&listener, settings.time_limit)
            .with_context(|| format!("qemu did not start: {}", process.end().trim_end()))?;
        Ok(Device {
            settings,
            process,
            monitor,
            to_uart,
            from_uart,
            unread: Vec::new(),
        })
    }

    /// Queues `bytes` for the serial port, which takes them as fast as the firmware reads.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        let sent = self.to_uart.send(bytes.as_ref().to_vec());
        sent.map_err(|_| self.fail("qemu has ended"))
    }

    /// Reads the next line, without its CR and LF.
    pub fn read_line(&mut self) -> Result<String> {
        let line = self.read_until("\n")?;
        Ok(line.trim_end_matches('\r').to_owned())
    }

    /// Reads past the next `text`, and returns what came before it.
    pub fn read_until(&mut self, text: &str) -> Result<String> {
        let start = self.wait_for(&format!("{text:?}"), |unread| find(unread, text))?;
        Ok(self.take(start, text.len()))
    }

    /// Reads past the next [prompt](Qemu::prompt), and returns the lines before it.
    pub fn read_to_prompt(&mut self) -> Result<Vec<String>> {
        let prompt = self.settings.prompt.clone().context("no prompt was set")?;
        let after_line = format!("\n{prompt}");
        let start = self.wait_for(&format!("the prompt {prompt:?}"), |unread| {
            if unread.starts_with(prompt.as_bytes()) {
                return Some(0);
            }
            find(unread, &after_line).map(|newline| newline + 1)
        })?;
        let text = self.take(start, prompt.len());
        Ok(text.lines().map(str::to_owned).collect())
    }

    /// Sends `line` and a LF, and returns the lines up to the next prompt, less the echo.
    pub fn ask(&mut self, line: &str) -> Result<Vec<String>> {
        self.send(format!("{line}\n"))?;
        let mut reply = self.read_to_prompt()?;
        if reply.first().is_some_and(|echo| echo == line) {
            reply.remove(0);
        }
        Ok(reply)
    }

    /// Returns all that is unread, waiting at most `patience` if there is nothing.
    pub fn read_available(&mut self, patience: Duration) -> Result<Vec<u8>> {
        if self.unread.is_empty() {
            self.receive(patience)?;
        }
        Ok(mem::take(&mut self.unread))
    }

    /// Resets the machine at once, wherever it is, and drops unread output. Flash is kept,
    /// and so is input that the firmware has yet to read.
    pub fn reset(&mut self) -> Result<()> {
        self.monitor.execute("stop")?;
        self.read_until_quiet()?;
        self.monitor.reset()?;
        self.monitor.execute("cont")
    }

    pub(crate) fn read_until_quiet(&mut self) -> Result<String> {
        let start = Instant::now();
        while self.receive(QUIET)? {
            self.check_time(start, "the device to fall silent")?;
        }
        Ok(self.take(self.unread.len(), 0))
    }

    /// Receives until `found` has an answer for the unread bytes.
    pub(crate) fn wait_for<T>(
        &mut self,
        what: &str,
        found: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<T> {
        let start = Instant::now();
        loop {
            if let Some(answer) = found(&self.unread) {
                return Ok(answer);
            }
            self.check_time(start, what)?;
            self.receive(QUIET)?;
        }
    }

    pub(crate) fn check_time(&mut self, start: Instant, what: &str) -> Result<()> {
        let limit = self.settings.time_limit;
        if start.elapsed() > limit {
            return Err(self.fail(&format!("waited {limit:?} for {what}, and ended qemu")));
        }
        Ok(())
    }

    /// Adds to the unread bytes, and says whether anything came within `patience`.
    pub(crate) fn receive(&mut self, patience: Duration) -> Result<bool> {
        match self.from_uart.recv_timeout(patience) {
            Ok(bytes) => self.unread.extend(bytes),
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            Err(RecvTimeoutError::Disconnected) => return Err(self.fail("qemu has ended")),
        }
        self.unread.extend(self.from_uart.try_iter().flatten());
        Ok(true)
    }

    fn take(&mut self, length: usize, and_drop: usize) -> String {
        let text = String::from_utf8_lossy(&self.unread[..length]).into_owned();
        self.unread.drain(..length + and_drop);
        text
    }

    fn fail(&mut self, problem: &str) -> Error {
        let mut message = problem.to_owned();
        let tail = &self.unread[self.unread.len().saturating_sub(SHOWN_BYTES)..];
        for line in String::from_utf8_lossy(tail).lines() {
            message += &format!("\n  device: {line}");
        }
        for line in self.process.end().lines() {
            message += &format!("\n  {line}");
        }
        anyhow!(message)
    }
}

fn find(bytes: &[u8], text: &str) -> Option<usize> {
    (0..=bytes.len()).find(|&at| bytes[at..].starts_with(text.as_bytes()))
}

/// Firmware that has hung reads nothing, so the caller must not be the one to block.
fn write_in_background(mut pipe: impl Write + Send + 'static) -> Sender<Vec<u8>> {
    let (sender, receiver) = mpsc::channel::<Vec<u8>>();
    thread::spawn(move || receiver.iter().try_for_each(|bytes| pipe.write_all(&bytes)));
    sender
}

fn read_in_background(mut pipe: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send(buffer[..length].to_vec()).is_ok() => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => break,
            }
        }
    });
    receiver
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pipe's read fails so under a handler without `SA_RESTART`, which safe code cannot install.
    struct InterruptedOnce(bool);

    impl Read for InterruptedOnce {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            match mem::replace(&mut self.0, true) {
                false => Err(ErrorKind::Interrupted.into()),
                true => Ok(0),
            }
        }
    }

    #[test]
    fn an_interrupted_read_is_not_the_end_of_qemu() {
        let output = read_in_background(InterruptedOnce(false).chain(&b"ok"[..]));
        assert_eq!(output.iter().collect::<Vec<_>>(), [b"ok"]);
    }
}
