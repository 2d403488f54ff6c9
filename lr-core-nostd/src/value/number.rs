//! Reads numbers from a token's bytes. The compiler has made sure that the pattern admits only
//! what these functions understand, so they check range alone.

use super::Value;
use crate::format::records::program::tag;

/// The magnitude of a value: `u32` unless the grammar has decimals or 64-bit integers.
pub trait Word: Copy + PartialEq + From<u32> + Into<u64> {
    #[doc(hidden)]
    const ZERO: Self;
    /// The low 32 bits.
    #[doc(hidden)]
    fn low(self) -> u32;
    #[doc(hidden)]
    fn truncate(number: u64) -> Self;
    /// Whether no bit from the `bits`th up is set.
    #[doc(hidden)]
    fn fits(self, bits: u32) -> bool;
    /// `self * radix + digit`, for a radix up to 256.
    #[doc(hidden)]
    fn append(self, radix: u32, digit: u32) -> Option<Self>;
}

macro_rules! word {
    ($($word:ty),*) => {$(
        impl Word for $word {
            const ZERO: Self = 0;

            #[inline(always)]
            fn low(self) -> u32 {
                self as u32
            }

            #[inline(always)]
            fn truncate(number: u64) -> Self {
                number as Self
            }

            #[inline(always)]
            fn fits(self, bits: u32) -> bool {
                self.wrapping_shr(bits.wrapping_sub(1)) <= 1
            }

            #[inline(always)]
            fn append(self, radix: u32, digit: u32) -> Option<Self> {
                if self >> 24 == 0 {
                    return Some((self as u32 * radix).wrapping_add(digit).into());
                }
                // A checked multiplication would link a double-width one on a Cortex-M0.
                let low = (self as u32 & 0xFF) * radix + digit;
                let high = (self >> 8).wrapping_mul(radix.into()).wrapping_add((low >> 8).into());
                (high >> (Self::BITS - 8) == 0).then_some(high << 8 | Self::from(low as u8))
            }
        }
    )*};
}

word!(u32, u64);

/// The value of a decimal or hexadecimal digit in either case.
#[inline(always)]
pub fn digit(byte: u8) -> u32 {
    match u32::from(byte).wrapping_sub(b'0'.into()) {
        digit @ 0..10 => digit,
        _ => u32::from(byte & 15) + 9,
    }
}

fn sign(bytes: &[u8]) -> (u16, &[u8]) {
    match bytes {
        [b'-', rest @ ..] => (tag::NEGATIVE, rest),
        [b'+', rest @ ..] => (0, rest),
        _ => (0, bytes),
    }
}

#[inline(always)]
pub fn integer<W: Word>(bytes: &[u8], radix: u8, signed: bool) -> Option<Value<W>> {
    let (tag, digits) = if signed { sign(bytes) } else { (0, bytes) };
    let mut magnitude = W::ZERO;
    for &byte in digits {
        magnitude = magnitude.append(radix.into(), digit(byte))?;
    }
    Some(Value { magnitude, tag })
}

/// Reads `-12.50e3`, with every part optional.
pub fn decimal<W: Word>(bytes: &[u8]) -> Option<Value<W>> {
    let (tag, mut rest) = sign(bytes);
    let mut value = Value {
        magnitude: W::ZERO,
        tag,
    };
    let (mut power, mut in_fraction, mut full) = (0, false, false);
    while let [byte, after @ ..] = rest {
        rest = after;
        match byte {
            b'.' => in_fraction = true,
            b'0'..=b'9' => {
                let longer = value
                    .magnitude
                    .append(10, digit(*byte))
                    .map(|magnitude| Value { magnitude, tag });
                match longer.filter(|longer| !full && longer.signed().is_some()) {
                    Some(longer) => value = longer,
                    // A zero that the mantissa cannot hold goes into the exponent, and loses nothing.
                    None if *byte == b'0' => (full, power) = (true, power + 1),
                    None => return None,
                }
                power -= i32::from(in_fraction);
            }
            _ => {
                power += i32::from(i16::try_from(integer::<u32>(rest, 10, true)?.signed()?).ok()?);
                break;
            }
        }
    }
    value.scaled(power)
}
