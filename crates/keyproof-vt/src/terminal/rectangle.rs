//! The VT420's rectangle operations.

use std::ops::Range;

use super::{Mode, Terminal};
use crate::grid::{Area, Attributes, Marks, Shape, Slot};
use crate::parser::Csi;
use crate::style::Underline;
use crate::width::char_width;

/// What DECCARA and DECRARA do to each attribute they name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Set,
    Reverse,
}

impl Terminal {
    /// The rectangle given as top, left, bottom and right from parameter `first` on. It may be empty.
    fn corners(&self, csi: &Csi, first: usize) -> Area {
        let Area { rows, cols } = self.addressable();
        let span = |within: Range<usize>, index: usize| {
            within.start + csi.or(index, 1) - 1..within.end.min(within.start + csi.or(index + 2, within.end))
        };
        Area { rows: span(rows, first), cols: span(cols, first + 1) }
    }

    fn rectangle(&self, csi: &Csi, first: usize) -> Option<Area> {
        Some(self.corners(csi, first)).filter(|area| !area.rows.is_empty() && !area.cols.is_empty())
    }

    /// DECFRA
    pub(super) fn fill_rectangle(&mut self, csi: &Csi) {
        let c = char::from_u32(csi.get(0).into()).filter(|&c| !c.is_control() && char_width(c) == 1);
        if let Some((c, area)) = c.zip(self.rectangle(csi, 1)) {
            self.page.grid.fill(area, self.cursor.pen.writing(c.into(), Shape::Narrow));
        }
    }

    /// DECERA
    pub(super) fn erase_rectangle(&mut self, csi: &Csi) {
        if let Some(area) = self.rectangle(csi, 0) {
            self.page.grid.fill(area, self.blank());
        }
    }

    /// DECSERA, which respects DECSCA but not SPA.
    pub(super) fn selectively_erase_rectangle(&mut self, csi: &Csi) {
        match self.rectangle(csi, 0) {
            Some(area) if self.protection == super::Protection::Dec => {
                self.erase_unprotected(area, self.blank())
            }
            _ => self.erase_rectangle(csi),
        }
    }

    /// DECCRA
    pub(super) fn copy_rectangle(&mut self, csi: &Csi) {
        let Some(mut source) = self.rectangle(csi, 0) else { return };
        let (target, within) = (self.corners(csi, 5), self.addressable());
        let (row, col) = (target.rows.start, target.cols.start);
        if within.rows.contains(&row) && within.cols.contains(&col) {
            source.rows.end = source.rows.end.min(source.rows.start + self.rows - row);
            source.cols.end = source.cols.end.min(source.cols.start + self.cols - col);
            self.page.grid.copy(source, row, col);
        }
    }

    /// DECCARA and DECRARA. Unless DECSACE asked for a rectangle, the cells run from corner to corner as text does.
    pub(super) fn change_attributes(&mut self, csi: &Csi, change: Change) {
        let Some(Area { rows, cols }) = self.rectangle(csi, 0) else { return };
        let stream = !self.mode.contains(Mode::RECTANGLE_EXTENT);
        let values = csi.values().get(4..).filter(|values| !values.is_empty()).unwrap_or(&[0]);
        for index in rows.clone() {
            let row = &mut self.page.grid[index];
            let start = if stream && index > rows.start { 0 } else { cols.start };
            let end = if stream && index + 1 < rows.end { self.cols } else { cols.end };
            // Both halves of a wide character keep one style.
            let start = start - usize::from(row.get(start).shape() == Shape::RightHalf);
            let end = end + usize::from(row.get(end - 1).shape() == Shape::LeftHalf);
            row.update(start..end, self.cols, |slot| {
                values.iter().for_each(|&value| change_attribute(slot, value, change))
            });
        }
    }

    /// DECRQCRA: the negated sum of the characters and their VT100 attributes.
    pub(super) fn report_checksum(&mut self, csi: &Csi) {
        let mut sum: u16 = 0;
        if let Some(area) = self.rectangle(csi, 2).filter(|_| !self.outbox.is_full()) {
            let cells = area
                .rows
                .map(|row| &self.page.grid[row])
                .flat_map(|row| area.cols.clone().map(|col| row.get(col)));
            // As in xterm, an empty cell counts, as a space, only if it comes first.
            let counted = cells.enumerate().filter(|(index, slot)| *index == 0 || slot.code() != 0);
            sum = counted.map(|(_, slot)| weight(slot)).fold(0, u16::wrapping_sub);
        }
        self.outbox.reply(format_args!("\x1bP{}!~{sum:04X}\x1b\\", csi.get(0)));
    }
}

fn change_attribute(slot: &mut Slot, value: u16, change: Change) {
    let attribute = match value {
        0 => return [22, 24, 25, 27].into_iter().for_each(|value| change_attribute(slot, value, change)),
        22.. if change == Change::Reverse => return,
        4 | 24 => {
            let on = value == 4 && (change == Change::Set || slot.underline() == Underline::None);
            return slot.set_underline(if on { Underline::Single } else { Underline::None });
        }
        1 | 22 => Attributes::BOLD,
        5 | 25 => Attributes::BLINK,
        7 | 27 => Attributes::REVERSE,
        8 | 28 => Attributes::HIDDEN,
        _ => return,
    };
    slot.set_attributes(
        attribute,
        value < 22 && (change == Change::Set || !slot.attributes().contains(attribute)),
    );
}

fn weight(slot: Slot) -> u16 {
    let has = |attribute: Attributes| u16::from(slot.attributes().contains(attribute));
    let underlined = u16::from(slot.underline() != Underline::None);
    let attributes = underlined * 0x10
        + has(Attributes::REVERSE) * 0x20
        + has(Attributes::BLINK) * 0x40
        + has(Attributes::BOLD) * 0x80;
    (Marks::single(slot.code()).unwrap_or(char::REPLACEMENT_CHARACTER) as u16).wrapping_add(attributes)
}
