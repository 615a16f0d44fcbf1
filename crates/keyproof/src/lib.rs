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
//! Data flows one way: script, steps, terminal, screen, frames, snapshot, verdict.
//!
//! | Module | Job |
//! |---|---|
//! | `script`, `config` | `.keys` files and keyproof.toml, parsed into a `command` and `step`s |
//! | `terminal` | The pty, the program's processes, and performing each step |
//! | `settle` | Whether the program has handled its input |
//! | `mask`, `frame` | A screen as the text that is stored |
//! | `run`, `snapshot`, `check` | A whole script, its `.snap` file, and the verdict |
//! | `cargo_test` | Scripts as Rust tests |
//! | `explore` | Random steps, and the search for those that break a program (feature `explore`) |

#[cfg(not(unix))]
compile_error!("keyproof needs a Unix pseudo-terminal");

mod cargo_test;
mod check;
mod command;
mod config;
mod error;
#[cfg(feature = "explore")]
pub mod explore;
mod files;
mod frame;
mod mask;
mod pattern;
mod run;
mod script;
mod settle;
mod signal;
mod snapshot;
mod step;
mod stty;
mod terminal;
mod text;

pub use keyproof_vt::{
    Cell, Color, Key, KeyCode, Modes, Modifiers, MouseMode, Position, Screen, Size, Style, Underline,
};

pub use command::Command;
pub use error::{Error, ErrorKind, Result};
pub use frame::Frame;
pub use pattern::Pattern;
pub use settle::Settle;
pub use signal::{Exit, Signal};
pub use step::{Expectation, Keystroke, Press, Step};
pub use terminal::Terminal;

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
        $crate::internal::script_tests!($crate, $folder);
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
    ($terminal:expr, @$snapshot:literal $(,)?) => {
        $crate::internal::insta::assert_snapshot!($terminal.frame_for_macro(), @$snapshot)
    };
    ($name:expr, $terminal:expr $(,)?) => {
        $crate::internal::insta::assert_snapshot!($name, $terminal.frame_for_macro(), stringify!($terminal))
    };
    ($terminal:expr $(,)?) => {
        $crate::assert_snapshot!($crate::internal::insta::internals::AutoName, $terminal)
    };
}

/// What the `keyproof` command and this crate's macros use. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use insta;
    pub use keyproof_macros::script_tests;

    pub use crate::cargo_test::{Suite, env_flag};
    pub use crate::check::{Options, Outcome, Update, Verdict, check, check_repeatedly};
    pub use crate::config::Config;
    pub use crate::files::{
        copied_name, folder_of, resolved, shortened, write_atomically, write_atomically_with,
    };
    pub use crate::mask::{HIDDEN, Mask, differing_cells};
    pub use crate::run::Run;
    pub use crate::script::inputs::Inputs;
    pub use crate::script::words::split_words;
    pub use crate::script::{Line, Script};
    pub use crate::snapshot::compare::{Change, changes, placed_changes};
    pub use crate::snapshot::diff::diff;
    pub use crate::snapshot::file::Snapshot;
    pub use crate::snapshot::parse::StoredFrame;
    pub use crate::snapshot::store::{Pending, find_orphans, find_scripts};
    pub use crate::snapshot::{BETWEEN_BLOCKS, snapshot_text};
    pub use crate::terminal::launch::find_program;
    pub use crate::terminal::live::{Attention, Live};
    pub use crate::terminal::transcript::{Event, EventKind, Transcript};
    pub use crate::terminal::wait::{interrupt, interrupted};
    pub use crate::text::{parse_duration, printable, quoted, word};
}
