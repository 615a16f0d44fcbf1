//! Answers to questions about the terminal. They are fixed, and mostly those of xterm 379.

use super::strings::{from_hex, to_hex};
use super::{Mode, Terminal, sgr};
use crate::input::{Key, KeyCode, Modifiers, encode_key};
use crate::parser::Csi;
use crate::theme::Theme;

/// The patch number of the xterm that is imitated. Programs such as vim choose features by it.
const XTERM_PATCH: u16 = 379;

impl Terminal {
    /// DA1 and DECID
    pub(super) fn report_attributes(&mut self) {
        match self.settings.level {
            1 => self.outbox.reply(format_args!("\x1b[?1;2c")),
            level @ (2 | 3) => self.outbox.reply(format_args!("\x1b[?6{level};1;2;6;9;15;22;29c")),
            4 => self.outbox.reply(format_args!("\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c")),
            _ => self.outbox.reply(format_args!("\x1b[?65;1;2;6;9;15;16;17;18;21;22;28;29c")),
        }
    }

    /// DA2
    pub(super) fn report_model(&mut self) {
        let model = [0, 1, 24, 41, 64][usize::from(self.settings.level) - 1];
        self.outbox.reply(format_args!("\x1b[>{model};{XTERM_PATCH};0c"));
    }

    /// XTVERSION
    pub(super) fn report_version(&mut self) {
        self.outbox.reply(format_args!("\x1bP>|XTerm({XTERM_PATCH})\x1b\\"));
    }

    /// DSR and DECDSR
    pub(super) fn report_status(&mut self, csi: &Csi) {
        let (row, col) = self.position();
        let answer = match (csi.private, csi.get(0)) {
            (0, 6) => return self.outbox.reply(format_args!("\x1b[{};{}R", row + 1, col + 1)),
            (b'?', 6) => return self.outbox.reply(format_args!("\x1b[?{};{};1R", row + 1, col + 1)),
            (b'?', 63) => return self.outbox.reply(format_args!("\x1bP{}!~0000\x1b\\", csi.get(1))),
            (0, 5) => "0n",
            // The colour scheme, a query that xterm lacks.
            (b'?', 996) => match self.palette.theme {
                Theme::Dark => "?997;1n",
                Theme::Light => "?997;2n",
            },
            // No printer; user keys unlocked; a North American keyboard; no locator; no macro space;
            // no transmission errors; one session.
            (b'?', 15) => "?13n",
            (b'?', 25) => "?20n",
            (b'?', 26) => "?27;1;0;0n",
            (b'?', 53 | 55) => "?53n",
            (b'?', 56) => "?57;0n",
            (b'?', 62) => "0000*{",
            (b'?', 75) => "?70n",
            (b'?', 85) => "?83n",
            _ => return self.outbox.unknown(format_args!("{csi}")),
        };
        self.outbox.reply(format_args!("\x1b[{answer}"));
    }

    /// DECRQPSR 2: the tab stops.
    pub(super) fn report_tab_stops(&mut self) {
        if !self.outbox.is_full() {
            let stops: Vec<String> =
                (0..self.cols).filter(|&col| self.tabs.has(col)).map(|col| (col + 1).to_string()).collect();
            self.outbox.reply(format_args!("\x1bP2$u{}\x1b\\", stops.join("/")));
        }
    }

    /// DECRQSS
    pub(super) fn report_setting(&mut self, name: &[u8]) {
        let (rows, cols) = (&self.margins.rows, &self.margins.cols);
        let value = match name {
            b"m" => sgr::parameters(self.cursor.pen),
            b"r" => format!("{};{}", rows.start + 1, rows.end),
            b"s" => format!("{};{}", cols.start + 1, cols.end),
            b"t" | b"*|" => self.rows.to_string(),
            b"$|" => self.cols.to_string(),
            // xterm starts with a steady block, but takes 0 for a blinking one.
            b" q" => self.settings.cursor_style.map_or(2, |style| style.max(1)).to_string(),
            b"\"p" => format!("6{};{}", self.settings.level, u8::from(!self.outbox.eight_bit)),
            b"\"q" => u8::from(self.cursor.pen.is_protected()).to_string(),
            b"*x" => if self.mode.contains(Mode::RECTANGLE_EXTENT) { "2" } else { "0" }.to_owned(),
            // There is no status line.
            b"$}" | b"$~" => "0".to_owned(),
            _ => return self.outbox.reply(format_args!("\x1bP0$r\x1b\\")),
        };
        self.outbox.reply(format_args!("\x1bP1$r{value}{}\x1b\\", String::from_utf8_lossy(name)));
    }

    /// XTGETTCAP. As in xterm, the answer ends at the first name that is not known.
    pub(super) fn report_capabilities(&mut self, names: &[u8]) {
        let known = |hex: &[u8]| {
            let value = self.capability(str::from_utf8(&from_hex(hex)?).ok()?)?;
            Some(format!("{}={}", hex.escape_ascii(), to_hex(&value)))
        };
        let answers: Vec<String> = names.split(|&byte| byte == b';').map_while(known).collect();
        if answers.is_empty() {
            let name: String = names
                .iter()
                .take_while(|byte| byte.is_ascii_hexdigit())
                .map(|&byte| char::from(byte))
                .collect();
            self.outbox.reply(format_args!("\x1bP0+r{name}\x1b\\"));
        } else {
            self.outbox.reply(format_args!("\x1bP1+r{}\x1b\\", answers.join(";")));
        }
    }

    /// The value for a termcap or terminfo name. A key's is what it would send now.
    fn capability(&self, name: &str) -> Option<Vec<u8>> {
        let shifted = |code: KeyCode| Key::new(code, Modifiers::SHIFT);
        let key = match name {
            "TN" | "name" => return Some(b"xterm-256color".into()),
            "Co" | "colors" => return Some(b"256".into()),
            "RGB" => return Some(b"8".into()),
            "ku" | "kcuu1" => KeyCode::Up.into(),
            "kd" | "kcud1" => KeyCode::Down.into(),
            "kl" | "kcub1" => KeyCode::Left.into(),
            "kr" | "kcuf1" => KeyCode::Right.into(),
            "kh" | "khome" => KeyCode::Home.into(),
            "@7" | "kend" => KeyCode::End.into(),
            "kI" | "kich1" => KeyCode::Insert.into(),
            "kD" | "kdch1" => KeyCode::Delete.into(),
            "kP" | "kpp" => KeyCode::PageUp.into(),
            "kN" | "knp" => KeyCode::PageDown.into(),
            "kb" | "kbs" => KeyCode::Backspace.into(),
            "kB" | "kcbt" => shifted(KeyCode::Tab),
            "#2" | "kHOM" => shifted(KeyCode::Home),
            "*7" | "kEND" => shifted(KeyCode::End),
            "#4" | "kLFT" => shifted(KeyCode::Left),
            "%i" | "kRIT" => shifted(KeyCode::Right),
            "k;" => KeyCode::F(10).into(),
            "F1" => KeyCode::F(11).into(),
            "F2" => KeyCode::F(12).into(),
            _ => KeyCode::F(name.strip_prefix("kf").or(name.strip_prefix('k'))?.parse().ok()?).into(),
        };
        encode_key(key, self.input_modes()).ok()
    }
}
