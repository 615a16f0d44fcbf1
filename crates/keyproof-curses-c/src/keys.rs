//! Which sequence is which key, and the names of keys and characters.

use std::cell::Cell;
use std::ffi::{c_char, c_int};

use keyproof_curses::compat::Match;
use keyproof_curses::{Key, spell_byte};

use crate::forms::{ERR, OK};
use crate::pointers::{In, allocated};
use crate::state::{self, Global};
use crate::values::{Chtype, Complex, Wide, count};

/// The last result of `wunctrl`: a character and its marks, or a spelling, and then a terminator.
static WIDE_SPELLING: Global<Cell<[Wide; 6]>> = Global(Cell::new([0; 6]));

screen_functions! {
    fn has_key(code: c_int) -> c_int = |t| Some((!t.screen.keymap().strings(code).is_empty()).into());
    fn define_key(string: In<u8>, code: c_int) -> c_int = |t| {
        let mut keymap = t.screen.keymap();
        let changed = match (string.capability(), code) {
            (Some(string), 1..) => keymap.bind(string, code),
            (Some(string), _) => keymap.unbind(string),
            (None, _) => keymap.unbind_code(code),
        };
        changed.then_some(OK)
    };
    fn keyok(code: c_int, on: bool) -> c_int = |t| t.screen.keymap().enable(code, on).then_some(OK);
    fn key_defined(string: In<u8>) -> c_int = |t| match t.screen.keymap().find(string.capability()?) {
        Match::Key(code) => Some(code),
        Match::Prefix => None,
        Match::Nothing => Some(0),
    };
    fn keybound(code: c_int, index: c_int) -> *const c_char = |t| {
        allocated(t.screen.keymap().strings(code).get(count(index)?)?)
    };
    fn use_legacy_coding(level: c_int) -> c_int = |t| (0..=2).contains(&level).then(|| t.legacy_coding.replace(level));
}

functions! {
    fn keyname(code: c_int) -> *const c_char {
        let is_meta = state::current().is_none_or(|terminal| terminal.eight_bit_input.get());
        match (u8::try_from(code), Key::from_code(code)) {
            (Ok(byte @ 0x80..), _) if is_meta => state::lasting(format!("M-{}", spell_byte(byte & 0x7F))),
            (Ok(byte @ 0x80..), _) => state::lasting([byte]),
            (Ok(byte), _) => state::lasting(spell_byte(byte)),
            (_, Some(key)) => state::lasting(key.name().or_else(|| state::current()?.screen.key_name(key))?),
            _ => state::lasting((code == ERR).then(|| code.to_string())?),
        }
    }

    fn key_name(wide: Wide) -> *const c_char {
        let character = char::from_u32(wide)?;
        state::lasting(if character.is_control() { spell_byte(wide as u8) } else { character.to_string() })
    }

    fn unctrl(bits: Chtype) -> *const c_char {
        match (bits as u8, state::current().map_or(0, |terminal| terminal.legacy_coding.get())) {
            (byte @ 0xA0.., 1) | (byte @ 0x80.., 2) => state::lasting([byte]),
            (byte, _) => state::lasting(spell_byte(byte)),
        }
    }

    fn wunctrl(complex: In<Complex>) -> *const Wide {
        let chars = complex.read()?.chars;
        let spelled: Vec<Wide> = match u8::try_from(chars[0]) {
            Ok(byte) if char::from(byte).is_control() => spell_byte(byte).chars().map(Wide::from).collect(),
            _ => chars.into(),
        };
        WIDE_SPELLING.0.set(std::array::from_fn(|index| spelled.get(index).copied().unwrap_or(0)));
        Some(WIDE_SPELLING.0.as_ptr().cast_const().cast())
    }
}
