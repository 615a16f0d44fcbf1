//! Colours and text attributes.

use std::fmt;
use std::str::FromStr;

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

/// Why text is not a [`Style`] or a [`Color`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseStyleError {
    /// The word names no attribute.
    #[error(
        "`{}` is not a style: write bold, dim, italic, underline, double-underline, curly-underline, \
         dotted-underline, dashed-underline, blink, reverse, hidden, strike, overline, fg=COLOR, bg=COLOR or \
         underline-color=COLOR",
        .0.escape_debug()
    )]
    UnknownWord(String),
    /// The text names no colour.
    #[error(
        "`{}` is not a colour: write black, red, green, yellow, blue, magenta, cyan or white, with or without \
         `bright-`; a number up to 255; #RRGGBB; or default",
        .0.escape_debug()
    )]
    UnknownColor(String),
}

/// Reads what [`Color`]'s `Display` writes.
impl FromStr for Color {
    type Err = ParseStyleError;

    fn from_str(text: &str) -> Result<Color, ParseStyleError> {
        let named = |name: &str| NAMES.iter().position(|&known| known == name).map(|index| index as u8);
        let color = if text == "default" {
            Some(Color::Default)
        } else if let Some(digits) = text.strip_prefix('#') {
            let is_hex = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
            let levels = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex).map(u32::to_be_bytes);
            levels.map(|[_, red, green, blue]| Color::Rgb(red, green, blue))
        } else if let Some(name) = text.strip_prefix("bright-") {
            named(name).map(|index| Color::Indexed(index + 8))
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            text.parse().ok().map(Color::Indexed)
        } else {
            named(text).map(Color::Indexed)
        };
        color.ok_or_else(|| ParseStyleError::UnknownColor(text.to_owned()))
    }
}

/// Reads the words that [`Style`]'s `Display` writes, in any order.
impl FromStr for Style {
    type Err = ParseStyleError;

    fn from_str(words: &str) -> Result<Style, ParseStyleError> {
        words.split_whitespace().try_fold(Style::default(), Style::with_word)
    }
}

impl Style {
    /// Whether each of `words` is true of this style, whatever else is. `fg=default` asks for no colour.
    ///
    /// # Errors
    ///
    /// If any word is not that of a style.
    #[doc(hidden)]
    pub fn has(self, words: &str) -> Result<bool, ParseStyleError> {
        words.split_whitespace().try_fold(true, |all, word| Ok(self.with_word(word)? == self && all))
    }

    fn with_word(mut self, word: &str) -> Result<Style, ParseStyleError> {
        match (word, word.split_once('=')) {
            ("bold", _) => self.bold = true,
            ("dim", _) => self.dim = true,
            ("italic", _) => self.italic = true,
            ("underline", _) => self.underline = Underline::Single,
            ("double-underline", _) => self.underline = Underline::Double,
            ("curly-underline", _) => self.underline = Underline::Curly,
            ("dotted-underline", _) => self.underline = Underline::Dotted,
            ("dashed-underline", _) => self.underline = Underline::Dashed,
            ("blink", _) => self.blink = true,
            ("reverse", _) => self.reverse = true,
            ("hidden", _) => self.hidden = true,
            ("strike", _) => self.strike = true,
            ("overline", _) => self.overline = true,
            (_, Some(("fg", color))) => self.fg = color.parse()?,
            (_, Some(("bg", color))) => self.bg = color.parse()?,
            (_, Some(("underline-color", color))) => self.underline_color = color.parse()?,
            _ => return Err(ParseStyleError::UnknownWord(word.to_owned())),
        }
        Ok(self)
    }
}
