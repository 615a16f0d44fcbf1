//! Reading text beyond the screen: files, captured streams, the scrollback, the title and the clipboard.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Terminal, wait};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Attachment, Source, Stream};
use crate::process::MAX_CAPTURED_BYTES;
use crate::settle::Goal;
use crate::text::{counted, listed, quoted};

/// The largest file that is read, and the most text that one `attach` adds to a snapshot.
const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_ATTACHED_BYTES: usize = 1 << 20;

/// How much of a source, and how many names of a folder, an error shows.
const MAX_CHARS_SHOWN: usize = 200;
const MAX_NAMES_SHOWN: usize = 8;

/// What a sentence calls it.
pub(super) fn name(source: &Source) -> String {
    match source {
        Source::File(_) | Source::Scrollback | Source::Title | Source::Clipboard => format!("the {source}"),
        Source::Stdout | Source::Stderr => source.to_string(),
    }
}

/// The text as it is now, or `None` for a file that does not exist.
pub(super) fn read(terminal: &Terminal, source: &Source) -> Result<Option<String>> {
    let emulator = &terminal.emulation.emulator;
    let text = match source {
        Source::File(path) => return read_file(terminal, source, &full_path(terminal, path)),
        Source::Stdout => captured(terminal, source, Stream::Stdout)?,
        Source::Stderr => captured(terminal, source, Stream::Stderr)?,
        Source::Scrollback => emulator.scrollback_lines().join("\n"),
        Source::Title => emulator.title().to_owned(),
        Source::Clipboard => emulator.clipboard().unwrap_or_default().to_owned(),
    };
    Ok(Some(text))
}

/// The text once the screen is stable. A file must exist.
pub(super) fn read_when_stable(terminal: &mut Terminal, source: &Source) -> Result<String> {
    wait::settle(terminal, Goal::Stable)?;
    terminal.checks.saw_something = true;
    read(terminal, source)?.ok_or_else(|| Error::new(ErrorKind::Unmet, why_missing(terminal, source)))
}

/// Keeps the masked text for the snapshot.
pub(super) fn attach(terminal: &mut Terminal, source: &Source) -> Result<()> {
    let text = read_when_stable(terminal, source)?;
    if text.len() > MAX_ATTACHED_BYTES {
        let limit = format!("the limit of {} MiB for an attachment", MAX_ATTACHED_BYTES >> 20);
        return Err(Error::new(ErrorKind::Limit, format!("{} is larger than {limit}", name(source)))
            .help(format!("check what matters in it with `expect {source} \"text\"`")));
    }
    let mut text = terminal.emulation.masks().text(&text);
    // These have no last newline that could go missing, so the snapshot need not speak of one.
    if matches!(source, Source::Scrollback | Source::Title) && !text.is_empty() {
        text.push('\n');
    }
    terminal.taken.attach(Attachment { source: source.to_string(), text });
    Ok(())
}

pub(super) fn exists(terminal: &Terminal, path: &Path) -> bool {
    full_path(terminal, path).symlink_metadata().is_ok()
}

/// That there is no such file, and what there is.
pub(super) fn why_missing(terminal: &Terminal, source: &Source) -> String {
    let missing = format!("there is no {source}");
    let Source::File(path) = source else { return missing };
    let Some(Ok(entries)) = full_path(terminal, path).parent().map(Path::read_dir) else { return missing };
    let mut names: Vec<String> =
        entries.flatten().map(|entry| entry.file_name().display().to_string()).collect();
    names.sort();
    if names.len() > MAX_NAMES_SHOWN {
        let more = names.split_off(MAX_NAMES_SHOWN).len();
        names.push(format!("{more} more"));
    }
    let holds =
        if names.is_empty() { "is empty".to_owned() } else { format!("holds {}", listed(&names, "and")) };
    format!("{missing}; its folder {holds}")
}

/// What a text holds, in a few words: all of it, or its end.
pub(super) fn summary(terminal: &Terminal, text: &str) -> String {
    // Cutting or quoting a secret first might leave a part of it that is no longer known for one.
    let text = terminal.emulation.masks().secrets.hide_in(text);
    match text.char_indices().rev().nth(MAX_CHARS_SHOWN) {
        _ if text.is_empty() => "is empty".to_owned(),
        None => format!("holds {}", quoted(&text)),
        Some((at, _)) => {
            format!("has {} and ends {}", counted(text.lines().count(), "line"), quoted(&text[at..]))
        }
    }
}

fn full_path(terminal: &Terminal, path: &Path) -> PathBuf {
    let workspace = &terminal.process.workspace;
    path.strip_prefix("~").map_or_else(|_| workspace.cwd.join(path), |inside| workspace.home().join(inside))
}

fn read_file(terminal: &Terminal, source: &Source, path: &Path) -> Result<Option<String>> {
    let mut bytes = Vec::new();
    let read = path.metadata().and_then(|file| {
        // Opening a pipe would block, and a device may have no end.
        if !file.is_file() {
            return Err(io::Error::other(if file.is_dir() {
                "it is a folder"
            } else {
                "it is not a regular file"
            }));
        }
        File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)
    });
    match read {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(&format!("read {}", name(source)), error)),
        Ok(length) if length as u64 > MAX_FILE_BYTES => Err(too_large(source, MAX_FILE_BYTES)),
        Ok(_) => decode(terminal, source, &bytes).map(Some),
    }
}

fn captured(terminal: &Terminal, source: &Source, stream: Stream) -> Result<String> {
    let Some(bytes) = terminal.process.pty.streams.captured(stream) else {
        return Err(Error::invalid(format!("{source} goes to the terminal, since it is not captured"))
            .help(format!("add `capture {source}` to the set-up")));
    };
    if bytes.len() > MAX_CAPTURED_BYTES {
        return Err(too_large(source, MAX_CAPTURED_BYTES as u64));
    }
    decode(terminal, source, bytes)
}

fn too_large(source: &Source, limit: u64) -> Error {
    Error::new(ErrorKind::Limit, format!("{} is larger than the limit of {} MiB", name(source), limit >> 20))
}

fn decode(terminal: &Terminal, source: &Source, bytes: &[u8]) -> Result<String> {
    let Err(error) = str::from_utf8(bytes) else { return Ok(String::from_utf8_lossy(bytes).into_owned()) };
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    // A running program may be halfway through a character.
    if error.error_len().is_none() && terminal.process.exit().is_none() {
        return Ok(String::from_utf8_lossy(valid).into_owned());
    }
    let line = valid.iter().filter(|&&byte| byte == b'\n').count() + 1;
    let message = format!("{} is not UTF-8 text: line {line} has the byte 0x{:02x}", name(source), rest[0]);
    Err(Error::new(ErrorKind::Limit, message).note("keyproof reads only text, and not binary data"))
}
