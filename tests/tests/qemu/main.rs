//! The example firmware under qemu, against the host's run of the same blobs.

/// Makes a test for each board out of each `fn(Board) -> Result<()>`.
macro_rules! on_every_board {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn microbit() -> anyhow::Result<()> {
                super::$test(lr_harness::Board::Microbit)
            }

            #[test]
            fn riscv() -> anyhow::Result<()> {
                super::$test(lr_harness::Board::Riscv)
            }

            #[test]
            fn x86_64() -> anyhow::Result<()> {
                super::$test(lr_harness::Board::X86_64)
            }
        }
    )*};
}

mod console;
mod embassy;
mod frames;
mod generated;
mod harness;
mod languages;
mod nmea;
mod released;
mod safeguards;
mod scpi;
mod signals;
mod support;
mod updates;
