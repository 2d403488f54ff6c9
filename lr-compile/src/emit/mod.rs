//! Writes a blob in the forms that toolchains take.
