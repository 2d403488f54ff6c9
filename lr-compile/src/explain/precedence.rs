//! Shows precedence relations and functions.
