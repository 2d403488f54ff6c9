//! Runs an entered line one command at a time.

use super::Console;
use super::keys::Key;
use super::report::Entered;
use crate::dispatch::{Bound, Dispatch, Listener};
use crate::driver::Source;
use crate::error::Error;
use crate::pull::catcher::{Catcher, Pull};
use crate::pull::{Backlog, Commands, Input};
use core::fmt::Write;
use core::mem;

/// In place of an offset in the line: the parser has had its end too.
const FINISHED: usize = usize::MAX;

impl<const LINE: usize, const HISTORY: usize> Console<LINE, HISTORY> {
    /// As [`Commands::next`], with `input` taken as keys. Call it until it gives `None`.
    ///
    /// It explains an error before it returns it, and writes the next prompt once the last command
    /// of a line has been handled. [`Input::Finish`] and [`Input::Abandon`] cancel the line that is
    /// being typed.
    ///
    /// ```
    /// # use lr_core_nostd::console::Console;
    /// # use lr_core_nostd::pull::Input;
    /// # use lr_doctests::{Device, lamp};
    /// # let mut device = Device::default();
    /// let mut commands = lamp::Commands::new(lamp::Parser::new());
    /// let mut console = Console::<80, 256>::new("> ");
    /// let mut keys = Input::Bytes(b"l\t1 on\r");
    /// let first = console.next_command(&mut keys, &mut commands, &mut device);
    /// assert_eq!(first, Some(Ok(lamp::Command::Led { index: 1, on: true })));
    /// assert_eq!(console.next_command(&mut keys, &mut commands, &mut device), None);
    /// assert_eq!(device.screen, "led 1 on\r\n> ");
    /// ```
    pub fn next_command<'a, L, T, H>(
        &mut self,
        input: &mut Input<'_>,
        commands: &'a mut Commands<L, T>,
        handler: &mut H,
    ) -> Option<Result<L::Command<'a>, Error>>
    where
        L: Pull<Inner: Dispatch<H>>,
        T: Source<Word = L::Word>,
        H: Write,
    {
        loop {
            if let Some(done) = commands.line {
                self.run_from(done, commands, handler);
                if commands.caught.outcome.is_some() {
                    return commands.deliver();
                } else if commands.line == Some(FINISHED) {
                    commands.line = None;
                    self.line.forget();
                    self.prompt(handler);
                }
                continue;
            }
            let byte = match mem::replace(input, Input::USED) {
                Input::Bytes([]) => return None,
                Input::Bytes([byte, rest @ ..]) => {
                    *input = Input::Bytes(rest);
                    *byte
                }
                Input::Finish | Input::Abandon => Key::CANCEL.0 as u8,
                // A person may pause between any two keys.
                Input::Silence => return None,
                Input::Overrun => {
                    self.overrun(handler);
                    return None;
                }
            };
            let caught = &mut commands.caught;
            let catcher = &mut Catcher { caught, handler };
            if !self.feed(byte, &mut commands.parser, catcher) {
                continue;
            } else if self.line.bytes().is_empty() {
                self.prompt(catcher);
            } else {
                commands.parser.reset();
                commands.line = Some(0);
            }
        }
    }

    /// Parses the line from the offset `done`, or else its end, as far as the next command or error.
    fn run_from<L, T, H>(&self, done: usize, commands: &mut Commands<L, T>, handler: &mut H)
    where
        L: Pull<Inner: Dispatch<H>>,
        T: Source<Word = L::Word>,
        H: Write,
    {
        let (prompt, line) = (self.prompt, self.line.bytes());
        let mut input = match line.get(done..) {
            _ if done == FINISHED => Input::USED,
            Some(rest @ [_, ..]) => Input::Bytes(rest),
            Some([]) => Input::Finish,
            // `overrun` has emptied the line, and the part that was parsed must not run.
            None => Input::Abandon,
        };
        let is_end = !matches!(input, Input::Bytes([_, ..]));
        let (caught, entered) = (&mut commands.caught, Entered { prompt, line });
        let backlog = Backlog::take(caught, handler);
        let catcher = &mut Catcher { caught, handler };
        let sink = &mut Bound::<L, _, T>::new(catcher);
        sink.listener = Listener::Both(&entered);
        backlog.resume(&mut commands.parser.driver, &mut input, sink);
        commands.line = Some(match input {
            Input::Bytes(_) if is_end => FINISHED,
            Input::Bytes(rest) => line.len().wrapping_sub(rest.len()),
            _ => done,
        });
    }
}
