//! The `stty` directive, and telling how two tty states differ.

use std::str::FromStr;

use rustix::termios::{InputModes, LocalModes, OutputModes, SpecialCodeIndex, Termios};

use crate::error::{Error, Result};

/// The value of a control character that is switched off.
pub(crate) const DISABLED: u8 = libc::_POSIX_VDISABLE;

const CHARACTERS: [(&str, SpecialCodeIndex); 15] = [
    ("erase", SpecialCodeIndex::VERASE),
    ("kill", SpecialCodeIndex::VKILL),
    ("intr", SpecialCodeIndex::VINTR),
    ("quit", SpecialCodeIndex::VQUIT),
    ("susp", SpecialCodeIndex::VSUSP),
    ("eof", SpecialCodeIndex::VEOF),
    ("eol", SpecialCodeIndex::VEOL),
    ("eol2", SpecialCodeIndex::VEOL2),
    ("start", SpecialCodeIndex::VSTART),
    ("stop", SpecialCodeIndex::VSTOP),
    ("werase", SpecialCodeIndex::VWERASE),
    ("rprnt", SpecialCodeIndex::VREPRINT),
    ("lnext", SpecialCodeIndex::VLNEXT),
    ("min", SpecialCodeIndex::VMIN),
    ("time", SpecialCodeIndex::VTIME),
];

#[derive(Clone, Copy, Debug)]
enum Flag {
    Input(InputModes),
    Output(OutputModes),
    Local(LocalModes),
}

const FLAGS: [(&str, Flag); 25] = [
    ("echo", Flag::Local(LocalModes::ECHO)),
    ("echoe", Flag::Local(LocalModes::ECHOE)),
    ("echok", Flag::Local(LocalModes::ECHOK)),
    ("echoke", Flag::Local(LocalModes::ECHOKE)),
    ("echonl", Flag::Local(LocalModes::ECHONL)),
    ("echoctl", Flag::Local(LocalModes::ECHOCTL)),
    ("icanon", Flag::Local(LocalModes::ICANON)),
    ("isig", Flag::Local(LocalModes::ISIG)),
    ("iexten", Flag::Local(LocalModes::IEXTEN)),
    ("noflsh", Flag::Local(LocalModes::NOFLSH)),
    ("tostop", Flag::Local(LocalModes::TOSTOP)),
    ("brkint", Flag::Input(InputModes::BRKINT)),
    ("icrnl", Flag::Input(InputModes::ICRNL)),
    ("igncr", Flag::Input(InputModes::IGNCR)),
    ("imaxbel", Flag::Input(InputModes::IMAXBEL)),
    ("inlcr", Flag::Input(InputModes::INLCR)),
    ("istrip", Flag::Input(InputModes::ISTRIP)),
    ("iutf8", Flag::Input(InputModes::IUTF8)),
    ("ixany", Flag::Input(InputModes::IXANY)),
    ("ixoff", Flag::Input(InputModes::IXOFF)),
    ("ixon", Flag::Input(InputModes::IXON)),
    ("opost", Flag::Output(OutputModes::OPOST)),
    ("onlcr", Flag::Output(OutputModes::ONLCR)),
    ("ocrnl", Flag::Output(OutputModes::OCRNL)),
    ("onlret", Flag::Output(OutputModes::ONLRET)),
];

impl Flag {
    fn is_set(self, termios: &Termios) -> bool {
        match self {
            Self::Input(bit) => termios.input_modes.contains(bit),
            Self::Output(bit) => termios.output_modes.contains(bit),
            Self::Local(bit) => termios.local_modes.contains(bit),
        }
    }

    fn set(self, termios: &mut Termios, on: bool) {
        match self {
            Self::Input(bit) => termios.input_modes.set(bit, on),
            Self::Output(bit) => termios.output_modes.set(bit, on),
            Self::Local(bit) => termios.local_modes.set(bit, on),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Setting {
    Character(SpecialCodeIndex, u8),
    Flag(Flag, bool),
    Raw,
}

/// Changes to a tty's control characters and flags.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stty {
    settings: Vec<Setting>,
    /// The same settings as they were written.
    pub(crate) words: Vec<String>,
}

impl Stty {
    /// Adds the setting that starts with `word`. `value` is called if that takes a second word.
    pub(crate) fn add(&mut self, word: &str, value: impl FnOnce() -> Result<Option<String>>) -> Result<()> {
        let lower = word.to_ascii_lowercase();
        let (name, on) = lower.strip_prefix('-').map_or((lower.as_str(), true), |name| (name, false));
        self.words.push(word.to_owned());
        let setting = if let Some(&(_, index)) = CHARACTERS.iter().find(|(known, _)| *known == lower) {
            let missing = || Error::invalid(format!("`{name}` needs a value")).help("for example `erase ^H`");
            let value = value()?.ok_or_else(missing)?;
            let byte = parse_character(name, &value)?;
            self.words.push(value);
            Setting::Character(index, byte)
        } else if let Some(&(_, flag)) = FLAGS.iter().find(|(known, _)| *known == name) {
            Setting::Flag(flag, on)
        } else if name == "cbreak" {
            Setting::Flag(Flag::Local(LocalModes::ICANON), !on)
        } else if lower == "raw" {
            Setting::Raw
        } else {
            let known = CHARACTERS.iter().map(|entry| entry.0).chain(FLAGS.iter().map(|entry| entry.0));
            return Err(Error::invalid(format!("unknown stty setting `{word}`")).suggest(name, known));
        };
        self.settings.push(setting);
        Ok(())
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.settings.extend(other.settings);
        self.words.extend(other.words);
    }

    pub(crate) fn apply(&self, termios: &mut Termios) {
        for setting in &self.settings {
            match *setting {
                Setting::Character(index, byte) => termios.special_codes[index] = byte,
                Setting::Flag(flag, on) => flag.set(termios, on),
                Setting::Raw => {
                    // Unlike cfmakeraw, stty's `raw` leaves echo alone.
                    let echo = termios.local_modes & LocalModes::ECHO;
                    termios.make_raw();
                    termios.local_modes |= echo;
                }
            }
        }
    }
}

impl FromStr for Stty {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut stty = Self::default();
        let mut words = text.split_whitespace();
        while let Some(word) = words.next() {
            stty.add(word, || Ok(words.next().map(str::to_owned)))?;
        }
        Ok(stty)
    }
}

fn parse_character(name: &str, value: &str) -> Result<u8> {
    if matches!(name, "min" | "time") {
        return value
            .parse()
            .map_err(|_| Error::invalid(format!("`{name}` needs a number up to 255, not `{value}`")));
    }
    match value.as_bytes() {
        b"^-" | b"undef" => Ok(DISABLED),
        b"^?" => Ok(0x7f),
        &[b'^', letter @ (b'@'..=b'_' | b'a'..=b'z')] => Ok(letter & 0x1f),
        &[byte] => Ok(byte),
        _ => Err(Error::invalid(format!("`{value}` is not a control character"))
            .help("write one character, `^H`, `^?` or `undef`")),
    }
}

/// How `now` differs from `before`, in stty's words.
pub(crate) fn changes(before: &Termios, now: &Termios) -> Vec<String> {
    let flags = FLAGS.iter().filter(|(_, flag)| flag.is_set(before) != flag.is_set(now));
    let flags = flags.map(|(name, flag)| format!("{}{name}", if flag.is_set(now) { "" } else { "-" }));
    // `min` and `time` mean nothing in line mode, so programs need not put them back.
    let line_mode = now.local_modes.contains(LocalModes::ICANON);
    let characters = CHARACTERS.iter().filter(|&&(name, index)| {
        before.special_codes[index] != now.special_codes[index]
            && !(line_mode && matches!(name, "min" | "time"))
    });
    flags.chain(characters.map(|(name, _)| format!("{name} changed"))).collect()
}
