//! The emulator's screen, as the sequences that show it on the user's terminal.

use std::fmt::Write;

use anstyle::{Ansi256Color, Effects, RgbColor};
use keyproof::{Color, Screen, Size, Style, Underline};

/// A few words from the recorder, shown with the program's screen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Note<'a> {
    pub(super) text: &'a str,
    /// Whether it may cover the program's text, if there is no other room.
    pub(super) insists: bool,
}

/// Sends the rows that changed since it last painted.
#[derive(Debug, Default)]
pub(super) struct Painter {
    /// What was sent for each row of the terminal.
    rows: Vec<String>,
    cursor: String,
    room: Option<Size>,
}

impl Painter {
    /// Shows `screen` in the top left of a terminal of size `room`, and the note where it hides least.
    pub(super) fn paint(&mut self, screen: &Screen, room: Size, note: Note<'_>) -> String {
        let mut out = String::new();
        if self.room.replace(room) != Some(room) {
            self.rows = vec![String::new(); room.rows.into()];
            out += "\x1b[m\x1b[2J";
        }
        let mut rows: Vec<String> = (0..room.rows).map(|row| framed_row(screen, row, room)).collect();
        let text = format!(" {:.*} ", usize::from(room.cols).saturating_sub(2), note.text);
        let note = Note { text: if note.text.is_empty() { "" } else { &text }, ..note };
        if let Some((row, col)) = place_for(note, screen, room) {
            let _ = write!(rows[usize::from(row)], "\x1b[{}G\x1b[7m{}\x1b[m", col + 1, note.text);
        }
        for (number, (new, old)) in (1..).zip(rows.iter().zip(&self.rows)) {
            if new != old {
                let _ = write!(out, "\x1b[{number}H\x1b[2K{new}");
            }
        }
        self.rows = rows;
        let at = screen.cursor();
        let visible = screen.cursor_visible() && at.row < room.rows && at.col < room.cols;
        let cursor = format!("\x1b[{};{}H{}", at.row + 1, at.col + 1, if visible { "\x1b[?25h" } else { "" });
        if out.is_empty() && cursor == self.cursor {
            return out;
        }
        self.cursor = cursor;
        format!("\x1b[?2026h\x1b[?25l{out}{}\x1b[?2026l", self.cursor)
    }
}

/// The row and column for a note: under the screen, or else at the right of the lowest row that has
/// only blanks and borders there.
fn place_for(note: Note<'_>, screen: &Screen, room: Size) -> Option<(u16, u16)> {
    let width = u16::try_from(note.text.chars().count()).ok().filter(|&width| width > 0)?;
    let col = room.cols.checked_sub(width)?;
    if room.rows > screen.size().rows {
        return Some(((screen.size().rows + 1).min(room.rows - 1), 0));
    }
    let cursor = screen.cursor();
    let is_free = |&row: &u16| {
        let mut covered = screen.cells(row).skip(usize::from(col).saturating_sub(1));
        let is_spare = |c: char| matches!(c, ' ' | '\u{2500}'..='\u{257f}');
        covered.all(|cell| cell.text().starts_with(is_spare)) && (row != cursor.row || cursor.col < col)
    };
    let row = (0..room.rows).rev().find(is_free).or(note.insists.then_some(room.rows - 1))?;
    Some((row, col))
}

/// A row of the terminal: the screen's, with a faint line at its edges if the terminal is larger.
fn framed_row(screen: &Screen, row: u16, room: Size) -> String {
    let size = screen.size();
    let (text, edge) = match row {
        _ if row < size.rows => (styled_row(screen, row, room.cols), '│'),
        _ if row == size.rows => {
            (format!("\x1b[2m{}\x1b[m", "─".repeat(size.cols.min(room.cols).into())), '┘')
        }
        _ => return String::new(),
    };
    if room.cols > size.cols { format!("{text}\x1b[{}G\x1b[2m{edge}\x1b[m", size.cols + 1) } else { text }
}

/// The first `cols` columns of a row, for a cursor that stands at the start of an empty line.
fn styled_row(screen: &Screen, row: u16, cols: u16) -> String {
    let cells: Vec<keyproof::Cell<'_>> = screen.cells(row).take(cols.into()).collect();
    let used = cells.iter().rposition(|cell| cell.text() != " " || cell.style() != Style::default());
    let (mut out, mut pen, mut adrift) = (String::new(), Style::default(), false);
    for (col, cell) in cells.iter().enumerate().take(used.map_or(0, |last| last + 1)) {
        if cell.width() == 0 || col + usize::from(cell.width()) > cells.len() {
            continue;
        }
        if adrift {
            let _ = write!(out, "\x1b[{}G", col + 1);
        }
        if std::mem::replace(&mut pen, cell.style()) != pen {
            let _ = write!(out, "\x1b[m{}", ansi(pen));
        }
        out += cell.text();
        // Terminals disagree on the width of emoji, and one must not shift the rest of its row.
        adrift = cell.width() != 1 || cell.text().len() > 3;
    }
    if pen == Style::default() { out } else { out + "\x1b[m" }
}

/// What a program leaves on the main screen, as lines to print.
pub(super) fn leftover(screen: &Screen, room: Size) -> String {
    let rows: Vec<String> = (0..screen.size().rows).map(|row| styled_row(screen, row, room.cols)).collect();
    let used = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
    rows[..used].iter().flat_map(|row| [row, "\n"]).collect()
}

fn ansi(style: Style) -> anstyle::Style {
    let color = |color: Color| match color {
        Color::Default => None,
        Color::Indexed(index) => {
            Some(Ansi256Color(index).into_ansi().map_or(Ansi256Color(index).into(), anstyle::Color::from))
        }
        Color::Rgb(red, green, blue) => Some(RgbColor(red, green, blue).into()),
    };
    // Every underline is a plain one, since some terminals misread the others.
    let effects = Effects::new()
        .set(Effects::BOLD, style.bold)
        .set(Effects::DIMMED, style.dim)
        .set(Effects::ITALIC, style.italic)
        .set(Effects::UNDERLINE, style.underline != Underline::None)
        .set(Effects::BLINK, style.blink)
        .set(Effects::INVERT, style.reverse)
        .set(Effects::HIDDEN, style.hidden)
        .set(Effects::STRIKETHROUGH, style.strike);
    anstyle::Style::new().fg_color(color(style.fg)).bg_color(color(style.bg)).effects(effects)
}

#[cfg(test)]
mod tests {
    use keyproof_vt::Emulator;

    use super::*;

    /// What a terminal of size `room` shows after each piece of a program's output has been painted.
    /// A note that ends in `!` insists.
    fn painted(pieces: &[&str], room: Size, note: &str) -> (Screen, Screen) {
        let (mut program, mut terminal) = (Emulator::new(Size::new(8, 2)), Emulator::new(room));
        terminal.feed(b"\x1b[?7l");
        let mut painter = Painter::default();
        for piece in pieces {
            program.feed(piece.as_bytes());
            terminal.feed(
                painter
                    .paint(&program.screen(), room, Note { text: note, insists: note.ends_with('!') })
                    .as_bytes(),
            );
        }
        (program.screen(), terminal.screen())
    }

    #[test]
    fn the_terminal_shows_the_very_screen_of_the_program() {
        let pieces =
            ["old text\r\nmore", "\x1b[2J\x1b[H\x1b[1;91m日e\u{301}\x1b[0;48;2;1;2;3m  \x1b[2;8H\x1b[7mz"];
        let (program, terminal) = painted(&pieces, Size::new(8, 2), "");
        assert_eq!(terminal, program);
    }

    #[test]
    fn a_larger_terminal_shows_the_edges_and_a_smaller_one_cuts() {
        assert_eq!(
            painted(&["ab"], Size::new(10, 4), "note").1.rows(),
            ["ab      │", "        │", "────────┘", " note"]
        );
        assert_eq!(painted(&["ab日"], Size::new(3, 1), "note").1.rows(), ["ab"]);
    }

    #[test]
    fn a_note_covers_the_text_of_the_program_only_if_it_must() {
        assert_eq!(
            painted(&["title\r\n└──────┘\x1b[H"], Size::new(8, 2), "note").1.rows(),
            ["title", "└─ note"]
        );
        assert_eq!(painted(&["title\r\nstatus"], Size::new(8, 2), "now!").1.rows(), ["title", "st now!"]);
        assert_eq!(painted(&["a\r\nstatus\x1b[H"], Size::new(8, 2), "note").1.rows(), ["a  note", "status"]);
        assert_eq!(painted(&["title\r\nstatus"], Size::new(8, 2), "note").1.rows(), ["title", "status"]);
    }
}
