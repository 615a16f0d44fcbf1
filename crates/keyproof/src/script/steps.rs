//! Parsing the directives that are steps.

use std::path::Path;
use std::str::FromStr;

use super::keyword::{FocusKeyword, Keyword, StepKeyword, TypeKeyword};
use super::words::Words;
use super::{expectations, mouse};
use crate::error::{Error, Result};
use crate::model::time::parse_duration;
use crate::model::{Mouse, Step};

pub(super) const POSITION: &str = "a position such as `0,4` (row, then column)";
pub(super) const SIZE: &str = "a size such as `80x24`";
pub(super) const TIME: &str = "a time such as `200ms` or `10s`";

/// Reads the rest of a line that begins with `keyword`.
pub(super) fn parse(keyword: StepKeyword, words: &mut Words<'_>) -> Result<Step> {
    Ok(match keyword {
        StepKeyword::Type => match words.keyword_before_more() {
            Some(TypeKeyword::Env) => Step::TypeEnv(variable_name(words)?),
            None => Step::Type(words.text("text to type")?),
        },
        StepKeyword::Press => {
            Step::Press(words.each(|words| words.text("a key, such as Enter or \"#\"")?.parse())?)
        }
        StepKeyword::Paste => Step::Paste(words.text("text to paste")?),
        StepKeyword::Send => Step::Send(words.bytes("bytes to send")?),
        StepKeyword::Click => mouse::click(words)?.into(),
        StepKeyword::Drag => mouse::drag(words)?.into(),
        StepKeyword::Scroll => mouse::scroll(words)?.into(),
        StepKeyword::Hover => mouse::hover(words)?.into(),
        StepKeyword::Focus => Step::Focus(words.required::<FocusKeyword>("focus")? == FocusKeyword::In),
        StepKeyword::Resize => Step::Resize(words.parsed(SIZE)?),
        StepKeyword::Signal => Step::Signal(words.text("a signal such as TERM")?.parse()?),
        StepKeyword::Sleep => Step::Sleep(parse_duration(&words.text(TIME)?)?),
        StepKeyword::Expect => Step::Expect(expectations::parse(words)?),
        StepKeyword::Attach => Step::Attach(expectations::source(words, "attach")?),
        StepKeyword::Snap => Step::Snap(words.more().then(|| words.text("a name")).transpose()?),
    })
}

fn variable_name(words: &mut Words<'_>) -> Result<String> {
    let name = words.text("the name of a variable")?;
    if name.is_empty() || name.contains(['=', '\0']) || name.starts_with('$') {
        return Err(Error::invalid("expected only the name of a variable, as in `type env PASSWORD`"));
    }
    Ok(name)
}

/// Reads a line that has its modifiers first, as `Ctrl+click 0,4` does. `None` if it has none there.
pub(super) fn parse_modified(words: &mut Words<'_>) -> Result<Option<Step>> {
    let line = words.peek();
    let held = words.modifiers();
    if held.is_empty() {
        return Ok(None);
    }
    let mouse: Mouse = match words.keyword() {
        Some(StepKeyword::Click) => mouse::click(words)?,
        Some(StepKeyword::Drag) => mouse::drag(words)?,
        Some(StepKeyword::Scroll) => mouse::scroll(words)?,
        Some(StepKeyword::Hover) => mouse::hover(words)?,
        _ => {
            return Err(Error::invalid(format!("unknown step `{line:.60}`"))
                .help(format!("to press a key, write `press {line:.60}`")));
        }
    };
    let modifiers = mouse.modifiers | held;
    Ok(Some(mouse.with_modifiers(modifiers).into()))
}

/// Reads one line of a script.
impl FromStr for Step {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut words = Words::new(Path::new("step"), 1, line);
        let mut read = || {
            if words.more()
                && let Some(step) = parse_modified(&mut words)?
            {
                return words.end().map(|()| step);
            }
            let directive = words.text("a step")?.to_ascii_lowercase();
            let unknown = || {
                Error::invalid(format!("unknown step `{directive}`"))
                    .suggest(&directive, StepKeyword::names())
            };
            let step = parse(StepKeyword::find(&directive).ok_or_else(unknown)?, &mut words)?;
            words.end().map(|()| step)
        };
        read().map_err(|error| words.locate(error))
    }
}
