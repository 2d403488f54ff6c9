//! A device at the end of a faulty serial line.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::time::Duration;

use lr_core_nostd::update::{Image, Session, Slot, Spare};

use crate::flash::Port;

/// What becomes of one transmission, in either direction.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    Delivered,
    Dropped,
    Doubled,
    /// This bit, modulo the length, is flipped.
    Flipped(usize),
    /// Only this many bytes, modulo the length, arrive.
    Cut(usize),
    /// It arrives just before the next one in its direction.
    Late,
    /// The device restarts, and is out of update mode when the bytes arrive.
    Reset,
    Unplugged,
}

pub struct Line<'a, S> {
    spare: Spare<'a, S>,
    pub session: Option<Session>,
    pub approve: fn(&Image) -> bool,
    /// Every byte that went to the console, which echoes it.
    pub console: Vec<u8>,
    pub transmissions: usize,
    fate: Box<dyn Fn(usize) -> Fate + 'a>,
    /// Late bytes, to the device and to the host.
    delayed: [Vec<u8>; 2],
    to_host: VecDeque<u8>,
}

impl<'a, S: Slot> Line<'a, S> {
    pub fn new(spare: Spare<'a, S>, fate: impl Fn(usize) -> Fate + 'a) -> Self {
        Self {
            spare,
            session: None,
            approve: |_| true,
            console: Vec::new(),
            transmissions: 0,
            fate: Box::new(fate),
            delayed: Default::default(),
            to_host: VecDeque::new(),
        }
    }

    fn carry(&mut self, direction: usize, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        let earlier = std::mem::take(&mut self.delayed[direction]);
        let len = bytes.len();
        match (self.fate)(self.transmissions) {
            Fate::Delivered => {}
            Fate::Dropped => bytes.clear(),
            Fate::Doubled => bytes.extend_from_within(..),
            Fate::Flipped(bit) => bytes[bit / 8 % len] ^= 1 << (bit % 8),
            Fate::Cut(kept) => bytes.truncate(kept % len),
            Fate::Late => self.delayed[direction].append(&mut bytes),
            Fate::Reset => self.session = None,
            Fate::Unplugged => return Err(io::ErrorKind::BrokenPipe.into()),
        }
        self.transmissions += 1;
        Ok([earlier, bytes].concat())
    }

    /// The firmware's main loop, for one byte.
    fn device(&mut self, byte: u8) -> Vec<u8> {
        self.session.take_if(|session| !session.is_open());
        if let Some(session) = &mut self.session {
            return session.feed(byte, &mut self.spare, self.approve).to_vec();
        }
        self.console.push(byte);
        if self.console.ends_with(b"\nupdate\r") {
            self.session = Some(Session::open(1000));
        }
        vec![byte]
    }
}

impl<S: Slot> Port for &mut Line<'_, S> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let arrived = self.carry(0, bytes.to_vec())?;
        let output = Vec::from_iter(arrived.into_iter().flat_map(|byte| self.device(byte)));
        if !output.is_empty() {
            let arrived = self.carry(1, output)?;
            self.to_host.extend(arrived);
        }
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], _: Duration) -> io::Result<usize> {
        self.to_host.read(buffer)
    }
}
