//! Choosing the one processor that the tracer and the program share.
//!
//! On one processor the program's threads interleave in far fewer ways, and a stop costs no wake-up of
//! another processor. Tracers know nothing of each other, so each claims its place by binding an
//! abstract socket, whose name the kernel frees however the process ends.

use std::io;
use std::os::fd::OwnedFd;

use rustix::net::{AddressFamily, SocketAddrUnix, SocketFlags, SocketType, bind, socket_with};
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

/// With more tracers than this on every processor, a new one stays where it is.
const MAX_CLAIMS_PER_PROCESSOR: usize = 64;

/// A place on a processor. Dropping it lets this process run anywhere again.
#[derive(Debug)]
pub(super) struct Claim {
    allowed: CpuSet,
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
        let mut only = CpuSet::new();
        only.set(processor.unwrap_or(current));
        sched_setaffinity(None, &only)?;
        Ok(Self { allowed, _name: name })
    }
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
