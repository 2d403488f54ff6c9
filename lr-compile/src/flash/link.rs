//! Requests and replies over a line that loses, repeats and damages bytes.

use std::io;
use std::time::{Duration, Instant};

use lr_core_nostd::update::wire::{Framer, REPLY, Reply, Request, VERSION};

use super::Error;

/// How often a request is sent before the device counts as gone.
pub const ATTEMPTS: usize = 8;

/// A line to a device.
pub trait Port {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Waits for some bytes, and gives 0 if none came in time. A signal may interrupt it.
    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;
}

/// Stop-and-wait: one request at a time, sent again until its reply comes.
pub struct Link<P> {
    port: P,
    timeout: Duration,
    sequence: u8,
    incoming: Framer,
}

impl<P: Port> Link<P> {
    pub fn new(port: P, timeout: Duration) -> Self {
        Self {
            port,
            timeout,
            sequence: 0,
            incoming: Framer::new(),
        }
    }

    /// How many unanswered attempts outlast `duration`.
    pub fn attempts_in(&self, duration: Duration) -> usize {
        duration.div_duration_f64(self.timeout).ceil() as usize + 1
    }

    /// Sends bytes that are meant for the device's console.
    pub fn type_text(&mut self, text: &[u8]) -> Result<(), Error> {
        Ok(self.port.send(text)?)
    }

    /// Sends `request` until a reply comes that `expect` takes, or a refusal.
    pub fn ask<T>(
        &mut self,
        request: Request,
        expect: impl Fn(Reply) -> Option<T>,
    ) -> Result<T, Error> {
        self.ask_after(b"", ATTEMPTS, request, expect)
    }

    /// Like [`Self::ask`], with `text` sent before each attempt.
    pub fn ask_after<T>(
        &mut self,
        text: &[u8],
        attempts: usize,
        request: Request,
        expect: impl Fn(Reply) -> Option<T>,
    ) -> Result<T, Error> {
        let bytes = [text, &self.next_frame(request)].concat();
        self.sequence = self.sequence.wrapping_add(1);
        for _ in 0..attempts {
            self.port.send(&bytes)?;
            if let Some(answer) = self.wait(&expect)? {
                return Ok(answer);
            }
        }
        Err(Error::Silent)
    }

    /// The bytes that asking `request` now would send.
    pub fn next_frame(&self, request: Request) -> Vec<u8> {
        let mut framer = Framer::new();
        let frame = framer.write(VERSION, self.sequence.wrapping_add(1), &request);
        frame.expect("every request fits a frame").to_vec()
    }

    /// Passes over console output, echoes, and late replies to earlier requests.
    fn wait<T>(&mut self, expect: impl Fn(Reply) -> Option<T>) -> Result<Option<T>, Error> {
        let start = Instant::now();
        let mut buffer = [0; 256];
        while let Some(left) = self.timeout.checked_sub(start.elapsed()) {
            let len = match self.port.receive(&mut buffer, left) {
                Ok(0) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                outcome => outcome?,
            };
            for &byte in &buffer[..len] {
                let frame = self.incoming.read(byte);
                let Some(frame) = frame.filter(|f| f.tag >= REPLY && f.sequence == self.sequence)
                else {
                    continue;
                };
                if frame.tag != REPLY | VERSION {
                    return Err(Error::Protocol(frame.tag - REPLY));
                }
                match postcard::from_bytes(frame.message).map_err(|_| Error::Unintelligible)? {
                    Reply::Refused(reason) => return Err(Error::Refused(reason)),
                    reply => match expect(reply) {
                        Some(answer) => return Ok(Some(answer)),
                        None => continue,
                    },
                }
            }
        }
        Ok(None)
    }
}
