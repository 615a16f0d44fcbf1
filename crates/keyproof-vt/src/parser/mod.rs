//! Splits a program's output into text, controls and sequences, and hands them to the terminal.
//!
//! vte parses escape and control sequences. Three things are done in front of it:
//!
//! - Text is decoded here, so that a run is written at once, and because vte can lose the character after
//!   one that is split between two calls.
//! - An ordinary control sequence that arrives whole is parsed in one step by [`Csi::scan`].
//! - The bodies of strings are gathered here, because vte's buffer has no bound and drops an OSC's fields
//!   after the sixteenth.

mod csi;
mod text;

pub(crate) use csi::Csi;

use crate::limits;
use crate::terminal::Terminal;

const BEL: u8 = 0x07;
const CAN: u8 = 0x18;
const SUB: u8 = 0x1a;
const ESC: u8 = 0x1b;
const PRINTER_OFF: &[u8] = b"\x1b[4i";

/// Where in a sequence the output so far ends. vte does not tell, so this follows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    EscapeIntermediate,
    /// In a control sequence, which is bare until it has a parameter byte.
    Csi {
        bare: bool,
    },
    /// In the string that `ESC` and this byte began.
    String(u8),
    /// After an ESC in such a string.
    StringEscape(u8),
    /// Output is going to the printer, and ends with this many bytes of [`PRINTER_OFF`].
    Printer(usize),
}

#[derive(Default)]
pub(crate) struct Parser {
    state: State,
    vte: vte::Parser,
    csi: Csi,
    /// The beginning of a UTF-8 character whose end has not come yet.
    partial: Vec<u8>,
    /// The body of the open string, up to one byte past the limit.
    body: Vec<u8>,
}

impl Parser {
    pub(crate) fn mid_sequence(&self) -> bool {
        !matches!(self.state, State::Ground | State::Printer(0)) || !self.partial.is_empty()
    }

    /// Why the next text would not be shown, if it would not.
    pub(crate) fn leftover(&self) -> Option<&'static str> {
        match self.state {
            State::Ground => None,
            State::Printer(_) => Some("output is going to the printer"),
            _ => Some("an escape sequence is unfinished"),
        }
    }

    pub(crate) fn advance(&mut self, terminal: &mut Terminal, mut bytes: &[u8]) {
        while let Some(&byte) = bytes.first() {
            let taken = match self.state {
                State::Ground if self.partial.is_empty() => self.ground(terminal, bytes),
                State::Ground => self.finish_character(terminal, byte),
                State::String(kind) => self.string(terminal, kind, bytes),
                State::StringEscape(kind) if byte == b'\\' => {
                    self.finish_string(terminal, kind, "\x1b\\");
                    1
                }
                State::StringEscape(_) => {
                    self.sequence(terminal, ESC);
                    0
                }
                State::Printer(matched) => {
                    let matched =
                        if byte == PRINTER_OFF[matched] { matched + 1 } else { usize::from(byte == ESC) };
                    self.state =
                        if matched == PRINTER_OFF.len() { State::Ground } else { State::Printer(matched) };
                    1
                }
                State::Escape | State::EscapeIntermediate | State::Csi { .. } => {
                    self.sequence(terminal, byte);
                    1
                }
            };
            bytes = &bytes[taken..];
        }
    }

    /// Takes bytes until they end or a sequence needs vte, and says how many.
    fn ground(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        while let Some(&byte) = rest.first() {
            let taken = match byte {
                b' '..=b'~' => {
                    let len = text::ascii_prefix(rest);
                    terminal.print_ascii(&rest[..len]);
                    len
                }
                ESC => match rest.strip_prefix(b"\x1b[").and_then(|after| self.csi.scan(after)) {
                    Some(len) if !self.csi.starts_printer() => {
                        terminal.control_sequence(&self.csi);
                        2 + len
                    }
                    _ => {
                        self.sequence(terminal, ESC);
                        return bytes.len() - rest.len() + 1;
                    }
                },
                0..0x80 => {
                    terminal.control(byte);
                    1
                }
                _ => match text::decode(rest) {
                    Some(('\u{a0}'.., _)) => {
                        let mut len = 0;
                        terminal.print_run(|| {
                            let after = rest
                                .get(len..)
                                .filter(|after| after.first().is_some_and(|byte| !byte.is_ascii()))?;
                            let (c, more) = text::decode(after).filter(|&(c, _)| c >= '\u{a0}')?;
                            len += more;
                            Some(c)
                        });
                        len
                    }
                    Some((c, len)) => {
                        self.c1_control(terminal, c);
                        return bytes.len() - rest.len() + len;
                    }
                    None => {
                        self.partial.extend_from_slice(rest);
                        rest.len()
                    }
                },
            };
            rest = &rest[taken..];
        }
        bytes.len()
    }

    /// Adds a byte to a split character. Returns 0 if the byte turns out not to belong to it.
    fn finish_character(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        self.partial.push(byte);
        let Some((c, len)) = text::decode(&self.partial) else { return 1 };
        let taken = usize::from(len == self.partial.len());
        self.partial.clear();
        if c < '\u{a0}' {
            self.c1_control(terminal, c)
        } else {
            terminal.print(c)
        }
        taken
    }

    /// U+0080 to U+009F stand for ESC and a byte from `@` to `_`.
    fn c1_control(&mut self, terminal: &mut Terminal, c: char) {
        self.sequence(terminal, ESC);
        self.sequence(terminal, c as u8 - 0x40);
    }

    /// Gives vte one byte of an escape or control sequence.
    fn sequence(&mut self, terminal: &mut Terminal, byte: u8) {
        let bare = self.state == State::Csi { bare: true };
        self.state = match (self.state, byte) {
            (_, ESC) => State::Escape,
            (_, CAN | SUB) => State::Ground,
            (State::Escape, b'[') => State::Csi { bare: true },
            (State::Csi { .. }, b'0'..=b';') => State::Csi { bare: false },
            (State::Escape, b']' | b'P' | b'X' | b'^' | b'_' | b'k') => {
                // vte is left after its ESC, where the next sequence's ESC finds it ready.
                self.body.clear();
                self.state = State::String(byte);
                return;
            }
            (State::Escape, b' '..=b'/') => State::EscapeIntermediate,
            (State::Escape | State::EscapeIntermediate, b'0'..=b'~') | (State::Csi { .. }, b'@'..=b'~') => {
                State::Ground
            }
            (state, _) => state,
        };
        self.vte.advance(&mut Performer { terminal, state: &mut self.state, bare }, &[byte]);
    }

    fn string(&mut self, terminal: &mut Terminal, kind: u8, bytes: &[u8]) -> usize {
        // The Linux console's palette sequences have a fixed length and no terminator. xterm allows them.
        let fixed_length = match self.body.first().unwrap_or(&bytes[0]) {
            b'R' if kind == b']' => Some(1),
            b'P' if kind == b']' => Some(8),
            _ => None,
        };
        if let Some(length) = fixed_length.filter(|_| bytes[0] >= b' ') {
            self.body.push(bytes[0]);
            if self.body.len() == length {
                self.state = State::Ground;
            }
            return 1;
        }
        let len = bytes.iter().position(|&byte| byte < b' ').unwrap_or(bytes.len());
        let room = limits::STRING_BYTES + 1 - self.body.len();
        self.body.extend_from_slice(&bytes[..len.min(room)]);
        match bytes.get(len) {
            None => return len,
            Some(&ESC) => self.state = State::StringEscape(kind),
            Some(&(CAN | SUB)) => self.state = State::Ground,
            Some(&BEL) if kind == b']' => self.finish_string(terminal, kind, "\x07"),
            Some(_) => {}
        }
        len + 1
    }

    fn finish_string(&mut self, terminal: &mut Terminal, kind: u8, terminator: &str) {
        self.state = State::Ground;
        terminal.string(kind, &self.body, terminator);
    }
}

/// Receives what vte parses.
struct Performer<'a> {
    terminal: &'a mut Terminal,
    state: &'a mut State,
    bare: bool,
}

impl vte::Perform for Performer<'_> {
    fn execute(&mut self, byte: u8) {
        self.terminal.control(byte);
    }

    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], overflowed: bool, action: char) {
        match Csi::from_vte(params, intermediates, action, self.bare) {
            Some(csi) if csi.starts_printer() => *self.state = State::Printer(0),
            Some(csi) if !overflowed => self.terminal.control_sequence(&csi),
            _ => self.terminal.outbox.unknown(format_args!("CSI ... {action} (too long)")),
        }
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _overflowed: bool, action: u8) {
        self.terminal.escape_sequence(intermediates, action);
    }
}
