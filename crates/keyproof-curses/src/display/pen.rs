//! The terminal's current attributes and colours, and the shortest way to change them.

use std::collections::BTreeMap;

use crate::terminfo::{Entry, Template};
use crate::{Attributes, Color};

/// Each attribute and the capability that turns it on. The first eight are in the order of `sgr`'s
/// parameters and of `ncv`'s bits, with `protect` left out.
const SWITCHES: [(Attributes, &str); 9] = [
    (Attributes::STANDOUT, "smso"),
    (Attributes::UNDERLINE, "smul"),
    (Attributes::REVERSE, "rev"),
    (Attributes::BLINK, "blink"),
    (Attributes::DIM, "dim"),
    (Attributes::BOLD, "bold"),
    (Attributes::INVISIBLE, "invis"),
    (Attributes::ALTCHARSET, "smacs"),
    (Attributes::ITALIC, "sitm"),
];

/// The bytes that change one set of attributes into another.
struct Change {
    bytes: Vec<u8>,
    /// They also bring back the default colours.
    resets: bool,
}

/// Sets the foreground, or the background.
struct ColorSetter {
    template: Template,
    /// It is `setf` or `setb`, in whose numbers blue is 1 and red is 4.
    blue_first: bool,
    /// With direct colour, the numbers below this one still name the colours of the palette.
    first_direct: usize,
}

impl ColorSetter {
    fn new(entry: &Entry, ansi: &str, older: &str) -> ColorSetter {
        let blue_first = !entry.has(ansi);
        let template = entry.template(if blue_first { older } else { ansi });
        ColorSetter { template, blue_first, first_direct: entry.number("CO").unwrap_or(8) }
    }

    #[inline]
    fn send(&mut self, color: Color, out: &mut Vec<u8>) {
        let number = match color {
            Color::Default => return,
            Color::Indexed(index @ ..16) if self.blue_first => {
                usize::from(index & 0b1010 | (index & 1) << 2 | index >> 2 & 1)
            }
            Color::Indexed(index) => usize::from(index),
            Color::Rgb(red, green, blue) => {
                let number = u32::from_be_bytes([0, red, green, blue]) as usize;
                // The least bit of green cannot be seen, and takes the number out of the palette's.
                if number < self.first_direct { number | 0x100 } else { number }
            }
        };
        // The cache has a slot for each number up to the highest that it is asked for.
        if number <= 0xFF {
            out.extend_from_slice(self.template.one(number));
        } else {
            out.extend(self.template.expand(&[number]));
        }
    }
}

/// What the terminal draws with.
pub struct Pen {
    attributes: Attributes,
    colors: (Color, Color),
    /// What the terminal can show.
    pub supported: Attributes,
    /// What it cannot show together with colour.
    not_with_color: Attributes,
    switches: Vec<(Attributes, Vec<u8>)>,
    reset: Vec<u8>,
    set_all: Template,
    leave_symbols: Vec<u8>,
    foreground: ColorSetter,
    background: ColorSetter,
    default_colors: Vec<u8>,
    /// SGR 39 and 49 work.
    separate_defaults: bool,
    changes: BTreeMap<u32, Change>,
}

impl Pen {
    /// A pen that has no attributes and the default colours.
    pub fn new(entry: &Entry) -> Pen {
        let reset = entry.string("sgr0");
        // Attributes are of no use if they cannot be turned off, or if each change takes up a cell.
        let usable = !reset.is_empty() && entry.number("xmc").unwrap_or(0) == 0;
        let switches = SWITCHES.iter().map(|&(attribute, name)| (attribute, entry.string(name)));
        let switches: Vec<_> = switches.filter(|(_, bytes)| usable && !bytes.is_empty()).collect();
        let ncv = entry.number("ncv").unwrap_or(0);
        Pen {
            attributes: Attributes::empty(),
            colors: Default::default(),
            supported: switches.iter().map(|(attribute, _)| *attribute).collect(),
            not_with_color: (0..7).filter(|bit| ncv >> bit & 1 == 1).map(|bit| SWITCHES[bit].0).collect(),
            switches,
            reset,
            set_all: entry.template("sgr"),
            leave_symbols: entry.string("rmacs"),
            foreground: ColorSetter::new(entry, "setaf", "setf"),
            background: ColorSetter::new(entry, "setab", "setb"),
            default_colors: entry.string("op"),
            separate_defaults: entry.flag("AX"),
            changes: BTreeMap::new(),
        }
    }

    /// Notes that the terminal was reset.
    pub(super) fn assume_plain(&mut self) {
        self.attributes = Attributes::empty();
        self.colors = Default::default();
    }

    /// Adds to `out` the bytes that change it.
    pub fn set(&mut self, attributes: Attributes, colors: (Color, Color), out: &mut Vec<u8>) {
        let mut attributes = attributes & self.supported;
        if colors != Default::default() {
            attributes -= self.not_with_color;
        }
        if attributes != self.attributes {
            let key = u32::from(self.attributes.bits()) << 16 | u32::from(attributes.bits());
            let change = match self.changes.get(&key) {
                Some(change) => change,
                None => {
                    let change = self.change(self.attributes, attributes);
                    &*self.changes.entry(key).or_insert(change)
                }
            };
            out.extend_from_slice(&change.bytes);
            if change.resets {
                self.colors = Default::default();
            }
            self.attributes = attributes;
        }
        if colors != self.colors {
            self.set_colors(colors, out);
        }
    }

    fn set_colors(&mut self, (foreground, background): (Color, Color), out: &mut Vec<u8>) {
        let back_to_default = |new: Color, old: Color| new == Color::Default && old != Color::Default;
        match (back_to_default(foreground, self.colors.0), back_to_default(background, self.colors.1)) {
            (false, false) => {}
            (true, false) if self.separate_defaults => out.extend_from_slice(b"\x1b[39m"),
            (false, true) if self.separate_defaults => out.extend_from_slice(b"\x1b[49m"),
            _ => {
                out.extend_from_slice(&self.default_colors);
                self.colors = Default::default();
                // On some terminals `op` is a full reset.
                if !self.separate_defaults {
                    out.extend(self.switch_on(self.attributes));
                }
            }
        }
        if foreground != self.colors.0 {
            self.foreground.send(foreground, out);
        }
        if background != self.colors.1 {
            self.background.send(background, out);
        }
        self.colors = (foreground, background);
    }

    fn change(&self, from: Attributes, to: Attributes) -> Change {
        let dropped = from - to;
        let leave_symbols: &[u8] =
            if dropped.contains(Attributes::ALTCHARSET) { &self.leave_symbols } else { &[] };
        if (dropped - Attributes::ALTCHARSET).is_empty() {
            return Change { bytes: [leave_symbols, &self.switch_on(to - from)].concat(), resets: false };
        }
        // `sgr0` may or may not leave the alternate character set; `sgr` always says which set it wants.
        let mut bytes = [&self.reset, leave_symbols, &self.switch_on(to)].concat();
        if self.set_all.exists() {
            let mut arguments: Vec<usize> =
                SWITCHES[..8].iter().map(|(one, _)| to.contains(*one).into()).collect();
            arguments.insert(7, 0);
            let at_once = [self.set_all.expand(&arguments), self.switch_on(to & Attributes::ITALIC)].concat();
            if at_once.len() < bytes.len() && !dropped.contains(Attributes::ITALIC) {
                bytes = at_once;
            }
        }
        Change { bytes, resets: true }
    }

    fn switch_on(&self, attributes: Attributes) -> Vec<u8> {
        let wanted = self.switches.iter().filter(|(attribute, _)| attributes.contains(*attribute));
        wanted.flat_map(|(_, bytes)| bytes).copied().collect()
    }
}
