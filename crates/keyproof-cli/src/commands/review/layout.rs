//! Where frames go: side by side, stacked, or cut to the part that fits.

use keyproof_curses::{Position, Size};

/// Between panes that stand side by side.
const GAP: usize = 1;

/// Side by side, a pane takes this many columns at least, for its label.
const MIN_COLS: usize = 8;

/// A few long rows read better than many short ones, so long as this many fit.
const MIN_ROWS: usize = 3;

/// Panes of one size, so that they scroll together.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Layout {
    /// The top left corner of each pane's border. If two do not fit, there is one.
    pub(super) corners: Vec<Position>,
    /// How much of a frame each shows.
    pub(super) view: Size,
    /// Whether there are borders at the sides. They give way so that 80 columns fit in 80.
    pub(super) walls: bool,
}

impl Layout {
    /// The best use of `room` for `count` frames, the larger of which has this size.
    pub(super) fn choose(count: usize, frame: Size, room: Size) -> Self {
        let (beside, stacked) = (Self::beside(frame, room), Self::stacked(2, frame, room));
        let area = |layout: &Self| layout.view.rows * layout.view.cols;
        let is_tall = |layout: &Self| layout.view.rows >= MIN_ROWS.min(frame.rows);
        let merit = |layout: &Self| (if is_tall(layout) { layout.view.cols } else { 0 }, area(layout));
        let best = if merit(&stacked) > merit(&beside) { stacked } else { beside };
        if count < 2 || area(&best) == 0 { Self::stacked(1, frame, room) } else { best }
    }

    fn beside(frame: Size, room: Size) -> Self {
        let half = room.cols.saturating_sub(GAP) / 2;
        let cols = if half < MIN_COLS { 0 } else { frame.cols.min(half - 2) };
        let view = Size { rows: frame.rows.min(room.rows.saturating_sub(2)), cols };
        Self { corners: vec![(0, 0).into(), (0, (cols + 2).max(MIN_COLS) + GAP).into()], view, walls: true }
    }

    fn stacked(count: usize, frame: Size, room: Size) -> Self {
        let rows = frame.rows.min((room.rows / count).saturating_sub(2));
        Self {
            corners: (0..count).map(|pane| (pane * (rows + 2), 0).into()).collect(),
            view: Size { rows, cols: frame.cols.min(room.cols) },
            walls: frame.cols + 2 <= room.cols,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The corners of the panes for two 80x24 frames, and the columns and rows that each shows.
    fn for_room(cols: usize, rows: usize) -> (Vec<(usize, usize)>, (usize, usize)) {
        let layout = Layout::choose(2, Size { rows: 24, cols: 80 }, Size { rows, cols });
        (layout.corners.iter().map(|at| (at.row, at.col)).collect(), (layout.view.cols, layout.view.rows))
    }

    #[test]
    fn frames_stand_side_by_side_if_they_fit_and_else_are_stacked() {
        assert_eq!(for_room(165, 60), (vec![(0, 0), (0, 83)], (80, 24)));
        assert_eq!(for_room(164, 60), (vec![(0, 0), (26, 0)], (80, 24)));
    }

    #[test]
    fn frames_that_fit_neither_way_keep_their_rows_whole() {
        assert_eq!(for_room(80, 20), (vec![(0, 0), (10, 0)], (80, 8)));
        assert_eq!(for_room(10, 4), (vec![(0, 0)], (10, 2)));
    }

    #[test]
    fn no_pane_reaches_outside_the_room() {
        for (rows, cols) in (3..40).flat_map(|rows| (1..50).map(move |cols| (rows, cols))) {
            let layout = Layout::choose(2, Size { rows: 7, cols: 19 }, Size { rows, cols });
            let width = layout.view.cols + if layout.walls { 2 } else { 0 };
            assert!(layout.view.rows > 0 && layout.view.cols > 0, "{layout:?}");
            for corner in &layout.corners {
                assert!(
                    corner.row + layout.view.rows + 2 <= rows && corner.col + width <= cols,
                    "{layout:?}"
                );
            }
        }
    }
}
