//! A frame's styles as curses styles, in the nearest colours that the terminal has.

use std::collections::HashMap;

use keyproof::{Color, Style, Underline};
use keyproof_curses::{self as curses, Attributes, Screen};

pub(super) const RED: Color = Color::Indexed(1);
pub(super) const GREEN: Color = Color::Indexed(2);
pub(super) const YELLOW: Color = Color::Indexed(3);

/// The default style with text in this colour.
pub(super) fn colored(color: Color) -> Style {
    let mut style = Style::default();
    style.fg = color;
    style
}

pub(super) struct Styles<'a> {
    screen: &'a Screen,
    /// How many colours may be used: 0, or from 8 to 256.
    pub(super) colors: usize,
    pairs: HashMap<(Color, Color), curses::Pair>,
}

impl<'a> Styles<'a> {
    pub(super) fn new(screen: &'a Screen) -> Self {
        let colors = match screen.color_count() {
            _ if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) => 0,
            0..8 => 0,
            count @ (8 | 16 | 256) => count,
            // With 88 colours or direct colour, the higher numbers are not those of the usual palette.
            _ => 8,
        };
        Self { screen, colors, pairs: HashMap::new() }
    }

    /// Curses has no strike, overline or shaped underline. The notes spell out changes in those.
    pub(super) fn style(&mut self, style: Style) -> curses::Style {
        let flags = [
            (style.bold, Attributes::BOLD),
            (style.dim, Attributes::DIM),
            (style.italic, Attributes::ITALIC),
            (style.underline != Underline::None, Attributes::UNDERLINE),
            (style.blink, Attributes::BLINK),
            (style.reverse, Attributes::REVERSE),
            (style.hidden, Attributes::INVISIBLE),
        ];
        let attributes = flags.into_iter().filter(|&(on, _)| on).map(|(_, flag)| flag).collect();
        let (screen, colors) = (self.screen, self.colors);
        // A terminal that has run out of pairs shows the rest in its own colours.
        let define = || screen.pair(nearest(style.fg, colors), nearest(style.bg, colors)).unwrap_or_default();
        curses::Style::new(attributes, *self.pairs.entry((style.fg, style.bg)).or_insert_with(define))
    }
}

/// The closest of the first `colors` of the palette.
fn nearest(color: Color, colors: usize) -> curses::Color {
    let index = match (color, color.rgb()) {
        (Color::Indexed(index), _) if usize::from(index) < colors => Some(index),
        (Color::Indexed(bright @ 8..16), _) if colors == 8 => Some(bright - 8),
        (_, None) => None,
        (_, Some(wanted)) => {
            let distance = |&index: &u8| {
                let levels = Color::Indexed(index).rgb().unwrap_or_default().into_iter().zip(wanted);
                levels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
            };
            // Themes change the first sixteen, so they are the last resort.
            (0..=u8::MAX).take(colors).skip(if colors == 256 { 16 } else { 0 }).min_by_key(distance)
        }
    };
    index.map_or(curses::Color::Default, |index| curses::Color::Indexed(index.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_that_the_terminal_lacks_becomes_the_nearest_that_it_has() {
        assert_eq!(nearest(Color::Rgb(250, 130, 5), 256), curses::Color::Indexed(208));
        assert_eq!(nearest(Color::Indexed(196), 8), curses::Color::RED);
        assert_eq!(nearest(Color::Indexed(12), 8), curses::Color::BLUE);
        assert_eq!(nearest(RED, 0), curses::Color::Default);
    }
}
