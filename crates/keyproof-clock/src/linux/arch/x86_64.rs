//! x86_64.
#![allow(unsafe_code)]

use std::io;

use super::Call;
use crate::system::Pid;
use crate::system::os::ptrace;

/// `AUDIT_ARCH_X86_64`, by which a seccomp filter tells native calls from 32-bit ones.
pub(in crate::system) const AUDIT_ARCH: u32 = 0xc000_003e;

/// What the names of the vDSO's functions begin with.
pub(in crate::system) const VDSO_PREFIX: &str = "__vdso_";

/// The calls that libc does not name on every architecture.
pub(in crate::system) mod numbers {
    pub(in crate::system) const ALARM: i64 = libc::SYS_alarm;
    pub(in crate::system) const EPOLL_WAIT: i64 = libc::SYS_epoll_wait;
    pub(in crate::system) const POLL: i64 = libc::SYS_poll;
    pub(in crate::system) const SELECT: i64 = libc::SYS_select;
    pub(in crate::system) const TIME: i64 = libc::SYS_time;
    pub(in crate::system) const SENDFILE: i64 = 40;
    pub(in crate::system) const IO_PGETEVENTS: i64 = 333;
}

/// The length of the `syscall` instruction.
const SYSCALL_LENGTH: u64 = 2;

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
        let r = &self.values;
        Call { number: r.orig_rax.cast_signed(), args: [r.rdi, r.rsi, r.rdx, r.r10, r.r8, r.r9] }
    }

    /// On entry to a call, makes another in its place.
    pub(in crate::system) fn replace_call(&mut self, call: Call) -> io::Result<()> {
        self.restore_call(call);
        Ok(())
    }

    /// On entry to a call, skips it.
    pub(in crate::system) fn skip_call(&mut self, result: i64) -> io::Result<()> {
        self.values.orig_rax = u64::MAX;
        self.set_result(result);
        Ok(())
    }

    /// On exit from a call, puts back the registers that the thread entered it with.
    pub(in crate::system) fn restore_call(&mut self, call: Call) {
        let r = &mut self.values;
        r.orig_rax = call.number.cast_unsigned();
        [r.rdi, r.rsi, r.rdx, r.r10, r.r8, r.r9] = call.args;
    }

    /// On exit from a call, makes the thread call it again.
    pub(in crate::system) fn repeat_call(&mut self, call: Call) {
        self.restore_call(call);
        self.values.rax = call.number.cast_unsigned();
        self.values.rip -= SYSCALL_LENGTH;
    }

    /// After `PTRACE_INTERRUPT`, ends the call that was to return to `address`, if the kernel is about to
    /// restart it.
    pub(in crate::system) fn cancel_restart(&mut self, address: u64, result: i64) {
        if self.values.rip == address && self.result() == -ptrace::ERESTARTSYS {
            self.set_result(result);
        }
    }

    pub(in crate::system) fn result(&self) -> i64 {
        self.values.rax.cast_signed()
    }

    pub(in crate::system) fn set_result(&mut self, result: i64) {
        self.values.rax = result.cast_unsigned();
    }

    pub(in crate::system) fn stack_pointer(&self) -> u64 {
        self.values.rsp
    }

    pub(in crate::system) fn set_stack_pointer(&mut self, address: u64) {
        self.values.rsp = address;
    }
}

// The functions that replace the vDSO's. `vdso` describes the header, and `image` the record of the time.
std::arch::global_asm!(
    ".pushsection .rodata.keyproof_vdso, \"a\"",
    ".balign 16",
    ".globl keyproof_vdso_code",
    ".hidden keyproof_vdso_code",
    "keyproof_vdso_code:",
    "2: .quad 0",
    ".short 3f - 2b, 4f - 2b, 5f - 2b, 6f - 2b, 7f - 2b, 0, 0, 0",
    // clock_gettime(clock, timespec)
    "3: endbr64",
    "mov rdx, qword ptr [rip + 2b]",
    "cmp edi, 7",
    "ja 32f",
    "lea rcx, [rdx + {monotonic}]",
    "mov eax, {monotonic_clocks}",
    "bt eax, edi",
    "jc 31f",
    "lea rcx, [rdx + {realtime}]",
    "mov eax, {realtime_clocks}",
    "bt eax, edi",
    "jnc 32f",
    "31: dec qword ptr [rdx]",
    "js 32f",
    "mov rax, qword ptr [rcx]",
    "mov qword ptr [rsi], rax",
    "mov rax, qword ptr [rcx + 8]",
    "mov qword ptr [rsi + 8], rax",
    "xor eax, eax",
    "ret",
    "32: mov eax, {clock_gettime}",
    "syscall",
    "ret",
    // gettimeofday(timeval, timezone)
    "4: endbr64",
    "mov rdx, qword ptr [rip + 2b]",
    "test rdi, rdi",
    "jz 42f",
    "test rsi, rsi",
    "jnz 42f",
    "dec qword ptr [rdx]",
    "js 42f",
    "mov rax, qword ptr [rdx + {realtime}]",
    "mov qword ptr [rdi], rax",
    "mov rax, qword ptr [rdx + {microseconds}]",
    "mov qword ptr [rdi + 8], rax",
    "xor eax, eax",
    "ret",
    "42: mov eax, {gettimeofday}",
    "syscall",
    "ret",
    // time(seconds)
    "5: endbr64",
    "mov rdx, qword ptr [rip + 2b]",
    "dec qword ptr [rdx]",
    "js 52f",
    "mov rax, qword ptr [rdx + {realtime}]",
    "test rdi, rdi",
    "jz 53f",
    "mov qword ptr [rdi], rax",
    "ret",
    "52: mov eax, {time}",
    "syscall",
    "53: ret",
    // getrandom, which says that it is not there, so that callers use the system call.
    "6: endbr64",
    "mov rax, -{enosys}",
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
    time = const libc::SYS_time,
    enosys = const libc::ENOSYS,
);
