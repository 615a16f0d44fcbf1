//! Writing text at the cursor.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::{Mode, Terminal};
use crate::grid::{Shape, Slot};
use crate::width::{char_width, is_skin_tone, standalone_width};

/// Variation selector 16, which asks for a character to be drawn as an emoji.
const EMOJI_STYLE: char = '\u{fe0f}';
/// The zero-width joiner.
const JOINER: char = '\u{200d}';

impl Terminal {
    /// Writes a run of printable ASCII, as much of it at once as fits on a row.
    #[inline]
    pub(crate) fn print_ascii(&mut self, text: &[u8]) {
        if self.mode.contains(Mode::CLUSTERS) || !self.cursor.charsets.is_plain() {
            return self.print_unusual_ascii(text);
        }
        self.put_ascii(text);
    }

    /// ASCII that a character set may replace, or whose first character may join the cluster before it.
    #[inline(never)]
    fn print_unusual_ascii(&mut self, text: &[u8]) {
        let one_by_one = if self.cursor.charsets.is_plain() { text.len().min(1) } else { text.len() };
        let (first, rest) = text.split_at(one_by_one);
        first.iter().for_each(|&byte| self.print(byte.into()));
        if !rest.is_empty() {
            self.put_ascii(rest);
        }
    }

    #[inline(always)]
    fn put_ascii(&mut self, mut text: &[u8]) {
        self.last_printed = text.last().map(|&byte| byte.into());
        while !text.is_empty() {
            self.wrap_if_pending();
            let (run, rest) = text.split_at(text.len().min(self.room()));
            let pen = self.cursor.pen;
            self.put(run.iter().map(|&byte| pen.writing(byte.into(), Shape::Narrow)));
            text = rest;
        }
    }

    /// Writes characters that are not ASCII, for as long as `next` gives them.
    ///
    /// Those that only need adding to the end of the row, as most do, skip the checks of [`Self::print`].
    #[inline]
    pub(crate) fn print_run(&mut self, mut next: impl FnMut() -> Option<char>) {
        while let Some(c) = next() {
            let appendable = !self.mode.intersects(Mode::CLUSTERS | Mode::INSERT)
                && !self.cursor.pending_wrap
                && self.cursor.charsets.single.is_none()
                && self.page.grid[self.cursor.row].ends_at(self.cursor.col);
            let left_over = if appendable { self.append(c, &mut next) } else { Some(c) };
            let Some(c) = left_over else { return };
            self.print(c);
        }
    }

    /// Adds characters to the row's end, and returns the first that may join another or would reach the margin.
    #[inline]
    fn append(&mut self, mut c: char, mut next: impl FnMut() -> Option<char>) -> Option<char> {
        let (pen, limit) = (self.cursor.pen, self.right_limit());
        let row = &mut self.page.grid[self.cursor.row];
        loop {
            let width = standalone_width(c);
            if width == 0 || self.cursor.col + width >= limit {
                return Some(c);
            }
            if width == 2 {
                row.push([pen.writing(c.into(), Shape::LeftHalf), pen.writing(0, Shape::RightHalf)]);
            } else {
                row.push([pen.writing(c.into(), Shape::Narrow)]);
            }
            (self.last_printed, self.last_cell) = (Some(c), Some((self.cursor.row, self.cursor.col)));
            self.cursor.col += width;
            c = next()?;
        }
    }

    /// Writes any printable character.
    pub(crate) fn print(&mut self, c: char) {
        let shown = self.cursor.charsets.show(c);
        if !self.had_joined_emoji && (matches!(shown, EMOJI_STYLE | JOINER) || is_skin_tone(shown)) {
            self.had_joined_emoji = self.makes_width_differ(shown);
        }
        if self.mode.contains(Mode::CLUSTERS) && self.extend_cluster(shown) {
            return;
        }
        match char_width(shown) {
            0 => return self.add_mark(shown),
            1 => {
                self.wrap_if_pending();
                self.put([self.cursor.pen.writing(shown.into(), Shape::Narrow)].into_iter());
            }
            _ => self.put_wide(shown.into(), self.cursor.pen),
        }
        self.last_printed = Some(c);
    }

    /// How many cells can be written in one step. Insertion begins to move cells only at the left margin.
    #[inline]
    fn room(&self) -> usize {
        let before_margin = self.mode.contains(Mode::INSERT) && self.cursor.col < self.margins.cols.start;
        (if before_margin { self.margins.cols.start } else { self.right_limit() }) - self.cursor.col
    }

    #[inline]
    fn put_wide(&mut self, code: u32, pen: Slot) {
        self.wrap_if_pending();
        if self.cursor.col + 2 > self.right_limit() {
            if !self.mode.contains(Mode::AUTOWRAP) || self.margins.cols.len() < 2 {
                return;
            }
            self.wrap();
        }
        self.put([pen.writing(code, Shape::LeftHalf), pen.writing(0, Shape::RightHalf)].into_iter());
        if let Some((_, col)) = &mut self.last_cell {
            *col -= 1;
        }
    }

    /// Writes cells that fit before the right limit, and moves past them.
    #[inline]
    fn put(&mut self, slots: impl ExactSizeIterator<Item = Slot>) {
        let (col, limit) = (self.cursor.col, self.right_limit());
        let end = col + slots.len();
        if self.mode.contains(Mode::INSERT) {
            self.insert_characters(slots.len());
        }
        self.page.grid[self.cursor.row].write(col, slots);
        self.move_past(end, limit);
    }

    #[inline]
    fn move_past(&mut self, end: usize, limit: usize) {
        self.last_cell = Some((self.cursor.row, end - 1));
        self.cursor.pending_wrap = end == limit;
        self.cursor.col = end.min(limit - 1);
    }

    #[inline]
    fn wrap_if_pending(&mut self) {
        if self.cursor.pending_wrap && self.mode.contains(Mode::AUTOWRAP) {
            self.wrap();
        }
    }

    /// Continues on the next row. Between side margins the rows hold other text too, and are not joined.
    fn wrap(&mut self) {
        let end = self.cursor.col + usize::from(self.cursor.pending_wrap);
        let stays = self.cursor.row + 1 == self.rows && self.margins.rows.end < self.rows;
        self.index();
        self.cursor.col = self.margins.cols.start;
        if stays || self.margins.cols.len() < self.cols {
            return;
        }
        let left_row = match self.cursor.row.checked_sub(1) {
            Some(above) => Some(&mut self.page.grid[above]),
            None => self.row_before_top(),
        };
        if let Some(row) = left_row {
            row.set_wrapped_at(end);
        }
    }

    /// Whether `c` makes of the cell just written an emoji that is not as wide as its characters together.
    #[cold]
    fn makes_width_differ(&self, c: char) -> bool {
        let Some((row, col)) = self.last_cell else { return false };
        let mut text = String::new();
        self.marks.push_text(self.page.grid[row].get(col).code(), &mut text);
        text.push(c);
        if c == JOINER {
            // This stands for the emoji that is to come, so that no other character needs a check.
            text.push('💻');
        }
        text.graphemes(true).nth(1).is_none() && text.width().min(2) != text.chars().map(char_width).sum()
    }

    /// Joins a character of no width to the one just written, or else to the one before the cursor.
    fn add_mark(&mut self, mark: char) {
        let before_cursor = (self.cursor.col + usize::from(self.cursor.pending_wrap)).checked_sub(1);
        let Some((row, col)) = self.last_cell.or(before_cursor.map(|col| (self.cursor.row, col))) else {
            return;
        };
        if self.marks.wants_rebuild() {
            self.rebuild_marks();
        }
        let row = &mut self.page.grid[row];
        let col = col - usize::from(row.get(col).shape() == Shape::RightHalf);
        let slot = &mut row.slots_mut(col..col + 1)[0];
        slot.set_code(self.marks.add(slot.code(), mark));
    }

    /// Mode 2027: joins `c` to the cell just written if they form one grapheme cluster, which then takes
    /// the width of the whole.
    #[inline(never)]
    fn extend_cluster(&mut self, c: char) -> bool {
        let Some((row, col)) = self.last_cell else { return false };
        let slot = self.page.grid[row].get(col);
        if c.is_ascii() && slot.code() < 0x80 || self.marks.is_full(slot.code()) {
            return false;
        }
        let mut text = String::new();
        self.marks.push_text(slot.code(), &mut text);
        text.push(c);
        if text.graphemes(true).nth(1).is_some() {
            return false;
        }
        self.add_mark(c);
        if slot.shape() == Shape::Narrow && text.width() >= 2 {
            self.widen(row, col);
        }
        true
    }

    /// Writes the narrow cell just written again as a wide one, on the next row if it no longer fits.
    fn widen(&mut self, row: usize, col: usize) {
        let slot = self.page.grid[row].get(col);
        if self.cursor.pending_wrap && (!self.mode.contains(Mode::AUTOWRAP) || self.margins.cols.len() < 2) {
            return;
        }
        (self.cursor.col, self.cursor.pending_wrap) = (col, false);
        if self.mode.contains(Mode::INSERT) {
            self.delete_characters(1);
        } else {
            self.page.grid[row].write(col, [slot.pen()].into_iter());
        }
        self.put_wide(slot.code(), slot.pen());
    }

    /// REP, a row at a time. The cost is bounded by the screen's size, whatever the count.
    pub(super) fn repeat(&mut self, c: char, mut count: usize) {
        let shown = self.cursor.charsets.show(c);
        let (pen, width) = (self.cursor.pen, char_width(shown));
        let wraps = self.mode.contains(Mode::AUTOWRAP) && self.margins.cols.len() >= width;
        if !wraps {
            count = count.min(self.cols);
        }
        let mut scrolled_ahead = false;
        while count > 0 {
            if wraps && (self.cursor.pending_wrap || self.cursor.col + width > self.right_limit()) {
                self.wrap();
                if !scrolled_ahead
                    && (self.cursor.row + 1 == self.margins.rows.end || self.cursor.row + 1 == self.rows)
                {
                    count = self.scroll_ahead(count, self.margins.cols.len() / width);
                    scrolled_ahead = true;
                }
            }
            let (col, limit) = (self.cursor.col, self.right_limit());
            let fitting = count.min(self.room().div_ceil(width)).min((limit - col) / width);
            let end = col + fitting * width;
            if fitting == 0 {
                return;
            } else if width == 2 {
                let halves = [pen.writing(shown.into(), Shape::LeftHalf), pen.writing(0, Shape::RightHalf)];
                self.put((0..end - col).map(|index| halves[index % 2]));
                self.last_cell = Some((self.cursor.row, end - 2));
            } else {
                if self.mode.contains(Mode::INSERT) {
                    self.insert_characters(fitting);
                }
                self.page.grid[self.cursor.row].fill(
                    col..end,
                    pen.writing(shown.into(), Shape::Narrow),
                    self.cols,
                );
                self.move_past(end, limit);
            }
            count -= fitting;
        }
    }

    /// At the start of the last row, scrolls once for all the rows that `count` characters will fill.
    ///
    /// Returns the count without the rows that would only scroll away again.
    fn scroll_ahead(&mut self, count: usize, per_row: usize) -> usize {
        let height = if self.within_margins() { self.margins.rows.len() } else { 1 };
        let wraps_to_come = (count - 1) / per_row;
        let ahead = wraps_to_come.min(height - 1);
        self.scroll_up(ahead);
        self.cursor.row -= ahead;
        count - wraps_to_come.saturating_sub(height) * per_row
    }
}
