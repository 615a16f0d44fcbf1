//! Snapshots: a script's frames as an insta `.snap` file. docs/snapshots.md describes the format.
//!
//! | Module | Job |
//! |---|---|
//! | `print`, `parse` | The one printer and the one parser of a [`Snapshot`] |
//! | `ansi` | Styles and screens as escape sequences |
//! | `attachment` | The block that `attach` adds, both ways |
//! | `first_release` | Matching the frames that the first release stored |
//! | `file` | The file around that text: insta's header |
//! | `change`, `difference` | Which blocks of two snapshots differ, and how two frames do |
//! | `diff`, `summary` | Two texts as a diff of lines, and two snapshots as the few lines that a failure shows |

pub(crate) mod ansi;
mod attachment;
mod change;
mod diff;
pub(crate) mod difference;
mod file;
mod first_release;
mod parse;
mod print;
mod summary;

use crate::model::{Attachment, Exit, Frame};
pub(crate) use change::Change;
pub(crate) use diff::diff;
pub(crate) use file::SnapshotFile;
pub use first_release::Assertion;
pub(crate) use print::style_runs;

/// What a snapshot holds. It is shown as the text that is stored.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    /// Its parts, which a blank line separates in the file.
    pub(crate) blocks: Vec<Block>,
}

/// One part of a [`Snapshot`].
#[derive(Clone, Debug)]
pub(crate) enum Block {
    /// The blocks that follow are from the run under this terminal type.
    Term(String),
    /// A frame.
    Frame(Frame),
    /// What an `attach` found.
    Attachment(Attachment),
    /// What a run did after its last frame.
    End {
        /// The reports that no frame holds.
        reports: Vec<String>,
        /// How the program ended, unless a frame says so already.
        exit: Option<Exit>,
    },
    /// Text that is none of the others.
    Damaged {
        /// The name of the frame that it begins as, if it does.
        frame: Option<String>,
        /// All of it, as it stands in the file.
        text: String,
    },
}

impl Block {
    /// The frame, if the block is a sound one.
    pub(crate) fn frame(&self) -> Option<&Frame> {
        if let Self::Frame(frame) = self { Some(frame) } else { None }
    }
}

impl Snapshot {
    /// Whether it says that the program ended in this way.
    pub(crate) fn holds_exit(&self, exit: Exit) -> bool {
        self.blocks.iter().any(|block| match block {
            Block::Frame(frame) => frame.exit == Some(exit),
            Block::End { exit: stored, .. } => *stored == Some(exit),
            Block::Term(_) | Block::Attachment(_) | Block::Damaged { .. } => false,
        })
    }
}
