//! Times floods of the sequences that cost the most for their length, on an 80x24 screen full of text.
//!
//! `cargo run --release -p keyproof-vt --example floods [KILOBYTES [PART OF A NAME]]`

use std::time::{Duration, Instant};

use keyproof_vt::{Emulator, Size};

/// Each flood's name and the bytes it repeats, with `␛` for ESC.
const FLOODS: &[(&str, &str)] = &[
    ("ICH", "␛[65535@"),
    ("DCH", "␛[65535P"),
    ("ECH", "␛[65535X"),
    ("IL", "␛[65535L"),
    ("DL", "␛[65535M"),
    ("SU", "␛[65535S"),
    ("SD", "␛[65535T"),
    ("REP", "x␛[65535b"),
    ("REP wide", "日␛[65535b"),
    ("CHT, CBT", "␛[65535I␛[65535Z"),
    ("SL", "␛[65535 @"),
    ("SR", "␛[65535 A"),
    ("DECIC", "␛[65535'}"),
    ("DECDC", "␛[65535'~"),
    ("DECFRA", "␛[88$x␛[89$x"),
    ("DECCRA", "␛[;;;;;2;2$v"),
    ("DECERA", "␛[$z"),
    ("DECRARA", "␛[;;;;7$t"),
    ("DECRQCRA", "␛[*y"),
    ("DECALN", "␛#8"),
    ("ED", "␛[2J"),
    ("RIS", "␛c"),
    ("DECBI", "␛6"),
    ("DECBI, text", "x\r␛6"),
    ("SL by one", "␛[ @"),
    ("LF", "\n"),
    ("LF, text", "x\r\n"),
    ("RI", "␛M"),
    ("resize", "␛[8;255;255t␛[8;1;1t"),
];

/// Margins on all four sides, with the cursor and rectangles kept within them.
const MARGINS: &str = "␛[?69h␛[2;23r␛[2;79s␛[?6h";

/// The best of five runs, in seconds for 10 MB. Replies are taken after each read, as a harness does.
fn seconds(setup: &str, unit: &str, bytes: usize) -> f64 {
    let unit = unit.replace('␛', "\x1b");
    let flood = unit.repeat(bytes.div_ceil(unit.len()));
    let run = |_| {
        let mut emulator = Emulator::new(Size::default());
        emulator.feed(format!("{}␛[H{setup}", "text ".repeat(384)).replace('␛', "\x1b").as_bytes());
        let start = Instant::now();
        for read in flood.as_bytes().chunks(1 << 16) {
            emulator.feed(read);
            emulator.take_replies();
        }
        start.elapsed()
    };
    (0..5).map(run).min().unwrap_or(Duration::ZERO).as_secs_f64() * 1e7 / flood.len() as f64
}

fn main() -> Result<(), std::num::ParseIntError> {
    let mut arguments = std::env::args().skip(1);
    let kilobytes: usize = arguments.next().map_or(Ok(100), |text| text.parse())?;
    let wanted = arguments.next().unwrap_or_default();
    println!("{:<20}{:>12}{:>12}", "seconds for 10 MB", "no margins", "margins");
    for (name, unit) in FLOODS.iter().filter(|(name, _)| name.contains(&wanted)) {
        let [plain, within] = ["", MARGINS].map(|setup| seconds(setup, unit, kilobytes.max(1) * 1000));
        println!("{name:<20}{plain:>12.2}{within:>12.2}");
    }
    Ok(())
}
