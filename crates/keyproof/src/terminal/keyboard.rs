//! What a key sends on the terminal that `TERM` names.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use keyproof_vt::{Emulator, Key, KeyCode, Modifiers};
use terminfo_lean::{locate::locate, parse::parse};

use crate::error::{Error, ErrorKind, Result};
use crate::model::Setup;
use crate::process::launch::given_variable;

/// The keyboard of one terminal type.
#[derive(Debug)]
pub(super) struct Keyboard {
    term: String,
    /// The terminfo folders that the test gives the program, in the order that ncurses searches them.
    folders: Vec<PathBuf>,
    /// Loaded at the first named key, so that a test can run a program under an unknown `TERM`.
    entry: OnceCell<Option<HashMap<String, Vec<u8>>>>,
}

impl Keyboard {
    /// `cwd` is the folder that the program starts in.
    pub(super) fn new(setup: &Setup, cwd: &Path) -> Self {
        let given = |name: &str| given_variable(setup, name).map(PathBuf::from);
        let list = given("TERMINFO_DIRS").unwrap_or_default();
        let folders = given("TERMINFO").into_iter().chain(given("HOME").map(|home| home.join(".terminfo")));
        let folders = folders.chain(env::split_paths(&list)).filter(|folder| !folder.as_os_str().is_empty());
        Self {
            term: given("TERM").map_or_else(|| setup.term.clone(), |term| term.display().to_string()),
            folders: folders.map(|folder| cwd.join(folder)).collect(),
            entry: OnceCell::new(),
        }
    }

    pub(super) fn encode(&self, key: Key, emulator: &Emulator) -> Result<Vec<u8>> {
        let modes = emulator.modes();
        let as_xterm =
            || emulator.encode_key(key).map_err(|error| Error::new(ErrorKind::Input, error.to_string()));
        let Some(capability) = capability(key).filter(|_| modes.kitty_flags == 0) else { return as_xterm() };
        let lacks = |why: String| Error::new(ErrorKind::Input, format!("cannot press {key}: {why}"));
        let entry = self.entry.get_or_init(|| terminfo_strings(&self.entry_file()?));
        let mut bytes = match entry.as_ref().map(|entry| entry.get(&capability)) {
            Some(Some(bytes)) if carries_modifiers(key, bytes) => bytes.clone(),
            _ if self.is_xterm() => return as_xterm(),
            Some(_) => return Err(lacks(format!("the terminal `{}` has no such key", self.term))),
            None => return Err(lacks(format!("there is no terminfo entry for `{}`", self.term))),
        };
        // Terminfo gives each key in one mode. The program may have chosen the other.
        match (key.code, bytes.as_mut_slice()) {
            (KeyCode::KeypadEnter, _) if !modes.application_keypad => return Ok(b"\r".to_vec()),
            (KeyCode::F(_), _) => {}
            (_, [0x1b, kind @ (b'O' | b'['), b'A'..=b'D']) => {
                *kind = if modes.application_cursor { b'O' } else { b'[' }
            }
            (_, [0x1b, kind @ b'O', b'H' | b'F']) if !modes.application_cursor => *kind = b'[',
            _ => {}
        }
        if key.code == KeyCode::Backspace && key.modifiers == Modifiers::ALT {
            bytes.insert(0, 0x1b);
        }
        Ok(bytes)
    }

    fn is_xterm(&self) -> bool {
        self.term == "xterm" || self.term.starts_with("xterm-")
    }

    /// The system's entries for xterm differ from machine to machine, so only a test's own is used.
    fn entry_file(&self) -> Option<PathBuf> {
        // Where file names ignore case, as on macOS, the subfolder is the first letter in hexadecimal.
        let subfolders = [self.term.get(..1)?.to_owned(), format!("{:02x}", self.term.as_bytes()[0])];
        let files = self
            .folders
            .iter()
            .flat_map(|folder| subfolders.iter().map(|sub| folder.join(sub).join(&self.term)));
        files
            .into_iter()
            .find(|file| file.is_file())
            .or_else(|| locate(&self.term).ok().filter(|_| !self.is_xterm()))
    }
}

fn terminfo_strings(file: &Path) -> Option<HashMap<String, Vec<u8>>> {
    let file = std::fs::read(file).ok()?;
    let strings = parse(&file).ok()?.strings;
    Some(strings.into_iter().map(|(name, bytes)| (name.to_owned(), bytes.to_vec())).collect())
}

/// The number that xterm and terminfo's extended names give a set of modifiers.
fn modifier_number(modifiers: Modifiers) -> u8 {
    let bit = |modifier: Modifiers, value: u8| if modifiers.contains(modifier) { value } else { 0 };
    1 + bit(Modifiers::SHIFT, 1) + bit(Modifiers::ALT, 2) + bit(Modifiers::CTRL, 4)
}

/// The terminfo name of a key, or `None` for one that all terminals send alike.
fn capability(key: Key) -> Option<String> {
    let number = modifier_number(key.modifiers);
    let (plain, modified) = match key.code {
        KeyCode::Up => ("kcuu1", "kUP"),
        KeyCode::Down => ("kcud1", "kDN"),
        KeyCode::Left => ("kcub1", "kLFT"),
        KeyCode::Right => ("kcuf1", "kRIT"),
        KeyCode::Home => ("khome", "kHOM"),
        KeyCode::End => ("kend", "kEND"),
        KeyCode::PageUp => ("kpp", "kPRV"),
        KeyCode::PageDown => ("knp", "kNXT"),
        KeyCode::Insert => ("kich1", "kIC"),
        KeyCode::Delete => ("kdch1", "kDC"),
        KeyCode::KeypadEnter => ("kent", "kENT"),
        KeyCode::Backspace if number == 1 || key.modifiers == Modifiers::ALT => {
            return Some("kbs".to_owned());
        }
        KeyCode::Tab if key.modifiers == Modifiers::SHIFT => return Some("kcbt".to_owned()),
        KeyCode::F(function) => {
            // Where a terminal has modified function keys, terminfo numbers them on in dozens.
            let dozens = [1, 2, 5, 6, 3, 4].iter().take_while(|&&known| known != number).count();
            return Some(format!("kf{}", usize::from(function) + 12 * dozens));
        }
        _ => return None,
    };
    Some(match number {
        1 => plain.to_owned(),
        2 => modified.to_owned(),
        _ => format!("{modified}{number}"),
    })
}

/// On many terminals F13 is a key of its own and not Shift+F1. The sequence shows which.
fn carries_modifiers(key: Key, bytes: &[u8]) -> bool {
    let parameter = [b';', b'0' + modifier_number(key.modifiers)];
    !matches!(key.code, KeyCode::F(_))
        || key.modifiers.is_empty()
        || bytes.windows(2).any(|pair| pair == parameter)
}
