//! Styles and screens as the escape sequences that draw them.

use std::fmt::Write;

use keyproof_vt::{Color, Position, Screen, Style};

/// The words of a style, with the SGR parameters that select them.
pub(super) const ATTRIBUTES: [(&str, &str); 13] = [
    ("bold", "1"),
    ("dim", "2"),
    ("italic", "3"),
    ("underline", "4"),
    ("double-underline", "4:2"),
    ("curly-underline", "4:3"),
    ("dotted-underline", "4:4"),
    ("dashed-underline", "4:5"),
    ("blink", "5"),
    ("reverse", "7"),
    ("hidden", "8"),
    ("strike", "9"),
    ("overline", "53"),
];

pub(super) const PLAIN: &str = "\x1b[m\x1b]8;;\x07";

/// What draws `screen` on a terminal of its size. Rows that are as in `before` are left alone.
pub(crate) fn repaint(before: Option<&Screen>, screen: &Screen) -> String {
    let before = before.filter(|before| before.size() == screen.size());
    let mut out = String::new();
    for row in 0..screen.size().rows {
        if before.is_some_and(|before| before.cells(row).eq(screen.cells(row))) {
            continue;
        }
        let _ = write!(out, "\x1b[{}H\x1b[2K", row + 1);
        let mut current = (Style::default(), None);
        for cell in screen.cells(row) {
            let (style, link) = (cell.style(), cell.hyperlink());
            if std::mem::replace(&mut current, (style, link)) != (style, link) {
                let _ = write!(out, "\x1b[m\x1b]8;;{}\x07", link.unwrap_or_default());
                out.extend(
                    style.to_string().split(' ').filter_map(parameters).map(|code| format!("\x1b[{code}m")),
                );
            }
            out += cell.text();
        }
        out += PLAIN;
    }
    let (Position { row, col }, shown) = (screen.cursor(), if screen.cursor_visible() { 'h' } else { 'l' });
    out + &format!("\x1b[{};{}H\x1b[?25{shown}", row + 1, col + 1)
}

/// The SGR parameters for one word of a style.
pub(super) fn parameters(word: &str) -> Option<String> {
    let Some((part, color)) = word.split_once('=') else {
        return ATTRIBUTES.iter().find(|(name, _)| *name == word).map(|(_, code)| (*code).to_owned());
    };
    let (_, code) =
        [("fg", 38), ("bg", 48), ("underline-color", 58)].into_iter().find(|(name, _)| *name == part)?;
    if let Some(hex) = color.strip_prefix('#') {
        let [_, red, green, blue] = u32::from_str_radix(hex, 16).ok()?.to_be_bytes();
        return Some(format!("{code};2;{red};{green};{blue}"));
    }
    let named = || (0..16).find(|&index| Color::Indexed(index).to_string() == color);
    Some(format!("{code};5;{}", color.parse::<u8>().ok().or_else(named)?))
}
