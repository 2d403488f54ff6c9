//! Finds the inputs that a blob accepts, and where a second blob may treat them otherwise.
//!
//! | Step | Job |
//! |---|---|
//! | `tables`, `rules` | read a blob through the runtime's own look-ups |
//! | `lexing` | runs the two lexers side by side, and gives the *words* that can come next |
//! | `parsing` | runs the two parsers side by side on words, with unknowns for values |
//! | `graph` | every such run, folded into a context-free grammar |
//! | `paths` | sentences of that grammar |
//! | `writing` | bytes for a sentence, with values, counts and checksums |
//! | `device` | the real driver, which has the last word on every input |
//!
//! The graph may hold more than the old blob accepts, and never less. So if it is complete and has
//! no [`Doubt`], the new blob treats every such input alike.

mod device;
mod graph;
mod interner;
mod lexing;
mod parsing;
mod paths;
mod range;
mod rules;
mod tables;
#[cfg(test)]
pub mod testing;
mod writing;

pub use device::{Device, Run};
pub use graph::{Body, EdgeId, Ending, Graph, ItemId};
pub use parsing::{Doubt, Goal};
pub use paths::{Paths, Sentence};
pub use tables::{Tables, Token};
pub use writing::{Draft, Origin, Writer, furthest};

/// Which of the two blobs. With one blob there is only the old.
pub const OLD: usize = 0;
pub const NEW: usize = 1;
