//! Compares keyproof-vt with a real xterm on random mixes of sequences.
//!
//! `compare-xterm [CASES [SEED [COLSxROWS]]]` needs an X display, such as `xvfb-run` gives. The terminals
//! agree on a mix if they give the same text, cursor position, pending wrap and replies; a mix that crashes
//! xterm counts against that. It fails if a family of mixes falls below its floor. How often every character
//! also has the same style is reported too. The first few mixes that differ are shrunk and shown.
//!
//! `compare-xterm -` compares each line of its input instead, in which `\e` stands for ESC.

mod mixes;
mod printout;
mod xterm;

use std::error::Error;
use std::io;
use std::process::ExitCode;

use keyproof_vt::{Emulator, Screen, Size, Style};
use mixes::{Family, Mixer};
use xterm::Xterm;

const SHOWN_PER_FAMILY: usize = 5;

/// RIS leaves the hidden screen and the saved cursors as they were, so each screen is reset in turn.
const FRESH: &str = "\x1bc\x1b[?47h\x1b[2J\x1b7\x1b[?47l\x1b[2J\x1b7";

/// Reports the cursor, shows a pending wrap by writing `@`, and reports the cursor again.
const PROBE: &str = "\x1b[6n@\x1b[6n";

/// Everything that is compared.
#[derive(PartialEq)]
struct Outcome {
    replies: Vec<u8>,
    rows: Vec<String>,
    styles: Vec<(u16, usize, Style)>,
}

impl Outcome {
    fn new(replies: Vec<u8>, screen: &Screen, rows: u16) -> Outcome {
        // xterm does not print the style of a cell that was only erased.
        let styled = |row: u16| {
            let cells = screen.cells(row).enumerate().filter(|(_, cell)| cell.text() != " ");
            cells
                .map(move |(col, cell)| (row, col, cell.style()))
                .filter(|(.., style)| *style != Style::default())
        };
        Outcome {
            replies,
            rows: (0..rows).map(|row| screen.row_text(row)).collect(),
            styles: (0..rows).flat_map(styled).collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Agreement {
    None,
    ButForStyles,
    Full,
}

struct Comparison {
    xterm: Xterm,
    size: Size,
}

impl Comparison {
    /// Our outcome and xterm's, unless the mix crashes xterm.
    fn run(&mut self, mix: &[String]) -> io::Result<Option<[Outcome; 2]>> {
        let bytes = [FRESH, &mix.concat(), PROBE].concat().into_bytes();
        let mut ours = Emulator::new(self.size);
        ours.feed(&bytes);

        let Ok((replies, printout)) = self.xterm.run(&bytes) else {
            self.xterm = Xterm::start(self.size)?;
            return Ok(None);
        };
        if std::env::var("RAW").is_ok() {
            eprintln!("{} {}", replies.escape_ascii(), printout.escape_ascii());
        } //DEBUG
        let rows = self.size.rows;
        let theirs = Outcome::new(replies, &printout::read(&printout, self.size), rows);
        Ok(Some([Outcome::new(ours.take_replies(), &ours.screen(), rows), theirs]))
    }

    fn agreement(&mut self, mix: &[String]) -> io::Result<Agreement> {
        Ok(match self.run(mix)? {
            Some([ours, theirs]) if ours == theirs => Agreement::Full,
            Some([ours, theirs]) if ours.rows == theirs.rows && ours.replies == theirs.replies => {
                Agreement::ButForStyles
            }
            _ => Agreement::None,
        })
    }

    /// Some of xterm's state outlasts RIS, so a difference counts only if a new xterm shows it too.
    fn confirmed_agreement(&mut self, mix: &[String]) -> io::Result<Agreement> {
        if self.agreement(mix)? == Agreement::Full {
            return Ok(Agreement::Full);
        }
        self.xterm = Xterm::start(self.size)?;
        self.agreement(mix)
    }

    /// Drops pieces for as long as the terminals still differ.
    fn shrink(&mut self, mut mix: Vec<String>) -> io::Result<Vec<String>> {
        loop {
            let before = mix.len();
            for index in (0..before).rev() {
                let piece = mix.remove(index);
                if self.agreement(&mix)? != Agreement::None {
                    mix.insert(index, piece);
                }
            }
            if mix.len() == before {
                return Ok(mix);
            }
        }
    }

    fn show(&mut self, mix: &[String]) -> io::Result<()> {
        let readable = |text: &str| text.escape_debug().to_string().replace("\\u{1b}", "\\e");
        let Some([ours, theirs]) = self.run(mix)? else {
            println!("crashes xterm: {}", readable(&mix.concat()));
            return Ok(());
        };
        println!("{}: {}", if ours == theirs { "same" } else { "differs" }, readable(&mix.concat()));
        if ours.replies != theirs.replies {
            let [ours, theirs] =
                [&ours, &theirs].map(|outcome| readable(&String::from_utf8_lossy(&outcome.replies)));
            println!("  replies: ours {ours}, xterm {theirs}");
        }
        for (row, (ours, theirs)) in
            ours.rows.iter().zip(&theirs.rows).enumerate().filter(|(_, (a, b))| a != b)
        {
            println!("  row {row}: ours {ours:?}, xterm {theirs:?}");
        }
        for (name, one, other) in [("ours", &ours, &theirs), ("xterm", &theirs, &ours)] {
            if let Some((row, col, style)) = one.styles.iter().find(|cell| !other.styles.contains(cell)) {
                println!("  only {name} has {row},{col} {style}");
            }
        }
        Ok(())
    }
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let argument = |index: usize, default: &str| std::env::args().nth(index).unwrap_or(default.to_owned());
    let size: Size = argument(3, "20x8").parse()?;
    let mut comparison = Comparison { xterm: Xterm::start(size)?, size };
    if argument(1, "") == "-" {
        for line in io::stdin().lines() {
            let escapes = [("\\e", "\x1b"), ("\\r", "\r"), ("\\n", "\n"), ("\\t", "\t"), ("\\b", "\x08")];
            comparison.show(&[escapes.iter().fold(line?, |line, (from, to)| line.replace(from, to))])?;
        }
        return Ok(ExitCode::SUCCESS);
    }
    let cases: usize = argument(1, "2000").parse()?;
    let mut mixer = Mixer { rng: fastrand::Rng::with_seed(argument(2, "1").parse()?), size };
    let mut status = ExitCode::SUCCESS;
    for family in Family::ALL {
        let (mut differing, mut restyled) = (0, 0);
        for _ in 0..cases {
            let mix = mixer.mix(family);
            match comparison.confirmed_agreement(&mix)? {
                Agreement::Full => {}
                Agreement::ButForStyles => restyled += 1,
                Agreement::None => {
                    differing += 1;
                    if differing <= SHOWN_PER_FAMILY {
                        let mix = comparison.shrink(mix)?;
                        comparison.show(&mix)?;
                    }
                }
            }
        }
        let share = |wrong: usize| 100.0 * (cases - wrong) as f64 / cases as f64;
        let (agree, in_style) = (share(differing), share(differing + restyled));
        println!(
            "{family:?}: of {cases} mixes at {size}, {agree:.2}% agree, and {in_style:.2}% in styles too"
        );
        if agree < family.floor() {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
