//! Error codes. Their numbers never change.

use core::ffi::{CStr, c_char};

use lr_core_nostd::{ErrorKind, Features, LoadError};

/// `LR_OK`, or one of the codes below. Later releases may add some.
pub type lr_status = i32;

/// Success.
pub const LR_OK: lr_status = 0;
/// An optional value is absent, or a list has ended.
pub const LR_ABSENT: lr_status = 1;
/// The parser is in the middle of a record.
pub const LR_IN_RECORD: lr_status = 2;
/// Update mode is closed, so the byte was not taken.
pub const LR_CLOSED: lr_status = 3;

/// Misuse: a pointer is null.
pub const LR_NULL: lr_status = 10;
/// Misuse: a pointer is not aligned for its type.
pub const LR_MISALIGNED: lr_status = 11;
/// Misuse: the parser was called from one of its own callbacks.
pub const LR_BUSY: lr_status = 12;
/// Misuse: no table was loaded into this storage, or the storage was moved since.
pub const LR_NOT_LOADED: lr_status = 13;
/// Misuse: no such type here, or bytes for a table that takes tokens, or the reverse.
pub const LR_WRONG_TYPE: lr_status = 14;
/// Misuse: the slots of an `lr_flash` overlap, or are not whole pages of whole writes.
pub const LR_BAD_SLOTS: lr_status = 15;

/// Loading: neither a blob nor a sound slot image. Erased flash gives this.
pub const LR_NOT_A_BLOB: lr_status = 20;
/// Loading: the blob needs a later release of this library.
pub const LR_TOO_NEW: lr_status = 21;
/// Loading: the blob is cut short, damaged or malformed.
pub const LR_DAMAGED: lr_status = 22;
/// Loading: the blob needs an action or a value of an enum that the firmware lacks.
pub const LR_UNKNOWN_ACTION: lr_status = 23;
/// Loading: the blob needs more storage.
pub const LR_NO_ROOM: lr_status = 24;
/// Loading: the blob's tokens are not those that the firmware supplies.
pub const LR_OTHER_TOKENS: lr_status = 25;
/// Loading: the blob needs a part of the driver that was left out of this library.
pub const LR_NOT_LINKED: lr_status = 26;
/// Loading: the blob is in format 1, and the library was not built for that.
pub const LR_TOO_OLD: lr_status = 27;

/// A record: no token fits here, or not this one.
pub const LR_SYNTAX: lr_status = 30;
/// A record: a number does not fit its type or its range.
pub const LR_OUT_OF_RANGE: lr_status = 31;
/// A record: a token is too long.
pub const LR_TOO_LONG: lr_status = 32;
/// A record: it nests too deeply.
pub const LR_STACK_FULL: lr_status = 33;
/// A record: a string holds a bad escape.
pub const LR_ESCAPE: lr_status = 34;
/// A record: its checksum is wrong.
pub const LR_CHECKSUM: lr_status = 35;
/// A record: an action refused a value.
pub const LR_REFUSED: lr_status = 36;
/// A record: it was cut short.
pub const LR_INCOMPLETE: lr_status = 37;
/// A record: bytes of it were lost.
pub const LR_OVERRUN: lr_status = 38;
/// A record: the tables contradict themselves.
pub const LR_TABLES: lr_status = 39;
/// A record: two words have no blank between them.
pub const LR_MISSING_BLANK: lr_status = 40;
/// A record: a blank stands between tokens that the grammar joins.
pub const LR_STRAY_BLANK: lr_status = 41;
/// A record: a list has too many items.
pub const LR_TOO_MANY: lr_status = 42;

/// An update: the table is too large for a slot.
pub const LR_TOO_LARGE: lr_status = 70;
/// An update: no upload has begun, or it brought more or fewer bytes than it announced.
pub const LR_OUT_OF_ORDER: lr_status = 71;
/// An update: a callback failed to erase or write.
pub const LR_FLASH_FAILED: lr_status = 72;
/// An update: the slot does not hold what was written to it.
pub const LR_READ_BACK: lr_status = 73;
/// An update: the `approve` callback refused the table.
pub const LR_VETOED: lr_status = 74;
/// An update: an earlier table waits for the end of a record, to become current.
pub const LR_PENDING: lr_status = 75;
/// An update: a table is on trial, and the spare slot holds the one to go back to.
pub const LR_ON_TRIAL: lr_status = 76;
/// An update: the trial is over, or there was none.
pub const LR_UNCONFIRMED: lr_status = 77;
/// An update: the table has no signature.
pub const LR_UNSIGNED: lr_status = 78;
/// An update: the table is signed with another key.
pub const LR_FOREIGN: lr_status = 79;
/// An update: the table was changed after it was signed.
pub const LR_ALTERED: lr_status = 80;
/// An update: the table's serial number is lower than the one that the device has kept.
pub const LR_DOWNGRADE: lr_status = 81;

/// A few words for `status`. Never null.
#[unsafe(no_mangle)]
#[cfg_attr(tailored, unsafe(export_name = symbol!("status_text")), allow(unused_attributes))]
pub extern "C" fn lr_status_text(status: lr_status) -> *const c_char {
    let text: &CStr = match status {
        LR_OK => c"ok",
        LR_ABSENT => c"absent",
        LR_IN_RECORD => c"in a record",
        LR_CLOSED => c"update mode closed",
        LR_NULL => c"null pointer",
        LR_MISALIGNED => c"misaligned pointer",
        LR_BUSY => c"called from a callback",
        LR_NOT_LOADED => c"no table loaded",
        LR_WRONG_TYPE => c"wrong type",
        LR_BAD_SLOTS => c"bad slots",
        LR_NOT_A_BLOB => c"not a table",
        LR_TOO_NEW => c"table too new",
        LR_DAMAGED => c"table damaged",
        LR_UNKNOWN_ACTION => c"unknown action",
        LR_NO_ROOM => c"storage too small",
        LR_OTHER_TOKENS => c"different tokens",
        LR_NOT_LINKED => c"feature not linked",
        LR_TOO_OLD => c"table too old",
        LR_SYNTAX => c"syntax error",
        LR_OUT_OF_RANGE => c"number out of range",
        LR_TOO_LONG => c"text too long",
        LR_STACK_FULL => c"nested too deeply",
        LR_ESCAPE => c"bad escape",
        LR_CHECKSUM => c"wrong checksum",
        LR_REFUSED => c"value refused",
        LR_INCOMPLETE => c"record cut short",
        LR_OVERRUN => c"input lost",
        LR_TABLES => c"faulty tables",
        LR_MISSING_BLANK => c"blank missing",
        LR_STRAY_BLANK => c"stray blank",
        LR_TOO_MANY => c"too many items",
        LR_TOO_LARGE => c"table too large",
        LR_OUT_OF_ORDER => c"upload out of order",
        LR_FLASH_FAILED => c"flash failed",
        LR_READ_BACK => c"read-back differs",
        LR_VETOED => c"table vetoed",
        LR_PENDING => c"update pending",
        LR_ON_TRIAL => c"table on trial",
        LR_UNCONFIRMED => c"trial unconfirmed",
        LR_UNSIGNED => c"table unsigned",
        LR_FOREIGN => c"foreign key",
        LR_ALTERED => c"table altered",
        LR_DOWNGRADE => c"downgrade",
        _ => c"unknown status",
    };
    text.as_ptr()
}

pub(crate) fn of_load(error: LoadError) -> lr_status {
    match error {
        LoadError::NotABlob => LR_NOT_A_BLOB,
        LoadError::Features(lacking) if lacking.without(Features::ALL).is_empty() => LR_NOT_LINKED,
        LoadError::Version(1) => LR_TOO_OLD,
        LoadError::Version(_) | LoadError::Features(_) => LR_TOO_NEW,
        LoadError::Action(_) => LR_UNKNOWN_ACTION,
        LoadError::Stack(_) | LoadError::Values(_) | LoadError::Text(_) => LR_NO_ROOM,
        LoadError::Tokens => LR_OTHER_TOKENS,
        _ => LR_DAMAGED,
    }
}

pub(crate) fn of_record(kind: ErrorKind) -> lr_status {
    match kind {
        ErrorKind::Syntax => LR_SYNTAX,
        ErrorKind::OutOfRange => LR_OUT_OF_RANGE,
        ErrorKind::TooLong => LR_TOO_LONG,
        ErrorKind::StackFull => LR_STACK_FULL,
        ErrorKind::Escape => LR_ESCAPE,
        ErrorKind::Checksum => LR_CHECKSUM,
        ErrorKind::Refused => LR_REFUSED,
        ErrorKind::Incomplete => LR_INCOMPLETE,
        ErrorKind::Overrun => LR_OVERRUN,
        ErrorKind::MissingBlank => LR_MISSING_BLANK,
        ErrorKind::StrayBlank => LR_STRAY_BLANK,
        ErrorKind::TooMany => LR_TOO_MANY,
        _ => LR_TABLES,
    }
}

#[cfg(part = "updates")]
pub(crate) fn of_update(error: lr_core_nostd::update::UpdateError) -> lr_status {
    use lr_core_nostd::update::UpdateError;
    match error {
        UpdateError::Invalid(reason) => of_load(reason),
        UpdateError::TooLarge => LR_TOO_LARGE,
        UpdateError::OutOfOrder => LR_OUT_OF_ORDER,
        UpdateError::Flash => LR_FLASH_FAILED,
        UpdateError::ReadBack => LR_READ_BACK,
        UpdateError::Vetoed => LR_VETOED,
        UpdateError::Pending => LR_PENDING,
        UpdateError::OnTrial => LR_ON_TRIAL,
        UpdateError::Unconfirmed => LR_UNCONFIRMED,
        UpdateError::Unsigned => LR_UNSIGNED,
        UpdateError::Foreign => LR_FOREIGN,
        UpdateError::Altered => LR_ALTERED,
        UpdateError::Downgrade(_) => LR_DOWNGRADE,
        _ => LR_NOT_LINKED,
    }
}
