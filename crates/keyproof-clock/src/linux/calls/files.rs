//! The calls on descriptors, and those for random bytes.

use std::io;

use super::{Action, Entry, errno};
use crate::system::arch::Registers;
use crate::system::os::memory::Layout;
use crate::system::os::ptrace::ERESTARTSYS;
use crate::system::sockets::Direction;
use crate::system::terminal::ReadTimer;
use crate::system::tree::Descriptor;
use crate::system::{Tracer, procfs};

/// `SO_RCVTIMEO` and `SO_SNDTIMEO`, and the numbers that they also have since Linux 5.1.
pub(in crate::system) const SOCKET_TIMEOUT_OPTIONS: [u32; 4] = [20, 21, 66, 67];

/// The device numbers of /dev/random and /dev/urandom.
const RANDOM_DEVICES: [(u32, u32); 2] = [(1, 8), (1, 9)];

/// The most random bytes that one call gets, as under Linux before 5.18.
const MAX_RANDOM_BYTES: u64 = (1 << 25) - 1;

/// How many random bytes are made and written at a time.
const RANDOM_BLOCK_SIZE: u64 = 1 << 16;

const TIMEVAL_SIZE: i32 = 16;

impl Tracer {
    pub(super) fn getrandom(&mut self, entry: Entry) -> io::Result<Action> {
        let [address, length, flags, ..] = entry.call.args;
        if flags as u32 & !(libc::GRND_NONBLOCK | libc::GRND_RANDOM | libc::GRND_INSECURE) != 0 {
            return Err(errno(libc::EINVAL));
        }
        self.fill_with_random_bytes(entry, &[[address, length]])
    }

    /// Each buffer is an address and a length.
    fn fill_with_random_bytes(&mut self, entry: Entry, buffers: &[[u64; 2]]) -> io::Result<Action> {
        let Some(process) = self.tree.processes.get_mut(&entry.pid) else { return Ok(Action::Pass) };
        let mut total = 0;
        for &[address, length] in buffers {
            let length = length.min(MAX_RANDOM_BYTES - total);
            for offset in (0..length).step_by(RANDOM_BLOCK_SIZE as usize) {
                let block = process.random.bytes((length - offset).min(RANDOM_BLOCK_SIZE) as usize);
                entry.memory().write(address.wrapping_add(offset), &block)?;
            }
            total += length;
        }
        Ok(Action::Return(total.cast_signed()))
    }

    pub(super) fn read(&mut self, entry: Entry) -> io::Result<Action> {
        let Entry { pid, tid, call, .. } = entry;
        let file = self.tree.describe(tid, entry.fd());
        let Some((file, device)) = file.and_then(|file| Some((file, procfs::device(&file)?))) else {
            self.tree.progress += 1;
            return Ok(Action::Pass);
        };
        if RANDOM_DEVICES.contains(&device) {
            return self.fill_with_random_bytes(entry, &read_buffers(entry)?);
        }
        let timer = self.terminal.read_timer(pid, Descriptor { tid, fd: entry.fd() }, &file);
        if self.terminal.is(pid, &file) {
            if self.terminal.has_input() {
                // What the program does with this input decides when it next asks.
                self.looks.clear();
                self.tree.progress += 1;
                self.tree.threads.entry(tid).and_modify(|thread| thread.idle_calls = Default::default());
            } else if timer.is_none() || procfs::is_nonblocking(tid, entry.fd()) {
                // If it blocks, it asks for input as well.
                if let Some(sleep) = self.sleep_if_spinning(entry) {
                    return Ok(sleep);
                }
                self.note_look(tid, call);
            }
        }
        Ok(match timer {
            Some(ReadTimer::Whole(length)) => self.begin_wait(entry, call, Some(length), 0),
            Some(ReadTimer::BetweenBytes(_)) => {
                self.reads_between_bytes = true;
                Action::Pass
            }
            None => Action::Pass,
        })
    }

    pub(super) fn ioctl(&mut self, entry: Entry) -> Action {
        if entry.call.args[1] as u32 == libc::TIOCSPTLCK as u32 {
            self.inner_terminals.opened();
            return Action::Pass;
        }
        // FIONREAD
        self.sleep_if_spinning(entry).unwrap_or_else(|| {
            self.note_look(entry.tid, entry.call);
            Action::Pass
        })
    }

    /// Keeps a socket's timeouts from the kernel. `rest` applies them.
    pub(super) fn socket_timeout(&mut self, entry: Entry) -> io::Result<Action> {
        let (memory, [_, level, option, value, length, _]) = (entry.memory(), entry.call.args);
        let Some(inode) = self.socket(entry, entry.fd()).filter(|_| level as i32 == libc::SOL_SOCKET) else {
            return Ok(Action::Pass);
        };
        let direction = if option % 2 == 0 { Direction::Receive } else { Direction::Send };
        if entry.call.number == libc::SYS_setsockopt {
            let Some(timeout) =
                memory.read_time(value, Layout::Timeval).ok().filter(|_| length as i32 >= TIMEVAL_SIZE)
            else {
                return Ok(Action::Pass);
            };
            self.sockets.set_timeout(inode, direction, timeout);
        } else {
            let Some(timeout) = self.sockets.timeout(inode, direction) else { return Ok(Action::Pass) };
            let size = usize::try_from(memory.read_int(length)?.min(TIMEVAL_SIZE))
                .map_err(|_| errno(libc::EINVAL))?;
            memory.write(
                value,
                &Layout::Timeval.encode(timeout).map(u64::to_ne_bytes).as_flattened()[..size],
            )?;
            memory.write(length, &(size as i32).to_ne_bytes())?;
        }
        Ok(Action::Return(0))
    }

    /// `connect`, `listen`, or `sendto` with an address.
    pub(super) fn use_socket(&mut self, entry: Entry) -> Action {
        let descriptor = Descriptor { tid: entry.tid, fd: entry.fd() };
        let args = entry.call.args;
        if let Some(inode) = self.socket(entry, descriptor.fd) {
            match entry.call.number {
                libc::SYS_listen => self.sockets.listening(inode, descriptor),
                libc::SYS_connect => self.sockets.connecting(inode, descriptor, args[1], args[2]),
                _ => self.sockets.connecting(inode, descriptor, args[4], args[5]),
            }
        }
        Action::Pass
    }

    pub(super) fn end_accept(&mut self, entry: Entry, registers: &mut Registers) {
        let result = registers.result();
        if self.take_fired_timeout(entry.tid).is_some() && result == -ERESTARTSYS {
            registers.set_result(-i64::from(libc::EAGAIN));
        }
        let descriptor = Descriptor { tid: entry.tid, fd: result as i32 };
        if result >= 0
            && let (Some(listener), Some(inode)) =
                (self.socket(entry, entry.fd()), self.socket(entry, descriptor.fd))
        {
            self.sockets.accepted(inode, descriptor, listener);
        }
    }

    fn socket(&mut self, entry: Entry, fd: i32) -> Option<u64> {
        procfs::socket_inode(&self.tree.describe(entry.tid, fd)?)
    }
}

/// The address and length of each buffer of a `read` or `readv`.
fn read_buffers(entry: Entry) -> io::Result<Vec<[u64; 2]>> {
    let [_, address, count, ..] = entry.call.args;
    match entry.call.number {
        libc::SYS_read => Ok(vec![[address, count]]),
        _ if count > libc::UIO_MAXIOV as u64 => Err(errno(libc::EINVAL)),
        _ => (0..count).map(|index| entry.memory().read_words(address.wrapping_add(16 * index))).collect(),
    }
}
