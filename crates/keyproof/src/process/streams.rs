//! The program's standard streams, where they are pipes and not the terminal.
//!
//! They move whenever the pty's bytes do, and never block. So a byte that could move keeps a program from
//! counting as at rest, and a program that waits on a full or an empty pipe is always woken.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{ioctl_fionbio, retry_on_intr};

use super::Output;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Setup, Stdin, Stream};

/// The most that is kept of a captured stream. The rest is read and dropped.
pub(crate) const MAX_CAPTURED_BYTES: usize = 16 << 20;

/// What one pipe moves in one go: little enough that a flood cannot keep the harness from its deadline.
const MAX_MOVED_BYTES: usize = 256 << 10;
const BUFFER_BYTES: usize = 64 << 10;

/// How long the end of the input is waited for, in all and at a time. A process that holds the pipe for
/// longer may never let go.
const MAX_CLOSING_TIME: Duration = Duration::from_secs(5);
const MAX_CLOSING_PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 1_000_000 };

#[derive(Default)]
pub(crate) struct Streams {
    stdin: Option<Feed>,
    captures: Vec<Capture>,
}

/// A piped standard input.
struct Feed {
    /// The program's end. It is held so that a write cannot raise SIGPIPE.
    reader: PipeReader,
    /// Our end and what has yet to go into it. Dropping them gives the program its end of file.
    rest: Option<(PipeWriter, Box<dyn BufRead + Send>)>,
    /// When they were dropped, until the pipe has no writer. A process that another thread is starting has
    /// a copy of our end until it executes, and so delays the end of file.
    closing_since: Option<Instant>,
}

struct Capture {
    stream: Stream,
    reader: PipeReader,
    /// The program's end. It is held so that ours never polls as hung up.
    writer: PipeWriter,
    bytes: Vec<u8>,
}

impl Streams {
    pub(super) fn open(setup: &Setup) -> Result<Self> {
        let content = setup.stdin.as_ref().map(|stdin| content(stdin, setup)).transpose()?;
        let open = || -> io::Result<Self> {
            let captures = setup.captures.iter().map(|&stream| Capture::open(stream));
            Ok(Self {
                stdin: content.map(Feed::open).transpose()?,
                captures: captures.collect::<io::Result<_>>()?,
            })
        };
        open().map_err(|error| Error::io("make a pipe for the program", error))
    }

    /// The program's standard input, output and error.
    pub(super) fn descriptors<'a>(&'a self, terminal: BorrowedFd<'a>) -> [BorrowedFd<'a>; 3] {
        let output = |stream: Stream| self.capture(stream).map_or(terminal, |capture| capture.writer.as_fd());
        let input = self.stdin.as_ref().map_or(terminal, |feed| feed.reader.as_fd());
        [input, output(Stream::Stdout), output(Stream::Stderr)]
    }

    /// Our ends of the captured streams.
    pub(super) fn capture_ends(&self) -> Vec<BorrowedFd<'_>> {
        self.captures.iter().map(|capture| capture.reader.as_fd()).collect()
    }

    /// Whether the program has yet to be given some of its standard input.
    pub(crate) fn has_input_queued(&self) -> bool {
        self.stdin.as_ref().is_some_and(|feed| feed.rest.is_some() || feed.closing_since.is_some())
    }

    /// What the program has written to a stream, if that is captured. It may be a little past the limit.
    pub(crate) fn captured(&self, stream: Stream) -> Option<&[u8]> {
        self.capture(stream).map(|capture| capture.bytes.as_slice())
    }

    /// Fills and empties the pipes, and returns how many bytes moved. The end of the input counts as one,
    /// each time until it has arrived.
    pub(super) fn pump(&mut self, output: &mut dyn Output) -> io::Result<usize> {
        let mut moved = self.stdin.as_mut().map_or(Ok(0), Feed::fill)?;
        for capture in &mut self.captures {
            moved += capture.drain(output)?;
        }
        Ok(moved)
    }

    /// What becomes ready when there is something to pump.
    pub(super) fn poll_fds(&self) -> impl Iterator<Item = PollFd<'_>> {
        let input =
            self.stdin.iter().filter_map(|feed| Some(PollFd::new(&feed.rest.as_ref()?.0, PollFlags::OUT)));
        input.chain(self.captures.iter().map(|capture| PollFd::new(&capture.reader, PollFlags::IN)))
    }

    fn capture(&self, stream: Stream) -> Option<&Capture> {
        self.captures.iter().find(|capture| capture.stream == stream)
    }
}

fn content(stdin: &Stdin, setup: &Setup) -> Result<Box<dyn BufRead + Send>> {
    let path = match stdin {
        Stdin::Bytes(bytes) => return Ok(Box::new(Cursor::new(bytes.clone()))),
        Stdin::File(path) => setup.base.join(path),
    };
    // Reading a pipe or a device could block the harness.
    let file = path.metadata().and_then(|file| {
        if file.is_file() { File::open(&path) } else { Err(io::Error::other("it is not a regular file")) }
    });
    match file {
        Ok(file) => Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, file))),
        Err(error) => {
            Err(Error::new(ErrorKind::Launch, format!("cannot read {} for `stdin`: {error}", path.display())))
        }
    }
}

/// How many bytes a read or a write moved. One that would block moved none.
fn count(result: io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => Ok(0),
        other => other,
    }
}

impl Feed {
    /// What fits goes in before the program starts, so that it finds the same on every run.
    fn open(content: Box<dyn BufRead + Send>) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        ioctl_fionbio(&writer, true)?;
        let mut feed = Self { reader, rest: Some((writer, content)), closing_since: None };
        feed.fill()?;
        Ok(feed)
    }

    fn fill(&mut self) -> io::Result<usize> {
        let mut moved = 0;
        while let Some((writer, content)) = self.rest.as_mut().filter(|_| moved < MAX_MOVED_BYTES) {
            let next = content.fill_buf()?;
            if next.is_empty() {
                (self.rest, self.closing_since) = (None, Some(Instant::now()));
                break;
            }
            let written = count(writer.write(next))?;
            if written == 0 {
                break;
            }
            content.consume(written);
            moved += written;
        }
        if let Some(since) = self.closing_since {
            let mut reader = [PollFd::new(&self.reader, PollFlags::HUP)];
            retry_on_intr(|| poll(&mut reader, Some(&MAX_CLOSING_PAUSE)))?;
            if reader[0].revents().contains(PollFlags::HUP) || since.elapsed() >= MAX_CLOSING_TIME {
                self.closing_since = None;
            }
            moved += 1;
        }
        Ok(moved)
    }
}

impl Capture {
    fn open(stream: Stream) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        ioctl_fionbio(&reader, true)?;
        Ok(Self { stream, reader, writer, bytes: Vec::new() })
    }

    fn drain(&mut self, output: &mut dyn Output) -> io::Result<usize> {
        let (mut buffer, mut moved) = ([0; BUFFER_BYTES], 0);
        while moved < MAX_MOVED_BYTES {
            let read = count(self.reader.read(&mut buffer))?;
            if read == 0 {
                break;
            }
            if self.stream == Stream::Stderr {
                output.receive_captured_stderr(&buffer[..read]);
            }
            if self.bytes.len() <= MAX_CAPTURED_BYTES {
                self.bytes.extend_from_slice(&buffer[..read]);
            }
            moved += read;
        }
        Ok(moved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_input_keeps_moving_until_its_end_can_reach_the_program() {
        let (reader, writer) = io::pipe().unwrap();
        let copy_in_a_fork = writer.try_clone().unwrap();
        let mut feed = Feed { reader, rest: Some((writer, Box::new(&b"ab"[..]))), closing_since: None };
        assert_eq!([(); 2].map(|()| feed.fill().unwrap()), [3, 1]);
        drop(copy_in_a_fork);
        while feed.fill().unwrap() > 0 {}
        assert_eq!(io::read_to_string(feed.reader).unwrap(), "ab");
    }
}
