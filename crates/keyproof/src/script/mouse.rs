//! Parsing and printing the steps that use the mouse.

use std::fmt;

use keyproof_vt::{Modifiers, MouseButton, Position};

use super::keyword::{ButtonKeyword, ClickKeyword, Direction, Keyword, MODIFIERS};
use super::steps::POSITION;
use super::words::Words;
use crate::error::{Error, Result};
use crate::model::{Action, Mouse, Pattern, Target};

/// The words between a step's keyword and its target, in any order.
#[derive(Default)]
struct Options {
    modifiers: Modifiers,
    button: Option<MouseButton>,
    double: bool,
}

impl Options {
    fn read(words: &mut Words<'_>, may_be_double: bool) -> Self {
        let mut options = Self::default();
        loop {
            options.modifiers |= words.modifiers();
            if options.button.is_none()
                && let Some(keyword) = words.keyword::<ButtonKeyword>()
            {
                options.button = Some(keyword.button());
            } else if may_be_double && !options.double && words.keyword::<ClickKeyword>().is_some() {
                options.double = true;
            } else {
                return options;
            }
        }
    }

    fn apply(&self, mouse: Mouse) -> Mouse {
        mouse.with_button(self.button.unwrap_or_default()).with_modifiers(self.modifiers)
    }
}

pub(super) fn click(words: &mut Words<'_>) -> Result<Mouse> {
    let (options, at) = (Options::read(words, true), target(words)?);
    Ok(options.apply(if options.double { Mouse::double_click(at) } else { Mouse::click(at) }))
}

pub(super) fn drag(words: &mut Words<'_>) -> Result<Mouse> {
    Ok(Options::read(words, false).apply(Mouse::drag(target(words)?, target(words)?)))
}

pub(super) fn hover(words: &mut Words<'_>) -> Result<Mouse> {
    let modifiers = words.modifiers();
    Ok(Mouse::hover(target(words)?).with_modifiers(modifiers))
}

pub(super) fn scroll(words: &mut Words<'_>) -> Result<Mouse> {
    let (before, direction, after) = (words.modifiers(), words.required("scroll")?, words.modifiers());
    let mouse = match direction {
        Direction::Up => Mouse::scroll_up(target(words)?),
        Direction::Down => Mouse::scroll_down(target(words)?),
    };
    Ok(mouse.with_modifiers(before | after))
}

/// A position, or a pattern. A position may be in quotes, as any word may.
pub(super) fn target(words: &mut Words<'_>) -> Result<Target> {
    if words.at_pattern() {
        let pattern = words.pattern()?;
        return Ok(as_position(&pattern).map_or(Target::Match(pattern), Target::Cell));
    }
    if words.peek().starts_with(char::is_alphabetic) {
        return Err(Error::invalid(format!("`{:.60}` is not a position", words.peek()))
            .help("write ROW,COL, or put quotes around the text to aim at"));
    }
    words.parsed(&format!("{POSITION}, or \"text\"")).map(Target::Cell)
}

fn as_position(pattern: &Pattern) -> Option<Position> {
    pattern.as_text()?.parse().ok()
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cell(position) => position.fmt(f),
            Self::Match(pattern) => match pattern.as_text().filter(|_| as_position(pattern).is_some()) {
                Some(text) => write!(f, "/{}/", regex::escape(text)),
                None => pattern.fmt(f),
            },
        }
    }
}

/// As a line of a script.
impl fmt::Display for Mouse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held = MODIFIERS.iter().filter(|(_, modifier)| self.modifiers.contains(*modifier));
        let held: String = held.flat_map(|(name, _)| [name, "+"]).collect();
        let named = ButtonKeyword::ALL.iter().find(|keyword| keyword.button() == self.button);
        let button = match named.filter(|_| self.button != MouseButton::Left || !held.is_empty()) {
            Some(keyword) => format!("{held}{} ", keyword.name()),
            None => String::new(),
        };
        let at = &self.at;
        match &self.action {
            Action::Click => write!(f, "click {button}{at}"),
            Action::DoubleClick => write!(f, "click double {button}{at}"),
            Action::DragTo(to) => write!(f, "drag {button}{at} {to}"),
            Action::Hover => write!(f, "hover {held}{at}"),
            Action::ScrollUp => write!(f, "scroll {held}up {at}"),
            Action::ScrollDown => write!(f, "scroll {held}down {at}"),
        }
    }
}
