//! A lamp on the nRF52840-DK whose grammar takes signed updates on trial. The flash driver is
//! embassy-nrf's own.

#![no_std]
#![no_main]

mod lamp {
    include!(concat!(env!("OUT_DIR"), "/lamp.rs"));
}

use core::cell::RefCell;
use core::ops::Range;
use core::task::Poll;

use embassy_futures::{block_on, poll_once};
use embassy_nrf::buffered_uarte::{self, BufferedUarte};
use embassy_nrf::gpio::{Level, Output, OutputDrive};
use embassy_nrf::nvmc::Nvmc;
use embassy_nrf::timer::Timer;
use embassy_nrf::{bind_interrupts, peripherals};
use lr_core_nostd::update::{Partition, PublicKey, Safeguards, Session, Slots};

/// Nobody has the private half of this key: put your own in its place.
const KEY: PublicKey = PublicKey::from_der(include_bytes!("../public.der")).unwrap();

/// memory.x keeps the program out of these pages.
const SLOTS: Range<u32> = 0xf_8000..0x10_0000;

/// This chip maps its flash at address 0.
fn mapped(offset: u32, len: usize) -> &'static [u8] {
    // SAFETY: the range is in `SLOTS`, which only the partitions write.
    unsafe { core::slice::from_raw_parts(offset as *const u8, len) }
}

bind_interrupts!(struct Interrupts {
    UARTE0 => buffered_uarte::InterruptHandler<peripherals::UARTE0>;
});

struct Board {
    led: Output<'static>,
    update: Option<Session>,
}

impl lamp::Actions for Board {
    fn lamp(&mut self, lit: bool) {
        self.led.set_level(Level::from(!lit));
    }

    fn update(&mut self) {
        self.update = Some(Session::open(10_000));
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = embassy_nrf::init(Default::default());
    let flash = RefCell::new(Nvmc::new(chip.NVMC));
    let [first, second] = Partition::pair(&flash, SLOTS, mapped).unwrap();
    let safeguards = Safeguards::new().with_key(KEY).with_trials();
    let mut slots = Slots::new(first, second, &lamp::Opened::FIRMWARE).guarded(safeguards);

    let (mut received, mut sent) = ([0; 256], [0; 128]);
    let mut uart = BufferedUarte::new(
        chip.UARTE0,
        chip.TIMER0,
        chip.PPI_CH0,
        chip.PPI_CH1,
        chip.PPI_GROUP0,
        chip.P0_08,
        chip.P0_06,
        Interrupts,
        Default::default(),
        &mut received,
        &mut sent,
    );
    let mut clock = Clock::start(Timer::new(chip.TIMER1));
    let mut board = Board {
        led: Output::new(chip.P0_13, Level::High, OutputDrive::Standard),
        update: None,
    };

    let mut is_in_record = false;
    loop {
        let (current, mut spare) = slots.split();
        let mut blobs = current.iter().map(|image| image.blob()).chain([lamp::BLOB]);
        let mut parser = blobs.find_map(|it| lamp::Parser::open(it).ok()).unwrap();
        if is_in_record {
            // A trial ended in mid-line, and the rest of that line is not a command.
            parser.overrun(&mut board);
        }
        while !spare.should_switch(parser.is_idle()) {
            let mut byte = [0];
            if let Poll::Ready(Ok(1)) = poll_once(uart.read(&mut byte)) {
                match &mut board.update {
                    Some(session) => send(&mut uart, session.feed(byte[0], &mut spare, |_| true)),
                    None => parser.feed(&byte, &mut board),
                }
            }
            let elapsed = clock.lap();
            spare.elapse(elapsed);
            board.update.iter_mut().for_each(|it| it.elapse(elapsed));
            board.update.take_if(|session| !session.is_open());
        }
        is_in_record = !parser.is_idle();
    }
}

fn send(uart: &mut BufferedUarte<'_>, mut bytes: &[u8]) {
    while !bytes.is_empty()
        && let Ok(count) = block_on(uart.write(bytes))
    {
        bytes = &bytes[count..];
    }
}

/// A timer that counts microseconds, and how many of them have been reported.
struct Clock(Timer<'static>, u32);

impl Clock {
    fn start(timer: Timer<'static>) -> Self {
        timer.start();
        Self(timer, 0)
    }

    /// The whole milliseconds since the last call.
    fn lap(&mut self) -> u32 {
        let milliseconds = self.0.cc(0).capture().wrapping_sub(self.1) / 1000;
        self.1 = self.1.wrapping_add(milliseconds * 1000);
        milliseconds
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
