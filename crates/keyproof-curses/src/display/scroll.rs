//! Finding rows that have only moved, and having the terminal move them.

use std::ops::Range;

use super::motion::{IMPOSSIBLE, Repeatable};
use super::output::Output;
use super::row::distance;
use super::{Display, UNKNOWN};
use crate::grid::{Grid, vacated};
use crate::terminfo::{Entry, Template};
use crate::{Cell, Position};

/// The usual length of a motion sequence.
const MOTION_COST: usize = 6;
/// Bounds the work in one update. Further moved blocks are simply drawn.
const MAX_SCROLLS: usize = 8;

/// The terminal's ways to move rows.
pub(super) struct Scrolling {
    up: Repeatable,
    down: Repeatable,
    insert: Repeatable,
    delete: Repeatable,
    region: Template,
    /// Rows that scroll in may hold old text.
    remembers: bool,
}

impl Scrolling {
    pub(super) fn new(entry: &Entry) -> Scrolling {
        Scrolling {
            up: Repeatable::new(entry, "ind", "indn"),
            down: Repeatable::new(entry, "ri", "rin"),
            insert: Repeatable::new(entry, "il1", "il"),
            delete: Repeatable::new(entry, "dl1", "dl"),
            region: entry.template("csr"),
            remembers: entry.flag("da") || entry.flag("db") || entry.flag("ndscr"),
        }
    }

    fn index(&mut self, lines: isize) -> &mut Repeatable {
        if lines > 0 { &mut self.up } else { &mut self.down }
    }
}

/// `rows` move up by `lines`, or down if it is negative.
#[derive(Clone)]
struct Scroll {
    rows: Range<usize>,
    lines: isize,
}

#[derive(Clone, Copy)]
enum Method {
    /// Index at the edge, within a scrolling region unless the whole screen moves.
    Index,
    /// Delete rows at one end and insert as many at the other.
    DeleteInsert,
}

impl Output {
    fn cheapest_method(&mut self, Scroll { rows, lines }: &Scroll) -> (usize, Method) {
        let (count, ways) = (lines.unsigned_abs(), &mut self.scrolling);
        let region = match (rows.len() == self.size.rows, ways.region.exists()) {
            (true, _) => 0,
            (false, true) => 2 * ways.region.two(rows.start, rows.end - 1).len() + MOTION_COST,
            (false, false) => IMPOSSIBLE,
        };
        let index = region + MOTION_COST + ways.index(*lines).cost(count);
        let (delete, insert) = (MOTION_COST + ways.delete.cost(count), MOTION_COST + ways.insert.cost(count));
        let edit = match (rows.end == self.size.rows, *lines > 0) {
            (true, true) => delete,
            (true, false) => insert,
            (false, _) => delete + insert,
        };
        if index <= edit { (index, Method::Index) } else { (edit, Method::DeleteInsert) }
    }

    /// Returns what the vacated rows are filled with, which is `hope` if that can be arranged.
    fn scroll(&mut self, Scroll { rows, lines }: &Scroll, method: Method, hope: Cell) -> Cell {
        let (count, last) = (lines.unsigned_abs(), self.size.rows - 1);
        let blank = self.prepare_to_erase(hope);
        let go = |output: &mut Output, row: usize| {
            output.move_to(Position { row, col: 0 }, &[]);
            output.prepare_to_erase(hope);
        };
        let set_region = |output: &mut Output, top: usize, bottom: usize| {
            if rows.len() <= last {
                output.bytes.extend_from_slice(output.scrolling.region.two(top, bottom));
                output.at = None;
            }
        };
        match method {
            Method::Index => {
                set_region(self, rows.start, rows.end - 1);
                go(self, if *lines > 0 { rows.end - 1 } else { rows.start });
                self.scrolling.index(*lines).send(count, &mut self.bytes);
                set_region(self, 0, last);
            }
            Method::DeleteInsert => {
                let far = (rows.end <= last).then_some(rows.end - count);
                let (delete_at, insert_at) =
                    if *lines > 0 { (Some(rows.start), far) } else { (far, Some(rows.start)) };
                if let Some(row) = delete_at {
                    go(self, row);
                    self.scrolling.delete.send(count, &mut self.bytes);
                }
                if let Some(row) = insert_at {
                    go(self, row);
                    self.scrolling.insert.send(count, &mut self.bytes);
                }
            }
        }
        if self.scrolling.remembers { UNKNOWN } else { blank }
    }
}

impl Display {
    /// Scrolls the terminal for as long as that saves bytes. Hashes only suggest scrolls: the rows are
    /// compared cell by cell afterwards, so a collision cannot spoil the picture.
    pub(super) fn scroll_moved_rows(&mut self) {
        let size = self.size();
        let wanted = hashes(&self.wanted);
        for _ in 0..MAX_SCROLLS {
            let shown = hashes(&self.shown);
            let Some(block) = longest_moved_block(&shown, &wanted) else { return };
            // Moving more rows can be cheaper, if it reaches an edge of the screen.
            let Range { start, end } = block.rows;
            let mut choices = vec![start..end, start..size.rows, 0..size.rows];
            choices.dedup();
            let mut best = (0, None);
            for rows in choices {
                let scroll = Scroll { rows, lines: block.lines };
                let (cost, method) = self.output.cheapest_method(&scroll);
                let saved = self.cells_saved(&scroll, &shown, &wanted).saturating_sub(cost);
                if saved > best.0 {
                    best = (saved, Some((scroll, method)));
                }
            }
            let Some((scroll, method)) = best.1 else { return };
            let empty = vacated(&scroll.rows, scroll.lines);
            let blank = self.output.scroll(&scroll, method, self.wanted[empty.start][size.cols - 1]);
            self.shown.rotate(scroll.rows.clone(), scroll.lines);
            empty.for_each(|row| self.shown[row].fill(blank));
            for row in scroll.rows {
                self.damage.add(row, 0..size.cols);
                self.narrow_damage(row);
            }
            if (0..size.rows).filter(|&row| !self.damage.get(row).is_empty()).count() < 2 {
                return;
            }
        }
    }

    fn cells_saved(&self, scroll: &Scroll, shown: &[u64], wanted: &[u64]) -> usize {
        let drawing = |from: usize, to: usize| {
            if shown[from] == wanted[to] {
                0
            } else {
                MOTION_COST + distance(&self.shown[from], &self.wanted[to])
            }
        };
        let empty = vacated(&scroll.rows, scroll.lines);
        let after = |row: usize| {
            if !empty.contains(&row) {
                return drawing(row.wrapping_add_signed(scroll.lines), row);
            }
            let blank =
                Some(self.wanted[row][self.size().cols - 1]).filter(|&cell| self.output.can_erase_to(cell));
            self.wanted[row].iter().filter(|&&cell| Some(cell) != blank).count()
        };
        let before: usize = scroll.rows.clone().map(|row| drawing(row, row)).sum();
        before.saturating_sub(scroll.rows.clone().map(after).sum())
    }
}

fn hashes(grid: &Grid) -> Vec<u64> {
    let mix = |hash: u64, cell: &Cell| {
        let style = u64::from(cell.style.attributes.bits()) << 16 | u64::from(cell.style.pair.0);
        (hash.rotate_left(5) ^ (style << 32 | u64::from(cell.base))).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    (0..grid.size().rows).map(|row| grid[row].iter().fold(0, mix)).collect()
}

/// The scroll that puts the most rows right, among those that move one block of unchanged rows.
fn longest_moved_block(shown: &[u64], wanted: &[u64]) -> Option<Scroll> {
    let mut best = (0, None);
    let mut to = 0;
    while to < wanted.len() {
        let mut skip = 1;
        if shown[to] != wanted[to] {
            for from in (0..shown.len()).filter(|&from| shown[from] == wanted[to]) {
                let length = shown[from..].iter().zip(&wanted[to..]).take_while(|(a, b)| a == b).count();
                let fixed = (to..to + length).filter(|&row| shown[row] != wanted[row]).count();
                let lines = from as isize - to as isize;
                // Of equal blocks the nearest disturbs the fewest other rows.
                let nearer = |other: &Scroll| lines.abs() < other.lines.abs();
                if fixed > best.0 || (fixed == best.0 && best.1.as_ref().is_some_and(nearer)) {
                    best = (fixed, Some(Scroll { rows: from.min(to)..from.max(to) + length, lines }));
                }
                skip = skip.max(length);
            }
        }
        to += skip;
    }
    best.1
}
