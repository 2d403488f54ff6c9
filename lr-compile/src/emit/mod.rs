//! Writes a blob in the forms that toolchains take.

#[cfg(feature = "cli")]
pub mod c;
#[cfg(feature = "cli")]
pub mod hex;
#[cfg(feature = "cli")]
pub mod markdown;
#[cfg(feature = "cli")]
pub mod memory;
pub mod rust;
#[cfg(feature = "cli")]
pub mod uf2;
