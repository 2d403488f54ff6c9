//! What a team relies on when it adopts the toolkit: the manual, the packages, and no panic.

mod dependencies;
mod links;
mod markdown;
mod no_panic;
mod tutorial;
