//! The lines that a program appends to the file named by `KEYPROOF_REPORT`.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use crate::error::{Error, ErrorKind, Result};

const MOST_BYTES: u64 = 16 << 20;

#[derive(Debug)]
pub(super) struct Reports {
    path: PathBuf,
    pub(super) lines: Vec<String>,
    /// The length of the file when it was last read.
    length: u64,
    /// The bytes of the last line, if it has no newline yet and so may grow.
    unfinished: Vec<u8>,
}

impl Reports {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, lines: Vec::new(), length: 0, unfinished: Vec::new() }
    }

    pub(super) fn refresh(&mut self) -> Result<()> {
        let Some(length) = self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
        else {
            return Ok(());
        };
        if length > MOST_BYTES {
            let message = format!("the program's reports passed the limit of {} MiB", MOST_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        if length < self.length {
            return Err(Error::new(ErrorKind::Io, "the program overwrote its earlier reports")
                .help("open the file named by KEYPROOF_REPORT for appending"));
        }
        if length > self.length {
            self.read_to(length).map_err(|error| Error::io("read the program's reports", error))?;
        }
        Ok(())
    }

    fn read_to(&mut self, length: u64) -> io::Result<()> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.length))?;
        let mut bytes = std::mem::take(&mut self.unfinished);
        if !bytes.is_empty() {
            self.lines.pop();
        }
        self.length += file.take(length - self.length).read_to_end(&mut bytes)? as u64;
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            let finished = line.strip_suffix(b"\n");
            self.lines.push(decode(finished.unwrap_or(line)));
            if finished.is_none() {
                self.unfinished = line.to_vec();
            }
        }
        Ok(())
    }
}

/// Bytes that are not UTF-8 become `\xNN`, since which byte it was is often the point of the test.
fn decode(line: &[u8]) -> String {
    let mut text = String::new();
    for chunk in line.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_written_in_pieces_is_one_report() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut reports = Reports::new(file.path().to_owned());
        std::fs::write(&file, b"one\ncaf\xc3").unwrap();
        reports.refresh().unwrap();
        assert_eq!(reports.lines, ["one", "caf\\xc3"]);
        std::fs::write(&file, "one\ncafé\n\n").unwrap();
        reports.refresh().unwrap();
        assert_eq!(reports.lines, ["one", "café", ""]);
    }
}
