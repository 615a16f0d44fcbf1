//! The terminal's state, and what text and sequences do to it.
//!
//! `dispatch` maps each sequence to its handler; the other modules hold the handlers by class. Where the
//! standards and xterm differ, the behaviour is that of xterm 379.

mod charset;
mod cursor;
mod dispatch;
mod edit;
mod leftovers;
mod mode;
mod outbox;
mod palette;
mod print;
mod rectangle;
mod report;
mod reset;
mod sgr;
mod strings;
mod window;

pub(crate) use window::{CELL_HEIGHT, CELL_WIDTH};

use crate::geometry::{Position, Size};
use crate::grid::{self, Area, Grid, History, Links, Marks, Slot};
use crate::screen::Screen;
use crate::theme::Theme;
use crate::width::Width;
use cursor::{Cursor, SavedCursor, TabStops};
use edit::Protection;
use mode::{Mode, Settings};
use outbox::Outbox;
use palette::Palette;
use window::Window;

/// What the main and the alternate screen each have of their own.
struct Page {
    grid: Grid,
    saved: SavedCursor,
    /// The stack of kitty keyboard flags.
    kitty: Vec<u8>,
}

impl Page {
    fn new(cols: usize, rows: usize) -> Page {
        Page { grid: Grid::new(cols, rows), saved: SavedCursor::default(), kitty: Vec::new() }
    }
}

pub(crate) struct Terminal {
    cols: usize,
    rows: usize,
    /// The screen that is shown.
    page: Page,
    other_page: Page,
    history: History,
    marks: Marks,
    links: Links,
    cursor: Cursor,
    /// The scrolling region. Its columns span the screen unless DECLRMM is set.
    margins: Area,
    tabs: TabStops,
    mode: Mode,
    settings: Settings,
    protection: Protection,
    /// The character that REP would repeat.
    last_printed: Option<char>,
    /// The cell that a combining mark would join, until anything but text or SGR comes.
    last_cell: Option<(usize, usize)>,
    pen_stack: Vec<Slot>,
    palette: Palette,
    /// How text is measured until the program says otherwise.
    width: Width,
    /// Some emoji so far was not as wide as its characters together.
    pub(crate) had_joined_emoji: bool,
    window: Window,
    pub(crate) outbox: Outbox,
}

impl Terminal {
    pub(crate) fn new(size: Size, scrollback: usize) -> Terminal {
        let (cols, rows) = (size.cols.into(), size.rows.into());
        Terminal {
            cols,
            rows,
            page: Page::new(cols, rows),
            other_page: Page::new(cols, rows),
            history: History::new(scrollback),
            marks: Marks::default(),
            links: Links::default(),
            cursor: Cursor::default(),
            margins: Area { rows: 0..rows, cols: 0..cols },
            tabs: TabStops::default(),
            mode: Mode::INITIAL,
            settings: Settings::default(),
            protection: Protection::None,
            last_printed: None,
            last_cell: None,
            pen_stack: Vec::new(),
            palette: Palette::default(),
            width: Width::default(),
            had_joined_emoji: false,
            window: Window::default(),
            outbox: Outbox::default(),
        }
    }

    pub(crate) fn size(&self) -> Size {
        Size::new(self.cols as u16, self.rows as u16)
    }

    pub(crate) fn screen(&self) -> Screen {
        let cursor = Position::new(self.cursor.row as u16, self.cursor.col as u16);
        let visible = self.mode.contains(Mode::CURSOR_VISIBLE);
        Screen::capture(&self.page.grid, &self.marks, &self.links, self.size(), cursor, visible)
    }

    /// The screen that is not shown, with the cursor that was saved for it.
    pub(crate) fn other_screen(&self) -> Screen {
        let Cursor { row, col, .. } = self.other_page.saved.cursor;
        let cursor = Position::new(row.min(self.rows - 1) as u16, col.min(self.cols - 1) as u16);
        Screen::capture(&self.other_page.grid, &self.marks, &self.links, self.size(), cursor, false)
    }

    pub(crate) fn scrollback(&self) -> Vec<String> {
        grid::lines(self.history.rows(), false, &self.marks)
    }

    pub(crate) fn scrollback_lines(&self) -> Vec<String> {
        grid::lines(self.history.rows(), true, &self.marks)
    }

    pub(crate) fn main_lines(&self) -> Vec<String> {
        let shown = self.main_page().grid.rows().map(|row| (row, self.cols));
        let mut lines = grid::lines(self.history.rows().chain(shown), true, &self.marks);
        lines.truncate(lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1));
        lines
    }

    fn main_page(&self) -> &Page {
        if self.mode.contains(Mode::ALTERNATE_SCREEN) { &self.other_page } else { &self.page }
    }

    pub(crate) fn set_width(&mut self, width: Width) {
        self.width = width;
        self.mode.set(Mode::CLUSTERS, width == Width::Graphemes);
    }

    pub(crate) fn set_theme(&mut self, theme: Theme) {
        self.palette.theme = theme;
    }

    fn whole_screen(&self) -> Area {
        Area { rows: 0..self.rows, cols: 0..self.cols }
    }

    /// Drops the marks that no cell shows any more.
    #[cold]
    fn rebuild_marks(&mut self) {
        let old = std::mem::take(&mut self.marks);
        let screens = self.page.grid.stored_mut().chain(self.other_page.grid.stored_mut());
        screens
            .chain(self.history.stored_mut())
            .for_each(|slot| slot.set_code(self.marks.adopt(&old, slot.code())));
    }

    /// Drops the hyperlinks that no cell has any more. The pen must have none.
    #[cold]
    fn rebuild_links(&mut self) {
        let old = std::mem::take(&mut self.links);
        let mut renumbered = vec![None; old.len() + 1];
        let screens = self.page.grid.stored_mut().chain(self.other_page.grid.stored_mut());
        screens.chain(self.history.stored_mut()).for_each(|slot| {
            let link = slot.link();
            slot.set_link(*renumbered[link as usize].get_or_insert_with(|| self.links.adopt(&old, link)));
        });
    }

    pub(crate) fn check_invariants(&self) {
        self.page.grid.check(self.cols, self.rows);
        self.other_page.grid.check(self.cols, self.rows);
        assert!(self.cursor.row < self.rows && self.cursor.col < self.cols, "the cursor is off the screen");
        let Area { rows, cols } = &self.margins;
        assert!(!rows.is_empty() && rows.end <= self.rows, "top and bottom margins {rows:?}");
        assert!(!cols.is_empty() && cols.end <= self.cols, "left and right margins {cols:?}");
        assert!(self.mode.contains(Mode::SIDE_MARGINS) || cols.len() == self.cols);
    }
}
