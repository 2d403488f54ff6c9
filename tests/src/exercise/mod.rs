//! Plays generated input to firmware, and finds the shortest that makes it fail.

mod finding;
mod host;
mod recording;
mod session;
mod shorten;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::Qemu;
use crate::escape::unescape;
pub use finding::{Finding, Problem};
use host::{Host, last_action};
pub use recording::Recording;
use session::{Failure, Ping, Session};
use shorten::shorten;

/// A run ends after so many hangs, resets and crashes.
const MOST_FINDINGS: usize = 10;
/// The boots that shortening one input may take.
const MOST_ATTEMPTS: usize = 200;

/// A test of firmware that needs only its grammar: what `lr-compile generate` writes, valid and
/// wrong, played under qemu.
///
/// ```no_run
/// use lr_harness::{Board, Exercise, Qemu};
///
/// let qemu = Qemu::new(Board::Microbit, "firmware.elf").prompt("> ");
/// let report = Exercise::new(qemu, "console.lr").except(["restart"]).run()?;
/// assert!(report.findings.is_empty(), "{}", report.findings[0]);
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug)]
pub struct Exercise {
    qemu: Qemu,
    grammar: PathBuf,
    ping: String,
    silence: Option<Duration>,
    except: Vec<String>,
    seed: u64,
    count: Option<usize>,
}

/// What came of an [`Exercise`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The inputs that the device answered.
    pub recording: Recording,
    /// Empty if all went well.
    pub findings: Vec<Finding>,
}

impl Exercise {
    /// `grammar` is the grammar or the blob that the firmware runs. Unless `qemu` has a
    /// [prompt](Qemu::prompt), a [ping](Self::ping) is needed.
    pub fn new(qemu: Qemu, grammar: impl Into<PathBuf>) -> Self {
        Self {
            qemu,
            grammar: grammar.into(),
            ping: String::new(),
            silence: None,
            except: Vec::new(),
            seed: 0,
            count: None,
        }
    }

    /// A valid record that always gets the same reply, with the escapes of a transcript. It is sent
    /// after each input, and its reply shows that the device is ready again.
    pub fn ping(mut self, record: impl Into<String>) -> Self {
        self.ping = record.into();
        self
    }

    /// Keeps the line quiet for so long between an input and the ping, for records that end at a
    /// silence.
    pub fn silence(mut self, silence: Duration) -> Self {
        self.silence = Some(silence);
        self
    }

    /// Leaves out the inputs that call these actions, such as one that is meant to reset the device.
    pub fn except(mut self, actions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.except.extend(actions.into_iter().map(Into::into));
        self
    }

    /// The same seed gives the same inputs.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Generates so many valid records and so many wrong ones. The default is as many as it takes
    /// to reach everything.
    pub fn count(mut self, count: usize) -> Self {
        self.count = Some(count);
        self
    }

    /// Looks for hangs, resets and crashes. After each it boots again, and leaves that action out.
    pub fn run(&self) -> Result<Report> {
        let ping = unescape(&self.ping)?;
        let mut player = self.player(&ping)?;
        let seed = format!("--seed={}", self.seed);
        let count = self.count.map(|count| format!("--count={count}"));
        let options = Vec::from_iter([&seed].into_iter().chain(&count).map(String::as_str));
        let generate = |options: &[&str]| self.qemu.compiler.generate(&self.grammar, options);
        let mut inputs = generate(&options)?;
        inputs.extend(generate(&[&options[..], &["--wrong"]].concat())?);
        player.play(&inputs, MOST_FINDINGS)
    }

    /// Plays the inputs of a recording again, and also looks for replies that differ. Of those, it
    /// reports the one with the shortest input for each action.
    pub fn compare(&self, recording: &Recording) -> Result<Report> {
        let ping = unescape(&self.ping)?;
        let mut player = self.player(&ping)?;
        let inputs = Vec::from_iter(recording.inputs().map(<[u8]>::to_vec));
        let calls = player.host.calls(&inputs)?;
        // A second boot would not be in the state that was recorded.
        let mut report = player.play(&inputs, 1)?;
        let recorded = recording.0.iter().zip(&calls);
        let played = recorded.filter(|it| player.host.allows(it.1));
        let mut differences = Vec::new();
        for (((input, recorded), calls), (_, reply)) in played.zip(&report.recording.0) {
            differences.extend((reply != recorded).then(|| Finding {
                problem: Problem::Differs(recorded.clone()),
                inputs: vec![input.clone()],
                reply: reply.clone(),
                action: last_action(calls),
                is_repeatable: true,
            }));
        }
        differences.sort_by_key(|it| (it.action.clone(), it.inputs[0].len()));
        differences.dedup_by_key(|it| it.action.clone());
        differences.sort_by_key(|it| it.inputs[0].len());
        report.findings.extend(differences);
        Ok(report)
    }

    fn player<'a>(&'a self, ping: &'a [u8]) -> Result<Player<'a>> {
        let qemu = &self.qemu;
        ensure!(
            qemu.prompt.is_some() || !ping.is_empty(),
            "nothing tells that the device is still alive: give `--prompt` or `--ping`"
        );
        Ok(Player {
            qemu,
            host: Host::new(
                &qemu.compiler,
                &self.grammar,
                ping,
                &self.except,
                self.silence.is_some(),
            )?,
            ping: (!ping.is_empty())
                .then(|| Ping::learn(qemu, ping, self.silence.unwrap_or_default()))
                .transpose()?,
        })
    }
}

struct Player<'a> {
    qemu: &'a Qemu,
    host: Host<'a>,
    ping: Option<Ping>,
}

impl Player<'_> {
    fn boot(&self) -> Result<Session> {
        Session::start(self.qemu, self.ping.clone())
    }

    fn play(&mut self, inputs: &[Vec<u8>], most_findings: usize) -> Result<Report> {
        let (mut report, mut session, mut history) = (Report::default(), self.boot()?, Vec::new());
        for (input, calls) in inputs.iter().zip(self.host.calls(inputs)?) {
            if !self.host.allows(&calls) {
                continue;
            }
            history.push(input.clone());
            match session.play(input) {
                Ok(reply) => report.recording.0.push((input.clone(), reply)),
                Err(failure) => {
                    drop(session);
                    let finding = self.explain(std::mem::take(&mut history), failure)?;
                    let action = finding.action.clone();
                    if !report.findings.iter().any(|it| it.inputs == finding.inputs) {
                        report.findings.push(finding);
                    }
                    if report.findings.len() >= most_findings {
                        break;
                    }
                    self.host.except.extend(action);
                    session = self.boot()?;
                }
            }
        }
        Ok(report)
    }

    /// Shortens the inputs since the boot, of which the last has failed.
    fn explain(&self, history: Vec<Vec<u8>>, (problem, mut reply): Failure) -> Result<Finding> {
        let mut is_repeatable = false;
        let mut fails = |inputs: &[Vec<u8>]| {
            let mut session = self.boot()?;
            let mut outcomes = inputs.iter().map(|input| session.play(input)).enumerate();
            let failure = outcomes.find_map(|(index, outcome)| Some((index, outcome.err()?)));
            let same = failure.filter(|it| it.0 + 1 == inputs.len() && it.1.0 == problem);
            Ok(same
                .map(|it| (reply, is_repeatable) = (it.1.1, true))
                .is_some())
        };
        let (mut inputs, mut budget) = (history[history.len() - 1..].to_vec(), MOST_ATTEMPTS);
        if !fails(&inputs)? {
            match fails(&history)? {
                true => inputs = shorten(history, &mut budget, &mut fails)?,
                false => budget = 0,
            }
        }
        for index in (0..inputs.len()).rev() {
            inputs[index] = shorten(inputs[index].clone(), &mut budget, |shorter| {
                let mut inputs = inputs.clone();
                inputs[index] = shorter.to_vec();
                Ok(self.host.allows_alone(shorter)? && fails(&inputs)?)
            })?;
        }
        Ok(Finding {
            problem,
            action: self
                .host
                .calls(&inputs)?
                .last()
                .and_then(|it| last_action(it)),
            inputs,
            reply,
            is_repeatable,
        })
    }
}
