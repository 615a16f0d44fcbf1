//! Parsing the directives that set a test up.

use keyproof_vt::{Theme, Width};

use super::keyword::{
    MaskKeyword, SetupKeyword, StdinKeyword, StreamKeyword, ThemeKeyword, Traced, WidthKeyword,
};
use super::steps::{POSITION, SIZE, TIME};
use super::words::Words;
use crate::error::{Error, Result};
use crate::model::stty::Stty;
use crate::model::time::{parse_duration, parse_timeout};
use crate::model::{Clock, Directive, Mask, Settle, Stdin, Stream, Variable};

/// Reads the rest of a line that begins with `keyword`.
pub(super) fn parse(keyword: SetupKeyword, words: &mut Words<'_>) -> Result<Directive> {
    Ok(match keyword {
        SetupKeyword::Run => {
            let program = words.os("a program")?;
            let args = if words.more() { words.each(|words| words.os("an argument"))? } else { Vec::new() };
            Directive::Run { program, args }
        }
        SetupKeyword::Size => Directive::Size(words.parsed(SIZE)?),
        SetupKeyword::Term => Directive::Term(words.each(term)?),
        SetupKeyword::Env => {
            Directive::Env(words.each(|words| Variable::parse(words.os("NAME=VALUE or NAME")?))?)
        }
        SetupKeyword::Stty => Directive::Stty(stty(words)?),
        SetupKeyword::Copy => Directive::Copy(words.each(Words::path)?),
        SetupKeyword::Cwd => Directive::Cwd(words.path()?),
        SetupKeyword::Width => Directive::Width(match words.required("width")? {
            WidthKeyword::Wcwidth => Width::Wcwidth,
            WidthKeyword::Graphemes => Width::Graphemes,
        }),
        SetupKeyword::Theme => Directive::Theme(match words.required("theme")? {
            ThemeKeyword::Dark => Theme::Dark,
            ThemeKeyword::Light => Theme::Light,
        }),
        SetupKeyword::Stdin => Directive::Stdin(stdin(words)?),
        SetupKeyword::Capture => Directive::Capture(words.each(stream)?),
        SetupKeyword::Trace => match words.keyword() {
            Some(Traced::Curses) => Directive::TraceCurses,
            None => return Err(Error::invalid("only curses can be traced").help("write `trace curses`")),
        },
        SetupKeyword::Mask => Directive::Mask(mask(words)?),
        SetupKeyword::Needs => Directive::Needs(words.each(|words| words.os("a program"))?),
        SetupKeyword::Timeout => Directive::Timeout(parse_timeout(&words.text(TIME)?)?),
        SetupKeyword::Clock => {
            Directive::Clock(Clock::parse(&words.each(|words| words.text("`virtual` or `real`"))?.join(" "))?)
        }
        SetupKeyword::Seed => Directive::Seed(seed(words)?),
        SetupKeyword::KeyDelay => Directive::KeyDelay(parse_duration(&words.text(TIME)?)?),
        SetupKeyword::SnapDelay => Directive::SnapDelay(parse_duration(&words.text(TIME)?)?),
        SetupKeyword::Settle => Directive::Settle(Settle::parse(
            &words.each(|words| words.text("`kernel` or `quiet`"))?.join(" "),
        )?),
    })
}

fn stdin(words: &mut Words<'_>) -> Result<Stdin> {
    match words.keyword() {
        Some(StdinKeyword::File) => words.path().map(Stdin::File),
        // A bare word is refused, or `stdin data.txt` would give the program that name.
        None if words.more() && !words.peek().starts_with(['"', '\'']) => {
            Err(Error::invalid("expected \"text\" in quotes, or `file PATH`"))
        }
        None => words.bytes("\"text\" or `file PATH`").map(Stdin::Bytes),
    }
}

fn stream(words: &mut Words<'_>) -> Result<Stream> {
    Ok(match words.required("capture")? {
        StreamKeyword::Stdout => Stream::Stdout,
        StreamKeyword::Stderr => Stream::Stderr,
    })
}

fn stty(words: &mut Words<'_>) -> Result<Stty> {
    let mut stty = Stty::default();
    words.each(|words| {
        let setting = words.text("a setting such as `erase ^H`")?;
        stty.add(&setting, || words.more().then(|| words.text("a value")).transpose())
    })?;
    Ok(stty)
}

fn mask(words: &mut Words<'_>) -> Result<Mask> {
    if words.at_pattern() {
        let pattern = words.pattern()?;
        return match words.keyword() {
            Some(MaskKeyword::As) => Mask::replacing(pattern, words.text("the text to show instead")?),
            None => Ok(Mask::Pattern(pattern)),
        };
    }
    let first = words.parsed("/regex/ or two corners such as `0,70 0,79`")?;
    let last = if words.more() { words.parsed(POSITION)? } else { first };
    Ok(Mask::region(first, last))
}

fn term(words: &mut Words<'_>) -> Result<String> {
    let name = words.text("a terminal type")?;
    let valid = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-+._".contains(c));
    if valid { Ok(name) } else { Err(Error::invalid(format!("`{name}` is not the name of a terminal type"))) }
}

fn seed(words: &mut Words<'_>) -> Result<u64> {
    let text = words.text("a number")?;
    text.parse().map_err(|_| Error::invalid(format!("`{text}` is not a whole number from 0 to {}", u64::MAX)))
}
