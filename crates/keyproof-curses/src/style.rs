//! Attributes and colours.

bitflags::bitflags! {
    /// How a character is drawn. The bits are the upper half of ncurses' `chtype`.
    #[doc(alias = "attr_t")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Attributes: u16 {
        /// The terminal's best highlighting.
        const STANDOUT = 1 << 0;
        /// Underlined.
        const UNDERLINE = 1 << 1;
        /// Foreground and background swapped.
        const REVERSE = 1 << 2;
        /// Blinking.
        const BLINK = 1 << 3;
        /// Half bright.
        const DIM = 1 << 4;
        /// Bold.
        const BOLD = 1 << 5;
        /// The character names a line-drawing symbol: see [`acs`](crate::acs).
        const ALTCHARSET = 1 << 6;
        /// Not shown.
        const INVISIBLE = 1 << 7;
        /// Italic.
        const ITALIC = 1 << 15;
        // A_PROTECT and the X/Open highlights are kept in cells, and never drawn.
        const _ = !0;
    }
}

/// The number of a foreground and background colour pair. Pair 0 is the screen's default colours.
#[doc(alias = "COLOR_PAIR", alias = "PAIR_NUMBER")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pair(pub u16);

/// A colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// What the terminal uses when told nothing; -1 in C.
    #[default]
    Default,
    /// A numbered colour, below [`Screen::color_count`](crate::Screen::color_count).
    Indexed(u16),
    /// Red, green and blue, on a terminal type with direct colour, such as xterm-direct.
    Rgb(u8, u8, u8),
}

impl Color {
    /// `COLOR_BLACK`
    pub const BLACK: Color = Color::Indexed(0);
    /// `COLOR_RED`
    pub const RED: Color = Color::Indexed(1);
    /// `COLOR_GREEN`
    pub const GREEN: Color = Color::Indexed(2);
    /// `COLOR_YELLOW`
    pub const YELLOW: Color = Color::Indexed(3);
    /// `COLOR_BLUE`
    pub const BLUE: Color = Color::Indexed(4);
    /// `COLOR_MAGENTA`
    pub const MAGENTA: Color = Color::Indexed(5);
    /// `COLOR_CYAN`
    pub const CYAN: Color = Color::Indexed(6);
    /// `COLOR_WHITE`
    pub const WHITE: Color = Color::Indexed(7);
}

/// Attributes and a colour pair. Either converts into one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Style {
    /// Bold, underline and the like.
    pub attributes: Attributes,
    /// The colours.
    pub pair: Pair,
}

impl Style {
    /// No attributes, and the default colours.
    #[doc(alias = "A_NORMAL")]
    pub const NORMAL: Style = Style::new(Attributes::empty(), Pair(0));

    /// These attributes in these colours.
    pub const fn new(attributes: Attributes, pair: Pair) -> Style {
        Style { attributes, pair }
    }

    /// The style in the bits of a C `chtype` or `attr_t`.
    pub const fn from_chtype(bits: u32) -> Style {
        Style::new(Attributes::from_bits_retain((bits >> 16) as u16), Pair((bits >> 8 & 0xFF) as u16))
    }

    /// The bits of a C `attr_t`. Its colour field has eight bits, so a pair above 255 reads as 255.
    pub fn chtype(self) -> u32 {
        u32::from(self.attributes.bits()) << 16 | u32::from(self.pair.0.min(255)) << 8
    }

    /// The attributes of both, in this style's colours unless it has none.
    #[doc(hidden)]
    pub fn over(self, below: Style) -> Style {
        let pair = if self.pair == Pair(0) { below.pair } else { self.pair };
        Style::new(self.attributes | below.attributes, pair)
    }

    /// Without the attributes of `other`, and without colours if `other` has any.
    #[doc(hidden)]
    pub fn without(self, other: Style) -> Style {
        let pair = if other.pair == Pair(0) { self.pair } else { Pair(0) };
        Style::new(self.attributes - other.attributes, pair)
    }
}

impl From<Attributes> for Style {
    fn from(attributes: Attributes) -> Style {
        Style::new(attributes, Pair(0))
    }
}

impl From<Pair> for Style {
    fn from(pair: Pair) -> Style {
        Style::new(Attributes::empty(), pair)
    }
}
