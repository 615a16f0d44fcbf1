//! What a terminal type can do, and the bytes that make it do so.

mod builtin;
mod database;
mod expand;
pub mod names;
mod padding;
mod parse;
mod template;
mod termcap;
mod tokens;

use std::collections::BTreeMap;
use std::sync::LazyLock;

pub use expand::{Argument, Signature, Variables, expand};
use names::Capability;
pub use padding::{Delay, split_at_delays};
pub(crate) use template::Template;

use crate::{Error, Result};

static FLAGS: LazyLock<Standard> = LazyLock::new(|| Standard::new(&names::FLAGS));
static NUMBERS: LazyLock<Standard> = LazyLock::new(|| Standard::new(&names::NUMBERS));
static STRINGS: LazyLock<Standard> = LazyLock::new(|| Standard::new(&names::STRINGS));

/// The standard capabilities of one type.
#[derive(Debug)]
struct Standard {
    all: &'static [Capability],
    by_name: BTreeMap<&'static [u8], usize>,
}

impl Standard {
    fn new(all: &'static [Capability]) -> Standard {
        Standard { all, by_name: all.iter().map(|capability| capability.name.to_bytes()).zip(0..).collect() }
    }
}

/// An entry's capabilities of one type.
#[derive(Clone, Debug)]
pub struct Table<T> {
    standard: &'static Standard,
    /// The names of the capabilities beyond the standard ones.
    pub extended: Vec<String>,
    /// The standard capabilities and then the extended ones; `None` where the terminal lacks one.
    pub values: Vec<Option<T>>,
}

impl<T> Table<T> {
    fn new(standard: &'static Standard) -> Table<T> {
        Table { standard, extended: Vec::new(), values: standard.all.iter().map(|_| None).collect() }
    }

    /// Where in `values` the capability with this terminfo name is.
    pub fn index(&self, name: &[u8]) -> Option<usize> {
        self.standard.by_name.get(name).copied().or_else(|| self.extended_index(name))
    }

    /// Where in `values` the capability with this termcap code is. Only two characters count.
    pub fn index_of_code(&self, code: &[u8]) -> Option<usize> {
        let code = code.get(..2)?;
        // Where two capabilities share a code, ncurses gives the later.
        let standard = self.standard.all.iter().rposition(|known| known.code.to_bytes() == code);
        standard.or_else(|| self.extended_index(code))
    }

    fn extended_index(&self, name: &[u8]) -> Option<usize> {
        Some(self.standard.all.len() + self.extended.iter().position(|known| known.as_bytes() == name)?)
    }

    /// The capability with this terminfo name, if the terminal has it.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.values[self.index(name.as_bytes())?].as_ref()
    }

    /// Gives a capability a value, or takes it away. An unknown name becomes an extended capability.
    pub fn set(&mut self, name: &str, value: Option<T>) {
        match self.index(name.as_bytes()) {
            Some(index) => self.values[index] = value,
            None => self.push_extended(name.to_owned(), value),
        }
    }

    fn push_extended(&mut self, name: String, value: Option<T>) {
        self.extended.push(name);
        self.values.push(value);
    }

    fn drop_extended(&mut self) {
        self.extended.clear();
        self.values.truncate(self.standard.all.len());
    }
}

/// A terminfo entry.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The terminal type's names and its description, joined by `|`.
    pub names: String,
    /// The boolean capabilities.
    pub flags: Table<()>,
    /// The numeric capabilities.
    pub numbers: Table<usize>,
    /// The string capabilities. They cannot hold NUL, and have 0x80 in its place.
    pub strings: Table<Vec<u8>>,
}

impl Entry {
    fn new(names: String) -> Entry {
        Entry {
            names,
            flags: Table::new(&FLAGS),
            numbers: Table::new(&NUMBERS),
            strings: Table::new(&STRINGS),
        }
    }

    /// Finds the entry in the terminfo database, or else among the built-in ones.
    pub fn load(name: &str) -> Result<Entry> {
        database::find(name)?
            .or_else(|| builtin::entry(name))
            .ok_or_else(|| Error::UnknownTerminal(name.to_owned()))
    }

    /// Whether the terminal has this boolean capability.
    pub fn flag(&self, name: &str) -> bool {
        self.flags.get(name).is_some()
    }

    /// A numeric capability.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// A string as it is stored; empty if the terminal lacks it.
    pub fn raw(&self, name: &str) -> &[u8] {
        self.strings.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether the terminal has this string capability.
    pub fn has(&self, name: &str) -> bool {
        !self.raw(name).is_empty()
    }

    /// The last of its names, which describes the terminal.
    pub fn description(&self) -> &str {
        self.names.rsplit('|').next().unwrap_or_default()
    }

    /// Leaves only the standard capabilities.
    pub fn drop_extended(&mut self) {
        self.flags.drop_extended();
        self.numbers.drop_extended();
        self.strings.drop_extended();
    }

    /// Takes away all that would reach beyond the row that the cursor is on, as C's `filter` asks.
    pub fn confine_to_one_row(&mut self) {
        for name in ["clear", "csr", "cud", "cud1", "cup", "cuu", "cuu1", "ed", "vpa"] {
            self.strings.set(name, None);
        }
        self.strings.set("home", self.strings.get("cr").cloned());
        self.numbers.set("lines", Some(1));
    }

    /// A string without its padding, which only hardware with no flow control needs.
    pub(crate) fn string(&self, name: &str) -> Vec<u8> {
        split_at_delays(self.raw(name)).flat_map(|(bytes, _)| bytes).copied().collect()
    }

    /// A string with its parameters filled in, and without its padding.
    pub fn expanded(&self, name: &str, arguments: &[usize]) -> Vec<u8> {
        self.template(name).expand(arguments)
    }

    pub(crate) fn template(&self, name: &str) -> Template {
        Template::new(self.string(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
