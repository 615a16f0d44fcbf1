//! The lines that a program appends to the file named by `KEYPROOF_REPORT`.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use crate::error::{Error, ErrorKind, Result};

const MAX_BYTES: u64 = 16 << 20;

/// How much is read again each time, to notice a program that opens the file with `>` and not `>>`.
const REREAD_BYTES: usize = 1024;

#[derive(Debug)]
pub(crate) struct Reports {
    path: PathBuf,
    pub(crate) lines: Vec<String>,
    /// The length of the file when it was last read.
    length: u64,
    /// The last bytes that were read.
    tail: Vec<u8>,
    /// The bytes of the last line, if it has no newline yet and so may grow.
    unfinished: Vec<u8>,
}

impl Reports {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, lines: Vec::new(), length: 0, tail: Vec::new(), unfinished: Vec::new() }
    }

    pub(crate) fn refresh(&mut self) -> Result<()> {
        let Some(length) = self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len())
        else {
            return Ok(());
        };
        if length > MAX_BYTES {
            let message = format!("the program's reports passed the limit of {} MiB", MAX_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let mut bytes =
            self.read_to(length).map_err(|error| Error::io("read the program's reports", error))?;
        if !bytes.starts_with(&self.tail) {
            return Err(Error::new(ErrorKind::Io, "the program overwrote its earlier reports")
                .help("open the file named by KEYPROOF_REPORT for appending"));
        }
        let new = bytes.split_off(self.tail.len());
        if new.is_empty() {
            return Ok(());
        }
        self.length += new.len() as u64;
        self.tail = [bytes.as_slice(), &new].concat();
        self.tail.drain(..self.tail.len().saturating_sub(REREAD_BYTES));
        self.lines.truncate(self.finished());
        for line in
            [std::mem::take(&mut self.unfinished), new].concat().split_inclusive(|&byte| byte == b'\n')
        {
            let finished = line.strip_suffix(b"\n");
            self.lines.push(decode(finished.unwrap_or(line)));
            if finished.is_none() {
                self.unfinished = line.to_vec();
            }
        }
        Ok(())
    }

    /// How many of the lines can no longer grow.
    pub(crate) fn finished(&self) -> usize {
        self.lines.len() - usize::from(!self.unfinished.is_empty())
    }

    /// The file from where `tail` began.
    fn read_to(&self, length: u64) -> io::Result<Vec<u8>> {
        let mut file = File::open(&self.path)?;
        let start = file.seek(SeekFrom::Start(self.length - self.tail.len() as u64))?;
        let mut bytes = Vec::new();
        file.take(length.saturating_sub(start)).read_to_end(&mut bytes)?;
        Ok(bytes)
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
        std::fs::write(&file, "something else, and longer\n").unwrap();
        assert!(reports.refresh().unwrap_err().message().contains("overwrote"));
    }
}
