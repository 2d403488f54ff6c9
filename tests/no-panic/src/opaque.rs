//! Inputs, handlers and hardware about which the optimiser can assume nothing.

use core::hint::black_box;

use embedded_storage::nor_flash::{self, NorFlash, NorFlashErrorKind, ReadNorFlash};
use lr_core_nostd::untyped::{Args, Handler, Value};
use lr_core_nostd::update::Slot;
use lr_core_nostd::{Decimal, ErrorKind, Piece, Refusal, Rejection, Text};

/// Any value of its type.
pub fn any<T>() -> T {
    loop {
        if let Some(value) = black_box(None) {
            return value;
        }
    }
}

/// Uses a value, so that the code that makes it is linked.
pub fn keep<T>(value: T) {
    black_box(value);
}

/// A function that reads its arguments and may return anything.
pub fn call<A, R>(arguments: A) -> R {
    keep(arguments);
    any()
}

pub struct Opaque;

impl Handler for Opaque {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        #[cfg(feature = "planted-panic")]
        keep(any::<&[u8]>()[action]);
        keep((args.get::<u8>(any()), args.get::<i64>(any())));
        keep((args.get::<bool>(any()), args.get::<char>(any())));
        keep((args.get::<Option<Decimal>>(any()), args.get::<Text>(any())));
        keep(Value::<u64>::new(any::<Option<Decimal>>()));
        call(action)
    }

    fn piece(&mut self, action: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        call((action, piece))
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        crate::report(rejection);
    }
}

impl core::fmt::Write for Opaque {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        call(text)
    }
}

impl embedded_io::ErrorType for Opaque {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Read for Opaque {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        call(buffer)
    }
}

impl embedded_io_async::Read for Opaque {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        call(buffer)
    }
}

impl nor_flash::ErrorType for Opaque {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Opaque {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        call((offset, bytes))
    }

    fn capacity(&self) -> usize {
        any()
    }
}

impl NorFlash for Opaque {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        call((from, to))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        call((offset, bytes))
    }
}

impl Slot for Opaque {
    fn bytes(&self) -> &[u8] {
        any()
    }
}
