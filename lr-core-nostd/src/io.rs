//! Feeds a parser from an `embedded-io` or `embedded-io-async` reader.

use crate::Parser;
use crate::dispatch::{Dispatch, TakesBytes};
use crate::driver::Source;
use crate::sources::Profile;
#[cfg(feature = "embedded-io")]
use embedded_io::{Error, ErrorKind};
#[cfg(not(feature = "embedded-io"))]
use embedded_io_async::{Error, ErrorKind};

impl<L: Profile + TakesBytes, T: Source<Word = L::Word>> Parser<L, T> {
    /// Reads once from a live link into `buffer`, parses what came, and returns how many bytes
    /// that was.
    ///
    /// A read of 0 bytes changes nothing: USB gives one for an empty packet, in the middle of a
    /// record. Where 0 means that the peer has gone, as on TCP, call [`abandon`](Self::abandon).
    ///
    /// A reader's error may stand for lost bytes, so any but `Interrupted` and `TimedOut` rejects
    /// the record as [`overrun`](Self::overrun) does. Reading may go on after it.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let mut uart = &b"led 1 on\nled 2 on"[..];
    /// assert_eq!(parser.receive_from(&mut uart, &mut [0; 32], &mut device), Ok(17));
    /// assert_eq!(parser.receive_from(&mut uart, &mut [0; 32], &mut device), Ok(0));
    /// // The second command still waits for its line end.
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// ```
    #[cfg(feature = "embedded-io")]
    pub fn receive_from<R: embedded_io::Read, H, const N: usize>(
        &mut self,
        reader: &mut R,
        buffer: &mut [u8; N],
        handler: &mut H,
    ) -> Result<usize, R::Error>
    where
        L: Dispatch<H>,
    {
        let outcome = reader.read(buffer);
        self.take(outcome, buffer, handler)
    }

    /// Awaits one read into `buffer`, and goes on as `receive_from` does.
    ///
    /// The parser changes only once the read is over, so this is as safe to cancel as that read.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # lr_doctests::run_at_once(async {
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let mut uart = &b"led 1 on\n"[..];
    /// let count = parser.receive_from_async(&mut uart, &mut [0; 32], &mut device).await;
    /// assert_eq!(count, Ok(9));
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// # });
    /// ```
    #[cfg(feature = "embedded-io-async")]
    pub async fn receive_from_async<R: embedded_io_async::Read, H, const N: usize>(
        &mut self,
        reader: &mut R,
        buffer: &mut [u8; N],
        handler: &mut H,
    ) -> Result<usize, R::Error>
    where
        L: Dispatch<H>,
    {
        let outcome = reader.read(buffer).await;
        self.take(outcome, buffer, handler)
    }

    /// As [`receive_from`](Self::receive_from), for input that has an end, such as a file.
    ///
    /// 0 is that end, which [finishes](Self::finish) the last record even if it has no terminator.
    /// On a live link that could run half a command.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let mut file = &b"led 1 on\nled 2 on"[..];
    /// while parser.read_from(&mut file, &mut [0; 8], &mut device) != Ok(0) {}
    /// assert_eq!(device.calls, ["led(1, true)", "led(2, true)"]);
    /// ```
    #[cfg(feature = "embedded-io")]
    pub fn read_from<R: embedded_io::Read, H, const N: usize>(
        &mut self,
        reader: &mut R,
        buffer: &mut [u8; N],
        handler: &mut H,
    ) -> Result<usize, R::Error>
    where
        L: Dispatch<H>,
    {
        let outcome = reader.read(buffer);
        self.take_or_finish(outcome, buffer, handler)
    }

    /// Awaits one read into `buffer`, and goes on as `read_from` does.
    ///
    /// The parser changes only once the read is over, so this is as safe to cancel as that read.
    ///
    /// ```
    /// # use lr_doctests::{Device, lamp};
    /// # lr_doctests::run_at_once(async {
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let mut file = &b"led 1 on\nled 2 on"[..];
    /// while parser.read_from_async(&mut file, &mut [0; 8], &mut device).await != Ok(0) {}
    /// assert_eq!(device.calls, ["led(1, true)", "led(2, true)"]);
    /// # });
    /// ```
    #[cfg(feature = "embedded-io-async")]
    pub async fn read_from_async<R: embedded_io_async::Read, H, const N: usize>(
        &mut self,
        reader: &mut R,
        buffer: &mut [u8; N],
        handler: &mut H,
    ) -> Result<usize, R::Error>
    where
        L: Dispatch<H>,
    {
        let outcome = reader.read(buffer).await;
        self.take_or_finish(outcome, buffer, handler)
    }

    fn take_or_finish<E: Error, H, const N: usize>(
        &mut self,
        outcome: Result<usize, E>,
        buffer: &[u8; N],
        handler: &mut H,
    ) -> Result<usize, E>
    where
        L: Dispatch<H>,
    {
        if let Ok(0) = outcome {
            self.finish(handler);
        }
        self.take(outcome, buffer, handler)
    }

    fn take<E: Error, H, const N: usize>(
        &mut self,
        outcome: Result<usize, E>,
        buffer: &[u8; N],
        handler: &mut H,
    ) -> Result<usize, E>
    where
        L: Dispatch<H>,
    {
        const { assert!(N > 0, "the buffer must have room for a byte") };
        let read = outcome.as_ref().map(|&count| buffer.get(..count));
        match read.map_err(E::kind) {
            Ok(Some([])) | Err(ErrorKind::Interrupted | ErrorKind::TimedOut) => {}
            Ok(Some(bytes)) => self.feed(bytes, handler),
            Ok(None) | Err(_) => self.overrun(handler),
        }
        outcome
    }
}
