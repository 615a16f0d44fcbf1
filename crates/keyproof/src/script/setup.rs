//! Parsing the directives that set a test up.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use super::Script;
use super::steps::{POSITION, SIZE, TIME};
use super::words::Words;
use crate::Settle;
use crate::error::{Error, Result};
use crate::mask::Mask;
use crate::text::parse_duration;

pub(super) const NAMES: [&str; 11] =
    ["run", "size", "term", "env", "stty", "copy", "cwd", "mask", "needs", "timeout", "settle"];

/// Those for which a second would silently undo the first.
pub(super) const ONLY_ONCE: [&str; 5] = ["run", "size", "cwd", "timeout", "settle"];

/// Those that plainly hold for the whole script, and so may stand among the steps.
pub(super) const ANYWHERE: [&str; 3] = ["mask", "needs", "timeout"];

/// Applies `directive`, which is one of [`NAMES`].
pub(super) fn parse(directive: &str, line: usize, words: &mut Words<'_>, script: &mut Script) -> Result<()> {
    let command = &mut script.command;
    let mut path = |words: &mut Words<'_>| {
        let path = PathBuf::from(words.os("a path")?);
        script.paths.push((line, path.clone()));
        Ok(path)
    };
    match directive {
        "run" => {
            command.program = words.os("a program")?;
            while words.more() {
                command.args.push(words.os("an argument")?);
            }
        }
        "size" => command.size = words.parsed(SIZE)?,
        "term" => script.terms.extend(words.each(term)?),
        "env" => command.env.extend(words.each(variable)?),
        "stty" => {
            words.each(|words| {
                let setting = words.text("a setting such as `erase ^H`")?;
                command.stty.add(&setting, || words.more().then(|| words.text("a value")).transpose())
            })?;
        }
        "copy" => command.copies.extend(words.each(path)?),
        "cwd" => command.cwd = Some(path(words)?),
        "mask" if words.more() && words.peek().starts_with(['/', '"', '\'']) => {
            command.masks.push(Mask::Pattern(words.pattern()?));
        }
        "mask" => {
            let first = words.parsed("/regex/ or two corners such as `0,70 0,79`")?;
            let last = if words.more() { words.parsed(POSITION)? } else { first };
            command.masks.push(Mask::region(first, last));
        }
        "needs" => script.needs.extend(words.each(|words| words.os("a program"))?),
        "timeout" => command.timeout = Some(parse_timeout(&words.text(TIME)?)?),
        _ => {
            command.settle =
                Some(Settle::parse(&words.each(|words| words.text("`kernel` or `quiet`"))?.join(" "))?)
        }
    }
    Ok(())
}

pub(crate) fn parse_timeout(text: &str) -> Result<std::time::Duration> {
    Some(parse_duration(text)?)
        .filter(|time| !time.is_zero())
        .ok_or_else(|| Error::invalid("a timeout cannot be zero"))
}

fn term(words: &mut Words<'_>) -> Result<String> {
    let name = words.text("a terminal type")?;
    let valid = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-+._".contains(c));
    if valid { Ok(name) } else { Err(Error::invalid(format!("`{name}` is not the name of a terminal type"))) }
}

fn variable(words: &mut Words<'_>) -> Result<(OsString, Option<OsString>)> {
    let mut name = words.os("NAME=VALUE or NAME")?.into_vec();
    let value = name.iter().position(|&byte| byte == b'=').map(|at| name.split_off(at).split_off(1));
    if name.is_empty() {
        return Err(
            Error::invalid("this variable has no name").help("write NAME=VALUE, with no spaces around `=`")
        );
    }
    Ok((OsString::from_vec(name), value.map(OsString::from_vec)))
}
