//! `curses.h`, `term.h`, `termcap.h` and `panel.h` for the keyproof-curses engine: a shared and a static
//! library that take the place of ncursesw, tinfo and panelw.
//!
//! This crate has no Rust API. It converts arguments and results and keeps C's global state; the rest is the
//! engine's. Constants and structures are laid out as in ncursesw 6, so a program built against ncurses runs
//! with this library preloaded.
//!
//! ```sh
//! crates/keyproof-curses-c/install.sh ~/.local
//! cc app.c $(PKG_CONFIG_PATH=~/.local/lib/pkgconfig pkg-config --cflags --libs keyproof-curses)
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `forms` | Makes a function's `w`, `mv` and `mvw` forms from one body, and stops panics |
//! | `screen_forms` | Makes the `_sp` forms, which take a screen |
//! | `pointers`, `values`, `os` | C's pointers, values, streams and descriptors as safe Rust types |
//! | `state`, `screen`, `handle` | The global variables, `SCREEN` and `WINDOW` |
//! | `startup` | What is asked for before `initscr`, and opening a screen with it |
//! | `tinfo` | `TERMINAL`, and the terminfo and termcap functions |
//! | `preload` | Stops a program that would mix this library with ncurses |
//! | `variadic` | `printw`, `scanw` and `tparm` |
//! | the rest | The functions, by topic |

// Exporting a symbol counts as unsafe code. Pointers are followed only in `pointers`, `os` and `handle`.
#![allow(unsafe_code)]
// `call().status()` reads the same whether or not the call can fail.
#![allow(clippy::unit_arg)]

#[macro_use]
mod forms;

mod attributes;
mod colors;
mod drawing;
mod dumps;
mod handle;
mod input;
mod keys;
mod labels;
mod mouse;
mod os;
mod panels;
mod pointers;
mod preload;
mod reading;
mod refresh;
mod screen;
mod screen_forms;
mod startup;
mod state;
mod terminal;
mod tinfo;
mod values;
mod variadic;
mod windows;
