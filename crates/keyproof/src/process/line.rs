//! Following the line that the tty collects in line mode, so that none of it is lost unnoticed.

use rustix::termios::{InputModes, LocalModes, SpecialCodeIndex as Code, Termios};

use super::system::{Host, System};
use crate::error::{Error, ErrorKind, Result};
use crate::model::stty::DISABLED;

/// The longest line that the kernel keeps. It drops the rest without a word.
const MAX_LINE_BYTES: usize = Host::MAX_LINE_BYTES;

pub(crate) fn is_any(modes: &Termios, byte: u8, codes: &[Code]) -> bool {
    byte != DISABLED && codes.iter().any(|&code| modes.special_codes[code] == byte)
}

/// Whether the tty hands its line to the program on this byte.
fn ends_line(modes: &Termios, byte: u8) -> bool {
    let newline = byte == b'\n' || byte == b'\r' && modes.input_modes.contains(InputModes::ICRNL);
    newline || is_any(modes, byte, &[Code::VEOF, Code::VEOL, Code::VEOL2])
}

pub(crate) fn sends_signal(modes: &Termios, byte: u8) -> bool {
    modes.local_modes.contains(LocalModes::ISIG)
        && is_any(modes, byte, &[Code::VINTR, Code::VQUIT, Code::VSUSP])
}

/// Whether the tty itself acts on this input, so that the program need not be reading.
pub(crate) fn interrupts(modes: &Termios, input: &[u8]) -> bool {
    let &[byte] = input else { return false };
    sends_signal(modes, byte)
        || modes.input_modes.contains(InputModes::IXON) && is_any(modes, byte, &[Code::VSTART])
}

/// How much of `input` can go at once. While the tty echoes, that is one line: the echo of a second
/// would race with the program's answer to the first.
pub(crate) fn first_piece(modes: &Termios, input: &[u8]) -> usize {
    let echoes_lines = modes.local_modes.contains(LocalModes::ICANON | LocalModes::ECHO);
    input.iter().position(|&byte| echoes_lines && ends_line(modes, byte)).map_or(input.len(), |end| end + 1)
}

/// The unfinished line in the tty.
#[derive(Debug, Default)]
pub(crate) struct PendingLine(Vec<u8>);

impl PendingLine {
    /// Takes in input that is about to be sent, or refuses it if the tty would cut it.
    pub(crate) fn admit(&mut self, modes: &Termios, input: &[u8]) -> Result<()> {
        if !modes.local_modes.contains(LocalModes::ICANON) {
            self.0.clear();
            return Ok(());
        }
        let mut line = self.0.clone();
        for &byte in input {
            if ends_line(modes, byte) || sends_signal(modes, byte) || is_any(modes, byte, &[Code::VKILL]) {
                line.clear();
            } else if is_any(modes, byte, &[Code::VERASE]) {
                while line.pop().is_some_and(|byte| byte & 0xc0 == 0x80) {}
            } else if is_any(modes, byte, &[Code::VWERASE]) {
                let word = line.trim_ascii_end().iter().rposition(u8::is_ascii_whitespace);
                line.truncate(word.map_or(0, |space| space + 1));
            } else if line.len() < MAX_LINE_BYTES {
                line.push(byte);
            } else {
                let message = format!(
                    "this line is longer than the tty's limit of {MAX_LINE_BYTES} bytes, and would be cut"
                );
                return Err(Error::new(ErrorKind::Limit, message)
                    .help("break it into lines, or turn line mode off with `stty -icanon`"));
            }
        }
        self.0 = line;
        Ok(())
    }
}
