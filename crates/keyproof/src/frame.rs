//! A frame, and the text that stands for it in a snapshot.

use std::fmt::{self, Write};

use keyproof_vt::{Screen, Style, Underline};

use crate::Exit;
use crate::text::{printable, quoted, word};

/// A stable screen with its masks applied, and what the program had done by then.
///
/// It is shown as the text that snapshots store.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The name given to `snap`, or else the frame's number from 1.
    pub name: String,
    /// The screen.
    pub screen: Screen,
    /// How often the bell has rung since the start.
    pub bells: u64,
    /// The reports made since the frame before.
    pub reports: Vec<String>,
    /// How the program ended, if it has.
    pub exit: Option<Exit>,
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let screen = &self.screen;
        // Where a hidden cursor rests depends on the order of drawing, which no user can see.
        let cursor = if screen.cursor_visible() { screen.cursor().to_string() } else { "hidden".to_owned() };
        writeln!(f, "frame {}: {}, cursor {cursor}, bells {}", word(&self.name), screen.size(), self.bells)?;
        f.write_str(&bordered(screen))?;
        for row in 0..screen.size().rows {
            for run in style_runs(screen, row) {
                write!(f, "\n{row},{run}")?;
            }
        }
        write_outcome(f, &self.reports, self.exit)
    }
}

/// Writes reports and an exit status, each on a new line.
pub(crate) fn write_outcome(out: &mut impl Write, reports: &[String], exit: Option<Exit>) -> fmt::Result {
    for report in reports {
        // Editors trim the ends of lines, so quotes must guard any blanks there.
        if report.is_empty() || report.trim() != report || printable(report) != *report {
            write!(out, "\nreport (quoted): {}", quoted(report))?;
        } else {
            write!(out, "\nreport: {report}")?;
        }
    }
    exit.iter().try_for_each(|exit| write!(out, "\nexit: {exit}"))
}

/// A row's text with its trailing blanks.
pub(crate) fn padded_row(screen: &Screen, row: u16) -> String {
    screen.cells(row).map(|cell| cell.text()).collect()
}

/// The screen inside a border, which keeps blank rows and columns from being trimmed away.
pub(crate) fn bordered(screen: &Screen) -> String {
    let size = screen.size();
    let rule = "─".repeat(size.cols.into());
    let mut out = format!("┌{rule}┐\n");
    for row in 0..size.rows {
        let _ = writeln!(out, "│{}│", printable(&padded_row(screen, row)));
    }
    format!("{out}└{rule}┘")
}

/// Neighbouring cells of one row that share a style.
struct StyleRun<'a> {
    first: u16,
    last: u16,
    style: Style,
    link: Option<&'a str>,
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
fn style_runs(screen: &Screen, row: u16) -> Vec<StyleRun<'_>> {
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
        Frame { name: "1".into(), screen: emulator.screen(), bells: 0, reports: Vec::new(), exit: None }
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
