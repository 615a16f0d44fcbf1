//! Writing directives and steps as a script has them. Whatever makes a script writes it here.

use std::ffi::{OsStr, OsString};
use std::fmt;

use keyproof_vt::{Theme, Width};

use super::keyword::{Keyword, SetupKeyword};
use crate::model::time::show_duration;
use crate::model::{Directive, Expectation, Mask, Source, Stdin, Step, Stream, Target, Variable};
use crate::text::{quoted, word};

/// A line of a script that is being written.
pub(crate) enum Printed<'a> {
    Comment(&'a str),
    /// A line of another script, as its author wrote it.
    AsWritten(&'a str),
    Blank,
    Directive(&'a Directive),
    Step(&'a Step),
}

/// The text of a script with these lines.
pub(crate) fn print<'a>(lines: impl IntoIterator<Item = Printed<'a>>) -> String {
    let text = |line: Printed<'_>| match line {
        Printed::AsWritten(line) => format!("{line}\n"),
        Printed::Comment(comment) => format!("# {}\n", crate::text::printable(comment)),
        Printed::Blank => "\n".to_owned(),
        Printed::Directive(directive) => format!("{directive}\n"),
        Printed::Step(step) => format!("{step}\n"),
    };
    lines.into_iter().map(text).collect()
}

impl fmt::Display for Directive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keyword = SetupKeyword::of(self).name();
        match self {
            Self::Run { program, args } => write_words(f, keyword, [program].into_iter().chain(args)),
            Self::Size(size) => write!(f, "{keyword} {size}"),
            Self::Term(terms) => write_words(f, keyword, terms),
            Self::Env(variables) => write_words(f, keyword, variables.iter().map(assignment)),
            Self::Stty(stty) => write_words(f, keyword, &stty.words),
            Self::Copy(paths) => write_words(f, keyword, paths),
            Self::Cwd(path) => write_words(f, keyword, [path]),
            Self::TraceCurses => write!(f, "{keyword} curses"),
            Self::Mask(mask) => mask.fmt(f),
            Self::Needs(programs) => write_words(f, keyword, programs),
            Self::Timeout(timeout) => write!(f, "{keyword} {}", show_duration(*timeout)),
            Self::Settle(settle) => write!(f, "{keyword} {}", settle.words()),
            Self::Width(Width::Graphemes) => write!(f, "{keyword} graphemes"),
            Self::Width(_) => write!(f, "{keyword} wcwidth"),
            Self::Theme(Theme::Light) => write!(f, "{keyword} light"),
            Self::Theme(_) => write!(f, "{keyword} dark"),
            Self::Stdin(Stdin::Bytes(bytes)) => write!(f, "{keyword} {}", quoted(bytes)),
            Self::Stdin(Stdin::File(path)) => write!(f, "{keyword} {}", Source::file(path)),
            Self::Capture(streams) => {
                let name = |stream: &Stream| if *stream == Stream::Stdout { "stdout" } else { "stderr" };
                write_words(f, keyword, streams.iter().map(name))
            }
            Self::Clock(clock) => write!(f, "{keyword} {}", clock.words()),
            Self::Seed(seed) => write!(f, "{keyword} {seed}"),
            Self::KeyDelay(delay) | Self::SnapDelay(delay) => {
                write!(f, "{keyword} {}", show_duration(*delay))
            }
        }
    }
}

fn write_words(
    f: &mut fmt::Formatter<'_>,
    keyword: &str,
    words: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> fmt::Result {
    f.write_str(keyword)?;
    words.into_iter().try_for_each(|next| write!(f, " {}", word(next.as_ref().as_encoded_bytes())))
}

fn assignment(variable: &Variable) -> OsString {
    let parts = [Some(variable.name.as_os_str()), variable.value.as_deref()];
    parts.into_iter().flatten().collect::<Vec<&OsStr>>().join(OsStr::new("="))
}

impl fmt::Display for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pattern(pattern) => write!(f, "mask {pattern}"),
            Self::Replace(pattern, text) => write!(f, "mask {pattern} as {}", quoted(text)),
            Self::Region(first, last) => write!(f, "mask {first} {last}"),
        }
    }
}

/// As in a script: `stdout`, or `file notes.txt`.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => write_words(f, "file", [path]),
            Self::Stdout => f.write_str("stdout"),
            Self::Stderr => f.write_str("stderr"),
            Self::Scrollback => f.write_str("scrollback"),
            Self::Title => f.write_str("title"),
            Self::Clipboard => f.write_str("clipboard"),
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(pattern) => pattern.fmt(f),
            Self::NoText(pattern) => write!(f, "not {pattern}"),
            Self::Cursor(position) => write!(f, "cursor {position}"),
            Self::Bells(count) => write!(f, "bells {count}"),
            Self::Report(pattern) => write!(f, "report {pattern}"),
            Self::Exit(Some(exit)) => write!(f, "exit {exit}"),
            Self::Exit(None) => f.write_str("exit"),
            Self::Stopped => f.write_str("stopped"),
            Self::Restored => f.write_str("restored"),
            Self::Healthy => f.write_str("healthy"),
            Self::Styled(pattern, styles) => write!(f, "{pattern} {styles}"),
            Self::NotStyled(pattern, styles) => write!(f, "not {pattern} {styles}"),
            Self::In(source, pattern) => write!(f, "{source} {pattern}"),
            Self::NotIn(source, pattern) => write!(f, "not {source} {pattern}"),
            Self::File(path) => Source::file(path).fmt(f),
            Self::NoFile(path) => write!(f, "not {}", Source::file(path)),
            Self::LastReport(pattern) => write!(f, "last report {pattern}"),
            Self::CursorOn(pattern) => write!(f, "cursor {}", Target::Match(pattern.clone())),
            Self::CursorShape(shape) => write!(f, "cursor {shape}"),
            Self::CursorHidden => f.write_str("cursor hidden"),
            Self::Within(expectation, time) => write!(f, "{expectation} within {}", show_duration(*time)),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Type(text) => write!(f, "type {}", quoted(text)),
            Self::Press(presses) => {
                f.write_str("press")?;
                presses.iter().try_for_each(|press| write!(f, " {}", word(press.to_string())))
            }
            Self::Paste(text) => write!(f, "paste {}", quoted(text)),
            Self::Send(bytes) => write!(f, "send {}", quoted(bytes)),
            Self::Click(position) => write!(f, "click {position}"),
            Self::Drag(from, to) => write!(f, "drag {from} {to}"),
            Self::ScrollUp(position) => write!(f, "scroll up {position}"),
            Self::ScrollDown(position) => write!(f, "scroll down {position}"),
            Self::Resize(size) => write!(f, "resize {size}"),
            Self::Signal(signal) => write!(f, "signal {signal}"),
            Self::Sleep(time) => write!(f, "sleep {}", show_duration(*time)),
            Self::Expect(expectation) => write!(f, "expect {expectation}"),
            Self::Snap(Some(name)) => write!(f, "snap {}", word(name)),
            Self::Snap(None) => f.write_str("snap"),
            Self::Mouse(mouse) => mouse.fmt(f),
            Self::Focus(focused) => f.write_str(if *focused { "focus in" } else { "focus out" }),
            Self::TypeEnv(name) => write!(f, "type env {}", word(name)),
            Self::Attach(source) => write!(f, "attach {source}"),
        }
    }
}
