//! qemu's machine protocol, QMP, for pressing the reset button and for hearing of resets.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

pub(crate) struct Monitor {
    socket: BufReader<UnixStream>,
    /// Whether the machine has reset itself, as far as has been heard.
    has_reset: bool,
}

impl Monitor {
    pub(crate) fn greet(socket: UnixStream, time_limit: Duration) -> Result<Self> {
        socket.set_nonblocking(false)?;
        socket.set_read_timeout(Some(time_limit))?;
        let mut monitor = Monitor {
            socket: BufReader::new(socket),
            has_reset: false,
        };
        monitor.execute("qmp_capabilities")?;
        Ok(monitor)
    }

    pub(crate) fn execute(&mut self, command: &str) -> Result<()> {
        self.exchange(command, |message| message.get("return").is_some())
    }

    /// Resets the machine. The command's own answer may come before the reset has happened.
    pub(crate) fn reset(&mut self) -> Result<()> {
        let (mut answered, mut happened) = (false, false);
        self.exchange("system_reset", |message| {
            answered |= message.get("return").is_some();
            happened |= message["event"] == "RESET";
            answered && happened
        })
    }

    /// Whether the machine has reset itself since it was started.
    pub(crate) fn has_reset(&mut self) -> Result<bool> {
        self.execute("query-status")?;
        Ok(self.has_reset)
    }

    fn exchange(&mut self, command: &str, mut done: impl FnMut(&Value) -> bool) -> Result<()> {
        let request = format!("{}\n", json!({ "execute": command }));
        self.socket.get_mut().write_all(request.as_bytes())?;
        loop {
            let mut line = String::new();
            let read = self.socket.read_line(&mut line);
            let length = read.with_context(|| format!("qemu did not answer `{command}`"))?;
            ensure!(length > 0, "qemu ended during `{command}`");
            let message: Value = serde_json::from_str(&line)?;
            ensure!(message.get("error").is_none(), "qemu refused: {line}");
            self.has_reset |= message["event"] == "RESET" && message["data"]["guest"] == true;
            if done(&message) {
                return Ok(());
            }
        }
    }
}
