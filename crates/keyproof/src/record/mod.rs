//! Recording: real typing becomes a script. The user's own terminal is left to the caller.
//!
//! The program never talks to that terminal. It runs on the emulator, as it will in a replay, and the
//! caller paints that screen and passes keys in. So its queries get one answer, the same as in a
//! replay, and each key reaches it as the very bytes that a replay will send.
//!
//! | Module | Job |
//! |---|---|
//! | `request` | A recording from start to end, and the file that it goes to |
//! | `setup` | The set-up directives, with paths that hold from the script's folder |
//! | `actions`, `decode`, `mouse`, `hotkeys` | The user's bytes as keys, pastes, clicks and commands |
//! | `recorder`, `readiness` | Giving each to the program when a replay would |
//! | `recording` | The steps as a script's lines |
//! | `cues`, `secrets` | Text that the user waited for, and text that may be a password |
//! | `pauses`, `clock` | Keeping the user's pauses, and choosing the script's clock |
//! | `playback` | Playing a script first, to debug it or to record more |
//! | `verify`, `replay`, `masks` | Replaying the new script until it is steady, and hiding what varies |
//! | `tracing` | What `trace curses` would add to it |

mod actions;
mod clock;
mod cues;
mod decode;
mod hotkeys;
mod masks;
mod mouse;
mod pauses;
mod playback;
mod readiness;
mod recorder;
mod recording;
mod replay;
mod request;
mod secrets;
mod setup;
mod tracing;
mod verify;

use std::io;
use std::path::Path;

use crate::error::Error;
pub use hotkeys::Hotkeys;
pub use playback::Playback;
pub use recorder::Recorder;
pub use request::Request;

/// The person who has made a recording, and is told and asked about its script.
pub trait User {
    /// Tells them a line, or several.
    fn say(&self, text: &str);

    /// Tells them that a file was written: how, as a verb, and what it holds.
    fn announce(&self, verb: &str, path: &Path, contents: &str);

    /// Warns them.
    fn warn(&self, text: &str);

    /// Shows them why a replay failed.
    fn show_failure(&self, error: &Error);

    /// Asks them for a yes or a no.
    fn confirm(&self, question: &str) -> io::Result<bool>;
}
