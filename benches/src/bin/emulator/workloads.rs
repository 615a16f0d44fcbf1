//! What the emulators are fed. Each workload is a seeded piece, repeated to about the same length.

use fastrand::Rng;

const LENGTH: usize = 4 << 20;

/// vim 9 at 80x24 paging, searching, typing and splitting its window, in Rust source with syntax colours.
const VIM: &[u8] = include_bytes!("../../../data/vim.bin");

pub(crate) fn all() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("plain text", generate(|rng| words(rng, 10..79) + "\r\n")),
        ("dense SGR", generate(styled_line)),
        ("full repaints", generate(frame)),
        ("CJK and emoji", generate(wide_line)),
        ("scroll regions", generate(region)),
        ("vim", VIM.repeat(LENGTH / VIM.len())),
    ]
}

fn generate(piece: fn(&mut Rng) -> String) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let mut bytes = Vec::new();
    while bytes.len() < LENGTH {
        bytes.extend(piece(&mut rng).bytes());
    }
    bytes
}

fn words(rng: &mut Rng, length: std::ops::Range<usize>) -> String {
    (0..rng.usize(length)).map(|_| if rng.u8(..6) == 0 { ' ' } else { rng.lowercase() }).collect()
}

/// A new style every one to four characters, in 16, 256 and true colours.
fn styled_line(rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| {
        let style = match rng.u8(..4) {
            0 => format!("0;{};{}", rng.u8(1..5), rng.u8(30..38)),
            1 => format!("38;5;{}", rng.u8(..)),
            2 => format!("38;5;{};48;5;{}", rng.u8(..), rng.u8(..)),
            _ => format!("38;2;{};{};{}", rng.u8(..), rng.u8(..), rng.u8(..)),
        };
        format!("\x1b[{style}m{}", words(rng, 1..5))
    };
    (0..19).map(|_| piece(rng)).collect::<String>() + "\x1b[m\r\n"
}

/// Every row addressed, drawn in a few colours and erased to its end, as a dashboard does.
fn frame(rng: &mut Rng) -> String {
    let row = |rng: &mut Rng, row: usize| {
        let fields: String =
            (0..4).map(|_| format!("\x1b[{}m{}", rng.u8(30..38), words(rng, 12..20))).collect();
        format!("\x1b[{row};1H{fields}\x1b[m\x1b[K")
    };
    (1..=24).map(|number| row(rng, number)).collect()
}

fn wide_line(rng: &mut Rng) -> String {
    let character = |rng: &mut Rng| match rng.u8(..20) {
        0..9 => rng.char('\u{4e00}'..'\u{9fa0}').to_string(),
        9..13 => rng.char('ぁ'..'ん').to_string(),
        13..15 => rng.char('가'..'힣').to_string(),
        15..17 => rng.char('😀'..'🙏').to_string(),
        17 => ["👩\u{200d}💻", "❤\u{fe0f}", "e\u{301}"][rng.usize(..3)].to_owned(),
        _ => words(rng, 1..4),
    };
    (0..rng.usize(10..36)).map(|_| character(rng)).collect::<String>() + "\r\n"
}

/// Lines scrolled up and down, inserted and deleted, between a header and a footer.
fn region(rng: &mut Rng) -> String {
    let (top, bottom) = (rng.u8(2..6), rng.u8(18..24));
    let line = |rng: &mut Rng| {
        let scroll = match rng.u8(..8) {
            0 => format!("\x1b[{top}H\x1bM"),
            1 => format!("\x1b[{}H\x1b[{}", rng.u8(top..bottom), if rng.bool() { 'L' } else { 'M' }),
            _ => format!("\x1b[{bottom}H\n"),
        };
        scroll + &words(rng, 10..70)
    };
    format!("\x1b[{top};{bottom}r{}\x1b[r", (0..50).map(|_| line(rng)).collect::<String>())
}
