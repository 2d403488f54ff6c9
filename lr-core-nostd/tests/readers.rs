//! `read_from` and `read_from_async`.

mod support;

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_io::{ErrorKind, ErrorType};
use support::{Log, fast};

type Outcome = Result<&'static str, ErrorKind>;

/// Gives each outcome in turn, and then the end of the input. An awaited read is pending once.
struct Script(std::slice::Iter<'static, Outcome>);

impl ErrorType for Script {
    type Error = ErrorKind;
}

impl embedded_io::Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let text = self.0.next().copied().unwrap_or(Ok(""))?;
        buffer
            .iter_mut()
            .zip(text.bytes())
            .for_each(|(to, byte)| *to = byte);
        Ok(text.len())
    }
}

impl embedded_io_async::Read for Script {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let mut polls = [Poll::Pending, Poll::Ready(())].into_iter();
        std::future::poll_fn(|_| polls.next().unwrap()).await;
        embedded_io::Read::read(self, buffer)
    }
}

/// Both readers must pass on each outcome, and make exactly `calls`.
fn check(outcomes: &'static [Outcome], calls: &[&str]) {
    let context = &mut Context::from_waker(Waker::noop());
    for awaits in [false, true] {
        let (mut script, mut log) = (Script(outcomes.iter()), Log::default());
        let (mut parser, mut buffer) = (fast::Parser::new(), [0; 8]);
        for outcome in outcomes.iter().chain(&[Ok("")]) {
            let got = if awaits {
                // The first attempt is cancelled, which must lose nothing.
                let cancelled = parser.read_from_async(&mut script, &mut buffer, &mut log);
                assert!(pin!(cancelled).poll(context).is_pending());
                let mut read = pin!(parser.read_from_async(&mut script, &mut buffer, &mut log));
                assert!(read.as_mut().poll(context).is_pending());
                read.poll(context)
            } else {
                Poll::Ready(parser.read_from(&mut script, &mut buffer, &mut log))
            };
            assert_eq!(got, Poll::Ready(outcome.map(str::len)));
        }
        assert_eq!(log.0, calls);
    }
}

#[test]
fn pieces_are_joined_and_the_end_finishes_the_last_record() {
    check(&[Ok("set 1"), Ok("2\nse"), Ok("t 3")], &["set 12", "set 3"]);
}

#[test]
fn a_fault_on_the_line_spoils_only_its_record() {
    let outcomes = &[Ok("set 1"), Err(ErrorKind::Other), Ok("0\nset 2\n")];
    check(outcomes, &["overrun", "set 2"]);
}

#[test]
fn a_pause_loses_nothing() {
    let outcomes = &[
        Ok("set 1"),
        Err(ErrorKind::TimedOut),
        Err(ErrorKind::Interrupted),
        Ok("0\n"),
    ];
    check(outcomes, &["set 10"]);
}

#[test]
fn a_reader_that_claims_more_than_the_buffer_holds_has_lost_bytes() {
    check(&[Ok("set 1+2+3+4"), Ok("\n")], &["overrun"]);
}
