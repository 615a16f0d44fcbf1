//! Colour pairs, and colours that the program has redefined.

use std::collections::{BTreeMap, HashMap};

use crate::terminfo::{Entry, Template};
use crate::{Color, Error, Pair, Result};

/// A foreground and a background.
type Colors = (Color, Color);

/// The most that red, green or blue can be.
const FULL: u16 = 1000;
/// How many colours a terminal with direct colour has.
const DIRECT_COLOR_COUNT: usize = 1 << 24;

pub(crate) struct Palette {
    pub(crate) color_count: usize,
    pub(crate) pair_count: usize,
    /// By pair number; `None` where it was never defined.
    pairs: Vec<Option<Colors>>,
    /// The pair that was last given some colours. It may have others by now.
    by_colors: HashMap<Colors, Pair>,
    last_allocated: usize,
    /// `initp`, for the terminals that keep the pairs themselves.
    send_pair: Template,
    redefined: BTreeMap<u16, [u16; 3]>,
}

impl Palette {
    pub(super) fn new(entry: &Entry) -> Palette {
        let has_both = |names: [&str; 2]| names.iter().all(|name| entry.strings.get(name).is_some());
        let usable = has_both(["setaf", "setab"]) || has_both(["setf", "setb"]) || entry.has("scp");
        let usable = usable && entry.number("pairs").is_some();
        let count = |name: &str| entry.number(name).filter(|_| usable).unwrap_or(0);
        Palette {
            color_count: count("colors").min(DIRECT_COLOR_COUNT),
            pair_count: count("pairs").min(1 << 16),
            pairs: vec![Some(Colors::default())],
            by_colors: HashMap::new(),
            last_allocated: 0,
            send_pair: entry.template("initp"),
            redefined: BTreeMap::new(),
        }
    }

    /// A pair that was never defined has the colours of pair 0.
    pub(crate) fn colors(&self, pair: Pair) -> Colors {
        self.defined_colors(pair).or(self.pairs[0]).unwrap_or_default()
    }

    pub(crate) fn defined_colors(&self, pair: Pair) -> Option<Colors> {
        self.pairs.get(usize::from(pair.0)).copied().flatten()
    }

    pub(super) fn define(&mut self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        let index = usize::from(pair.0);
        if index >= self.pair_count || !self.has(foreground) || !self.has(background) {
            return Err(Error::BadColor);
        }
        self.pairs.resize(self.pairs.len().max(index + 1), None);
        self.pairs[index] = Some((foreground, background));
        if index > 0 {
            self.by_colors.insert((foreground, background), pair);
        }
        Ok(())
    }

    /// The bytes that tell the terminal a pair's colours, if it keeps the pairs itself.
    pub(super) fn definition(&self, pair: Pair) -> Vec<u8> {
        let (foreground, background) = self.colors(pair);
        let (true, Ok(foreground), Ok(background)) =
            (self.send_pair.exists(), self.rgb(foreground), self.rgb(background))
        else {
            return Vec::new();
        };
        let arguments: Vec<usize> =
            [pair.0].into_iter().chain(foreground).chain(background).map(usize::from).collect();
        self.send_pair.expand(&arguments)
    }

    pub(super) fn free(&mut self, pair: Pair) -> Result<()> {
        let slot = self.pairs.get_mut(usize::from(pair.0)).filter(|_| pair != Pair(0));
        slot.and_then(Option::take).map(drop).ok_or(Error::BadColor)
    }

    pub(crate) fn free_all(&mut self) {
        self.pairs.truncate(1);
        self.by_colors.clear();
        self.last_allocated = 0;
    }

    /// A pair other than 0 that has these colours.
    pub(crate) fn find_defined(&self, colors: Colors) -> Option<Pair> {
        self.by_colors.get(&colors).copied().filter(|&pair| self.defined_colors(pair) == Some(colors))
    }

    /// A pair other than 0 that has these colours, or else the next that is free, or else simply the next.
    pub(crate) fn allocate(&mut self, colors: Colors) -> Result<Pair> {
        if let Some(pair) = self.find_defined(colors) {
            return Ok(pair);
        }
        let numbers = (self.last_allocated + 1..self.pair_count).chain(1..=self.last_allocated);
        let mut in_turn = numbers.map(|number| Pair(number as u16));
        let free = in_turn.clone().find(|&pair| self.defined_colors(pair).is_none());
        let pair = free.or_else(|| in_turn.next()).ok_or(Error::BadColor)?;
        self.last_allocated = pair.0.into();
        Ok(pair)
    }

    /// A pair that has these colours, or else one that is free to be given them.
    pub(crate) fn find(&self, colors: Colors) -> Result<Pair> {
        if let Some(pair) =
            (self.colors(Pair(0)) == colors).then_some(Pair(0)).or_else(|| self.find_defined(colors))
        {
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
            Color::Rgb(..) => self.color_count == DIRECT_COLOR_COUNT,
        }
    }

    /// Red, green and blue in thousandths. The terminal is not asked: unless redefined, a colour has the
    /// value that ncurses assumes.
    pub(crate) fn rgb(&self, color: Color) -> Result<[u16; 3]> {
        let scaled = |level: u8| (u32::from(level) * u32::from(FULL) / 0xFF) as u16;
        match Some(color).filter(|&color| self.has(color)) {
            None | Some(Color::Default) => Err(Error::BadColor),
            Some(Color::Rgb(red, green, blue)) => Ok([red, green, blue].map(scaled)),
            Some(Color::Indexed(index)) if self.color_count == DIRECT_COLOR_COUNT => {
                Ok([0, (index >> 8) as u8, index as u8].map(scaled))
            }
            Some(Color::Indexed(index)) => {
                let level = if index < 8 { 680 } else { FULL };
                Ok(self
                    .redefined
                    .get(&index)
                    .copied()
                    .unwrap_or([0, 1, 2].map(|bit| (index >> bit & 1) * level)))
            }
        }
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
        entry.flag("ccc") && !entry.flag("hls") && entry.has("initc")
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
