//! The pseudo-terminal: moves bytes to and from the program without ever blocking.
//!
//! portable-pty opens and sizes it. Its reader, writer and spawner are not used: they block, type a
//! newline and ^D when dropped, and lose signal numbers and the cause of a failed exec.

use std::collections::VecDeque;
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use keyproof_vt::Size;
use portable_pty::{MasterPty, PtySize, native_pty_system};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::termios::{InputModes, OptionalActions, Termios, tcgetattr, tcsetattr};

use super::streams::Streams;
use crate::model::stty::Stty;

/// Output read in one go. It is more than a pty holds, and little enough that a flood cannot keep
/// the harness from its deadline.
const MAX_READ_BYTES: usize = 256 << 10;

/// Long input goes in pieces of this size, each once the last has been read. The tty throws away echo
/// that it has no room for, and a program that reads once for each wake-up, as crossterm does with
/// this many bytes, would otherwise leave the rest unread or not, by chance.
const MAX_WRITE_BYTES: usize = 1024;

/// Replies kept for a program that asks questions and does not read the answers.
const MAX_QUEUED_REPLIES: usize = 1 << 20;

/// What the program's output goes to.
pub(crate) trait Output {
    /// Takes in a piece of output.
    fn receive(&mut self, bytes: &[u8]) -> Response;

    /// Takes in a piece of a captured standard error, which is not shown but may tell of a crash.
    fn receive_captured_stderr(&mut self, bytes: &[u8]);

    /// Says what time it is on the program's virtual clock.
    fn set_time(&mut self, time: Duration);

    /// Whether the program has said that its picture is unfinished (mode 2026).
    fn in_synchronized_update(&self) -> bool;

    /// Whether the output so far ends inside an escape sequence or a character.
    fn in_sequence(&self) -> bool;
}

/// What a piece of output asks of the terminal.
pub(crate) struct Response {
    /// The answers to its queries.
    pub(crate) replies: Vec<u8>,
    pub(crate) new_size: Option<Size>,
}

pub(crate) struct Pty {
    master: Box<dyn MasterPty + Send>,
    /// Held so that unread input can be seen, and so that output outlives the program.
    slave: OwnedFd,
    pub(super) path: PathBuf,
    /// The pipes that stand in for it, whose bytes move along with its own.
    pub(crate) streams: Streams,
    /// The modes that the program started with.
    pub(crate) first_modes: Termios,
    /// All bytes read from the program.
    pub(crate) written: u64,
    /// Replies that have not been sent, and when the first of them was asked for.
    replies: Vec<u8>,
    pub(crate) asked: Option<Instant>,
    outbox: VecDeque<u8>,
    /// The last write left some of the outbox unsent.
    between_pieces: bool,
}

/// As much as goes in one write. It does not end within an escape sequence or a character, since
/// the program might time the gap.
fn first_piece(input: &[u8]) -> &[u8] {
    const MAX_SEQUENCE_BYTES: usize = 32;
    if input.len() <= MAX_WRITE_BYTES {
        return input;
    }
    let ends = || (MAX_WRITE_BYTES - MAX_SEQUENCE_BYTES..=MAX_WRITE_BYTES).rev();
    let end =
        ends().find(|&end| input[end] == 0x1b).or_else(|| ends().find(|&end| input[end] & 0xc0 != 0x80));
    &input[..end.unwrap_or(MAX_WRITE_BYTES)]
}

fn pty_size(size: Size) -> PtySize {
    PtySize { rows: size.rows, cols: size.cols, pixel_width: 0, pixel_height: 0 }
}

impl Pty {
    pub(super) fn open(size: Size, stty: &Stty, streams: Streams) -> io::Result<Self> {
        let pair = native_pty_system().openpty(pty_size(size)).map_err(io::Error::other)?;
        let path = pair.master.tty_name().ok_or_else(|| io::Error::other("it has no name"))?;
        let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;
        let mut modes = tcgetattr(&slave)?;
        modes.input_modes |= InputModes::IUTF8;
        stty.apply(&mut modes);
        tcsetattr(&slave, OptionalActions::Now, &modes)?;
        let pty = Self {
            master: pair.master,
            slave,
            path,
            streams,
            first_modes: modes,
            written: 0,
            replies: Vec::new(),
            asked: None,
            outbox: VecDeque::new(),
            between_pieces: false,
        };
        rustix::io::ioctl_fionbio(pty.master()?, true)?;
        Ok(pty)
    }

    #[allow(unsafe_code)]
    pub(super) fn master(&self) -> io::Result<BorrowedFd<'_>> {
        let fd = self.master.as_raw_fd().ok_or_else(|| io::Error::other("it has no descriptor"))?;
        // SAFETY: `self.master` owns the descriptor, and outlives the borrow.
        Ok(unsafe { BorrowedFd::borrow_raw(fd) })
    }

    pub(super) fn slave(&self) -> BorrowedFd<'_> {
        self.slave.as_fd()
    }

    pub(super) fn modes(&self) -> io::Result<Termios> {
        Ok(tcgetattr(self.master()?)?)
    }

    pub(crate) fn resize(&self, size: Size) -> io::Result<()> {
        self.master.resize(pty_size(size)).map_err(io::Error::other)
    }

    /// Starts sending input. The rest of a long one follows in later calls to `pump`.
    pub(crate) fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.asked = None;
        self.outbox.extend(self.replies.drain(..));
        self.outbox.extend(bytes);
        self.write_some().map(drop)
    }

    /// Sends the replies to the program's queries.
    pub(crate) fn answer(&mut self) -> io::Result<()> {
        self.send(&[])
    }

    /// Reads what the program wrote, and sends queued input. Returns whether any
    /// byte moved. If none did, the kernel holds none either: a read waits for those on their way.
    pub(crate) fn pump(&mut self, output: &mut dyn Output) -> io::Result<bool> {
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let piped = self.streams.pump(output)?;
        let mut moved = 0;
        while moved < MAX_READ_BYTES {
            let read: &[u8] = match rustix::io::read(self.master()?, &mut buffer) {
                Ok((read, _)) => read,
                Err(Errno::INTR) => continue,
                // EIO follows a hang-up.
                Err(Errno::AGAIN | Errno::IO) => &[],
                Err(error) => return Err(error.into()),
            };
            if !read.is_empty() {
                self.written += read.len() as u64;
                self.respond(output.receive(read))?;
            }
            match read.len() + self.write_some()? {
                0 => break,
                count => moved += count,
            }
        }
        Ok(moved + piped > 0)
    }

    fn respond(&mut self, Response { replies, new_size }: Response) -> io::Result<()> {
        new_size.into_iter().try_for_each(|size| self.resize(size))?;
        if !replies.is_empty() && self.outbox.len() + self.replies.len() < MAX_QUEUED_REPLIES {
            self.replies.extend(replies);
            self.asked.get_or_insert_with(Instant::now);
        }
        Ok(())
    }

    fn write_some(&mut self) -> io::Result<usize> {
        if self.outbox.is_empty() || self.between_pieces && self.tty_has_input()? {
            return Ok(0);
        }
        self.outbox.make_contiguous();
        let written = match rustix::io::write(self.master()?, first_piece(self.outbox.as_slices().0)) {
            Ok(count) => self.outbox.drain(..count).len(),
            Err(Errno::AGAIN | Errno::INTR) => 0,
            Err(error) => return Err(error.into()),
        };
        self.between_pieces = !self.outbox.is_empty();
        Ok(written)
    }

    /// The poll also makes the kernel deliver input that is on its way.
    fn tty_has_input(&self) -> io::Result<bool> {
        let mut slave = [PollFd::new(&self.slave, PollFlags::IN)];
        rustix::io::retry_on_intr(|| poll(&mut slave, Some(&Timespec::default())))?;
        Ok(slave[0].revents() == PollFlags::IN)
    }

    /// Whether input waits to be read.
    pub(crate) fn has_unread_input(&self) -> io::Result<bool> {
        Ok(self.tty_has_input()? || !self.outbox.is_empty())
    }

    /// How many bytes have yet to go to the tty.
    pub(crate) fn queued(&self) -> usize {
        self.outbox.len()
    }

    /// Blocks until there is output, `also` is readable, or `limit` passes.
    pub(super) fn pause<'a>(
        &'a self,
        also: impl IntoIterator<Item = BorrowedFd<'a>>,
        limit: Duration,
    ) -> io::Result<()> {
        // Nothing announces that a piece of input has been read, or that a reply is awaited.
        let limit = if self.between_pieces || self.asked.is_some() {
            limit.min(Duration::from_millis(1))
        } else {
            limit
        };
        let mut fds = vec![PollFd::from_borrowed_fd(self.master()?, PollFlags::IN)];
        fds.extend(also.into_iter().map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)));
        fds.extend(self.streams.poll_fds());
        match poll(&mut fds, Timespec::try_from(limit).ok().as_ref()) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_ends_between_sequences_and_characters() {
        let piece = |lead: usize, tail: &str| first_piece(("x".repeat(lead) + tail).as_bytes()).len();
        assert_eq!(piece(1018, "\x1b[201~"), 1024);
        assert_eq!(piece(1023, "\x1b[201~"), 1023);
        assert_eq!(piece(1022, "日"), 1022);
        assert_eq!(piece(5000, ""), 1024);
    }
}
