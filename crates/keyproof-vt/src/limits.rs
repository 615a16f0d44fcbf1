//! Bounds on what a program can make the emulator store. docs/emulator.md lists them for users.

/// Bytes in one OSC or DCS string. A longer one is dropped and counted as unknown.
pub(crate) const STRING_BYTES: usize = 1 << 20;
/// Bytes kept of a window or icon title.
pub(crate) const TITLE_BYTES: usize = 4096;
/// Titles on the XTWINOPS stack, as in xterm.
pub(crate) const TITLE_STACK: usize = 10;
/// Entries on the XTPUSHSGR stack, as in xterm.
pub(crate) const PEN_STACK: usize = 10;
/// Entries on each screen's stack of kitty keyboard flags.
pub(crate) const KITTY_STACK: usize = 16;
/// Bytes in a hyperlink's address.
pub(crate) const LINK_BYTES: usize = 4096;
/// Different hyperlinks on the screens at one time.
pub(crate) const LINKS: usize = 4096;
/// Marks that one cell holds after its base character. The longest emoji sequence needs nine.
pub(crate) const MARKS_PER_CELL: u8 = 15;
/// Marks on the screens and in the scrollback together.
pub(crate) const MARKS: usize = 1 << 20;
/// Bytes of replies waiting to be taken. Once there are this many, further replies are dropped whole.
pub(crate) const REPLY_BYTES: usize = 1 << 20;
/// Columns or rows that a program can grow the screen to by itself.
pub(crate) const REQUESTED_SIDE: usize = 255;
/// Different unknown sequences that are counted by name.
pub(crate) const UNKNOWN_KINDS: usize = 32;
