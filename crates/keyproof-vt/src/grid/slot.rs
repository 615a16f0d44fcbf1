//! A cell as it is stored: 16 bytes that hold every style inline, so that no SGR needs a table look-up.

use crate::style::{Color, Style, Underline};

bitflags::bitflags! {
    /// The attributes that are either on or off.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Attributes: u16 {
        const BOLD = 1;
        const DIM = 1 << 1;
        const ITALIC = 1 << 2;
        const BLINK = 1 << 3;
        const REVERSE = 1 << 4;
        const HIDDEN = 1 << 5;
        const STRIKE = 1 << 6;
        const OVERLINE = 1 << 7;
        /// Safe from selective erasure (DECSCA, SPA).
        const PROTECTED = 1 << 8;
    }
}

/// A run of bits in one of a slot's two words.
#[derive(Clone, Copy)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

const CODE: Field = Field { word: 0, shift: 0, bits: 22 };
const SHAPE: Field = Field { word: 0, shift: 22, bits: 2 };
const UNDERLINE_COLOR: Field = Field { word: 0, shift: 24, bits: 25 };
const LINK: Field = Field { word: 0, shift: 49, bits: 15 };
const FG: Field = Field { word: 1, shift: 0, bits: 25 };
const BG: Field = Field { word: 1, shift: 25, bits: 25 };
const ATTRIBUTES: Field = Field { word: 1, shift: 50, bits: 9 };
const UNDERLINE: Field = Field { word: 1, shift: 59, bits: 3 };

/// How much of a character a cell shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Narrow = 0,
    LeftHalf = 1,
    RightHalf = 2,
}

/// A stored cell. One with no character in it also serves as the pen that text is written with.
///
/// Its code is 0 if it is empty, else a character, or above those a [`super::Marks`] entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Slot([u64; 2]);

impl Slot {
    pub(crate) const EMPTY: Slot = Slot([0; 2]);

    #[inline]
    fn get(self, field: Field) -> u32 {
        (self.0[field.word] >> field.shift) as u32 & ((1 << field.bits) - 1)
    }

    #[inline]
    fn set(&mut self, field: Field, value: u32) {
        let word = &mut self.0[field.word];
        *word = *word & !(((1 << field.bits) - 1) << field.shift) | u64::from(value) << field.shift;
    }

    /// The cell that this pen writes for a character.
    #[inline]
    pub(crate) fn writing(self, code: u32, shape: Shape) -> Slot {
        debug_assert_eq!(self, self.pen());
        Slot([self.0[0] | u64::from(code) | (shape as u64) << SHAPE.shift, self.0[1]])
    }

    /// The pen that wrote this cell.
    #[inline]
    pub(crate) fn pen(mut self) -> Slot {
        self.set(CODE, 0);
        self.set(SHAPE, 0);
        self
    }

    /// The cell that erasing with this pen leaves: only the background colour stays.
    #[inline]
    pub(crate) fn erased(self) -> Slot {
        let mut slot = Slot::EMPTY;
        slot.set(BG, self.get(BG));
        slot
    }

    #[inline]
    pub(crate) fn code(self) -> u32 {
        self.get(CODE)
    }

    pub(crate) fn set_code(&mut self, code: u32) {
        self.set(CODE, code);
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        match self.get(SHAPE) {
            0 => Shape::Narrow,
            1 => Shape::LeftHalf,
            _ => Shape::RightHalf,
        }
    }

    /// The hyperlink's number in [`super::Links`], or 0.
    pub(crate) fn link(self) -> u32 {
        self.get(LINK)
    }

    pub(crate) fn set_link(&mut self, link: u32) {
        self.set(LINK, link);
    }

    #[inline]
    pub(crate) fn attributes(self) -> Attributes {
        Attributes::from_bits_retain(self.get(ATTRIBUTES) as u16)
    }

    #[inline]
    pub(crate) fn set_attributes(&mut self, which: Attributes, on: bool) {
        let mut attributes = self.attributes();
        attributes.set(which, on);
        self.set(ATTRIBUTES, attributes.bits().into());
    }

    pub(crate) fn is_protected(self) -> bool {
        self.attributes().contains(Attributes::PROTECTED)
    }

    pub(crate) fn underline(self) -> Underline {
        Underline::from_number(self.get(UNDERLINE) as u16).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn set_underline(&mut self, underline: Underline) {
        self.set(UNDERLINE, underline as u32);
    }

    #[inline]
    pub(crate) fn set_fg(&mut self, color: Color) {
        self.set(FG, pack(color));
    }

    #[inline]
    pub(crate) fn set_bg(&mut self, color: Color) {
        self.set(BG, pack(color));
    }

    #[inline]
    pub(crate) fn set_underline_color(&mut self, color: Color) {
        self.set(UNDERLINE_COLOR, pack(color));
    }

    /// SGR 0. The hyperlink and protection are not part of the style and stay.
    #[inline]
    pub(crate) fn reset_style(&mut self) {
        let protected = self.is_protected();
        self.0[1] = 0;
        self.set(UNDERLINE_COLOR, 0);
        self.set_attributes(Attributes::PROTECTED, protected);
    }

    /// Only the part of the style that can be seen, on a blank or on a character.
    pub(crate) fn visible_style(self, blank: bool) -> Slot {
        let underlined = self.get(UNDERLINE) != 0;
        let shown_on_blank = Attributes::REVERSE | Attributes::STRIKE | Attributes::OVERLINE;
        if blank && !underlined && !self.attributes().intersects(shown_on_blank) {
            return self.erased();
        }
        let mut slot = Slot([0, self.0[1]]);
        slot.set_attributes(Attributes::PROTECTED, false);
        if underlined {
            slot.set(UNDERLINE_COLOR, self.get(UNDERLINE_COLOR));
        }
        slot
    }

    pub(crate) fn style(self) -> Style {
        let has = |attribute: Attributes| self.attributes().contains(attribute);
        Style {
            fg: unpack(self.get(FG)),
            bg: unpack(self.get(BG)),
            underline_color: unpack(self.get(UNDERLINE_COLOR)),
            underline: self.underline(),
            bold: has(Attributes::BOLD),
            dim: has(Attributes::DIM),
            italic: has(Attributes::ITALIC),
            blink: has(Attributes::BLINK),
            reverse: has(Attributes::REVERSE),
            hidden: has(Attributes::HIDDEN),
            strike: has(Attributes::STRIKE),
            overline: has(Attributes::OVERLINE),
        }
    }
}

#[inline]
fn pack(color: Color) -> u32 {
    u32::from_be_bytes(match color {
        Color::Default => [0; 4],
        Color::Indexed(index) => [0, 0, 1, index],
        Color::Rgb(red, green, blue) => [1, red, green, blue],
    })
}

fn unpack(bits: u32) -> Color {
    match bits.to_be_bytes() {
        [0, 0, 0, 0] => Color::Default,
        [0, _, _, index] => Color::Indexed(index),
        [_, red, green, blue] => Color::Rgb(red, green, blue),
    }
}
