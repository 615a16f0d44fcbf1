//! The byte sequences that a terminal's function keys send.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::Key;
use crate::terminfo::Entry;

/// What some bytes are to a keymap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    /// The whole sequence of the key with this code.
    Key(i32),
    /// The start of one or more sequences.
    Prefix,
    /// No key's.
    Nothing,
}

#[derive(Clone, Copy)]
struct Binding {
    /// A [`Key`]'s code, or a byte.
    code: i32,
    /// How many bindings were made before it.
    order: usize,
}

/// Which sequence is which key. A code is a [`Key`]'s, or a byte for a sequence that stands for one.
#[derive(Default)]
pub struct Keymap {
    bindings: BTreeMap<Vec<u8>, Binding>,
    bindings_made: usize,
    /// Every byte that a sequence has started with. It spares ordinary text the search.
    first_bytes: Vec<u8>,
    /// The sequences that are not recognised for now, by code.
    disabled: BTreeMap<i32, Vec<Vec<u8>>>,
    /// The capabilities of the keys beyond the standard ones.
    extended: BTreeMap<Key, String>,
}

impl Keymap {
    /// Where two keys send the same, ncurses takes the one whose C name sorts last, and a standard key
    /// before an extended one.
    pub(super) fn new(entry: &Entry) -> Keymap {
        let mut keymap = Keymap::default();
        let mut standard: Vec<(Key, String)> = Key::standard().collect();
        standard.sort_by_cached_key(|(key, _)| key.name());
        for (key, name) in standard {
            keymap.insert(as_sent(entry.raw(&name)), key.code());
        }
        // An extended key's code comes from its place among all the extended strings.
        for (key, name) in (Key::FIRST_EXTENDED..).map(Key).zip(&entry.strings.extended) {
            if name.starts_with('k') && entry.has(name) {
                keymap.extended.insert(key, name.clone());
                if keymap.find(entry.raw(name)) == Match::Nothing {
                    keymap.insert(as_sent(entry.raw(name)), key.code());
                }
            }
        }
        keymap
    }

    fn insert(&mut self, sequence: Vec<u8>, code: i32) {
        if let Some(first) = sequence.first() {
            if !self.first_bytes.contains(first) {
                self.first_bytes.push(*first);
            }
            self.bindings.insert(sequence, Binding { code, order: self.bindings_made });
            self.bindings_made += 1;
        }
    }

    /// What `bytes` are, given that each shorter start of them is a [`Match::Prefix`].
    pub(super) fn lookup(&self, bytes: &[u8]) -> Match {
        if !bytes.first().is_some_and(|first| self.first_bytes.contains(first)) {
            return Match::Nothing;
        }
        match self.bindings.range::<[u8], _>((Bound::Included(bytes), Bound::Unbounded)).next() {
            Some((sequence, binding)) if sequence == bytes => Match::Key(binding.code),
            Some((sequence, _)) if sequence.starts_with(bytes) => Match::Prefix,
            _ => Match::Nothing,
        }
    }

    /// The key of a string of terminfo's, or else the key that it starts with.
    #[doc(alias = "key_defined")]
    pub fn find(&self, string: &[u8]) -> Match {
        let bytes = as_sent(string);
        if let Some(binding) = self.bindings.get(&bytes) {
            let starts_another =
                self.bindings.keys().any(|other| *other != bytes && other.starts_with(&bytes));
            return if starts_another { Match::Prefix } else { Match::Key(binding.code) };
        }
        let mut starts = (1..=bytes.len()).map(|length| self.lookup(&bytes[..length]));
        let whole = if bytes.is_empty() { Match::Nothing } else { Match::Prefix };
        starts.find(|found| *found != Match::Prefix).unwrap_or(whole)
    }

    /// Makes a string a key's, in place of any key that it was. Fails if it would hide another sequence or
    /// be hidden by one.
    #[doc(alias = "define_key")]
    pub fn bind(&mut self, string: &[u8], code: i32) -> bool {
        self.unbind(string);
        let is_free = !string.is_empty() && self.find(string) == Match::Nothing;
        if is_free {
            self.insert(as_sent(string), code);
        }
        is_free
    }

    /// Returns whether the string was a key's.
    pub fn unbind(&mut self, string: &[u8]) -> bool {
        self.bindings.remove(&as_sent(string)).is_some()
    }

    /// Takes away all of a key's sequences. Returns whether it had any.
    pub fn unbind_code(&mut self, code: i32) -> bool {
        let before = self.bindings.len();
        self.bindings.retain(|_, binding| binding.code != code);
        self.bindings.len() < before
    }

    /// Stops recognising a key, or starts again. Returns whether that changed anything.
    #[doc(alias = "keyok")]
    pub fn enable(&mut self, code: i32, on: bool) -> bool {
        if on {
            let sequences = self.disabled.remove(&code).unwrap_or_default();
            sequences.iter().for_each(|sequence| self.insert(as_sent(sequence), code));
            return !sequences.is_empty();
        }
        let sequences = self.strings(code);
        self.disabled.entry(code).or_default().extend(sequences);
        self.unbind_code(code)
    }

    /// A key's sequences as strings of terminfo's, oldest first.
    #[doc(alias = "keybound")]
    pub fn strings(&self, code: i32) -> Vec<Vec<u8>> {
        let mut found: Vec<_> = self.bindings.iter().filter(|(_, binding)| binding.code == code).collect();
        found.sort_by_key(|(_, binding)| binding.order);
        found.into_iter().map(|(sequence, _)| replaced(sequence, 0, 0x80)).collect()
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.bindings.values().any(|binding| binding.code == key.code())
    }

    pub(crate) fn name(&self, key: Key) -> Option<String> {
        key.name().or_else(|| self.extended.get(&key).filter(|_| self.has(key)).cloned())
    }
}

/// A string of terminfo's cannot hold NUL, and has 0x80 in its place.
fn as_sent(string: &[u8]) -> Vec<u8> {
    replaced(string, 0x80, 0)
}

fn replaced(bytes: &[u8], old: u8, new: u8) -> Vec<u8> {
    bytes.iter().map(|&byte| if byte == old { new } else { byte }).collect()
}
