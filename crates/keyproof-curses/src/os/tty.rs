//! Reading, writing and setting up a terminal through its descriptors.

use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, retry_on_intr};
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, OutputModes, QueueSelector, SpecialCodeIndex, Termios, tcflush,
    tcgetattr, tcgetwinsize, tcsetattr,
};

use crate::{Error, InputMode, Result, Size};

/// A tty's settings.
pub(crate) type Modes = Termios;

pub(crate) struct Tty {
    input: OwnedFd,
    output: OwnedFd,
    /// What keys are read from: a duplicate of `input`, or of `ended` while reads are cut short.
    reading: OwnedFd,
    /// A pipe with no writer.
    ended: OwnedFd,
    /// The descriptor that is a tty. Either side may be a pipe or file.
    control: Option<OwnedFd>,
    /// The settings to hand the tty back with: at first, those it was found with.
    shell_modes: SavedModes,
    /// Settings that the program made by itself, which those of curses mode then start from.
    program_modes: SavedModes,
    is_set_up: AtomicBool,
}

/// Settings that a signal handler may need, so nothing ever waits for the lock.
#[derive(Default)]
struct SavedModes(RwLock<Option<Modes>>);

impl SavedModes {
    fn get(&self) -> Option<Modes> {
        self.0.try_read().ok()?.clone()
    }

    fn set(&self, modes: Option<Modes>) {
        if let Ok(mut saved) = self.0.try_write() {
            *saved = modes;
        }
    }
}

impl Tty {
    pub(crate) fn new(input: BorrowedFd<'_>, output: BorrowedFd<'_>) -> io::Result<Tty> {
        let found = [input, output].into_iter().find_map(|fd| Some((fd, tcgetattr(fd).ok()?)));
        let (control, modes) = found.unzip();
        Ok(Tty {
            input: input.try_clone_to_owned()?,
            output: output.try_clone_to_owned()?,
            reading: input.try_clone_to_owned()?,
            ended: io::pipe()?.0.into(),
            control: control.map(|fd| fd.try_clone_to_owned()).transpose()?,
            shell_modes: SavedModes(RwLock::new(modes)),
            program_modes: SavedModes::default(),
            is_set_up: AtomicBool::new(false),
        })
    }

    /// While this is on, a read that starts finds the end of input at once. Safe in a signal handler.
    #[allow(unsafe_code)]
    pub(super) fn cut_reads_short(&self, on: bool) {
        let (source, target) = (if on { &self.ended } else { &self.input }, self.reading.as_raw_fd());
        // SAFETY: we own both descriptors, and `dup2` never leaves the target closed.
        unsafe {
            libc::dup2(source.as_raw_fd(), target);
            libc::fcntl(target, libc::F_SETFD, libc::FD_CLOEXEC);
        }
    }

    pub(crate) fn size(&self) -> Option<Size> {
        let size = tcgetwinsize(&self.output).or_else(|_| tcgetwinsize(&self.input)).ok()?;
        Size { rows: size.ws_row.into(), cols: size.ws_col.into() }.checked().ok()
    }

    /// The erase and kill characters, each `None` if disabled; or nothing if there is no tty.
    pub(crate) fn editing_characters(&self) -> Option<[Option<u8>; 2]> {
        let codes = self.shell_modes.get()?.special_codes;
        let enabled =
            |index: SpecialCodeIndex| Some(codes[index]).filter(|&code| code != libc::_POSIX_VDISABLE);
        Some([enabled(SpecialCodeIndex::VERASE), enabled(SpecialCodeIndex::VKILL)])
    }

    /// Sets the tty up for curses, which does its own echoing and its own translation of line endings.
    pub(crate) fn set_mode(&self, mode: InputMode) -> io::Result<()> {
        let Some(shell) = self.shell_modes.get() else { return Ok(()) };
        let own = self.program_modes.get().filter(|_| mode != InputMode::Cooked);
        let mut modes = own.unwrap_or(shell);
        modes.local_modes -= LocalModes::ECHO | LocalModes::ECHONL;
        modes.input_modes -= InputModes::ICRNL | InputModes::INLCR | InputModes::IGNCR;
        modes.output_modes -= OutputModes::ONLCR | OutputModes::OCRNL;
        modes.local_modes.set(LocalModes::ISIG, mode != InputMode::Raw);
        if mode == InputMode::Cooked {
            modes.local_modes |= LocalModes::ICANON;
            modes.input_modes |= InputModes::ICRNL;
        } else {
            modes.local_modes -= LocalModes::ICANON | LocalModes::IEXTEN;
            modes.special_codes[SpecialCodeIndex::VMIN] = 1;
            modes.special_codes[SpecialCodeIndex::VTIME] = 0;
        }
        if mode == InputMode::Raw {
            modes.input_modes -= InputModes::IXON | InputModes::BRKINT | InputModes::PARMRK;
        }
        self.is_set_up.store(true, SeqCst);
        self.apply(&modes)
    }

    /// Whether [`set_mode`](Tty::set_mode) was called since the last [`restore`](Tty::restore).
    pub(crate) fn is_set_up(&self) -> bool {
        self.is_set_up.load(SeqCst)
    }

    /// Puts back the settings that the tty was found with.
    pub(crate) fn restore(&self) -> io::Result<()> {
        self.is_set_up.store(false, SeqCst);
        self.shell_modes.get().map_or(Ok(()), |modes| self.apply(&modes))
    }

    pub(crate) fn save_shell_modes(&self) {
        self.shell_modes.set(self.modes());
    }

    pub(crate) fn save_program_modes(&self) {
        self.program_modes.set(self.modes());
    }

    pub(super) fn modes(&self) -> Option<Modes> {
        tcgetattr(self.control.as_ref()?).ok()
    }

    pub(super) fn apply(&self, modes: &Modes) -> io::Result<()> {
        let Some(fd) = &self.control else { return Ok(()) };
        Ok(retry_on_intr(|| tcsetattr(fd, OptionalActions::Drain, modes))?)
    }

    pub(crate) fn discard_input(&self) {
        // A pipe or file has no queue to discard.
        let _ = tcflush(&self.input, QueueSelector::IFlush);
    }

    /// Reads one byte, and so leaves what was typed ahead for whoever reads the terminal next.
    ///
    /// With no timeout this blocks in `read` and not in `poll`, because only `read` is restarted after a
    /// signal whose handler asks for that.
    pub(crate) fn read_byte(&self, timeout: Option<Duration>) -> Result<u8> {
        let mut must_wait = timeout.is_some();
        let mut byte = [0];
        loop {
            let ready = if must_wait { wait(self.reading.as_fd(), PollFlags::IN, timeout) } else { Ok(true) };
            if ready == Ok(false) {
                return Err(Error::Timeout);
            }
            return match ready.and_then(|_| rustix::io::read(&self.reading, &mut byte)) {
                Ok(0) | Err(Errno::IO) => Err(Error::EndOfInput),
                Ok(_) => Ok(byte[0]),
                Err(Errno::INTR) => Err(Error::Interrupted),
                Err(Errno::AGAIN) => {
                    must_wait = true;
                    continue;
                }
                Err(errno) => Err(Error::Io(errno.into())),
            };
        }
    }

    /// Safe in a signal handler.
    pub(crate) fn write_all(&self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match rustix::io::write(&self.output, bytes) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(written) => bytes = &bytes[written..],
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => drop(retry_on_intr(|| wait(self.output.as_fd(), PollFlags::OUT, None))?),
                Err(errno) => return Err(errno.into()),
            }
        }
        Ok(())
    }
}

/// Returns whether `fd` became ready in time.
fn wait(fd: BorrowedFd<'_>, event: PollFlags, timeout: Option<Duration>) -> rustix::io::Result<bool> {
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    Ok(poll(&mut [PollFd::from_borrowed_fd(fd, event)], timeout.as_ref())? > 0)
}
