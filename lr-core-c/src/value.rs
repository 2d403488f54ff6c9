//! Values that cross between the parser and C.

use core::ffi::c_void;

use lr_core_nostd::generated::{Value, Word};
use lr_core_nostd::{Decimal, Piece, Text};

use crate::pointers::{array, shared, status, store};
use crate::{LR_OUT_OF_RANGE, LR_WRONG_TYPE, lr_status};

/// Says what a `void *` points to.
pub type lr_type = u32;

/// `bool`
pub const LR_TYPE_BOOL: lr_type = 1;
/// `uint8_t`
pub const LR_TYPE_U8: lr_type = 2;
/// `uint16_t`
pub const LR_TYPE_U16: lr_type = 3;
/// `uint32_t`, also for a character's code point and a payload's length
pub const LR_TYPE_U32: lr_type = 4;
/// `uint64_t`
pub const LR_TYPE_U64: lr_type = 5;
/// `int8_t`
pub const LR_TYPE_I8: lr_type = 6;
/// `int16_t`
pub const LR_TYPE_I16: lr_type = 7;
/// `int32_t`
pub const LR_TYPE_I32: lr_type = 8;
/// `int64_t`
pub const LR_TYPE_I64: lr_type = 9;
/// `lr_decimal`
pub const LR_TYPE_DECIMAL: lr_type = 10;
/// `lr_text`
pub const LR_TYPE_TEXT: lr_type = 11;
/// `lr_piece`
pub const LR_TYPE_PIECE: lr_type = 12;
/// `float`
pub const LR_TYPE_F32: lr_type = 13;
/// `double`
pub const LR_TYPE_F64: lr_type = 14;
/// `uint32_t`: the place of an enum's value among the firmware's signatures
pub const LR_TYPE_ENUM: lr_type = 15;
/// `uint32_t`: a character in a list
pub const LR_TYPE_CHAR: lr_type = 16;

/// An exact number: the mantissa times ten to the exponent.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lr_decimal {
    /// The digits, with their sign.
    pub mantissa: i64,
    /// The power of ten.
    pub exponent: i16,
}

/// Bytes with no terminating zero. Those that a callback gets last only until it returns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lr_text {
    /// The first byte.
    pub bytes: *const u8,
    /// How many there are.
    pub length: usize,
}

/// Part of a counted payload.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lr_piece {
    /// Never empty.
    pub data: lr_text,
    /// How many bytes of the payload came before these.
    pub offset: u32,
    /// The length of the whole payload.
    pub total: u32,
}

impl From<Decimal> for lr_decimal {
    fn from(number: Decimal) -> Self {
        let (mantissa, exponent) = (number.mantissa(), number.exponent());
        Self { mantissa, exponent }
    }
}

impl From<Text<'_>> for lr_text {
    fn from(text: Text<'_>) -> Self {
        Self::new(text.as_bytes())
    }
}

impl From<Piece<'_>> for lr_piece {
    fn from(piece: Piece<'_>) -> Self {
        Self {
            data: lr_text::new(piece.bytes),
            offset: piece.offset,
            total: piece.total,
        }
    }
}

impl lr_text {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes.as_ptr(),
            length: bytes.len(),
        }
    }

    pub(crate) unsafe fn read<'a>(text: *const Self) -> Result<&'a [u8], lr_status> {
        // SAFETY: the caller vouches for the struct and for the bytes that it names.
        unsafe { shared(text).and_then(|text| array(text.bytes, text.length)) }
    }
}

/// Stores `number` in units of ten to the minus `places`, with halves rounded away from zero,
/// unless that is `LR_OUT_OF_RANGE`.
#[unsafe(no_mangle)]
#[cfg_attr(tailored, unsafe(export_name = symbol!("round")), allow(unused_attributes))]
pub unsafe extern "C" fn lr_round(number: lr_decimal, places: i16, fixed: *mut i64) -> lr_status {
    let rounded = Decimal::new(number.mantissa, number.exponent).round_to(places);
    // SAFETY: the caller vouches for `fixed`.
    status(|| unsafe { store(fixed, rounded.ok_or(LR_OUT_OF_RANGE)?) })
}

/// The number at `value`.
pub(crate) unsafe fn read<W: Word>(
    kind: lr_type,
    value: *const c_void,
) -> Result<Value<W>, lr_status> {
    let is_long = matches!(
        kind,
        LR_TYPE_U64 | LR_TYPE_I64 | LR_TYPE_F64 | LR_TYPE_DECIMAL
    );
    if is_long && size_of::<W>() < size_of::<u64>() {
        return Err(LR_WRONG_TYPE);
    }
    // SAFETY: `value` points to the type that `kind` names.
    Ok(unsafe {
        match kind {
            // As a byte, since one that C left unset need not be 0 or 1.
            LR_TYPE_BOOL => Value::new(*shared::<u8>(value.cast())? != 0),
            LR_TYPE_U8 => Value::new(*shared::<u8>(value.cast())?),
            LR_TYPE_U16 => Value::new(*shared::<u16>(value.cast())?),
            LR_TYPE_U32 | LR_TYPE_F32 => Value::new(*shared::<u32>(value.cast())?),
            LR_TYPE_U64 | LR_TYPE_F64 => Value::new(*shared::<u64>(value.cast())?),
            LR_TYPE_I8 => Value::new(*shared::<i8>(value.cast())?),
            LR_TYPE_I16 => Value::new(*shared::<i16>(value.cast())?),
            LR_TYPE_I32 => Value::new(*shared::<i32>(value.cast())?),
            LR_TYPE_I64 => Value::new(*shared::<i64>(value.cast())?),
            LR_TYPE_DECIMAL => {
                let number: &lr_decimal = shared(value.cast())?;
                Value::new(Decimal::new(number.mantissa, number.exponent))
            }
            _ => return Err(LR_WRONG_TYPE),
        }
    })
}
