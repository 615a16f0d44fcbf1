//! What the harness and its keeper say to each other. Both are the same executable, so the encoding
//! needs no version: a message is its length, a tag, and then numbers and byte strings.

use std::ffi::{OsStr, OsString};
use std::io::{self, IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::net::Shutdown;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::time::Duration;

use keyproof_clock::Status;
use rustix::io::{Errno, FdFlags, fcntl_setfd, retry_on_intr};
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage,
    SendFlags, recvmsg, sendmsg,
};
use rustix::process::Pid;

use super::VirtualClock;

/// The most descriptors that go with one message.
const MAX_DESCRIPTORS: usize = 8;

/// A program, as `execve` needs it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Launch {
    pub(crate) program: PathBuf,
    /// The first is the name that the program sees as its own.
    pub(crate) args: Vec<OsString>,
    pub(crate) env: Vec<(OsString, OsString)>,
    pub(crate) cwd: PathBuf,
    pub(crate) clock: Option<VirtualClock>,
}

/// From the harness to the keeper.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Request {
    /// It comes with the descriptors that [`super::program::start`] takes.
    Launch(Launch),
    /// Move the virtual clock toward this time. The answer is [`News::Clock`].
    Advance(Duration),
    /// Send this signal to the program's process group. The answer is [`News::Asked`].
    AskToStop(i32),
    /// Kill what is left. The answer is [`News::Idle`].
    End,
}

/// From the keeper to the harness.
#[derive(Debug)]
pub(super) enum News {
    Started(Pid),
    Failed(io::Error),
    /// The program ended with this status, as `waitpid` gives it.
    Exited(i32),
    /// Before `Started`: why the program runs on the real clock.
    NoVirtualClock(String),
    Clock(Status),
    /// Job control has stopped the program, or resumed it.
    Stopped(bool),
    Asked,
    /// After `Asked`: the program's process group has ended.
    JobEnded,
    /// No process is left, and the keeper waits for another launch. One that cannot serve another ends instead.
    Idle,
}

pub(super) trait Message: Sized {
    fn write(&self, out: &mut Writer);
    fn read(input: &mut Reader<'_>) -> Option<Self>;
}

impl Message for Request {
    fn write(&self, out: &mut Writer) {
        match self {
            Self::Launch(Launch { program, args, env, cwd, clock }) => {
                out.number(0).text(program).text(cwd).part(clock);
                out.list(args, |out, arg| out.text(arg));
                out.list(env, |out, (name, value)| out.text(name).text(value));
            }
            Self::Advance(until) => _ = out.number(1).part(until),
            Self::AskToStop(signal) => _ = out.number(2).number((*signal).into()),
            Self::End => _ = out.number(3),
        }
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        match input.number()? {
            0 => Some(Self::Launch(Launch {
                program: input.text()?.into(),
                cwd: input.text()?.into(),
                clock: input.part()?,
                args: input.list(Reader::text)?,
                env: input.list(|input| Some((input.text()?, input.text()?)))?,
            })),
            1 => input.part().map(Self::Advance),
            2 => input.number()?.try_into().ok().map(Self::AskToStop),
            3 => Some(Self::End),
            _ => None,
        }
    }
}

impl Message for News {
    fn write(&self, out: &mut Writer) {
        match self {
            Self::Started(pid) => out.number(0).number(pid.as_raw_pid().into()),
            Self::Failed(error) => {
                out.number(1).number(error.raw_os_error().unwrap_or(0).into()).text(error.to_string())
            }
            Self::Exited(status) => out.number(2).number((*status).into()),
            Self::NoVirtualClock(reason) => out.number(3).text(reason),
            Self::Clock(status) => out.number(4).part(status),
            Self::Stopped(stopped) => out.number(5).number((*stopped).into()),
            Self::Asked => out.number(6),
            Self::JobEnded => out.number(7),
            Self::Idle => out.number(8),
        };
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        let int = |input: &mut Reader<'_>| i32::try_from(input.number()?).ok();
        match input.number()? {
            0 => Pid::from_raw(int(input)?).map(Self::Started),
            1 => Some(Self::Failed(match int(input)? {
                0 => io::Error::other(input.text()?.display().to_string()),
                errno => io::Error::from_raw_os_error(errno),
            })),
            2 => int(input).map(Self::Exited),
            3 => input.text()?.into_string().ok().map(Self::NoVirtualClock),
            4 => input.part().map(Self::Clock),
            5 => Some(Self::Stopped(input.number()? != 0)),
            6 => Some(Self::Asked),
            7 => Some(Self::JobEnded),
            8 => Some(Self::Idle),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub(super) fn number(&mut self, number: i64) -> &mut Self {
        self.0.extend(number.to_ne_bytes());
        self
    }

    pub(super) fn text(&mut self, text: impl AsRef<OsStr>) -> &mut Self {
        let bytes = text.as_ref().as_encoded_bytes();
        self.number(bytes.len() as i64).0.extend(bytes);
        self
    }

    pub(super) fn part(&mut self, part: &impl Message) -> &mut Self {
        part.write(self);
        self
    }

    fn list<T>(
        &mut self,
        items: &[T],
        write: impl for<'a> Fn(&'a mut Self, &T) -> &'a mut Self,
    ) -> &mut Self {
        items.iter().fold(self.number(items.len() as i64), write)
    }
}

pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn number(&mut self) -> Option<i64> {
        Some(i64::from_ne_bytes(self.0.split_off(..size_of::<i64>())?.try_into().ok()?))
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = usize::try_from(self.number()?).ok()?;
        self.0.split_off(..length)
    }

    pub(super) fn text(&mut self) -> Option<OsString> {
        Some(OsString::from_vec(self.bytes()?.to_vec()))
    }

    pub(super) fn part<M: Message>(&mut self) -> Option<M> {
        M::read(self)
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| read(self)).collect()
    }
}

/// One end of the socket between the two.
#[derive(Debug)]
pub(super) struct Channel {
    socket: UnixStream,
    /// Bytes received that are not yet a whole message.
    partial: Vec<u8>,
    /// The descriptors that have come with messages.
    pub(super) descriptors: Vec<OwnedFd>,
}

impl Channel {
    pub(super) fn new(socket: UnixStream) -> Self {
        Self { socket, partial: Vec::new(), descriptors: Vec::new() }
    }

    pub(super) fn socket(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }

    /// Ends the conversation. Closing would not do: another thread's fork may hold a copy of the descriptor.
    pub(super) fn hang_up(&self) {
        let _ = self.socket.shutdown(Shutdown::Both);
    }

    pub(super) fn send(&self, message: &impl Message, descriptors: &[BorrowedFd<'_>]) -> io::Result<()> {
        let mut body = Writer::default();
        message.write(&mut body);
        let mut whole = Writer::default();
        let mut rest = whole.text(OsString::from_vec(body.0)).0.as_slice();
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(MAX_DESCRIPTORS))];
        let mut control = SendAncillaryBuffer::new(&mut space);
        if !descriptors.is_empty() {
            control.push(SendAncillaryMessage::ScmRights(descriptors));
        }
        while !rest.is_empty() {
            let sent = retry_on_intr(|| {
                sendmsg(&self.socket, &[IoSlice::new(rest)], &mut control, SendFlags::empty())
            })?;
            control.clear();
            rest = &rest[sent..];
        }
        Ok(())
    }

    /// Waits for the next message. It is an error if the other end has gone.
    pub(super) fn receive<M: Message>(&mut self) -> io::Result<M> {
        self.next(RecvFlags::empty())?.ok_or_else(|| io::ErrorKind::WouldBlock.into())
    }

    /// The next message, if all of it has come.
    pub(super) fn receive_now<M: Message>(&mut self) -> io::Result<Option<M>> {
        self.next(RecvFlags::DONTWAIT)
    }

    fn next<M: Message>(&mut self, flags: RecvFlags) -> io::Result<Option<M>> {
        loop {
            let mut input = Reader(&self.partial);
            if let Some(body) = input.bytes() {
                let message = M::read(&mut Reader(body));
                self.partial.drain(..self.partial.len() - input.0.len());
                return message.map(Some).ok_or_else(|| io::ErrorKind::InvalidData.into());
            }
            match self.fill(flags) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(_) | Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => return Ok(None),
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn fill(&mut self, flags: RecvFlags) -> rustix::io::Result<usize> {
        let mut block = [0; 4096];
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(MAX_DESCRIPTORS))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        let count = recvmsg(&self.socket, &mut [IoSliceMut::new(&mut block)], &mut control, flags)?.bytes;
        self.partial.extend_from_slice(&block[..count]);
        for message in control.drain() {
            let RecvAncillaryMessage::ScmRights(descriptors) = message else { continue };
            for descriptor in descriptors {
                fcntl_setfd(&descriptor, FdFlags::CLOEXEC)?;
                self.descriptors.push(descriptor);
            }
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_larger_than_the_socket_holds_arrives_whole_with_its_descriptors() {
        let (one, other) = UnixStream::pair().unwrap();
        let (sender, mut receiver) = (Channel::new(one), Channel::new(other));
        let request = Request::Launch(Launch {
            program: "/bin/sh".into(),
            args: vec!["".into(), OsString::from_vec(vec![0xff; 1 << 20])],
            env: vec![("A".into(), "b=c".into())],
            cwd: "/".into(),
            clock: Some(VirtualClock { start: Duration::new(1, 2), seed: u64::MAX }),
        });
        assert_eq!(receiver.receive_now::<Request>().unwrap(), None);
        std::thread::scope(|scope| {
            scope.spawn(|| sender.send(&request, &[sender.socket(); 2]).unwrap());
            assert!(receiver.receive::<Request>().unwrap() == request);
        });
        assert_eq!(receiver.descriptors.len(), 2);
        sender.hang_up();
        assert!(receiver.receive_now::<Request>().is_err());
    }
}
