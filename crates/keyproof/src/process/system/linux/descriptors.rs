//! Telling what is behind another process's file descriptors.

use std::fs::{self, Metadata};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;
use std::time::Duration;

use super::syscall::Wait;
use super::task::{Stat, means_alarm};
use super::{field, go, tcp};
use crate::process::thread::{Activity, ReadTimer};

/// The device number of /dev/tty, which stands for a process's controlling terminal.
const CONTROLLING_TERMINAL: u64 = libc::makedev(5, 0);

/// A terminal's file. Its path will not do, since a sandbox may mount it elsewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TtyFile {
    pub(super) device: u64,
    /// Each mount of devpts numbers its terminals from 0.
    file_system: u64,
}

impl TtyFile {
    pub(super) fn at(path: &Path) -> Self {
        fs::metadata(path).map(|file| Self::of(&file)).unwrap_or_default()
    }

    fn of(file: &Metadata) -> Self {
        Self { device: file.rdev(), file_system: file.dev() }
    }
}

/// The terminal under test.
pub(super) struct Tty {
    pub(super) file: TtyFile,
    pub(super) read_timer: Option<ReadTimer>,
}

/// The descriptors of one thread.
pub(super) struct Descriptors<'a> {
    folder: &'a str,
    stat: &'a Stat,
    tty: &'a Tty,
}

impl<'a> Descriptors<'a> {
    pub(super) fn new(folder: &'a str, stat: &'a Stat, tty: &'a Tty) -> Self {
        Self { folder, stat, tty }
    }

    /// The wait of a thread that reads `fd`, and has room for `bytes`.
    pub(super) fn read(&self, fd: i32, bytes: u64) -> Wait {
        let wait = self.watch(fd);
        match self.tty.read_timer.filter(|_| wait.activity == Activity::Terminal) {
            Some(ReadTimer::Whole(timer)) => wait.within(Some(timer)),
            Some(ReadTimer::BetweenBytes(timer)) if bytes > 1 => {
                Wait { inter_byte_timer: Some(timer), ..wait }
            }
            _ => wait,
        }
    }

    /// The wait of a thread that waits for `fd` to be readable.
    pub(super) fn watch(&self, fd: i32) -> Wait {
        self.classify(fd, 0)
    }

    /// The same for several. With none, only a timer can end the wait.
    pub(super) fn watch_all(&self, fds: impl Iterator<Item = i32>) -> Wait {
        fds.map(|fd| self.watch(fd)).fold(Wait::on(Activity::Sleep), Wait::or)
    }

    fn classify(&self, fd: i32, depth: u8) -> Wait {
        let path = format!("{}/fd/{fd}", self.folder);
        let Ok(file) = fs::metadata(&path) else { return Wait::on(Activity::Event) };
        match file.file_type() {
            kind if kind.is_char_device() => Wait::on(self.device(TtyFile::of(&file))),
            kind if kind.is_fifo() => Wait::on(Activity::Pipe),
            kind if kind.is_socket() => Wait { tcp: tcp::is_tcp(&path), ..Wait::on(Activity::Socket) },
            _ => self.anonymous(&fs::read_link(&path).unwrap_or_default(), fd, depth),
        }
    }

    fn device(&self, file: TtyFile) -> Activity {
        let controlling = self.stat.tty == self.tty.file.device;
        let is_ours = file == self.tty.file || controlling && file.device == CONTROLLING_TERMINAL;
        // A background job may watch the terminal, but the keys are not for it.
        let background = controlling && !self.stat.foreground;
        if is_ours && !background { Activity::Terminal } else { Activity::Event }
    }

    fn anonymous(&self, name: &Path, fd: i32, depth: u8) -> Wait {
        let info = || fs::read_to_string(format!("{}/fdinfo/{fd}", self.folder)).unwrap_or_default();
        let indirect = Wait { indirect: true, ..Wait::on(Activity::Sleep) };
        match name.to_str().unwrap_or_default() {
            "anon_inode:[timerfd]" => indirect.within(time_left(&info())),
            "anon_inode:[signalfd]" => {
                let signals = field(&info(), "sigmask").and_then(|mask| u64::from_str_radix(mask, 16).ok());
                Wait { hidden_timer: signals.is_some_and(means_alarm), ..Wait::on(Activity::Event) }
            }
            // The kernel nests epoll sets five deep at most, but reused numbers could form a loop.
            "anon_inode:[eventpoll]" if depth < 5 => epoll_readers(&info())
                .iter()
                .map(|entry| self.epoll_entry(entry, depth))
                .fold(indirect, Wait::or),
            _ => Wait::on(Activity::Event),
        }
    }

    fn epoll_entry(&self, entry: &EpollEntry, depth: u8) -> Wait {
        match self.classify(entry.fd, depth + 1) {
            wait if wait.activity == Activity::Terminal && go::is_only_open(entry, self.folder) => {
                Wait::on(Activity::Event)
            }
            wait => wait,
        }
    }
}

/// A descriptor in an epoll set.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct EpollEntry {
    pub(super) fd: i32,
    pub(super) events: u32,
    /// The word that the program stored with it.
    pub(super) data: u64,
}

/// The descriptors that an epoll set watches for input.
fn epoll_readers(info: &str) -> Vec<EpollEntry> {
    let reader = |line: &str| {
        let mut values = line.strip_prefix("tfd:")?.split_whitespace().step_by(2);
        let (fd, events) = (values.next()?.parse().ok()?, u32::from_str_radix(values.next()?, 16).ok()?);
        let data = u64::from_str_radix(values.next()?, 16).ok()?;
        (events & libc::EPOLLIN as u32 != 0).then_some(EpollEntry { fd, events, data })
    };
    info.lines().filter_map(reader).collect()
}

/// When an armed timerfd next fires.
fn time_left(info: &str) -> Option<Duration> {
    let (seconds, nanoseconds) = field(info, "it_value")?.trim_matches(['(', ')']).split_once(", ")?;
    let left = Duration::from_secs(seconds.parse().ok()?) + Duration::from_nanos(nanoseconds.parse().ok()?);
    (!left.is_zero()).then_some(left)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_descriptors_watched_for_input_are_readers() {
        let info =
            "pos:\t0\ntfd:        7 events:       19 data: 7\ntfd:        9 events:       1c data: 9\n";
        assert_eq!(epoll_readers(info), [EpollEntry { fd: 7, events: 0x19, data: 7 }]);
    }

    #[test]
    fn a_disarmed_timerfd_is_no_timer() {
        assert_eq!(time_left("it_value: (0, 30000000)\n"), Some(Duration::from_millis(30)));
        assert_eq!(time_left("it_value: (0, 0)\n"), None);
    }
}
