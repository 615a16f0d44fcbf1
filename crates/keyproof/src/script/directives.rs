//! Parsing the directives that set a test up.

use std::path::PathBuf;

use super::keyword::{SetupKeyword, Traced};
use super::steps::{POSITION, SIZE, TIME};
use super::words::Words;
use crate::error::{Error, Result};
use crate::model::stty::Stty;
use crate::model::time::{parse_duration, parse_timeout};
use crate::model::{Clock, Directive, Mask, Settle, Variable};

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
        SetupKeyword::Copy => Directive::Copy(words.each(path)?),
        SetupKeyword::Cwd => Directive::Cwd(path(words)?),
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

fn path(words: &mut Words<'_>) -> Result<PathBuf> {
    words.os("a path").map(PathBuf::from)
}

fn seed(words: &mut Words<'_>) -> Result<u64> {
    let text = words.text("a number")?;
    text.parse().map_err(|_| Error::invalid(format!("`{text}` is not a whole number from 0 to {}", u64::MAX)))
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
        return words.pattern().map(Mask::Pattern);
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
