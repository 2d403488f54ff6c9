//! One boot of the device, and how to tell that it has finished with an input.

use std::time::{Duration, Instant};
use std::{mem, thread};

use anyhow::{Context, Result};

use super::Problem;
use crate::device::QUIET;
use crate::{Device, Qemu};

/// An input that always gets the same reply.
#[derive(Clone)]
pub(super) struct Ping {
    input: Vec<u8>,
    reply: Vec<u8>,
    /// How long the line must be quiet before it.
    silence: Duration,
}

pub(super) struct Session {
    device: Device,
    /// Without one, the prompt tells.
    ping: Option<Ping>,
    /// The first line after a boot. It shows a reset that is only a jump to the start.
    greeting: Option<String>,
}

/// A problem, and what the device had sent.
pub(super) type Failure = (Problem, Vec<u8>);

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Boots the device, and gives its greeting.
fn boot(qemu: &Qemu) -> Result<(Device, Vec<String>)> {
    let mut device = qemu.boot()?;
    let lines = match qemu.prompt {
        Some(_) => device.read_to_prompt()?,
        None => Vec::from_iter(device.read_until_quiet()?.lines().map(str::to_owned)),
    };
    Ok((device, lines))
}

impl Ping {
    pub(super) fn learn(qemu: &Qemu, input: &[u8], silence: Duration) -> Result<Self> {
        const WHAT: &str = "the same reply to each ping";
        let (mut device, start) = (boot(qemu)?.0, Instant::now());
        // The first reply may differ, or come after the end of the greeting.
        for _ in 0..3 {
            thread::sleep(silence);
            device.send(input)?;
        }
        loop {
            let is_quiet = !device.receive(QUIET)?;
            let heard = &device.unread;
            let mut ends = (1..=heard.len() / 2)
                .rev()
                .map(|it| heard.split_at(heard.len() - it));
            if let Some((_, reply)) = ends.find(|(rest, end)| is_quiet && rest.ends_with(end)) {
                let (input, reply) = (input.to_vec(), reply.to_vec());
                return Ok(Self {
                    input,
                    reply,
                    silence,
                });
            }
            let waited = device.check_time(start, WHAT);
            waited.context("choose a `--ping` that the firmware always answers alike")?;
        }
    }
}

impl Session {
    pub(super) fn start(qemu: &Qemu, ping: Option<Ping>) -> Result<Self> {
        let (mut device, lines) = boot(qemu)?;
        if let Some(ping) = &ping {
            device.send(&ping.input)?;
            let is_answered = |heard: &[u8]| heard.ends_with(&ping.reply).then_some(());
            device.wait_for("the reply to the ping", is_answered)?;
            device.unread.clear();
        }
        let greeting = lines.into_iter().find(|line| !line.trim().is_empty());
        Ok(Self {
            device,
            ping,
            greeting,
        })
    }

    /// The reply. After a failure the session is of no more use.
    pub(super) fn play(&mut self, input: &[u8]) -> Result<Vec<u8>, Failure> {
        let outcome = self.exchange(input).unwrap_or(Err(Problem::Crash));
        let mut reply = mem::take(&mut self.device.unread);
        match outcome {
            Ok(length) => reply.truncate(length),
            Err(problem) => return Err((problem, reply)),
        }
        Ok(reply)
    }

    /// The length of the reply. The outer error is that qemu has ended.
    fn exchange(&mut self, input: &[u8]) -> Result<Result<usize, Problem>> {
        let prompt = self.device.settings.prompt.clone().unwrap_or_default();
        let is_line = matches!(input.last(), Some(b'\r' | b'\n'));
        let (after, end) = match &self.ping {
            Some(ping) => (&ping.input[..], &ping.reply[..]),
            None => (if is_line { &b""[..] } else { b"\n" }, prompt.as_bytes()),
        };
        // Any other control character may make a console print its prompt again.
        let controls = input.iter().chain(after).filter(|it| it.is_ascii_control());
        let may_go_on = self.ping.is_none() && controls.count() > 1;
        self.device.send(input)?;
        thread::sleep(
            self.ping
                .as_ref()
                .map_or(Duration::ZERO, |ping| ping.silence),
        );
        self.device.send(after)?;

        let (start, limit) = (Instant::now(), self.device.settings.time_limit);
        loop {
            let is_quiet = !self.device.receive(QUIET)?;
            let heard = &self.device.unread;
            let starts_line = |reply: &&[u8]| reply.last().is_none_or(|&it| it == b'\n');
            let reply = heard
                .strip_suffix(end)
                .filter(|it| self.ping.is_some() || starts_line(it));
            let reply = reply.filter(|_| is_quiet || !may_go_on);
            if reply.is_none() && !is_quiet && start.elapsed() <= limit {
                continue;
            }
            let is_greeted = |line: &String| holds(heard, line.as_bytes());
            if self.greeting.as_ref().is_some_and(is_greeted) || self.device.monitor.has_reset()? {
                return Ok(Err(Problem::Reset));
            } else if let Some(reply) = reply {
                return Ok(Ok(reply.len()));
            } else if start.elapsed() > limit {
                return Ok(Err(Problem::Hang));
            }
        }
    }
}
