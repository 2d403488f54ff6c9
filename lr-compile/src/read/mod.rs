//! Reads the three notations into a [`Grammar`].

mod lr;
