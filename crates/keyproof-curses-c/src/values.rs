//! C's numbers and structures as the engine's types.

use std::ffi::{c_int, c_short};

use keyproof_curses::{Cell, Encoding, Limit, Pair, Position, Size, Style};

use crate::pointers::In;

/// `chtype` and `attr_t`.
pub(crate) type Chtype = u32;
/// `wchar_t` and `wint_t`, which differ only in sign.
pub(crate) type Wide = u32;

/// `cchar_t`.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Complex {
    pub(crate) attributes: Chtype,
    pub(crate) chars: [Wide; 5],
    pub(crate) pair: c_int,
}

impl Complex {
    pub(crate) const END: Complex = Complex { attributes: 0, chars: [0; 5], pair: 0 };

    pub(crate) fn is_end(&self) -> bool {
        self.chars[0] == 0
    }
}

impl From<Cell> for Complex {
    fn from(cell: Cell) -> Complex {
        let mut chars = cell.chars().map(Wide::from);
        let chars = [(); 5].map(|()| chars.next().unwrap_or(0));
        Complex { attributes: cell.style().chtype(), chars, pair: cell.style().pair.0.into() }
    }
}

impl From<Complex> for Cell {
    fn from(complex: Complex) -> Cell {
        let [base, marks @ ..] = complex.chars;
        let cell = Cell::new(character(base), style(complex.attributes, complex.pair));
        marks.into_iter().take_while(|&mark| mark != 0).map(character).fold(cell, Cell::with_mark)
    }
}

pub(crate) fn character(wide: Wide) -> char {
    char::from_u32(wide).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(crate) fn wide_text(text: &[Wide]) -> String {
    text.iter().copied().map(character).collect()
}

pub(crate) fn decoded(bytes: &[u8], encoding: Encoding) -> String {
    match encoding {
        Encoding::Latin1 => bytes.iter().copied().map(char::from).collect(),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// These attributes, in `pair` if that names one and else in the pair that their own bits hold.
pub(crate) fn style(attributes: Chtype, pair: c_int) -> Style {
    let style = Style::from_chtype(attributes);
    Style::new(style.attributes, u16::try_from(pair).ok().filter(|&pair| pair != 0).map_or(style.pair, Pair))
}

/// As in ncurses, `options` may point to a pair too large for a `short`.
pub(crate) fn pair(short: c_short, options: &In<c_int>) -> Option<Pair> {
    options.read().unwrap_or(short.into()).try_into().ok().map(Pair)
}

pub(crate) fn count(n: c_int) -> Option<usize> {
    n.try_into().ok()
}

/// A negative `n` is no limit.
pub(crate) fn limit(n: c_int, unit: fn(usize) -> Limit) -> Limit {
    count(n).map_or(Limit::Default, unit)
}

pub(crate) fn position(y: c_int, x: c_int) -> Option<Position> {
    Some(Position { row: count(y)?, col: count(x)? })
}

pub(crate) fn size(rows: c_int, cols: c_int) -> Option<Size> {
    Some(Size { rows: count(rows)?, cols: count(cols)? })
}

/// The rectangle with these corners, both included.
pub(crate) fn spanning(first: Position, last: Position) -> Option<Size> {
    Some(Size { rows: last.row.checked_sub(first.row)? + 1, cols: last.col.checked_sub(first.col)? + 1 })
}
