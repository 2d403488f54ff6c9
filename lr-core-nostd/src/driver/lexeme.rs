//! A token's place in the chunk in hand.

use core::slice::Iter;

/// The bytes of `from` that lie before `after`. Generated lexers move it along.
#[derive(Clone)]
pub struct Lexeme<'a> {
    pub(super) from: Iter<'a, u8>,
    pub(super) after: Iter<'a, u8>,
}

impl<'a> Lexeme<'a> {
    #[inline(always)]
    pub(super) fn empty(at: Iter<'a, u8>) -> Self {
        Self {
            from: at.clone(),
            after: at,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.from.len().wrapping_sub(self.after.len())
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &'a [u8] {
        self.from.as_slice().get(..self.len()).unwrap_or(&[])
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<u8> {
        let byte = self.after.clone().next().copied();
        if byte.is_none() {
            super::rarely();
        }
        byte
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.after.next();
    }

    /// Advances over the bytes that have `bit` in `sets`.
    #[inline(always)]
    pub fn advance_while(&mut self, sets: &[u8; 256], bit: u8) {
        self.after = after_run(self.after.clone(), sets, bit);
    }

    /// Starts the token after what has been read.
    #[inline(always)]
    pub fn skip(&mut self) {
        self.from = self.after.clone();
    }
}

/// Apart, because in line it would be given a counter for every later use of the position.
#[inline(never)]
fn after_run<'a>(mut bytes: Iter<'a, u8>, sets: &[u8; 256], bit: u8) -> Iter<'a, u8> {
    while let [byte, ..] = bytes.as_slice()
        && sets
            .get(usize::from(*byte))
            .is_some_and(|set| set & bit != 0)
    {
        bytes.next();
    }
    bytes
}
