//! `curses.h` for the keyproof-curses engine: a shared and a static library for C programs.
//!
//! This crate has no Rust API. It only converts arguments and results; all behaviour is the engine's.
//! Constants, `cchar_t` and the fields of `WINDOW` are laid out as in ncursesw 6, so a program built
//! against ncurses runs on this library too if it uses only functions that `include/curses.h` declares.
//!
//! ```sh
//! crates/keyproof-curses-c/install.sh ~/.local
//! cc app.c $(PKG_CONFIG_PATH=~/.local/lib/pkgconfig pkg-config --cflags --libs keyproof-curses)
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | `forms` | Makes a function's `w`, `mv` and `mvw` forms from one body, and stops panics |
//! | `pointers`, `values` | C's pointers and values as safe Rust types |
//! | `state`, `handle` | The global variables, `SCREEN` and `WINDOW` |
//! | `variadic` | `printw` and `scanw` |
//! | the rest | The functions, by topic |

// Exporting a symbol counts as unsafe code. Pointers are followed only in `pointers`, `state` and `handle`.
#![allow(unsafe_code)]
// `call().status()` reads the same whether or not the call can fail.
#![allow(clippy::unit_arg)]

#[macro_use]
mod forms;

mod attributes;
mod colors;
mod drawing;
mod handle;
mod input;
mod mouse;
mod pointers;
mod reading;
mod refresh;
mod state;
mod terminal;
mod values;
mod variadic;
mod windows;
