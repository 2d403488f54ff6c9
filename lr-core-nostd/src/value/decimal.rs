//! Exact decimals.

use super::{F32, F64};
use core::fmt;

/// An exact decimal: a mantissa times a power of ten, with the digits as they were sent.
/// Equality compares values, so `1.50` equals `1.5`.
///
/// ```
/// use lr_core_nostd::Decimal;
///
/// let volts = Decimal::new(12_345, -4);
/// assert_eq!(volts.to_fixed(6), Some(1_234_500));
/// assert_eq!(volts.to_fixed(3), None);
/// assert_eq!(volts.round_to(3), Some(1_235));
/// assert_eq!(format!("{volts}"), "1.2345");
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Decimal {
    mantissa: i64,
    exponent: i16,
}

impl Decimal {
    /// `mantissa` times ten to the `exponent`. A value that passes through the parser needs an
    /// exponent from -8192 to 8191.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// assert_eq!(Decimal::new(-250, -2).to_string(), "-2.50");
    /// ```
    pub const fn new(mantissa: i64, exponent: i16) -> Self {
        Self { mantissa, exponent }
    }

    /// The digits, with their sign.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// assert_eq!(Decimal::new(-250, -2).mantissa(), -250);
    /// ```
    pub const fn mantissa(self) -> i64 {
        self.mantissa
    }

    /// The power of ten.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// assert_eq!(Decimal::new(-250, -2).exponent(), -2);
    /// ```
    pub const fn exponent(self) -> i16 {
        self.exponent
    }

    /// The value in units of ten to the minus `places`, unless that overflows or loses a digit.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// let volts = Decimal::new(125, -2);
    /// assert_eq!(volts.to_fixed(3), Some(1_250));
    /// assert_eq!(volts.to_fixed(1), None);
    /// ```
    pub fn to_fixed(self, places: i16) -> Option<i64> {
        self.rescale(places)
            .and_then(|(units, lost)| (lost == Lost::Nothing).then_some(units))
    }

    /// The value in units of ten to the minus `places`, with halves rounded away from zero,
    /// unless that overflows.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// assert_eq!(Decimal::new(125, -2).round_to(1), Some(13));
    /// assert_eq!(Decimal::new(-125, -2).round_to(1), Some(-13));
    /// ```
    pub fn round_to(self, places: i16) -> Option<i64> {
        let (units, lost) = self.rescale(places)?;
        units.checked_add(if lost == Lost::HalfOrMore {
            self.mantissa.signum()
        } else {
            0
        })
    }

    /// The nearest `f32`, unless the value is too large for one. It needs no floating-point arithmetic.
    ///
    /// ```
    /// use lr_core_nostd::Decimal;
    ///
    /// assert_eq!(Decimal::new(15, -2).to_f32(), Some(0.15));
    /// assert_eq!(Decimal::new(1, 39).to_f32(), None);
    /// ```
    pub fn to_f32(self) -> Option<f32> {
        let bits = F32.nearest(self.mantissa, self.exponent)?;
        Some(f32::from_bits(bits as u32))
    }

    /// The nearest `f64`, unless the value is too large for one.
    ///
    /// ```
    /// # use lr_core_nostd::Decimal;
    /// assert_eq!(Decimal::new(5212_982_135, -6).to_f64(), Some(5212.982135));
    /// ```
    pub fn to_f64(self) -> Option<f64> {
        F64.nearest(self.mantissa, self.exponent)
            .map(f64::from_bits)
    }

    /// Truncates towards zero.
    fn rescale(self, places: i16) -> Option<(i64, Lost)> {
        // Twenty steps empty or overflow any mantissa.
        let shift = (i32::from(self.exponent) + i32::from(places)).clamp(-21, 21);
        let (mut units, mut lost) = (self.mantissa, Lost::Nothing);
        for _ in 0..shift {
            units = units.checked_mul(10)?;
        }
        for _ in shift..0 {
            lost = match (units % 10).unsigned_abs() {
                0 if lost == Lost::Nothing => Lost::Nothing,
                0..5 => Lost::UnderHalf,
                _ => Lost::HalfOrMore,
            };
            units /= 10;
        }
        Some((units, lost))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Lost {
    Nothing,
    UnderHalf,
    HalfOrMore,
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        let (fine, coarse) = if self.exponent < other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        let apart = coarse.exponent.saturating_sub(fine.exponent);
        Self::new(coarse.mantissa, apart).to_fixed(0) == Some(fine.mantissa)
    }
}

impl Eq for Decimal {}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::new(integer, 0)
    }
}

/// Writes the exact value in a form that JSON and SCPI both read: `-0.050`, `12`, `15e3`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = usize::from(self.exponent.unsigned_abs());
        let scale = 10u64
            .checked_pow(places as u32)
            .and_then(core::num::NonZeroU64::new);
        match scale {
            _ if self.exponent == 0 => write!(f, "{}", self.mantissa),
            Some(scale) if self.exponent < 0 => {
                let sign = if self.mantissa < 0 { "-" } else { "" };
                let magnitude = self.mantissa.unsigned_abs();
                write!(
                    f,
                    "{sign}{}.{:0places$}",
                    magnitude / scale,
                    magnitude % scale
                )
            }
            _ => write!(f, "{}e{}", self.mantissa, self.exponent),
        }
    }
}
