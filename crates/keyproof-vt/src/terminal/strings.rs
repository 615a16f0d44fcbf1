//! OSC, DCS and the other strings.

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD};

use super::Terminal;
use crate::limits;

impl Terminal {
    /// Acts on a finished string, which began with ESC and `kind`. A reply ends with the same `terminator`.
    pub(crate) fn string(&mut self, kind: u8, body: &[u8], terminator: &str) {
        self.last_printed = None;
        self.last_cell = None;
        match kind {
            // A program that waits for the answer hangs, and this tells why.
            b'_' if is_graphics_query(body) => {
                self.outbox.unknown(format_args!("APC G a=q (kitty graphics query)"))
            }
            _ if is_image(kind, body) => {}
            b']' | b'P' if body.len() > limits::STRING_BYTES => {
                self.outbox.unknown(format_args!("{} (too long)", describe(kind, body)));
            }
            b']' => self.operating_system_command(body, terminator),
            b'P' => match body {
                [b'$', b'q', name @ ..] => self.report_setting(name),
                [b'+', b'q', names @ ..] => self.report_capabilities(names),
                _ => self.outbox.unknown(format_args!("{}", describe(kind, body))),
            },
            // The window name of screen and tmux, which shells send when TERM names one of those.
            b'k' => {}
            _ => self.outbox.unknown(format_args!("{}", describe(kind, body))),
        }
    }

    fn operating_system_command(&mut self, body: &[u8], terminator: &str) {
        let (command, text) = split_field(body);
        match str::from_utf8(command).ok().and_then(|digits| digits.parse().ok()) {
            Some(which @ 0..=2) => self.window.set_title(which, text),
            Some(command @ (4 | 5 | 10..=19 | 104 | 105 | 110..=119)) => {
                self.color_command(command, &String::from_utf8_lossy(text), terminator);
            }
            Some(8) => self.set_hyperlink(split_field(text).1),
            Some(52) => self.clipboard_command(text, terminator),
            // Notes for a desktop: working folder, notification and progress, pointer shape, prompt marks.
            Some(7 | 9 | 22 | 133 | 633 | 777) => {}
            _ => self.outbox.unknown(format_args!("{}", describe(b']', body))),
        }
    }

    /// OSC 8
    fn set_hyperlink(&mut self, address: &[u8]) {
        self.cursor.pen.set_link(0);
        if address.len() > limits::LINK_BYTES {
            self.outbox.unknown(format_args!("OSC 8 (too long)"));
        } else if !address.is_empty() {
            if self.links.wants_rebuild() {
                self.rebuild_links();
            }
            let address = String::from_utf8_lossy(address).replace(char::is_control, "");
            self.cursor.pen.set_link(self.links.add(&address));
        }
    }

    /// OSC 52. All selections are one, and a query reads back only what the program itself copied.
    fn clipboard_command(&mut self, text: &[u8], terminator: &str) {
        let (selections, data) = split_field(text);
        if data != b"?" {
            // Like xterm, this skips whatever is not a base64 digit.
            let digits: Vec<u8> = data
                .iter()
                .copied()
                .filter(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(byte))
                .collect();
            let decoded = BASE64_STANDARD_NO_PAD.decode(digits).ok();
            self.outbox.clipboard = decoded.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        } else if !self.outbox.is_full() {
            let selections: String = selections
                .iter()
                .map(|&byte| char::from(byte))
                .filter(|&c| "cpqs01234567".contains(c))
                .collect();
            let selections = if selections.is_empty() { "s0" } else { &selections };
            let encoded = BASE64_STANDARD.encode(self.outbox.clipboard.as_deref().unwrap_or_default());
            self.outbox.reply(format_args!("\x1b]52;{selections};{encoded}{terminator}"));
        }
    }
}

fn is_graphics_query(body: &[u8]) -> bool {
    let keys = body.strip_prefix(b"G").map(|rest| split_field(rest).0);
    keys.is_some_and(|keys| keys.split(|&byte| byte == b',').any(|key| key == b"a=q"))
}

/// Sixel, ReGIS, kitty graphics and iTerm2's inline files.
fn is_image(kind: u8, body: &[u8]) -> bool {
    match kind {
        b'P' => matches!(body.iter().find(|byte| !matches!(byte, b'0'..=b'9' | b';')), Some(b'q' | b'p')),
        b'_' => body.starts_with(b"G"),
        b']' => ["File", "MultipartFile"]
            .iter()
            .any(|name| body.strip_prefix(b"1337;").is_some_and(|rest| rest.starts_with(name.as_bytes()))),
        _ => false,
    }
}

/// The kind of a string and the start of its first field, such as `OSC 99`.
fn describe(kind: u8, body: &[u8]) -> String {
    let name = match kind {
        b']' => "OSC",
        b'P' => "DCS",
        b'X' => "SOS",
        b'^' => "PM",
        _ => "APC",
    };
    format!("{name} {}", split_field(&body[..body.len().min(12)]).0.escape_ascii()).trim_end().to_owned()
}

/// What comes before the first `;`, and what after.
fn split_field(text: &[u8]) -> (&[u8], &[u8]) {
    match text.iter().position(|&byte| byte == b';') {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, &[]),
    }
}

pub(super) fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

pub(super) fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    digits.chunks(2).map(|pair| Some((digit(pair.first()?)? << 4 | digit(pair.get(1)?)?) as u8)).collect()
}
