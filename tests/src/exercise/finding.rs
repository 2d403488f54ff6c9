//! What went wrong in a run.

use std::fmt;

use crate::escape::escape;

/// The most bytes of an input or a reply that are shown.
const MOST_SHOWN: usize = 400;

/// What a device did that it should not have.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// It was not ready again within the time limit.
    Hang,
    /// It started again.
    Reset,
    /// qemu ended, as it does when a Cortex-M locks up.
    Crash,
    /// Its reply was not this one, which the recording has.
    Differs(Vec<u8>),
}

/// A problem, and the shortest input that was found to cause it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What went wrong.
    pub problem: Problem,
    /// The records that cause it after a boot. For a reply that differs, this is one record, and
    /// those before it in the recording were played too.
    pub inputs: Vec<Vec<u8>>,
    /// What the device sent after the last of them.
    pub reply: Vec<u8>,
    /// The last action that this record calls, if it calls any.
    pub action: Option<String>,
    /// Whether a second run confirmed it. If not, `inputs` is only the last record of the first.
    pub is_repeatable: bool,
}

fn shown(bytes: &[u8]) -> String {
    match bytes.split_at_checked(MOST_SHOWN) {
        Some((start, [_, ..])) => format!("{}... ({} bytes)", escape(start), bytes.len()),
        _ => escape(bytes),
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.problem {
            Problem::Hang => "the device hangs",
            Problem::Reset => "the device resets",
            Problem::Crash => "the device crashes, and qemu ends",
            Problem::Differs(_) => "the reply differs from the recording",
        })?;
        for input in &self.inputs {
            write!(f, "\n  input     {}", shown(input))?;
        }
        if let Problem::Differs(recorded) = &self.problem {
            write!(f, "\n  recorded  {}", shown(recorded))?;
        }
        if !self.reply.is_empty() {
            write!(f, "\n  reply     {}", shown(&self.reply))?;
        }
        match (&self.problem, &self.action) {
            (Problem::Differs(_), _) => Ok(()),
            _ if !self.is_repeatable => write!(f, "\n  It did not happen in a second run."),
            (_, Some(action)) => write!(f, "\n  If that is meant, add `--except {action}`."),
            (_, None) => Ok(()),
        }
    }
}
