//! NMEA 0183, with a handler that takes every value and counts the records.

#![no_std]

use core::hint::black_box;

use lr_bench_device::board::report;
use lr_core_nostd::{Decimal, Text};

include!(concat!(env!("OUT_DIR"), "/nmea.rs"));

struct Records(u32);

impl Actions for Records {
    fn gga(
        &mut self,
        talker: Text<'_>,
        time: Option<Decimal>,
        latitude: Option<Decimal>,
        north: Option<char>,
        longitude: Option<Decimal>,
        east: Option<char>,
        quality: Option<i32>,
        satellites: Option<i32>,
        hdop: Option<Decimal>,
        altitude: Option<Decimal>,
        separation: Option<Decimal>,
        age: Option<Decimal>,
        station: Option<Text<'_>>,
    ) {
        black_box((talker, time, latitude, north, longitude, east, quality));
        black_box((satellites, hdop, altitude, separation, age, station));
    }

    fn rmc(
        &mut self,
        talker: Text<'_>,
        time: Option<Decimal>,
        status: Option<char>,
        latitude: Option<Decimal>,
        north: Option<char>,
        longitude: Option<Decimal>,
        east: Option<char>,
        speed: Option<Decimal>,
        course: Option<Decimal>,
        date: Option<i32>,
        variation: Option<Decimal>,
        variation_east: Option<char>,
        mode: Option<char>,
        navigation: Option<char>,
    ) {
        black_box((talker, time, status, latitude, north, longitude, east));
        black_box((
            speed,
            course,
            date,
            variation,
            variation_east,
            mode,
            navigation,
        ));
    }

    fn gll(
        &mut self,
        talker: Text<'_>,
        latitude: Option<Decimal>,
        north: Option<char>,
        longitude: Option<Decimal>,
        east: Option<char>,
        time: Option<Decimal>,
        status: Option<char>,
        mode: Option<char>,
    ) {
        black_box((talker, latitude, north, longitude, east, time, status, mode));
    }

    fn vtg(
        &mut self,
        talker: Text<'_>,
        course: Option<Decimal>,
        magnetic: Option<Decimal>,
        knots: Option<Decimal>,
        kmh: Option<Decimal>,
        mode: Option<char>,
    ) {
        black_box((talker, course, magnetic, knots, kmh, mode));
    }

    fn gsa(
        &mut self,
        talker: Text<'_>,
        selection: Option<char>,
        fix: Option<i32>,
        pdop: Option<Decimal>,
        hdop: Option<Decimal>,
        vdop: Option<Decimal>,
        system: Option<u16>,
    ) {
        black_box((talker, selection, fix, pdop, hdop, vdop, system));
    }

    fn gsv(
        &mut self,
        talker: Text<'_>,
        pages: Option<i32>,
        page: Option<i32>,
        count: Option<i32>,
        signal: Option<u16>,
    ) {
        black_box((talker, pages, page, count, signal));
    }

    fn other(&mut self, address: Text<'_>) {
        black_box(address);
    }

    fn used(&mut self, id: i32) {
        black_box(id);
    }

    fn satellite(
        &mut self,
        id: Option<u16>,
        elevation: Option<Decimal>,
        azimuth: Option<Decimal>,
        snr: Option<Decimal>,
    ) {
        black_box((id, elevation, azimuth, snr));
    }

    fn field(&mut self, text: Option<Text<'_>>) {
        black_box(text);
    }

    lr_bench_device::count_records!();
}

lr_bench_device::contestant!(|script| {
    let mut records = Records(0);
    Parser::new().feed(script, &mut records);
    report(records.0);
});
