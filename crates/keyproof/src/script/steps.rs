//! Parsing the directives that are steps.

use std::path::Path;
use std::str::FromStr;

use super::words::Words;
use crate::error::{Error, Result};
use crate::text::parse_duration;
use crate::{Exit, Expectation, Step};

pub(super) const NAMES: [&str; 12] = [
    "type", "press", "paste", "send", "click", "drag", "scroll", "resize", "signal", "sleep", "expect",
    "snap",
];

const EXPECTATIONS: [&str; 7] = ["not", "cursor", "bells", "report", "exit", "restored", "healthy"];

pub(super) const POSITION: &str = "a position such as `0,4` (row, then column)";
pub(super) const SIZE: &str = "a size such as `80x24`";
pub(super) const TIME: &str = "a time such as `200ms` or `10s`";

/// The step that `directive` begins, or `None` if it begins none.
pub(super) fn parse(directive: &str, words: &mut Words<'_>) -> Result<Option<Step>> {
    Ok(Some(match directive {
        "type" => Step::Type(words.text("text to type")?),
        "press" => Step::Press(words.each(|words| words.text("a key, such as Enter or \"#\"")?.parse())?),
        "paste" => Step::Paste(words.text("text to paste")?),
        "send" => Step::Send(words.bytes("bytes to send")?),
        "click" => Step::Click(words.parsed(POSITION)?),
        "drag" => Step::Drag(words.parsed(POSITION)?, words.parsed(POSITION)?),
        "scroll" if words.keyword("up") => Step::ScrollUp(words.parsed(POSITION)?),
        "scroll" if words.keyword("down") => Step::ScrollDown(words.parsed(POSITION)?),
        "scroll" => return Err(Error::invalid("expected `up` or `down` after `scroll`")),
        "resize" => Step::Resize(words.parsed(SIZE)?),
        "signal" => Step::Signal(words.text("a signal such as TERM")?.parse()?),
        "sleep" => Step::Sleep(parse_duration(&words.text(TIME)?)?),
        "expect" => Step::Expect(expectation(words)?),
        "snap" => Step::Snap(words.more().then(|| words.text("a name")).transpose()?),
        _ => return Ok(None),
    }))
}

fn expectation(words: &mut Words<'_>) -> Result<Expectation> {
    Ok(match EXPECTATIONS.into_iter().find(|keyword| words.keyword(keyword)) {
        Some("not") => Expectation::NoText(words.pattern()?),
        Some("cursor") => Expectation::Cursor(words.parsed(POSITION)?),
        Some("bells") => {
            let count = words.text("a number of bells")?;
            Expectation::Bells(
                count.parse().map_err(|_| Error::invalid(format!("`{count}` is not a count")))?,
            )
        }
        Some("report") => Expectation::Report(words.pattern()?),
        Some("exit") => {
            Expectation::Exit(words.more().then(|| exit(&words.text("an exit code")?)).transpose()?)
        }
        Some("healthy") => Expectation::Healthy,
        Some(_) => Expectation::Restored,
        // A bare word is refused, or a mistyped `restored` would become text to wait for.
        None if words.more() && !words.peek().starts_with(['"', '\'', '/']) => {
            let word = words.text("text")?;
            return Err(Error::invalid(format!("unknown expectation `{word}`"))
                .help("put quotes around text to wait for")
                .suggest(&word, EXPECTATIONS));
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
            let unknown = || Error::invalid(format!("unknown step `{directive}`")).suggest(&directive, NAMES);
            let step = parse(&directive, &mut words)?.ok_or_else(unknown)?;
            words.end().map(|()| step)
        };
        read().map_err(|error| words.locate(error))
    }
}
