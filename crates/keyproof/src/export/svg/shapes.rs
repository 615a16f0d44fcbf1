//! Box-drawing and block characters as shapes. A font's glyphs leave gaps between rows.

use std::fmt::Write;

use super::{HEIGHT, WIDTH, hex, mix};

/// x, y, width and height.
type Rect = [u32; 4];

const LIGHT: u32 = 1;
const HEAVY: u32 = 2;
const DOUBLE: u32 = 3;

/// The weights of the left, right, upper and lower arms, a digit each, from U+2500 on. Dashes and
/// diagonals need not meet, and are left to the font.
#[rustfmt::skip]
const ARMS: [u16; 128] = [
    0x1100, 0x2200, 0x0011, 0x0022, 0x0000, 0x0000, 0x0000, 0x0000, // ─ ━ │ ┃ ┄ ┅ ┆ ┇
    0x0000, 0x0000, 0x0000, 0x0000, 0x0101, 0x0201, 0x0102, 0x0202, // ┈ ┉ ┊ ┋ ┌ ┍ ┎ ┏
    0x1001, 0x2001, 0x1002, 0x2002, 0x0110, 0x0210, 0x0120, 0x0220, // ┐ ┑ ┒ ┓ └ ┕ ┖ ┗
    0x1010, 0x2010, 0x1020, 0x2020, 0x0111, 0x0211, 0x0121, 0x0112, // ┘ ┙ ┚ ┛ ├ ┝ ┞ ┟
    0x0122, 0x0221, 0x0212, 0x0222, 0x1011, 0x2011, 0x1021, 0x1012, // ┠ ┡ ┢ ┣ ┤ ┥ ┦ ┧
    0x1022, 0x2021, 0x2012, 0x2022, 0x1101, 0x2101, 0x1201, 0x2201, // ┨ ┩ ┪ ┫ ┬ ┭ ┮ ┯
    0x1102, 0x2102, 0x1202, 0x2202, 0x1110, 0x2110, 0x1210, 0x2210, // ┰ ┱ ┲ ┳ ┴ ┵ ┶ ┷
    0x1120, 0x2120, 0x1220, 0x2220, 0x1111, 0x2111, 0x1211, 0x2211, // ┸ ┹ ┺ ┻ ┼ ┽ ┾ ┿
    0x1121, 0x1112, 0x1122, 0x2121, 0x1221, 0x2112, 0x1212, 0x2221, // ╀ ╁ ╂ ╃ ╄ ╅ ╆ ╇
    0x2212, 0x2122, 0x1222, 0x2222, 0x0000, 0x0000, 0x0000, 0x0000, // ╈ ╉ ╊ ╋ ╌ ╍ ╎ ╏
    0x3300, 0x0033, 0x0301, 0x0103, 0x0303, 0x3001, 0x1003, 0x3003, // ═ ║ ╒ ╓ ╔ ╕ ╖ ╗
    0x0310, 0x0130, 0x0330, 0x3010, 0x1030, 0x3030, 0x0311, 0x0133, // ╘ ╙ ╚ ╛ ╜ ╝ ╞ ╟
    0x0333, 0x3011, 0x1033, 0x3033, 0x3301, 0x1103, 0x3303, 0x3310, // ╠ ╡ ╢ ╣ ╤ ╥ ╦ ╧
    0x1130, 0x3330, 0x3311, 0x1133, 0x3333, 0x0000, 0x0000, 0x0000, // ╨ ╩ ╪ ╫ ╬ ╭ ╮ ╯
    0x0000, 0x0000, 0x0000, 0x0000, 0x1000, 0x0010, 0x0100, 0x0001, // ╰ ╱ ╲ ╳ ╴ ╵ ╶ ╷
    0x2000, 0x0020, 0x0200, 0x0002, 0x1200, 0x0012, 0x2100, 0x0021, // ╸ ╹ ╺ ╻ ╼ ╽ ╾ ╿
];

/// From U+2596 on, which quadrants are filled: bits 0 and 1 are the upper left and right.
const QUADRANTS: [u8; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

enum Shape {
    /// The weights of the left, right, upper and lower arms.
    Lines([u32; 4]),
    /// A path from the cell's corner.
    Arc(&'static str),
    /// Parts of the cell, in eighths.
    Blocks(Vec<Rect>),
    /// The whole cell, this many quarters filled.
    Shade(u16),
}

fn shape(text: &str) -> Option<Shape> {
    let character = text.parse::<char>().ok()?;
    let after = |first: char| u32::from(character) - u32::from(first);
    Some(match character {
        '╭' => Shape::Arc("m4.5 19v-5q0-4.5 4.5-4.5"),
        '╮' => Shape::Arc("m4.5 19v-5q0-4.5-4.5-4.5"),
        '╯' => Shape::Arc("m4.5 0v5q0 4.5-4.5 4.5"),
        '╰' => Shape::Arc("m4.5 0v5q0 4.5 4.5 4.5"),
        '─'..='╿' => {
            let arms = Some(ARMS[after('─') as usize]).filter(|&arms| arms != 0)?;
            Shape::Lines([12, 8, 4, 0].map(|shift| u32::from(arms >> shift & 0xf)))
        }
        '▀' => Shape::Blocks(vec![[0, 0, 8, 4]]),
        '▁'..='█' => Shape::Blocks(vec![[0, 8 - after('▀'), 8, after('▀')]]),
        '▉'..='▏' => Shape::Blocks(vec![[0, 0, 8 - after('█'), 8]]),
        '▐' => Shape::Blocks(vec![[4, 0, 4, 8]]),
        '░'..='▓' => Shape::Shade(after('▐') as u16),
        '▔' => Shape::Blocks(vec![[0, 0, 8, 1]]),
        '▕' => Shape::Blocks(vec![[7, 0, 1, 8]]),
        '▖'..='▟' => {
            let filled = (0..4).filter(|bit| QUADRANTS[after('▖') as usize] >> bit & 1 == 1);
            Shape::Blocks(filled.map(|bit| [bit % 2 * 4, bit / 2 * 4, 4, 4]).collect())
        }
        _ => return None,
    })
}

/// Whether [`draw`] draws this cell's text.
pub(super) fn has(text: &str) -> bool {
    shape(text).is_some()
}

/// Draws `count` cells of `text` from `x` on, if it is a shape.
pub(super) fn draw(out: &mut String, text: &str, x: u32, count: u32, (fg, bg): ([u8; 3], [u8; 3])) {
    let starts = (0..count).map(|index| x + index * WIDTH);
    let Some(shape) = shape(text) else { return };
    let edges = if matches!(shape, Shape::Lines(_)) { Edges::Soft } else { Edges::Hard };
    let mut repeat = |rects: Vec<Rect>, color: [u8; 3]| {
        let copies = |[left, top, width, height]: Rect| match width {
            WIDTH => vec![[x, top, count * WIDTH, height]],
            _ => starts.clone().map(|start| [start + left, top, width, height]).collect(),
        };
        fill(out, &rects.into_iter().flat_map(copies).collect::<Vec<Rect>>(), color, edges);
    };
    match shape {
        Shape::Shade(quarters) => repeat(vec![[0, 0, WIDTH, HEIGHT]], mix(fg, bg, quarters)),
        Shape::Blocks(eighths) => repeat(eighths.into_iter().map(scaled).collect(), fg),
        Shape::Lines(arms) => {
            // A double line is a thick one with its middle taken out. Single lines may cross that.
            repeat(strokes(arms, |weight| weight == DOUBLE, 0), fg);
            repeat(strokes(arms, |weight| weight == DOUBLE, 1), bg);
            repeat(strokes(arms, |weight| matches!(weight, LIGHT | HEAVY), 0), fg);
        }
        Shape::Arc(path) => {
            let path: String = starts.map(|start| format!("M{start} 0{path}")).collect();
            let _ = write!(out, "<path d=\"{path}\" fill=\"none\" stroke=\"{}\"/>", hex(fg));
        }
    }
}

fn scaled([x, y, width, height]: Rect) -> Rect {
    let (across, down) =
        (|eighths: u32| (eighths * WIDTH + 4) / 8, |eighths: u32| (eighths * HEIGHT + 4) / 8);
    [across(x), down(y), across(x + width) - across(x), down(y + height) - down(y)]
}

/// The rectangles of the arms whose weight is `chosen`, made thinner by `inset` all round.
fn strokes([left, right, up, down]: [u32; 4], chosen: fn(u32) -> bool, inset: u32) -> Vec<Rect> {
    // A line of weight n reaches n - 1 units to each side of the middle one.
    let reach = |weight: u32| weight.saturating_sub(1).saturating_sub(inset);
    let axis = |[before, after]: [u32; 2], crossing: [u32; 2], length: u32, breadth: u32| {
        let middle = length / 2;
        let past = reach(crossing[0].max(crossing[1]));
        // As in `╤`, a lone single arm stops at the nearer of two lines that run by.
        let stops = crossing == [DOUBLE; 2] && before + after == LIGHT;
        let (end, start) =
            if stops { (middle - past, middle + past) } else { (middle + past + 1, middle - past) };
        let spans = if before == after {
            vec![(before, 0, length)]
        } else {
            vec![(before, 0, end), (after, start, length)]
        };
        let spans = spans.into_iter().filter(move |&(weight, ..)| chosen(weight));
        spans.map(move |(weight, from, to)| {
            [from, breadth / 2 - reach(weight), to - from, 2 * reach(weight) + 1]
        })
    };
    let upright =
        axis([up, down], [left, right], HEIGHT, WIDTH).map(|[y, x, height, width]| [x, y, width, height]);
    axis([left, right], [up, down], WIDTH, HEIGHT).chain(upright).collect()
}

/// How edges that fall between pixels are drawn, when a picture is scaled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edges {
    /// Rounded, so that neighbouring areas show no seam.
    Hard,
    /// Blended, so that a thin line cannot be rounded away.
    Soft,
}

pub(super) fn fill(out: &mut String, rects: &[Rect], color: [u8; 3], edges: Edges) {
    let path: String =
        rects.iter().map(|[x, y, width, height]| format!("M{x} {y}h{width}v{height}h-{width}z")).collect();
    let hint = if edges == Edges::Hard { " shape-rendering=\"crispEdges\"" } else { "" };
    if !path.is_empty() {
        let _ = write!(out, "<path d=\"{path}\" fill=\"{}\"{hint}/>", hex(color));
    }
}
