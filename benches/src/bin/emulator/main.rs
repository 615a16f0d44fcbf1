//! The emulator's throughput beside other Rust emulators, and beside vte parsing and doing nothing.
//!
//! `emulator [ROUNDS]`. Every contender has an 80x24 screen and 1,000 lines of scrollback, and gets its input
//! in pieces of 4 KiB, as from a pty. They take turns, and each is given its best CPU time.

mod workloads;

use std::hint::black_box;
use std::num::NonZero;

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::index::{Column, Line};
use alacritty_terminal::term::test::TermSize;
use alacritty_terminal::term::{Config, Term};
use alacritty_terminal::vte::ansi::Processor;
use keyproof_vt::{Emulator, Size};
use rustix::time::{ClockId, clock_gettime};

const SCROLLBACK: usize = 1000;
const PIECE: usize = 4096;

/// Feeds the pieces to a new terminal and returns the letters on its screen, to show that it did the work.
type Contender = fn(&[&str]) -> String;

const CONTENDERS: [(&str, Contender); 5] = [
    ("keyproof-vt", keyproof),
    ("alacritty_terminal", alacritty),
    ("avt", avt),
    ("vt100", vt100),
    ("bare vte", bare_vte),
];

fn letters(text: impl Iterator<Item = char>) -> String {
    text.filter(char::is_ascii_alphabetic).collect()
}

fn keyproof(pieces: &[&str]) -> String {
    let mut emulator = Emulator::with_scrollback(Size::new(80, 24), SCROLLBACK);
    pieces.iter().for_each(|piece| emulator.feed(piece.as_bytes()));
    letters(emulator.screen().text().chars())
}

fn alacritty(pieces: &[&str]) -> String {
    let config = Config { scrolling_history: SCROLLBACK, ..Config::default() };
    let mut term = Term::new(config, &TermSize::new(80, 24), VoidListener);
    let mut processor: Processor = Processor::new();
    pieces.iter().for_each(|piece| processor.advance(&mut term, piece.as_bytes()));
    let grid = term.grid();
    letters((0..24).flat_map(|row| (0..80).map(move |col| grid[Line(row)][Column(col)].c)))
}

fn avt(pieces: &[&str]) -> String {
    let mut terminal = avt::Terminal::with_scrollback(80, 24, Some(SCROLLBACK)).expect("the size is valid");
    pieces.iter().for_each(|piece| terminal.feed(*piece));
    letters(terminal.screen().visible_rows().flat_map(|row| row.cells()).map(avt::Cell::char))
}

fn vt100(pieces: &[&str]) -> String {
    let [rows, cols] = [24, 80].map(|count| NonZero::new(count).expect("the size is valid"));
    let mut parser = vt100::Parser::new(rows, cols, SCROLLBACK);
    pieces.iter().for_each(|piece| parser.process(piece.as_bytes()));
    letters(parser.screen().contents().chars())
}

fn bare_vte(pieces: &[&str]) -> String {
    struct Count(usize);
    impl vte::Perform for Count {
        fn print(&mut self, c: char) {
            self.0 += c as usize;
        }

        fn csi_dispatch(&mut self, params: &vte::Params, _: &[u8], _: bool, _: char) {
            self.0 += params.len();
        }
    }
    let (mut parser, mut count) = (vte::Parser::new(), Count(0));
    pieces.iter().for_each(|piece| parser.advance(&mut count, piece.as_bytes()));
    black_box(count.0);
    String::new()
}

/// Pieces of at most [`PIECE`] bytes. They end between characters, because avt takes only whole ones.
fn split(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(end) = (1..=PIECE.min(text.len())).rfind(|&end| text.is_char_boundary(end)) {
        let (piece, rest) = text.split_at(end);
        pieces.push(piece);
        text = rest;
    }
    pieces
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rounds: usize = std::env::args().nth(1).map_or(Ok(7), |rounds| rounds.parse())?;
    println!("| MB/s | {} | Lead over the best peer |", CONTENDERS.map(|(name, _)| name).join(" | "));
    println!("|---|{}", "--:|".repeat(CONTENDERS.len() + 1));
    let mut leads = Vec::new();
    for (workload, bytes) in workloads::all() {
        let pieces = split(str::from_utf8(&bytes)?);
        assert_eq!(keyproof(&pieces), alacritty(&pieces), "the screens differ after {workload}");
        let mut speeds = [0.0_f64; CONTENDERS.len()];
        for _ in 0..rounds {
            for ((_, contender), speed) in CONTENDERS.iter().zip(&mut speeds) {
                let start = cpu_seconds();
                black_box(contender(black_box(&pieces)));
                *speed = speed.max(bytes.len() as f64 / 1e6 / (cpu_seconds() - start));
            }
        }
        let [ours, peers @ .., _] = speeds;
        let lead = ours / peers.into_iter().fold(0.0, f64::max);
        println!("| {workload} | {} | {lead:.2}x |", speeds.map(|speed| format!("{speed:.0}")).join(" | "));
        leads.push(lead);
    }
    println!(
        "\nGeometric mean of the lead: {:.2}x",
        leads.iter().product::<f64>().powf(1.0 / leads.len() as f64)
    );
    Ok(())
}
