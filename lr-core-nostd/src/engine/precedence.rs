//! A layout that this build refuses at load.

use super::{Action, Rest, Rule};
use crate::tables::Tables;

pub mod layout {}

pub fn action<T: Tables>(_: &T, _state: usize, _terminal: usize) -> Action {
    Action::Error
}

pub fn goto<T: Tables>(_: &T, state: usize, _head: usize) -> usize {
    state
}

pub fn rest<T: Tables>(_: &T, _state: usize) -> Rest {
    Rest::Wait(0)
}

pub fn rule<T: Tables>(_: &T, _number: usize) -> Rule {
    Rule {
        length: 0,
        head: 0,
        program: 0,
    }
}

pub fn is_sound<T: Tables>(_: &T) -> bool {
    false
}
