//! Soft labels: a row at the bottom of the screen that says what the function keys do.

use super::Edge;
use crate::text::width;
use crate::{Attributes, Error, Result, Screen, Style, Window, acs};

/// How the labels are grouped, in the order of `slk_init`'s argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelLayout {
    /// Eight labels: three, two and three.
    ThreeTwoThree,
    /// Eight labels: four and four.
    FourFour,
    /// Twelve labels in fours.
    Twelve,
    /// Twelve labels in fours, under a row that names their keys.
    TwelveWithIndex,
}

impl LabelLayout {
    /// How many labels each group has.
    fn groups(self) -> &'static [usize] {
        match self {
            LabelLayout::ThreeTwoThree => &[3, 2, 3],
            LabelLayout::FourFour => &[4, 4],
            LabelLayout::Twelve | LabelLayout::TwelveWithIndex => &[4, 4, 4],
        }
    }

    fn count(self) -> usize {
        self.groups().iter().sum()
    }

    fn label_width(self) -> usize {
        if self.count() == 8 { 8 } else { 5 }
    }

    /// The column that each label starts in. Labels are one column apart, and the groups share the rest.
    fn columns(self, screen_width: usize) -> Vec<usize> {
        let (groups, step) = (self.groups(), self.label_width() + 1);
        let used = self.count() * step - groups.len();
        let gap = (screen_width.saturating_sub(used) / (groups.len() - 1)).max(1);
        let group_of_each =
            groups.iter().enumerate().flat_map(|(group, &size)| std::iter::repeat_n(group, size));
        group_of_each.enumerate().map(|(index, group)| index * step + group * (gap - 1)).collect()
    }
}

/// Where a text goes in its label, in the order of `slk_set`'s argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each name says all")]
pub enum Alignment {
    Left,
    Center,
    Right,
}

#[derive(Clone)]
struct Label {
    text: String,
    /// The text, padded to the label's width.
    padded: String,
    changed: bool,
}

/// A screen's soft labels.
pub struct SoftLabels {
    window: Window,
    layout: LabelLayout,
    labels: Vec<Label>,
    hidden: bool,
    /// What labels are drawn in from now on.
    pub style: Style,
}

impl SoftLabels {
    /// Takes the rows for them from the screen.
    pub fn new(screen: &Screen, layout: LabelLayout) -> Result<SoftLabels> {
        let rows = if layout == LabelLayout::TwelveWithIndex { 2 } else { 1 };
        let blank = Label { text: String::new(), padded: " ".repeat(layout.label_width()), changed: true };
        // ncurses' quirk: standout only if the entry has `ncv`, and that allows it together with colour.
        let loses_standout = screen.session.entry.borrow().number("ncv").is_none_or(|ncv| ncv & 1 == 1);
        Ok(SoftLabels {
            window: screen.reserve_rows(Edge::Bottom, rows)?,
            layout,
            labels: vec![blank; layout.count()],
            hidden: false,
            style: if loses_standout { Attributes::REVERSE } else { Attributes::STANDOUT }.into(),
        })
    }

    /// A label's text, as much of it as fits.
    pub fn text(&self, index: usize) -> Option<&str> {
        Some(&self.labels.get(index)?.text)
    }

    /// Sets a label's text. Leading blanks are dropped, and it ends at a control character.
    pub fn set(&mut self, index: usize, text: &str, alignment: Alignment) -> Result<()> {
        let label = self.labels.get_mut(index).ok_or(Error::OutOfBounds)?;
        let mut room = self.layout.label_width();
        let fits = |&character: &char| {
            let left = width(character).and_then(|columns| room.checked_sub(columns));
            left.map(|left| room = left).is_some()
        };
        let text: String = text.trim_ascii_start().chars().take_while(fits).collect();
        let before = match alignment {
            Alignment::Left => 0,
            Alignment::Center => room / 2,
            Alignment::Right => room,
        };
        let padded = [&" ".repeat(before), &*text, &" ".repeat(room - before)].concat();
        *label = Label { text, padded, changed: true };
        Ok(())
    }

    /// Has every label drawn again when they are next staged.
    pub fn touch(&mut self) {
        self.labels.iter_mut().for_each(|label| label.changed = true);
    }

    /// Gathers the labels that changed for the next update.
    pub fn stage(&mut self) -> Result<()> {
        if self.hidden {
            return Ok(());
        }
        let (window, size) = (&self.window, self.window.size());
        let columns = self.layout.columns(size.cols);
        window.set_style(Style::NORMAL);
        if size.rows > 1 && self.labels.iter().any(|label| label.changed) {
            window.move_to((0, 0))?.horizontal_line(acs::HLINE, size.cols)?;
            for (index, &col) in columns.iter().enumerate() {
                let _ = window.move_to((0, col)).and_then(|window| write!(window, "F{}", index + 1));
            }
        }
        window.set_style(self.style);
        for (label, col) in self.labels.iter_mut().zip(columns).filter(|(label, _)| label.changed) {
            // On a narrow screen the last labels are cut or left out.
            let _ = window.move_to((size.rows - 1, col)).and_then(|window| window.add_str(&label.padded));
            label.changed = false;
        }
        window.stage()
    }

    /// Takes the labels off the screen now, leaving the background of `stdscr`.
    pub fn hide(&mut self, screen: &Screen) -> Result<()> {
        self.hidden = true;
        self.window.set_background(screen.stdscr().background())?;
        self.window.erase();
        self.window.refresh()
    }

    /// Puts the labels back on the screen now.
    pub fn show(&mut self, screen: &Screen) -> Result<()> {
        self.hidden = false;
        self.touch();
        self.stage()?;
        screen.update()
    }

    /// Lays the labels out again for a screen of another size.
    pub fn follow_screen(&mut self, screen: &Screen) -> Result<()> {
        if self.hidden { Ok(()) } else { self.hide(screen).and_then(|()| self.show(screen)) }
    }
}
