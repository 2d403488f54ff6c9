//! A prompt for any parser that takes bytes: line editing, history, completion, help and errors
//! with a caret, all from the tables. See [`Console`].

mod choices;
mod complete;
mod help;
mod history;
mod keys;
mod line;
mod pull;
mod rehearse;
mod report;
mod screen;
mod text;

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
// The buffers come last, so that the other fields are within reach of the shortest loads.
#[repr(C)]
pub struct Console<const LINE: usize, const HISTORY: usize> {
    keyboard: Keyboard,
    /// Bytes of this line were lost, so the rest of it is ignored.
    lost: bool,
    prompt: &'static str,
    line: Line<LINE>,
    history: History<HISTORY>,
}

impl<const LINE: usize, const HISTORY: usize> Console<LINE, HISTORY> {
    /// A console with an empty line and no history. `prompt` is plain text on one line.
    ///
    /// ```
    /// # use lr_core_nostd::console::Console;
    /// // A line of up to 80 bytes, and no history.
    /// let console = Console::<80, 0>::new("lamp> ");
    /// let mut screen = String::new();
    /// console.prompt(&mut screen);
    /// assert_eq!(screen, "lamp> ");
    /// ```
    pub const fn new(prompt: &'static str) -> Self {
        Self {
            prompt,
            keyboard: Keyboard::NEW,
            lost: false,
            line: Line::new(),
            history: History::new(),
        }
    }

    /// Writes the prompt and whatever has been typed. Call it at the start, after each line, and
    /// after printing something of your own in the middle of one.
    ///
    /// ```
    /// # use lr_core_nostd::console::Console;
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// # let mut console = Console::<80, 256>::new("> ");
    /// console.feed(b'l', &mut parser, &mut device);
    /// // A message of your own has interrupted the line, so draw it again.
    /// let mut screen = String::from("\r\nbattery low\r\n");
    /// console.prompt(&mut screen);
    /// assert!(screen.ends_with("\n> l"));
    /// ```
    pub fn prompt(&self, terminal: &mut impl Write) {
        self.line.draw(self.prompt, terminal);
    }

    /// Takes one byte from the terminal. Returns whether it ended a line, so that the next
    /// [`prompt`](Self::prompt) is due.
    ///
    /// `handler` is also the way to the terminal. Its actions run only when a line is entered. The
    /// console explains each error before the handler hears of it, except a
    /// [`Refusal`](crate::Refusal), whose reason only the handler knows.
    ///
    /// ```
    /// # use lr_core_nostd::console::Console;
    /// # use lr_doctests::{Device, lamp};
    /// let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// let mut console = Console::<80, 256>::new("> ");
    /// // Tab completes `led`.
    /// for &key in b"l\t1 on\r" {
    ///     if console.feed(key, &mut parser, &mut device) {
    ///         console.prompt(&mut device);
    ///     }
    /// }
    /// assert_eq!(device.screen, "led 1 on\r\n> ");
    /// assert_eq!(device.calls, ["led(1, true)"]);
    /// ```
    pub fn feed<L, T, H>(&mut self, byte: u8, parser: &mut Parser<L, T>, handler: &mut H) -> bool
    where
        L: Profile + Dispatch<H> + TakesBytes,
        T: Source<Word = L::Word>,
        H: Write,
    {
        let key = loop {
            match self.keyboard.read(byte) {
                Some(key) => break key,
                None if self.lost => {}
                None => self.line.insert(Key::NOISE.0, handler),
            }
        };
        match key {
            Key::ENTER | Key::CANCEL => {
                self.line.edit(Key::END, handler);
                let mut is_left = false;
                if key == Key::ENTER {
                    handler.end_line();
                    is_left = self.enter(parser, handler);
                } else {
                    handler.line("^C");
                }
                if !is_left {
                    self.line.forget();
                }
                self.history.rewind();
                self.lost = false;
                return true;
            }
            _ if self.lost => {}
            Key::TAB => complete::complete(parser, &mut self.line, self.prompt, handler),
            Key::UP | Key::DOWN => match self.history.step(key == Key::UP) {
                Some(line) => self.line.recall(line, handler),
                None => handler.bell(),
            },
            _ => self.line.edit(key, handler),
        }
        false
    }

    /// Says that bytes were lost here. The line is dropped up to its end, so that neither what
    /// came before the gap nor what comes after it can run.
    ///
    /// ```
    /// # use lr_core_nostd::console::Console;
    /// # use lr_doctests::{Device, lamp};
    /// # let (mut parser, mut device) = (lamp::Parser::new(), Device::default());
    /// # let mut console = Console::<80, 256>::new("> ");
    /// console.overrun(&mut device);
    /// for &key in b"led 1 on\r" {
    ///     console.feed(key, &mut parser, &mut device);
    /// }
    /// assert!(device.screen.contains("error: input lost"));
    /// assert!(device.calls.is_empty());
    /// ```
    pub fn overrun(&mut self, terminal: &mut impl Write) {
        if !self.lost {
            terminal.end_line();
            report::error(crate::ErrorKind::Overrun, terminal);
        }
        self.line.forget();
        (self.keyboard, self.lost) = (Keyboard::NEW, true);
    }

    /// Returns whether the line is left for [`next_command`](Self::next_command) to run.
    fn enter<L, T, H>(&mut self, parser: &mut Parser<L, T>, handler: &mut H) -> bool
    where
        L: Profile + Dispatch<H>,
        T: Source<Word = L::Word>,
        H: Write,
    {
        if self.line.is_overlong() {
            handler.text("error: a line holds at most ");
            handler.number(LINE as i64);
            handler.line(" bytes");
            return false;
        }
        let line = self.line.bytes();
        if text::skip_blanks(line).is_empty() {
            return false;
        }
        self.history.remember(line);
        match help::topic(parser, line) {
            Some(topic) => help::show(parser.driver.tables().table(Section::Help), topic, handler),
            None if L::PULLS => return true,
            None => report::run(parser, self.prompt, line, handler),
        }
        false
    }
}
