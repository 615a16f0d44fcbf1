//! Finding an entry in the places where ncurses looks.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use rustix::process::{getegid, geteuid, getgid, getuid};

use super::Entry;
use super::parse::parse;
use crate::{Error, Result};

const SYSTEM_FOLDERS: [&str; 5] = [
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/local/share/terminfo",
];
/// No compiled entry is longer.
const MAX_ENTRY_SIZE: u64 = 1 << 16;

pub(super) fn find(name: &str) -> Result<Option<Entry>> {
    if name.is_empty() || name.contains('/') {
        return Ok(None);
    }
    // A set-user-ID or set-group-ID program must not read files that its caller chose.
    let trusts_environment = getuid() == geteuid() && getgid() == getegid();
    let mut folders = Vec::new();
    if trusts_environment {
        if let Some(value) = env::var_os("TERMINFO") {
            match value.to_str().and_then(from_text).transpose()? {
                Some(entry) if entry.names.split('|').any(|alias| alias == name) => return Ok(Some(entry)),
                Some(_) => {}
                None => folders.push(PathBuf::from(value)),
            }
        }
        folders.extend(env::var_os("HOME").map(|home| Path::new(&home).join(".terminfo")));
        for folder in env::var_os("TERMINFO_DIRS").iter().flat_map(env::split_paths) {
            if folder.as_os_str().is_empty() {
                folders.extend(SYSTEM_FOLDERS.map(PathBuf::from));
            } else {
                folders.push(folder);
            }
        }
    }
    folders.extend(SYSTEM_FOLDERS.map(PathBuf::from));

    // Entries are filed under their first letter or, where file names ignore case, under its code.
    let subfolders = [name.chars().take(1).collect(), format!("{:02x}", name.as_bytes()[0])];
    let paths =
        folders.iter().flat_map(|folder| subfolders.iter().map(move |sub| folder.join(sub).join(name)));
    let mut first_error = None;
    for path in paths.filter(|path| path.is_file()) {
        match from_file(&path) {
            Ok(entry) => return Ok(Some(entry)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    first_error.map_or(Ok(None), Err)
}

fn from_file(path: &Path) -> Result<Entry> {
    let bad = |reason: String| Error::BadTerminfo { path: path.display().to_string(), reason };
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_ENTRY_SIZE).read_to_end(&mut bytes));
    read.map_err(|error| bad(error.to_string()))?;
    parse(&bytes).map_err(|reason| bad(reason.to_owned()))
}

/// The entry in a `$TERMINFO` that holds one, as `infocmp -Q1` and `-Q2` print it.
fn from_text(text: &str) -> Option<Result<Entry>> {
    let bytes = match text.split_once(':')? {
        ("b64", digits) => from_base64(digits).ok_or("it is not base64"),
        ("hex", digits) => from_hexadecimal(digits).ok_or("it is not hexadecimal"),
        _ => return None,
    };
    let bad =
        |reason: &str| Error::BadTerminfo { path: "in $TERMINFO".to_owned(), reason: reason.to_owned() };
    Some(bytes.and_then(|bytes| parse(&bytes)).map_err(bad))
}

/// infocmp writes the alphabet for URLs, and ncurses reads both.
fn from_base64(digits: &str) -> Option<Vec<u8>> {
    let lenient = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let digits = digits.trim_end_matches('=').replace('+', "-").replace('/', "_");
    GeneralPurpose::new(&base64::alphabet::URL_SAFE, lenient).decode(digits).ok()
}

fn from_hexadecimal(digits: &str) -> Option<Vec<u8>> {
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok()).collect()
}
