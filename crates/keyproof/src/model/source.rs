//! Text beyond the screen, and the program's standard streams.

use std::path::PathBuf;

/// Text beyond the screen, which a test can wait for, read, or add to its snapshot.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A file. Its path starts from the working folder, or after `~/` from the program's home.
    File(PathBuf),
    /// All that the program has written to its standard output, which must be captured.
    Stdout,
    /// All that the program has written to its standard error, which must be captured.
    Stderr,
    /// The last 1,000 rows that scrolled off the top, with wrapped lines joined.
    Scrollback,
    /// The window title.
    Title,
    /// What the program last put on the clipboard.
    Clipboard,
}

impl Source {
    /// [`Source::File`], from any kind of path.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::File(path.into())
    }
}

/// The masked text of a source, as `attach` found it.
#[derive(Clone, Debug)]
pub(crate) struct Attachment {
    /// The source, as a script writes it.
    pub(crate) source: String,
    /// Its text.
    pub(crate) text: String,
}

/// What a piped standard input holds.
#[derive(Clone, Debug)]
pub(crate) enum Stdin {
    Bytes(Vec<u8>),
    File(PathBuf),
}

/// A stream that `capture` makes a pipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stream {
    Stdout,
    Stderr,
}
