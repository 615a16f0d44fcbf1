//! The words of a call, and the C values that they stand for.

use std::collections::VecDeque;

use anyhow::{Context as _, anyhow, bail, ensure};
use keyproof::internal::text::quoted;
use keyproof_curses::{Attributes, Cell, Color, Error, Input, Key, Pair, Position, Style, acs};

pub(super) const ATTRIBUTES: [(&str, Attributes); 9] = [
    ("A_STANDOUT", Attributes::STANDOUT),
    ("A_UNDERLINE", Attributes::UNDERLINE),
    ("A_REVERSE", Attributes::REVERSE),
    ("A_BLINK", Attributes::BLINK),
    ("A_DIM", Attributes::DIM),
    ("A_BOLD", Attributes::BOLD),
    ("A_ALTCHARSET", Attributes::ALTCHARSET),
    ("A_INVIS", Attributes::INVISIBLE),
    ("A_ITALIC", Attributes::ITALIC),
];

const COLORS: [&str; 8] = ["BLACK", "RED", "GREEN", "YELLOW", "BLUE", "MAGENTA", "CYAN", "WHITE"];

/// A negative coordinate is a call that fails, as in C, and not a mistake in the command.
pub(super) fn position((y, x): (i32, i32)) -> Result<Position, Error> {
    Ok(Position {
        row: y.try_into().or(Err(Error::OutOfBounds))?,
        col: x.try_into().or(Err(Error::OutOfBounds))?,
    })
}

pub(super) struct Arguments<'a> {
    words: VecDeque<Vec<u8>>,
    windows: &'a [String],
}

impl<'a> Arguments<'a> {
    pub(super) fn new(source: &[u8], windows: &'a [String]) -> anyhow::Result<Arguments<'a>> {
        let source =
            str::from_utf8(source).ok().context("it is not UTF-8; write other bytes as \"\\xNN\"")?;
        Ok(Arguments { words: keyproof::internal::text::split_words(source)?.into(), windows })
    }

    /// Takes a leading `NAME =`.
    pub(super) fn label(&mut self) -> Option<String> {
        if self.words.len() < 3 || self.words[1] != b"=" {
            return None;
        }
        let name = self.words.drain(..2).next()?;
        Some(String::from_utf8_lossy(&name).into_owned())
    }

    pub(super) fn end(&self) -> anyhow::Result<()> {
        self.words.front().map_or(Ok(()), |extra| Err(anyhow!("{} is one argument too many", quoted(extra))))
    }

    pub(super) fn bytes(&mut self, what: &str) -> anyhow::Result<Vec<u8>> {
        self.words.pop_front().with_context(|| format!("expected {what}"))
    }

    pub(super) fn word(&mut self, what: &str) -> anyhow::Result<String> {
        self.value(what, |word| Some(word.to_owned()))
    }

    fn value<T>(&mut self, what: &str, parse: impl FnOnce(&str) -> Option<T>) -> anyhow::Result<T> {
        let bytes = self.bytes(what)?;
        str::from_utf8(&bytes)
            .ok()
            .and_then(parse)
            .with_context(|| format!("expected {what}, not {}", quoted(&bytes)))
    }

    pub(super) fn number(&mut self) -> anyhow::Result<i32> {
        self.value("a whole number", |word| word.parse().ok())
    }

    pub(super) fn pair(&mut self) -> anyhow::Result<(i32, i32)> {
        Ok((self.number()?, self.number()?))
    }

    /// A count, or `None` for a negative one, which in C means no limit.
    pub(super) fn limit(&mut self) -> anyhow::Result<Option<usize>> {
        Ok(self.number()?.try_into().ok())
    }

    pub(super) fn within(&mut self, least: u16, most: u16) -> anyhow::Result<u16> {
        let number = self.number()?;
        ensure!((least.into()..=most.into()).contains(&number), "expected {least} to {most}, not {number}");
        Ok(number as u16)
    }

    pub(super) fn flag(&mut self) -> anyhow::Result<bool> {
        self.value("true or false", |word| match word.to_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        })
    }

    /// The index of a window that an earlier call made.
    pub(super) fn window(&mut self) -> anyhow::Result<usize> {
        let name = self.word("a window")?;
        match self.windows.iter().rposition(|known| *known == name) {
            Some(index) => Ok(index),
            None => bail!("there is no window {}; so far there is {}", quoted(name), self.windows.join(", ")),
        }
    }

    pub(super) fn style(&mut self) -> anyhow::Result<Style> {
        self.value("attributes such as A_BOLD|COLOR_PAIR(1)", style)
    }

    pub(super) fn cell(&mut self) -> anyhow::Result<Cell> {
        self.value("a character such as x, ACS_HLINE or x|A_BOLD", |word| {
            let (name, rest) = word.split_once('|').unwrap_or((word, "A_NORMAL"));
            let cell = match acs::named(name) {
                Some(symbol) => symbol,
                // The character may itself be a bar.
                None if name.is_empty() => {
                    return cell_then_style('|'.into(), rest.strip_prefix('|').unwrap_or(rest));
                }
                None => name.parse::<char>().ok().map(Cell::from).or_else(|| style(name).map(blank_in))?,
            };
            cell_then_style(cell, rest)
        })
    }

    /// A line's character, where 0 asks for the default.
    pub(super) fn line(&mut self, default: Cell) -> anyhow::Result<Cell> {
        self.cell().map(|cell| if cell == '0'.into() { default } else { cell })
    }

    pub(super) fn color(&mut self) -> anyhow::Result<Color> {
        self.value("a colour such as COLOR_RED, 200 or -1", |word| {
            let named = || COLORS.iter().position(|&name| word.strip_prefix("COLOR_") == Some(name));
            let index = word.parse().ok().or_else(|| Some(named()? as u16));
            index.map(Color::Indexed).or((word == "-1").then_some(Color::Default))
        })
    }

    pub(super) fn key(&mut self) -> anyhow::Result<Input> {
        self.value("a character or a key such as KEY_LEFT", |word| {
            word.parse().ok().map(Input::Char).or_else(|| Key::from_name(word).map(Input::Key))
        })
    }
}

fn blank_in(style: Style) -> Cell {
    Cell::BLANK.with_style(style)
}

fn cell_then_style(cell: Cell, names: &str) -> Option<Cell> {
    let added = if names.is_empty() { Style::NORMAL } else { style(names)? };
    let pair = Pair(added.pair.0.max(cell.style().pair.0));
    Some(cell.with_style(Style::new(added.attributes | cell.style().attributes, pair)))
}

fn style(names: &str) -> Option<Style> {
    names.split('|').try_fold(Style::NORMAL, |mut style, name| {
        if let Some(number) = name.strip_prefix("COLOR_PAIR(").and_then(|rest| rest.strip_suffix(')')) {
            style.pair = Pair(number.parse().ok()?);
        } else if name != "A_NORMAL" {
            style.attributes |= ATTRIBUTES.iter().find(|(known, _)| *known == name)?.1;
        }
        Some(style)
    })
}
