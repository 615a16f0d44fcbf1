//! Colours and pairs.

use super::Screen;
use crate::display::Palette;
use crate::{Color, Pair, Result};

/// Colours. They need no `start_color`, and pair 0 starts as the terminal's own colours.
impl Screen {
    /// How many colours the terminal has; 0 if it is monochrome, and 16,777,216 if it takes [`Color::Rgb`].
    #[doc(alias = "COLORS", alias = "has_colors", alias = "start_color")]
    pub fn color_count(&self) -> usize {
        self.session.display.borrow_mut().palette().color_count
    }

    /// How many pairs there can be, pair 0 included.
    #[doc(alias = "COLOR_PAIRS")]
    pub fn pair_count(&self) -> usize {
        self.session.display.borrow_mut().palette().pair_count
    }

    /// The pair with these colours, which is defined if there is none yet.
    #[doc(alias = "alloc_pair")]
    pub fn pair(&self, foreground: Color, background: Color) -> Result<Pair> {
        let pair = self.session.display.borrow_mut().palette().find((foreground, background))?;
        if pair != Pair(0) {
            self.define_pair(pair, foreground, background)?;
        }
        Ok(pair)
    }

    /// Gives a pair its colours. Cells that use it change at the next update.
    #[doc(alias = "init_pair", alias = "assume_default_colors", alias = "use_default_colors")]
    pub fn define_pair(&self, pair: Pair, foreground: Color, background: Color) -> Result<()> {
        self.session.display.borrow_mut().define_pair(pair, foreground, background)
    }

    /// A pair's foreground and background.
    #[doc(alias = "pair_content")]
    pub fn pair_colors(&self, pair: Pair) -> (Color, Color) {
        self.session.display.borrow_mut().palette().colors(pair)
    }

    /// Whether [`define_color`](Screen::define_color) works on this terminal.
    #[doc(alias = "can_change_color")]
    pub fn can_define_colors(&self) -> bool {
        Palette::can_redefine(&self.session.entry.borrow())
    }

    /// Sets a colour's red, green and blue, each from 0 to 1000, until the terminal is handed back.
    #[doc(alias = "init_color")]
    pub fn define_color(&self, index: u16, rgb: [u16; 3]) -> Result<()> {
        let mut display = self.session.display.borrow_mut();
        let bytes = display.palette().redefine(&self.session.entry.borrow(), index, rgb)?;
        if !self.is_ended() {
            display.bytes().extend(bytes);
        }
        drop(display);
        self.session.arm();
        self.session.flush()
    }

    /// A colour's red, green and blue as last defined, or else as ncurses assumes them.
    #[doc(alias = "color_content")]
    pub fn color_rgb(&self, index: u16) -> Result<[u16; 3]> {
        self.session.display.borrow_mut().palette().rgb(Color::Indexed(index))
    }
}
