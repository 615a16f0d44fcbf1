//! `keyproof render`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use keyproof_vt::{Emulator, Size};

use crate::output::{self, shown};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The size of the screen
    #[arg(long, value_name = "COLSxROWS", default_value_t)]
    size: Size,

    /// Turn each LF into CR LF, as a tty does; for output that was not captured from one
    #[arg(long)]
    onlcr: bool,

    /// Also print the lines that scrolled off the top, up to the last 1,000
    #[arg(long)]
    scrollback: bool,

    /// A program's output; `-` is standard input
    file: PathBuf,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let emulator =
        if args.scrollback { Emulator::new(args.size) } else { Emulator::with_scrollback(args.size, 0) };
    let mut tty = Tty { emulator, onlcr: args.onlcr };
    open(&args)
        .and_then(|mut input| io::copy(&mut input, &mut tty))
        .with_context(|| format!("cannot read {}", shown(&args.file)))?;

    let rows = [tty.emulator.scrollback(), tty.emulator.screen().rows()].concat();
    output::emit(rows.join("\n") + "\n")?;
    let unknown: Vec<String> =
        tty.emulator.unknown_sequences().iter().map(|(name, count)| format!("{name} ({count})")).collect();
    if !unknown.is_empty() {
        output::warning(&format!("unknown sequences were ignored: {}", unknown.join(", ")));
    }
    Ok(ExitCode::SUCCESS)
}

fn open(args: &Args) -> io::Result<Box<dyn Read>> {
    Ok(if args.file.as_os_str() == "-" {
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(&args.file)?)
    })
}

/// The emulator behind a tty's output processing.
struct Tty {
    emulator: Emulator,
    onlcr: bool,
}

impl Write for Tty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.onlcr {
            for (index, line) in bytes.split(|&byte| byte == b'\n').enumerate() {
                if index > 0 {
                    self.emulator.feed(b"\r\n");
                }
                self.emulator.feed(line);
            }
        } else {
            self.emulator.feed(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
