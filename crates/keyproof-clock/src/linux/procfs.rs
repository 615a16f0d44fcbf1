//! Reading about threads and their descriptors in /proc.

use std::fs::{self, File};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;

use rustix::fs::{AtFlags, FileType, Mode, OFlags, Stat};

use super::Pid;
use super::arch::Call;

/// What a thread is doing, as its `syscall` file says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    Running,
    /// It is blocked in a call, which will return to this address.
    InCall(Call, u64),
    /// It is blocked outside any call, has ended, or may not be inspected.
    Unknown,
}

/// The files of one thread that are read often. Each is opened when it is first needed.
#[derive(Debug)]
pub(super) struct ThreadFiles {
    tid: Pid,
    syscall: Option<File>,
    stat: Option<File>,
    descriptors: Option<OwnedFd>,
}

impl ThreadFiles {
    pub(super) fn new(tid: Pid) -> Self {
        Self { tid, syscall: None, stat: None, descriptors: None }
    }

    /// A thread is marked asleep a moment before it leaves the processor, and can be preempted in
    /// between. Reading this file waits for it to leave.
    pub(super) fn activity(&mut self) -> io::Result<Activity> {
        let mut buffer = [0; 256];
        match read(&mut self.syscall, self.tid, "syscall", &mut buffer) {
            Ok(line) if line.starts_with(b"running") => Ok(Activity::Running),
            Ok(line) => Ok(parse_call(line).unwrap_or(Activity::Unknown)),
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(Activity::Unknown),
            Err(error) => Err(error),
        }
    }

    /// The letter for the thread's state, such as `S` for an interruptible sleep.
    pub(super) fn state(&mut self) -> io::Result<u8> {
        let mut buffer = [0; 64];
        let line = read(&mut self.stat, self.tid, "stat", &mut buffer)?;
        // The name before it may itself hold brackets.
        let state = line.iter().rposition(|&byte| byte == b')').and_then(|end| line.get(end + 2));
        state.copied().ok_or_else(|| io::Error::from_raw_os_error(libc::ESRCH))
    }

    /// What is behind one of the thread's descriptors.
    pub(super) fn describe(&mut self, fd: i32) -> Option<Stat> {
        if self.descriptors.is_none() {
            let flags = OFlags::PATH | OFlags::DIRECTORY | OFlags::CLOEXEC;
            self.descriptors = rustix::fs::open(path(self.tid, "fd"), flags, Mode::empty()).ok();
        }
        rustix::fs::statat(self.descriptors.as_ref()?, rustix::path::DecInt::new(fd), AtFlags::empty()).ok()
    }
}

fn read<'a>(file: &mut Option<File>, tid: Pid, name: &str, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
    let file = match file {
        Some(file) => file,
        None => file.insert(File::open(path(tid, name))?),
    };
    let count = file.read_at(buffer, 0)?;
    Ok(&buffer[..count])
}

/// Reads a call's number, its six arguments, the stack pointer and the address.
fn parse_call(line: &[u8]) -> Option<Activity> {
    let mut words = str::from_utf8(line).ok()?.split_ascii_whitespace();
    let number = words.next()?.parse().ok()?;
    let mut next = || u64::from_str_radix(words.next()?.strip_prefix("0x")?, 16).ok();
    let args = [next()?, next()?, next()?, next()?, next()?, next()?];
    let (_stack, address) = (next()?, next()?);
    Some(Activity::InCall(Call { number, args }, address))
}

pub(super) fn path(tid: Pid, name: &str) -> String {
    format!("/proc/{tid}/task/{tid}/{name}")
}

/// One of a thread's files, or nothing if the thread is gone.
pub(super) fn text(tid: Pid, name: &str) -> String {
    String::from_utf8_lossy(&fs::read(path(tid, name)).unwrap_or_default()).into_owned()
}

pub(super) fn name(tid: Pid) -> String {
    text(tid, "comm").trim_end().to_owned()
}

/// The value after `name` in a file of `name: value` lines.
pub(super) fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
}

/// Whether a signal is in any of these sets of a thread's `status`.
pub(super) fn has_signal(tid: Pid, sets: &[&str], signal: i32) -> bool {
    let status = text(tid, "status");
    let mut sets = sets.iter().filter_map(|set| u64::from_str_radix(field(&status, set)?, 16).ok());
    (1..=64).contains(&signal) && sets.any(|set| set >> (signal - 1) & 1 == 1)
}

/// How often a thread has gone to sleep.
pub(super) fn sleeps(tid: Pid) -> Option<u64> {
    field(&text(tid, "status"), "voluntary_ctxt_switches")?.parse().ok()
}

/// The numbers of a thread's open descriptors.
pub(super) fn descriptors(tid: Pid) -> Vec<i32> {
    let entries = fs::read_dir(path(tid, "fd")).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
}

pub(super) fn is_nonblocking(tid: Pid, fd: i32) -> bool {
    let info = text(tid, &format!("fdinfo/{fd}"));
    let flags = field(&info, "flags").and_then(|flags| i32::from_str_radix(flags, 8).ok());
    flags.is_some_and(|flags| flags & libc::O_NONBLOCK != 0)
}

/// The major and minor numbers of a character device.
pub(super) fn device(file: &Stat) -> Option<(u32, u32)> {
    (FileType::from_raw_mode(file.st_mode) == FileType::CharacterDevice)
        .then(|| (rustix::fs::major(file.st_rdev), rustix::fs::minor(file.st_rdev)))
}

/// The inode number of a socket, by which /proc/net lists it.
pub(super) fn socket_inode(file: &Stat) -> Option<u64> {
    (FileType::from_raw_mode(file.st_mode) == FileType::Socket).then_some(file.st_ino)
}

/// Whether an error says that the thread is gone.
pub(super) fn is_gone(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::ENOENT | libc::ESRCH))
}
