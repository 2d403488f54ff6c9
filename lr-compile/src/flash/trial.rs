//! The host's part in a trial: it opens update mode through the new table, and confirms it there.

use std::time::Duration;

use lr_core_nostd::update::UpdateError;
use lr_core_nostd::update::wire::Request;

use super::link::ATTEMPTS;
use super::upload::{close, done, greet};
use super::{Error, Link, Port};

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub timeout_ms: u32,
    /// The command that opens update mode in the new table. With none, only the firmware confirms.
    pub reopen: Option<&'a str>,
}

impl Trial<'_> {
    /// Succeeds once the device boots the table with `checksum`. `open` is the old table's command.
    ///
    /// It takes two visits, since firmware writes a confirmation when it next switches tables.
    pub(super) fn confirm(
        self,
        link: &mut Link<impl Port>,
        checksum: u32,
        open: Option<&str>,
    ) -> Result<(), Error> {
        let patience = link.attempts_in(Duration::from_millis(self.timeout_ms.into()));
        let mut was_asked = false;
        for _ in 0..ATTEMPTS {
            // Waiting out the trial, and trying the old command, tells what the device has now.
            let reached = match greet(link, self.reopen, patience) {
                Err(Error::Absent) => greet(link, open, ATTEMPTS),
                reached => reached,
            };
            match reached {
                Ok(_) => was_asked = true,
                Err(Error::Absent) if was_asked => break,
                Err(lost) if was_asked => return Err(Error::Unconfirmed(lost.into())),
                Err(lost) => {
                    close(link, false);
                    return Err(Error::Unreached(lost.into()));
                }
            }
            let answer = link.ask(Request::Confirm { checksum }, done);
            close(link, true);
            match answer {
                Ok(()) => return Ok(()),
                Err(error) if error.is(UpdateError::Unconfirmed) => return Err(Error::Undone),
                Err(error) if error.is(UpdateError::Pending) => {}
                // The device may have been reset, and the next visit will tell.
                Err(Error::Silent) => {}
                Err(lost) => return Err(Error::Unconfirmed(lost.into())),
            }
        }
        close(link, false);
        Err(Error::Unconfirmed(Error::Silent.into()))
    }
}
