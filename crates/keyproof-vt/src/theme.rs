//! The terminal's own colours.

/// Whether the terminal is dark or light. The 256-colour palette is xterm's in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// Light grey on black.
    #[default]
    Dark,
    /// Black on white.
    Light,
}

impl Theme {
    /// The red, green and blue of the cursor, and of text that has no colour of its own.
    #[doc(hidden)]
    pub const fn foreground(self) -> [u8; 3] {
        match self {
            Theme::Dark => [0xe5; 3],
            Theme::Light => [0x00; 3],
        }
    }

    /// The red, green and blue behind cells that have no background of their own.
    #[doc(hidden)]
    pub const fn background(self) -> [u8; 3] {
        match self {
            Theme::Dark => [0x00; 3],
            Theme::Light => [0xff; 3],
        }
    }
}
