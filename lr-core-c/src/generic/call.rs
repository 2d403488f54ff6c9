//! The arguments and the result of one call of an action.

use core::ffi::c_void;

use lr_core_nostd::untyped::{Args, FromValue, Value};
use lr_core_nostd::{Decimal, Piece, Text};

use crate::pointers::{exclusive, shared, status, store};
use crate::value::*;
use crate::{LR_ABSENT, LR_OUT_OF_RANGE, LR_WRONG_TYPE, lr_status};

/// One call of an action, until its callback returns.
pub struct lr_call<'a> {
    pub(crate) input: Input<'a>,
    pub(crate) result: Value,
}

pub(crate) enum Input<'a> {
    Args(Args<'a>),
    Piece(Piece<'a>),
}

#[inline(never)]
pub(crate) fn get<'a, T: FromValue<'a>>(args: &Args<'a>, index: usize) -> Result<T, lr_status> {
    let optional: Option<T> = args.get(index).map_err(|_| LR_OUT_OF_RANGE)?;
    optional.ok_or(LR_ABSENT)
}

/// Stores an argument at `value`, unless it is `LR_ABSENT` or `LR_OUT_OF_RANGE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_argument(
    call: *const lr_call,
    index: usize,
    kind: lr_type,
    value: *mut c_void,
) -> lr_status {
    // Two copies of `get` serve all the integers, and the bits of floats.
    fn narrow<'a, W: FromValue<'a>, T: TryFrom<W>>(
        args: &Args<'a>,
        index: usize,
    ) -> Result<T, lr_status> {
        T::try_from(get(args, index)?).map_err(|_| {
            args.out_of_range(index);
            LR_OUT_OF_RANGE
        })
    }
    // SAFETY: `call` is the callback's own, and `value` points to the type that `kind` names.
    status(|| unsafe {
        let args = match &shared(call)?.input {
            Input::Args(args) => args,
            Input::Piece(piece) if kind == LR_TYPE_PIECE => {
                return store::<lr_piece>(value.cast(), (*piece).into());
            }
            Input::Piece(_) => return Err(LR_WRONG_TYPE),
        };
        match kind {
            LR_TYPE_BOOL => store::<bool>(value.cast(), get(args, index)?),
            LR_TYPE_U8 => store::<u8>(value.cast(), narrow::<u64, _>(args, index)?),
            LR_TYPE_U16 => store::<u16>(value.cast(), narrow::<u64, _>(args, index)?),
            LR_TYPE_U32 | LR_TYPE_F32 | LR_TYPE_ENUM => {
                store::<u32>(value.cast(), narrow::<u64, _>(args, index)?)
            }
            LR_TYPE_U64 | LR_TYPE_F64 => store::<u64>(value.cast(), get(args, index)?),
            LR_TYPE_I8 => store::<i8>(value.cast(), narrow::<i64, _>(args, index)?),
            LR_TYPE_I16 => store::<i16>(value.cast(), narrow::<i64, _>(args, index)?),
            LR_TYPE_I32 => store::<i32>(value.cast(), narrow::<i64, _>(args, index)?),
            LR_TYPE_I64 => store::<i64>(value.cast(), get(args, index)?),
            LR_TYPE_DECIMAL => {
                store::<lr_decimal>(value.cast(), get::<Decimal>(args, index)?.into())
            }
            LR_TYPE_TEXT => store::<lr_text>(value.cast(), get::<Text>(args, index)?.into()),
            _ => Err(LR_WRONG_TYPE),
        }
    })
}

/// Sets an action's result: a `bool` or a number. Null makes it absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lr_result(
    call: *mut lr_call,
    kind: lr_type,
    value: *const c_void,
) -> lr_status {
    // SAFETY: `call` is the callback's own, and `value` points to the type that `kind` names.
    status(|| unsafe {
        exclusive(call)?.result = match value.is_null() {
            true => Value::new(None::<u8>),
            false => read(kind, value)?,
        };
        Ok(())
    })
}
