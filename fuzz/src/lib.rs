//! What the fuzz targets check. Each check takes any bytes and panics at a fault. It returns whether
//! the bytes were valid enough to reach the end, so that a test can tell that it is not idle.

mod drive;
mod load;
mod log;
mod read;
mod update;

pub use drive::drive;
pub use load::load;
pub use read::{read_bnf, read_lr, read_yacc};
pub use update::update;

/// A check, and valid inputs to start mutating from.
pub struct Target {
    pub name: &'static str,
    pub check: fn(&[u8]) -> bool,
    pub seeds: fn() -> Vec<Vec<u8>>,
}

macro_rules! targets {
    ($($check:ident: $seeds:path),*) => {
        [$(Target { name: stringify!($check), check: $check, seeds: $seeds }),*]
    };
}

pub const TARGETS: [Target; 6] = targets![
    read_lr: read::lr_seeds,
    read_yacc: read::yacc_seeds,
    read_bnf: read::bnf_seeds,
    load: load::seeds,
    drive: drive::seeds,
    update: update::seeds
];

/// A blob that `build.rs` compiled, in format 2 and in format 1.
macro_rules! built {
    ($($name:expr),*) => {
        [
            include_bytes!(concat!(env!("OUT_DIR"), "/", $($name),*, ".2")).as_slice(),
            include_bytes!(concat!(env!("OUT_DIR"), "/", $($name),*, ".1")).as_slice(),
        ]
    };
}
use built;

mod paged {
    include!(concat!(env!("OUT_DIR"), "/paged.rs"));
}

mod dense {
    include!(concat!(env!("OUT_DIR"), "/dense.rs"));
}

/// Defines a fuzz target. Built without `cargo fuzz`, it runs its check on the files that it is given.
#[macro_export]
macro_rules! target {
    ($check:ident) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|data: &[u8]| {
            $crate::$check(data);
        });

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            for path in std::env::args_os().skip(1) {
                $crate::$check(&std::fs::read(path)?);
            }
            Ok(())
        }
    };
}
