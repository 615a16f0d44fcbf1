//! Colours and text attributes.

use std::fmt;

/// The colour of text, of its background or of its underline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// Whatever the terminal uses when none is set.
    #[default]
    Default,
    /// An entry of the 256-colour palette. The first 16 are the named colours.
    Indexed(u8),
    /// Red, green and blue.
    Rgb(u8, u8, u8),
}

const NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

const NAMED_RGB: [u32; 16] = [
    0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, //
    0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

impl Color {
    /// Red, green and blue in xterm's default palette, or `None` for [`Color::Default`].
    pub fn rgb(self) -> Option<[u8; 3]> {
        match self {
            Color::Default => None,
            Color::Rgb(red, green, blue) => Some([red, green, blue]),
            Color::Indexed(index @ 0..16) => {
                let [_, red, green, blue] = NAMED_RGB[usize::from(index)].to_be_bytes();
                Some([red, green, blue])
            }
            Color::Indexed(index @ 16..232) => {
                let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
                let cube = index - 16;
                Some([cube / 36, cube / 6 % 6, cube % 6].map(level))
            }
            Color::Indexed(index) => Some([8 + 10 * (index - 232); 3]),
        }
    }
}

/// `default`, `red`, `bright-red`, `208` or `#102030`.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Color::Default => f.write_str("default"),
            Color::Indexed(index @ 0..8) => f.write_str(NAMES[usize::from(index)]),
            Color::Indexed(index @ 8..16) => write!(f, "bright-{}", NAMES[usize::from(index - 8)]),
            Color::Indexed(index) => write!(f, "{index}"),
            Color::Rgb(red, green, blue) => write!(f, "#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

/// The shape of an underline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Underline {
    /// No underline.
    #[default]
    None,
    /// One straight line.
    Single,
    /// Two straight lines.
    Double,
    /// A wave.
    Curly,
    /// Dots.
    Dotted,
    /// Dashes.
    Dashed,
}

impl Underline {
    /// The shape that `SGR 4:n` selects.
    pub(crate) fn from_number(number: u16) -> Option<Underline> {
        use Underline::*;
        [None, Single, Double, Curly, Dotted, Dashed].get(usize::from(number)).copied()
    }
}

/// How a cell is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Style {
    /// The colour of the text.
    pub fg: Color,
    /// The colour behind it.
    pub bg: Color,
    /// The colour of the underline; by default that of the text.
    pub underline_color: Color,
    /// The shape of the underline.
    pub underline: Underline,
    /// SGR 1.
    pub bold: bool,
    /// SGR 2.
    pub dim: bool,
    /// SGR 3.
    pub italic: bool,
    /// SGR 5.
    pub blink: bool,
    /// SGR 7: `fg` and `bg` change places when drawn.
    pub reverse: bool,
    /// SGR 8.
    pub hidden: bool,
    /// SGR 9.
    pub strike: bool,
    /// SGR 53.
    pub overline: bool,
}

/// Words such as `bold underline fg=red bg=#102030`; nothing for the default style.
impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let underline = match self.underline {
            Underline::None | Underline::Single => "underline",
            Underline::Double => "double-underline",
            Underline::Curly => "curly-underline",
            Underline::Dotted => "dotted-underline",
            Underline::Dashed => "dashed-underline",
        };
        let attributes = [
            (self.bold, "bold"),
            (self.dim, "dim"),
            (self.italic, "italic"),
            (self.underline != Underline::None, underline),
            (self.blink, "blink"),
            (self.reverse, "reverse"),
            (self.hidden, "hidden"),
            (self.strike, "strike"),
            (self.overline, "overline"),
        ];
        let mut gap = "";
        for (_, word) in attributes.into_iter().filter(|(on, _)| *on) {
            write!(f, "{gap}{word}")?;
            gap = " ";
        }
        for (name, color) in [("fg", self.fg), ("bg", self.bg), ("underline-color", self.underline_color)] {
            if color != Color::Default {
                write!(f, "{gap}{name}={color}")?;
                gap = " ";
            }
        }
        Ok(())
    }
}
