//! The shell in embedded-cli, with the line and the history of the example `console`.

#![no_std]

#[allow(dead_code, reason = "no action returns a value")]
#[path = "../firmware/digest.rs"]
mod digest;
mod language;

use core::convert::Infallible;

use embedded_cli::cli::{Cli, CliBuilder, CliHandle};
use embedded_cli::command::RawCommand;
use embedded_cli::service::{CommandProcessor, FromRaw, ParseError, ProcessError};
use lr_core_nostd::Text;

use digest::Consume;
use language::*;

unsafe extern "C" {
    #[link_name = "accepted"]
    static mut ACCEPTED: u32;
    #[link_name = "rejected"]
    static mut REJECTED: u32;
}

/// The benchmark then fails, at its time limit.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

struct Terminal;

impl embedded_io::ErrorType for Terminal {
    type Error = Infallible;
}

impl embedded_io::Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        Ok(core::hint::black_box(bytes).len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

macro_rules! consume {
    ($($value:expr),*) => {{ $($value.consume();)* }};
}

fn text(text: &str) -> Text<'_> {
    Text::new(text.as_bytes())
}

fn run(raw: RawCommand<'_>) -> Result<(), ParseError<'_>> {
    match Shell::parse(raw)? {
        Shell::I2c(I2c::Read {
            bus,
            address,
            count,
        }) => consume!(bus.0, address.0, count.0),
        Shell::I2c(I2c::Write(raw)) => {
            let (bus, address, data) = i2c_write(&raw)?;
            consume!(bus, address, &data[..])
        }
        Shell::I2c(I2c::Scan { bus }) => consume!(bus.0),
        Shell::Gpio(Gpio::Set { pin, level }) => consume!(pin.0, level as u32),
        Shell::Gpio(Gpio::Get { pin }) => consume!(pin.0),
        Shell::Gpio(Gpio::Conf {
            pin,
            direction,
            pull,
        }) => consume!(pin.0, direction as u32, pull as u32),
        Shell::Mode { mode } => consume!(mode as u32),
        Shell::Scan {
            verbose,
            count,
            timeout,
        } => consume!(verbose, count.0, timeout.0),
        Shell::Trim { steps, verbose } => consume!(steps, verbose),
        Shell::Net(Net::Ip { address }) => consume!(address.0, address.1),
        Shell::Net(Net::Mac { address }) => consume!(address.0),
        Shell::Net(Net::Ping { host, count }) => consume!(host.0, count.0),
        Shell::Gain { gain } => consume!(gain),
        Shell::Sleep { time } => consume!(time.0),
        Shell::Name { name } => consume!(text(name)),
        Shell::Wifi(Wifi::Connect { ssid, password }) => consume!(text(ssid), text(password)),
        Shell::Echo(Some(raw)) => consume!(Text::new(&echo(&raw)?)),
        Shell::Echo(None) => consume!(text("")),
        Shell::Set { key, value } => consume!(text(key), value),
        Shell::Get { key } => consume!(key.map(text)),
        Shell::Mem(Mem::Dump { address, length }) => consume!(address.0, length.0),
        Shell::Log(Log::Level { level, module }) => consume!(level as u32, module.map(text)),
        Shell::Reboot { bootloader } => consume!(bootloader.is_some()),
        Shell::Wifi(Wifi::Disconnect)
        | Shell::Status
        | Shell::Version
        | Shell::Save
        | Shell::Update => {}
    }
    Ok(())
}

struct Processor;

impl CommandProcessor<Terminal, Infallible> for Processor {
    fn process<'a>(
        &mut self,
        _: &mut CliHandle<'_, Terminal, Infallible>,
        raw: RawCommand<'a>,
    ) -> Result<(), ProcessError<'a, Infallible>> {
        let outcome = run(raw);
        // SAFETY: there is one thread and no interrupt.
        unsafe {
            match outcome {
                Ok(()) => ACCEPTED += 1,
                Err(_) => REJECTED += 1,
            }
        }
        Ok(outcome?)
    }
}

type Editor = Cli<Terminal, Infallible, &'static mut [u8], &'static mut [u8]>;

// The editor moves its buffers for each byte, so they are lent to it, as its manual advises.
static mut LINE: [u8; 128] = [0; 128];
static mut HISTORY: [u8; 256] = [0; 256];
static mut EDITOR: Option<Editor> = None;

#[unsafe(no_mangle)]
#[expect(static_mut_refs)]
extern "C" fn start() {
    // SAFETY: the board calls this once, and first.
    unsafe {
        let builder = CliBuilder::default().writer(Terminal).prompt("> ");
        let builder = builder.command_buffer(LINE.as_mut_slice());
        EDITOR = builder.history_buffer(HISTORY.as_mut_slice()).build().ok();
    }
}

#[unsafe(no_mangle)]
#[expect(static_mut_refs)]
extern "C" fn receive(byte: u8) {
    // SAFETY: the board calls one entry at a time.
    if let Some(editor) = unsafe { EDITOR.as_mut() } {
        let Ok(()) = editor.process_byte::<Shell<'_>, _>(byte, &mut Processor);
    }
}

#[unsafe(no_mangle)]
extern "C" fn finish() {}
