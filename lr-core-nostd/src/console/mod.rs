//! Line editing, completion and help.
