//! Links a job's firmware with `bench/jobs/board/board.c`, and runs it.

use std::path::PathBuf;

use anyhow::Result;

use super::host::Work;
use crate::bench::arm::{Workshop, instructions};

const SLOT: u32 = 0x20000;
const INPUT: u32 = 0x30000;

/// What firmware cost on one input, less what the board costs with no parser.
#[derive(Clone, Copy)]
pub struct Cost {
    pub per_byte: f64,
    /// The instructions of the slowest call.
    pub worst_call: f64,
    /// The instructions before the first byte, which are mostly those of loading a blob.
    pub start: f64,
    pub flash: u32,
    /// Static data and the peak of the call stack.
    pub ram: u32,
}

pub struct Board(Workshop);

impl Board {
    pub fn new() -> Result<Board> {
        Workshop::new("bench/jobs/board").map(Board)
    }

    /// Gives `firmware`, which is arguments for gcc, its `input`, `piece` bytes a call.
    pub fn run(
        &self,
        firmware: &[PathBuf],
        piece: usize,
        slot: &[u8],
        input: &[u8],
    ) -> Result<(Cost, Work)> {
        let (bare, _) = self.gross(&["empty.c".into()], piece, slot, input)?;
        let (cost, work) = self.gross(firmware, piece, slot, input)?;
        let net = Cost {
            per_byte: cost.per_byte - bare.per_byte,
            worst_call: cost.worst_call - bare.worst_call,
            start: cost.start - bare.start,
            flash: cost.flash - bare.flash,
            ram: cost.ram - bare.ram,
        };
        Ok((net, work))
    }

    fn gross(
        &self,
        firmware: &[PathBuf],
        piece: usize,
        slot: &[u8],
        input: &[u8],
    ) -> Result<(Cost, Work)> {
        let (elf, piece) = (self.0.path("firmware.elf"), format!("-DPIECE={piece}"));
        let mut inputs = vec![piece.as_ref(), "board.c".as_ref()];
        inputs.extend(firmware.iter().map(|it| it.as_os_str()));
        let size = self.0.link(&elf, &inputs, "s")?;
        let counted = [&(input.len() as u32).to_le_bytes(), input].concat();
        let [start, total, most, stack, accepted, rejected, digest] =
            self.0.boot(&elf, &[(SLOT, slot), (INPUT, &counted)])?;
        let cost = Cost {
            per_byte: instructions(total) / input.len() as f64,
            worst_call: instructions(most),
            start: instructions(start),
            flash: size.flash,
            ram: size.static_ram + stack,
        };
        Ok((
            cost,
            Work {
                accepted,
                rejected,
                digest,
            },
        ))
    }
}
