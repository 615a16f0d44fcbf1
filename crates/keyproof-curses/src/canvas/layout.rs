//! Subwindows, copies and changes of size.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::Canvas;
use crate::cell::Part;
use crate::grid::{Damage, Grid, mend};
use crate::{Cell, Error, Position, Result, Size};

impl Canvas {
    /// A canvas that shows the cells of `parent` from `at` on.
    pub(crate) fn inside(parent: &Rc<RefCell<Canvas>>, size: Size, at: Position) -> Result<Canvas> {
        let outer = parent.borrow();
        outer.size.must_hold(size.checked()?, at)?;
        Ok(Canvas {
            offset: outer.offset + at,
            parent: Some(Rc::clone(parent)),
            in_parent: at,
            rows_above: outer.rows_above,
            is_pad: outer.is_pad,
            style: outer.style,
            background: outer.background,
            ..Canvas::view(Rc::clone(&outer.grid), size, outer.origin + at)
        })
    }

    /// A copy with cells of its own.
    pub(crate) fn duplicate(&self) -> Canvas {
        let grid = Rc::new(RefCell::new(Grid::new(self.size, self.background)));
        let mut copy = Canvas { grid, offset: Position::default(), parent: None, ..self.clone() };
        for row in 0..self.size.rows {
            self.read(row, |cells| copy.paste(Position { row, col: 0 }, cells, |_| true));
        }
        copy
    }

    /// Writes those of `source` that `wanted` picks, which must fit in the row.
    pub(crate) fn paste(&mut self, at: Position, source: &[Cell], wanted: impl Fn(&Cell) -> bool) {
        let blank = self.background;
        self.edit(at.row, at.col..at.col + source.len(), |cells| {
            for (cell, new) in cells.iter_mut().zip(source).filter(|(_, new)| wanted(new)) {
                *cell = *new;
            }
            for seam in 1..cells.len() {
                mend(cells, seam, blank);
            }
        });
    }

    /// Where the top left cell is in the parent.
    pub(crate) fn place_in_parent(&self) -> Option<Position> {
        self.parent.as_ref().map(|_| self.in_parent)
    }

    /// Shows another part of the parent, at the same place on the screen.
    pub(crate) fn move_in_parent(&mut self, to: Position) -> Result<()> {
        let parent = self.parent.clone().ok_or(Error::WrongKind("a subwindow"))?;
        let outer = parent.borrow();
        if outer.size.must_hold(self.size, to).is_err() {
            // ncurses cuts a subwindow when its parent shrinks, and programs then count on this move.
            let cut = self.room().map_or(self.size, |room| self.size.within(room));
            outer.size.must_hold(cut, to)?;
            self.resize(cut)?;
        }
        (self.in_parent, self.offset) = (to, outer.offset + to);
        self.touched = Damage::full(self.size);
        Ok(())
    }

    /// The most that a subwindow can grow to, from the cell of its parent that is nearest to its corner.
    pub(super) fn room(&self) -> Option<Size> {
        let outer = self.parent.as_ref()?.borrow().size;
        Some(outer.beyond(outer.nearest(self.in_parent)))
    }

    pub(crate) fn resize(&mut self, size: Size) -> Result<()> {
        let old = self.size;
        size.checked()?;
        if let Some((parent, room)) = self.parent.clone().zip(self.room()) {
            room.must_hold(size, Position::default())?;
            // The parent may have shrunk, or moved within its own.
            self.in_parent = parent.borrow().size.nearest(self.in_parent);
            self.offset = parent.borrow().offset + self.in_parent;
            self.size = size;
        } else {
            let held = self.grid.borrow().size();
            let needed = Size { rows: held.rows.max(size.rows), cols: held.cols.max(size.cols) }.checked()?;
            self.grid.borrow_mut().resize(needed, self.background);
            // Cells outside both sizes are blanked, so none comes back when the window grows again.
            self.size = needed;
            self.touched = Damage::full(needed);
            let kept = size.within(old);
            for row in 0..needed.rows {
                self.fill(row, if row < kept.rows { kept.cols } else { 0 }..needed.cols, self.background);
            }
            self.size = size;
        }
        self.touched = Damage::full(size);
        let end = if self.region.end == old.rows { size.rows } else { self.region.end.min(size.rows) };
        self.region = self.region.start.min(end - 1)..end;
        self.place(self.cursor);
        Ok(())
    }

    /// Marks here what is marked as touched in `other`, which shares the grid.
    fn take_damage_of(&mut self, other: &Canvas) {
        for row in 0..self.size.rows {
            let Some(theirs) = (self.offset.row + row).checked_sub(other.offset.row) else { continue };
            let cols = other.touched.get(theirs);
            if cols.is_empty() {
                continue;
            }
            // A change at a subwindow's edge may have reached the outer half of a wide character.
            let start = (other.offset.col + cols.start).saturating_sub(usize::from(cols.start == 0));
            let end = other.offset.col + cols.end + usize::from(cols.end == other.size.cols);
            let mine = |col: usize| col.saturating_sub(self.offset.col).min(self.size.cols);
            self.touched.add(row, mine(start)..mine(end));
        }
    }

    /// Marks here what lies on the screen where `other` is marked as touched.
    pub(crate) fn take_damage_on_screen(&mut self, other: &Canvas) {
        let (mine, theirs) = (self.screen_origin(), other.screen_origin());
        for row in 0..self.size.rows {
            let Some(their_row) = (mine.row + row).checked_sub(theirs.row) else { continue };
            let cols = other.touched.get(their_row);
            if cols.is_empty() {
                continue;
            }
            // The column on each side may hold half of a wide character whose other half was covered.
            let (start, end) = ((theirs.col + cols.start).saturating_sub(1), theirs.col + cols.end + 1);
            let here = |col: usize| col.saturating_sub(mine.col).min(self.size.cols);
            let cols = self.whole_characters(row, here(start)..here(end));
            self.touched.add(row, cols);
        }
    }

    /// `cols`, grown within the window to take in both halves of a wide character.
    fn whole_characters(&self, row: usize, cols: Range<usize>) -> Range<usize> {
        if cols.is_empty() {
            return cols;
        }
        self.read(row, |cells| {
            let start = cols.start.saturating_sub((cells[cols.start].part == Part::Right).into());
            start..cells.len().min(cols.end + usize::from(cells[cols.end - 1].part == Part::Left))
        })
    }

    fn ancestors(&self) -> impl Iterator<Item = Rc<RefCell<Canvas>>> + use<> {
        std::iter::successors(self.parent.clone(), |canvas| canvas.borrow().parent.clone())
    }

    pub(crate) fn sync_down(&mut self) {
        self.ancestors().for_each(|ancestor| self.take_damage_of(&ancestor.borrow()));
    }

    pub(crate) fn sync_up(&self) {
        self.ancestors().for_each(|ancestor| ancestor.borrow_mut().take_damage_of(self));
    }
}
