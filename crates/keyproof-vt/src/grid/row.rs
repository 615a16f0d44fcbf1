//! One row of cells.

use std::ops::Range;

use super::slot::{Shape, Slot};
use super::tables::Marks;

/// A row stores its cells only as far as they differ; one `tail` cell stands for all the rest.
///
/// Clearing a row, or erasing to its end, therefore costs the same at any width. A row does not know its
/// width: callers keep within the screen's. No operation leaves half of a wide character behind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    slots: Vec<Slot>,
    tail: Slot,
    /// Stored cells that are known to be alike and narrow, because one fill wrote them. It spares a pass
    /// over the blanks between side margins, which the tail cannot stand for.
    filled: Range<u16>,
    /// How many columns of text the row had when autowrap continued it on the next row; 0 if it did not.
    wrapped_at: u16,
}

impl Row {
    /// The column at which the row's text continues on the next row, if it does.
    pub(crate) fn wrapped_at(&self) -> Option<u16> {
        (self.wrapped_at > 0).then_some(self.wrapped_at)
    }

    #[inline]
    pub(crate) fn set_wrapped_at(&mut self, col: usize) {
        self.wrapped_at = col as u16;
    }

    #[inline]
    pub(crate) fn clear_wrap(&mut self) {
        self.wrapped_at = 0;
    }

    /// Appends the row's text without its trailing spaces, except for those before a wrap.
    pub(super) fn push_text(&self, cols: usize, keep_wrapped: bool, marks: &Marks, text: &mut String) {
        let is_text = |slot: Slot| Marks::single(slot.code()) != Some(' ');
        let stored = if is_text(self.tail) { cols } else { self.slots.len() };
        let end = (0..stored).rposition(|col| is_text(self.get(col))).map_or(0, |last| last + 1);
        let end = if keep_wrapped { end.max(self.wrapped_at.into()) } else { end };
        for slot in (0..end).map(|col| self.get(col)).filter(|slot| slot.shape() != Shape::RightHalf) {
            marks.push_text(slot.code(), text);
        }
    }

    #[inline]
    pub(crate) fn get(&self, col: usize) -> Slot {
        self.slots.get(col).copied().unwrap_or(self.tail)
    }

    /// The cells as far as any may differ from an empty one.
    pub(crate) fn used(&self, cols: usize) -> impl Iterator<Item = Slot> {
        let rest = if self.tail == Slot::EMPTY { 0 } else { cols - self.slots.len() };
        self.slots.iter().copied().chain(std::iter::repeat_n(self.tail, rest))
    }

    /// The narrow cell that all of `cols` hold, if that is known without reading them.
    #[inline]
    pub(super) fn filling(&self, cols: &Range<usize>) -> Option<Slot> {
        let Some(&first) = self.slots.get(cols.start) else { return Some(self.tail) };
        (usize::from(self.filled.start) <= cols.start && cols.end <= self.filled.end.into()).then_some(first)
    }

    /// Every stored cell, for renumbering table entries.
    pub(super) fn stored_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.slots.iter_mut().chain([&mut self.tail])
    }

    /// Applies `change`, which must keep a cell's shape, to the cells in `cols`.
    #[inline]
    pub(crate) fn update(&mut self, cols: Range<usize>, width: usize, mut change: impl FnMut(&mut Slot)) {
        if cols.end == width {
            let stored = cols.start..self.slots.len().max(cols.start);
            self.slots_mut(stored).iter_mut().for_each(&mut change);
            change(&mut self.tail);
        } else {
            self.slots_mut(cols).iter_mut().for_each(change);
        }
    }

    #[inline]
    pub(crate) fn slots_mut(&mut self, cols: Range<usize>) -> &mut [Slot] {
        self.extend_to(cols.end);
        self.filled = 0..0;
        &mut self.slots[cols]
    }

    #[inline]
    fn extend_to(&mut self, len: usize) {
        if self.slots.len() < len {
            self.slots.resize(len, self.tail);
        }
    }

    #[inline]
    fn end_at(&mut self, len: usize) {
        self.slots.truncate(len);
        self.extend_to(len);
    }

    /// Blanks a wide character that lies across the left edge of `col`.
    #[inline]
    pub(crate) fn cut(&mut self, col: usize) {
        if self.slots.get(col).is_some_and(|slot| slot.shape() == Shape::RightHalf) {
            for slot in &mut self.slots[col - 1..=col] {
                *slot = slot.pen();
            }
        }
    }

    /// Whether `col` is the first of the cells that the tail stands for.
    #[inline]
    pub(crate) fn ends_at(&self, col: usize) -> bool {
        col == self.slots.len()
    }

    /// Overwrites the first cells that the tail stands for.
    #[inline]
    pub(crate) fn push<const N: usize>(&mut self, slots: [Slot; N]) {
        self.slots.extend_from_slice(&slots);
    }

    /// Overwrites cells from `col` on.
    #[inline]
    pub(crate) fn write(&mut self, col: usize, slots: impl ExactSizeIterator<Item = Slot>) {
        let end = col + slots.len();
        self.filled = 0..0;
        self.cut(col);
        if end >= self.slots.len() {
            self.end_at(col);
            self.slots.extend(slots);
        } else {
            self.cut(end);
            self.slots[col..end].iter_mut().zip(slots).for_each(|(old, new)| *old = new);
        }
    }

    /// Makes every cell the narrow `slot`.
    #[inline]
    pub(crate) fn clear(&mut self, slot: Slot) {
        self.slots.clear();
        self.filled = 0..0;
        self.wrapped_at = 0;
        self.tail = slot;
    }

    /// Sets the cells in `cols` to the narrow `slot`, in a row that is `width` wide.
    #[inline]
    pub(crate) fn fill(&mut self, cols: Range<usize>, slot: Slot, width: usize) {
        if cols.is_empty() || self.filling(&cols) == Some(slot) {
            return;
        }
        if cols.end == width || slot == self.tail && cols.end >= self.slots.len() {
            self.cut(cols.start);
            self.end_at(cols.start);
            (self.tail, self.filled) = (slot, 0..0);
        } else {
            self.write(cols.start, cols.clone().map(|_| slot));
            self.filled = cols.start as u16..cols.end as u16;
        }
    }

    /// Like [`Row::fill`], but leaves protected cells alone.
    pub(crate) fn fill_unprotected(&mut self, cols: Range<usize>, slot: Slot, width: usize) {
        if cols.end == width {
            self.clear_wrap();
        }
        if self.tail.is_protected() {
            self.extend_to(cols.end);
        }
        let mut start = cols.start;
        for col in cols.start..cols.end.min(self.slots.len()) {
            if self.get(col).is_protected() {
                self.fill(start..col, slot, width);
                start = col + 1;
            }
        }
        self.fill(start..cols.end, slot, width);
    }

    #[inline]
    fn holds_only(&self, cols: &Range<usize>, slot: Slot) -> bool {
        self.filling(cols)
            .map_or_else(|| cols.clone().rev().all(|col| self.get(col) == slot), |all| all == slot)
    }

    /// Moves the cells in `cols` right by `count`, dropping those pushed out.
    pub(crate) fn insert(&mut self, cols: Range<usize>, count: usize, blank: Slot, width: usize) {
        self.clear_wrap();
        if count >= cols.len() || self.holds_only(&cols, blank) {
            return self.fill(cols, blank, width);
        }
        for edge in [cols.start, cols.end - count, cols.end] {
            self.cut(edge);
        }
        let slots = self.slots_mut(cols);
        slots.copy_within(..slots.len() - count, count);
        slots[..count].fill(blank);
    }

    /// Moves the cells in `cols` left by `count`, dropping those pushed out.
    pub(crate) fn delete(&mut self, cols: Range<usize>, count: usize, blank: Slot, width: usize) {
        self.clear_wrap();
        if count >= cols.len() || self.holds_only(&cols, blank) {
            return self.fill(cols, blank, width);
        }
        for edge in [cols.start, cols.start + count, cols.end] {
            self.cut(edge);
        }
        let slots = self.slots_mut(cols);
        let kept = slots.len() - count;
        slots.copy_within(count.., 0);
        slots[kept..].fill(blank);
    }

    /// Overwrites cells from `col` on with the `cols` of `source`. A wide character cut by either end is blanked.
    pub(super) fn copy_from(&mut self, source: &Row, cols: Range<usize>, col: usize, width: usize) {
        let stored = source.slots.get(cols.start..cols.end.min(source.slots.len())).unwrap_or_default();
        if !stored.is_empty() {
            self.write(col, stored.iter().copied());
            for (edge, cut_shape) in [(col, Shape::RightHalf), (col + stored.len() - 1, Shape::LeftHalf)] {
                if self.slots[edge].shape() == cut_shape {
                    self.slots[edge] = self.slots[edge].pen();
                }
            }
        }
        self.fill(col + stored.len()..col + cols.len(), source.tail, width);
    }

    /// Cuts the row short or pads it with empty cells. A row that is cut no longer leads to the next.
    pub(super) fn resize(&mut self, old_cols: usize, cols: usize) {
        if cols < self.wrapped_at.into() {
            self.clear_wrap();
        }
        if cols < old_cols {
            self.cut(cols);
            self.slots.truncate(cols);
            self.filled = 0..0;
        } else if cols > old_cols && self.tail != Slot::EMPTY {
            self.extend_to(old_cols);
            self.tail = Slot::EMPTY;
        }
    }

    /// Panics if the row is too long, holds half of a wide character, or is wrong about what is filled.
    pub(super) fn check(&self, cols: usize) {
        assert!(self.slots.len() <= cols, "a row is wider than the screen");
        assert!(usize::from(self.wrapped_at) <= cols, "a row wraps past the screen's edge");
        assert_eq!(self.tail.shape(), Shape::Narrow);
        let filled = &self.slots[self.filled.start.into()..self.filled.end.into()];
        assert!(filled.iter().all(|&slot| slot == filled[0] && slot.shape() == Shape::Narrow));
        assert_ne!(self.get(0).shape(), Shape::RightHalf, "a row begins with half a character");
        for col in 0..self.slots.len() {
            let (left, right) = (self.get(col).shape(), self.get(col + 1).shape());
            assert_eq!(left == Shape::LeftHalf, right == Shape::RightHalf, "half a character near {col}");
        }
    }
}
