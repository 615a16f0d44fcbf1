//! Which handler each control, escape sequence and control sequence goes to.

use super::charset::Charset;
use super::cursor::TabStops;
use super::edit::Erasure;
use super::rectangle::Change;
use super::{Mode, Protection, Terminal};
use crate::grid::Attributes;
use crate::parser::Csi;

impl Terminal {
    /// A C0 control or DEL.
    #[inline]
    pub(crate) fn control(&mut self, byte: u8) {
        match byte {
            b'\r' => self.carriage_return(),
            b'\n' | 0x0b | 0x0c => {
                self.index();
                if self.mode.contains(Mode::NEWLINE) {
                    self.carriage_return();
                }
            }
            0x07 => self.outbox.bells += 1,
            0x08 => self.move_left(1),
            b'\t' => self.tab_forward(1),
            0x0e => self.cursor.charsets.locked = 1,
            0x0f => self.cursor.charsets.locked = 0,
            _ => return,
        }
        self.last_printed = None;
        self.last_cell = None;
    }

    pub(crate) fn escape_sequence(&mut self, intermediates: &[u8], action: u8) {
        self.last_printed = None;
        self.last_cell = None;
        match (intermediates, action) {
            ([], b'6') => self.back_index(),
            ([], b'7') => self.save_cursor(),
            ([], b'8') => self.restore_cursor(),
            ([], b'9') => self.forward_index(),
            ([], b'=' | b'>') => self.mode.set(Mode::APPLICATION_KEYPAD, action == b'='),
            ([], b'D') => self.index(),
            ([], b'E') => {
                self.index();
                self.carriage_return();
            }
            ([], b'H') => self.tabs.set(self.cursor.col, true),
            ([], b'M') => self.reverse_index(),
            ([], b'N' | b'O') => self.cursor.charsets.single = Some(action - b'N' + 2),
            ([], b'V') => self.protect(Protection::Iso, true),
            ([], b'W') => self.cursor.pen.set_attributes(Attributes::PROTECTED, false),
            ([], b'Z') => self.report_attributes(),
            ([], b'c') => self.hard_reset(),
            ([], b'l') => self.lock_rows_above(),
            ([], b'm') => self.margins.rows.start = 0,
            ([], b'n' | b'o') => self.cursor.charsets.locked = action - b'n' + 2,
            ([b' '], b'F' | b'G') => self.outbox.eight_bit = action == b'G' && self.settings.level > 1,
            ([b'#'], b'8') => self.alignment_pattern(),
            ([set @ b'('..=b'+'], name) => {
                if let Some(charset) = Charset::named(name, self.mode.contains(Mode::NATIONAL)) {
                    self.cursor.charsets.sets[usize::from(set - b'(')] = charset;
                }
            }
            // A stray ST, leaving VT52 mode, the flash of screen and tmux, and single width, which every line has.
            ([], b'\\' | b'<' | b'g') | ([b'#'], b'5') => {}
            // Sets and shifts for bytes above ASCII, which are always UTF-8 here.
            ([], b'|' | b'}' | b'~') | ([b'-'..=b'/'], _) | ([b'%'], b'G') => {}
            _ => {
                let bytes: String =
                    intermediates.iter().chain([&action]).flat_map(|&byte| [' ', char::from(byte)]).collect();
                self.outbox.unknown(format_args!("ESC{}", bytes.replace("  ", " SP")));
            }
        }
    }

    #[inline]
    pub(crate) fn control_sequence(&mut self, csi: &Csi) {
        let repeatable = self.last_printed.take();
        if (csi.private, csi.intermediate, csi.action) == (0, 0, b'm') {
            // A change of style may come between a character and its marks.
            return self.select_rendition(csi);
        }
        self.last_cell = None;
        match (csi.private, csi.intermediate) {
            _ if csi.has_colons() => self.outbox.unknown(format_args!("{csi}")),
            (0, 0) => self.standard_sequence(csi, repeatable),
            _ => self.extended_sequence(csi),
        }
    }

    /// A control sequence with neither a private marker nor an intermediate.
    fn standard_sequence(&mut self, csi: &Csi, repeatable: Option<char>) {
        let count = csi.or(0, 1);
        match csi.action {
            b'H' | b'f' => self.move_to(count - 1, csi.or(1, 1) - 1),
            b'A' => self.move_up(count),
            b'B' => self.move_down(count),
            b'C' => self.move_right(count),
            b'D' => self.move_left(count),
            b'E' => {
                self.move_down(count);
                self.carriage_return();
            }
            b'F' => {
                self.move_up(count);
                self.carriage_return();
            }
            b'G' | b'`' => self.move_to(self.position().0, count - 1),
            b'a' => self.move_to(self.position().0, self.position().1 + count),
            b'd' => self.move_to(count - 1, self.position().1),
            b'e' => self.move_to(self.position().0 + count, self.position().1),
            b'I' => self.tab_forward(count),
            b'Z' => self.tab_backward(count),
            b'g' if csi.get(0) == 0 => self.tabs.set(self.cursor.col, false),
            b'g' if csi.get(0) == 3 => self.tabs.clear(),
            b'J' => self.erase_display(csi.get(0), Erasure::Ordinary),
            b'K' => self.erase_line(csi.get(0), Erasure::Ordinary),
            b'X' => self.erase_characters(count),
            b'@' => self.insert_characters(count),
            b'P' => self.delete_characters(count),
            b'L' => self.insert_lines(count),
            b'M' => self.delete_lines(count),
            b'S' => self.scroll_up(count),
            // To xterm, `T` with a 0 or with more parameters is about highlight tracking.
            b'T' if !csi.bare && (csi.get(0) == 0 || csi.values().len() > 1) => {}
            b'T' | b'^' => self.scroll_down(count),
            b'b' => repeatable.into_iter().for_each(|c| self.repeat(c, count)),
            b'h' | b'l' => csi.values().iter().for_each(|&mode| self.set_ansi_mode(mode, csi.action == b'h')),
            b'r' => self.set_top_and_bottom(count, csi.or(1, self.rows)),
            b's' if self.mode.contains(Mode::SIDE_MARGINS) => {
                self.set_left_and_right(count, csi.or(1, self.cols))
            }
            b's' => self.save_cursor(),
            b'u' => self.restore_cursor(),
            b'c' if csi.get(0) == 0 => self.report_attributes(),
            b'n' => self.report_status(csi),
            b't' => self.window_operation(csi),
            // Other tab stops, the printer and the keyboard's lights.
            b'g' | b'i' | b'q' => {}
            _ => self.outbox.unknown(format_args!("{csi}")),
        }
    }

    fn extended_sequence(&mut self, csi: &Csi) {
        let (count, level) = (csi.or(0, 1), self.settings.level);
        let values = csi.values().iter().copied();
        match (csi.private, csi.intermediate, csi.action) {
            (b'?', 0, b'h' | b'l') => values.for_each(|mode| self.set_private_mode(mode, csi.action == b'h')),
            (b'?', 0, b's') => values.for_each(|mode| self.save_mode(mode)),
            (b'?', 0, b'r') => values.for_each(|mode| self.restore_mode(mode)),
            (b'?', 0, b'J') => self.erase_display(csi.get(0), Erasure::Selective),
            (b'?', 0, b'K') => self.erase_line(csi.get(0), Erasure::Selective),
            (b'?', 0, b'W') if csi.get(0) == 5 => self.tabs = TabStops::default(),
            (b'?', 0, b'n') => self.report_status(csi),
            // XTSMGRAPHICS fails, as there are no graphics.
            (b'?', 0, b'S') => self.outbox.reply(format_args!("\x1b[?{};3;0S", csi.get(0))),
            (b'>', 0, b'c') if csi.get(0) == 0 => self.report_model(),
            (b'=', 0, b'c') if csi.get(0) == 0 => self.outbox.reply(format_args!("\x1bP!|00000000\x1b\\")),
            (b'>', 0, b'q') if csi.get(0) == 0 => self.report_version(),
            (b'>', 0, b'm' | b'n' | b'f') | (b'?', 0, b'm') => self.modify_keys(csi),
            (b'>', 0, b't' | b'T') if csi.bare => self.window.reset(),
            (b'>', 0, b't' | b'T') => {
                values.for_each(|feature| self.window.set_title_feature(feature, csi.action == b't'))
            }
            (_, 0, b'u') => self.kitty_keyboard(csi),
            (0 | b'?', b'$', b'p') if level >= 3 => self.report_mode(csi),
            (0, b' ', b'@') => self.delete_columns(self.margins.cols.start, count),
            (0, b' ', b'A') => self.insert_columns(self.margins.cols.start, count),
            (0, b' ', b'q') if csi.get(0) <= 6 => self.settings.cursor_style = Some(csi.get(0)),
            (0, b'!', b'p') => self.soft_reset(),
            (0, b'"', b'p') => self.set_conformance(csi.get(0), csi.get(1)),
            (0, b'"', b'q') if csi.get(0) <= 2 => self.protect(Protection::Dec, csi.get(0) == 1),
            (0, b'#', b'{' | b'p') => self.push_pen(),
            (0, b'#', b'}' | b'q') => self.pop_pen(),
            (0, b'$', b'w') if csi.get(0) == 2 => self.report_tab_stops(),
            (0, b'$', b'|') if matches!(csi.get(0), 0 | 80 | 132) => {
                self.request_size(csi.or(0, 80), self.rows)
            }
            (0, b'*', b'|') => self.request_size(self.cols, csi.or(0, self.rows)),
            (0, b'\'', b'}') if level >= 4 => self.insert_columns(self.cursor.col, count),
            (0, b'\'', b'~') if level >= 4 => self.delete_columns(self.cursor.col, count),
            (0, b'$', b'r') if level >= 4 => self.change_attributes(csi, Change::Set),
            (0, b'$', b't') if level >= 4 => self.change_attributes(csi, Change::Reverse),
            (0, b'$', b'v') if level >= 4 => self.copy_rectangle(csi),
            (0, b'$', b'x') if level >= 4 => self.fill_rectangle(csi),
            (0, b'$', b'z') if level >= 4 => self.erase_rectangle(csi),
            (0, b'$', b'{') if level >= 4 => self.selectively_erase_rectangle(csi),
            (0, b'*', b'x') if level >= 4 => self.mode.set(Mode::RECTANGLE_EXTENT, csi.get(0) == 2),
            (0, b'*', b'y') if level >= 4 => self.report_checksum(csi),
            // Leaving a status line that was never there.
            (0, b'$', b'}' | b'~') if csi.get(0) == 0 => {}
            // The Linux console's cursor size, the printer, the pointer, and the bells' volumes.
            (b'?', 0, b'c' | b'i') | (b'>', 0, b'p' | b's') | (0, b' ', b't' | b'u') => {}
            _ => self.outbox.unknown(format_args!("{csi}")),
        }
    }

    /// DECSCA and SPA
    fn protect(&mut self, protection: Protection, on: bool) {
        self.protection = protection;
        self.cursor.pen.set_attributes(Attributes::PROTECTED, on);
    }
}
