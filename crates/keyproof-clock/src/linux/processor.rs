//! Choosing the one processor that the tracer and the program share.
//!
//! On one processor the program's threads interleave in far fewer ways, and a stop costs no wake-up of
//! another processor. Tracers know nothing of each other, so each claims its place by binding an
//! abstract socket, whose name the kernel frees however the process ends.
//!
//! Threads that compete for the processor for long are interleaved by the scheduler's time slices, and
//! so by chance, wherever they run. While that lasts they are spread over all the processors. It is what
//! keeps a runtime with a compiler thread, such as node, from starting slowly.

use std::io;
use std::os::fd::OwnedFd;
use std::time::{Duration, Instant};

use rustix::net::{AddressFamily, SocketAddrUnix, SocketFlags, SocketType, bind, socket_with};
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

use super::Tracer;
use super::os::rustix_pid;
use super::procfs::Activity;

/// With more tracers than this on every processor, a new one stays where it is.
const MAX_CLAIMS_PER_PROCESSOR: usize = 64;

/// How often the running threads are counted, while the tree is busy.
const COUNT_INTERVAL: Duration = Duration::from_millis(2);

/// For how much of the tree's processor time threads must compete before they are spread, and not
/// compete before they are gathered again. Both are several time slices. Load does not lengthen them.
const SPREAD_AFTER: Duration = Duration::from_millis(10);
const GATHER_AFTER: Duration = Duration::from_millis(30);

/// A place on a processor. Dropping it lets this process run anywhere again.
#[derive(Debug)]
pub(super) struct Claim {
    pub(super) processor: usize,
    allowed: CpuSet,
    is_spread: bool,
    /// They have been spread since the tree was last at rest.
    pub(super) was_spread: bool,
    counted_at: Option<Instant>,
    /// The tree's processor time at the first of the unbroken counts that call for a change.
    change_wanted_since: Option<Duration>,
    _name: Option<OwnedFd>,
}

impl Claim {
    /// Moves this process, and so its future children, to a processor with the fewest tracers.
    pub(super) fn take() -> io::Result<Self> {
        let allowed = sched_getaffinity(None)?;
        let current = sched_getcpu().min(CpuSet::MAX_CPU - 1);
        let processors: Vec<usize> =
            (current..CpuSet::MAX_CPU).chain(0..current).filter(|&cpu| allowed.is_set(cpu)).collect();
        let (processor, name) = claim(&processors).unzip();
        let processor = processor.unwrap_or(current);
        sched_setaffinity(None, &only(processor))?;
        Ok(Self {
            processor,
            allowed,
            is_spread: false,
            was_spread: false,
            counted_at: None,
            change_wanted_since: None,
            _name: name,
        })
    }
}

impl Tracer {
    /// Spreads or gathers the threads of a busy tree, if it is time to.
    pub(super) fn balance_processors(&mut self) {
        if self.processor.counted_at.get_or_insert_with(Instant::now).elapsed() < COUNT_INTERVAL {
            return;
        }
        self.processor.counted_at = None;
        let activities = self.tree.threads.values_mut().map(|thread| thread.files.activity());
        let compete =
            activities.filter(|activity| matches!(activity, Ok(Activity::Running))).nth(1).is_some();
        if compete == self.processor.is_spread {
            self.processor.change_wanted_since = None;
            return;
        }
        let used = self.processor_times();
        let lasted = used.saturating_sub(*self.processor.change_wanted_since.get_or_insert(used));
        if lasted >= if compete { SPREAD_AFTER } else { GATHER_AFTER } {
            self.set_spread(compete);
        }
    }

    /// Puts every thread on the one processor. The tree must be at rest, so that no new thread is missed.
    pub(super) fn gather_threads(&mut self) {
        (self.processor.counted_at, self.processor.change_wanted_since) = (None, None);
        if std::mem::take(&mut self.processor.was_spread) {
            self.set_spread(false);
        }
    }

    fn set_spread(&mut self, spread: bool) {
        let claim = &mut self.processor;
        (claim.is_spread, claim.change_wanted_since) = (spread, None);
        claim.was_spread |= spread;
        let processors = if spread { claim.allowed } else { only(claim.processor) };
        for &tid in self.tree.threads.keys() {
            let _ = rustix_pid(tid).and_then(|tid| sched_setaffinity(Some(tid), &processors));
        }
    }
}

fn only(processor: usize) -> CpuSet {
    let mut set = CpuSet::new();
    set.set(processor);
    set
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = sched_setaffinity(None, &self.allowed);
    }
}

fn claim(processors: &[usize]) -> Option<(usize, OwnedFd)> {
    // It never listens, so nothing can connect to it.
    let socket = socket_with(AddressFamily::UNIX, SocketType::STREAM, SocketFlags::CLOEXEC, None).ok()?;
    let mut places =
        (0..MAX_CLAIMS_PER_PROCESSOR).flat_map(|turn| processors.iter().map(move |&cpu| (cpu, turn)));
    let (processor, _) = places.find(|(cpu, turn)| {
        let name = SocketAddrUnix::new_abstract_name(format!("keyproof-processor-{cpu}-{turn}").as_bytes());
        name.is_ok_and(|name| bind(&socket, &name).is_ok())
    })?;
    Some((processor, socket))
}
