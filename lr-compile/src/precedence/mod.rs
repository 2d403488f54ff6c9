//! Operator-precedence relations and functions.
