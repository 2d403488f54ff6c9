//! The runtime's driver and loader, through their public interface, on blobs of both formats.

mod console;
mod events;
mod false_starts;
mod formats;
mod language;
mod loading;
mod recorder;
mod records;
mod values;
mod wires;

use language::{Language, attempt, with_parser};
use recorder::{Record, Recorder};

/// How many times longer than usual the property tests run: `LR_SOAK=100 cargo test`.
fn soak() -> usize {
    std::env::var("LR_SOAK").map_or(1, |times| times.parse().expect("LR_SOAK is a number"))
}

/// The text of one of the ready grammars.
fn ready(file: &str) -> String {
    std::fs::read_to_string(lr_setup::root().join("grammars").join(file)).expect("a ready grammar")
}

/// Seeded choices, the same on every host.
struct Random(fastrand::Rng);

impl Random {
    fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.u64(..bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
