//! Knowing that the tree is at rest: no thread will run until time moves or something outside wakes it.

use std::io;
use std::time::{Duration, Instant};

use super::arch::{Call, Registers, numbers};
use super::os::{self, ptrace, signal};
use super::procfs::{self, Activity};
use super::sockets::Direction;
use super::terminal::ReadTimer;
use super::time::Deadline;
use super::tree::{Control, Descriptor, Thread};
use super::{Pid, Tracer};

/// The kernel announces a stop, but not that a thread has gone to sleep. So the tracer looks again after
/// a pause that grows with the wait. No result depends on its length.
const MIN_PAUSE: Duration = Duration::from_micros(25);
const MAX_PAUSE: Duration = Duration::from_millis(1);

/// A timeout that is no argument of the call, but a setting of the socket or terminal. Stopping every
/// such call would be slow, so the tracer finds the thread in it at rest, before time has moved.
#[derive(Clone, Copy, Debug)]
pub(super) struct ImplicitTimeout {
    /// `None` once it has fired.
    pub(super) deadline: Option<Deadline>,
    /// The thread's count of sleeps, which tells this wait from a later one.
    sleeps: Option<u64>,
    /// Where the call returns to.
    address: u64,
    /// How the call fails if it has transferred nothing. With `None` it goes on waiting.
    errno: Option<i32>,
}

impl Tracer {
    /// Serves the tree until it is at rest. Returns false if it is not by `limit`.
    pub(super) fn come_to_rest(&mut self, limit: Instant) -> io::Result<bool> {
        let mut last_stop = Instant::now();
        let mut yielded = false;
        loop {
            if self.serve_stops() {
                (last_stop, yielded) = (Instant::now(), false);
            } else if self.is_at_rest()? {
                self.gather_threads();
                self.find_implicit_timeouts();
                return Ok(true);
            } else if yielded {
                signal::wait_for_child((last_stop.elapsed() / 4).clamp(MIN_PAUSE, MAX_PAUSE));
            } else {
                // A thread that was just resumed mostly needs only a moment to block or to stop again.
                rustix::thread::sched_yield();
                yielded = true;
            }
            self.balance_processors();
            if Instant::now() >= limit {
                return Ok(false);
            }
        }
    }

    /// Every thread was seen asleep, and none ran while they were examined.
    fn is_at_rest(&mut self) -> io::Result<bool> {
        let likeliest = self.tree.threads.get_mut(&self.tree.last_active);
        if likeliest.is_some_and(|thread| {
            !is_held(thread) && matches!(thread.files.activity(), Ok(Activity::Running))
        }) {
            return Ok(false);
        }
        let before = self.processor_times();
        self.terminal.flush_input();
        self.inner_terminals.flush(&mut self.tree);
        let mut gone = None;
        let is_gathered = !self.processor.was_spread;
        let mut living = Vec::new();
        for (&tid, thread) in &mut self.tree.threads {
            match condition(thread, is_gathered && living.contains(&thread.pid)) {
                Ok(Condition::Asleep) => living.extend((tid == thread.pid).then_some(tid)),
                Ok(Condition::Ended) => {}
                Ok(Condition::Busy) => {
                    self.tree.last_active = tid;
                    return Ok(false);
                }
                Err(error) if procfs::is_gone(&error) => gone = Some(tid),
                Err(error) => return Err(error),
            }
        }
        // A thread that waits for the tracer looks asleep too.
        if self.serve_stops() || self.processor_times() != before {
            return Ok(false);
        }
        // Its end was reported before its creation.
        if let Some(tid) = gone {
            self.forget(tid);
            return Ok(false);
        }
        // Its parent was killed while making it, and so will never report it. A moment earlier, the
        // child would not have been made at all.
        if let Some(&orphan) = self.tree.unclaimed.first() {
            let _ = signal::kill(orphan, libc::SIGKILL);
            return Ok(false);
        }
        Ok(true)
    }

    pub(super) fn processor_times(&self) -> Duration {
        self.tree.processes.keys().filter_map(|&pid| os::processor_time(pid)).sum()
    }

    fn find_implicit_timeouts(&mut self) {
        if !self.sockets.has_timeouts() && !self.reads_between_bytes {
            return;
        }
        for tid in self.tree.threads.keys().copied().collect::<Vec<Pid>>() {
            let thread = &self.tree.threads[&tid];
            let (known, activity) = (thread.implicit_timeout, thread.activity);
            let found = match activity {
                Activity::InCall(call, address) => self.implicit_timeout(tid, call).map(|(length, errno)| {
                    let sleeps = procfs::sleeps(tid);
                    let new =
                        ImplicitTimeout { deadline: self.time.deadline(length), sleeps, address, errno };
                    known.filter(|known| known.sleeps == sleeps).unwrap_or(new)
                }),
                Activity::Running | Activity::Unknown => None,
            };
            self.tree.threads.entry(tid).and_modify(|thread| thread.implicit_timeout = found);
        }
    }

    /// How long a call may block, and how it then fails.
    fn implicit_timeout(&mut self, tid: Pid, call: Call) -> Option<(Duration, Option<i32>)> {
        let direction = match call.number {
            libc::SYS_read
            | libc::SYS_readv
            | libc::SYS_recvfrom
            | libc::SYS_recvmsg
            | libc::SYS_recvmmsg
            | libc::SYS_accept
            | libc::SYS_accept4 => Direction::Receive,
            libc::SYS_write
            | libc::SYS_writev
            | libc::SYS_sendto
            | libc::SYS_sendmsg
            | libc::SYS_sendmmsg
            | numbers::SENDFILE
            | libc::SYS_connect => Direction::Send,
            _ => return None,
        };
        let descriptor = Descriptor { tid, fd: call.args[0] as i32 };
        let file = self.tree.describe(tid, descriptor.fd)?;
        if let Some(inode) = procfs::socket_inode(&file) {
            let connects_by_tcp =
                call.number == libc::SYS_connect && super::sockets::is_internet(tid, call.args[1]);
            let errno = if connects_by_tcp { libc::EINPROGRESS } else { libc::EAGAIN };
            return Some((self.sockets.timeout(inode, direction)?, Some(errno)));
        }
        match self.terminal.read_timer(self.tree.threads[&tid].pid, descriptor, &file)? {
            ReadTimer::BetweenBytes(length) if direction == Direction::Receive => Some((length, None)),
            _ => None,
        }
    }

    /// Interrupts the call. If it has transferred something, the kernel returns the count.
    pub(super) fn fire_implicit_timeout(&mut self, tid: Pid) -> io::Result<()> {
        if let Some(timeout) =
            self.tree.threads.get_mut(&tid).and_then(|thread| thread.implicit_timeout.as_mut())
        {
            timeout.deadline = None;
        }
        ptrace::interrupt(tid)
    }

    /// Makes the call of a thread that has stopped fail, if its timeout is why it stopped.
    pub(super) fn finish_implicit_timeout(&mut self, tid: Pid) -> io::Result<()> {
        let fired = self.take_fired_timeout(tid);
        if let Some(ImplicitTimeout { address, errno: Some(errno), .. }) = fired {
            let mut registers = Registers::load(tid)?;
            registers.cancel_restart(address, -i64::from(errno));
            registers.store()?;
        }
        Ok(())
    }

    pub(super) fn take_fired_timeout(&mut self, tid: Pid) -> Option<ImplicitTimeout> {
        self.tree.threads.get_mut(&tid)?.implicit_timeout.take_if(|timeout| timeout.deadline.is_none())
    }
}

fn is_held(thread: &Thread) -> bool {
    matches!(thread.control, Control::Sleeping(_) | Control::Spinning(_))
}

enum Condition {
    Busy,
    Asleep,
    Ended,
}

/// A thread still shows its last call while it ends, and while another processor is waking it. With
/// `call_is_current`, neither can be so: its process's first thread sleeps, and all share one processor.
fn condition(thread: &mut Thread, call_is_current: bool) -> io::Result<Condition> {
    // Even a thread that the tracer keeps stopped runs again if it is killed.
    thread.activity = thread.files.activity()?;
    Ok(match thread.activity {
        Activity::Running => Condition::Busy,
        // Most threads are here, and reading their state is the costly part.
        Activity::InCall(call, _)
            if call_is_current && (call.number == libc::SYS_futex || is_held(thread)) =>
        {
            Condition::Asleep
        }
        // The call may be waiting for the disk, or for a kernel thread.
        Activity::InCall(..) | Activity::Unknown => match thread.files.state()? {
            b'S' | b'I' | b'T' | b't' => Condition::Asleep,
            b'D' if matches!(thread.control, Control::InVfork) => Condition::Asleep,
            b'Z' => Condition::Ended,
            _ => Condition::Busy,
        },
    })
}
