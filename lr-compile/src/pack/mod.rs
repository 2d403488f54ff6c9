//! Packs tables into a blob.
