//! Reading text as people save it, and writing files whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, ErrorKind, Location, Result};

/// Reads a text file of at most `limit` bytes, with every line ending made `\n`.
pub(crate) fn read_text(path: &Path, limit: u64) -> Result<String> {
    // With no room at first, even a small file takes many reads.
    let mut bytes = Vec::with_capacity(8 << 10);
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Error::file("read", path, error))? as u64 > limit {
        let message = format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    decode(&bytes, path)
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
pub(crate) fn decode(bytes: &[u8], path: &Path) -> Result<String> {
    // Without a mark, the zero bytes of the first character give the wider encodings away.
    let (text, encoding) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (utf32(bytes, u32::from_le_bytes), "UTF-32"),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (utf32(bytes, u32::from_be_bytes), "UTF-32"),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => (utf16(bytes, u16::from_le_bytes), "UTF-16"),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => (utf16(bytes, u16::from_be_bytes), "UTF-16"),
        _ => (Some(utf8(bytes, path)?), "UTF-8"),
    };
    let broken =
        || Error::invalid(format!("{} starts as {encoding}, but is not valid {encoding}", path.display()));
    Ok(unify_lines(text.ok_or_else(broken)?.trim_start_matches('\u{feff}')))
}

fn unify_lines(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

fn utf8(bytes: &[u8], path: &Path) -> Result<String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (good, bad) = bytes.split_at(error.valid_up_to());
        let before = unify_lines(&String::from_utf8_lossy(good));
        let start = before.rsplit('\n').next().unwrap_or_default();
        let rest = String::from_utf8_lossy(bad);
        let location = Location {
            file: path.to_owned(),
            line: before.matches('\n').count() + 1,
            column: Some(start.chars().count() + 1),
            text: format!("{start}{}", rest.lines().next().unwrap_or_default()),
        };
        Error::invalid(format!(
            "byte 0x{:02x} is not UTF-8; the file may be in Latin-1 or Windows-1252",
            bad[0]
        ))
        .at(location)
        .help("save the file as UTF-8")
    })
}

/// Replaces a file in one move, making its folder if need be. On any failure the old one stays whole.
pub(crate) fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_atomically_with(path, |file| file.write_all(contents.as_ref()))
}

/// As [`write_atomically`], for contents that `fill` writes piece by piece.
pub(crate) fn write_atomically_with(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<()> {
    let write = || -> io::Result<()> {
        let folder = folder_of(path);
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        let mut file =
            builder.prefix(".keyproof-").permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
        fill(file.as_file_mut())?;
        // A full disk may show only now.
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|error| error.error)
    };
    // The temporary file's name, which tempfile adds to its errors, would only confuse.
    write().map_err(|error| {
        Error::file("write", path, error.to_string().split(" at path ").next().unwrap_or_default())
    })
}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The name that `copy` gives a path. `.`, `..` and `folder/.` have none, so their contents go in.
pub(crate) fn copied_name(path: &Path) -> Option<&std::ffi::OsStr> {
    path.file_name().filter(|_| !path.as_os_str().as_encoded_bytes().ends_with(b"/."))
}

/// `path` with its folders resolved, as far as they exist. Its own name is kept, even for a link.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    match path.components().next_back() {
        Some(Component::Normal(name)) if !path.is_dir() => resolved(folder_of(path)).join(name),
        _ => path.canonicalize().unwrap_or_else(|_| path.to_owned()),
    }
}

/// `path` as it is best shown: from the current folder, if it is below it.
pub(crate) fn shortened(path: &Path) -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    let short = path.strip_prefix(here).or_else(|_| path.strip_prefix(".")).unwrap_or(path);
    if short.as_os_str().is_empty() { PathBuf::from(".") } else { short.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_and_line_ending_reads_the_same() {
        for text in ["a é\n日\n", "\u{feff}a é\r\n日\r\n", "a é\r日\r"] {
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode(&bytes, Path::new("x")).unwrap(), "a é\n日\n");
            }
        }
    }

    #[test]
    fn latin_1_is_refused_with_its_place() {
        let error = decode(b"run cat\r\ntype \"caf\xe9\"\r\n", Path::new("x.keys")).unwrap_err().to_string();
        assert!(
            error.starts_with("x.keys:2:10: byte 0xe9 is not UTF-8; the file may be in Latin-1"),
            "{error}"
        );
    }
}
