//! Colours and pairs.

use std::ffi::{c_int, c_short};

use keyproof_curses::{Color, Pair};

use crate::forms::Status;
use crate::pointers::Out;
use crate::state::{self, Terminal};

fn started(terminal: &Terminal) -> Option<&keyproof_curses::Screen> {
    terminal.colors_started.get().then_some(&terminal.screen)
}

/// -1 is a colour only after `use_default_colors`.
fn color(terminal: &Terminal, number: c_int) -> Option<Color> {
    match number {
        ..0 => terminal.default_colors.get().then_some(Color::Default),
        _ => number.try_into().ok().map(Color::Indexed),
    }
}

fn number(color: Color) -> c_short {
    match color {
        Color::Indexed(index) => index.try_into().unwrap_or(c_short::MAX),
        _ => -1,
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
        let pair = Pair(pair.try_into().ok().filter(|&pair| pair > 0)?);
        started(t)?.define_pair(pair, color(t, foreground)?, color(t, background)?).status()
    };
    fn alloc_pair(foreground: c_int, background: c_int) -> c_int = |t| {
        Some(started(t)?.pair(color(t, foreground)?, color(t, background)?).ok()?.0.into())
    };
    fn pair_content(pair: c_short, foreground: Out<c_short>, background: Out<c_short>) -> c_int = |t| {
        let pair = u16::try_from(pair).ok().filter(|&pair| usize::from(pair) < t.screen.pair_count())?;
        let colors = started(t)?.pair_colors(Pair(pair));
        foreground.write(number(colors.0));
        background.write(number(colors.1)).status()
    };
    fn init_color(index: c_short, red: c_short, green: c_short, blue: c_short) -> c_int = |t| {
        // A negative level becomes one that is too large, and is refused as that.
        started(t)?.define_color(index.try_into().ok()?, [red, green, blue].map(c_short::cast_unsigned)).status()
    };
    fn color_content(index: c_short, red: Out<c_short>, green: Out<c_short>, blue: Out<c_short>) -> c_int = |t| {
        let levels = started(t)?.color_rgb(index.try_into().ok()?).ok()?;
        [red, green, blue].into_iter().zip(levels).for_each(|(out, level)| out.write(level.cast_signed())).status()
    };
}
