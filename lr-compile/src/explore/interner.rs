//! Numbers values in the order in which they are first seen.

use std::hash::Hash;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub struct Interner<T> {
    values: Vec<Rc<T>>,
    numbers: FxHashMap<Rc<T>, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub fn number(&mut self, value: T) -> usize {
        *self
            .numbers
            .entry(Rc::new(value))
            .or_insert_with_key(|value| {
                self.values.push(value.clone());
                self.values.len() - 1
            })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The value, without a borrow of the rest.
    pub fn share(&self, number: usize) -> Rc<T> {
        self.values[number].clone()
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = T;

    fn index(&self, number: usize) -> &T {
        &self.values[number]
    }
}
