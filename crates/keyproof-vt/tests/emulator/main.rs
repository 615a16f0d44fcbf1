//! The emulator's behaviour, one module for each class of sequence.

mod cursor;
mod editing;
mod keys;
mod leftovers;
mod limits;
mod masks;
mod modes;
mod mouse;
mod queries;
mod rectangles;
mod resize;
mod screen;
mod strings;
mod styles;
mod terminfo;
mod text;
mod wraps;

use keyproof_vt::{Emulator, Position, Size};

/// An emulator that has been fed `output`, in which `␛` stands for ESC.
fn fed(cols: u16, rows: u16, output: &str) -> Emulator {
    let mut emulator = Emulator::new(Size::new(cols, rows));
    feed(&mut emulator, output);
    emulator
}

fn feed(emulator: &mut Emulator, output: &str) {
    emulator.feed(output.replace('␛', "\x1b").as_bytes());
    emulator.check_invariants();
}

/// The rows of a 5x4 screen after `output`, joined by `|`.
fn shows(output: &str) -> String {
    fed(5, 4, output).screen().rows().join("|")
}

/// The same, on a screen that begins as `abcde|fghij|klmno|pqrst` with the cursor at home.
fn edits(output: &str) -> String {
    shows(&format!("abcdefghijklmnopqrst␛[H{output}"))
}

/// The cursor's row and column on a 20x8 screen after `output`.
fn cursor(output: &str) -> (u16, u16) {
    let Position { row, col } = fed(20, 8, output).screen().cursor();
    (row, col)
}

/// What an 80x24 terminal replies to `output`.
fn reply(output: &str) -> String {
    readable(fed(80, 24, output).take_replies())
}

fn readable(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap().replace('\x1b', "␛")
}

/// The style of the cell at `row` and `col`, in words.
fn style_at(emulator: &Emulator, row: u16, col: u16) -> String {
    emulator.screen().cell(Position::new(row, col)).unwrap().style().to_string()
}
