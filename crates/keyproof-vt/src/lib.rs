//! A headless terminal emulator that behaves as xterm does.
//!
//! An [`Emulator`] turns a program's output into a [`Screen`] and into the replies a terminal would send,
//! and turns keys, mouse actions and pastes into the bytes the program expects. It does no I/O and reads
//! no clock, so the same bytes always give the same result.
//!
//! ```
//! use keyproof_vt::{Color, Emulator, Position, Size};
//!
//! let mut emulator = Emulator::new(Size::new(20, 2));
//! emulator.feed(b"plain \x1b[31mred\x1b[?1h\x1b[6n");
//!
//! let screen = emulator.screen();
//! assert_eq!(screen.row_text(0), "plain red");
//! assert_eq!(screen.cell(Position::new(0, 6)).unwrap().style().fg, Color::Indexed(1));
//! assert_eq!(emulator.take_replies(), b"\x1b[1;10R");
//! assert_eq!(emulator.encode_key("Up".parse()?)?, b"\x1bOA");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `parser` | Splits bytes into text and sequences |
//! | `terminal` | What each sequence does |
//! | `grid` | Cell storage and scrollback |
//! | `screen` | The owned, canonical picture that tests compare |
//! | `input` | Keys, mouse and paste, and their encodings |
//! | `limits` | Every bound on what a program can make the emulator store or do |

#![forbid(unsafe_code)]

mod emulator;
mod geometry;
mod grid;
mod input;
mod limits;
mod modes;
mod parser;
#[cfg(test)]
mod properties;
mod screen;
mod style;
mod terminal;
mod theme;
mod width;

pub use emulator::Emulator;
pub use geometry::{ParsePositionError, ParseSizeError, Position, Size};
pub use input::{EncodeError, Key, KeyCode, Modifiers, Mouse, MouseAction, MouseButton, ParseKeyError};
pub use modes::{CursorShape, Modes, MouseMode};
#[doc(hidden)]
pub use screen::LocatedText;
pub use screen::{Cell, Screen};
pub use style::{Color, ParseStyleError, Style, Underline};
pub use theme::Theme;
pub use width::Width;
#[doc(hidden)]
pub use width::char_width;
