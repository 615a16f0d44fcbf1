//! Following a change of the screen's size, as ncurses does.

use super::Canvas;
use crate::Size;
use crate::session::{Edge, Reserved};

impl Canvas {
    /// Takes its size on the new screen. It is touched all over only if it got narrower or is on reserved
    /// rows, so that the refresh before the next read does not cover other windows with it.
    pub(crate) fn follow_screen(&mut self, old: Size, new: Size, reserved: Reserved) {
        if self.is_pad {
            return;
        }
        let (size, seen) =
            (self.size_on(old, new, reserved), self.size.within(old.beyond(self.screen_origin())));
        if self.edge == Some(Edge::Bottom) {
            let [before, after] = [old, new].map(|screen| reserved.free_part_of(screen).rows);
            self.origin.row = (self.origin.row + after).saturating_sub(before);
        }
        let (touched, moved, got_narrower) = (self.touched.clone(), self.moved, size.cols < self.size.cols);
        // Only a size beyond all limits fails, and then the window keeps the one it had.
        if self.resize(size).is_err() || got_narrower || self.edge.is_some() {
            return;
        }
        self.moved = moved;
        let visible = size.within(new.beyond(self.screen_origin()));
        for row in 0..size.rows {
            self.touched.take(row);
            self.touched.add(row, touched.get(row));
            if row < visible.rows {
                self.touched
                    .add(row, if row < seen.rows { seen.cols.min(visible.cols) } else { 0 }..visible.cols);
            }
        }
    }

    /// A side that spanned the screen still does, and no side is longer than the screen's or the parent's.
    fn size_on(&self, old: Size, new: Size, reserved: Reserved) -> Size {
        let side = |mine: usize, old: usize, new: usize| if mine == old { new } else { mine.min(new) };
        let rows = match self.edge {
            Some(_) => self.size.rows,
            None if self.size.rows == reserved.free_part_of(old).rows => reserved.free_part_of(new).rows,
            None => side(self.size.rows, old.rows, new.rows),
        };
        let size = Size { rows, cols: side(self.size.cols, old.cols, new.cols) };
        self.room().map_or(size, |room| size.within(room))
    }
}
