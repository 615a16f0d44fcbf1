//! What differs by architecture: the registers, the calls that only one has, and the vDSO's code.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "x86_64")]
mod x86_64;

#[cfg(target_arch = "aarch64")]
pub(super) use aarch64::*;
#[cfg(target_arch = "x86_64")]
pub(super) use x86_64::*;

/// A system call as a thread made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Call {
    pub(super) number: i64,
    pub(super) args: [u64; 6],
}

impl Call {
    /// The same call with one argument changed.
    pub(super) fn with(mut self, index: usize, value: u64) -> Self {
        self.args[index] = value;
        self
    }
}

/// `futex_wait`, which Linux 6.7 added under one number everywhere.
pub(super) const SYS_FUTEX_WAIT: i64 = 455;
