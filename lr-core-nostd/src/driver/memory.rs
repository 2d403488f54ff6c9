//! The parser's RAM.

use super::checksum::Sums;
use super::payload::Payload;
use super::record::Path;
use super::scan::LookBack;
use crate::value::{Value, Word};
use core::ops::{Deref, DerefMut};

/// The types that size a parser.
pub trait Profile {
    type Word: Word;
    type Stack: Buffer<Slot<Self::Word>>;
    type Text: Buffer<u8>;
    type Parts: Optional;
    /// Whether to spend flash on short cuts.
    const FAST: bool;
}

/// One entry of the stack: a symbol's value and the state *under* it.
///
/// With the top state held apart, a reduction by a rule that is not empty writes no state.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Slot<W = u64> {
    magnitude: W,
    /// The state, and above it the value's tag. Small processors reach further with a whole word.
    marks: u32,
}

impl<W: Word> Slot<W> {
    /// For filling the array that an untyped parser borrows.
    pub const EMPTY: Self = Self {
        magnitude: W::ZERO,
        marks: 0,
    };

    #[inline(always)]
    pub(super) fn state(&self) -> usize {
        (self.marks as u16).into()
    }

    /// Makes it the entry of a symbol that lies over `state`.
    #[inline(always)]
    pub(super) fn cover(&mut self, state: usize) {
        self.marks = (state as u16).into();
    }

    /// Where no value has a tag, none is read or written.
    #[inline(always)]
    pub(super) fn value(&self, tags: bool) -> Value<W> {
        Value {
            magnitude: self.magnitude,
            tag: if tags { (self.marks >> 16) as u16 } else { 0 },
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, value: Value<W>, tags: bool) {
        self.magnitude = value.magnitude;
        if tags {
            self.marks = self.state() as u32 | u32::from(value.tag) << 16;
        }
    }
}

/// A stack of fixed capacity.
pub trait Buffer<T>: DerefMut<Target = [T]> {
    fn capacity(&self) -> usize;
    fn truncate(&mut self, length: usize);
    /// Returns whether there was room.
    fn push(&mut self, item: T) -> bool;
}

impl<T, const N: usize> Buffer<T> for heapless::Vec<T, N> {
    #[inline(always)]
    fn capacity(&self) -> usize {
        N
    }

    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        self.as_mut_view().truncate(length);
    }

    #[inline(always)]
    fn push(&mut self, item: T) -> bool {
        self.as_mut_view().push(item).is_ok()
    }
}

/// A stack in the caller's slice, for capacities known only at run time, which heapless cannot hold.
pub struct Borrowed<'a, T> {
    items: &'a mut [T],
    length: usize,
}

impl<'a, T> Borrowed<'a, T> {
    pub fn new(items: &'a mut [T]) -> Self {
        Self { items, length: 0 }
    }
}

impl<T> Deref for Borrowed<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.items.get(..self.length).unwrap_or(&[])
    }
}

impl<T> DerefMut for Borrowed<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        self.items.get_mut(..self.length).unwrap_or(&mut [])
    }
}

impl<T> Buffer<T> for Borrowed<'_, T> {
    fn capacity(&self) -> usize {
        self.items.len()
    }

    fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    fn push(&mut self, item: T) -> bool {
        let Some(place) = self.items.get_mut(self.length) else {
            return false;
        };
        *place = item;
        self.length += 1;
        true
    }
}

/// The state of the features that need some. Each count is 1 where its feature is linked, else 0.
pub struct Parts<const SUMS: usize, const LOOK_BACK: usize, const PAYLOAD: usize, const PATH: usize>
{
    sums: [Sums; SUMS],
    look_back: [LookBack; LOOK_BACK],
    payload: [Payload; PAYLOAD],
    path: [Path; PATH],
}

pub trait Optional {
    const NEW: Self;
    fn sums(&mut self) -> Option<&mut Sums>;
    fn look_back(&mut self) -> Option<&mut LookBack>;
    fn payload(&mut self) -> Option<&mut Payload>;
    fn path(&self) -> Option<&Path>;
    fn path_mut(&mut self) -> Option<&mut Path>;
}

impl<const S: usize, const L: usize, const B: usize, const P: usize> Optional
    for Parts<S, L, B, P>
{
    const NEW: Self = Self {
        sums: [Sums::NEW; S],
        look_back: [LookBack::NEW; L],
        payload: [Payload::NONE; B],
        path: [Path::ROOT; P],
    };

    #[inline(always)]
    fn sums(&mut self) -> Option<&mut Sums> {
        self.sums.first_mut()
    }

    #[inline(always)]
    fn look_back(&mut self) -> Option<&mut LookBack> {
        self.look_back.first_mut()
    }

    #[inline(always)]
    fn payload(&mut self) -> Option<&mut Payload> {
        self.payload.first_mut()
    }

    #[inline(always)]
    fn path(&self) -> Option<&Path> {
        self.path.first()
    }

    #[inline(always)]
    fn path_mut(&mut self) -> Option<&mut Path> {
        self.path.first_mut()
    }
}

#[repr(C)]
pub struct Memory<P: Profile> {
    pub(super) parts: P::Parts,
    pub(super) stack: P::Stack,
    pub(super) text: P::Text,
}

impl<P: Profile> Memory<P> {
    pub const fn new(stack: P::Stack, text: P::Text) -> Self {
        Self {
            parts: P::Parts::NEW,
            text,
            stack,
        }
    }
}
