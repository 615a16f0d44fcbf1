//! Colour pairs, and colours that the program has redefined.

use std::collections::{BTreeMap, HashMap};

use crate::terminfo::Entry;
use crate::{Color, Error, Pair, Result};

/// A foreground and a background.
type Colors = (Color, Color);

/// The most that red, green or blue can be.
const FULL: u16 = 1000;

pub(crate) struct Palette {
    pub(crate) color_count: usize,
    pub(crate) pair_count: usize,
    /// By pair number; `None` where it was never defined.
    pairs: Vec<Option<Colors>>,
    by_colors: HashMap<Colors, Pair>,
    redefined: BTreeMap<u16, [u16; 3]>,
}

impl Palette {
    pub(super) fn new(entry: &Entry) -> Palette {
        let usable = entry.template("setaf").exists() && entry.template("setab").exists();
        let count = |name: &str| entry.number(name).filter(|_| usable).unwrap_or(0).min(1 << 16);
        Palette {
            color_count: count("colors"),
            pair_count: count("pairs"),
            pairs: vec![Some(Colors::default())],
            by_colors: HashMap::from([(Colors::default(), Pair(0))]),
            redefined: BTreeMap::new(),
        }
    }

    /// A pair that was never defined has the colours of pair 0.
    pub(crate) fn colors(&self, pair: Pair) -> Colors {
        self.pairs.get(usize::from(pair.0)).copied().flatten().or(self.pairs[0]).unwrap_or_default()
    }

    pub(super) fn define(&mut self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        let index = usize::from(pair.0);
        if index >= self.pair_count || !self.has(foreground) || !self.has(background) {
            return Err(Error::BadColor);
        }
        self.pairs.resize(self.pairs.len().max(index + 1), None);
        self.pairs[index] = Some((foreground, background));
        self.by_colors.insert((foreground, background), pair);
        Ok(())
    }

    /// A pair that has these colours, or else one that is free to be given them.
    pub(crate) fn find(&self, colors: Colors) -> Result<Pair> {
        if let Some(&pair) = self.by_colors.get(&colors).filter(|&&pair| self.colors(pair) == colors) {
            return Ok(pair);
        }
        let next = Some(self.pairs.len()).filter(|&next| next < self.pair_count);
        let free = next.or_else(|| self.pairs.iter().position(Option::is_none));
        free.map(|index| Pair(index as u16)).ok_or(Error::BadColor)
    }

    fn has(&self, color: Color) -> bool {
        match color {
            Color::Default => true,
            Color::Indexed(index) => usize::from(index) < self.color_count,
        }
    }

    /// Red, green and blue in thousandths. The terminal is not asked: unless redefined, a colour has the
    /// value that ncurses assumes.
    pub(crate) fn rgb(&self, index: u16) -> Result<[u16; 3]> {
        if !self.has(Color::Indexed(index)) {
            return Err(Error::BadColor);
        }
        let level = if index < 8 { 680 } else { FULL };
        Ok(self.redefined.get(&index).copied().unwrap_or([0, 1, 2].map(|bit| (index >> bit & 1) * level)))
    }

    /// Returns the bytes that tell the terminal.
    pub(crate) fn redefine(&mut self, entry: &Entry, index: u16, rgb: [u16; 3]) -> Result<Vec<u8>> {
        if !Palette::can_redefine(entry) {
            return Err(Error::Unsupported("redefine its colours"));
        }
        if !self.has(Color::Indexed(index)) || rgb.iter().any(|&level| level > FULL) {
            return Err(Error::BadColor);
        }
        self.redefined.insert(index, rgb);
        Ok(redefinition(entry, index, rgb))
    }

    pub(crate) fn can_redefine(entry: &Entry) -> bool {
        entry.flag("ccc") && !entry.flag("hls") && entry.template("initc").exists()
    }

    pub(super) fn is_redefined(&self) -> bool {
        !self.redefined.is_empty()
    }

    pub(super) fn redefinitions(&self, entry: &Entry) -> Vec<u8> {
        self.redefined.iter().flat_map(|(&index, &rgb)| redefinition(entry, index, rgb)).collect()
    }
}

fn redefinition(entry: &Entry, index: u16, [red, green, blue]: [u16; 3]) -> Vec<u8> {
    entry.template("initc").expand(&[index, red, green, blue].map(usize::from))
}
