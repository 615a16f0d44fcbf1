//! The file in which the library tells keyproof what does not belong in a report. Each event is one byte.

use core::ffi::CStr;

/// The environment variable that names the file.
pub const VARIABLE: &CStr = c"KEYPROOF_TRACE_LOG";

/// A process called `initscr` or `newterm`.
pub const STARTED: u8 = b's';

/// A call read the screen.
pub const READ_SCREEN: u8 = b'w';

/// A call read a line that was empty or was shown as it was typed.
pub const READ_LINE: u8 = b'l';

/// A call read some text with echo off.
pub const READ_HIDDEN_LINE: u8 = b'h';
