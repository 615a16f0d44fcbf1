//! The colours a program can set and ask for. They are recorded; cells keep their indices.

use std::collections::BTreeMap;

use super::Terminal;
use crate::style::Color;
use crate::theme::Theme;

/// After the 256 indexed colours come xterm's special ones, for bold, underline and so on.
const FIRST_SPECIAL: u16 = 256;
/// After those, here, come the dynamic colours: OSC 10 (foreground) to 19.
const FIRST_DYNAMIC: u16 = FIRST_SPECIAL + 5;

#[derive(Default)]
pub(super) struct Palette {
    pub(super) theme: Theme,
    /// The colours that the program has set.
    set: BTreeMap<u16, [u8; 3]>,
}

impl Palette {
    fn get(&self, entry: u16) -> [u8; 3] {
        self.set.get(&entry).copied().unwrap_or_else(|| self.initial(entry))
    }

    fn initial(&self, entry: u16) -> [u8; 3] {
        match (u8::try_from(entry), entry.checked_sub(FIRST_DYNAMIC)) {
            (Ok(index), _) => Color::Indexed(index).rgb().unwrap_or_default(),
            (_, Some(1 | 4 | 6 | 9)) => self.theme.background(),
            _ => self.theme.foreground(),
        }
    }

    fn changed(&self) -> impl Iterator<Item = u16> {
        self.set.iter().filter(|&(&entry, &color)| color != self.initial(entry)).map(|(&entry, _)| entry)
    }

    pub(super) fn has_changed_indexed(&self) -> bool {
        self.changed().any(|entry| entry < FIRST_DYNAMIC)
    }

    pub(super) fn has_changed_dynamic(&self) -> bool {
        self.changed().any(|entry| entry >= FIRST_DYNAMIC)
    }

    /// Resets all but the dynamic colours.
    pub(super) fn reset_indexed(&mut self) {
        self.set.retain(|&entry, _| entry >= FIRST_DYNAMIC);
    }
}

/// The entry that OSC 4 or 5, or OSC 104 or 105, means by `number`.
fn numbered_entry(command: u16, number: &str) -> Option<u16> {
    let first = if command % 100 == 5 { FIRST_SPECIAL } else { 0 };
    number.parse::<u16>().ok()?.checked_add(first).filter(|&entry| entry < FIRST_DYNAMIC)
}

impl Terminal {
    /// OSC 4, 5 and 10 to 19, which set and report, and OSC 104, 105 and 110 to 119, which reset.
    pub(super) fn color_command(&mut self, command: u16, text: &str, terminator: &str) {
        let mut fields = text.split(';');
        match command {
            4 | 5 => {
                while let Some((number, spec)) = fields.next().zip(fields.next()) {
                    let Some(entry) = numbered_entry(command, number) else { return };
                    self.set_or_report(entry, spec, &format!("{command};{number}"), terminator);
                }
            }
            10..=19 => {
                for (command, spec) in (command..=19).zip(fields) {
                    self.set_or_report(FIRST_DYNAMIC + command - 10, spec, &command.to_string(), terminator);
                }
            }
            104 if text.is_empty() => self.palette.reset_indexed(),
            105 if text.is_empty() => {
                self.palette.set.retain(|entry, _| !(FIRST_SPECIAL..FIRST_DYNAMIC).contains(entry))
            }
            104 | 105 => {
                for entry in fields.filter_map(|number| numbered_entry(command, number)) {
                    self.palette.set.remove(&entry);
                }
            }
            _ => drop(self.palette.set.remove(&(FIRST_DYNAMIC + command - 110))),
        }
    }

    fn set_or_report(&mut self, entry: u16, spec: &str, name: &str, terminator: &str) {
        if spec == "?" {
            let [red, green, blue] = self.palette.get(entry).map(|level| u16::from(level) * 0x101);
            self.outbox.reply(format_args!("\x1b]{name};rgb:{red:04x}/{green:04x}/{blue:04x}{terminator}"));
        } else if let Some(color) = parse_color(spec) {
            self.palette.set.insert(entry, color);
        }
    }
}

/// X11's `rgb:R/G/B`, whose digits are a fraction, and `#RGB`, whose digits are the high bits.
fn parse_color(spec: &str) -> Option<[u8; 3]> {
    let number = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4);
    let levels: Vec<u32> = if let Some(fields) = spec.strip_prefix("rgb:") {
        let level = |digits: &str| Some(number(digits)? * 0xffff / ((1 << (4 * digits.len())) - 1));
        fields.splitn(4, '/').map(level).collect::<Option<_>>()?
    } else {
        let digits = spec.strip_prefix('#').filter(|digits| digits.len() % 3 == 0)?;
        let each = digits.len() / 3;
        let level =
            |index: usize| Some(number(digits.get(index * each..(index + 1) * each)?)? << (16 - 4 * each));
        (0..3).map(level).collect::<Option<_>>()?
    };
    Some(<[u32; 3]>::try_from(levels).ok()?.map(|level| (level >> 8) as u8))
}
