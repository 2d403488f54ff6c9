//! Opens a blob, and checks it against itself and against the firmware.

mod blob;
mod error;
mod firmware;
mod needs;
mod outline;
mod validate;

pub use blob::Blob;
pub use error::LoadError;
pub use firmware::Firmware;
pub use needs::Needs;
pub use outline::Outline;
