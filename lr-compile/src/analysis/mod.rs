//! Facts about a grammar that need no automaton.
