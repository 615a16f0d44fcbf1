//! Reading and writing one `.snap` file.
//!
//! insta keeps its writer private and trims what it reads, so both are done here, in its format.

use std::path::{Path, PathBuf};

use super::{Block, Snapshot, attachment};
use crate::error::{Error, Result};
use crate::files::{read_text, write_atomically};
use crate::text::printable;

/// The newest version of the format, kept in the header as `info.keyproof`. It added attachments, and a
/// file that has none is still written as version 1, which every release reads.
const FORMAT: u32 = 2;

const MAX_BYTES: u64 = 512 << 20;

/// A snapshot file, as read.
#[derive(Clone, Debug, Default)]
pub(crate) struct SnapshotFile {
    /// The frames, without the header or any blanks at the ends of lines.
    pub(crate) text: String,
    /// The script that the header names, if a script made it and not some other use of insta.
    pub(crate) script: Option<PathBuf>,
}

impl SnapshotFile {
    /// Reads a snapshot, or returns `None` if there is no such file.
    pub(crate) fn read(path: &Path) -> Result<Option<Self>> {
        if matches!(path.try_exists(), Ok(false)) {
            return Ok(None);
        }
        let contents =
            read_text(path, MAX_BYTES)?.lines().map(str::trim_ascii_end).collect::<Vec<&str>>().join("\n");
        // A file with a damaged header is all body: it fails to match, and can be reviewed.
        let parts = contents.trim_start().strip_prefix("---\n").and_then(|rest| rest.split_once("\n---"));
        let (header, body) = parts.unwrap_or(("", &contents));
        let format =
            header.lines().find_map(|line| line.trim().strip_prefix("keyproof:")?.trim().parse::<u32>().ok());
        if let Some(newer) = format.filter(|&format| format > FORMAT) {
            let message =
                format!("{} is in snapshot format {newer}, and this keyproof reads {FORMAT}", path.display());
            return Err(Error::invalid(message).help("upgrade keyproof"));
        }
        let source = header.lines().find_map(|line| line.strip_prefix("source:")).unwrap_or_default();
        let script = format.map(|_| PathBuf::from(source.trim().trim_matches(['\'', '"'])));
        Ok(Some(Self { text: body.trim_matches('\n').to_owned(), script }))
    }

    /// A snapshot that has no header, as an inline one has none.
    pub(crate) fn with_text(text: &str) -> Self {
        Self { text: text.trim_matches('\n').to_owned(), ..Self::default() }
    }

    /// What the text says.
    pub(crate) fn parse(&self) -> Snapshot {
        Snapshot::parse(&self.text)
    }

    /// Whether the text is a frame after any attachments, as that of `assert_snapshot!` is.
    pub(crate) fn holds_a_frame(&self) -> bool {
        let blocks = self.parse().blocks;
        matches!(
            blocks.first(),
            Some(Block::Frame(_) | Block::Attachment(_) | Block::Damaged { frame: Some(_), .. })
        ) && blocks.iter().any(|block| block.frame().is_some())
    }

    /// Writes the frames of `script` to `path`, whole or not at all.
    pub(crate) fn write(path: &Path, script: &Path, text: &str) -> Result<()> {
        let source = yaml_string(&script.to_string_lossy());
        let format = if text.lines().any(|line| line.starts_with(attachment::HEADING)) { FORMAT } else { 1 };
        write_atomically(path, format!("---\nsource: {source}\ninfo:\n  keyproof: {format}\n---\n{text}\n"))
    }
}

fn yaml_string(text: &str) -> String {
    let plain = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    if plain { text.to_owned() } else { format!("'{}'", printable(text).replace('\'', "''")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn insta_reads_what_is_written() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.snap.new");
        SnapshotFile::write(&path, Path::new("x/it's: #1.keys"), "frame 1\n│ a │").unwrap();
        let read = insta::Snapshot::from_file(&path).unwrap();
        assert_eq!(read.metadata().source(), Some("x/it's: #1.keys"));
        assert_eq!(read.as_text().unwrap().to_string(), "frame 1\n│ a │");
    }

    #[test]
    fn a_newer_format_is_refused_not_misread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "---\ninfo:\n  keyproof: 3\n---\nframe").unwrap();
        assert!(SnapshotFile::read(file.path()).unwrap_err().to_string().contains("upgrade keyproof"));
    }
}
