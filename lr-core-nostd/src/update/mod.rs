//! Replaces the grammar of a running device.
