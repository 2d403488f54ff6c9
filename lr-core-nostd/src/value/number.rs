//! Reads numbers from a token's bytes. The compiler has made sure that the pattern admits only
//! what these functions understand, so they check range alone.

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

/// The magnitude and the tag of a number, which is absent unless its digits fit one word and any
/// exponent is small.
#[inline(never)]
pub fn short_number(bytes: &[u8], radix: u32, signs: bool, points: bool) -> (u32, u32) {
    const TOO_LONG: (u32, u32) = (0, tag::ABSENT as u32);
    const { assert!(tag::NEGATIVE == (b'-' - b'+') as u16) };
    // What each digit takes off the tag, once there has been a point.
    let (mut magnitude, mut tag, mut step) = (0u32, 0u32, 0);
    if points && bytes.len() > 0xFF {
        return TOO_LONG;
    }
    let mut rest = bytes.iter();
    while let Some(&byte) = rest.next() {
        let mut digit = u32::from(byte).wrapping_sub(b'0'.into());
        if digit > 9 {
            if points && byte == b'.' {
                step = 1 << tag::EXPONENT_SHIFT;
                continue;
            } else if signs && byte < b'.' {
                // A minus is two after a plus.
                tag = u32::from(byte).wrapping_sub(b'+'.into());
                continue;
            }
            digit = (digit | 0x20).wrapping_sub(u32::from(b'a' - b'0' - 10));
            if digit >= radix {
                return match points.then(|| exponent(rest.as_slice())) {
                    Some(power @ -0xFF..=0xFF) => (
                        magnitude,
                        tag.wrapping_add_signed(power << tag::EXPONENT_SHIFT),
                    ),
                    _ => TOO_LONG,
                };
            }
        }
        // With a radix up to 16, a digit more fits a word whose top four bits are clear.
        if magnitude >> 28 != 0 && (points || overflows(magnitude, radix, digit)) {
            return TOO_LONG;
        }
        (magnitude, tag) = (
            magnitude.wrapping_mul(radix).wrapping_add(digit),
            tag.wrapping_sub(step),
        );
    }
    (magnitude, tag)
}

/// Whether `number * radix + digit` needs more than a word. A checked multiplication would link a
/// double-width one on a Cortex-M0.
#[inline(always)]
fn overflows(number: u32, radix: u32, digit: u32) -> bool {
    let low = ((number & 0xFFFF) * radix).wrapping_add(digit);
    ((number >> 16) * radix + (low >> 16)) >> 16 != 0
}

/// A magnitude of 64 bits, in the halves of a word that a Cortex-M0 can multiply.
#[derive(Clone, Copy, Default)]
pub struct Long([u16; 4]);

impl Long {
    /// Multiplies by a radix up to 256 and adds `digit`. Returns whether that fitted.
    #[inline(never)]
    fn append(&mut self, radix: u32, digit: u32) -> bool {
        let carry = self.0.iter_mut().fold(digit, |carry, half| {
            let sum = (u32::from(*half) * radix).wrapping_add(carry);
            *half = sum as u16;
            sum >> 16
        });
        carry == 0
    }

    #[inline(always)]
    pub fn get(self) -> u64 {
        let word = |low: u16, high: u16| u64::from(u32::from(high) << 16 | u32::from(low));
        word(self.0[2], self.0[3]) << 32 | word(self.0[0], self.0[1])
    }

    /// Whether no bit from the `bits`th up is set, in `self` or with `less` in the number before it.
    #[inline(never)]
    pub fn fits(&self, less: bool, bits: u32) -> bool {
        // One word at a time, since a 64-bit shift is a call on small processors.
        let number = self.get().saturating_sub(less.into());
        let (high, low) = ((number >> 32) as u32, number as u32);
        let top = if bits > 32 { high } else { low };
        (bits > 32 || high == 0) && top.wrapping_shr(bits.wrapping_sub(1)) <= 1
    }

    /// Reads an unsigned integer that is sent as its bytes.
    #[inline(always)]
    pub fn read_raw(&mut self, mut bytes: &[u8], little_endian: bool) -> Option<u16> {
        while let Some(&byte) = match little_endian {
            true => bytes.split_off_last(),
            false => bytes.split_off_first(),
        } {
            self.append(0x100, byte.into()).then_some(())?;
        }
        Some(0)
    }

    /// Reads an integer, or a `decimal` such as `-12.50e3` in which every part is optional. Returns
    /// its tag.
    #[inline(always)]
    pub fn read(
        &mut self,
        mut bytes: &[u8],
        radix: u32,
        signs: bool,
        decimal: bool,
    ) -> Option<u16> {
        let (mut negative, mut power, mut step) = (false, 0, 0);
        while let Some(&byte) = bytes.split_off_first() {
            match byte {
                b'.' if decimal => step = -1,
                ..b'0' if signs => negative = byte == b'-',
                b'A'.. if decimal => {
                    power += exponent(bytes);
                    break;
                }
                _ => {
                    let mut longer = *self;
                    let is_small =
                        |number: &Self| number.0[3] < 0x8000 || number.fits(negative, 63);
                    if longer.append(radix, digit(byte)) && (!decimal || is_small(&longer)) {
                        *self = longer;
                    } else if decimal && byte == b'0' {
                        // A zero that the mantissa cannot hold goes into the exponent, and loses nothing.
                        power += 1;
                    } else {
                        return None;
                    }
                    power += step;
                }
            }
        }
        let tag = i16::try_from(power << tag::EXPONENT_SHIFT).ok()? as u16;
        Some(if negative { tag | tag::NEGATIVE } else { tag })
    }
}

/// One that is too large for any number stays so, and does not wrap.
#[inline(never)]
pub(super) fn exponent(bytes: &[u8]) -> i32 {
    let (mut exponent, mut sign) = (0, 1);
    for &byte in bytes {
        match byte {
            b'-' => sign = -1,
            b'+' => {}
            _ if exponent >> 20 != 0 => {}
            _ => exponent = exponent * 10 + i32::from(byte & 15),
        }
    }
    // On an AVR, the toolchain's checked signed multiplication overwrites two bytes of the call stack.
    i32::wrapping_mul(sign, exponent)
}
