//! Bringing one row of the terminal up to date.

use std::ops::Range;

use super::motion::cost;
use super::output::Output;
use crate::cell::Part;
use crate::{Cell, Position};

/// No sequence that repeats or erases is shorter than this many characters.
const SHORTEST_RUN: usize = 5;

/// The smallest part of `cols` outside which the rows agree.
pub(super) fn differing(shown: &[Cell], wanted: &[Cell], cols: Range<usize>) -> Range<usize> {
    let pairs = || shown[cols.clone()].iter().zip(&wanted[cols.clone()]);
    match (pairs().position(|(a, b)| a != b), pairs().rposition(|(a, b)| a != b)) {
        (Some(first), Some(last)) => cols.start + first..cols.start + last + 1,
        _ => 0..0,
    }
}

/// How many cells differ: roughly the bytes that it takes to draw them.
pub(super) fn distance(shown: &[Cell], wanted: &[Cell]) -> usize {
    shown.iter().zip(wanted).filter(|(a, b)| a != b).count()
}

/// Makes `shown`, and the terminal, equal to `wanted`. They differ only within `cols`.
pub(super) fn paint(
    output: &mut Output,
    row: usize,
    shown: &mut [Cell],
    wanted: &[Cell],
    cols: Range<usize>,
) {
    let mut painter = Painter { output, row, shown, wanted };
    let mut cols = differing(painter.shown, wanted, cols);
    let blank = wanted[wanted.len() - 1];
    if cols.len() > painter.output.erase_right.len() && painter.output.can_erase_to(blank) {
        let end = text_end(wanted, blank);
        if painter.slide_text(cols.start, end, blank) {
            cols = differing(painter.shown, wanted, cols.start..wanted.len());
        }
        let tail = differing(painter.shown, wanted, end.clamp(cols.start, cols.end)..cols.end);
        if tail.len() > cost(&painter.output.erase_right) {
            painter.draw(cols.start..tail.start);
            return painter.erase_from(tail.start, end, blank);
        }
    }
    painter.draw(cols);
}

/// Where the trailing blanks start.
fn text_end(cells: &[Cell], blank: Cell) -> usize {
    cells.iter().rposition(|cell| *cell != blank).map_or(0, |last| last + 1)
}

struct Painter<'a> {
    output: &'a mut Output,
    row: usize,
    shown: &'a mut [Cell],
    wanted: &'a [Cell],
}

impl Painter<'_> {
    #[inline]
    fn go(&mut self, col: usize) -> Position {
        let to = Position { row: self.row, col };
        self.output.move_to(to, self.shown);
        to
    }

    /// Draws the cells that differ.
    fn draw(&mut self, cols: Range<usize>) {
        let mut col = cols.start;
        // Cells before this are in a run that is already known to be cheapest when printed.
        let mut weighed = col;
        while col < cols.end {
            let cell = self.wanted[col];
            if cell == self.shown[col] {
                col += 1;
                continue;
            }
            let at = self.go(col);
            let mut run = 0;
            if col >= weighed && self.wanted.get(col + SHORTEST_RUN - 1) == Some(&cell) {
                weighed = col + self.wanted[col..cols.end].iter().take_while(|next| **next == cell).count();
                run = differing(self.shown, self.wanted, col..weighed).len();
            }
            let drawn = if run >= SHORTEST_RUN && self.output.put_run(at, cell, run, col + run < cols.end) {
                run
            } else {
                self.output.put(at, cell)
            };
            for col in col..col + drawn {
                self.shown[col] = self.wanted[col];
            }
            col += drawn;
        }
    }

    /// Erases the row from `col` on, or from the cursor if that is past the text, which stops at `end`.
    fn erase_from(&mut self, col: usize, end: usize, blank: Cell) {
        let here = self.output.at.filter(|at| at.row == self.row && (end..col).contains(&at.col));
        let col = self.go(here.map_or(col, |at| at.col)).col;
        self.output.set_style(blank.style);
        self.output.bytes.extend_from_slice(&self.output.erase_right);
        self.shown[col..].fill(blank);
    }

    /// If the end of the text has only moved sideways, moves it by inserting or deleting cells.
    /// The rows agree before `first`, and the wanted text stops at `new_end`.
    fn slide_text(&mut self, first: usize, new_end: usize, blank: Cell) -> bool {
        let old_end = text_end(self.shown, blank);
        if old_end == new_end || old_end.min(new_end) <= first {
            return false;
        }
        let backwards = self.shown[first..old_end].iter().rev().zip(self.wanted[first..new_end].iter().rev());
        let kept = backwards.take_while(|(old, new)| old == new).count();
        let (from, to) = (old_end - kept, new_end - kept);
        let (col, count) = (from.min(to), from.abs_diff(to));
        let splits = |cells: &[Cell], col: usize| cells.get(col).is_some_and(|cell| cell.part == Part::Right);
        if [from, col].iter().any(|&col| splits(self.shown, col)) || splits(self.wanted, col) {
            return false;
        }
        let edit = if to > from { &mut self.output.insert_cells } else { &mut self.output.delete_cells };
        if edit.cost(count) >= distance(&self.shown[to..new_end], &self.wanted[to..new_end]) {
            return false;
        }
        self.draw(first..col);
        self.go(col);
        self.output.set_style(blank.style);
        let rest = &mut self.shown[col..];
        if to > from {
            self.output.insert_cells.send(count, &mut self.output.bytes);
            rest.rotate_right(count);
        } else {
            self.output.delete_cells.send(count, &mut self.output.bytes);
            rest[..count].fill(blank);
            rest.rotate_left(count);
        }
        true
    }
}
