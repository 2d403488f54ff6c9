//! Rounds decimal numbers to the nearest binary float, exactly and with integers alone.
//!
//! The digits become one long integer, which is multiplied or divided by five once for each power
//! of ten. That needs no table, and takes time in proportion to the exponent.

use super::number::exponent;

/// The bytes that hold the 32 digits of the longest token.
const DIGIT_BYTES: usize = 14;

/// An IEEE 754 format, with the `BYTES` that rounding to it takes.
pub struct Float<const BYTES: usize>(Shape);

#[derive(Clone, Copy)]
struct Shape {
    bits: u8,
    /// The bits of the significand, with the one that is not stored.
    precision: u8,
    /// The power of two of the least number above zero.
    least: i16,
}

pub const F32: Float<{ 16 + DIGIT_BYTES }> = Float(Shape {
    bits: 32,
    precision: 24,
    least: -149,
});
pub const F64: Float<{ 99 + DIGIT_BYTES }> = Float(Shape {
    bits: 64,
    precision: 53,
    least: -1074,
});

impl<const BYTES: usize> Float<BYTES> {
    /// The bits of the float nearest to a number such as `-12.5e3`, unless that is too large.
    #[inline(never)]
    pub fn read(self, mut text: &[u8]) -> Option<u64> {
        let mut bytes = [0; BYTES];
        let digits = bytes.last_chunk_mut::<DIGIT_BYTES>()?;
        let (mut negative, mut power, mut step) = (false, 0, 0);
        while let Some(&byte) = text.split_off_first() {
            match byte {
                b'.' => step = -1,
                ..b'0' => negative = byte == b'-',
                b'A'.. => power += exponent(core::mem::take(&mut text)),
                _ => {
                    multiply(digits, 10, byte & 15)?;
                    power += step;
                }
            }
        }
        self.0.round(&mut bytes, power, negative)
    }

    /// The same for `mantissa` times ten to the `power`.
    #[inline(never)]
    pub fn nearest(self, mantissa: i64, power: i16) -> Option<u64> {
        let mut bytes = [0; BYTES];
        let digits = bytes.last_chunk_mut::<DIGIT_BYTES>()?;
        *digits.first_chunk_mut()? = mantissa.unsigned_abs().to_le_bytes();
        self.0.round(&mut bytes, power.into(), mantissa < 0)
    }
}

impl Shape {
    /// `bytes` is an integer, lowest byte first, whose last [`DIGIT_BYTES`] hold the digits.
    #[inline(always)]
    fn round(self, bytes: &mut [u8], power: i32, negative: bool) -> Option<u64> {
        let (precision, least) = (i32::from(self.precision), i32::from(self.least));
        let sign = u64::from(negative).wrapping_shl(u32::from(self.bits) - 1);
        let below = bytes.len().checked_sub(DIGIT_BYTES)?;
        // A division by five takes less than 19/8 of a bit. Where there is no room for so many, what
        // there is reaches below the least float.
        let fraction = match power {
            ..0 => (((power.unsigned_abs() * 19) >> 3) + precision as u32 + 9) >> 3,
            _ => 0,
        };
        let number = bytes.get_mut(below.saturating_sub(fraction.min(0xFF) as usize)..)?;
        let scale = power - 8 * (number.len() - DIGIT_BYTES) as i32;
        if bit_length(number) == 0 || power < least / 3 - 34 {
            return Some(sign);
        }
        let mut inexact = false;
        for _ in power..0 {
            inexact |= divide_by_five(number);
        }
        let number = match power {
            ..=0 => &*number,
            _ => {
                (0..DIGIT_BYTES).try_for_each(|at| {
                    *bytes.get_mut(at)? = core::mem::take(bytes.get_mut(below + at)?);
                    Some(())
                })?;
                (0..power).try_for_each(|_| multiply(bytes, 5, 0))?;
                &*bytes
            }
        };
        let dropped = (bit_length(number) - precision).max(least - scale);
        let bit = |at: i32| {
            let byte = usize::try_from(at >> 3).ok().and_then(|at| number.get(at));
            byte.is_some_and(|byte| byte >> (at & 7) & 1 != 0)
        };
        let kept =
            (dropped..dropped + precision).rfold(0, |high, at| high << 1 | u64::from(bit(at)));
        let up = bit(dropped - 1) && (inexact || kept & 1 != 0 || (0..dropped - 1).any(bit));
        // The significand's top bit adds the one that the exponent of a normal number lacks.
        let exponent = ((scale + dropped - least) as u64).wrapping_shl(precision as u32 - 1);
        let bits = exponent.checked_add(kept + u64::from(up))?;
        let infinity = (2 * (2 - least - precision) as u64 + 1).wrapping_shl(precision as u32 - 1);
        (bits < infinity).then_some(sign | bits)
    }
}

/// `None` if the product does not fit.
#[inline(never)]
fn multiply(number: &mut [u8], factor: usize, addend: u8) -> Option<()> {
    let carry = number.iter_mut().fold(addend.into(), |carry: usize, byte| {
        let sum = usize::from(*byte) * factor + carry;
        *byte = sum as u8;
        sum >> 8
    });
    (carry == 0).then_some(())
}

/// Returns whether there was a remainder. Small processors cannot divide, so this multiplies.
#[inline(never)]
fn divide_by_five(number: &mut [u8]) -> bool {
    let remainder = number.iter_mut().rfold(0, |remainder: usize, byte| {
        // 256 is 51 fives and one more. What is left is small enough for 16-bit arithmetic.
        let rest = remainder + usize::from(*byte);
        let fives = (rest * 205) >> 10;
        *byte = (51 * remainder + fives) as u8;
        rest - 5 * fives
    });
    remainder != 0
}

#[inline(never)]
fn bit_length(mut number: &[u8]) -> i32 {
    while let [lower @ .., top] = number {
        if *top != 0 {
            return 8 * number.len() as i32 - top.leading_zeros() as i32;
        }
        number = lower;
    }
    0
}
