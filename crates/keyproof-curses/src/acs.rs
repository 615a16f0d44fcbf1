//! Line-drawing symbols that every terminal can show in some form: C's `ACS_` names.
//!
//! Each is a VT100 letter with [`Attributes::ALTCHARSET`], and reads back as that letter. It is drawn
//! from the terminal's alternate character set, or else as Unicode, or else as ASCII.

use crate::{Attributes, Cell, Pair, Style};

const SYMBOL: Style = Style::new(Attributes::ALTCHARSET, Pair(0));

/// The stand-ins for ncurses' thick and double lines, which only C has names for.
fn heavy_line(letter: char) -> Option<(char, char)> {
    let index = "LMKJTUVWQXNCDBAFGHIRYE".find(letter)?;
    let ascii = "++++++++-|+".chars().cycle();
    "┏┗┓┛┣┫┻┳━┃╋╔╚╗╝╠╣╩╦═║╬".chars().zip(ascii).nth(index)
}

macro_rules! symbols {
    ($($name:ident $letter:literal $unicode:literal $ascii:literal,)*) => {
        $(
            #[doc = concat!("`ACS_", stringify!($name), "`: ", $unicode)]
            pub const $name: Cell = Cell::new($letter, SYMBOL);
        )*

        /// The symbol with this C name, such as `ACS_HLINE`.
        #[doc(hidden)]
        pub fn named(name: &str) -> Option<Cell> {
            match name.strip_prefix("ACS_")? {
                $(stringify!($name) => Some($name),)*
                _ => None,
            }
        }

        /// The Unicode and the ASCII stand-in for the symbol that `letter` names.
        #[doc(hidden)]
        pub fn stand_ins(letter: char) -> Option<(char, char)> {
            match letter {
                $($letter => Some(($unicode, $ascii)),)*
                _ => heavy_line(letter),
            }
        }
    };
}

symbols! {
    ULCORNER 'l' '┌' '+',
    LLCORNER 'm' '└' '+',
    URCORNER 'k' '┐' '+',
    LRCORNER 'j' '┘' '+',
    LTEE 't' '├' '+',
    RTEE 'u' '┤' '+',
    BTEE 'v' '┴' '+',
    TTEE 'w' '┬' '+',
    HLINE 'q' '─' '-',
    VLINE 'x' '│' '|',
    PLUS 'n' '┼' '+',
    S1 'o' '⎺' '~',
    S3 'p' '⎻' '-',
    S7 'r' '⎼' '-',
    S9 's' '⎽' '_',
    DIAMOND '`' '◆' '+',
    CKBOARD 'a' '▒' ':',
    DEGREE 'f' '°' '\'',
    PLMINUS 'g' '±' '#',
    BULLET '~' '·' 'o',
    LARROW ',' '←' '<',
    RARROW '+' '→' '>',
    DARROW '.' '↓' 'v',
    UARROW '-' '↑' '^',
    BOARD 'h' '▒' '#',
    LANTERN 'i' '☃' '#',
    BLOCK '0' '▮' '#',
    LEQUAL 'y' '≤' '<',
    GEQUAL 'z' '≥' '>',
    PI '{' 'π' '*',
    NEQUAL '|' '≠' '!',
    STERLING '}' '£' 'f',
}
