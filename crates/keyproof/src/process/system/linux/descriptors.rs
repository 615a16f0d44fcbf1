//! Telling what is behind another process's file descriptors.

use std::fs;
use std::path::Path;
use std::time::Duration;

use super::field;
use super::syscall::Wait;
use super::task::Stat;
use crate::process::thread::Activity;

/// The terminal under test.
pub(super) struct Tty<'a> {
    pub(super) path: &'a Path,
    pub(super) device: u64,
    /// How long it lets a plain `read` wait.
    pub(super) read_timer: Option<Duration>,
}

/// The descriptors of one thread.
pub(super) struct Descriptors<'a> {
    folder: &'a str,
    stat: &'a Stat,
    tty: &'a Tty<'a>,
}

impl<'a> Descriptors<'a> {
    pub(super) fn new(folder: &'a str, stat: &'a Stat, tty: &'a Tty<'a>) -> Self {
        Self { folder, stat, tty }
    }

    /// The wait of a thread that reads `fd`.
    pub(super) fn read(&self, fd: i32) -> Wait {
        let wait = self.watch(fd);
        wait.within(self.tty.read_timer.filter(|_| wait.activity == Activity::Terminal))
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
        let Ok(target) = fs::read_link(format!("{}/fd/{fd}", self.folder)) else {
            return Wait::on(Activity::Event);
        };
        let controlling = self.stat.tty == self.tty.device;
        if target == self.tty.path || controlling && target == Path::new("/dev/tty") {
            // A background job may watch the terminal, but the keys are not for it.
            let background = controlling && !self.stat.foreground;
            return Wait::on(if background { Activity::Event } else { Activity::Terminal });
        }
        let info = || fs::read_to_string(format!("{}/fdinfo/{fd}", self.folder)).unwrap_or_default();
        let indirect = Wait { indirect: true, ..Wait::on(Activity::Sleep) };
        match target.to_str().unwrap_or_default() {
            "anon_inode:[timerfd]" => indirect.within(time_left(&info())),
            // The kernel nests epoll sets five deep at most, but reused numbers could form a loop.
            "anon_inode:[eventpoll]" if depth < 5 => {
                let waits = epoll_readers(&info()).into_iter().map(|fd| self.classify(fd, depth + 1));
                waits.fold(indirect, Wait::or)
            }
            name if name.starts_with("pipe:") => Wait::on(Activity::Pipe),
            name if name.starts_with("socket:") => Wait::on(Activity::Socket),
            _ => Wait::on(Activity::Event),
        }
    }
}

/// The descriptors that an epoll set watches for input.
fn epoll_readers(info: &str) -> Vec<i32> {
    let reader = |line: &str| {
        let mut words = line.strip_prefix("tfd:")?.split_whitespace();
        let (fd, events) = (words.next()?.parse().ok()?, u32::from_str_radix(words.nth(1)?, 16).ok()?);
        (events & libc::EPOLLIN as u32 != 0).then_some(fd)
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
        assert_eq!(epoll_readers(info), [7]);
    }

    #[test]
    fn a_disarmed_timerfd_is_no_timer() {
        assert_eq!(time_left("it_value: (0, 30000000)\n"), Some(Duration::from_millis(30)));
        assert_eq!(time_left("it_value: (0, 0)\n"), None);
    }
}
