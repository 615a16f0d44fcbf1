//! Saying why a pattern was not found, when something like it is there.

use super::{Terminal, frames, sources};
use crate::model::{Expectation, HIDDEN, Pattern, Source};

/// A sentence that explains why the expectation's pattern is missing, if one can.
pub(super) fn explain(terminal: &mut Terminal, expectation: &Expectation) -> Option<String> {
    match expectation {
        Expectation::Text(pattern) | Expectation::Styled(pattern, _) | Expectation::CursorOn(pattern) => {
            off_the_screen(terminal, pattern)
        }
        Expectation::In(source, pattern) => {
            let text = sources::read(terminal, source).ok()??;
            let masked = terminal.emulation.masks().text(&text);
            near_miss(pattern, |pattern| pattern.is_in(&text), pattern.is_in(&masked))
        }
        Expectation::Report(pattern) => {
            let masked = frames::masked_reports(terminal, 0).iter().any(|line| pattern.is_in(line));
            let lines = &terminal.process.reports.lines;
            near_miss(pattern, |pattern| lines.iter().any(|line| pattern.is_in(line)), masked)
        }
        _ => None,
    }
}

fn off_the_screen(terminal: &mut Terminal, pattern: &Pattern) -> Option<String> {
    let screen = terminal.emulation.screen().clone();
    if pattern.is_on(&screen) {
        return None;
    }
    for source in [Source::Scrollback, Source::Stdout, Source::Stderr, Source::Title] {
        if sources::read(terminal, &source).ok().flatten().is_some_and(|text| pattern.is_in(&text)) {
            let place = sources::name(&source);
            return Some(format!("it is in {place}, where `expect {source} {pattern}` would find it"));
        }
    }
    let emulator = &terminal.emulation.emulator;
    if pattern.is_on(&emulator.other_screen()) {
        let other = if emulator.modes().alternate_screen { "main" } else { "alternate" };
        return Some(format!("it is on the {other} screen, which the program has left"));
    }
    near_miss(pattern, |pattern| pattern.is_on(&screen), pattern.is_on(terminal.emulation.masked_screen()))
}

/// `is_there` says whether a pattern is in the place that was searched.
fn near_miss(pattern: &Pattern, is_there: impl Fn(&Pattern) -> bool, is_in_masked: bool) -> Option<String> {
    let why = if is_there(pattern) {
        return None;
    } else if is_in_masked || pattern.as_text().is_some_and(|text| text.contains(HIDDEN)) {
        "that is how it reads once it is masked, and `expect` sees no masks"
    } else if pattern.ignoring_case().is_some_and(|pattern| is_there(&pattern)) {
        "it is there in other letter case; a regular expression that begins with `(?i)` ignores case"
    } else if pattern.ignoring_spacing().is_some_and(|pattern| is_there(&pattern)) {
        "it is there with other blanks or line breaks between its words"
    } else {
        return None;
    };
    Some(why.to_owned())
}
