//! The commands of `grammars/shell.lr`, as far as embedded-cli can say them.

use embedded_cli::Command;
use embedded_cli::arguments::{Arg, FromArgument, FromArgumentError};
use embedded_cli::command::RawCommand;
use embedded_cli::service::ParseError;
use heapless::Vec;

#[derive(Command)]
pub enum Shell<'a> {
    /// Use an I2C bus.
    #[command(name = "i2c", subcommand)]
    I2c(I2c<'a>),
    /// Use a pin.
    #[command(subcommand)]
    Gpio(Gpio),
    /// Choose the run mode.
    Mode { mode: Mode },
    /// Scan for networks.
    Scan {
        #[arg(short, long)]
        verbose: bool,
        #[arg(long, default_value = "1")]
        count: Int<0xFF>,
        #[arg(long, default_value = "1s")]
        timeout: Duration,
    },
    /// Trim the oscillator.
    Trim {
        steps: i8,
        #[arg(short)]
        verbose: bool,
    },
    /// Use the network.
    #[command(subcommand)]
    Net(Net),
    /// Set the loop gain.
    Gain { gain: f32 },
    /// Wait.
    Sleep { time: Duration },
    /// Name the device.
    Name { name: &'a str },
    /// Use Wi-Fi.
    #[command(subcommand)]
    Wifi(Wifi<'a>),
    /// Print the rest of the line.
    #[command(subcommand)]
    Echo(Option<RawCommand<'a>>),
    /// Change a setting.
    Set { key: &'a str, value: i32 },
    /// Show one setting, or all.
    Get { key: Option<&'a str> },
    /// Use memory.
    #[command(subcommand)]
    Mem(Mem),
    /// Use the log.
    #[command(subcommand)]
    Log(Log<'a>),
    /// Show the state.
    Status,
    /// Show the version.
    Version,
    /// Store the settings.
    Save,
    /// Restart.
    Reboot { bootloader: Option<Bootloader> },
    /// Wait for a new grammar.
    Update,
}

#[derive(Command)]
pub enum I2c<'a> {
    /// Read bytes from an I2C device.
    Read {
        bus: Int<0xFF>,
        address: Int<0x7F>,
        count: Int<0xFF>,
    },
    /// Write bytes, in hex, to an I2C device.
    #[command(subcommand)]
    Write(RawCommand<'a>),
    /// List the devices on a bus.
    Scan {
        #[arg(default_value = "0")]
        bus: Int<0xFF>,
    },
}

#[derive(Command)]
pub enum Gpio {
    /// Drive a pin.
    Set { pin: Int<0xFF>, level: PinLevel },
    /// Read a pin.
    Get { pin: Int<0xFF> },
    /// Configure a pin.
    Conf {
        pin: Int<0xFF>,
        direction: Direction,
        #[arg(default_value = "none")]
        pull: Pull,
    },
}

#[derive(Command)]
pub enum Net {
    /// Set the IPv4 address.
    Ip { address: Subnet },
    /// Set the MAC address.
    Mac { address: Mac },
    /// Ping a host.
    Ping {
        host: Ipv4,
        #[arg(default_value = "4")]
        count: Int,
    },
}

#[derive(Command)]
pub enum Wifi<'a> {
    /// Join a network.
    Connect { ssid: &'a str, password: &'a str },
    /// Leave the network.
    Disconnect,
}

#[derive(Command)]
pub enum Mem {
    /// Dump memory.
    Dump {
        address: Int,
        #[arg(default_value = "16")]
        length: Int,
    },
}

#[derive(Command)]
pub enum Log<'a> {
    /// Set the log level.
    Level {
        level: Level,
        module: Option<&'a str>,
    },
}

macro_rules! argument {
    ($name:ty, $expected:expr, $parse:expr) => {
        impl FromArgument<'_> for $name {
            fn from_arg(value: &str) -> Result<Self, FromArgumentError<'_>> {
                let (parse, expected): (fn(&str) -> Option<Self>, _) = ($parse, $expected);
                parse(value).ok_or(FromArgumentError { value, expected })
            }
        }
    };
}

macro_rules! keywords {
    ($($name:ident: $($variant:ident $($spelling:literal)|+),*;)*) => {$(
        pub enum $name { $($variant),* }
        argument!($name, stringify!($($($spelling)+)*), |text| match text {
            $($($spelling)|+ => Some(Self::$variant),)*
            _ => None,
        });
    )*};
}

keywords! {
    PinLevel: Low "low" | "0", High "high" | "1";
    Direction: In "in", Out "out";
    Pull: None "none", Up "up", Down "down";
    Mode: Fast "fast", Slow "slow", Off "off";
    Level: Err "err", Warn "warn", Info "info", Debug "debug";
    Bootloader: Asked "bootloader";
}

pub struct Int<const MOST: u32 = { u32::MAX }>(pub u32);
pub struct Duration(pub u32);
pub struct Byte(pub u8);
pub struct Ipv4(pub [u8; 4]);
pub struct Subnet(pub [u8; 4], pub u8);
pub struct Mac(pub [u8; 6]);

argument!(Int<0x7F>, "0 to 127", int);
argument!(Int<0xFF>, "0 to 255", int);
argument!(Int, "a number", int);
argument!(Byte, "a byte in hex", |text| byte(text).map(Byte));
argument!(Ipv4, "an address", |text| ipv4(text).map(Ipv4));
argument!(Mac, "an address", |text| parts(text, ':', byte).map(Mac));
argument!(Subnet, "an address", |text| {
    let (address, prefix) = text.split_once('/').unwrap_or((text, "24"));
    Some(Subnet(ipv4(address)?, int::<32>(prefix)?.0 as u8))
});
argument!(Duration, "ms, s or min", |text| {
    let units = [("ms", 1), ("s", 1000), ("min", 60_000)];
    let split = |(unit, scale)| Some((text.strip_suffix::<&str>(unit)?, scale));
    let (count, scale) = units.into_iter().find_map(split)?;
    int::<{ u32::MAX }>(count)?
        .0
        .checked_mul(scale)
        .map(Duration)
});

fn int<const MOST: u32>(text: &str) -> Option<Int<MOST>> {
    let (digits, base) = text.strip_prefix("0x").map_or((text, 10), |hex| (hex, 16));
    let number = u32::from_str_radix(digits, base).ok()?;
    (number <= MOST).then_some(Int(number))
}

fn byte(text: &str) -> Option<u8> {
    u8::from_str_radix(text.strip_prefix("0x").unwrap_or(text), 16).ok()
}

fn ipv4(text: &str) -> Option<[u8; 4]> {
    parts(text, '.', |octet| octet.parse().ok())
}

fn parts<const N: usize>(text: &str, by: char, read: fn(&str) -> Option<u8>) -> Option<[u8; N]> {
    let (mut parts, mut all) = (text.split(by), [0; N]);
    for place in &mut all {
        *place = read(parts.next()?)?;
    }
    parts.next().is_none().then_some(all)
}

// The derive macro has no lists and no rest of the line, so these two are read by hand.

fn words<'a>(raw: &RawCommand<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    raw.args().args().map(|arg| match arg {
        Ok(Arg::Value(word)) => word,
        _ => "-",
    })
}

pub fn i2c_write<'a>(raw: &RawCommand<'a>) -> Result<(u32, u32, Vec<u8, 16>), ParseError<'a>> {
    let (mut words, mut data) = (words(raw), Vec::new());
    let bus = Int::<0xFF>::from_arg(raw.name())?;
    let address = Int::<0x7F>::from_arg(words.next().unwrap_or(""))?;
    for value in words {
        let full = |_| ParseError::UnexpectedArgument { value };
        data.push(Byte::from_arg(value)?.0).map_err(full)?;
    }
    let missing = ParseError::MissingRequiredArgument { name: "<DATA>" };
    (!data.is_empty())
        .then_some((bus.0, address.0, data))
        .ok_or(missing)
}

pub fn echo<'a>(raw: &RawCommand<'a>) -> Result<Vec<u8, 64>, ParseError<'a>> {
    let (mut text, rest) = (Vec::new(), words(raw).flat_map(|word| [" ", word]));
    for value in [raw.name()].into_iter().chain(rest) {
        let full = |_| ParseError::UnexpectedArgument { value };
        text.extend_from_slice(value.as_bytes()).map_err(full)?;
    }
    Ok(text)
}
