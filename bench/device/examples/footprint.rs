//! Reports the size of each parser on the device, to compare with what `lr-compile check` says.

#![no_std]

use lr_bench_device::board::report;

macro_rules! report_sizes {
    ($($name:ident)*) => {$(
        #[allow(dead_code)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
        report(size_of::<$name::Parser>() as u32);
    )*};
}

lr_bench_device::contestant!(|_script| {
    report_sizes!(console nmea gcode calc_fast calc_compact calc_precedence);
});
