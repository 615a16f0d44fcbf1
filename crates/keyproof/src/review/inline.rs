//! The inline snapshots of `assert_snapshot!`, which wait in insta's `.NAME.rs.pending-snap` files.
//!
//! Such a file has a line of JSON for each assertion of each run. Only the last run counts.

use std::fs;
use std::ops::Range;

use serde_json::Value;

use crate::error::{Error, Result};
use crate::files::write_atomically;
use crate::snapshot::SnapshotFile;
use crate::suite::PendingFiles;

/// One assertion. It is known by its new snapshot, since accepting another moves its line.
#[derive(Debug)]
pub(super) struct Inline(Value);

impl Inline {
    /// Those that hold a frame, in the order of the source.
    pub(super) fn all_in(files: &PendingFiles) -> Vec<Self> {
        let mut entries = entries(files);
        entries.retain(|entry| text_of(&entry["new"]).holds_a_frame());
        entries.sort_by_key(line_of);
        entries.dedup_by_key(|entry| line_of(entry));
        entries.into_iter().map(|entry| Self(entry["new"].clone())).collect()
    }

    /// The text in the source, unless that is empty, and the new text, unless it waits no more.
    pub(super) fn read(&self, files: &PendingFiles) -> [Option<SnapshotFile>; 2] {
        let entry = entries(files).into_iter().find(|entry| entry["new"] == self.0).unwrap_or_default();
        ["old", "new"].map(|side| Some(text_of(&entry[side])).filter(|file| !file.text.is_empty()))
    }

    /// Takes it out of the pending file, and if it is `accepted` writes it into the source.
    pub(super) fn decide(&self, files: &PendingFiles, accepted: bool) -> Result<()> {
        let mut entries = entries(files);
        let entry = entries.iter().find(|entry| entry["new"] == self.0).cloned();
        let entry = entry.ok_or_else(|| Error::invalid(format!("{} has changed", files.new.display())))?;
        let line = line_of(&entry);
        entries.retain(|entry| line_of(entry) != line);
        if accepted {
            let (path, unreadable) =
                (files.accepted.display(), |error| Error::file("read", &files.accepted, error));
            let source = fs::read_to_string(&files.accepted).map_err(unreadable)?;
            let changed = with_snapshot(&source, line, &text_of(&entry["old"]).text, &text_of(&self.0).text)
                .ok_or_else(|| {
                    Error::invalid(format!("{path}:{line} has changed since its test ran; run that again"))
                })?;
            // The real path, so that a link to the source stays a link.
            write_atomically(&files.accepted.canonicalize().map_err(unreadable)?, &changed)?;
            for later in entries.iter_mut().filter(|entry| line_of(entry) > line) {
                later["line"] = (line_of(later) + changed.lines().count() - source.lines().count()).into();
            }
        }
        if entries.iter().all(|entry| entry["new"].is_null()) {
            return files.reject();
        }
        write_atomically(&files.new, entries.iter().map(|entry| format!("{entry}\n")).collect::<String>())
    }
}

fn entries(files: &PendingFiles) -> Vec<Value> {
    let text = fs::read_to_string(&files.new).unwrap_or_default();
    let mut entries: Vec<Value> = text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    let last_run = entries.last().map(|entry| entry["run_id"].clone()).unwrap_or_default();
    entries.retain(|entry| {
        entry["run_id"] == last_run && entry["line"].as_u64().is_some_and(|line| line <= u32::MAX.into())
    });
    entries
}

fn line_of(entry: &Value) -> usize {
    entry["line"].as_u64().unwrap_or_default() as usize
}

fn text_of(snapshot: &Value) -> SnapshotFile {
    SnapshotFile::with_text(snapshot["snapshot"].as_str().unwrap_or_default())
}

/// The source with `new` as the literal of the assertion on this line, if that literal still says `old`.
fn with_snapshot(source: &str, line: usize, old: &str, new: &str) -> Option<String> {
    let start: usize = source.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    let first_line = source[start..].lines().next().filter(|line| line.contains("assert_snapshot!"))?;
    let (whole, inner) =
        source[start..].match_indices('@').find_map(|(at, _)| literal(source, start + at + 1))?;
    // Indentation and escapes are all that the literal may have beyond the text.
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '\\', "");
    if bare(&source[inner]) != bare(old) {
        return None;
    }
    let newline = if source.contains("\r\n") { "\r\n" } else { "\n" };
    let indent = format!("{newline}{}", &first_line[..first_line.len() - first_line.trim_start().len()]);
    let hashes = (0..).map(|count| "#".repeat(count)).find(|hashes| !new.contains(&format!("\"{hashes}")))?;
    let text = new.replace('\n', &indent);
    let (before, after) = (&source[..whole.start], &source[whole.end..]);
    Some(format!("{before}r{hashes}\"{indent}{text}{indent}\"{hashes}{after}"))
}

/// The string literal that begins at `at`, after any blanks, and the text between its quotes.
fn literal(source: &str, at: usize) -> Option<(Range<usize>, Range<usize>)> {
    let start = source.len() - source[at..].trim_start().len();
    let (opening, rest) = source[start..].split_once('"')?;
    let hashes = opening.strip_prefix('r').filter(|hashes| hashes.bytes().all(|byte| byte == b'#'));
    let length = match hashes {
        Some(hashes) => rest.find(&format!("\"{hashes}"))?,
        None if opening.is_empty() => {
            let mut escaped = false;
            rest.find(|c| {
                let ends = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                ends
            })?
        }
        None => return None,
    };
    let inner = start + opening.len() + 1;
    Some((start..inner + length + 1 + hashes.map_or(0, str::len), inner..inner + length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_literal_is_replaced_and_only_if_it_is_as_the_test_saw_it() {
        let source = "//\n  assert_snapshot!(app,\n @\"a \\\"b\\\"\"); f(\"@\");\n";
        assert_eq!(
            with_snapshot(source, 2, "a \"b\"", "x\n\"#y").unwrap(),
            "//\n  assert_snapshot!(app,\n @r##\"\n  x\n  \"#y\n  \"##); f(\"@\");\n"
        );
        for (line, old) in [(2, "other"), (1, "a \"b\""), (0, ""), (9, "")] {
            assert_eq!(with_snapshot(source, line, old, "x"), None);
        }
    }
}
