//! Changing what a window holds.

use std::fmt;
use std::ops::Range;

use super::Window;
use crate::{Border, Cell, Encoding, Error, Position, Result, Size, Style};

/// Whether [`Window::copy_to`] copies blank cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blanks {
    /// They are copied, as by C's `overwrite`.
    Opaque,
    /// What is under them stays, as with C's `overlay`. The rest take on the target's background style.
    Transparent,
}

/// Writing.
///
/// Text wraps at the right margin. Tab, newline, return and backspace move the cursor, and other control
/// characters are spelled out, as in `^A`. Writing the last cell of a window that does not scroll works, and
/// returns [`Error::WindowFull`] because the cursor cannot advance.
impl Window {
    /// Adds text at the cursor.
    #[doc(alias = "addstr", alias = "waddstr", alias = "waddnstr", alias = "addwstr", alias = "waddnwstr")]
    pub fn add_str(&self, text: &str) -> Result<()> {
        self.change(|canvas| canvas.add_bytes(text.as_bytes(), Encoding::Utf8))
    }

    /// Adds formatted text, so that `write!(window, ...)` works.
    #[doc(alias = "printw", alias = "wprintw", alias = "mvprintw", alias = "mvwprintw")]
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) -> Result<()> {
        self.add_str(&text.to_string())
    }

    /// Adds one character at the cursor, in its own style over the window's.
    #[doc(alias = "add_wch", alias = "wadd_wch")]
    pub fn add_char(&self, character: impl Into<Cell>) -> Result<()> {
        let cell = character.into();
        self.change(|canvas| canvas.add(cell))
    }

    /// Adds text in the screen's encoding. A character may be split between calls, and a byte that is
    /// part of none is spelled out, as in `M-C`.
    pub fn add_bytes(&self, bytes: &[u8]) -> Result<()> {
        self.change(|canvas| canvas.add_bytes(bytes, self.session.encoding))
    }

    /// Adds one byte of such text, in its own style over the window's.
    #[doc(alias = "addch", alias = "waddch")]
    #[inline]
    pub fn add_byte(&self, byte: u8, style: Style) -> Result<()> {
        self.change(|canvas| canvas.add_byte(byte, style, self.session.encoding))
    }

    /// Copies cells as they are to the cursor's row, up to the right margin. The cursor stays.
    #[doc(alias = "addchstr", alias = "waddchnstr", alias = "add_wchstr", alias = "wadd_wchnstr")]
    pub fn put_cells(&self, cells: &[Cell]) {
        self.change(|canvas| canvas.overwrite(cells.iter().copied()));
    }

    /// `cell` with the window's style and background mixed in, as adding it would store it.
    #[doc(hidden)]
    pub fn rendered(&self, cell: Cell) -> Cell {
        self.canvas.borrow().render(cell)
    }

    /// Inserts text before the cursor, which stays. What is pushed past the right margin is lost.
    #[doc(alias = "insstr", alias = "winsnstr", alias = "ins_wstr", alias = "wins_nwstr")]
    pub fn insert_str(&self, text: &str) {
        self.change(|canvas| canvas.insert(text.chars().map(Cell::from)));
    }

    /// Inserts one character likewise.
    #[doc(alias = "insch", alias = "winsch", alias = "ins_wch", alias = "wins_wch")]
    pub fn insert_char(&self, character: impl Into<Cell>) {
        let cell = character.into();
        self.change(|canvas| canvas.insert([cell]));
    }

    /// Draws a line to the right from the cursor, which stays.
    #[doc(alias = "hline", alias = "whline", alias = "hline_set")]
    pub fn horizontal_line(&self, cell: impl Into<Cell>, length: usize) -> Result<()> {
        self.rule(cell.into(), Size { rows: 1, cols: length })
    }

    /// Draws a line down from the cursor, which stays.
    #[doc(alias = "vline", alias = "wvline", alias = "vline_set")]
    pub fn vertical_line(&self, cell: impl Into<Cell>, length: usize) -> Result<()> {
        self.rule(cell.into(), Size { rows: length, cols: 1 })
    }

    fn rule(&self, cell: Cell, extent: Size) -> Result<()> {
        self.change(|canvas| canvas.rule(canvas.cursor, extent, cell))
    }

    /// Draws a border in the window's outermost cells.
    #[doc(alias = "box", alias = "wborder", alias = "box_set", alias = "border_set")]
    pub fn border(&self, border: Border) -> Result<()> {
        self.change(|canvas| canvas.border(border))
    }

    /// Copies the rectangle of this `size` at `from` to the place `to` in `target`. It must fit both.
    #[doc(alias = "copywin", alias = "overlay", alias = "overwrite")]
    pub fn copy_to(
        &self,
        from: Position,
        size: Size,
        target: &Window,
        to: Position,
        blanks: Blanks,
    ) -> Result<()> {
        self.size().must_hold(size, from)?;
        target.size().must_hold(size, to)?;
        if size.cols == 0 {
            return Ok(());
        }
        // The windows may share cells, so all is read before any is written.
        let read =
            |row: usize| self.canvas.borrow().read(row, |cells| cells[from.col..][..size.cols].to_vec());
        let rows: Vec<Vec<Cell>> = (from.row..from.row + size.rows).map(read).collect();
        target.change(|canvas| {
            let below = if blanks == Blanks::Opaque { Style::NORMAL } else { canvas.background.style };
            for (row, mut cells) in rows.into_iter().enumerate() {
                cells.iter_mut().for_each(|cell| cell.style = cell.style.over(below));
                canvas.paste(to + Position { row, col: 0 }, &cells, |cell| {
                    blanks == Blanks::Opaque || !cell.is_space()
                });
            }
        });
        Ok(())
    }
}

/// Erasing and scrolling. Emptied cells get the background.
impl Window {
    /// Empties the window, and moves the cursor to the top left.
    #[doc(alias = "werase")]
    pub fn erase(&self) {
        self.change(|canvas| {
            canvas.clear_rows(0..canvas.size.rows);
            canvas.place(Position::default());
        });
    }

    /// Erases, and has the next refresh clear the terminal and draw it all again.
    #[doc(alias = "wclear")]
    pub fn clear(&self) {
        self.canvas.borrow_mut().options.repaint = true;
        self.erase();
    }

    /// Empties the row from the cursor on.
    #[doc(alias = "clrtoeol", alias = "wclrtoeol")]
    pub fn erase_to_row_end(&self) {
        self.change(|canvas| canvas.clear_to_row_end());
    }

    /// Empties the window from the cursor on.
    #[doc(alias = "clrtobot", alias = "wclrtobot")]
    pub fn erase_to_bottom(&self) {
        self.change(|canvas| canvas.clear_to_bottom());
    }

    /// Deletes the character under the cursor, pulling the rest of the row left.
    #[doc(alias = "delch", alias = "wdelch")]
    pub fn delete_char(&self) {
        self.change(|canvas| canvas.delete_character());
    }

    /// Inserts empty rows at the cursor's, or deletes rows from it on if `count` is negative.
    #[doc(alias = "insdelln", alias = "winsdelln", alias = "insertln", alias = "deleteln")]
    pub fn insert_rows(&self, count: isize) {
        self.change(|canvas| canvas.shift_rows(canvas.cursor.row..canvas.size.rows, count.saturating_neg()));
    }

    /// Scrolls the region up by `lines`, or down if it is negative. The `scroll` option must be on.
    #[doc(alias = "scrl", alias = "wscrl")]
    pub fn scroll(&self, lines: isize) -> Result<()> {
        if !self.options().scroll {
            return Err(Error::ScrollingOff);
        }
        self.change(|canvas| canvas.shift_rows(canvas.region.clone(), lines));
        Ok(())
    }

    /// The rows that scroll: at first, all.
    #[doc(alias = "wgetscrreg")]
    pub fn scroll_region(&self) -> Range<usize> {
        self.canvas.borrow().region.clone()
    }

    /// Sets the rows that scroll.
    #[doc(alias = "setscrreg", alias = "wsetscrreg")]
    pub fn set_scroll_region(&self, rows: Range<usize>) -> Result<()> {
        self.canvas.borrow_mut().set_region(rows)
    }
}

/// Styles.
impl Window {
    /// The style that text is added in.
    #[doc(alias = "attr_get", alias = "wattr_get", alias = "getattrs")]
    #[inline]
    pub fn style(&self) -> Style {
        self.canvas.borrow().style
    }

    /// Sets the style that text is added in.
    #[doc(alias = "attrset", alias = "wattrset", alias = "attr_set", alias = "color_set")]
    pub fn set_style(&self, style: impl Into<Style>) {
        let style = style.into();
        self.canvas.borrow_mut().style = style;
    }

    /// Turns on these attributes, and these colours unless they are pair 0.
    #[doc(alias = "attron", alias = "wattron", alias = "attr_on", alias = "standout")]
    pub fn style_on(&self, style: impl Into<Style>) {
        self.set_style(style.into().over(self.style()));
    }

    /// Turns off these attributes, and the colours if any pair but 0 is given.
    #[doc(alias = "attroff", alias = "wattroff", alias = "attr_off")]
    pub fn style_off(&self, style: impl Into<Style>) {
        self.set_style(self.style().without(style.into()));
    }

    /// Gives a new style to `columns` cells from the cursor, up to the right margin. The cursor stays.
    #[doc(alias = "chgat", alias = "wchgat")]
    pub fn restyle(&self, columns: usize, style: impl Into<Style>) {
        let style = style.into();
        self.change(|canvas| {
            let Position { row, col } = canvas.cursor;
            let end = col.saturating_add(columns).min(canvas.size.cols);
            canvas.edit_characters(row, col..end, |cell| cell.with_style(style));
        });
    }

    /// What empty cells hold. Its style is also mixed into all that is added.
    #[doc(alias = "getbkgd", alias = "getbkgrnd")]
    pub fn background(&self) -> Cell {
        self.canvas.borrow().background
    }

    /// Sets the background for later drawing.
    #[doc(alias = "bkgdset", alias = "wbkgdset", alias = "bkgrndset")]
    pub fn set_background(&self, background: impl Into<Cell>) -> Result<()> {
        let background = background.into();
        self.canvas.borrow_mut().set_background(background)
    }

    /// Sets the background, and swaps the old one for it in every cell. Its attributes replace those of the
    /// window's [`style`](Window::style).
    #[doc(alias = "bkgd", alias = "wbkgd", alias = "bkgrnd")]
    pub fn apply_background(&self, background: impl Into<Cell>) -> Result<()> {
        let background = background.into();
        self.change(|canvas| canvas.repaint_background(background))
    }
}
