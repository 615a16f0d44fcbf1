//! Judging an expectation at one moment, and saying how it is false.

use keyproof_vt::{CursorShape, Screen};

use super::{Terminal, aim, sources};
use crate::model::{Expectation, Pattern, Source, Styles, stty};

/// The most reports that an unmet `expect report` shows.
const MAX_REPORTS_SHOWN: usize = 5;

/// How the expectation is false now, or `None` if it is true.
pub(crate) fn why_false(terminal: &mut Terminal, expectation: &Expectation) -> Option<String> {
    let emulation = &mut terminal.emulation;
    match expectation {
        Expectation::Text(pattern) => {
            (!pattern.is_on(emulation.screen())).then(|| format!("{pattern} is not on the screen"))
        }
        Expectation::NoText(pattern) => {
            pattern.is_on(emulation.screen()).then(|| format!("{pattern} is on the screen"))
        }
        Expectation::Cursor(wanted) => {
            let cursor = emulation.screen().cursor();
            (cursor != *wanted).then(|| format!("the cursor is at {cursor}, not {wanted}"))
        }
        Expectation::Bells(wanted) => {
            let bells = emulation.emulator.bells();
            (bells != *wanted).then(|| format!("the count of bells is {bells}, not {wanted}"))
        }
        Expectation::Report(pattern) => why_no_report(&terminal.process.reports.lines, pattern),
        Expectation::Exit(wanted) => match (terminal.process.exit(), wanted) {
            (None, _) => Some("the program has not exited".to_owned()),
            (Some(exit), Some(wanted)) if exit != *wanted => {
                Some(format!("expected exit {wanted}, but the program {}", exit.describe()))
            }
            _ => None,
        },
        Expectation::Stopped => (!terminal.process.stopped).then(|| "the program is not stopped".to_owned()),
        Expectation::Restored => {
            let left = left_behind(terminal);
            (!left.is_empty()).then(|| format!("the terminal is not restored: {}", left.join(", ")))
        }
        Expectation::Healthy => terminal.health().why_unhealthy(),
        Expectation::Styled(pattern, words) => why_not_styled(emulation.screen(), pattern, words),
        Expectation::NotStyled(pattern, words) => why_not_styled(emulation.screen(), pattern, words)
            .is_none()
            .then(|| format!("{pattern} is on the screen with `{words}`")),
        Expectation::In(source, pattern) => why_source_differs(terminal, source, pattern, true),
        Expectation::NotIn(source, pattern) => why_source_differs(terminal, source, pattern, false),
        Expectation::File(path) => {
            (!sources::exists(terminal, path)).then(|| sources::why_missing(terminal, &Source::file(path)))
        }
        Expectation::NoFile(path) => {
            sources::exists(terminal, path).then(|| format!("there is a {}", Source::file(path)))
        }
        Expectation::LastReport(pattern) => match terminal.process.reports.lines.last() {
            Some(last) => {
                (!pattern.is_in(last)).then(|| format!("{pattern} is not in the last report, `{last:.200}`"))
            }
            None => Some("the program has made no report".to_owned()),
        },
        Expectation::CursorOn(pattern) => why_cursor_not_on(emulation.screen(), pattern),
        Expectation::CursorShape(wanted) => {
            let shape = emulation.emulator.cursor_shape().unwrap_or(CursorShape::Block);
            if emulation.screen().cursor_visible() {
                (shape != *wanted).then(|| format!("the cursor's shape is {shape}, not {wanted}"))
            } else {
                Some("the cursor is hidden".to_owned())
            }
        }
        Expectation::CursorHidden => {
            emulation.screen().cursor_visible().then(|| "the cursor is shown".to_owned())
        }
        Expectation::Within(inner, _) => why_false(terminal, inner),
    }
}

pub(super) fn why_not_styled(screen: &Screen, pattern: &Pattern, words: &str) -> Option<String> {
    let styles = match Styles::parse(words) {
        Ok(styles) => styles,
        Err(error) => return Some(error.message().to_owned()),
    };
    let matches = pattern.find_on(screen);
    let Some(first) = matches.first() else { return Some(format!("{pattern} is not on the screen")) };
    (!matches.iter().any(|found| styles.are_on(screen, found))).then(|| {
        format!("{pattern} is not `{words}`: at {} it is {}", first.first(), Styles::describe(screen, first))
    })
}

pub(super) fn why_cursor_not_on(screen: &Screen, pattern: &Pattern) -> Option<String> {
    let cursor = screen.cursor();
    aim::only_match(pattern, screen).map_or_else(Some, |wanted| {
        (cursor != wanted).then(|| format!("the cursor is at {cursor}, and {pattern} is at {wanted}"))
    })
}

fn why_source_differs(
    terminal: &Terminal,
    source: &Source,
    pattern: &Pattern,
    wanted: bool,
) -> Option<String> {
    match sources::read(terminal, source) {
        Ok(Some(text)) => (pattern.is_in(&text) != wanted).then(|| {
            let (is, name) = (if wanted { "is not" } else { "is" }, sources::name(source));
            format!("{pattern} {is} in {name}, which {}", sources::summary(terminal, &text))
        }),
        // A mistyped name must not make `expect not` pass.
        Ok(None) => Some(sources::why_missing(terminal, source)),
        Err(error) => Some(error.message().to_owned()),
    }
}

fn why_no_report(lines: &[String], pattern: &Pattern) -> Option<String> {
    (!lines.iter().any(|line| pattern.is_in(line))).then(|| {
        let last = lines[lines.len().saturating_sub(MAX_REPORTS_SHOWN)..].iter();
        let last: Vec<String> = last.map(|line| format!("`{line:.200}`")).collect();
        let seen = if last.is_empty() { "none".to_owned() } else { last.join(", ") };
        format!("no report has {pattern}; the program reported {seen}")
    })
}

fn left_behind(terminal: &Terminal) -> Vec<String> {
    let tty = stty::changes(&terminal.process.pty.first_modes, &terminal.process.modes);
    let tty = (!tty.is_empty()).then(|| format!("the tty has `{}`", tty.join(" ")));
    tty.into_iter().chain(terminal.emulation.emulator.leftovers().into_iter().map(str::to_owned)).collect()
}
