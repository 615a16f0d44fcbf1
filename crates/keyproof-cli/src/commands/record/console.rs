//! The user's own terminal while it is being recorded.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use keyproof::{Modes, MouseMode, Size};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::stdio::{stdin, stdout};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetwinsize, tcsetattr};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

/// The alternate screen, no wrapping, and bracketed paste: a paste is then known for one even if the
/// program did not ask.
const ENTER: &str = "\x1b[?1049h\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[m\x1b[?2004l\x1b[?7h\x1b[?1049l\x1b[?25h";

/// The sequences that turn on and off each thing that [`wanted_by`] lists.
const SWITCHES: [(&str, &str); 4] = [
    ("\x1b[?1000h\x1b[?1006h", "\x1b[?1006l\x1b[?1000l"),
    ("\x1b=", "\x1b>"),
    ("\x1b[>4;2m\x1b[>1u", "\x1b[<u\x1b[>4m"),
    ("\x1b[?1004h", "\x1b[?1004l"),
];

/// The mouse, the keypad's own codes, keys such as Ctrl+Enter that have no traditional code, and the focus.
fn wanted_by(modes: Modes) -> [bool; 4] {
    let extended_keys = modes.kitty_flags != 0 || modes.modify_other_keys != 0;
    [modes.mouse != MouseMode::Off, modes.application_keypad, extended_keys, modes.focus_events]
}

/// The terminal's size, or 80x24 if it does not know.
pub(super) fn size() -> Size {
    match tcgetwinsize(stdout()) {
        Ok(size) if size.ws_col > 0 && size.ws_row > 0 => {
            Size::new(size.ws_col.min(Size::MAX.cols), size.ws_row.min(Size::MAX.rows))
        }
        _ => Size::default(),
    }
}

/// The terminal in raw mode. Dropping it puts all back, whatever the program did.
pub(crate) struct Console {
    saved: Termios,
    switched: [bool; 4],
    signals: SignalDelivery<UnixStream, SignalOnly>,
}

impl Console {
    pub(crate) fn open() -> io::Result<Self> {
        let (read, write) = UnixStream::pair()?;
        let caught = [SIGWINCH, SIGINT, SIGTERM, SIGHUP, SIGQUIT];
        let signals = SignalDelivery::with_pipe(read, write, SignalOnly, caught)?;
        let console = Self { saved: tcgetattr(stdin())?, switched: [false; 4], signals };
        let mut raw = console.saved.clone();
        raw.make_raw();
        tcsetattr(stdin(), OptionalActions::Now, &raw)?;
        console.write(ENTER)?;
        Ok(console)
    }

    /// What becomes readable when a key or a signal comes.
    pub(super) fn sources(&self) -> [BorrowedFd<'_>; 2] {
        [stdin(), self.signals.get_read().as_fd()]
    }

    /// A signal that has come and asks the recorder to end.
    pub(super) fn fatal_signal(&mut self) -> Option<i32> {
        self.signals.pending().filter(|&signal| signal != SIGWINCH).last()
    }

    /// What has been typed, without waiting for more.
    pub(super) fn read(&self) -> io::Result<Vec<u8>> {
        if !is_readable(Duration::ZERO)? {
            return Ok(Vec::new());
        }
        let mut buffer = [0; 4096];
        match rustix::io::retry_on_intr(|| rustix::io::read(stdin(), &mut buffer))? {
            0 => Err(io::Error::other("the terminal was closed")),
            count => Ok(buffer[..count].to_vec()),
        }
    }

    pub(super) fn write(&self, text: &str) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes()).and_then(|()| out.flush())
    }

    /// Has the terminal report what a program in these modes wants to hear of.
    pub(super) fn follow(&mut self, modes: Modes) -> io::Result<()> {
        let before = std::mem::replace(&mut self.switched, wanted_by(modes));
        let changes = SWITCHES.into_iter().zip(before).zip(self.switched).filter(|((_, was), is)| was != is);
        self.write(&changes.map(|(((on, off), _), is)| if is { on } else { off }).collect::<String>())
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        // These fail only if the terminal is gone.
        let _ = self.follow(Modes::default()).and_then(|()| self.write(LEAVE));
        // Keys meant for the program must not answer a question, nor reach the user's shell.
        let _ = tcsetattr(stdin(), OptionalActions::Flush, &self.saved);
    }
}

fn is_readable(limit: Duration) -> io::Result<bool> {
    let limit = Timespec::try_from(limit).unwrap_or_default();
    let mut input = [PollFd::from_borrowed_fd(stdin(), PollFlags::IN)];
    Ok(rustix::io::retry_on_intr(|| poll(&mut input, Some(&limit)))? > 0)
}

/// Asks a question that Enter alone agrees to. An interrupt or the end of input declines.
pub(super) fn confirm(question: &str) -> io::Result<bool> {
    crate::output::emit(format!("{question} [Y/n] ")).map_err(io::Error::other)?;
    // Signals are caught on another thread, which does not wake a read.
    while !is_readable(Duration::from_millis(100))? {
        if crate::interrupt::has_come() {
            return Ok(false);
        }
    }
    let mut line = [0; 256];
    let count = io::stdin().read(&mut line)?;
    Ok(count > 0 && matches!(line[..count].trim_ascii(), [] | [b'y' | b'Y', ..]))
}
