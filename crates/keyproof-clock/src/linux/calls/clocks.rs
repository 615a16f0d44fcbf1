//! The calls that tell the time.

use std::io;
use std::mem::offset_of;
use std::time::Duration;

use super::{Action, Entry};
use crate::system::Tracer;
use crate::system::arch::numbers;
use crate::system::os::memory::Layout;
use crate::system::time::Clock;

/// `USER_HZ`, the unit of `times`.
const TICK: Duration = Duration::from_millis(10);

/// The low bits of a negative clock id that mark a device's clock. Other negative ids are the processor
/// time of a process or thread.
const CLOCKFD: i32 = 3;

impl Tracer {
    /// The vDSO answers most readings, and leaves the rest to these calls.
    pub(super) fn read_clock(&mut self, entry: Entry) -> io::Result<Action> {
        let (memory, [first, second, ..]) = (entry.memory(), entry.call.args);
        if !entry.record.has_readings_left(memory).unwrap_or(true) {
            return Ok(self.force_sleep(entry));
        }
        if let Some(sleep) = self.sleep_if_spinning(entry) {
            return Ok(sleep);
        }
        let realtime = self.time.realtime();
        let mut result = 0;
        match entry.call.number {
            libc::SYS_clock_gettime => {
                let time = match Clock::from_id(first) {
                    Some(clock) => self.time.read(clock),
                    None if is_processor_clock(first as i32) => self.processor_time(entry),
                    None => return Ok(Action::Pass),
                };
                memory.write_time(second, Layout::Timespec, time)?;
            }
            libc::SYS_gettimeofday => {
                if first != 0 {
                    memory.write_time(first, Layout::Timeval, realtime)?;
                }
                if second != 0 {
                    memory.write_words(second, [0])?;
                }
            }
            numbers::TIME => {
                result = realtime.as_secs();
                if first != 0 {
                    memory.write_words(first, [result])?;
                }
            }
            libc::SYS_times => {
                let ticks = |time: Duration| (time.as_millis() / TICK.as_millis()) as u64;
                result = ticks(self.time.monotonic());
                if first != 0 {
                    memory.write_words(first, [ticks(self.processor_time(entry)), 0, 0, 0])?;
                }
            }
            _ => return Ok(Action::Pass),
        }
        Ok(Action::Return(result.cast_signed()))
    }

    fn processor_time(&self, entry: Entry) -> Duration {
        self.tree.processes.get(&entry.pid).map(|process| process.processor_time).unwrap_or_default()
    }

    /// Corrects the answer of a call that tells the time among other things.
    pub(super) fn replace_times(&self, entry: Entry) -> io::Result<()> {
        let (memory, args) = (entry.memory(), entry.call.args);
        // A `rusage` begins with the times in user mode and in the kernel.
        let write_usage = |address: u64, used: Duration| {
            let [seconds, microseconds] = Layout::Timeval.encode(used);
            memory.write_words(address, [seconds, microseconds, 0, 0])
        };
        let write_timex = |address: u64| {
            let in_nanoseconds =
                memory.read_int(address + offset_of!(libc::timex, status) as u64)? & libc::STA_NANO != 0;
            let layout = if in_nanoseconds { Layout::Timespec } else { Layout::Timeval };
            memory.write_time(address + offset_of!(libc::timex, time) as u64, layout, self.time.realtime())
        };
        match entry.call.number {
            // The uptime and the three load averages.
            libc::SYS_sysinfo => memory.write_words(args[0], [self.time.monotonic().as_secs(), 0, 0, 0]),
            libc::SYS_getrusage if args[0] as i32 == libc::RUSAGE_CHILDREN => {
                write_usage(args[1], Duration::ZERO)
            }
            libc::SYS_getrusage => write_usage(args[1], self.processor_time(entry)),
            libc::SYS_wait4 => write_usage(args[3], Duration::ZERO),
            libc::SYS_waitid => write_usage(args[4], Duration::ZERO),
            libc::SYS_adjtimex => write_timex(args[0]),
            libc::SYS_clock_adjtime if args[0] as i32 == libc::CLOCK_REALTIME => write_timex(args[1]),
            _ => Ok(()),
        }
    }
}

fn is_processor_clock(id: i32) -> bool {
    matches!(id, libc::CLOCK_PROCESS_CPUTIME_ID | libc::CLOCK_THREAD_CPUTIME_ID)
        || id < 0 && id & 7 != CLOCKFD
}
