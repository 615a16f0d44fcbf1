//! The byte sequences that a terminal's function keys send.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::Key;
use crate::terminfo::Entry;

/// What some bytes are to a keymap.
pub(super) enum Match {
    Key(Key),
    /// The start of one or more sequences.
    Prefix,
    Nothing,
}

pub(crate) struct Keymap {
    keys: BTreeMap<Vec<u8>, Key>,
    /// The capabilities of the keys beyond the standard ones, in the order of their codes.
    extra: Vec<String>,
}

impl Keymap {
    pub(super) fn new(entry: &Entry) -> Keymap {
        let mut capabilities: Vec<(Key, String)> = Key::standard().collect();
        let is_extra = |name: &&str| capabilities.iter().all(|(_, standard)| standard != name);
        let extra: Vec<String> = entry.key_names().filter(is_extra).map(str::to_owned).collect();
        capabilities.extend((Key::FIRST_EXTRA..u16::MAX).map(Key).zip(extra.iter().cloned()));
        let mut keys = BTreeMap::new();
        for (key, name) in capabilities {
            // A compiled entry cannot hold NUL, and has 0x80 in its place.
            let bytes: Vec<u8> =
                entry.raw(&name).iter().map(|&byte| if byte == 0x80 { 0 } else { byte }).collect();
            if !bytes.is_empty() {
                keys.entry(bytes).or_insert(key);
            }
        }
        Keymap { keys, extra }
    }

    pub(super) fn lookup(&self, bytes: &[u8]) -> Match {
        match self.keys.range::<[u8], _>((Bound::Included(bytes), Bound::Unbounded)).next() {
            Some((sequence, &key)) if sequence == bytes => Match::Key(key),
            Some((sequence, _)) if sequence.starts_with(bytes) => Match::Prefix,
            _ => Match::Nothing,
        }
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.keys.values().any(|&known| known == key)
    }

    pub(crate) fn name(&self, key: Key) -> Option<String> {
        key.name().or_else(|| self.extra.get(usize::from(key.0.checked_sub(Key::FIRST_EXTRA)?)).cloned())
    }
}
