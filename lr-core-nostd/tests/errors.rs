//! Every error type works with `?`, `Display` and `defmt`.

use core::marker::PhantomData;

use lr_core_nostd::update::UpdateError;
use lr_core_nostd::{Error, ErrorKind, LoadError, Refusal, Rejection};

struct Reportable<E: core::error::Error + defmt::Format>(PhantomData<E>);

const _: Reportable<Error> = Reportable(PhantomData);
const _: Reportable<Rejection<'static>> = Reportable(PhantomData);

fn message(error: impl core::error::Error + defmt::Format) -> String {
    error.to_string()
}

#[test]
fn errors_say_what_is_wrong() {
    assert_eq!(message(ErrorKind::StackFull), "nested too deeply");
    assert_eq!(message(Refusal), "value refused");
    let reason = "the blob needs a stack of 9 entries";
    assert_eq!(message(LoadError::Stack(9)), reason);
    assert_eq!(message(UpdateError::Invalid(LoadError::Stack(9))), reason);
}
