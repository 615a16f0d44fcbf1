//! The library behind keyproof's `trace curses`, as bytes to write to a file and name in `LD_PRELOAD`.
//!
//! It wraps the 32 functions of the getstr, get_wstr, instr and inchstr families, and appends what each
//! call returned to the file named by `KEYPROOF_REPORT`. Its source is in preload/.
//!
//! ```
//! assert!(keyproof_trace::library().is_none_or(|library| library.starts_with(b"\x7fELF")));
//! ```
//!
//! This crate is a part of keyproof, and may change in any release.

#[path = "../preload/log.rs"]
pub mod log;

/// The shared library, or `None` where there is none: it is built only for Linux with glibc.
pub fn library() -> Option<&'static [u8]> {
    let library: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/preload.so"));
    (!library.is_empty()).then_some(library)
}
