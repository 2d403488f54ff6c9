//! A prompt for any parser that takes bytes: line editing, history, completion, help and errors
//! with a caret, all from the tables. See [`Console`].

mod complete;
mod help;
mod history;
mod keys;
mod line;
mod rehearse;
mod report;
mod screen;
mod tokens;

use crate::dispatch::{Dispatch, TakesBytes};
use crate::driver::Source;
use crate::format::Section;
use crate::parser::Parser;
use crate::sources::Profile;
use core::fmt::Write;
use history::History;
use keys::{Key, Keyboard};
use line::Line;
use screen::Screen;

/// A line editor in front of a [`Parser`]. It holds a line of `LINE` bytes, and as many earlier
/// lines as fit in `HISTORY` bytes.
///
/// Each line is one whole input to the parser, which is reset whenever the console uses it. Output
/// has CR LF line ends, and what cannot be written is dropped.
///
/// ```
/// use lr_core_nostd::console::Console;
/// use lr_core_nostd::untyped::{Handler, Parser};
///
/// fn serve(keys: &[u8], parser: &mut Parser<'_>, device: &mut (impl Handler + core::fmt::Write)) {
///     let mut console = Console::<80, 256>::new("> ");
///     console.prompt(device);
///     for &key in keys {
///         if console.feed(key, parser, device) {
///             console.prompt(device);
///         }
///     }
/// }
/// ```
pub struct Console<const LINE: usize, const HISTORY: usize> {
    prompt: &'static str,
    keyboard: Keyboard,
    /// Bytes of this line were lost, so the rest of it is ignored.
    lost: bool,
    line: Line<LINE>,
    history: History<HISTORY>,
}

impl<const LINE: usize, const HISTORY: usize> Console<LINE, HISTORY> {
    /// A console with an empty line and no history. `prompt` is plain text on one line.
    pub const fn new(prompt: &'static str) -> Self {
        Self {
            prompt,
            keyboard: Keyboard::NEW,
            lost: false,
            line: Line::NEW,
            history: History::NEW,
        }
    }

    /// Writes the prompt and whatever has been typed. Call it at the start, after each line, and
    /// after printing something of your own in the middle of one.
    pub fn prompt(&self, terminal: &mut impl Write) {
        self.line.draw(self.prompt, &mut Screen(terminal));
    }

    /// Takes one byte from the terminal. Returns whether it ended a line, so that the next
    /// [`prompt`](Self::prompt) is due.
    ///
    /// `handler` is also the way to the terminal. Its actions run only when a line is entered. The
    /// console explains each error before the handler hears of it, except a
    /// [`Refusal`](crate::Refusal), whose reason only the handler knows.
    pub fn feed<L, T, H>(&mut self, byte: u8, parser: &mut Parser<L, T>, handler: &mut H) -> bool
    where
        L: Profile + Dispatch<H> + TakesBytes,
        T: Source<Word = L::Word>,
        H: Write,
    {
        let mut ended = false;
        for key in self.keyboard.read(byte).into_iter().flatten() {
            let screen = &mut Screen(handler);
            match key {
                Key::Enter => {
                    self.line.edit(Key::End, screen);
                    screen.end_line();
                    self.enter(parser, handler);
                }
                Key::Cancel => {
                    self.line.edit(Key::End, screen);
                    screen.line("^C");
                }
                _ if self.lost => {}
                Key::Tab => complete::complete(parser, &mut self.line, self.prompt, screen),
                Key::Up => self.line.recall(self.history.older(), screen),
                Key::Down => self.line.recall(self.history.newer(), screen),
                key => self.line.edit(key, screen),
            }
            if matches!(key, Key::Enter | Key::Cancel) {
                self.line.forget();
                self.history.rewind();
                (self.lost, ended) = (false, true);
            }
        }
        ended
    }

    /// Says that bytes were lost here. The line is dropped up to its end, so that neither what
    /// came before the gap nor what comes after it can run.
    pub fn overrun(&mut self, terminal: &mut impl Write) {
        if !self.lost {
            let screen = &mut Screen(terminal);
            screen.end_line();
            report::error(crate::ErrorKind::Overrun, screen);
        }
        self.line.forget();
        (self.keyboard, self.lost) = (Keyboard::NEW, true);
    }

    fn enter<L, T, H>(&mut self, parser: &mut Parser<L, T>, handler: &mut H)
    where
        L: Profile + Dispatch<H>,
        T: Source<Word = L::Word>,
        H: Write,
    {
        let screen = &mut Screen(handler);
        if self.line.is_overlong() {
            screen.text("error: a line holds at most ");
            screen.number(LINE);
            return screen.line(" bytes");
        }
        let line = self.line.bytes();
        if line.trim_ascii().is_empty() {
            return;
        }
        self.history.remember(line);
        match help::topic(parser, line) {
            Some(topic) => help::show(parser.driver.tables().table(Section::Help), topic, screen),
            None => report::run(parser, self.prompt, line, handler),
        }
    }
}
