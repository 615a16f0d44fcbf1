//! aarch64.
#![allow(unsafe_code)]

use std::io;

use super::Call;
use crate::system::Pid;
use crate::system::os::ptrace;

/// `AUDIT_ARCH_AARCH64`, by which a seccomp filter tells native calls from 32-bit ones.
pub(in crate::system) const AUDIT_ARCH: u32 = 0xc000_00b7;

/// What the names of the vDSO's functions begin with.
pub(in crate::system) const VDSO_PREFIX: &str = "__kernel_";

/// The calls that libc does not name on every architecture. Those that aarch64 lacks are negative.
pub(in crate::system) mod numbers {
    pub(in crate::system) const ALARM: i64 = -2;
    pub(in crate::system) const EPOLL_WAIT: i64 = -3;
    pub(in crate::system) const POLL: i64 = -4;
    pub(in crate::system) const SELECT: i64 = -5;
    pub(in crate::system) const TIME: i64 = -6;
    pub(in crate::system) const SENDFILE: i64 = 71;
    pub(in crate::system) const IO_PGETEVENTS: i64 = 292;
}

/// The length of the `svc` instruction.
const SYSCALL_LENGTH: u64 = 4;

/// The register set that holds the number of the call in progress, which the kernel keeps apart from x8.
const NT_ARM_SYSTEM_CALL: i32 = 0x404;

/// The registers of a stopped thread. Changes take effect with [`Registers::store`].
pub(in crate::system) struct Registers {
    tid: Pid,
    values: libc::user_regs_struct,
}

impl Registers {
    /// Fails for a 32-bit thread.
    pub(in crate::system) fn load(tid: Pid) -> io::Result<Self> {
        Ok(Self { tid, values: ptrace::registers(tid)? })
    }

    pub(in crate::system) fn store(&self) -> io::Result<()> {
        ptrace::set_register_set(self.tid, libc::NT_PRSTATUS, &self.values)
    }

    /// The call that the thread is entering.
    pub(in crate::system) fn call(&self) -> Call {
        let x = &self.values.regs;
        Call { number: i64::from(x[8] as i32), args: [x[0], x[1], x[2], x[3], x[4], x[5]] }
    }

    /// On entry to a call, makes another in its place.
    pub(in crate::system) fn replace_call(&mut self, call: Call) -> io::Result<()> {
        if call.number != self.call().number {
            ptrace::set_register_set(self.tid, NT_ARM_SYSTEM_CALL, &(call.number as i32))?;
        }
        self.values.regs[..6].copy_from_slice(&call.args);
        Ok(())
    }

    /// On entry to a call, skips it.
    pub(in crate::system) fn skip_call(&mut self, result: i64) -> io::Result<()> {
        self.set_result(result);
        ptrace::set_register_set(self.tid, NT_ARM_SYSTEM_CALL, &-1_i32)
    }

    /// On exit from a call, puts back the registers that the thread entered it with. x0 holds the
    /// result, and the kernel has its own copy of the first argument for a restart.
    pub(in crate::system) fn restore_call(&mut self, call: Call) {
        self.values.regs[1..6].copy_from_slice(&call.args[1..]);
    }

    /// On exit from a call, makes the thread call it again.
    pub(in crate::system) fn repeat_call(&mut self, call: Call) {
        self.values.regs[..6].copy_from_slice(&call.args);
        self.values.pc -= SYSCALL_LENGTH;
    }

    /// After `PTRACE_INTERRUPT`, ends the call that was to return to `address`, if the kernel is about to
    /// restart it. It has by now stepped back to the `svc`.
    pub(in crate::system) fn cancel_restart(&mut self, address: u64, result: i64) {
        if self.values.pc.wrapping_add(SYSCALL_LENGTH) == address {
            self.values.pc = address;
            self.set_result(result);
        }
    }

    pub(in crate::system) fn result(&self) -> i64 {
        self.values.regs[0].cast_signed()
    }

    pub(in crate::system) fn set_result(&mut self, result: i64) {
        self.values.regs[0] = result.cast_unsigned();
    }

    pub(in crate::system) fn stack_pointer(&self) -> u64 {
        self.values.sp
    }

    pub(in crate::system) fn set_stack_pointer(&mut self, address: u64) {
        self.values.sp = address;
    }
}

// The functions that replace the vDSO's. `vdso` describes the header, and `image` the record of the time.
// `hint #34` is `bti c`, which the target of an indirect call needs.
std::arch::global_asm!(
    ".pushsection .rodata.keyproof_vdso, \"a\"",
    ".balign 16",
    ".globl keyproof_vdso_code",
    ".hidden keyproof_vdso_code",
    "keyproof_vdso_code:",
    "2: .quad 0",
    // There is no `time` in this vDSO.
    ".short 3f - 2b, 4f - 2b, 0, 6f - 2b, 7f - 2b, 0, 0, 0",
    // clock_gettime(clock, timespec)
    "3: hint #34",
    "ldr x9, 2b",
    "cmp w0, #7",
    "b.hi 32f",
    "add x10, x9, #{monotonic}",
    "mov w11, #{monotonic_clocks}",
    "lsr w11, w11, w0",
    "tbnz w11, #0, 31f",
    "add x10, x9, #{realtime}",
    "mov w11, #{realtime_clocks}",
    "lsr w11, w11, w0",
    "tbz w11, #0, 32f",
    "31: ldr x11, [x9]",
    "subs x11, x11, #1",
    "str x11, [x9]",
    "b.mi 32f",
    "ldp x11, x12, [x10]",
    "stp x11, x12, [x1]",
    "mov x0, #0",
    "ret",
    "32: mov x8, #{clock_gettime}",
    "svc #0",
    "ret",
    // gettimeofday(timeval, timezone)
    "4: hint #34",
    "ldr x9, 2b",
    "cbz x0, 42f",
    "cbnz x1, 42f",
    "ldr x11, [x9]",
    "subs x11, x11, #1",
    "str x11, [x9]",
    "b.mi 42f",
    "ldr x11, [x9, #{realtime}]",
    "ldr x12, [x9, #{microseconds}]",
    "stp x11, x12, [x0]",
    "mov x0, #0",
    "ret",
    "42: mov x8, #{gettimeofday}",
    "svc #0",
    "ret",
    // getrandom, which says that it is not there, so that callers use the system call.
    "6: hint #34",
    "mov x0, #-{enosys}",
    "ret",
    "7:",
    ".popsection",
    monotonic = const crate::system::image::MONOTONIC_OFFSET,
    realtime = const crate::system::image::REALTIME_OFFSET,
    microseconds = const crate::system::image::MICROSECONDS_OFFSET,
    monotonic_clocks = const crate::system::vdso::MONOTONIC_CLOCKS,
    realtime_clocks = const crate::system::vdso::REALTIME_CLOCKS,
    clock_gettime = const libc::SYS_clock_gettime,
    gettimeofday = const libc::SYS_gettimeofday,
    enosys = const libc::ENOSYS,
);
