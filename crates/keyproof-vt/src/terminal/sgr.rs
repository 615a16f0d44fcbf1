//! Select Graphic Rendition.

use std::fmt::Write;

use super::Terminal;
use crate::grid::{Attributes, Slot};
use crate::limits;
use crate::parser::Csi;
use crate::style::{Color, Underline};

impl Terminal {
    /// SGR
    #[inline]
    pub(super) fn select_rendition(&mut self, csi: &Csi) {
        let values = csi.values();
        let mut pen = self.cursor.pen;
        let mut index = 0;
        while let Some(&value) = values.get(index) {
            let joined = csi.joined_after(index);
            let rest = &values[index + 1..];
            index += 1 + joined;
            match value {
                0 => pen.reset_style(),
                1 => pen.set_attributes(Attributes::BOLD, true),
                2 => pen.set_attributes(Attributes::DIM, true),
                22 => pen.set_attributes(Attributes::BOLD | Attributes::DIM, false),
                3 | 23 => pen.set_attributes(Attributes::ITALIC, value == 3),
                5 | 6 | 25 => pen.set_attributes(Attributes::BLINK, value != 25),
                7 | 27 => pen.set_attributes(Attributes::REVERSE, value == 7),
                8 | 28 => pen.set_attributes(Attributes::HIDDEN, value == 8),
                9 | 29 => pen.set_attributes(Attributes::STRIKE, value == 9),
                53 | 55 => pen.set_attributes(Attributes::OVERLINE, value == 53),
                4 if joined > 0 => {
                    pen.set_underline(Underline::from_number(rest[0]).unwrap_or(Underline::Single))
                }
                4 => pen.set_underline(Underline::Single),
                21 => pen.set_underline(Underline::Double),
                24 => pen.set_underline(Underline::None),
                30..=37 => pen.set_fg(Color::Indexed(value as u8 - 30)),
                40..=47 => pen.set_bg(Color::Indexed(value as u8 - 40)),
                90..=97 => pen.set_fg(Color::Indexed(value as u8 - 90 + 8)),
                100..=107 => pen.set_bg(Color::Indexed(value as u8 - 100 + 8)),
                39 => pen.set_fg(Color::Default),
                49 => pen.set_bg(Color::Default),
                59 => pen.set_underline_color(Color::Default),
                38 | 48 | 58 => {
                    let (color, taken) =
                        if joined > 0 { (joined_color(&rest[..joined]), 0) } else { separate_color(rest) };
                    index += taken;
                    match (color, value) {
                        (None, _) => {}
                        (Some(color), 38) => pen.set_fg(color),
                        (Some(color), 48) => pen.set_bg(color),
                        (Some(color), _) => pen.set_underline_color(color),
                    }
                }
                // Fonts. terminfo's `linux` selects the primary one in every `sgr`.
                10..=20 => {}
                _ => self.outbox.unknown(format_args!("CSI {value} m")),
            }
        }
        self.cursor.pen = pen;
    }

    /// XTPUSHSGR
    pub(super) fn push_pen(&mut self) {
        if self.pen_stack.len() < limits::PEN_STACK {
            self.pen_stack.push(self.cursor.pen);
        }
    }

    /// XTPOPSGR
    pub(super) fn pop_pen(&mut self) {
        if let Some(pen) = self.pen_stack.pop() {
            self.restore_pen(pen);
        }
    }
}

/// The colour after `38:`. The standard has a colour space before red, which many programs leave out.
fn joined_color(values: &[u16]) -> Option<Color> {
    match *values {
        [5, index, ..] => indexed(index),
        [2, red, green, blue] | [2, _, red, green, blue, ..] => rgb(red, green, blue),
        _ => None,
    }
}

/// The colour after `38;`, and how many values it took.
#[inline]
fn separate_color(values: &[u16]) -> (Option<Color>, usize) {
    let at = |index: usize| values.get(index).copied().unwrap_or(0);
    match at(0) {
        5 => (indexed(at(1)), 2),
        2 => (rgb(at(1), at(2), at(3)), 4),
        _ => (None, 1),
    }
}

#[inline]
fn indexed(index: u16) -> Option<Color> {
    index.try_into().ok().map(Color::Indexed)
}

#[inline]
fn rgb(red: u16, green: u16, blue: u16) -> Option<Color> {
    Some(Color::Rgb(red.try_into().ok()?, green.try_into().ok()?, blue.try_into().ok()?))
}

/// The parameters of an SGR that selects `pen`, in xterm's order.
pub(super) fn parameters(pen: Slot) -> String {
    let style = pen.style();
    let underline = ["", "4", "21", "4:3", "4:4", "4:5"][style.underline as usize];
    let attributes = [
        (true, "0"),
        (style.bold, "1"),
        (!underline.is_empty(), underline),
        (style.blink, "5"),
        (style.reverse, "7"),
        (style.hidden, "8"),
        (style.dim, "2"),
        (style.italic, "3"),
        (style.strike, "9"),
        (style.overline, "53"),
    ];
    let mut text =
        attributes.iter().filter_map(|&(on, code)| on.then_some(code)).collect::<Vec<_>>().join(";");
    for (base, color) in [(30, style.fg), (40, style.bg), (50, style.underline_color)] {
        // Writing to a `String` cannot fail.
        let _ = match color {
            Color::Default => Ok(()),
            Color::Indexed(index @ 0..8) if base < 50 => write!(text, ";{}", base + index),
            Color::Indexed(index @ 8..16) if base < 50 => write!(text, ";{}", base + 60 + index - 8),
            Color::Indexed(index) => write!(text, ";{}:5:{index}", base + 8),
            Color::Rgb(red, green, blue) => write!(text, ";{}:2::{red}:{green}:{blue}", base + 8),
        };
    }
    text
}
