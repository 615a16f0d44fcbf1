//! Splitting one line of a script into words, as a shell would but with nothing expanded.

use std::ffi::OsString;
use std::fmt::Display;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use keyproof_vt::Modifiers;

use super::keyword::{Keyword, MODIFIERS};
use crate::error::{Error, Location, Result};
use crate::model::Pattern;
use crate::text::{BadEscape, listed, nearest, push_char, read_escape};

/// What word processors put in place of quotes.
const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

/// A line being read from left to right.
pub(super) struct Words<'a> {
    file: &'a Path,
    number: usize,
    line: &'a str,
    rest: &'a str,
    /// The byte that an error should point at: the start of the last word, or a fault within it.
    blame: usize,
    comments: bool,
    /// The first word that was nearly a keyword, by its byte, and that keyword. If the line turns out to
    /// be wrong, this is why.
    near_miss: Option<(usize, &'static str)>,
}

/// Splits text into words as a script's line is split, except that `#` begins no comment.
pub fn split_words(text: &str) -> Result<Vec<Vec<u8>>> {
    let mut words = Words { comments: false, ..Words::new(Path::new(""), 1, text) };
    if words.more() { words.each(|words| words.bytes("a word")) } else { Ok(Vec::new()) }
}

impl<'a> Words<'a> {
    pub(super) fn new(file: &'a Path, number: usize, line: &'a str) -> Self {
        Self { file, number, line, rest: line, blame: 0, comments: true, near_miss: None }
    }

    /// Gives an error the place of the word that was read last.
    pub(super) fn locate(&self, error: Error) -> Error {
        let (error, blame) = match self.near_miss {
            Some((at, keyword)) if at == self.blame => (error.help(format!("did you mean `{keyword}`?")), at),
            Some((at, keyword)) => {
                let word = self.line[at..].split_whitespace().next().unwrap_or_default();
                (
                    Error::invalid(format!("unknown word `{word}`"))
                        .help(format!("did you mean `{keyword}`?")),
                    at,
                )
            }
            None => (error, self.blame),
        };
        let column = Some(self.line[..blame].chars().count() + 1);
        error.at(Location {
            file: self.file.to_owned(),
            line: self.number,
            column,
            text: self.line.to_owned(),
        })
    }

    /// Moves to the next word, and says whether there is one.
    pub(super) fn more(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        let more = !(self.rest.is_empty() || self.comments && self.rest.starts_with('#'));
        if more {
            self.blame_here();
        }
        more
    }

    /// Fails if the line goes on.
    pub(super) fn end(&mut self) -> Result<()> {
        if !self.more() {
            return Ok(());
        }
        Err(Error::invalid("this is one word too many").help("put quotes around text that has spaces"))
    }

    /// Takes the next word if it is one of these keywords, unquoted and in any case.
    pub(super) fn keyword<K: Keyword>(&mut self) -> Option<K> {
        let word = self.more().then(|| self.peek())?;
        let Some(keyword) = K::find(word) else {
            self.suggest(K::names());
            return None;
        };
        // It may have been near a keyword of another set.
        self.near_miss.take_if(|(at, _)| *at == self.blame);
        self.rest = &self.rest[keyword.name().len()..];
        Some(keyword)
    }

    /// Notes which of `names` the next word may be meant for, in case the line turns out to be wrong.
    pub(super) fn suggest(&mut self, names: impl IntoIterator<Item = &'static str>) {
        let (word, at) = (self.peek(), self.offset());
        let is_first = self.near_miss.is_none_or(|(earlier, _)| earlier == at);
        if is_first && word.chars().all(|c| c.is_alphabetic() || c == '-') {
            let known = self.near_miss.map(|(_, name)| name).into_iter().chain(names);
            self.near_miss = nearest(word, known).filter(|&name| name != word).map(|name| (at, name));
        }
    }

    /// As [`Words::keyword`], where one must come.
    pub(super) fn required<K: Keyword>(&mut self, after: &str) -> Result<K> {
        self.keyword().ok_or_else(|| {
            let names: Vec<String> = K::names().map(|name| format!("`{name}`")).collect();
            Error::invalid(format!("expected {} after `{after}`", listed(&names, "or")))
        })
    }

    /// As [`Words::keyword`], but only if another word follows. Alone, the word is plain text.
    pub(super) fn keyword_before_more<K: Keyword>(&mut self) -> Option<K> {
        let second = self.rest.split_whitespace().nth(1);
        second.filter(|word| !word.starts_with('#')).and_then(|_| self.keyword())
    }

    /// Whether the next word is one of these keywords.
    pub(super) fn at_keyword<K: Keyword>(&mut self) -> bool {
        self.more() && K::find(self.peek()).is_some()
    }

    /// Takes any `Ctrl+`, `Alt+` and `Shift+` off the front of the next word.
    pub(super) fn modifiers(&mut self) -> Modifiers {
        let mut held = Modifiers::empty();
        while self.more()
            && let Some((name, rest)) = self.rest.split_once('+')
            && let Some(&(_, modifier)) = MODIFIERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
        {
            (held, self.rest) = (held | modifier, rest);
        }
        held
    }

    /// Whether the next word is plainly a pattern: it begins with a quote or a slash.
    pub(super) fn at_pattern(&mut self) -> bool {
        self.more() && self.rest.starts_with(['/', '"', '\''])
    }

    /// The source text up to the next space.
    pub(super) fn peek(&self) -> &'a str {
        self.rest.split_whitespace().next().unwrap_or_default()
    }

    /// The next word. `what` completes "expected ...".
    pub(super) fn bytes(&mut self, what: &str) -> Result<Vec<u8>> {
        if !self.more() {
            self.blame = self.line[..self.offset()].trim_end().len();
            return Err(Error::invalid(format!("expected {what}")));
        }
        let mut word = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(char::is_whitespace) {
            let start = self.offset();
            match self.take() {
                Some(quote @ ('"' | '\'')) => self.quoted(quote, start, &mut word)?,
                // A backslash at the end of the line stands for itself, as in `press Ctrl+\`.
                Some('\\') => push_char(&mut word, self.take().unwrap_or('\\')),
                Some(curly) if CURLY_QUOTES.contains(&curly) => {
                    let error = Error::invalid(format!("`{curly}` is a curly quote, which does not quote"));
                    return Err(self.fault(start, error.help("use straight quotes: \" or '")));
                }
                other => other.into_iter().for_each(|c| push_char(&mut word, c)),
            }
        }
        Ok(word)
    }

    pub(super) fn text(&mut self, what: &str) -> Result<String> {
        String::from_utf8(self.bytes(what)?).map_err(|_| {
            Error::invalid("this is not UTF-8 text").help("`send` takes any bytes, and `\\u{e9}` is é")
        })
    }

    /// The next word, for the operating system.
    pub(super) fn os(&mut self, what: &str) -> Result<OsString> {
        let bytes = self.bytes(what)?;
        if bytes.contains(&0) {
            return Err(Error::invalid(format!("{what} cannot hold a NUL byte")));
        }
        Ok(OsString::from_vec(bytes))
    }

    /// The next word, as a type that explains its own mistakes.
    pub(super) fn parsed<T: FromStr<Err: Display>>(&mut self, what: &str) -> Result<T> {
        self.text(what)?.parse().map_err(|error: T::Err| Error::invalid(error.to_string()))
    }

    /// Reads with `read` to the end of the line, and at least once.
    pub(super) fn each<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.more() {
            items.push(read(self)?);
        }
        Ok(items)
    }

    pub(super) fn path(&mut self) -> Result<PathBuf> {
        self.os("a path").map(PathBuf::from)
    }

    /// Text, or a regular expression between slashes.
    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        if !(self.more() && self.rest.starts_with('/')) {
            return self.text("\"text\" or /regex/").map(Pattern::from);
        }
        self.take();
        let unclosed = || Error::invalid("this regular expression has no closing `/`");
        let mut expression = String::new();
        loop {
            match self.take().ok_or_else(unclosed)? {
                '/' => break,
                '\\' => match self.take().ok_or_else(unclosed)? {
                    '/' => expression.push('/'),
                    other => expression.extend(['\\', other]),
                },
                other => expression.push(other),
            }
        }
        if self.rest.starts_with(|c: char| !c.is_whitespace()) {
            self.blame_here();
            return Err(Error::invalid("a regular expression ends at its second `/`")
                .help("write a slash as `\\/`, flags as `(?i)`, and plain text in quotes"));
        }
        Pattern::regex(&expression)
    }

    fn quoted(&mut self, quote: char, start: usize, word: &mut Vec<u8>) -> Result<()> {
        loop {
            let at = self.offset();
            match self.take() {
                Some(c) if c == quote => return Ok(()),
                Some('\\') if quote == '"' => self.escape(word).map_err(|error| self.fault(at, error))?,
                Some(c) => push_char(word, c),
                None => {
                    let mut error = Error::invalid(format!("this {quote} is never closed"));
                    if self.line[start..].contains(CURLY_QUOTES) {
                        error = error.help("a curly quote does not close it; use a straight one");
                    }
                    return Err(self.fault(start, error));
                }
            }
        }
    }

    fn escape(&mut self, word: &mut Vec<u8>) -> Result<()> {
        self.rest = read_escape(self.rest, word).map_err(|bad| match bad {
            BadEscape::Byte => Error::invalid("`\\x` needs two hex digits"),
            BadEscape::CodePoint => Error::invalid("`\\u` needs a code point, as in `\\u{e9}`"),
            BadEscape::Unknown(Some(letter)) if "dDsSwW.[]()*+?^$|".contains(letter) => Error::invalid(
                format!("unknown escape `\\{letter}`"),
            )
            .help("a regular expression goes between slashes, as in /\\d+/; text in '...' has no escapes"),
            BadEscape::Unknown(letter) => {
                Error::invalid(format!("unknown escape `\\{}`", letter.map(String::from).unwrap_or_default()))
                    .help(
                        "the escapes are \\n \\r \\t \\e \\\\ \\\" \\xNN and \\u{N}; text in '...' has none",
                    )
            }
        })?;
        Ok(())
    }

    fn take(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    fn offset(&self) -> usize {
        self.line.len() - self.rest.len()
    }

    fn blame_here(&mut self) {
        self.blame = self.offset();
    }

    fn fault(&mut self, at: usize, error: Error) -> Error {
        self.blame = at;
        error
    }
}
