//! Drawing the reviewer's screen. Everything is cut to the terminal, however small.

use keyproof::internal::review::Page;
use keyproof::{Color, Screen, Style, Underline};
use keyproof_curses::{self as curses, Position, Size};
use keyproof_vt::char_width;

use super::layout::Layout;
use super::styles::{GREEN, RED, Styles, YELLOW, colored};

/// Behind changed text in the old frame and in the new, and on it if it has no colour of its own.
const TINTS: [Color; 2] = [Color::Indexed(52), Color::Indexed(22)];
const ON_TINT: Color = Color::Indexed(231);

/// One of a page's two screens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Old,
    New,
}

/// How the user has chosen to look at a page.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ViewOptions {
    /// The one side to show, if not both.
    pub(super) only: Option<Side>,
    pub(super) unmarked: bool,
    /// The first row and column shown. `None` brings the first change into view.
    pub(super) scroll: Option<Position>,
    /// How many rows were shown last.
    pub(super) rows: usize,
}

impl ViewOptions {
    /// Keeps the scroll within what there is to see, and returns it.
    fn aim(&mut self, focus: Position, whole: Size, view: Size) -> Position {
        // The left edge stays in view if the change allows.
        let col = if focus.col < view.cols { 0 } else { focus.col - view.cols / 2 };
        let wanted = self.scroll.unwrap_or((focus.row.saturating_sub(view.rows / 3), col).into());
        let last = (whole.rows.saturating_sub(view.rows), whole.cols.saturating_sub(view.cols));
        self.rows = view.rows;
        *self.scroll.insert((wanted.row.min(last.0), wanted.col.min(last.1)).into())
    }
}

pub(super) fn width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}

/// The colour of a line of a diff.
pub(super) fn diff_style(line: &str) -> Style {
    match line.chars().next() {
        Some('-') => colored(RED),
        Some('+') => colored(GREEN),
        _ => Style::default(),
    }
}

pub(super) struct Canvas<'a> {
    window: &'a curses::Window,
    styles: Styles<'a>,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(screen: &'a curses::Screen) -> Self {
        Self { window: screen.stdscr(), styles: Styles::new(screen) }
    }

    /// Puts one line of text.
    pub(super) fn text(&mut self, at: impl Into<Position>, text: &str, style: Style) {
        let style = self.styles.style(style);
        let mut cells: Vec<curses::Cell> = Vec::new();
        for c in text.chars().take(5 * self.window.size().cols) {
            match cells.last_mut() {
                Some(last) if char_width(c) == 0 => *last = last.with_mark(c),
                _ => cells.push(curses::Cell::new(c, style)),
            }
        }
        if let Ok(window) = self.window.move_to(at) {
            window.put_cells(&cells);
        }
    }

    /// Fills a row with `left`, and `right` if there is room for both.
    pub(super) fn bar(&mut self, row: usize, left: &str, right: &str, style: Style) {
        let cols = self.window.size().cols;
        self.text((row, 0), &" ".repeat(cols), style);
        self.text((row, 0), left, style);
        if width(left) + width(right) < cols {
            self.text((row, cols - width(right)), right, style);
        }
    }

    /// Shows lines of text in the `room` from row `top` down.
    pub(super) fn lines(&mut self, top: usize, room: Size, lines: &[String], options: &mut ViewOptions) {
        let whole = Size { rows: lines.len(), cols: lines.iter().map(|line| width(line)).max().unwrap_or(0) };
        let mut room = room;
        let is_cut = whole.rows > room.rows && room.rows > 1;
        room.rows -= usize::from(is_cut);
        let scroll = options.aim(Position::default(), whole, room);
        if is_cut {
            let place = format!("lines {}-{} of {}", scroll.row + 1, scroll.row + room.rows, whole.rows);
            self.text((top + room.rows, 0), &place, faint());
        }
        for (row, line) in (top..).zip(lines.iter().skip(scroll.row).take(room.rows)) {
            let mut passed = 0;
            let hidden = |c: &char| {
                let hidden = passed < scroll.col;
                passed += if hidden { char_width(*c) } else { 0 };
                hidden
            };
            let rest: String = line.chars().skip_while(hidden).collect();
            self.text((row, passed.saturating_sub(scroll.col)), &rest, diff_style(line));
        }
    }

    /// Shows a page's screens in the `room` from row `top` down.
    pub(super) fn frames(&mut self, top: usize, room: Size, page: &Page, options: &mut ViewOptions) {
        let sides = [(Side::Old, &page.old), (Side::New, &page.new)];
        let mut shown: Vec<(Side, &Screen)> =
            sides.into_iter().filter_map(|(side, screen)| Some((side, screen.as_ref()?))).collect();
        let whole = shown.iter().fold(Size { rows: 0, cols: 0 }, |whole, (_, screen)| Size {
            rows: whole.rows.max(screen.size().rows.into()),
            cols: whole.cols.max(screen.size().cols.into()),
        });
        if shown.len() > 1 {
            shown.retain(|&(side, _)| options.only.is_none_or(|only| only == side));
        }
        let layout = Layout::choose(shown.len(), whole, room);
        let focus = (page.focus().row.into(), page.focus().col.into());
        let scroll = options.aim(focus.into(), whole, layout.view);
        // With room for one pane, it is the new frame's.
        let hidden = shown.len().saturating_sub(layout.corners.len());
        for (&(side, screen), &corner) in shown[hidden..].iter().zip(&layout.corners) {
            let size = screen.size();
            let pane = Pane {
                page,
                side,
                screen,
                corner: corner + (top, 0).into(),
                walls: layout.walls,
                rows: scroll.row..usize::from(size.rows).min(scroll.row + layout.view.rows).max(scroll.row),
                cols: scroll.col..usize::from(size.cols).min(scroll.col + layout.view.cols).max(scroll.col),
            };
            self.border(&pane);
            self.cells(&pane, !options.unmarked);
        }
    }

    /// The border, with a label above and pointers to the changed rows and columns.
    fn border(&mut self, pane: &Pane<'_>) {
        let (faint, loud) = (faint(), colored(pane.color()));
        let rule = "─".repeat(pane.cols.len());
        let [top, bottom] =
            [["┌", "┐"], ["└", "┘"]].map(|ends| if pane.walls { ends.join(&rule) } else { rule.clone() });
        let Position { row: first, col: left } = pane.corner;
        let last = first + pane.rows.len() + 1;
        self.text((first, left), &top, faint);
        self.text((last, left), &bottom, faint);
        self.text((first, left + 1), &pane.label(), loud);
        for row in (first + 1..last).filter(|_| pane.walls) {
            self.text((row, left), "│", faint);
            self.text((row, left + pane.cols.len() + 1), "│", faint);
        }
        let row_start = |row: usize| keyproof::Position::new(row as u16, 0);
        let rows = row_start(pane.rows.start)..row_start(pane.rows.end);
        let changed = pane.page.text.range(rows.clone()).chain(pane.page.style.range(rows));
        for at in changed.filter_map(|&at| pane.place_of(at)) {
            self.text((last, at.col), "^", loud);
            if pane.walls {
                self.text((at.row, left), ">", loud);
            }
        }
    }

    fn cells(&mut self, pane: &Pane<'_>, marked: bool) {
        for row in pane.rows.clone().map(|row| row as u16) {
            for (col, cell) in (0..).zip(pane.screen.cells(row)) {
                let at = keyproof::Position::new(row, col);
                let fits = cell.width() > 0 && usize::from(col) + usize::from(cell.width()) <= pane.cols.end;
                let Some(place) = pane.place_of(at).filter(|_| fits) else { continue };
                let style =
                    if marked { pane.marked(at, cell.style(), self.styles.colors) } else { cell.style() };
                // Curses gives each wide character of a cluster cells of its own, so the first must do.
                let mut characters = cell.text().chars();
                let text: String =
                    characters.next().into_iter().chain(characters.filter(|&c| char_width(c) == 0)).collect();
                self.text(place, &text, style);
            }
        }
    }
}

pub(super) fn faint() -> Style {
    let mut style = Style::default();
    style.dim = true;
    style
}

/// A screen, and the part of it that is shown.
struct Pane<'a> {
    page: &'a Page,
    side: Side,
    screen: &'a Screen,
    corner: Position,
    walls: bool,
    rows: std::ops::Range<usize>,
    cols: std::ops::Range<usize>,
}

impl Pane<'_> {
    fn color(&self) -> Color {
        if self.side == Side::Old { RED } else { GREEN }
    }

    /// Such as ` old, rows 3-10 of 24 `, or as much of that as the border has room for.
    fn label(&self) -> String {
        let size = self.screen.size();
        let mut label = String::from(if self.side == Side::Old { " old" } else { " new" });
        for (name, shown, all) in [("rows", &self.rows, size.rows), ("columns", &self.cols, size.cols)] {
            let part = format!(", {name} {}-{} of {all}", shown.start, shown.end.saturating_sub(1));
            if (1..all.into()).contains(&shown.len()) && label.len() + part.len() < self.cols.len() {
                label += &part;
            }
        }
        label + " "
    }

    /// Where a cell of the frame is on the terminal, if it is shown.
    fn place_of(&self, at: keyproof::Position) -> Option<Position> {
        let (row, col) = (usize::from(at.row), usize::from(at.col));
        let offset = || (row - self.rows.start + 1, col - self.cols.start + usize::from(self.walls));
        (self.rows.contains(&row) && self.cols.contains(&col)).then(|| self.corner + offset().into())
    }

    /// A cell's style with any mark on it. Where colours are what changed, the mark leaves them be.
    fn marked(&self, at: keyproof::Position, mut style: Style, colors: usize) -> Style {
        let retyped = self.page.text.contains(&at);
        if self.page.cursor.is_some() && self.screen.cursor_visible() && self.screen.cursor() == at {
            style = colored(YELLOW);
            style.reverse = true;
        } else if retyped && colors == 256 && style.bg == Color::Default && !style.reverse {
            style.bg = TINTS[usize::from(self.side == Side::New)];
            style.fg = if style.fg == Color::Default { ON_TINT } else { style.fg };
        } else if retyped {
            style.reverse = !style.reverse;
        } else if self.page.style.contains(&at) && !self.underlines_differ(at) {
            style.underline = Underline::Single;
        }
        style
    }

    fn underlines_differ(&self, at: keyproof::Position) -> bool {
        let underline = |screen: &Option<Screen>| Some(screen.as_ref()?.cell(at)?.style().underline);
        underline(&self.page.old) != underline(&self.page.new)
    }
}
