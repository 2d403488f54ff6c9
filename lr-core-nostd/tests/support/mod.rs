//! The stored modules of `golden/fast.lr` and `golden/dense.lr`, and a handler for them all.

use lr_core_nostd::{Refusal, Rejection, Text};

/// What the parser called, in order.
#[derive(Default)]
pub struct Log(pub Vec<String>);

macro_rules! stored {
    ($($module:ident: $file:literal),*) => {$(
        pub mod $module {
            include!($file);
        }

        impl $module::Actions for Log {
            fn set(&mut self, level: u8) -> Result<(), Refusal> {
                self.0.push(format!("set {level}"));
                Ok(())
            }

            fn say(&mut self, text: Text<'_>) {
                self.0.push(format!("say {text}"));
            }

            fn add(&mut self, a: u32, b: u32) -> u32 {
                a.wrapping_add(b)
            }

            fn rejected(&mut self, rejection: &Rejection<'_>) {
                self.0.push(rejection.error().kind.name().to_owned());
            }
        }
    )*};
}

stored!(fast: "../golden/fast.rs", dense: "../golden/dense.rs", format2: "../golden/format2/fast.rs");
