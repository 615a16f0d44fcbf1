//! Printing. Colour is dropped for pipes and under `NO_COLOR`, and a closed pipe is not an error.

use std::io::Write;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use keyproof::internal::text::printable;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const WARN: Style = AnsiColor::Yellow.on_default();

/// Prints a line to standard output, as `println!` does.
macro_rules! say {
    ($($format:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(anstream::stdout(), $($format)*);
    }};
}

pub(crate) fn error(message: &str) {
    let lines: Vec<String> = message.lines().map(printable).collect();
    let _ = writeln!(anstream::stderr(), "{BAD}error{BAD:#}: {}", lines.join("\n"));
}

pub(crate) fn warning(message: &str) {
    let _ = writeln!(anstream::stderr(), "{WARN}warning{WARN:#}: {}", printable(message));
}

/// Writes a command's whole result. A reader that left early, as `head` does, is no failure.
pub(crate) fn emit(bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            anyhow::bail!("cannot write to standard output: {error}")
        }
        _ => Ok(()),
    }
}

/// A path that is safe to print.
pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
