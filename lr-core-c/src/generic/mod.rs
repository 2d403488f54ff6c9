//! The library that runs any blob. A grammar's header has the blob, and a dispatcher that fetches
//! each argument.

mod call;
mod firmware;
mod linked;
mod list;
mod parser;
mod storage;

pub use call::*;
pub use firmware::*;
pub use list::*;
pub use parser::*;
pub use storage::{LR_PARSER_WORDS, LR_STACK_ENTRY_SIZE, lr_storage};
