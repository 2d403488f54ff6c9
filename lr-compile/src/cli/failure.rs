//! The ways a command can stop early, and the exit status of each.

use std::io;
use std::process::ExitCode;

use super::output;
use crate::diagnostic::Reported;

#[derive(Debug)]
pub enum Failure {
    /// The grammar, the blob or a record was rejected, and the reason is already printed.
    Reported,
    /// The grammar, the blob or a record was rejected for this reason.
    Rejected(String),
    /// A wrong call, or a file that cannot be read or written.
    Usage(String),
    /// The reader of standard output has seen all that it wants.
    ClosedPipe,
}

impl Failure {
    /// Prints what is still unsaid and gives the exit status.
    pub fn exit(self) -> ExitCode {
        let (status, message) = match self {
            Self::ClosedPipe => (0, None),
            Self::Reported => (1, None),
            Self::Rejected(message) => (1, Some(message)),
            Self::Usage(message) => (2, Some(message)),
        };
        if let Some(message) = message {
            output::error(&message);
        }
        ExitCode::from(status)
    }
}

impl From<Reported> for Failure {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

/// For writes to standard output only: any other error should name its file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(format!("cannot write to standard output: {error}")),
        }
    }
}
