//! Reading what a thread waits for from the system call that it is blocked in.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::time::Duration;

use libc::c_long;
use rustix::time::{ClockId, clock_gettime};

use super::descriptors::Descriptors;
use super::task::means_alarm;
use crate::process::thread::Activity;

/// The most descriptors examined in one `poll` or `select`.
const MAX_DESCRIPTORS: u64 = 4096;

/// Newer calls have one number on every architecture.
const SYS_FUTEX_WAITV: c_long = 449;
const SYS_FUTEX_WAIT: c_long = 455;

/// Calls that x86_64 has and that newer architectures, aarch64 among them, left out.
#[cfg(target_arch = "x86_64")]
mod old {
    pub(super) use libc::{SYS_epoll_wait, SYS_pause, SYS_poll, SYS_select};
}

#[cfg(not(target_arch = "x86_64"))]
#[allow(non_upper_case_globals)]
mod old {
    pub(super) const SYS_epoll_wait: libc::c_long = -2;
    pub(super) const SYS_pause: libc::c_long = -3;
    pub(super) const SYS_poll: libc::c_long = -4;
    pub(super) const SYS_select: libc::c_long = -5;
}

/// What a sleeping thread waits for, and for how long at most.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    pub(super) activity: Activity,
    pub(super) timer: Option<Duration>,
    /// It goes through an epoll set or a timerfd, which another thread can change without waking this one.
    pub(super) indirect: bool,
    /// A TCP socket is among what it waits for.
    pub(super) tcp: bool,
    /// See the fields of these names in `Thread`.
    pub(super) hidden_timer: bool,
    pub(super) inter_byte_timer: Option<Duration>,
}

impl Wait {
    pub(super) fn on(activity: Activity) -> Self {
        Self {
            activity,
            timer: None,
            indirect: false,
            tcp: false,
            hidden_timer: false,
            inter_byte_timer: None,
        }
    }

    pub(super) fn within(self, timer: Option<Duration>) -> Self {
        Self { timer: self.timer.into_iter().chain(timer).min(), ..self }
    }

    /// A wait that ends when either of two does.
    pub(super) fn or(self, other: Self) -> Self {
        let activity = match (self.activity, other.activity) {
            (Activity::Terminal, _) | (_, Activity::Terminal) => Activity::Terminal,
            (Activity::Sleep, activity) | (activity, Activity::Sleep) => activity,
            (one, other) if one == other => one,
            _ => Activity::Event,
        };
        let (indirect, tcp) = (self.indirect || other.indirect, self.tcp || other.tcp);
        let hidden_timer = self.hidden_timer || other.hidden_timer;
        Self { activity, indirect, tcp, hidden_timer, ..self }.within(other.timer)
    }
}

/// Decodes a line of `syscall`: the call's number, six arguments, the stack pointer and the address.
pub(super) fn decode(line: &str, folder: &str, descriptors: &Descriptors<'_>) -> Wait {
    let mut words = line.split_ascii_whitespace();
    let Some(Ok(number)) = words.next().map(str::parse::<c_long>) else { return Wait::on(Activity::Running) };
    let values: Vec<u64> =
        words.filter_map(|word| u64::from_str_radix(word.strip_prefix("0x")?, 16).ok()).collect();
    let &[a, b, c, d, e, f, stack, address] = values.as_slice() else { return Wait::on(Activity::Event) };
    // A 32-bit program numbers its calls differently.
    let is_32_bit = stack != 0 && (stack | address) >> 32 == 0;
    let call = Call { arguments: [a, b, c, d, e, f], folder, descriptors };
    if is_32_bit { None } else { call.wait(number) }.unwrap_or(Wait::on(Activity::Hidden))
}

struct Call<'a> {
    arguments: [u64; 6],
    folder: &'a str,
    descriptors: &'a Descriptors<'a>,
}

impl Call<'_> {
    /// `None` if the arguments cannot be read.
    fn wait(&self, number: c_long) -> Option<Wait> {
        let [a, b, c, d, e, f] = self.arguments;
        let sleep = Wait::on(Activity::Sleep);
        Some(match number {
            libc::SYS_read => self.descriptors.read(a as i32, c),
            libc::SYS_readv | libc::SYS_preadv2 | libc::SYS_splice => {
                self.descriptors.read(a as i32, u64::MAX)
            }
            libc::SYS_sendfile => self.descriptors.read(b as i32, d),
            libc::SYS_write | libc::SYS_writev => Wait::on(Activity::Output),
            old::SYS_poll => self.poll(a, b)?.within(milliseconds(c)),
            libc::SYS_ppoll => self.poll(a, b)?.within(self.timespec(c)),
            old::SYS_select => self.select(a, b)?.within(self.time(e, 1000)),
            libc::SYS_pselect6 => self.select(a, b)?.within(self.timespec(e)),
            old::SYS_epoll_wait | libc::SYS_epoll_pwait => {
                self.descriptors.watch(a as i32).within(milliseconds(d))
            }
            libc::SYS_epoll_pwait2 => self.descriptors.watch(a as i32).within(self.timespec(d)),
            libc::SYS_nanosleep => sleep.within(self.timespec(a)),
            libc::SYS_clock_nanosleep if b as i32 & libc::TIMER_ABSTIME == 0 => {
                sleep.within(self.timespec(c))
            }
            libc::SYS_clock_nanosleep => sleep.within(self.deadline(c, a as i32)),
            libc::SYS_futex => Wait::on(Activity::Thread).within(self.futex_timer(b as i32, d)),
            SYS_FUTEX_WAITV => Wait::on(Activity::Thread).within(self.deadline(d, e as i32)),
            SYS_FUTEX_WAIT => Wait::on(Activity::Thread).within(self.deadline(e, f as i32)),
            libc::SYS_semtimedop => Wait::on(Activity::Event).within(self.timespec(d)),
            libc::SYS_io_getevents => Wait::on(Activity::Event).within(self.timespec(e)),
            libc::SYS_mq_timedreceive => {
                Wait::on(Activity::Event).within(self.deadline(e, libc::CLOCK_REALTIME))
            }
            libc::SYS_wait4 | libc::SYS_waitid => Wait::on(Activity::Child),
            old::SYS_pause | libc::SYS_rt_sigsuspend => Wait::on(Activity::Signal),
            libc::SYS_rt_sigtimedwait => {
                let signals = self.memory(a, 8).and_then(|set| set.try_into().ok()).map(u64::from_ne_bytes);
                let wait =
                    Wait { hidden_timer: signals.is_some_and(means_alarm), ..Wait::on(Activity::Signal) };
                wait.within(self.timespec(c))
            }
            libc::SYS_recvfrom | libc::SYS_recvmsg | libc::SYS_recvmmsg => self.descriptors.watch(a as i32),
            libc::SYS_accept | libc::SYS_accept4 | libc::SYS_connect => Wait::on(Activity::Socket),
            // The ring does not show which descriptors it reads.
            libc::SYS_io_uring_enter => Wait::on(Activity::Hidden),
            libc::SYS_restart_syscall => self.wait(self.restarted()?)?,
            _ => Wait::on(Activity::Event),
        })
    }

    /// The call that a stop and continue interrupted. Its arguments are still in place, but its
    /// number is gone, so the kernel function that it sleeps in must tell.
    fn restarted(&self) -> Option<c_long> {
        let function = fs::read_to_string(format!("{}/wchan", self.folder)).ok()?;
        let first_is_clock_id = self.arguments[0] < 16;
        // The kernel leaves scheduler functions out, so for a sleep it names the system call's entry.
        let sleeps = function.contains("nanosleep") || function.contains("syscall");
        match function {
            name if name.contains("poll") => Some(old::SYS_poll),
            name if name.contains("futex") => Some(libc::SYS_futex),
            _ if sleeps && first_is_clock_id => Some(libc::SYS_clock_nanosleep),
            _ if sleeps => Some(libc::SYS_nanosleep),
            _ => None,
        }
    }

    fn poll(&self, address: u64, count: u64) -> Option<Wait> {
        let entries = self.memory(address, u64::from(count as u32).min(MAX_DESCRIPTORS) * 8)?;
        let wanted = entries.as_chunks::<8>().0.iter().filter_map(|&[a, b, c, d, e, f, ..]| {
            let (fd, events) = (i32::from_ne_bytes([a, b, c, d]), i16::from_ne_bytes([e, f]));
            (fd >= 0 && events & (libc::POLLIN | libc::POLLRDNORM) != 0).then_some(fd)
        });
        Some(self.descriptors.watch_all(wanted))
    }

    fn select(&self, count: u64, address: u64) -> Option<Wait> {
        let count = if address == 0 { 0 } else { u64::from(count as u32).min(MAX_DESCRIPTORS) };
        let set = self.memory(address, count.div_ceil(64) * 8)?;
        let words = set.as_chunks::<8>().0;
        let wanted =
            (0..count as usize).filter(|fd| u64::from_ne_bytes(words[fd / 64]) >> (fd % 64) & 1 == 1);
        Some(self.descriptors.watch_all(wanted.map(|fd| fd as i32)))
    }

    fn futex_timer(&self, operation: i32, address: u64) -> Option<Duration> {
        match operation & libc::FUTEX_CMD_MASK {
            libc::FUTEX_WAIT => self.timespec(address),
            libc::FUTEX_WAIT_BITSET | libc::FUTEX_WAIT_REQUEUE_PI | libc::FUTEX_LOCK_PI2 => {
                let realtime = operation & libc::FUTEX_CLOCK_REALTIME != 0;
                self.deadline(address, if realtime { libc::CLOCK_REALTIME } else { libc::CLOCK_MONOTONIC })
            }
            libc::FUTEX_LOCK_PI => self.deadline(address, libc::CLOCK_REALTIME),
            _ => None,
        }
    }

    fn deadline(&self, address: u64, clock: libc::clockid_t) -> Option<Duration> {
        let now = clock_gettime(match clock {
            libc::CLOCK_REALTIME | libc::CLOCK_TAI => ClockId::Realtime,
            libc::CLOCK_BOOTTIME => ClockId::Boottime,
            _ => ClockId::Monotonic,
        });
        Some(self.timespec(address)?.saturating_sub(now.try_into().ok()?))
    }

    fn timespec(&self, address: u64) -> Option<Duration> {
        self.time(address, 1)
    }

    /// A pair of seconds and a fraction, each unit of which is `nanoseconds` long.
    fn time(&self, address: u64, nanoseconds: u64) -> Option<Duration> {
        let bytes = (address != 0).then(|| self.memory(address, 16))??;
        let &[seconds, fraction] = bytes.as_chunks::<8>().0 else { return None };
        let fraction = Duration::from_nanos(u64::from_ne_bytes(fraction).saturating_mul(nanoseconds));
        Duration::from_secs(u64::from_ne_bytes(seconds)).checked_add(fraction)
    }

    fn memory(&self, address: u64, length: u64) -> Option<Vec<u8>> {
        read_memory(self.folder, address, length)
    }
}

/// Reads the memory of the thread whose folder in /proc this is.
pub(super) fn read_memory(folder: &str, address: u64, length: u64) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    if length > 0 {
        File::open(format!("{folder}/mem")).ok()?.read_exact_at(&mut bytes, address).ok()?;
    }
    Some(bytes)
}

/// An `int` timeout, which is negative for none.
fn milliseconds(argument: u64) -> Option<Duration> {
    u64::try_from(argument as i32).ok().map(Duration::from_millis)
}
