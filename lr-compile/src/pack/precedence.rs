//! Operator-precedence function tables.
