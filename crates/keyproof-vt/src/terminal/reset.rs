//! Resets and resizes.

use super::cursor::{Cursor, SavedCursor, TabStops};
use super::{Mode, Page, Protection, Settings, Terminal};
use crate::geometry::Size;
use crate::grid::Slot;
use crate::limits;
use crate::width::Width;

impl Terminal {
    /// DECSTR. Unlike a DEC terminal, xterm turns autowrap on.
    pub(super) fn soft_reset(&mut self) {
        self.mode.remove(
            Mode::INSERT
                | Mode::ORIGIN
                | Mode::ANY_REVERSE_WRAP
                | Mode::KEYBOARD_LOCKED
                | Mode::APPLICATION_CURSOR
                | Mode::APPLICATION_KEYPAD
                | Mode::SIDE_MARGINS
                | Mode::NATIONAL,
        );
        self.mode.insert(Mode::AUTOWRAP | Mode::CURSOR_VISIBLE);
        self.margins = self.whole_screen();
        self.cursor = Cursor { pen: Slot::EMPTY, charsets: Default::default(), ..self.cursor };
        self.page.saved = SavedCursor::default();
        self.protection = Protection::None;
        self.settings.cursor_style = None;
        if self.width == Width::Graphemes {
            self.mode.insert(Mode::CLUSTERS);
        }
        self.reset_key_settings();
    }

    /// RIS. The title stays. The alternate screen is cleared too, which xterm 379 fails to do.
    pub(super) fn hard_reset(&mut self) {
        if self.mode.contains(Mode::COLUMNS_132 | Mode::ALLOW_132) {
            self.request_size(80, self.rows);
        }
        let screen = self.whole_screen();
        for Page { grid, saved, kitty } in [&mut self.page, &mut self.other_page] {
            grid.fill(screen.clone(), Slot::EMPTY);
            *saved = SavedCursor::default();
            kitty.clear();
        }
        self.history.clear();
        self.cursor = Cursor::default();
        self.margins = screen;
        self.tabs = TabStops::default();
        self.mode = Mode::INITIAL | self.mode & Mode::ALLOW_132;
        self.mode.set(Mode::CLUSTERS, self.width == Width::Graphemes);
        self.settings = Settings::default();
        self.protection = Protection::None;
        self.pen_stack.clear();
        self.palette.reset_indexed();
        self.window.reset();
        self.outbox.eight_bit = false;
    }

    /// DECSCL
    pub(super) fn set_conformance(&mut self, model: u16, controls: u16) {
        if (61..=65).contains(&model) {
            self.soft_reset();
            self.settings.level = model - 60;
            self.outbox.eight_bit = model > 61 && controls != 1;
        }
    }

    /// A resize that the program asked for.
    pub(super) fn request_size(&mut self, cols: usize, rows: usize) {
        let allowed =
            |wanted: usize, present: usize| wanted.clamp(1, present.max(limits::REQUESTED_SIDE)) as u16;
        let size = Size::new(allowed(cols, self.cols), allowed(rows, self.rows));
        if size != self.size() {
            self.resize(size);
            self.outbox.size_request = Some(size);
        }
    }

    /// Resizes as xterm does: rows are cut or padded, and the cursor's row stays on the screen.
    ///
    /// A shrinking screen first loses the rows below the cursor, then scrolls. A growing one takes rows
    /// back from the scrollback.
    pub(crate) fn resize(&mut self, size: Size) {
        if size == self.size() {
            return;
        }
        let (cols, rows) = (usize::from(size.cols), usize::from(size.rows));
        let (screen, alternate) = (self.whole_screen(), self.mode.contains(Mode::ALTERNATE_SCREEN));
        // The hidden screen's cursor is the one that mode 1049 saved.
        let mut hidden_row = self.other_page.saved.cursor.row.min(self.rows - 1);
        let pages = [
            (&mut self.page, &mut self.cursor.row, !alternate),
            (&mut self.other_page, &mut hidden_row, alternate),
        ];
        for (page, row, is_main) in pages {
            let lost = (*row + 1).saturating_sub(rows);
            page.grid.scroll_up(screen.clone(), lost, Slot::EMPTY, is_main.then_some(&mut self.history));
            page.grid.resize(cols, rows.min(self.rows));
            let gained = if is_main {
                page.grid.restore(&mut self.history, rows.saturating_sub(self.rows))
            } else {
                0
            };
            page.grid.resize(cols, rows);
            for row in [row, &mut page.saved.cursor.row] {
                *row = (*row + gained).saturating_sub(lost);
            }
        }
        (self.cols, self.rows) = (cols, rows);
        self.margins = self.whole_screen();
        self.mode.remove(Mode::ORIGIN);
        self.cursor.col = self.cursor.col.min(cols - 1);
        self.last_cell = None;
    }
}
