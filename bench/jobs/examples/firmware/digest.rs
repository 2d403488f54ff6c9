//! What the handler does with values. `xtask/src/bench/jobs/host.rs` does the same on the host.

use lr_core_nostd::{Decimal, Piece, Refusal, Text};

unsafe extern "C" {
    #[link_name = "digest"]
    static mut DIGEST: u32;
}

#[inline(never)]
fn mix(value: u32) {
    // SAFETY: there is one thread and no interrupt.
    unsafe { DIGEST = DIGEST.wrapping_mul(31).wrapping_add(value) }
}

/// An argument, which goes into the digest.
pub trait Consume {
    fn consume(self);
}

/// The result of an action.
pub trait Make {
    fn make() -> Self;
}

macro_rules! values {
    ($($type:ty: |$value:ident| $word:expr $(, $made:expr)?;)*) => {$(
        impl Consume for $type {
            fn consume(self) {
                let $value = self;
                mix($word as u32)
            }
        }
        $(impl Make for $type {
            fn make() -> Self {
                $made
            }
        })?
    )*};
}

values! {
    u8: |v| v, 1; u16: |v| v, 1; u32: |v| v, 1; u64: |v| v ^ v >> 32, 1;
    i8: |v| v, 1; i16: |v| v, 1; i32: |v| v, 1; i64: |v| v ^ v >> 32, 1;
    bool: |v| v, true; char: |v| v, 'a';
    f32: |v| v.to_bits(), 1.0; f64: |v| v.to_bits() ^ v.to_bits() >> 32, 1.0;
    Decimal: |v| v.mantissa() ^ v.mantissa() >> 32 ^ i64::from(v.exponent()), Decimal::new(1, 0);
    Text<'_>: |v| v.as_bytes().first().map_or(0, |&first| usize::from(first) + v.as_bytes().len());
}

impl Consume for Piece<'_> {
    fn consume(self) {
        self.bytes.iter().for_each(|&byte| mix(byte.into()))
    }
}

impl<T: Consume + Copy> Consume for &[T] {
    fn consume(self) {
        self.iter().copied().for_each(T::consume)
    }
}

impl<T: Consume + Copy, const N: usize> Consume for [T; N] {
    fn consume(self) {
        self.as_slice().consume()
    }
}

impl<T: Consume> Consume for Option<T> {
    fn consume(self) {
        if let Some(value) = self {
            value.consume()
        }
    }
}

impl Make for () {
    fn make() {}
}

impl<T: Make> Make for Result<T, Refusal> {
    fn make() -> Self {
        Ok(T::make())
    }
}
