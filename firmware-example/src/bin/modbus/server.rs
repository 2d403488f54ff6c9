//! The device's coils and registers, and what each request does with them.

use firmware_example::board;
use lr_core_nostd::Rejection;

use crate::modbus::Actions;
use crate::reply::{self, Data, Exception};

const UNIT: u8 = 1;
const BROADCAST: u8 = 0;

/// The protocol's limits on one request.
const MOST_BITS_READ: usize = 2000;
const MOST_BITS_WRITTEN: usize = 1968;
const MOST_REGISTERS_READ: usize = 125;
const MOST_REGISTERS_WRITTEN: usize = 123;

pub struct Server {
    /// The first eight are the LEDs, which can also be read as discrete inputs.
    coils: [bool; 2000],
    holding: [u16; 200],
    /// With `bad_frames`, the two input registers.
    requests: u16,
    bad_frames: u16,
}

/// The items that a request names. Its count is checked before its address, as the protocol says.
fn select<T>(
    all: &mut [T],
    address: u16,
    count: usize,
    most: usize,
) -> Result<&mut [T], Exception> {
    if !(1..=most).contains(&count) {
        return Err(Exception::Value);
    }
    let start = usize::from(address);
    all.get_mut(start..start + count).ok_or(Exception::Address)
}

impl Server {
    pub fn new() -> Self {
        Server {
            coils: [false; 2000],
            holding: [0; 200],
            requests: 0,
            bad_frames: 0,
        }
    }

    /// Does `work` if the request is for this unit or for all, and answers unless it is for all.
    fn serve(
        &mut self,
        unit: u8,
        function: u8,
        work: impl FnOnce(&mut Self) -> Result<Data, Exception>,
    ) {
        if unit != UNIT && unit != BROADCAST {
            return;
        }
        self.requests = self.requests.wrapping_add(1);
        let outcome = work(self);
        for (index, &on) in (0..8).zip(&self.coils) {
            board::set_led(index, on);
        }
        if unit == UNIT {
            reply::send(unit, function, outcome);
        }
    }
}

impl Actions for Server {
    fn read_coils(&mut self, unit: u8, address: u16, count: u16) {
        self.serve(unit, 1, |it| {
            let coils = select(&mut it.coils, address, count.into(), MOST_BITS_READ)?;
            Ok(reply::bits(coils))
        });
    }

    fn read_discrete(&mut self, unit: u8, address: u16, count: u16) {
        self.serve(unit, 2, |it| {
            let leds = select(&mut it.coils[..8], address, count.into(), MOST_BITS_READ)?;
            Ok(reply::bits(leds))
        });
    }

    fn read_holding(&mut self, unit: u8, address: u16, count: u16) {
        self.serve(unit, 3, |it| {
            let values = select(&mut it.holding, address, count.into(), MOST_REGISTERS_READ)?;
            Ok(reply::registers(values))
        });
    }

    fn read_input(&mut self, unit: u8, address: u16, count: u16) {
        self.serve(unit, 4, |it| {
            let mut inputs = [it.requests, it.bad_frames];
            let values = select(&mut inputs, address, count.into(), MOST_REGISTERS_READ)?;
            Ok(reply::registers(values))
        });
    }

    fn write_coil(&mut self, unit: u8, address: u16, on: bool) {
        self.serve(unit, 5, |it| {
            select(&mut it.coils, address, 1, 1)?.fill(on);
            Ok(reply::echo([address, if on { 0xFF00 } else { 0 }]))
        });
    }

    fn bad_coil(&mut self, unit: u8, _address: u16, _value: u16) {
        self.serve(unit, 5, |_| Err(Exception::Value));
    }

    fn write_register(&mut self, unit: u8, address: u16, value: u16) {
        self.serve(unit, 6, |it| {
            select(&mut it.holding, address, 1, 1)?.fill(value);
            Ok(reply::echo([address, value]))
        });
    }

    fn write_coils(&mut self, unit: u8, address: u16, count: u16, bits: &[u8]) {
        self.serve(unit, 15, |it| {
            if bits.len() != usize::from(count).div_ceil(8) {
                return Err(Exception::Value);
            }
            let coils = select(&mut it.coils, address, count.into(), MOST_BITS_WRITTEN)?;
            for (index, coil) in coils.iter_mut().enumerate() {
                *coil = bits[index / 8] >> (index % 8) & 1 != 0;
            }
            Ok(reply::echo([address, count]))
        });
    }

    fn write_registers(&mut self, unit: u8, address: u16, values: &[u16]) {
        self.serve(unit, 16, |it| {
            select(
                &mut it.holding,
                address,
                values.len(),
                MOST_REGISTERS_WRITTEN,
            )?
            .copy_from_slice(values);
            Ok(reply::echo([address, values.len() as u16]))
        });
    }

    fn other(&mut self, unit: u8, function: u8) {
        self.serve(unit, function, |_| Err(Exception::Function));
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        self.bad_frames = self.bad_frames.wrapping_add(1);
    }
}
