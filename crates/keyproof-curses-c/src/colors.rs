//! Colours and pairs.

use std::ffi::{c_int, c_short};

use keyproof_curses::{Color, Pair, Screen, Style};

use crate::forms::Status;
use crate::pointers::Out;
use crate::screen::Terminal;
use crate::state;
use crate::values::Chtype;

fn started(terminal: &Terminal) -> Option<&Screen> {
    terminal.colors_started.get().then_some(&terminal.screen)
}

/// -1 is a colour only after `use_default_colors`. With direct colour, a number is red, green and blue.
fn color(terminal: &Terminal, number: c_int) -> Option<Color> {
    match number.to_be_bytes() {
        _ if number < 0 => terminal.default_colors.get().then_some(Color::Default),
        [0, 0, ..] => Some(Color::Indexed(number as u16)),
        [0, red, green, blue] => Some(Color::Rgb(red, green, blue)),
        _ => None,
    }
}

fn number(color: Color) -> c_int {
    match color {
        Color::Indexed(index) => index.into(),
        Color::Rgb(red, green, blue) => c_int::from_be_bytes([0, red, green, blue]),
        _ => -1,
    }
}

fn existing(terminal: &Terminal, pair: c_int) -> Option<Pair> {
    let count = started(terminal)?.pair_count();
    u16::try_from(pair).ok().filter(|&pair| usize::from(pair) < count).map(Pair)
}

/// As in ncurses, a pair that was never defined reads as black on black.
fn pair_numbers(terminal: &Terminal, pair: c_int) -> Option<[c_int; 2]> {
    let colors = terminal.screen.defined_pair_colors(existing(terminal, pair)?);
    Some(colors.map_or([0; 2], |(foreground, background)| [foreground, background].map(number)))
}

fn levels(terminal: &Terminal, number: c_int) -> Option<[c_int; 3]> {
    Some(started(terminal)?.color_levels(color(terminal, number)?).ok()?.map(c_int::from))
}

fn store<T, const N: usize>(results: [Out<T>; N], values: [T; N]) -> Option<c_int> {
    results.into_iter().zip(values).for_each(|(result, value)| result.write(value)).status()
}

fn short(number: c_int) -> c_short {
    number.try_into().unwrap_or(c_short::MAX)
}

functions! {
    fn COLOR_PAIR(pair: c_int) -> Chtype {
        Some(Style::from(Pair((pair as u8).into())).chtype())
    }

    fn PAIR_NUMBER(bits: Chtype) -> c_int {
        Some(Style::from_chtype(bits).pair.0.into())
    }
}

screen_functions! {
    fn has_colors() -> bool = |t| Some(t.screen.color_count() > 0);
    fn can_change_color() -> bool = |t| Some(t.screen.can_define_colors());
    fn start_color() -> c_int = |t| {
        // As in ncurses, pair 0 is white on black unless the program asks for the terminal's own colours.
        if !t.colors_started.replace(true) && !t.default_colors.get() && t.screen.color_count() > 0 {
            t.screen.define_pair(Pair(0), Color::WHITE, Color::BLACK).ok()?;
        }
        state::publish_variables().status()
    };
    fn use_default_colors() -> c_int = |_| Some(assume_default_colors(-1, -1));
    fn assume_default_colors(foreground: c_int, background: c_int) -> c_int = |t| {
        t.default_colors.set(true);
        t.screen.define_pair(Pair(0), color(t, foreground)?, color(t, background)?).status()
    };

    fn init_pair(pair: c_short, foreground: c_short, background: c_short) -> c_int = |_| {
        Some(init_extended_pair(pair.into(), foreground.into(), background.into()))
    };
    fn init_extended_pair(pair: c_int, foreground: c_int, background: c_int) -> c_int = |t| {
        let pair = existing(t, pair).filter(|&pair| pair != Pair(0))?;
        t.screen.define_pair(pair, color(t, foreground)?, color(t, background)?).status()
    };
    fn pair_content(pair: c_short, foreground: Out<c_short>, background: Out<c_short>) -> c_int = |t| {
        store([foreground, background], pair_numbers(t, pair.into())?.map(short))
    };
    fn extended_pair_content(pair: c_int, foreground: Out<c_int>, background: Out<c_int>) -> c_int = |t| {
        store([foreground, background], pair_numbers(t, pair)?)
    };
    fn alloc_pair(foreground: c_int, background: c_int) -> c_int = |t| {
        Some(started(t)?.allocate_pair(color(t, foreground)?, color(t, background)?).ok()?.0.into())
    };
    fn find_pair(foreground: c_int, background: c_int) -> c_int = |t| {
        Some(t.screen.find_pair(color(t, foreground)?, color(t, background)?)?.0.into())
    };
    fn free_pair(pair: c_int) -> c_int = |t| t.screen.free_pair(existing(t, pair)?).status();
    fn reset_color_pairs() -> () = |t| Some(t.screen.free_pairs());

    fn init_color(index: c_short, red: c_short, green: c_short, blue: c_short) -> c_int = |_| {
        Some(init_extended_color(index.into(), red.into(), green.into(), blue.into()))
    };
    fn init_extended_color(index: c_int, red: c_int, green: c_int, blue: c_int) -> c_int = |t| {
        let [index, red, green, blue] = [index, red, green, blue].map(|number| u16::try_from(number).ok());
        started(t)?.define_color(index?, [red?, green?, blue?]).status()
    };
    fn color_content(index: c_short, red: Out<c_short>, green: Out<c_short>, blue: Out<c_short>) -> c_int = |t| {
        store([red, green, blue], levels(t, index.into())?.map(short))
    };
    fn extended_color_content(index: c_int, red: Out<c_int>, green: Out<c_int>, blue: Out<c_int>) -> c_int = |t| {
        store([red, green, blue], levels(t, index)?)
    };
}
