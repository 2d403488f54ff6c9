//! What a team relies on when it adopts the toolkit: the manual and the packages.

mod dependencies;
mod layers;
mod links;
mod markdown;
mod tutorial;
mod tutorial_c;
