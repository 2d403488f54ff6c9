#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    lr_fuzz_checks::drive(data);
});
