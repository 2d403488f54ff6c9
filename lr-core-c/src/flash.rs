//! How C describes its flash, and hears what is in it.

use core::ffi::c_void;

use crate::{lr_status, lr_text};

/// Two slots for tables, in NOR flash that the processor can read in place. Addresses are in
/// whatever terms the callbacks like, and each callback gets the parser's context.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lr_flash {
    /// The address of each slot, which is that of a page.
    pub slots: [u32; 2],
    /// The bytes of each slot: one or more pages.
    pub slot_size: u32,
    /// The bytes that one erase clears: a power of two.
    pub page_size: u32,
    /// Erases the page at `address`. Gives false if that failed.
    pub erase: Option<unsafe extern "C" fn(context: *mut c_void, address: u32) -> bool>,
    /// Programs erased flash within one page. `address` and `length` are multiples of the library's
    /// write size, and `bytes` is aligned to 4. Gives false if that failed.
    pub write: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            address: u32,
            bytes: *const c_void,
            length: usize,
        ) -> bool,
    >,
    /// Where the processor reads the slot at `address`. Every finished erase and write must show there.
    pub map: Option<unsafe extern "C" fn(context: *mut c_void, address: u32) -> *const c_void>,
    /// May be null. Sees each whole and valid upload, and gives false to veto it.
    pub approve: Option<
        unsafe extern "C" fn(context: *mut c_void, blob: lr_text, signature: lr_text) -> bool,
    >,
    /// With a public key, tables with a lower serial number are refused whatever the slots hold.
    pub lowest_serial: u32,
}

/// The table that a parser with slots is running.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct lr_table {
    /// False for the table that is compiled in.
    pub flashed: bool,
    /// Whether it is undone unless it is confirmed.
    pub on_trial: bool,
    /// Counts uploads from 1. An image that a probe wrote has 0.
    pub generation: u32,
    /// The serial number in its signature, or 0. It is verified only if there is a public key.
    pub serial: u32,
    /// With trials or a public key, why a newer table is not running. Otherwise `LR_OK`.
    pub passed_over: lr_status,
}
