//! What does not fit in a cell: combining marks and hyperlinks.
//!
//! Both tables only grow. From time to time the terminal moves the entries that cells still use to a new
//! table, which keeps the cost for each addition constant and the cells free of reference counts.

use std::collections::HashMap;
use std::sync::Arc;

use crate::limits;

/// The first cell code that names a [`Marks`] entry rather than a character.
const FIRST_ENTRY: u32 = 1 << 21;

/// A mark and what it follows.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The cell code of the text before the mark.
    before: u32,
    mark: char,
    depth: u8,
}

/// The text of cells that hold more than one code point, as chains of marks ending in a base character.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    entries: Vec<Entry>,
    /// Additions asked for since the table was rebuilt.
    requests: usize,
}

impl Marks {
    fn entry(&self, code: u32) -> Option<Entry> {
        code.checked_sub(FIRST_ENTRY).map(|index| self.entries[index as usize])
    }

    /// Whether the cell with `code` can take no more marks.
    pub(crate) fn is_full(&self, code: u32) -> bool {
        self.entry(code).is_some_and(|entry| entry.depth == limits::MARKS_PER_CELL)
    }

    /// The code for the text of `code` followed by `mark`; `code` itself if a limit is reached.
    pub(crate) fn add(&mut self, code: u32, mark: char) -> u32 {
        if self.is_full(code) {
            return code;
        }
        self.requests += 1;
        if self.entries.len() == limits::MARKS {
            return code;
        }
        let depth = self.entry(code).map_or(1, |entry| entry.depth + 1);
        self.entries.push(Entry { before: code, mark, depth });
        FIRST_ENTRY + self.entries.len() as u32 - 1
    }

    /// Whether enough has been added to pay for a rebuild.
    pub(crate) fn wants_rebuild(&self) -> bool {
        self.requests >= (self.entries.len() / 2).max(1 << 16)
    }

    /// Copies the text of `code` from `old` and returns its code here.
    #[inline]
    pub(crate) fn adopt(&mut self, old: &Marks, code: u32) -> u32 {
        let Some(entry) = old.entry(code) else { return code };
        let before = self.adopt(old, entry.before);
        let code = self.add(before, entry.mark);
        self.requests = 0;
        code
    }

    /// Appends the text of `code`: a space if it is empty.
    pub(crate) fn push_text(&self, code: u32, text: &mut String) {
        match self.entry(code) {
            Some(entry) => {
                self.push_text(entry.before, text);
                text.push(entry.mark);
            }
            None => text.push(Marks::single(code).unwrap_or(' ')),
        }
    }

    /// The character of a cell that has no marks: a space if it is empty.
    #[inline]
    pub(crate) fn single(code: u32) -> Option<char> {
        if code == 0 { Some(' ') } else { char::from_u32(code) }
    }
}

/// Hyperlink addresses, numbered from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    addresses: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, u32>,
    /// New addresses asked for since the table was rebuilt.
    requests: usize,
}

impl Links {
    pub(crate) fn len(&self) -> usize {
        self.addresses.len()
    }

    pub(crate) fn get(&self, number: u32) -> Option<&Arc<str>> {
        self.addresses.get(number.checked_sub(1)? as usize)
    }

    /// The number for `address`; 0 if the table is full.
    pub(crate) fn add(&mut self, address: &str) -> u32 {
        if let Some(&number) = self.numbers.get(address) {
            return number;
        }
        self.requests += 1;
        if self.addresses.len() == limits::LINKS + Links::SLACK {
            return 0;
        }
        let address: Arc<str> = address.into();
        self.addresses.push(address.clone());
        self.numbers.insert(address, self.addresses.len() as u32);
        self.addresses.len() as u32
    }

    /// Room for the addresses added between two rebuilds.
    const SLACK: usize = 1024;

    /// Whether enough has been added to pay for a rebuild.
    pub(crate) fn wants_rebuild(&self) -> bool {
        self.requests >= Links::SLACK
    }

    /// Copies the address `number` from `old` and returns its number here.
    pub(crate) fn adopt(&mut self, old: &Links, number: u32) -> u32 {
        let number = old.get(number).map_or(0, |address| self.add(address));
        self.requests = 0;
        number
    }
}
