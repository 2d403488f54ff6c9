//! Shows the work of the other stages, and changes nothing.
