//! Random mixes of text and sequences, weighted towards the edges of the screen and of the margins.

use fastrand::Rng;
use keyproof_vt::Size;

/// What a mix is made of. Each family includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Family {
    /// Text, movement, editing, all four margins, origin mode, wrapping, tabs, save and restore.
    Editing,
    /// Also styles, character sets, protection, rectangles, columns, the alternate screen and resets.
    Vt420,
    /// Also accented, wide and combining characters.
    Unicode,
}

impl Family {
    pub(crate) const ALL: [Family; 3] = [Family::Editing, Family::Vt420, Family::Unicode];

    /// The least agreement that passes, in percent. xterm mishandles wide characters in ways that
    /// docs/emulator.md lists and keyproof does not copy.
    pub(crate) fn floor(self) -> f64 {
        if self == Family::Unicode { 97.0 } else { 99.0 }
    }
}

pub(crate) struct Mixer {
    pub(crate) rng: Rng,
    pub(crate) size: Size,
}

impl Mixer {
    pub(crate) fn mix(&mut self, family: Family) -> Vec<String> {
        let piece = |mixer: &mut Mixer| match mixer.rng.u8(..100) {
            0..30 if family >= Family::Vt420 => mixer.vt420(family),
            30..45 if family >= Family::Unicode => mixer.unicode(),
            _ => mixer.editing(),
        };
        (0..self.rng.usize(10..=60)).map(|_| piece(self)).collect()
    }

    fn pick(&mut self, choices: &str) -> String {
        let choices: Vec<&str> = choices.split('|').collect();
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    /// A parameter for something that ranges from 1 to `limit`: often omitted, 0, at the limit or past it.
    fn number(&mut self, limit: u16) -> String {
        match self.rng.u8(..10) {
            0 => String::new(),
            1 | 2 => self.rng.u16(0..=2).to_string(),
            3 | 4 => self.rng.u16(limit - 1..=limit + 2).to_string(),
            _ => self.rng.u16(1..=limit).to_string(),
        }
    }

    fn row(&mut self) -> String {
        self.number(self.size.rows)
    }

    fn col(&mut self) -> String {
        self.number(self.size.cols)
    }

    fn rectangle(&mut self) -> String {
        [self.row(), self.col(), self.row(), self.col()].join(";")
    }

    fn text(&mut self) -> String {
        let longest = if self.rng.bool() { 4 } else { self.size.cols + 2 };
        (0..self.rng.u16(1..=longest)).map(|_| self.rng.alphanumeric()).collect()
    }

    fn editing(&mut self) -> String {
        match self.rng.u8(..31) {
            0..9 => self.text(),
            9..12 => self.pick("\r|\n|\r\n|\x08|\t|\x0b"),
            12..14 => format!("\x1b{}", self.pick("D|E|M|7|8|H|[s|[u|[g|[3g")),
            14..17 => format!("\x1b[{};{}{}", self.row(), self.col(), self.pick("H|f")),
            17..19 => format!("\x1b[{}{}", self.row(), self.pick("A|B|E|F|d|e")),
            19..21 => format!("\x1b[{}{}", self.col(), self.pick("C|D|G|`|a|@|P|X")),
            21..23 => format!("\x1b[{}{}", self.number(3), self.pick("L|M|S|T|I|Z|@|P")),
            23 => format!("\x1b[{}{}", self.pick("|0|1|2"), self.pick("J|K|K")),
            24 => format!("{}\x1b[{}b", self.rng.alphabetic(), self.col()),
            25..27 => format!("\x1b[{};{}r", self.row(), self.row()),
            27 => format!("\x1b[?69h\x1b[{};{}s", self.col(), self.col()),
            _ => format!("\x1b[{}{}", self.pick("?6|?6|?7|?7|?45|?69|4|20"), self.pick("h|l")),
        }
    }

    fn vt420(&mut self, family: Family) -> String {
        match self.rng.u8(..16) {
            0..3 => {
                format!("\x1b[{}m", self.pick("|0|1|4|5|7|22|24|27|31|42|1;33|39|49|94|38;5;200|48;5;17"))
            }
            // xterm 379 garbles UTF-8 that is next to a single shift.
            3 if family < Family::Unicode && self.rng.bool() => self.pick("\x1b*0\x1bNq|\x1b+0\x1bOx"),
            3 => self.pick("\x1b(0|\x1b(B|\x1b)0|\x0e|\x0f"),
            4 => self.pick("\x1b[1\"q|\x1b[0\"q|\x1b[2\"q|\x1bV|\x1bW"),
            5 => format!("\x1b[?{}{}", self.pick("|1|2"), self.pick("J|K")),
            6 => format!("\x1b[{};{}$x", self.rng.u8(33..127), self.rectangle()),
            7 => format!("\x1b[{}${}", self.rectangle(), self.pick("z|{")),
            8 => format!("\x1b[{};1;{};{};1$v", self.rectangle(), self.row(), self.col()),
            9 => format!("\x1b[{};{}${}", self.rectangle(), self.pick("0|1|4|7|1;5|27"), self.pick("r|t")),
            10 => format!("\x1b[{}{}", self.number(3), self.pick("'}|'~| @| A")),
            11 => self.pick("\x1b6|\x1b9|\x1b[2*x|\x1b[*x"),
            12 | 13 => format!("\x1b[?{}{}", self.pick("47|1047|1048|1049"), self.pick("h|l")),
            14 => self.pick("\x1b[!p|\x1b#8|\x1bc|\x1bl|\x1bm"),
            _ => self
                .pick("\x1b[6n|\x1bP$qr\x1b\\|\x1bP$qs\x1b\\|\x1b[?6$p|\x1b[?7$p|\x1b[?69$p|\x1b]2;t\x1b\\"),
        }
    }

    fn unicode(&mut self) -> String {
        (0..self.rng.u8(1..=6)).map(|_| self.pick("é|ж|─|日|本|한|e\u{301}|語\u{308}|x")).collect()
    }
}
