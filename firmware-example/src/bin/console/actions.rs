//! What the console's commands do.

use core::fmt;

use firmware_example::serial::{self, Overflow};
use firmware_example::{board, say};
use heapless::{LinearMap, Vec};
use lr_core_nostd::{ErrorKind, Refusal, Rejection, Text};

use crate::grammar::Actions;

/// What a command asks of the main loop, which owns the tables. It is done once the line ends.
#[derive(Clone, Copy)]
pub enum Request {
    ShowTable,
    Update,
    Confirm,
    RollBack,
    Restart,
}

#[derive(Default)]
pub struct Device {
    leds: [bool; 8],
    duties: [u32; 4],
    values: LinearMap<Vec<u8, 16>, u32, 8>,
    /// Why the last action refused.
    reason: &'static str,
    pub requests: heapless::Deque<Request, 4>,
}

impl Device {
    fn refuse<T>(&mut self, reason: &'static str) -> Result<T, Refusal> {
        self.reason = reason;
        Err(Refusal)
    }

    /// The state of the LED or the channel that is called `name`.
    fn output(&self, name: &[u8]) -> Option<u32> {
        let (digit, kind) = name.split_last()?;
        let index = usize::from(digit.checked_sub(b'0')?);
        match kind {
            b"led" => self.leds.get(index).map(|&on| on.into()),
            b"pwm" => self.duties.get(index).copied(),
            _ => None,
        }
    }

    fn request(&mut self, request: Request) {
        if self.requests.push_back(request).is_err() {
            say!("error: too many requests on one line\n");
        }
    }
}

impl Actions for Device {
    fn led(&mut self, index: u8, on: bool) -> Result<(), Refusal> {
        let Some(led) = self.leds.get_mut(usize::from(index)) else {
            return self.refuse("the LEDs are 0 to 7");
        };
        *led = on;
        board::set_led(index, on);
        say!("ok\n");
        Ok(())
    }

    fn pwm(&mut self, channel: u8, duty: u32) -> Result<(), Refusal> {
        match self.duties.get_mut(usize::from(channel)) {
            None => return self.refuse("the channels are 0 to 3"),
            Some(_) if duty > 100 => return self.refuse("a duty cycle is 0 to 100"),
            Some(place) => *place = duty,
        }
        say!("ok\n");
        Ok(())
    }

    fn set(&mut self, name: Text<'_>, value: u32) -> Result<(), Refusal> {
        if self.output(&name).is_some() {
            return self.refuse("that name is an output's");
        }
        // A flashed grammar may allow longer names than this firmware stores.
        let Ok(name) = Vec::from_slice(&name) else {
            return self.refuse("the name is too long");
        };
        if self.values.insert(name, value).is_err() {
            return self.refuse("there is room for only 8 values");
        }
        say!("ok\n");
        Ok(())
    }

    fn get(&mut self, name: Text<'_>) -> Result<(), Refusal> {
        let value = self.var(name)?;
        serial::write(&name);
        say!(" = {value}\n");
        Ok(())
    }

    fn say(&mut self, text: Text<'_>) {
        serial::write(&text);
        say!("\n");
    }

    fn reset(&mut self) {
        (self.leds, self.duties) = Default::default();
        self.values.clear();
        (0..self.leds.len() as u8).for_each(|index| board::set_led(index, false));
        say!("ok\n");
    }

    fn sleep(&mut self, millis: u16) {
        serial::sleep(millis.into());
        say!("ok\n");
    }

    fn flow(&mut self, on: bool) {
        serial::set_overflow(if on {
            Overflow::HoldOff
        } else {
            Overflow::Drop
        });
        say!("ok\n");
    }

    fn table(&mut self) {
        self.request(Request::ShowTable);
    }

    fn update(&mut self) {
        self.request(Request::Update);
    }

    fn confirm(&mut self) {
        self.request(Request::Confirm);
    }

    fn rollback(&mut self) {
        self.request(Request::RollBack);
    }

    fn restart(&mut self) {
        self.request(Request::Restart);
    }

    fn or(&mut self, a: u32, b: u32) -> u32 {
        a | b
    }

    fn and(&mut self, a: u32, b: u32) -> u32 {
        a & b
    }

    fn add(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b)
    }

    fn sub(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b)
    }

    fn mul(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_mul(b)
    }

    fn negate(&mut self, a: u32) -> u32 {
        a.wrapping_neg()
    }

    fn var(&mut self, name: Text<'_>) -> Result<u32, Refusal> {
        let stored = self.values.iter().find(|(key, _)| key[..] == name[..]);
        let value = self.output(&name).or(stored.map(|(_, &value)| value));
        value.map_or_else(|| self.refuse("nothing has that name"), Ok)
    }

    /// The console explains every other error.
    fn rejected(&mut self, rejection: &Rejection<'_>) {
        if rejection.error().kind == ErrorKind::Refused {
            say!("error: {}\n", self.reason);
        }
    }
}

/// The console's way to the terminal.
impl fmt::Write for Device {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        serial::write(text.as_bytes());
        Ok(())
    }
}
