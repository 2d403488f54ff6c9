//! `receive_from`, `read_from` and their async twins.

mod support;

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_io::{ErrorKind, ErrorType};
use support::{Log, fast};

type Outcome = Result<&'static str, ErrorKind>;

/// Gives each outcome in turn, and then 0 bytes. An awaited read is pending once.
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

/// What a blocking reader and its async twin call. Both must pass on each outcome, and agree.
macro_rules! calls {
    ($blocking:ident, $awaited:ident, $outcomes:expr) => {{
        let context = &mut Context::from_waker(Waker::noop());
        let [blocking, awaited] = [false, true].map(|awaits| {
            let (mut script, mut log) = (Script($outcomes.iter()), Log::default());
            let (mut parser, mut buffer) = (fast::Parser::new(), [0; 8]);
            for outcome in $outcomes.iter().chain(&[Ok("")]) {
                let got = if awaits {
                    // The first attempt is cancelled, which must lose nothing.
                    let cancelled = parser.$awaited(&mut script, &mut buffer, &mut log);
                    assert!(pin!(cancelled).poll(context).is_pending());
                    let mut read = pin!(parser.$awaited(&mut script, &mut buffer, &mut log));
                    assert!(read.as_mut().poll(context).is_pending());
                    read.poll(context)
                } else {
                    Poll::Ready(parser.$blocking(&mut script, &mut buffer, &mut log))
                };
                assert_eq!(got, Poll::Ready(outcome.map(str::len)));
            }
            log.0
        });
        assert_eq!(blocking, awaited);
        blocking
    }};
}

fn from_a_link(outcomes: &'static [Outcome]) -> Vec<String> {
    calls!(receive_from, receive_from_async, outcomes)
}

fn from_a_file(outcomes: &'static [Outcome]) -> Vec<String> {
    calls!(read_from, read_from_async, outcomes)
}

/// Every reader must make exactly `calls`.
fn check(outcomes: &'static [Outcome], calls: &[&str]) {
    assert_eq!(from_a_link(outcomes), calls);
    assert_eq!(from_a_file(outcomes), calls);
}

#[test]
fn pieces_are_joined_and_only_a_file_may_lack_its_last_terminator() {
    let outcomes = &[Ok("set 1"), Ok("2\nse"), Ok("t 3")];
    assert_eq!(from_a_link(outcomes), ["set 12"]);
    assert_eq!(from_a_file(outcomes), ["set 12", "set 3"]);
}

#[test]
fn an_empty_packet_does_not_end_a_record_on_a_link() {
    let outcomes = &[Ok("set 10"), Ok(""), Ok("0\n")];
    assert_eq!(from_a_link(outcomes), ["set 100"]);
    assert_eq!(from_a_file(outcomes), ["set 10", "syntax"]);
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
