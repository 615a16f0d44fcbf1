//! A screen as SVG, in xterm's palette and a theme's default colours.
//!
//! Nothing depends on a font's metrics: every run of text is placed at its own cell, and lines and
//! blocks are shapes, so they meet in any viewer.

mod shapes;

use std::fmt::Write;

use keyproof_vt::{Cell, Color, Position, Screen, Style, Theme, Underline};

use super::escaped;

/// A cell's size. Both are odd, so that a line one unit wide runs through its very middle.
pub(super) const WIDTH: u32 = 9;
pub(super) const HEIGHT: u32 = 19;
const BASELINE: u32 = 14;
const MARGIN: u32 = 12;

/// The attributes of the element that holds [`row`]s. Most monospaced fonts are 0.6 of their size wide.
pub(super) const TEXT: &str = "font-family=\"'DejaVu Sans Mono',Menlo,'Liberation Mono',Consolas,monospace\" \
    font-size=\"15\" style=\"font-variant-ligatures:none\"";

/// A whole SVG file.
pub(crate) fn document(screen: &Screen, theme: Theme, title: &str) -> String {
    let size = screen.size();
    let (width, height) =
        (u32::from(size.cols) * WIDTH + 2 * MARGIN, u32::from(size.rows) * HEIGHT + 2 * MARGIN);
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\">\n<title>{}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{}\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\" {TEXT}>\n",
        escaped(title),
        hex(theme.background()),
    );
    for number in 0..size.rows {
        let row = cells_of_row(screen, number, theme);
        if !row.is_empty() {
            let _ = writeln!(out, "<g transform=\"translate(0 {})\">{row}</g>", u32::from(number) * HEIGHT);
        }
    }
    out + "</g>\n</svg>\n"
}

/// The elements that draw one row, and the cursor if it is there, from the origin of a black page.
pub(super) fn row(screen: &Screen, number: u16, theme: Theme) -> String {
    let mut out = String::new();
    if theme != Theme::Dark {
        let whole = [0, 0, u32::from(screen.size().cols) * WIDTH, HEIGHT];
        shapes::fill(&mut out, &[whole], theme.background(), shapes::Edges::Hard);
    }
    out + &cells_of_row(screen, number, theme)
}

/// As [`row`], on the theme's own background.
fn cells_of_row(screen: &Screen, number: u16, theme: Theme) -> String {
    let cells: Vec<Placed<'_>> = (0..)
        .zip(screen.cells(number))
        .filter(|(_, cell)| cell.width() > 0)
        .map(|(col, cell)| {
            let covers = |cursor: Position| {
                cursor.row == number && (col..col + u16::from(cell.width())).contains(&cursor.col)
            };
            let mut style = cell.style();
            style.reverse ^= screen.cursor_visible() && covers(screen.cursor());
            Placed { x: u32::from(col) * WIDTH, cell, style, theme }
        })
        .collect();
    let mut out = String::new();
    for run in cells.chunk_by(|a, b| a.colors().1 == b.colors().1) {
        let background = run[0].colors().1;
        if background != theme.background() {
            shapes::fill(&mut out, &[[run[0].x, 0, width(run), HEIGHT]], background, shapes::Edges::Hard);
        }
    }
    for run in cells.chunk_by(|a, b| a.style == b.style).filter(|run| !run[0].style.hidden) {
        for piece in pieces(run) {
            text(&mut out, piece);
        }
        for same in run.chunk_by(|a, b| a.cell.text() == b.cell.text()) {
            shapes::draw(&mut out, same[0].cell.text(), same[0].x, same.len() as u32, run[0].colors());
        }
        decorate(&mut out, run);
    }
    out
}

/// A cell, where it starts, and its style with the cursor applied.
struct Placed<'a> {
    x: u32,
    cell: Cell<'a>,
    style: Style,
    theme: Theme,
}

#[derive(PartialEq)]
enum Kind {
    /// In every monospaced font, so it can share a run.
    Plain,
    /// Drawn as shapes. The text is there unseen, to be searched and copied.
    Shape,
    /// Of uncertain width or direction, so it is centred in its own cells.
    Alone,
}

impl Placed<'_> {
    fn colors(&self) -> ([u8; 3], [u8; 3]) {
        colors(self.style, self.theme)
    }

    fn kind(&self) -> Kind {
        match self.cell.text().parse::<char>() {
            Ok(' '..='~' | '\u{c0}'..='\u{17f}' | 'Ά'..='ώ' | 'Ѐ'..='џ') => Kind::Plain,
            _ if shapes::has(self.cell.text()) => Kind::Shape,
            _ => Kind::Alone,
        }
    }
}

/// Cells of one style, parted into those that are written together.
fn pieces<'a, 'b>(run: &'a [Placed<'b>]) -> impl Iterator<Item = &'a [Placed<'b>]> {
    // Measured by wcwidth, the parts of one emoji stand in cells of their own.
    let is_flag_letter = |text: &str| matches!(text.parse(), Ok('🇦'..='🇿'));
    let mut ends_flag = false;
    run.chunk_by(move |a, b| {
        let (before, after) = (a.cell.text(), b.cell.text());
        ends_flag = !ends_flag && is_flag_letter(before) && is_flag_letter(after);
        let is_joined = before.ends_with('\u{200d}') || matches!(after.chars().next(), Some('🏻'..='🏿'));
        a.kind() == b.kind() && (a.kind() != Kind::Alone || is_joined || ends_flag)
    })
}

fn width(run: &[Placed<'_>]) -> u32 {
    run.iter().map(|placed| u32::from(placed.cell.width()) * WIDTH).sum()
}

/// The foreground and background as they are seen.
fn colors(style: Style, theme: Theme) -> ([u8; 3], [u8; 3]) {
    // As in xterm, bold brightens the first eight colours. dialog's borders cannot be seen otherwise.
    let fg = match style.fg {
        Color::Indexed(index @ 0..8) if style.bold => Color::Indexed(index + 8),
        other => other,
    };
    let (mut fg, mut bg) =
        (fg.rgb().unwrap_or(theme.foreground()), style.bg.rgb().unwrap_or(theme.background()));
    if style.reverse {
        (fg, bg) = (bg, fg);
    }
    if style.dim {
        fg = mix(fg, bg, 2);
    }
    (fg, bg)
}

/// So many quarters of `fg`, and the rest `bg`.
fn mix(fg: [u8; 3], bg: [u8; 3], quarters: u16) -> [u8; 3] {
    [0, 1, 2].map(|part| ((u16::from(fg[part]) * quarters + u16::from(bg[part]) * (4 - quarters)) / 4) as u8)
}

fn hex([red, green, blue]: [u8; 3]) -> Color {
    Color::Rgb(red, green, blue)
}

/// Writes cells of one style and kind.
fn text(out: &mut String, cells: &[Placed<'_>]) {
    let inked = |placed: &Placed<'_>| placed.cell.text() != " ";
    let Some((first, last)) = cells.iter().position(inked).zip(cells.iter().rposition(inked)) else { return };
    let (cells, start) = (&cells[first..=last], &cells[first]);
    let _ = match start.kind() {
        Kind::Alone => {
            write!(out, "<text x=\"{}\" text-anchor=\"middle\"", f64::from(2 * start.x + width(cells)) / 2.0)
        }
        _ => write!(out, "<text x=\"{}\" textLength=\"{}\"", start.x, width(cells)),
    };
    let words: String = cells.iter().map(|placed| placed.cell.text()).collect();
    let fill =
        if start.kind() == Kind::Shape { "none".to_owned() } else { hex(start.colors().0).to_string() };
    let options = [
        (start.style.bold, " font-weight=\"bold\""),
        (start.style.italic, " font-style=\"italic\""),
        (words.contains("  "), " xml:space=\"preserve\""),
    ];
    let options: String = options.into_iter().filter_map(|(on, attribute)| on.then_some(attribute)).collect();
    let _ = write!(out, " y=\"{BASELINE}\" fill=\"{fill}\"{options}>{}</text>", escaped(&words));
}

/// Draws the lines under, over and through cells of one style.
fn decorate(out: &mut String, run: &[Placed<'_>]) {
    let (style, x, width) = (run[0].style, run[0].x, width(run));
    let fg = run[0].colors().0;
    let mut line = |path: String, color: [u8; 3], more: &str| {
        let _ = write!(out, "<path d=\"{path}\" fill=\"none\" stroke=\"{}\"{more}/>", hex(color));
    };
    let level = |y: u32| format!("M{x} {y}.5h{width}");
    let (under, color) = (BASELINE + 2, style.underline_color.rgb().unwrap_or(fg));
    match style.underline {
        Underline::None => {}
        Underline::Single => line(level(under), color, ""),
        Underline::Double => line(level(under - 1) + &level(under + 1), color, ""),
        Underline::Dotted => line(level(under), color, " stroke-dasharray=\"1 2\""),
        Underline::Dashed => line(level(under), color, " stroke-dasharray=\"6 3\""),
        Underline::Curly => {
            line(
                format!("M{x} {under}.5{}", "q2.25-3 4.5 0t4.5 0".repeat((width / WIDTH) as usize)),
                color,
                "",
            );
        }
    }
    for (_, y) in [(style.strike, HEIGHT / 2), (style.overline, 0)].into_iter().filter(|(on, _)| *on) {
        line(level(y), fg, "");
    }
}
