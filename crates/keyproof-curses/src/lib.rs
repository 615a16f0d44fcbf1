//! A curses engine in safe Rust.
//!
//! It reads terminfo, sets the tty's modes, decodes keys, keeps windows, and refreshes the terminal by
//! sending differences. It behaves as ncurses 6.4 does, with the defects of its string input put right.
//! Strings are owned and failures are [`Error`]s. Screens share nothing but the process's signal handlers
//! and panic hook, which [`Options::handle_signals`] turns off. Search these pages for a C name
//! such as `wgetnstr` to find its method; the `mv` forms are [`Window::move_to`] and then the call.
//!
//! ```
//! use keyproof_curses::{Limit, Options, Size};
//!
//! // A program calls `Screen::new()` to use its own terminal. Any reader and writer work too.
//! let keys: &[u8] = b"Adx\x7fa\n";
//! let screen = Options::new()
//!     .term("xterm-256color")
//!     .size(Size { rows: 4, cols: 12 })
//!     .open_streams(keys, std::io::sink())?;
//!
//! let window = screen.stdscr();
//! window.add_str("Name: ")?;
//! assert_eq!(window.read_line(Limit::Chars(5))?, "Ada");
//! assert_eq!(window.move_to((0, 0))?.row_text(Limit::Default), "Name: Ada   ");
//! # Ok::<(), keyproof_curses::Error>(())
//! ```
//!
//! # Modules
//!
//! | Module | Job |
//! |---|---|
//! | `screen`, `options`, `window`, `panel` | The public handles, thin over the rest |
//! | `session`, `device` | What a screen and its windows share: entering, leaving and resizing the terminal |
//! | `canvas`, `grid`, `cell` | A window's contents. Pure: no I/O |
//! | `input` | Bytes to keys and characters, and the one line editor |
//! | `mouse` | The terminal's reports to presses and clicks |
//! | `display` | Turns what the terminal shows into what it should show, in few bytes |
//! | `terminfo` | Capabilities, from the database or built in, and their parameters |
//! | `compat` | What only the C library needs, such as soft labels and screen dumps |
//! | `os` | termios and signals; the only `unsafe` |

pub mod acs;
mod canvas;
mod cell;
#[doc(hidden)]
pub mod compat;
mod device;
mod display;
mod error;
mod geometry;
mod grid;
mod input;
mod mouse;
mod options;
mod os;
mod panel;
mod screen;
mod session;
mod style;
mod terminfo;
mod text;
mod window;

pub use canvas::{Border, WindowOptions};
pub use cell::Cell;
pub use display::Visibility;
pub use error::{Error, Result, Unfinished};
pub use geometry::{Position, Size};
pub use input::{Dialect, Input, InputMode, Key};
pub use mouse::{MouseEvent, MouseMask};
pub use options::Options;
pub use panel::Panel;
pub use screen::Screen;
pub use style::{Attributes, Color, Pair, Style};
#[doc(hidden)]
pub use text::spell_byte;
pub use text::{Encoding, Limit};
#[doc(hidden)]
pub use window::WindowState;
pub use window::{Blanks, Window};
