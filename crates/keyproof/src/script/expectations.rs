//! Parsing what follows `expect` and `attach`.

use keyproof_vt::CursorShape;

use super::advice;
use super::keyword::{CursorKeyword, ExpectKeyword, Keyword, LastKeyword, SourceKeyword, WithinKeyword};
use super::mouse::target;
use super::steps::TIME;
use super::words::Words;
use crate::error::{Error, Result};
use crate::model::time::parse_timeout;
use crate::model::{Exit, Expectation, Pattern, Source, Styles, Target};

pub(super) fn parse(words: &mut Words<'_>) -> Result<Expectation> {
    let expectation = expectation(words)?;
    Ok(match words.keyword() {
        Some(WithinKeyword::Within) => {
            Expectation::Within(expectation.into(), parse_timeout(&words.text(TIME)?)?)
        }
        None => expectation,
    })
}

fn expectation(words: &mut Words<'_>) -> Result<Expectation> {
    if words.at_keyword::<SourceKeyword>() {
        return Ok(match source(words, "expect")? {
            Source::File(path) if !has_more(words) => Expectation::File(path),
            source => Expectation::In(source, pattern_in_source(words)?),
        });
    }
    Ok(match words.keyword() {
        Some(ExpectKeyword::Not) => negated(words)?,
        Some(ExpectKeyword::Cursor) => cursor(words)?,
        Some(ExpectKeyword::Bells) => {
            let count = words.text("a number of bells")?;
            Expectation::Bells(
                count.parse().map_err(|_| Error::invalid(format!("`{count}` is not a count")))?,
            )
        }
        Some(ExpectKeyword::Report) => Expectation::Report(words.pattern()?),
        Some(ExpectKeyword::Last) => {
            let LastKeyword::Report = words.required("last")?;
            Expectation::LastReport(words.pattern()?)
        }
        Some(ExpectKeyword::Exit) => {
            Expectation::Exit(has_more(words).then(|| exit(&words.text("an exit code")?)).transpose()?)
        }
        Some(ExpectKeyword::Healthy) => Expectation::Healthy,
        Some(ExpectKeyword::Stopped) => Expectation::Stopped,
        Some(ExpectKeyword::Restored) => Expectation::Restored,
        // A bare word is refused, or a mistyped `restored` would become text to wait for.
        None if words.more() && !words.at_pattern() => {
            words.suggest(ExpectKeyword::names().chain(SourceKeyword::names()));
            return Err(Error::invalid(format!("unknown expectation `{}`", words.text("text")?))
                .help("put quotes around text to wait for"));
        }
        None => on_screen(words, Expectation::Text, Expectation::Styled)?,
    })
}

/// What follows `not`. A bare word with nothing after it is text, even if it is the name of a source.
fn negated(words: &mut Words<'_>) -> Result<Expectation> {
    let Some(keyword) = words.keyword_before_more() else {
        return on_screen(words, Expectation::NoText, Expectation::NotStyled);
    };
    Ok(match named_source(keyword, words)? {
        Source::File(path) if !has_more(words) => Expectation::NoFile(path),
        source => Expectation::NotIn(source, pattern_in_source(words)?),
    })
}

/// Other tools put a word such as `contains` between the source and the pattern.
fn pattern_in_source(words: &mut Words<'_>) -> Result<Pattern> {
    let bare_word = (words.more() && !words.at_pattern()).then(|| words.peek());
    let pattern = words.pattern()?;
    match bare_word.filter(|_| words.at_pattern()) {
        Some(word) => Err(Error::invalid("the pattern comes straight after the source")
            .help(format!("leave out `{word:.60}`"))),
        None => Ok(pattern),
    }
}

/// A pattern, and any words of a style after it.
fn on_screen(
    words: &mut Words<'_>,
    plain: fn(Pattern) -> Expectation,
    styled: fn(Pattern, String) -> Expectation,
) -> Result<Expectation> {
    let pattern = words.pattern()?;
    let mut styles = Vec::new();
    while has_more(words) {
        words.suggest(Styles::ATTRIBUTES.into_iter().chain(WithinKeyword::names()));
        let style = words.text("a style")?;
        if style.is_empty() {
            return Err(Error::invalid("expected a style, such as `bold` or `fg=red`"));
        }
        Styles::parse(&style).map_err(|error| match advice::for_style(&style) {
            Some(help) => error.help(help),
            None => error,
        })?;
        styles.push(style);
    }
    Ok(if styles.is_empty() { plain(pattern) } else { styled(pattern, styles.join(" ")) })
}

fn cursor(words: &mut Words<'_>) -> Result<Expectation> {
    Ok(match words.keyword() {
        Some(CursorKeyword::Block) => Expectation::CursorShape(CursorShape::Block),
        Some(CursorKeyword::Bar) => Expectation::CursorShape(CursorShape::Bar),
        Some(CursorKeyword::Underline) => Expectation::CursorShape(CursorShape::Underline),
        Some(CursorKeyword::Hidden) => Expectation::CursorHidden,
        None if words.peek().starts_with(char::is_alphabetic) => {
            return Err(Error::invalid(format!("`{:.60}` is neither a position nor a shape", words.peek()))
                .help("write ROW,COL, \"text\", `block`, `bar`, `underline` or `hidden`"));
        }
        None => match target(words)? {
            Target::Cell(position) => Expectation::Cursor(position),
            Target::Match(pattern) => Expectation::CursorOn(pattern),
        },
    })
}

pub(super) fn source(words: &mut Words<'_>, after: &str) -> Result<Source> {
    named_source(words.required(after)?, words)
}

fn named_source(keyword: SourceKeyword, words: &mut Words<'_>) -> Result<Source> {
    Ok(match keyword {
        SourceKeyword::File => Source::File(words.path()?),
        SourceKeyword::Stdout => Source::Stdout,
        SourceKeyword::Stderr => Source::Stderr,
        SourceKeyword::Scrollback => Source::Scrollback,
        SourceKeyword::Title => Source::Title,
        SourceKeyword::Clipboard => Source::Clipboard,
    })
}

/// Whether the expectation goes on, before any `within`.
fn has_more(words: &mut Words<'_>) -> bool {
    words.more() && !words.at_keyword::<WithinKeyword>()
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
