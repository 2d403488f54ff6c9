//! Reads a GPS receiver, and prints a line for each sentence, with the fix where it has one.

#![no_std]
#![no_main]

mod nmea {
    include!(concat!(env!("OUT_DIR"), "/nmea.rs"));
}

use core::fmt;

use firmware_example::board::{self, Resources};
use firmware_example::say;
use firmware_example::serial::{self, Received};
use lr_core_nostd::{Decimal, Rejection, Text};

/// A receiver sends a sentence in one go, so one that pauses this long has been cut off.
const IDLE_MILLIS: u32 = 2000;

firmware_example::entry!(run);

fn run(resources: Resources) -> ! {
    let (origin, mut parser) = match nmea::Parser::load(resources.boot_table) {
        Ok(parser) => ("boot", parser),
        Err(_) => (
            "built-in",
            nmea::Parser::load(nmea::BLOB).expect("its own table"),
        ),
    };
    say!("NMEA reader on {}, {origin} table\n", board::NAME);
    let mut reader = Reader::default();
    let mut last_heard = board::millis();
    loop {
        match serial::poll() {
            Some(Received::Byte(byte)) => parser.feed(&[byte], &mut reader),
            Some(Received::Gap) => parser.overrun(&mut reader),
            None if board::millis().wrapping_sub(last_heard) < IDLE_MILLIS => continue,
            None => parser.abandon(&mut reader),
        }
        last_heard = board::millis();
    }
}

#[derive(Default)]
struct Reader {
    /// The satellites or fields so far in a sentence that may yet be rejected.
    staged: u32,
}

type Number = Option<Decimal>;
type Flag = Option<char>;
type Count = Option<i32>;

/// A latitude or a longitude in millionths of a degree, with south and west negative.
struct Angle(i64);

impl Angle {
    /// From NMEA's dddmm.mmmm and a hemisphere.
    fn new(angle: Number, hemisphere: Flag) -> Option<Self> {
        let angle = angle?.round_to(6)?;
        let (degrees, micro_minutes) = (angle / 100_000_000, angle % 100_000_000);
        let size = degrees * 1_000_000 + (micro_minutes + 30) / 60;
        match hemisphere? {
            'N' | 'E' => Some(Angle(size)),
            'S' | 'W' => Some(Angle(-size)),
            _ => None,
        }
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Decimal::new(self.0, -6).fmt(f)
    }
}

fn begin(talker: Text<'_>, kind: &str) {
    serial::write(&talker);
    say!("{kind}");
}

fn fix(valid: bool, time: Number, latitude: Option<Angle>, longitude: Option<Angle>) {
    match (valid, latitude, longitude) {
        (true, Some(latitude), Some(longitude)) => say!(" fix {latitude} {longitude}"),
        _ => say!(" no fix"),
    }
    if let Some(time) = time.and_then(|time| time.round_to(3)) {
        let time = time / 1000;
        say!(
            " at {:02}:{:02}:{:02}",
            time / 10_000,
            time / 100 % 100,
            time % 100
        );
    }
}

fn detail(value: Option<impl fmt::Display>, unit: &str) {
    if let Some(value) = value {
        say!(", {value} {unit}");
    }
}

impl nmea::Actions for Reader {
    fn gga(
        &mut self,
        talker: Text<'_>,
        time: Number,
        latitude: Number,
        north: Flag,
        longitude: Number,
        east: Flag,
        quality: Count,
        satellites: Count,
        _hdop: Number,
        altitude: Number,
        _separation: Number,
        _age: Number,
        _station: Option<Text<'_>>,
    ) {
        begin(talker, "GGA");
        let valid = quality.is_some_and(|quality| quality > 0);
        fix(
            valid,
            time,
            Angle::new(latitude, north),
            Angle::new(longitude, east),
        );
        detail(altitude, "m");
        detail(satellites, "satellites");
    }

    fn rmc(
        &mut self,
        talker: Text<'_>,
        time: Number,
        status: Flag,
        latitude: Number,
        north: Flag,
        longitude: Number,
        east: Flag,
        speed: Number,
        _course: Number,
        _date: Count,
        _variation: Number,
        _variation_east: Flag,
        _mode: Flag,
        _navigation: Flag,
    ) {
        begin(talker, "RMC");
        let valid = status == Some('A');
        fix(
            valid,
            time,
            Angle::new(latitude, north),
            Angle::new(longitude, east),
        );
        detail(speed, "knots");
    }

    fn gll(
        &mut self,
        talker: Text<'_>,
        latitude: Number,
        north: Flag,
        longitude: Number,
        east: Flag,
        time: Number,
        status: Flag,
        _mode: Flag,
    ) {
        begin(talker, "GLL");
        // The oldest receivers send no status.
        let valid = status != Some('V');
        fix(
            valid,
            time,
            Angle::new(latitude, north),
            Angle::new(longitude, east),
        );
    }

    fn vtg(
        &mut self,
        talker: Text<'_>,
        course: Number,
        _magnetic: Number,
        knots: Number,
        _kmh: Number,
        _mode: Flag,
    ) {
        begin(talker, "VTG track");
        detail(course, "degrees");
        detail(knots, "knots");
    }

    fn gsa(
        &mut self,
        talker: Text<'_>,
        _selection: Flag,
        _fix: Count,
        pdop: Number,
        _hdop: Number,
        _vdop: Number,
        _system: Option<u16>,
    ) {
        begin(talker, "GSA");
        say!(" {} in use", self.staged);
        detail(pdop, "PDOP");
    }

    fn gsv(
        &mut self,
        talker: Text<'_>,
        _pages: Count,
        _page: Count,
        count: Count,
        _signal: Option<u16>,
    ) {
        begin(talker, "GSV");
        say!(" {} listed", self.staged);
        detail(count, "in view");
    }

    fn other(&mut self, address: Text<'_>) {
        begin(address, "");
        say!(" {} fields", self.staged);
    }

    fn used(&mut self, _id: i32) {
        self.staged += 1;
    }

    fn satellite(&mut self, _id: Option<u16>, _elevation: Number, _azimuth: Number, _snr: Number) {
        self.staged += 1;
    }

    fn field(&mut self, _text: Option<Text<'_>>) {
        self.staged += 1;
    }

    fn accepted(&mut self, _: lr_core_nostd::Accepted) {
        self.staged = 0;
        say!("\n");
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.staged = 0;
        say!("rejected: {}\n", rejection.error().kind);
    }
}
