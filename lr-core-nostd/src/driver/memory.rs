//! The parser's RAM: a stack of states, a stack of values, and a buffer for text.
//!
//! Most symbols have no value, so the values have a shorter stack of their own.

use super::parts::{self, AllParts, Optional};
use crate::format::{Features, State};
use crate::value::{Value, Word};
use heapless::Vec;

/// One entry of the stack.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Slot<W: Word = u64> {
    word: W,
    /// The value's tag, and above it the low bits of its first token's offset. Small processors
    /// write a whole word at once.
    marks: u32,
    /// Where the caller lends one array for both stacks, the states lie in what would be padding.
    state: W::Padding,
}

impl<W: Word> Slot<W> {
    /// For filling the array that an untyped parser borrows.
    pub const EMPTY: Self = Self::new(Value::ZERO, 0);

    #[inline(always)]
    pub(super) const fn new(Value { word, tag }: Value<W>, at: u16) -> Self {
        Self {
            word,
            marks: tag as u32 | (at as u32) << 16,
            state: W::PADDING,
        }
    }

    /// Takes the value and the offset of `other`, and keeps any state.
    #[inline(always)]
    pub(super) fn replace(&mut self, other: Self) {
        (self.word, self.marks) = (other.word, other.marks);
    }

    #[inline(always)]
    pub(super) fn at(&self) -> u16 {
        (self.marks >> 16) as u16
    }

    /// Where no value has a tag, none is read.
    #[inline(always)]
    pub(super) fn value(&self, tags: bool) -> Value<W> {
        Value {
            word: self.word,
            tag: if tags { self.marks as u16 } else { 0 },
        }
    }
}

/// Each method that adds something returns whether there was room.
pub trait Memory<W: Word> {
    type Parts: Optional;

    fn parts(&self) -> &Self::Parts;
    fn parts_mut(&mut self) -> &mut Self::Parts;

    /// The state under the symbol at `depth`. One that was popped stays until it is overwritten.
    fn state(&self, depth: usize) -> Option<State>;
    /// Fails past the deepest that the stack has been, where `add_state` makes one more entry.
    fn set_state(&mut self, depth: usize, state: State) -> bool;
    fn add_state(&mut self, state: State) -> bool;

    fn values(&self) -> &[Slot<W>];
    fn values_mut(&mut self) -> &mut [Slot<W>];
    fn push_value(&mut self, slot: Slot<W>) -> bool;
    fn truncate_values(&mut self, count: usize);

    fn text(&self) -> &[u8];
    fn text_mut(&mut self) -> &mut [u8];
}

/// The memory of a generated parser.
#[repr(C)]
pub struct Owned<W: Word, P, const DEPTH: usize, const VALUES: usize, const TEXT: usize> {
    parts: P,
    states: Vec<u16, DEPTH>,
    values: Vec<Slot<W>, VALUES>,
    text: [u8; TEXT],
}

impl<W: Word, P: Optional, const D: usize, const V: usize, const T: usize> Owned<W, P, D, V, T> {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            parts: P::NEW,
            states: Vec::new(),
            text: [0; T],
            values: Vec::new(),
        }
    }
}

impl<W: Word, P: Optional, const D: usize, const V: usize, const T: usize> Memory<W>
    for Owned<W, P, D, V, T>
{
    type Parts = P;

    #[inline(always)]
    fn parts(&self) -> &P {
        &self.parts
    }

    #[inline(always)]
    fn parts_mut(&mut self) -> &mut P {
        &mut self.parts
    }

    #[inline(always)]
    fn state(&self, depth: usize) -> Option<State> {
        self.states.get(depth).map(|&state| State(state.into()))
    }

    #[inline(always)]
    fn set_state(&mut self, depth: usize, state: State) -> bool {
        let place = self.states.get_mut(depth);
        place.map(|place| *place = state.0 as u16).is_some()
    }

    #[inline(always)]
    fn add_state(&mut self, state: State) -> bool {
        self.states.as_mut_view().push(state.0 as u16).is_ok()
    }

    #[inline(always)]
    fn values(&self) -> &[Slot<W>] {
        &self.values
    }

    #[inline(always)]
    fn values_mut(&mut self) -> &mut [Slot<W>] {
        &mut self.values
    }

    #[inline(always)]
    fn push_value(&mut self, slot: Slot<W>) -> bool {
        self.values.as_mut_view().push(slot).is_ok()
    }

    #[inline(always)]
    fn truncate_values(&mut self, count: usize) {
        self.values.as_mut_view().truncate(count);
    }

    #[inline(always)]
    fn text(&self) -> &[u8] {
        &self.text
    }

    #[inline(always)]
    fn text_mut(&mut self) -> &mut [u8] {
        &mut self.text
    }
}

/// The caller's slices, for capacities known only at run time, which heapless cannot hold.
pub struct Borrowed<'a> {
    parts: AllParts,
    slots: &'a mut [Slot],
    values: usize,
    text: &'a mut [u8],
}

impl<'a> Borrowed<'a> {
    pub(crate) fn new(slots: &'a mut [Slot], text: &'a mut [u8]) -> Self {
        Self {
            parts: AllParts::NEW,
            slots,
            values: 0,
            text,
        }
    }
}

impl Memory<u64> for Borrowed<'_> {
    type Parts = AllParts;

    fn parts(&self) -> &Self::Parts {
        &self.parts
    }

    fn parts_mut(&mut self) -> &mut Self::Parts {
        &mut self.parts
    }

    fn state(&self, depth: usize) -> Option<State> {
        self.slots.get(depth).map(|slot| State(slot.state.into()))
    }

    fn set_state(&mut self, depth: usize, state: State) -> bool {
        let slot = self.slots.get_mut(depth);
        slot.map(|slot| slot.state = state.0 as u16).is_some()
    }

    fn add_state(&mut self, _: State) -> bool {
        false
    }

    fn values(&self) -> &[Slot] {
        self.slots.get(..self.values).unwrap_or(&[])
    }

    fn values_mut(&mut self) -> &mut [Slot] {
        self.slots.get_mut(..self.values).unwrap_or(&mut [])
    }

    fn push_value(&mut self, slot: Slot) -> bool {
        let Some(place) = self.slots.get_mut(self.values) else {
            return false;
        };
        place.replace(slot);
        self.values += 1;
        true
    }

    fn truncate_values(&mut self, count: usize) {
        self.values = self.values.min(count);
    }

    fn text(&self) -> &[u8] {
        self.text
    }

    fn text_mut(&mut self) -> &mut [u8] {
        self.text
    }
}

/// The size of a parser with its tables compiled in, on a target with `pointer` bytes to an address.
pub const fn parser_bytes(
    features: Features,
    [stack, values, text]: [usize; 3],
    pointer: usize,
) -> usize {
    let word = if features.has(Features::LONG) { 8 } else { 4 };
    let align = if word > pointer { word } else { pointer };
    let parts = parts::bytes(features, pointer);
    let states = (pointer + 2 * stack).next_multiple_of(pointer);
    (12usize.next_multiple_of(pointer) + 8 * pointer).next_multiple_of(align)
        + (parts.next_multiple_of(pointer) + states).next_multiple_of(align)
        + (align + 2 * word * values + text).next_multiple_of(align)
}
