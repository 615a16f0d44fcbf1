//! The steps of a test, shared by scripts, the Rust API, the recorder and the explorer.

use std::path::PathBuf;
use std::time::Duration;

use keyproof_vt::{CursorShape, Position, Size};

use super::{Exit, Mouse, Pattern, Press, Signal, Source};

/// One step of a test. It is shown as, and parsed from, a line of a script.
///
/// ```
/// let step: keyproof::Step = "press left*3 RETURN".parse()?;
/// assert_eq!(step.to_string(), "press Left*3 Enter");
/// # Ok::<(), keyproof::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Types text, one character at a time.
    Type(String),
    /// Presses keys in turn.
    Press(Vec<Press>),
    /// Pastes text, bracketed if the program asked for that.
    Paste(String),
    /// Sends bytes as they are.
    Send(Vec<u8>),
    /// Presses and releases the left mouse button.
    Click(Position),
    /// Drags with the left button from one cell to another.
    Drag(Position, Position),
    /// Turns the mouse wheel up one notch.
    ScrollUp(Position),
    /// Turns the mouse wheel down one notch.
    ScrollDown(Position),
    /// Changes the terminal's size.
    Resize(Size),
    /// Sends a signal to the program.
    Signal(Signal),
    /// Lets time pass, for a program that measures it.
    Sleep(Duration),
    /// Waits until something is true.
    Expect(Expectation),
    /// Takes a frame, with or without a name.
    Snap(Option<String>),
    /// Uses the mouse in any other way: on text, with another button, with modifiers, or to hover.
    Mouse(Mouse),
    /// Tells the program that its window has gained (`true`) or lost the focus.
    Focus(bool),
    /// Types the value of this environment variable, which keyproof then keeps out of its own output.
    TypeEnv(String),
    /// Adds the masked text of a source to the snapshot.
    Attach(Source),
}

/// What [`Step::Expect`] waits for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expectation {
    /// The pattern is on the screen.
    Text(Pattern),
    /// The screen is stable, and the pattern is not on it.
    NoText(Pattern),
    /// The cursor is here.
    Cursor(Position),
    /// The bell has rung this many times since the start.
    Bells(u64),
    /// The pattern is in some report.
    Report(Pattern),
    /// The program has ended: in this way, or with `None` in any.
    Exit(Option<Exit>),
    /// The tty's modes are as they were at the start, and no mode is left on that would harm a shell.
    Restored,
    /// The program has dealt with its input, and has neither crashed nor panicked. It may have exited.
    Healthy,
    /// The program is suspended, as by Ctrl+Z.
    Stopped,
    /// The pattern is on the screen with these styles, in the words of a snapshot: `bold fg=red`.
    Styled(Pattern, String),
    /// The screen is stable, and the pattern is nowhere on it with these styles.
    NotStyled(Pattern, String),
    /// The pattern is in the source.
    In(Source, Pattern),
    /// The screen is stable, and the pattern is not in the source. A file must exist.
    NotIn(Source, Pattern),
    /// There is a file or a folder at this path, which is read as in [`Source::File`].
    File(PathBuf),
    /// The screen is stable, and there is nothing at this path.
    NoFile(PathBuf),
    /// The pattern is in the newest report.
    LastReport(Pattern),
    /// The cursor is on the first cell of the pattern's only match.
    CursorOn(Pattern),
    /// The cursor is shown, in this shape.
    CursorShape(CursorShape),
    /// The cursor is hidden.
    CursorHidden,
    /// The expectation, with a timeout of its own.
    Within(Box<Expectation>, Duration),
}

impl Step {
    /// Whether it adds a block to the snapshot.
    pub(crate) fn adds_to_snapshot(&self) -> bool {
        matches!(self, Self::Snap(_) | Self::Attach(_))
    }

    /// Whether it checks something, by itself or through the snapshot.
    pub(crate) fn is_check(&self) -> bool {
        self.adds_to_snapshot() || matches!(self, Self::Expect(_))
    }
}

impl Expectation {
    /// What is expected, whatever its timeout.
    pub(crate) fn without_timeout(&self) -> &Self {
        if let Self::Within(inner, _) = self { inner.without_timeout() } else { self }
    }

    /// Whether it checks only that something is not there, which is also so of a program that never started.
    pub(crate) fn is_of_absence(&self) -> bool {
        matches!(
            self.without_timeout(),
            Self::NoText(_) | Self::NotStyled(..) | Self::NotIn(..) | Self::NoFile(_) | Self::Bells(0)
        )
    }

    /// The text that it waits to see.
    pub(crate) fn awaited_pattern(&self) -> Option<&Pattern> {
        match self {
            Self::Text(pattern)
            | Self::Styled(pattern, _)
            | Self::In(_, pattern)
            | Self::CursorOn(pattern) => Some(pattern),
            Self::Report(pattern) | Self::LastReport(pattern) => Some(pattern),
            Self::Within(inner, _) => inner.awaited_pattern(),
            Self::NoText(_) | Self::NotStyled(..) | Self::NotIn(..) | Self::File(_) | Self::NoFile(_) => None,
            Self::Cursor(_) | Self::CursorShape(_) | Self::CursorHidden | Self::Bells(_) => None,
            Self::Exit(_) | Self::Restored | Self::Healthy | Self::Stopped => None,
        }
    }
}
