//! Reads numbers from a token's bytes. The compiler has made sure that the pattern admits only
//! what these functions understand, so they check range alone.

use super::Value;
use crate::format::tag;

/// The magnitude of a value: `u32` unless the grammar has decimals or 64-bit integers.
pub trait Word: Copy + PartialEq + From<u32> + Into<u64> {
    #[doc(hidden)]
    const ZERO: Self;
    /// What is left of a stack entry after a value and its offset.
    #[doc(hidden)]
    type Padding: Copy + core::fmt::Debug;
    #[doc(hidden)]
    const PADDING: Self::Padding;
    /// The low 32 bits.
    #[doc(hidden)]
    fn low(self) -> u32;
    #[doc(hidden)]
    fn truncate(number: u64) -> Self;
    /// Whether no bit from the `bits`th up is set, in `self` or else with `less` in the number before it.
    #[doc(hidden)]
    fn fits(self, less: bool, bits: u32) -> bool;
    /// `self * radix + digit`, for a radix up to 256.
    #[doc(hidden)]
    fn append(self, radix: u32, digit: u32) -> Option<Self>;
}

macro_rules! word {
    ($($word:ty, $padding:ty = $zero:expr;)*) => {$(
        impl Word for $word {
            const ZERO: Self = 0;
            type Padding = $padding;
            const PADDING: $padding = $zero;

            #[inline(always)]
            fn low(self) -> u32 {
                self as u32
            }

            #[inline(always)]
            fn truncate(number: u64) -> Self {
                number as Self
            }

            #[inline(always)]
            fn fits(self, less: bool, bits: u32) -> bool {
                // One word at a time, since a 64-bit shift is a call on small processors.
                let number = u64::from(self.saturating_sub(less.into()));
                let (high, low) = ((number >> 32) as u32, number as u32);
                let top = if bits > 32 { high } else { low };
                (bits > 32 || high == 0) && top.wrapping_shr(bits.wrapping_sub(1)) <= 1
            }

            #[inline(always)]
            fn append(self, radix: u32, digit: u32) -> Option<Self> {
                let number = u64::from(self);
                if number >> 24 == 0 {
                    return Some((number as u32 * radix).wrapping_add(digit).into());
                }
                // In halves of a word, since a Cortex-M0 multiplies no more at once.
                let low = (number as u32 & 0xFFFF) * radix + digit;
                let middle = (number as u32 >> 16) * radix + (low >> 16);
                let high = ((number >> 32) as u32 & 0xFFFF) * radix + (middle >> 16);
                let top = (number >> 48) as u32 * radix + (high >> 16);
                let upper = u64::from(top << 16 | high & 0xFFFF);
                let longer = upper << 32 | u64::from(middle << 16 | low & 0xFFFF);
                Self::try_from(longer).ok().filter(|_| top >> 16 == 0)
            }
        }
    )*};
}

word!(u32, () = (); u64, u16 = 0;);

/// The value of a decimal or hexadecimal digit in either case.
#[inline(always)]
pub fn digit(byte: u8) -> u32 {
    match u32::from(byte).wrapping_sub(b'0'.into()) {
        digit @ 0..10 => digit,
        _ => u32::from(byte & 15) + 9,
    }
}

#[inline(always)]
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

/// An unsigned integer that is sent as its bytes, or a character.
#[inline(always)]
pub fn raw_integer<W: Word>(mut bytes: &[u8], little: bool, upper: bool) -> Option<Value<W>> {
    let mut number = 0u64;
    while let Some(&byte) = match little {
        true => bytes.split_off_last(),
        false => bytes.split_off_first(),
    } {
        let byte = if upper {
            byte.to_ascii_uppercase()
        } else {
            byte
        };
        number =
            (number >> (8 * size_of::<W>() - 8) == 0).then_some(number << 8 | u64::from(byte))?;
    }
    let magnitude = W::truncate(number);
    Some(Value { magnitude, tag: 0 })
}

/// Reads `-12.50e3`, with every part optional.
#[inline(always)]
pub fn decimal<W: Word>(bytes: &[u8]) -> Option<Value<W>> {
    let (tag, mut rest) = sign(bytes);
    // The first nine digits, which are most often all, fit one word.
    let (mut short, mut power, mut step) = (0u32, 0, 0);
    while let &[byte, ref after @ ..] = rest {
        match u32::from(byte).wrapping_sub(b'0'.into()) {
            digit @ 0..10 if short >> 28 == 0 => {
                (short, power) = (short * 10 + digit, power + step)
            }
            _ if byte == b'.' => step = -1,
            _ => break,
        }
        rest = after;
    }
    let mut value = Value {
        magnitude: short.into(),
        tag,
    };
    if !rest.is_empty() {
        power += long_decimal(&mut value, rest, step)?;
    }
    value.scaled(power)
}

/// Reads the later digits and the exponent, and returns what they add to the power of ten. Each
/// digit adds `step`.
#[inline(never)]
fn long_decimal<W: Word>(value: &mut Value<W>, mut rest: &[u8], mut step: i32) -> Option<i32> {
    let mut power = 0;
    while let &[byte, ref after @ ..] = rest {
        rest = after;
        match u32::from(byte).wrapping_sub(b'0'.into()) {
            digit @ 0..10 => {
                let longer = value.magnitude.append(10, digit);
                match longer.filter(|&longer| longer.fits(value.is_negative(), 63)) {
                    Some(longer) => value.magnitude = longer,
                    // A zero that the mantissa cannot hold goes into the exponent, and loses nothing.
                    None if digit == 0 => power += 1,
                    None => return None,
                }
                power += step;
            }
            _ if byte == b'.' => step = -1,
            _ => {
                let (sign, digits) = sign(rest);
                let append = |number: i32, &byte| {
                    Some(number * 10 + i32::from(byte & 15)).filter(|&longer| longer <= 0x8000)
                };
                let exponent = digits.iter().try_fold(0, append)?;
                return Some(power + if sign == 0 { exponent } else { -exponent });
            }
        }
    }
    Some(power)
}
