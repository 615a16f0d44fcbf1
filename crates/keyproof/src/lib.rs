//! Tests terminal programs the way a person uses them, with no sleeps.
//!
//! keyproof runs a program in a pseudo-terminal, types at it, and reads a virtual screen. Before each
//! key and each look at the screen it asks the kernel whether the program has handled its input, so
//! a test is as fast as the program and does not flake under load.
//!
//! ```
//! use keyproof::Command;
//!
//! let greeter = r#"printf "Name: "; read name; sleep 0.2; echo "Hello, $name""#;
//! let mut terminal = Command::new("sh").args(["-c", greeter]).size(16, 3).spawn()?;
//! terminal.type_text("Ada\n")?;
//! keyproof::assert_snapshot!(terminal, @r"
//! frame 1: 16x3, cursor 2,0, bells 0
//! ┌────────────────┐
//! │Name: Ada       │
//! │Hello, Ada      │
//! │                │
//! └────────────────┘
//! exit: 0
//! ");
//! # Ok::<(), keyproof::Error>(())
//! ```
//!
//! Start with [`Command`], which gives a [`Terminal`]. To run a folder of `.keys` scripts under
//! `cargo test`, use [`scripts!`].
//!
//! # Modules
//!
//! The modules are layers, and each imports only from those below it. A test keeps it so.
//!
//! | Module | Job |
//! |---|---|
//! | `explore`, `record` | Making tests: searching for steps that break a program, and recording a person's |
//! | `runner`, `review` | Running many scripts, or one, for the command; deciding on pending snapshots |
//! | `export` | Results as JSON, JUnit XML, HTML, SVG and asciicast |
//! | `suite` | Finding, running, repeating and judging scripts, also under `cargo test` |
//! | `terminal` | [`Terminal`]: performs a [`Step`] on a process and an emulator |
//! | `script`, `snapshot` | The two file formats, each with one model, one parser and one printer |
//! | `clock` | How far to move the time of a program on the virtual clock |
//! | `settle` | Whether the program has handled its input |
//! | `process` | The pty, the program's processes and its folder, and what differs by system |
//! | `model` | Set-up, steps, patterns, masks and frames, as plain data |
//! | `files`, `error`, `text` | Small helpers |

// Every type that `internal` hands out must be listed there.
#![warn(unnameable_types)]
// Some of each layer serves only the command. What nothing uses is found in a build with it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(not(unix))]
compile_error!("keyproof needs a Unix pseudo-terminal");

mod clock;
mod error;
#[cfg(feature = "explore")]
pub mod explore;
#[cfg(feature = "cli")]
mod export;
mod files;
#[doc(hidden)]
pub mod internal;
mod model;
mod process;
#[cfg(feature = "cli")]
mod record;
#[cfg(feature = "cli")]
mod review;
#[cfg(feature = "cli")]
mod runner;
mod script;
mod settle;
mod snapshot;
mod suite;
mod terminal;
mod text;

pub use keyproof_vt::{
    Cell, Color, CursorShape, Key, KeyCode, Modes, Modifiers, MouseButton, MouseMode, Position, Screen, Size,
    Style, Theme, Underline, Width,
};

pub use error::{Error, ErrorKind, Result};
pub use model::{
    Clock, Exit, Expectation, Frame, Keystroke, Mouse, Pattern, Press, Settle, Signal, Source, Step, Target,
};
pub use terminal::{Command, Terminal};

/// Makes a named test of every `.keys` script in a folder, for `cargo test` and `cargo nextest`.
///
/// The folder is relative to the package's Cargo.toml. One line in a file under `tests/` is enough:
///
/// ```text
/// keyproof::scripts!("tests/keys");
/// ```
///
/// `tests/keys/login/bad-password.keys` becomes the test `login::bad_password`. The package's own
/// binaries and examples lead `PATH`. Snapshots follow insta's `INSTA_UPDATE` and `CI` conventions.
/// A script added since the last build runs in the test `scripts_added_since_the_last_build`.
#[macro_export]
macro_rules! scripts {
    ($folder:literal) => {
        $crate::internal::macros::script_tests!($crate, $folder);
    };
}

/// Takes a frame of a [`Terminal`] once it is stable, and compares it with an insta snapshot.
///
/// As with `insta::assert_snapshot!`, the snapshot is a file named after the test, a file with a
/// name of your choosing, or inline:
///
/// ```text
/// keyproof::assert_snapshot!(terminal);
/// keyproof::assert_snapshot!("after login", terminal);
/// keyproof::assert_snapshot!(terminal, @"");
/// ```
///
/// The [crate's example](crate) shows it at work.
#[macro_export]
macro_rules! assert_snapshot {
    ($terminal:expr, @$snapshot:literal $(,)?) => {{
        let assertion = $terminal.snapshot_for_macro();
        $crate::internal::macros::insta::assert_snapshot!(assertion.text, @$snapshot)
    }};
    ($name:expr, $terminal:expr $(,)?) => {{
        let assertion = $terminal.snapshot_for_macro();
        $crate::internal::macros::insta::assert_snapshot!($name, assertion.text, stringify!($terminal))
    }};
    ($terminal:expr $(,)?) => {
        $crate::assert_snapshot!($crate::internal::macros::insta::internals::AutoName, $terminal)
    };
}
