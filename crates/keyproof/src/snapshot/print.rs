//! A snapshot, and each frame in it, as the text that is stored.

use std::fmt;

use keyproof_vt::{Screen, Style, Underline};

use super::{Block, Snapshot};
use crate::model::{Exit, Frame, visible_cursor};
use crate::text::{bordered, printable, quoted, word};

/// What parts one block of a snapshot from the next. No block has an empty line within it.
pub(super) const BETWEEN_BLOCKS: &str = "\n\n";

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separators = std::iter::once("").chain(std::iter::repeat(BETWEEN_BLOCKS));
        separators.zip(&self.blocks).try_for_each(|(separator, block)| write!(f, "{separator}{block}"))
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Term(name) => write!(f, "term {name}"),
            Self::Frame(frame) => frame.fmt(f),
            Self::Attachment(attachment) => attachment.fmt(f),
            Self::End { reports, exit } => write!(f, "end{}", Outcome { reports, exit: *exit }),
            Self::Damaged { text, .. } => f.write_str(text),
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let screen = &self.screen;
        let cursor = cursor_word(visible_cursor(screen));
        writeln!(f, "frame {}: {}, cursor {cursor}, bells {}", word(&self.name), screen.size(), self.bells)?;
        f.write_str(&bordered(screen))?;
        for row in 0..screen.size().rows {
            for run in style_runs(screen, row) {
                write!(f, "\n{row},{run}")?;
            }
        }
        Outcome::of(self).fmt(f)
    }
}

pub(super) fn cursor_word(cursor: Option<keyproof_vt::Position>) -> String {
    cursor.map_or_else(|| "hidden".to_owned(), |position| position.to_string())
}

/// Reports and an exit status. It is shown with each on a new line.
#[derive(Default)]
pub(super) struct Outcome<'a> {
    pub(super) reports: &'a [String],
    pub(super) exit: Option<Exit>,
}

impl<'a> Outcome<'a> {
    pub(super) fn of(frame: &'a Frame) -> Self {
        Self { reports: &frame.reports, exit: frame.exit }
    }
}

impl fmt::Display for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for report in self.reports {
            // Editors trim the ends of lines, so quotes must guard any blanks there.
            if report.is_empty() || report.trim() != report || printable(report) != *report {
                write!(f, "\nreport (quoted): {}", quoted(report))?;
            } else {
                write!(f, "\nreport: {report}")?;
            }
        }
        self.exit.iter().try_for_each(|exit| write!(f, "\nexit: {exit}"))
    }
}

/// Neighbouring cells of one row that share a style.
#[derive(Debug)]
pub(crate) struct StyleRun<'a> {
    /// The first column.
    pub(crate) first: u16,
    /// The last column.
    pub(crate) last: u16,
    /// The style of them all.
    pub(crate) style: Style,
    /// Their hyperlink.
    pub(crate) link: Option<&'a str>,
}

impl fmt::Display for StyleRun<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first)?;
        if self.last > self.first {
            write!(f, "-{}", self.last)?;
        }
        if self.style != Style::default() {
            write!(f, " {}", self.style)?;
        }
        self.link.iter().try_for_each(|link| write!(f, " link={}", word(link)))
    }
}

/// What can be seen of a style in a cell with no glyph.
fn on_blank(style: Style) -> Style {
    if style.reverse || style.strike || style.overline || style.underline != Underline::None {
        return style;
    }
    let mut visible = Style::default();
    visible.bg = style.bg;
    visible
}

/// The styled runs of a row. Programs differ in whether they colour the blanks between words, and it
/// cannot be seen, so blanks join the runs on both sides of them whenever that would look the same.
pub(crate) fn style_runs(screen: &Screen, row: u16) -> Vec<StyleRun<'_>> {
    let mut runs: Vec<StyleRun<'_>> = Vec::new();
    let mut blanks_only = false;
    for (col, cell) in (0..).zip(screen.cells(row)) {
        let blank = cell.text() == " ";
        let (style, link) = (if blank { on_blank(cell.style()) } else { cell.style() }, cell.hyperlink());
        let same = |run: &StyleRun<'_>, style: Style| run.style == style && run.link == link;
        match runs.as_mut_slice() {
            [.., before, gap]
                if blanks_only && !blank && same(before, style) && same(gap, on_blank(style)) =>
            {
                before.last = col;
                runs.pop();
            }
            [.., run] if same(run, style) => run.last = col,
            _ => {
                runs.push(StyleRun { first: col, last: col, style, link });
                blanks_only = true;
            }
        }
        blanks_only &= blank;
    }
    runs.retain(|run| run.style != Style::default() || run.link.is_some());
    runs
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    fn frame(bytes: &str) -> Frame {
        let mut emulator = Emulator::new(Size::new(8, 2));
        emulator.feed(bytes.as_bytes());
        Frame {
            name: "1".into(),
            screen: emulator.screen(),
            bells: 0,
            reports: Vec::new(),
            exit: None,
            first_release: Default::default(),
        }
    }

    #[test]
    fn a_frame_reads_as_header_screen_styles_reports_and_exit() {
        let mut frame = frame("\x1b[1;31mhi 日\x1b[m!\r\n\x1b[44m  ");
        frame.reports = vec!["plain \"x\"".into(), "tail ".into(), "\x1b[2J".into()];
        frame.exit = Some(Exit::Code(3));
        insta::assert_snapshot!(frame, @r#"
        frame 1: 8x2, cursor 1,2, bells 0
        ┌────────┐
        │hi 日!  │
        │        │
        └────────┘
        0,0-4 bold fg=red
        1,0-1 bg=blue
        report: plain "x"
        report (quoted): "tail "
        report (quoted): "\e[2J"
        exit: 3
        "#);
    }

    #[test]
    fn screens_that_look_alike_give_the_same_text() {
        let painted = frame("\x1b[?25l\x1b[31ma b \x1b[m");
        let skipped = frame("\x1b[?25l\x1b[3G\x1b[38;5;1mb\ra");
        assert_eq!(painted.to_string(), skipped.to_string());
    }
}
