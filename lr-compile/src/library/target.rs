//! The Rust target whose code a C compiler's code can call.

use super::after;

/// What `lr-core-c/cmake/probe.c` puts before the target.
const PROBE_MARKER: &[u8] = b"lr-rust-target:";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Cpu {
    CortexM0,
    CortexM0plus,
    CortexM3,
    CortexM4,
    CortexM7,
    CortexM23,
    CortexM33,
    CortexM55,
    Rv32i,
    Rv32imc,
    Rv32imac,
    Rv32imafc,
    /// This machine, for tests
    Host,
}

/// As gcc's `-mfloat-abi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum FloatAbi {
    Soft,
    Softfp,
    Hard,
}

impl Cpu {
    /// `None` for this machine. A CPU that has two ABIs has no default, since the wrong one would
    /// not link.
    pub fn target(self, abi: Option<FloatAbi>) -> Result<Option<&'static str>, &'static str> {
        let (soft, hard) = match self {
            Self::CortexM0 | Self::CortexM0plus => ("thumbv6m-none-eabi", None),
            Self::CortexM3 => ("thumbv7m-none-eabi", None),
            Self::CortexM4 | Self::CortexM7 => {
                ("thumbv7em-none-eabi", Some("thumbv7em-none-eabihf"))
            }
            Self::CortexM23 => ("thumbv8m.base-none-eabi", None),
            Self::CortexM33 | Self::CortexM55 => {
                ("thumbv8m.main-none-eabi", Some("thumbv8m.main-none-eabihf"))
            }
            Self::Rv32i => ("riscv32i-unknown-none-elf", None),
            Self::Rv32imc => ("riscv32imc-unknown-none-elf", None),
            Self::Rv32imac => ("riscv32imac-unknown-none-elf", None),
            Self::Rv32imafc => (
                "riscv32imac-unknown-none-elf",
                Some("riscv32imafc-unknown-none-elf"),
            ),
            Self::Host => return Ok(None),
        };
        match (abi, hard) {
            (Some(FloatAbi::Hard), Some(hard)) => Ok(Some(hard)),
            (Some(FloatAbi::Hard), None) => {
                Err("this CPU has no floating-point registers: leave out --float-abi")
            }
            (None, Some(_)) => Err(
                "this CPU passes floats in one of two ways: add --float-abi hard or soft, as your \
                 C compiler has it",
            ),
            _ => Ok(Some(soft)),
        }
    }
}

/// The target that the probe names, once the firmware's C compiler has made an `object` of it.
pub fn target_of_probe(object: &[u8]) -> Result<&str, &'static str> {
    let name = after(PROBE_MARKER, object).and_then(|rest| rest.split(|&it| it == 0).next());
    let name = name.and_then(|it| str::from_utf8(it).ok());
    name.filter(|it| !it.is_empty()).ok_or(
        "cannot tell the Rust target from the C compiler's flags: name it with RUST_TARGET in \
         lr_add_grammar, from `rustc --print target-list`",
    )
}
