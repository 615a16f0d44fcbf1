//! What the current terminal can do, and its tty's settings. None of this needs a screen.

use std::cell::Cell;
use std::ffi::{c_char, c_int};

use keyproof_curses::{Attributes, Style};

use super::Description;
use crate::forms::Status;
use crate::os::Modes;
use crate::pointers::Out;
use crate::state;
use crate::values::{Chtype, Wide};

const A_COLOR: Chtype = 0xFF00;

/// The capability that turns each attribute on, in the order of their bits.
const ATTRIBUTE_SWITCHES: [&str; 16] = [
    "smso", "smul", "rev", "blink", "dim", "bold", "smacs", "invis", "prot", "ehhlm", "elhlm", "elohlm",
    "erhlm", "ethlm", "evhlm", "sitm",
];
/// The attributes that X/Open added for wide characters.
const HIGHLIGHTS: Attributes = Attributes::from_bits_retain(0b11_1111 << 9);

fn supported_attributes(left_out: Attributes) -> Chtype {
    let Some(description) = Description::current() else { return 0 };
    let bits = (0..ATTRIBUTE_SWITCHES.len()).filter(|&bit| description.entry.has(ATTRIBUTE_SWITCHES[bit]));
    let attributes: Attributes = bits.map(|bit| Attributes::from_bits_retain(1 << bit)).collect();
    // Where each change of attributes takes up a cell, none are drawn.
    let left_out =
        if description.entry.number("xmc").unwrap_or(0) > 0 { Attributes::all() } else { left_out };
    let has_color = state::current().is_some_and(|terminal| terminal.colors_are_on());
    Style::from(attributes - left_out).chtype() | if has_color { A_COLOR } else { 0 }
}

fn has_any(names: &[&str]) -> Option<bool> {
    Description::current()
        .map(|description| names.iter().any(|name| description.entry.strings.get(name).is_some()))
}

/// A special character of the current terminal's tty, for a program that has no screen.
fn special_character(index: usize) -> Option<u8> {
    Description::current()?.shell_modes.get()?.special_character(index)
}

fn erase_character() -> Option<u8> {
    state::current().map_or_else(|| special_character(libc::VERASE), |terminal| terminal.screen.erase_char())
}

fn kill_character() -> Option<u8> {
    state::current().map_or_else(|| special_character(libc::VKILL), |terminal| terminal.screen.kill_char())
}

fn save_modes(slot: fn(&Description) -> &Cell<Option<Modes>>) -> Option<c_int> {
    let description = Description::current()?;
    slot(&description).set(Some(description.output.modes()?)).status()
}

fn restore_modes(slot: fn(&Description) -> &Cell<Option<Modes>>) -> Option<c_int> {
    let description = Description::current()?;
    description.output.set_modes(slot(&description).get()?)?.status()
}

functions! {
    fn termname() -> *const c_char {
        state::lasting(&Description::current()?.name)
    }

    fn longname() -> *const c_char {
        state::lasting(Description::current()?.entry.description())
    }

    fn baudrate() -> c_int {
        let modes = Description::current()?.shell_modes.get();
        Some(modes.map_or(0, |modes| Modes::speed_of(modes.speed_code()) as c_int))
    }

    fn has_ic() -> bool {
        Some((has_any(&["ich1", "ich"])? || has_any(&["smir"])? && has_any(&["rmir"])?) && has_any(&["dch1", "dch"])?)
    }

    fn has_il() -> bool {
        Some(has_any(&["il1", "il"])? && has_any(&["dl1", "dl"])?)
    }

    fn termattrs() -> Chtype {
        Some(supported_attributes(HIGHLIGHTS))
    }

    fn term_attrs() -> Chtype {
        Some(supported_attributes(Attributes::empty()))
    }

    fn erasechar() -> u8 {
        erase_character()
    }

    fn killchar() -> u8 {
        kill_character()
    }

    fn erasewchar(result: Out<Wide>) -> c_int {
        result.present()?.write(erase_character()?.into()).status()
    }

    fn killwchar(result: Out<Wide>) -> c_int {
        result.present()?.write(kill_character()?.into()).status()
    }

    fn def_prog_mode() -> c_int {
        let Some(terminal) = state::current() else { return save_modes(|tty| &tty.program_modes) };
        terminal.screen.save_program_modes().status()
    }

    fn def_shell_mode() -> c_int {
        let Some(terminal) = state::current() else { return save_modes(|tty| &tty.shell_modes) };
        terminal.screen.save_shell_modes().status()
    }

    fn reset_prog_mode() -> c_int {
        let Some(terminal) = state::current() else { return restore_modes(|tty| &tty.program_modes) };
        terminal.screen.restore_program_modes().status()
    }

    fn reset_shell_mode() -> c_int {
        let Some(terminal) = state::current() else { return restore_modes(|tty| &tty.shell_modes) };
        terminal.screen.restore_shell_modes().status()
    }
}
