//! Rewrites a grammar into an equivalent operator grammar.
