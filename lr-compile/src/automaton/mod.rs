//! LR automata and their tables.
