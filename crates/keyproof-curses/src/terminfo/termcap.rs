//! termcap's view of an entry.

use super::{Entry, Variables, expand, split_at_delays};

impl Entry {
    /// Adds what termcap programs ask for and terminfo does not store.
    pub fn adapt_to_termcap(&mut self) {
        if let Some(left) = self.strings.get("cub1").cloned() {
            let backspaces = left == b"\x08";
            self.flags.set("OTbs", backspaces.then_some(()));
            if !backspaces {
                self.strings.set("OTbc", Some(left));
            }
        }
        self.move_string("is3", "OTi2");
        if !self.has("rs1") && !self.has("rs3") {
            self.move_string("rs2", "OTrs");
        }
        if let Some(reset) = self.reset_that_keeps_symbols() {
            self.strings.set("sgr0", Some(reset));
        }
    }

    /// Gives a string the name that termcap has for it, unless that is taken.
    fn move_string(&mut self, from: &str, to: &str) {
        if !self.has(to) {
            self.strings.set(to, self.strings.get(from).cloned());
            self.strings.set(from, None);
        }
    }

    /// termcap's `me` does not leave the alternate character set. Where `sgr0` does, ncurses gives what is
    /// left of `sgr` with no attributes.
    fn reset_that_keeps_symbols(&self) -> Option<Vec<u8>> {
        let leave_symbols = Some(self.string("rmacs")).filter(|bytes| !bytes.is_empty())?;
        let without_it = |bytes: Vec<u8>| {
            let start = bytes.windows(leave_symbols.len()).position(|part| part == leave_symbols)?;
            Some([&bytes[..start], &bytes[start + leave_symbols.len()..]].concat())
        };
        let is_only_a_reset =
            |bytes: &Vec<u8>| matches!(split_at_delays(bytes).next(), Some((b"\x1b[m" | b"\x1b[0m", _)));
        without_it(self.string("sgr0")).filter(is_only_a_reset)?;
        without_it(expand(self.raw("sgr"), &[], &mut Variables::default())).filter(is_only_a_reset)
    }
}
