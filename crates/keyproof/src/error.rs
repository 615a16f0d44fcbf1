//! The one error type: what happened, where, and what to try.

use std::fmt;
use std::path::{Path, PathBuf};

use keyproof_vt::{Position, Screen};
use unicode_width::UnicodeWidthStr;

use crate::text::{bordered, nearest, printable};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A script, a setting or an argument is malformed.
    Invalid,
    /// The program could not be started.
    Launch,
    /// The program did not come to wait for input in time.
    Timeout,
    /// The screen never stopped changing.
    Unstable,
    /// An expectation did not come true.
    Unmet,
    /// The terminal cannot deliver this input.
    Input,
    /// The program ended while there was still input for it.
    Exited,
    /// One of keyproof's documented limits was passed.
    Limit,
    /// The operating system refused something.
    Io,
    /// The user interrupted the run.
    Interrupted,
    /// The program crashed or failed, and the test ended without having dealt with that.
    Crashed,
}

/// A place in a file, with the text of its line.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub(crate) file: PathBuf,
    /// From 1.
    pub(crate) line: usize,
    /// In characters, from 1. `None` means the whole line.
    pub(crate) column: Option<usize>,
    pub(crate) text: String,
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    screen: Option<Screen>,
    last_words: Option<String>,
    notes: Vec<String>,
    help: Option<String>,
    changing: Vec<Position>,
    lacks_virtual_clock: bool,
}

/// A failure. `Display` and `Debug` both show all of it, the screen included, so that `?` and
/// `unwrap` in a test print something readable.
#[derive(Clone)]
pub struct Error(Box<Details>);

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What happened, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The screen when it happened, if a program was running.
    pub fn screen(&self) -> Option<&Screen> {
        self.0.screen.as_ref()
    }

    /// What the program last wrote, if it crashed or failed: the whole message and its backtrace, also
    /// where that scrolled away or went to the other screen.
    pub fn last_words(&self) -> Option<&str> {
        self.0.last_words.as_deref()
    }

    /// The script line that failed, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.location.as_ref().map(|location| location.line)
    }

    /// The cells that kept an [`ErrorKind::Unstable`] screen from settling.
    pub(crate) fn changing_cells(&self) -> &[Position] {
        &self.0.changing
    }

    /// Whether a strict test failed because there can be no virtual clock here.
    pub(crate) fn lacks_virtual_clock(&self) -> bool {
        self.0.lacks_virtual_clock
    }

    pub(crate) fn for_lack_of_virtual_clock(mut self) -> Self {
        self.0.lacks_virtual_clock = true;
        self
    }

    /// The same failure, for a caller that shows the screen in its own way.
    #[doc(hidden)]
    pub fn without_screen(mut self) -> Self {
        self.0.screen = None;
        self
    }

    pub(crate) fn with_changing_cells(mut self, cells: impl IntoIterator<Item = Position>) -> Self {
        self.0.changing.extend(cells);
        self
    }

    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        Self(Box::new(Details {
            kind,
            message,
            location: None,
            screen: None,
            last_words: None,
            notes: Vec::new(),
            help: None,
            changing: Vec::new(),
            lacks_virtual_clock: false,
        }))
    }

    pub(crate) fn invalid(message: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    /// `doing` completes "cannot ...".
    pub(crate) fn io(doing: &str, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {doing}: {cause}"))
    }

    pub(crate) fn file(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::io(&format!("{verb} {}", path.display()), cause)
    }

    pub(crate) fn at(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    pub(crate) fn with_screen(mut self, screen: Screen) -> Self {
        self.0.screen = Some(screen);
        self
    }

    pub(crate) fn with_last_words(mut self, text: &str) -> Self {
        let lines: Vec<String> = text.lines().map(printable).collect();
        self.0.last_words = (!lines.is_empty()).then(|| lines.join("\n"));
        self
    }

    /// Whether the message or a note holds this sentence.
    pub(crate) fn has_said(&self, sentence: &str) -> bool {
        let sentence = printable(sentence);
        self.0.notes.iter().chain([&self.0.message]).any(|said| said.contains(&sentence))
    }

    pub(crate) fn note(mut self, note: impl AsRef<str>) -> Self {
        self.0.notes.push(printable(note.as_ref()));
        self
    }

    pub(crate) fn help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help = Some(printable(help.as_ref()));
        self
    }

    /// Offers the known word nearest to a mistyped one, if any is near.
    pub(crate) fn suggest<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(word, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Rewrites all that may have come from the program.
    pub(crate) fn map_text(mut self, rewrite: impl Fn(&str) -> String) -> Self {
        let Details { message, last_words, notes, help, .. } = &mut *self.0;
        for text in [message].into_iter().chain(last_words).chain(notes).chain(help) {
            *text = rewrite(text);
        }
        self
    }
}

impl Location {
    fn name(&self) -> String {
        let column = self.column.map(|column| format!(":{column}")).unwrap_or_default();
        printable(&format!("{}:{}{column}", self.file.display(), self.line))
    }

    /// The line under its number, cut to the part around the column if it is long.
    fn excerpt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 160;
        let column = self.column.map_or(0, |column| column - 1);
        let skipped = column.saturating_sub(SHOWN / 2);
        let part = |length: usize| {
            printable(&self.text.chars().skip(skipped).take(length).collect::<String>().replace('\t', " "))
        };
        let number = self.line.to_string();
        write!(f, "\n {number} | {}", part(SHOWN))?;
        if self.column.is_some() {
            write!(f, "\n {} | {}^", " ".repeat(number.len()), " ".repeat(part(column - skipped).width()))?;
        }
        Ok(())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, location, screen, last_words, notes, help, .. } = &*self.0;
        match location {
            Some(location) => {
                write!(f, "{}: {message}", location.name())?;
                location.excerpt(f)?;
            }
            None => f.write_str(message)?,
        }
        if let Some(screen) = screen {
            write!(f, "\n{}", without_blank_end(screen))?;
        }
        if let Some(words) = last_words.as_ref().filter(|words| !is_all_on(screen.as_ref(), words)) {
            write!(f, "\n{}", quoted_output(words))?;
        }
        for note in notes {
            write!(f, "\nnote: {note}")?;
        }
        help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

/// The screen in its border. Many blank rows at its end are only counted.
fn without_blank_end(screen: &Screen) -> String {
    const MAX_BLANK_ROWS: usize = 3;
    let (whole, rows) = (bordered(screen), screen.rows());
    let blank = rows.iter().rev().take_while(|row| row.is_empty()).count();
    if blank <= MAX_BLANK_ROWS {
        return whole;
    }
    let lines: Vec<&str> = whole.lines().collect();
    let (shown, bottom) = (lines[..=rows.len() - blank].join("\n"), lines[lines.len() - 1]);
    format!("{shown}\n┆ {blank} blank rows\n{bottom}")
}

/// Whether the screen shows every line of the text whole.
fn is_all_on(screen: Option<&Screen>, text: &str) -> bool {
    let shown = screen.map(Screen::text).unwrap_or_default();
    text.lines().all(|line| shown.contains(line.trim()))
}

/// A program's last words under their heading.
pub(crate) fn quoted_output(text: &str) -> String {
    let lines = text.lines().map(|line| format!("\n  {}", printable(line)).trim_end_matches(' ').to_owned());
    lines.fold("the program's last words:".to_owned(), |all, line| all + &line)
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
