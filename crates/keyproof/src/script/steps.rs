//! Parsing the directives that are steps.

use std::path::Path;
use std::str::FromStr;

use super::keyword::{Direction, ExpectKeyword, Keyword, StepKeyword};
use super::words::Words;
use crate::error::{Error, Result};
use crate::model::time::parse_duration;
use crate::model::{Exit, Expectation, Step};

pub(super) const POSITION: &str = "a position such as `0,4` (row, then column)";
pub(super) const SIZE: &str = "a size such as `80x24`";
pub(super) const TIME: &str = "a time such as `200ms` or `10s`";

/// Reads the rest of a line that begins with `keyword`.
pub(super) fn parse(keyword: StepKeyword, words: &mut Words<'_>) -> Result<Step> {
    Ok(match keyword {
        StepKeyword::Type => Step::Type(words.text("text to type")?),
        StepKeyword::Press => {
            Step::Press(words.each(|words| words.text("a key, such as Enter or \"#\"")?.parse())?)
        }
        StepKeyword::Paste => Step::Paste(words.text("text to paste")?),
        StepKeyword::Send => Step::Send(words.bytes("bytes to send")?),
        StepKeyword::Click => Step::Click(words.parsed(POSITION)?),
        StepKeyword::Drag => Step::Drag(words.parsed(POSITION)?, words.parsed(POSITION)?),
        StepKeyword::Scroll => match words.keyword() {
            Some(Direction::Up) => Step::ScrollUp(words.parsed(POSITION)?),
            Some(Direction::Down) => Step::ScrollDown(words.parsed(POSITION)?),
            None => return Err(Error::invalid("expected `up` or `down` after `scroll`")),
        },
        StepKeyword::Resize => Step::Resize(words.parsed(SIZE)?),
        StepKeyword::Signal => Step::Signal(words.text("a signal such as TERM")?.parse()?),
        StepKeyword::Sleep => Step::Sleep(parse_duration(&words.text(TIME)?)?),
        StepKeyword::Expect => Step::Expect(expectation(words)?),
        StepKeyword::Snap => Step::Snap(words.more().then(|| words.text("a name")).transpose()?),
    })
}

fn expectation(words: &mut Words<'_>) -> Result<Expectation> {
    Ok(match words.keyword() {
        Some(ExpectKeyword::Not) => Expectation::NoText(words.pattern()?),
        Some(ExpectKeyword::Cursor) => Expectation::Cursor(words.parsed(POSITION)?),
        Some(ExpectKeyword::Bells) => {
            let count = words.text("a number of bells")?;
            Expectation::Bells(
                count.parse().map_err(|_| Error::invalid(format!("`{count}` is not a count")))?,
            )
        }
        Some(ExpectKeyword::Report) => Expectation::Report(words.pattern()?),
        Some(ExpectKeyword::Exit) => {
            Expectation::Exit(words.more().then(|| exit(&words.text("an exit code")?)).transpose()?)
        }
        Some(ExpectKeyword::Healthy) => Expectation::Healthy,
        Some(ExpectKeyword::Stopped) => Expectation::Stopped,
        Some(ExpectKeyword::Restored) => Expectation::Restored,
        // A bare word is refused, or a mistyped `restored` would become text to wait for.
        None if words.more() && !words.at_pattern() => {
            let word = words.text("text")?;
            return Err(Error::invalid(format!("unknown expectation `{word}`"))
                .help("put quotes around text to wait for")
                .suggest(&word, ExpectKeyword::names()));
        }
        None => Expectation::Text(words.pattern()?),
    })
}

fn exit(word: &str) -> Result<Exit> {
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return word.parse().map(Exit::Signal);
    }
    let code = word
        .parse::<u8>()
        .map_err(|_| Error::invalid(format!("`{word}` is not an exit code from 0 to 255")))?;
    Ok(Exit::Code(code.into()))
}

/// Reads one line of a script.
impl FromStr for Step {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut words = Words::new(Path::new("step"), 1, line);
        let mut read = || {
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
