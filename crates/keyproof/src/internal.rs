//! What the `keyproof` command and this crate's macros use. It may change in any release.
//!
//! The command parses arguments, calls these types and prints. Logic that would need another name
//! here belongs behind one of them.

/// Running scripts: many at once, one alone, or a line at a time.
pub mod run {
    #[cfg(feature = "cli")]
    pub use crate::export::{Case, Status, Tally};
    pub use crate::process::interrupt;
    #[cfg(feature = "cli")]
    pub use crate::runner::{Driver, Event, Runner, Runs};
    pub use crate::suite::Test;
}

/// Deciding on pending snapshots.
#[cfg(feature = "cli")]
pub mod review {
    pub use crate::review::{Changes, Page, Pending, Undo};
}

/// Recording a script, and playing one where it can be watched.
#[cfg(feature = "cli")]
pub mod record {
    pub use crate::record::{Hotkeys, Playback, Recorder, Request, User};
}

/// Text as scripts and messages write it.
pub mod text {
    pub use crate::model::time::parse_duration;
    pub use crate::script::split_words;
    pub use crate::text::{counted, printable, quoted};
}

/// What the macros expand to.
pub mod macros {
    pub use insta;
    pub use keyproof_macros::script_tests;

    pub use crate::snapshot::Assertion;
    pub use crate::suite::Suite;
}
