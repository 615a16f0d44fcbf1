//! The shortest way to move the cursor.

use crate::Position;
use crate::terminfo::{Entry, Template};

/// The cost of something that the terminal cannot do. Sums of a few do not overflow.
pub(super) const IMPOSSIBLE: usize = usize::MAX / 8;

/// The length of a sequence, an empty one being a missing capability.
pub(super) fn cost(bytes: &[u8]) -> usize {
    if bytes.is_empty() { IMPOSSIBLE } else { bytes.len() }
}

/// Something the terminal can do once, or a given number of times.
pub(super) struct Repeatable {
    once: Vec<u8>,
    many: Template,
}

impl Repeatable {
    pub(super) fn new(entry: &Entry, once: &str, many: &str) -> Repeatable {
        Repeatable { once: entry.string(once), many: entry.template(many) }
    }

    pub(super) fn cost(&mut self, count: usize) -> usize {
        cost(&self.once).saturating_mul(count).min(cost(self.many.one(count)))
    }

    pub(super) fn send(&mut self, count: usize, out: &mut Vec<u8>) {
        let at_once = self.many.one(count);
        if cost(&self.once).saturating_mul(count) <= cost(at_once) {
            (0..count).for_each(|_| out.extend_from_slice(&self.once));
        } else {
            out.extend_from_slice(at_once);
        }
    }
}

/// Motion along the rows or along the columns.
struct Axis {
    back: Repeatable,
    forward: Repeatable,
    absolute: Template,
}

impl Axis {
    fn relative(&mut self, from: usize, to: usize) -> &mut Repeatable {
        if to < from { &mut self.back } else { &mut self.forward }
    }

    fn cost(&mut self, from: usize, to: usize) -> usize {
        if from == to {
            return 0;
        }
        self.relative(from, to).cost(from.abs_diff(to)).min(cost(self.absolute.one(to)))
    }

    fn send(&mut self, from: usize, to: usize, out: &mut Vec<u8>) {
        if from == to {
            return;
        }
        if cost(self.absolute.one(to)) < self.relative(from, to).cost(from.abs_diff(to)) {
            out.extend_from_slice(self.absolute.one(to));
        } else {
            self.relative(from, to).send(from.abs_diff(to), out);
        }
    }
}

pub(super) struct Motion {
    address: Template,
    home: Vec<u8>,
    carriage_return: Vec<u8>,
    rows: Axis,
    cols: Axis,
}

impl Motion {
    pub(super) fn new(entry: &Entry) -> Motion {
        let axis = |back: [&str; 2], forward: [&str; 2], absolute: &str| Axis {
            back: Repeatable::new(entry, back[0], back[1]),
            forward: Repeatable::new(entry, forward[0], forward[1]),
            absolute: entry.template(absolute),
        };
        Motion {
            address: entry.template("cup"),
            home: entry.string("home"),
            carriage_return: entry.string("cr"),
            rows: axis(["cuu1", "cuu"], ["cud1", "cud"], "vpa"),
            cols: axis(["cub1", "cub"], ["cuf1", "cuf"], "hpa"),
        }
    }

    /// `retypable` is the text just left of `to`, as far as printing it again would change nothing.
    pub(super) fn send(&mut self, from: Option<Position>, to: Position, retypable: &[u8], out: &mut Vec<u8>) {
        let retyped = |col: usize| {
            let start = retypable.len().checked_sub(to.col.checked_sub(col)?)?;
            Some(&retypable[start..])
        };
        let origin = Position::default();
        let starts = [
            from.map(|from| (&[][..], from)),
            from.filter(|_| !self.carriage_return.is_empty())
                .map(|from| (&self.carriage_return[..], Position { col: 0, ..from })),
            (!self.home.is_empty() && to.row == 0).then_some((&self.home[..], origin)),
        ];
        let mut best = (cost(self.address.two(to.row, to.col)), None);
        for (prefix, start) in starts.into_iter().flatten() {
            let moving = self.cols.cost(start.col, to.col);
            let text = retyped(start.col).filter(|text| text.len() < moving);
            let total = prefix.len() + self.rows.cost(start.row, to.row) + text.map_or(moving, <[u8]>::len);
            if total < best.0 {
                best = (total, Some((prefix, start, text)));
            }
        }
        let Some((prefix, start, text)) = best.1 else {
            return out.extend_from_slice(self.address.two(to.row, to.col));
        };
        out.extend_from_slice(prefix);
        self.rows.send(start.row, to.row, out);
        match text {
            Some(text) => out.extend_from_slice(text),
            None => self.cols.send(start.col, to.col, out),
        }
    }
}
