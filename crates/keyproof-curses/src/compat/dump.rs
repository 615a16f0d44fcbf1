//! A window as text, in the format of scr_dump(5), so that ncurses and we read each other's dumps.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::time::Duration;

use crate::{Attributes, Cell, Pair, Screen, Size, Style, Window, WindowOptions};

const MAGIC: &[u8] = b"\x88\x88\x88\x88ncurses";
/// The bit of `_flags` that marks a pad.
const PAD: usize = 0x10;
/// In the order of their bits.
const ATTRIBUTE_NAMES: [&str; 16] = [
    "STANDOUT",
    "UNDERLINE",
    "REVERSE",
    "BLINK",
    "DIM",
    "BOLD",
    "ALTCHARSET",
    "INVIS",
    "PROTECT",
    "HORIZONTAL",
    "LEFT",
    "LOW",
    "RIGHT",
    "TOP",
    "VERTICAL",
    "ITALIC",
];

fn switches(options: &mut WindowOptions) -> [(&'static str, &mut bool); 7] {
    [
        ("_notimeout", &mut options.no_escape_timeout),
        ("_clear", &mut options.repaint),
        ("_leaveok", &mut options.leave_cursor),
        ("_scroll", &mut options.scroll),
        ("_immed", &mut options.immediate),
        ("_sync", &mut options.sync),
        ("_use_keypad", &mut options.keypad),
    ]
}

#[doc(hidden)]
impl Window {
    /// Its cells, its place and its settings.
    #[doc(alias = "putwin")]
    pub fn dump(&self) -> Vec<u8> {
        let mut state = self.state();
        let numbers = [
            ("_cury", state.cursor.row),
            ("_curx", state.cursor.col),
            ("_maxy", state.size.rows - 1),
            ("_maxx", state.size.cols - 1),
            ("_begy", state.position.row),
            ("_begx", state.position.col),
            ("_flags", if state.is_pad { PAD } else { 0 }),
            ("_regtop", state.scroll_region.start),
            ("_regbottom", state.scroll_region.end - 1),
            ("_color", state.style.pair.0.into()),
        ];
        let mut lines = vec![" 6, as written by keyproof-curses".to_owned()];
        lines.extend(numbers.map(|(name, number)| format!("{name}={number}")));
        lines.push(format!("_delay={}", state.options.timeout.map_or(-1, |time| time.as_millis() as i64)));
        let on = switches(&mut state.options).into_iter().filter(|(_, on)| **on);
        lines.extend(on.map(|(name, _)| format!("flag={name}")));
        lines.push(format!("_attrs={}", encoded_style(state.style.attributes.into())));
        lines.push(format!("_bkgrnd={}", encoded([state.background], &mut { Style::NORMAL })));
        lines.push("rows:".to_owned());
        let mut style = Style::NORMAL;
        for row in 0..state.size.rows {
            let cells = self.canvas.borrow().characters(row);
            lines.push(format!("{}:{}", row + 1, encoded(cells, &mut style)));
        }
        [MAGIC, lines.join("\n").as_bytes(), b"\n"].concat()
    }
}

#[doc(hidden)]
impl Screen {
    /// The window in a dump, or `None` if it is no dump. No line after its last is read.
    #[doc(alias = "getwin")]
    pub fn load_window(&self, mut lines: impl Iterator<Item = Vec<u8>>) -> Option<Window> {
        lines.next().filter(|first| first.starts_with(MAGIC))?;
        let mut lines = lines.map(|line| String::from_utf8_lossy(line.trim_ascii_end()).into_owned());
        let (mut fields, mut flags) = (BTreeMap::new(), Vec::new());
        for line in lines.by_ref().take_while(|line| line != "rows:") {
            match line.split_once('=')? {
                ("flag", name) => flags.push(name.to_owned()),
                (name, value) => drop(fields.insert(name.to_owned(), value.to_owned())),
            }
        }
        // A field that is zero may be left out.
        let text = |name: &str| fields.get(name).map_or("", String::as_str);
        let number = |name: &str| {
            fields.get(name).map_or(Some(0), |value| value.parse::<u32>().ok().map(|n| n as usize))
        };
        let size = Size { rows: number("_maxy")? + 1, cols: number("_maxx")? + 1 };
        let window = match number("_flags")? & PAD {
            0 => self.new_window(size, (number("_begy")?, number("_begx")?)).ok()?,
            _ => self.new_pad(size).ok()?,
        };
        let mut style = Style::NORMAL;
        for row in 0..size.rows {
            window.move_to((row, 0)).ok()?.put_cells(&decoded(lines.next()?.split_once(':')?.1, &mut style)?);
        }
        if let Some(&background) = decoded(text("_bkgrnd"), &mut { Style::NORMAL })?.first() {
            window.set_background(background).ok()?;
        }
        let mut pen = Style::NORMAL;
        decoded(text("_attrs"), &mut pen)?;
        window.set_style(Style::new(pen.attributes, Pair(number("_color")?.try_into().ok()?)));
        window.set_scroll_region(number("_regtop")?..number("_regbottom")? + 1).ok()?;
        window.move_to((number("_cury")?, number("_curx")?)).ok()?;
        let options = &mut { WindowOptions::default() };
        options.timeout = number("_delay").map(|delay| Duration::from_millis(delay as u64));
        switches(options).into_iter().for_each(|(name, on)| *on = flags.iter().any(|flag| flag == name));
        window.canvas.borrow_mut().options = *options;
        Some(window)
    }
}

fn encoded_style(style: Style) -> String {
    let names = ATTRIBUTE_NAMES.iter().enumerate().filter(|(bit, _)| style.attributes.bits() >> bit & 1 == 1);
    let names: Vec<&str> = names.map(|(_, name)| *name).collect();
    format!(
        "\\{{{}|C{}}}",
        if names.is_empty() { "NORMAL".to_owned() } else { names.join("|") },
        style.pair.0
    )
}

/// `style` is that of the cell before, and becomes that of the last.
fn encoded(cells: impl IntoIterator<Item = Cell>, style: &mut Style) -> String {
    let mut text = String::new();
    for cell in cells {
        if std::mem::replace(style, cell.style) != cell.style {
            text += &encoded_style(cell.style);
        }
        for (index, character) in cell.chars().enumerate() {
            text += if index == 0 { "" } else { "\\+" };
            let _ = match (character, u32::from(character)) {
                (' ', _) => text.write_str("\\s"),
                ('\\', _) => text.write_str("\\\\"),
                ('!'..='~', _) => text.write_char(character),
                (_, code @ ..=0xFF) => write!(text, "\\{code:03o}"),
                (_, code @ ..=0xFFFF) => write!(text, "\\u{code:04x}"),
                (_, code) => write!(text, "\\U{code:08x}"),
            };
        }
    }
    text
}

/// The reverse of [`encoded`].
fn decoded(mut text: &str, style: &mut Style) -> Option<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    while !text.is_empty() {
        if let Some(rest) = text.strip_prefix("\\{") {
            let (names, rest) = rest.split_once('}')?;
            (*style, text) = (decoded_style(names, style.pair), rest);
        } else if let Some(rest) = text.strip_prefix("\\+") {
            let (mark, rest) = first_character(rest)?;
            let last = cells.last_mut()?;
            (*last, text) = (last.with_mark(mark), rest);
        } else {
            let (character, rest) = first_character(text)?;
            cells.push(Cell::new(character, *style));
            text = rest;
        }
    }
    Some(cells)
}

/// The pair stays as it was unless one is named.
fn decoded_style(names: &str, pair: Pair) -> Style {
    let bit = |name: &str| ATTRIBUTE_NAMES.iter().position(|known| *known == name);
    let attributes =
        names.split('|').filter_map(bit).map(|bit| Attributes::from_bits_retain(1 << bit)).collect();
    let named_pair = names.split('|').find_map(|name| name.strip_prefix('C')?.parse().ok());
    Style::new(attributes, named_pair.map_or(pair, Pair))
}

/// The character that `text` starts with, and the rest of it.
fn first_character(text: &str) -> Option<(char, &str)> {
    let (start, digits, radix) = match text.as_bytes() {
        [b'\\', b's', ..] => return Some((' ', &text[2..])),
        [b'\\', b'u', ..] => (2, 4, 16),
        [b'\\', b'U', ..] => (2, 8, 16),
        [b'\\', b'0'..=b'7', ..] => (1, 3, 8),
        _ => {
            let mut chars = text.strip_prefix('\\').unwrap_or(text).chars();
            return Some((chars.next()?, chars.as_str()));
        }
    };
    let (number, rest) = text[start..].split_at_checked(digits)?;
    Some((char::from_u32(u32::from_str_radix(number, radix).ok()?)?, rest))
}
