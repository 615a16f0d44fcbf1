//! What a terminal type can do, and the bytes that make it do so.

mod builtin;

use std::collections::{BTreeMap, BTreeSet};

use terminfo_lean::expand::{ExpandContext, Parameter};
use terminfo_lean::{locate::locate, parse::parse};

use crate::{Error, Result};

/// A terminfo entry.
pub(crate) struct Entry {
    flags: BTreeSet<String>,
    numbers: BTreeMap<String, usize>,
    strings: BTreeMap<String, Vec<u8>>,
}

impl Entry {
    /// Finds the entry in the terminfo database, or else among the built-in ones.
    pub(crate) fn load(name: &str) -> Result<Entry> {
        let Some(path) = locate(name).ok().filter(|_| !name.contains('/')) else {
            return builtin::entry(name).ok_or_else(|| Error::UnknownTerminal(name.to_owned()));
        };
        let bad = |reason: String| Error::BadTerminfo { path: path.display().to_string(), reason };
        let bytes = std::fs::read(&path).map_err(|error| bad(error.to_string()))?;
        let parsed = parse(&bytes).map_err(|error| bad(error.to_string()))?;
        Ok(Entry {
            flags: parsed.booleans.iter().map(|&name| name.to_owned()).collect(),
            numbers: parsed.numbers.iter().map(|(&name, &n)| (name.to_owned(), n.max(0) as usize)).collect(),
            strings: parsed.strings.iter().map(|(&name, &text)| (name.to_owned(), text.to_vec())).collect(),
        })
    }

    pub(crate) fn flag(&self, name: &str) -> bool {
        self.flags.contains(name)
    }

    pub(crate) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// A string as it is stored; empty if the terminal lacks it.
    pub(crate) fn raw(&self, name: &str) -> &[u8] {
        self.strings.get(name).map_or(&[], Vec::as_slice)
    }

    /// A string without its padding, which only hardware with no flow control needs.
    pub(crate) fn string(&self, name: &str) -> Vec<u8> {
        split_at_delays(self.raw(name)).flat_map(|(bytes, _)| bytes).copied().collect()
    }

    pub(crate) fn template(&self, name: &str) -> Template {
        Template { source: self.string(name), cache: Vec::new() }
    }

    /// The names of the strings that keys send.
    pub(crate) fn key_names(&self) -> impl Iterator<Item = &str> {
        self.strings.keys().map(String::as_str).filter(|name| name.starts_with('k'))
    }
}

/// The pieces of a string, each with the milliseconds of the `$<n>` delay that follows it.
pub(crate) fn split_at_delays(mut rest: &[u8]) -> impl Iterator<Item = (&[u8], u64)> {
    std::iter::from_fn(move || {
        let delay = rest
            .windows(2)
            .position(|pair| pair == b"$<")
            .and_then(|start| Some((start, start + rest[start..].iter().position(|&byte| byte == b'>')?)));
        let Some((start, end)) = delay else {
            return Some((std::mem::take(&mut rest), 0)).filter(|(last, _)| !last.is_empty());
        };
        let digits = rest[start + 2..end].iter().take_while(|byte| byte.is_ascii_digit()).take(4);
        let piece = (&rest[..start], digits.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')));
        rest = &rest[end + 1..];
        Some(piece)
    })
}

/// A string with parameters. A missing or malformed one expands to nothing.
pub(crate) struct Template {
    source: Vec<u8>,
    /// By second argument and then first. A refresh weighs many sequences for each one that it sends.
    cache: Vec<Vec<Option<Box<[u8]>>>>,
}

impl Template {
    pub(crate) fn exists(&self) -> bool {
        !self.source.is_empty()
    }

    pub(crate) fn expand(&self, arguments: &[usize]) -> Vec<u8> {
        let arguments: Vec<Parameter> = arguments.iter().map(|&n| Parameter::Number(n as i32)).collect();
        ExpandContext::new().expand(&self.source, &arguments).unwrap_or_default()
    }

    pub(crate) fn one(&mut self, argument: usize) -> &[u8] {
        self.two(argument, 0)
    }

    pub(crate) fn two(&mut self, first: usize, second: usize) -> &[u8] {
        if !matches!(self.cache.get(second).and_then(|row| row.get(first)), Some(Some(_))) {
            let bytes = self.expand(&[first, second]);
            self.cache.resize(self.cache.len().max(second + 1), Vec::new());
            let row = &mut self.cache[second];
            row.resize(row.len().max(first + 1), None);
            row[first] = Some(bytes.into());
        }
        self.cache[second][first].as_deref().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delays_are_split_out_of_a_string() {
        let pieces: Vec<(&[u8], u64)> = split_at_delays(b"on$<100/>off$<2*>$<").collect();
        assert_eq!(pieces, [(&b"on"[..], 100), (b"off", 2), (b"$<", 0)]);
    }

    #[test]
    fn a_name_with_a_slash_is_not_taken_for_a_path() {
        assert!(matches!(Entry::load("../x/xterm"), Err(Error::UnknownTerminal(_))));
    }

    #[test]
    fn the_built_in_entry_moves_colours_and_knows_modified_keys() {
        let entry = builtin::entry("xterm-256color").unwrap();
        assert_eq!(entry.template("cup").two(2, 9), b"\x1b[3;10H");
        assert_eq!(entry.template("setaf").one(1), b"\x1b[31m");
        assert_eq!(entry.template("setab").one(200), b"\x1b[48;5;200m");
        assert_eq!(entry.raw("kf13"), b"\x1b[1;2P");
        assert_eq!(entry.raw("kf63"), b"\x1b[1;4R");
        assert_eq!(entry.raw("kLFT5"), b"\x1b[1;5D");
        assert_eq!(entry.raw("kDC"), b"\x1b[3;2~");
    }
}
