//! Setting, saving and reporting modes.

use super::Terminal;
use crate::input::{InputModes, MouseEncoding};
use crate::limits;
use crate::modes::{CursorShape, Modes, MouseMode};
use crate::parser::Csi;

bitflags::bitflags! {
    /// The modes that are either on or off. The upper half holds those of [`REMEMBERED`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Mode: u64 {
        const INSERT = 1;
        const NEWLINE = 1 << 1;
        const KEYBOARD_LOCKED = 1 << 2;
        const NO_LOCAL_ECHO = 1 << 3;
        const APPLICATION_CURSOR = 1 << 4;
        const COLUMNS_132 = 1 << 5;
        const ORIGIN = 1 << 6;
        const AUTOWRAP = 1 << 7;
        const CURSOR_VISIBLE = 1 << 8;
        const ALLOW_132 = 1 << 9;
        /// A tab wraps first if a wrap is pending, which an old more(1) needs.
        const MORE_FIX = 1 << 10;
        const NATIONAL = 1 << 11;
        const REVERSE_WRAP = 1 << 12;
        const EXTENDED_REVERSE_WRAP = 1 << 13;
        const ALTERNATE_SCREEN = 1 << 14;
        const APPLICATION_KEYPAD = 1 << 15;
        const BACKSPACE_SENDS_BS = 1 << 16;
        const SIDE_MARGINS = 1 << 17;
        const KEEP_ON_COLUMN_CHANGE = 1 << 18;
        const FOCUS_EVENTS = 1 << 19;
        const ALTERNATE_SCROLL = 1 << 20;
        const BRACKETED_PASTE = 1 << 21;
        const SYNCHRONIZED = 1 << 22;
        const CLUSTERS = 1 << 23;
        /// DECSACE
        const RECTANGLE_EXTENT = 1 << 24;
        /// DECSCNM
        const REVERSE_VIDEO = 1 << 25;
    }
}

impl Mode {
    pub(super) const INITIAL: Mode = Mode::AUTOWRAP.union(Mode::CURSOR_VISIBLE).union(Mode::NO_LOCAL_ECHO);
    pub(super) const ANY_REVERSE_WRAP: Mode = Mode::REVERSE_WRAP.union(Mode::EXTENDED_REVERSE_WRAP);
}

/// Private modes that change nothing in a headless terminal, but are set and reported as in xterm.
const REMEMBERED: [u16; 21] =
    [4, 12, 13, 14, 18, 19, 30, 35, 44, 80, 1010, 1011, 1034, 1035, 1036, 1039, 1040, 1041, 1042, 1043, 1070];

/// Private modes that xterm reports as permanently reset.
const NEVER_SET: [u16; 21] =
    [8, 10, 11, 16, 34, 36, 57, 60, 61, 64, 68, 73, 81, 96, 97, 98, 99, 100, 101, 102, 1001];

/// Settings with more than two values.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    mouse: MouseMode,
    mouse_encoding: MouseEncoding,
    modify_other_keys: u8,
    format_other_keys: bool,
    /// DECSCL: 1 for a VT100 to 5 for a VT500.
    pub(super) level: u16,
    /// DECSCUSR, once it has been sent.
    pub(super) cursor_style: Option<u16>,
    /// XTSAVE: each mode that was saved, and whether it was set.
    saved: Vec<(u16, bool)>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            mouse: MouseMode::Off,
            mouse_encoding: MouseEncoding::Bytes,
            modify_other_keys: 0,
            format_other_keys: false,
            level: 4,
            cursor_style: None,
            saved: Vec::new(),
        }
    }
}

/// What a mode's number stands for.
enum Meaning {
    Flag(Mode),
    Mouse(MouseMode),
    Encoding(MouseEncoding),
    /// Setting it changes nothing, and it is reported as permanently so.
    Fixed(bool),
    /// Mode 1048, which saves and restores the cursor.
    SavedCursor,
}

fn ansi_mode(number: u16) -> Option<Meaning> {
    Some(Meaning::Flag(match number {
        2 => Mode::KEYBOARD_LOCKED,
        4 => Mode::INSERT,
        12 => Mode::NO_LOCAL_ECHO,
        20 => Mode::NEWLINE,
        // 34 is the cursor's boldness in screen and tmux.
        1 | 3 | 5 | 7 | 10 | 11 | 13..=19 | 34 => return Some(Meaning::Fixed(false)),
        _ => return None,
    }))
}

fn private_mode(number: u16) -> Option<Meaning> {
    Some(Meaning::Flag(match number {
        1 => Mode::APPLICATION_CURSOR,
        3 => Mode::COLUMNS_132,
        5 => Mode::REVERSE_VIDEO,
        6 => Mode::ORIGIN,
        7 => Mode::AUTOWRAP,
        25 => Mode::CURSOR_VISIBLE,
        40 => Mode::ALLOW_132,
        41 => Mode::MORE_FIX,
        42 => Mode::NATIONAL,
        45 => Mode::REVERSE_WRAP,
        47 | 1047 | 1049 => Mode::ALTERNATE_SCREEN,
        66 => Mode::APPLICATION_KEYPAD,
        67 => Mode::BACKSPACE_SENDS_BS,
        69 => Mode::SIDE_MARGINS,
        95 => Mode::KEEP_ON_COLUMN_CHANGE,
        1004 => Mode::FOCUS_EVENTS,
        1007 => Mode::ALTERNATE_SCROLL,
        1045 => Mode::EXTENDED_REVERSE_WRAP,
        2004 => Mode::BRACKETED_PASTE,
        2026 => Mode::SYNCHRONIZED,
        2027 => Mode::CLUSTERS,
        2 | 1046 => return Some(Meaning::Fixed(true)),
        9 => return Some(Meaning::Mouse(MouseMode::X10)),
        1000 => return Some(Meaning::Mouse(MouseMode::Press)),
        1002 => return Some(Meaning::Mouse(MouseMode::Drag)),
        1003 => return Some(Meaning::Mouse(MouseMode::Motion)),
        1005 => return Some(Meaning::Encoding(MouseEncoding::Utf8)),
        1006 => return Some(Meaning::Encoding(MouseEncoding::Sgr)),
        1015 => return Some(Meaning::Encoding(MouseEncoding::Urxvt)),
        1016 => return Some(Meaning::Encoding(MouseEncoding::SgrPixels)),
        1048 => return Some(Meaning::SavedCursor),
        _ if NEVER_SET.contains(&number) => return Some(Meaning::Fixed(false)),
        _ => Mode::from_bits_retain(1 << (32 + REMEMBERED.iter().position(|&known| known == number)?)),
    }))
}

impl Terminal {
    pub(crate) fn input_modes(&self) -> InputModes {
        let on = |mode: Mode| self.mode.contains(mode);
        InputModes {
            modes: Modes {
                alternate_screen: on(Mode::ALTERNATE_SCREEN),
                cursor_visible: on(Mode::CURSOR_VISIBLE),
                application_cursor: on(Mode::APPLICATION_CURSOR),
                application_keypad: on(Mode::APPLICATION_KEYPAD),
                bracketed_paste: on(Mode::BRACKETED_PASTE),
                focus_events: on(Mode::FOCUS_EVENTS),
                synchronized_update: on(Mode::SYNCHRONIZED),
                mouse: self.settings.mouse,
                kitty_flags: self.kitty_flags(),
                modify_other_keys: self.settings.modify_other_keys,
            },
            mouse_encoding: self.settings.mouse_encoding,
            newline: on(Mode::NEWLINE),
            backspace_sends_bs: on(Mode::BACKSPACE_SENDS_BS),
            format_other_keys: self.settings.format_other_keys,
            alternate_scroll: on(Mode::ALTERNATE_SCROLL),
        }
    }

    pub(crate) fn cursor_shape(&self) -> Option<CursorShape> {
        match self.settings.cursor_style? {
            1 | 2 => Some(CursorShape::Block),
            3 | 4 => Some(CursorShape::Underline),
            5 | 6 => Some(CursorShape::Bar),
            _ => None,
        }
    }

    /// SM and RM
    pub(super) fn set_ansi_mode(&mut self, number: u16, on: bool) {
        match ansi_mode(number) {
            Some(Meaning::Flag(mode)) => self.mode.set(mode, on),
            Some(_) => {}
            None => self.outbox.unknown(format_args!("CSI {number} {}", if on { 'h' } else { 'l' })),
        }
    }

    /// DECSET and DECRST
    pub(super) fn set_private_mode(&mut self, number: u16, on: bool) {
        match private_mode(number) {
            Some(Meaning::Flag(Mode::ALTERNATE_SCREEN)) => self.switch_screen(number, on),
            Some(Meaning::Flag(Mode::COLUMNS_132)) => self.switch_columns(on),
            Some(Meaning::Flag(Mode::SIDE_MARGINS)) if self.settings.level < 4 => {}
            Some(Meaning::Flag(Mode::KEEP_ON_COLUMN_CHANGE)) if self.settings.level < 5 => {}
            Some(Meaning::Flag(mode)) => {
                self.mode.set(mode, on);
                match mode {
                    Mode::ORIGIN => self.move_to(0, 0),
                    Mode::SIDE_MARGINS if !on => self.margins.cols = 0..self.cols,
                    _ => {}
                }
            }
            Some(Meaning::Mouse(mouse)) => self.settings.mouse = if on { mouse } else { MouseMode::Off },
            Some(Meaning::Encoding(encoding)) if on => self.settings.mouse_encoding = encoding,
            Some(Meaning::Encoding(encoding)) if encoding == self.settings.mouse_encoding => {
                self.settings.mouse_encoding = MouseEncoding::Bytes;
            }
            Some(Meaning::SavedCursor) if on => self.save_cursor(),
            Some(Meaning::SavedCursor) => self.restore_cursor(),
            // Resetting DECANM would enter VT52 mode, which is worth a mention as it is not emulated.
            Some(Meaning::Encoding(_) | Meaning::Fixed(_)) if (number, on) != (2, false) => {}
            _ => self.outbox.unknown(format_args!("CSI ? {number} {}", if on { 'h' } else { 'l' })),
        }
    }

    /// Mode 47 only switches. 1047 clears the alternate screen on leaving; 1049 clears it on entering,
    /// and saves the cursor.
    fn switch_screen(&mut self, number: u16, alternate: bool) {
        let was_alternate = self.mode.contains(Mode::ALTERNATE_SCREEN);
        match (number, alternate) {
            (1049, true) => self.save_cursor(),
            (1047, false) if was_alternate => self.clear_screen(),
            _ => {}
        }
        if alternate != was_alternate {
            std::mem::swap(&mut self.page, &mut self.other_page);
            self.mode.toggle(Mode::ALTERNATE_SCREEN);
        }
        match (number, alternate) {
            (1049, true) => self.clear_screen(),
            (1049, false) => self.restore_cursor(),
            _ => {}
        }
    }

    /// DECCOLM, which xterm ignores until mode 40 allows it.
    fn switch_columns(&mut self, wide: bool) {
        if self.mode.contains(Mode::ALLOW_132) {
            if !self.mode.contains(Mode::KEEP_ON_COLUMN_CHANGE) {
                self.clear_screen();
            }
            self.mode.set(Mode::COLUMNS_132, wide);
            self.request_size(if wide { 132 } else { 80 }, self.rows);
            self.margins = self.whole_screen();
            self.move_to(0, 0);
        }
    }

    fn is_set(&self, meaning: &Meaning) -> bool {
        match *meaning {
            Meaning::Flag(mode) => self.mode.contains(mode),
            Meaning::Mouse(mouse) => self.settings.mouse == mouse,
            Meaning::Encoding(encoding) => self.settings.mouse_encoding == encoding,
            Meaning::Fixed(on) => on,
            Meaning::SavedCursor => true,
        }
    }

    /// DECRQM
    pub(super) fn report_mode(&mut self, csi: &Csi) {
        let number = csi.get(0);
        let (prefix, meaning) =
            if csi.private == 0 { ("", ansi_mode(number)) } else { ("?", private_mode(number)) };
        let state = match meaning {
            None => 0,
            Some(Meaning::Fixed(on)) => 4 - u8::from(on),
            Some(meaning) => 2 - u8::from(self.is_set(&meaning)),
        };
        self.outbox.reply(format_args!("\x1b[{prefix}{number};{state}$y"));
    }

    /// XTSAVE
    pub(super) fn save_mode(&mut self, number: u16) {
        match private_mode(number) {
            Some(Meaning::SavedCursor) => self.save_cursor(),
            Some(meaning) => {
                let on = self.is_set(&meaning);
                self.settings.saved.retain(|&(saved, _)| saved != number);
                self.settings.saved.push((number, on));
            }
            None => {}
        }
    }

    /// XTRESTORE
    pub(super) fn restore_mode(&mut self, number: u16) {
        match self.settings.saved.iter().find(|&&(saved, _)| saved == number) {
            Some(&(_, on)) => self.set_private_mode(number, on),
            None if number == 1048 => self.restore_cursor(),
            None => {}
        }
    }

    /// XTMODKEYS, XTFMTKEYS and XTQMODKEYS. Of xterm's key resources only number 4, for ordinary keys, varies.
    pub(super) fn modify_keys(&mut self, csi: &Csi) {
        match (csi.private, csi.action, csi.get(0)) {
            (b'?', _, 4) => self.outbox.reply(format_args!("\x1b[>4;{}m", self.settings.modify_other_keys)),
            (b'?', _, resource) => {
                self.outbox.reply(format_args!("\x1b[>{resource};{}m", if resource == 0 { 0 } else { 2 }))
            }
            (_, b'm', resource) if resource == 4 || csi.bare => {
                self.settings.modify_other_keys = csi.get(1).min(2) as u8
            }
            (_, b'f', resource) if resource == 4 || csi.bare => {
                self.settings.format_other_keys = csi.get(1) == 1
            }
            (_, b'n', 4) => self.settings.modify_other_keys = 0,
            _ => {}
        }
    }

    fn kitty_flags(&self) -> u8 {
        self.page.kitty.last().copied().unwrap_or(0)
    }

    /// The kitty keyboard protocol: query, push, pop and set.
    pub(super) fn kitty_keyboard(&mut self, csi: &Csi) {
        let (flags, current) = ((csi.get(0) & 0x1f) as u8, self.kitty_flags());
        let stack = &mut self.page.kitty;
        match csi.private {
            b'?' => self.outbox.reply(format_args!("\x1b[?{current}u")),
            b'>' => {
                if stack.len() == limits::KITTY_STACK {
                    stack.remove(0);
                }
                stack.push(flags);
            }
            b'<' => stack.truncate(stack.len().saturating_sub(csi.or(0, 1))),
            _ => {
                stack.pop();
                stack.push(match csi.get(1) {
                    2 => current | flags,
                    3 => current & !flags,
                    _ => flags,
                });
            }
        }
    }

    /// The part of DECSTR that concerns [`Settings`].
    pub(super) fn reset_key_settings(&mut self) {
        self.settings.modify_other_keys = 0;
        self.settings.format_other_keys = false;
    }
}
