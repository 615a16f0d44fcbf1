//! The window that a headless terminal pretends to have: titles, place and size.
//!
//! It has no border and fills its display, so maximising it changes nothing.

use super::Terminal;
use super::strings::{from_hex, to_hex};
use crate::limits;
use crate::parser::Csi;

/// A cell's width in pixels, for programs that ask.
pub(crate) const CELL_WIDTH: usize = 10;
/// A cell's height in pixels.
pub(crate) const CELL_HEIGHT: usize = 20;

/// The icon's label and the window's title, in that order.
type Titles<T> = [T; 2];

#[derive(Default)]
pub(super) struct Window {
    titles: Titles<String>,
    stack: Vec<Titles<Option<String>>>,
    /// XTSMTITLE 0: titles are set in hexadecimal.
    set_in_hex: bool,
    /// XTSMTITLE 1: titles are reported in hexadecimal.
    report_in_hex: bool,
    iconified: bool,
    place: (u16, u16),
}

/// The indices of [`Titles`] that a parameter chooses: 0 both, 1 the icon's, 2 the window's.
fn chosen(which: u16) -> impl Iterator<Item = usize> {
    (0..2).filter(move |&index| which == 0 || usize::from(which) == index + 1)
}

impl Window {
    /// OSC 0, 1 and 2
    pub(super) fn set_title(&mut self, which: u16, text: &[u8]) {
        let decoded = self.set_in_hex.then(|| from_hex(text)).flatten();
        let text = decoded.as_deref().unwrap_or(text);
        let title = String::from_utf8_lossy(&text[..text.len().min(limits::TITLE_BYTES)])
            .replace(char::is_control, "");
        chosen(which).for_each(|index| self.titles[index].clone_from(&title));
    }

    /// XTSMTITLE and XTRMTITLE. Titles are always UTF-8, which is what the other two features ask for.
    pub(super) fn set_title_feature(&mut self, feature: u16, on: bool) {
        match feature {
            0 => self.set_in_hex = on,
            1 => self.report_in_hex = on,
            _ => {}
        }
    }

    pub(super) fn reset(&mut self) {
        (self.set_in_hex, self.report_in_hex) = (false, false);
    }

    fn push(&mut self, which: u16) {
        if self.stack.len() == limits::TITLE_STACK {
            self.stack.remove(0);
        }
        let mut entry = Titles::default();
        chosen(which).for_each(|index| entry[index] = Some(self.titles[index].clone()));
        self.stack.push(entry);
    }

    /// Pops one entry. A title that it lacks comes from the nearest entry below that has one.
    fn pop(&mut self, which: u16) {
        for index in chosen(which) {
            if let Some(title) = self.stack.iter().rev().find_map(|entry| entry[index].as_ref()) {
                self.titles[index].clone_from(title);
            }
        }
        self.stack.pop();
    }
}

impl Terminal {
    pub(crate) fn title(&self) -> &str {
        &self.window.titles[1]
    }

    /// XTWINOPS and DECSLPP
    pub(super) fn window_operation(&mut self, csi: &Csi) {
        let (cols, rows) = (self.cols, self.rows);
        let (width, height) = (cols * CELL_WIDTH, rows * CELL_HEIGHT);
        match csi.get(0) {
            operation @ (1 | 2) => self.window.iconified = operation == 2,
            3 => self.window.place = (csi.get(1), csi.get(2)),
            4 => self.request_size(csi.or(2, width) / CELL_WIDTH, csi.or(1, height) / CELL_HEIGHT),
            8 => self.request_size(csi.or(2, cols), csi.or(1, rows)),
            // Raise, lower, refresh, maximise and full screen.
            5..=7 | 9 | 10 => {}
            11 => self.outbox.reply(format_args!("\x1b[{}t", 1 + u8::from(self.window.iconified))),
            13 => self.outbox.reply(format_args!("\x1b[3;{};{}t", self.window.place.0, self.window.place.1)),
            operation @ (14 | 15) => {
                self.outbox.reply(format_args!("\x1b[{};{height};{width}t", operation - 10))
            }
            16 => self.outbox.reply(format_args!("\x1b[6;{CELL_HEIGHT};{CELL_WIDTH}t")),
            operation @ (18 | 19) => {
                self.outbox.reply(format_args!("\x1b[{};{rows};{cols}t", operation - 10))
            }
            20 => self.report_title('L', 0),
            21 => self.report_title('l', 1),
            22 => self.window.push(csi.get(1)),
            23 => self.window.pop(csi.get(1)),
            lines @ 24.. => self.request_size(cols, lines.into()),
            _ => self.outbox.unknown(format_args!("{csi}")),
        }
    }

    fn report_title(&mut self, letter: char, index: usize) {
        let title = &self.window.titles[index];
        if self.window.report_in_hex && !self.outbox.is_full() {
            self.outbox.reply(format_args!("\x1b]{letter}{}\x1b\\", to_hex(title.as_bytes())));
        } else {
            self.outbox.reply(format_args!("\x1b]{letter}{title}\x1b\\"));
        }
    }
}
