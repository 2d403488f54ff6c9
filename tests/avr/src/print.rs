//! Output without `core::fmt`, which needs its arguments at an even address. On an AVR's stack the
//! compiler does not give them one, and `write!` then prints rubbish.

use core::fmt::Write;

use crate::board::Serial;

/// Prints each argument, and ends the line.
#[macro_export]
macro_rules! say {
    ($($part:expr),*) => {{
        $($crate::print::Print::print($part);)*
        $crate::print::Print::print("\n");
    }};
}

pub trait Print {
    fn print(self);
}

impl Print for &str {
    fn print(self) {
        let _ = Serial.write_str(self);
    }
}

impl Print for u32 {
    fn print(self) {
        if self >= 10 {
            (self / 10).print();
        }
        let _ = Serial.write_char(char::from(b'0' + (self % 10) as u8));
    }
}

impl Print for usize {
    fn print(self) {
        (self as u32).print();
    }
}
