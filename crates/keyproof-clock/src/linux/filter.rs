//! The seccomp filter, which chooses the system calls that stop for the tracer.

use libc::{BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_JSET, BPF_K, BPF_LD, BPF_RET, BPF_W, sock_filter};

use super::arch::{AUDIT_ARCH, SYS_FUTEX_WAIT, numbers};

/// When a call stops. The numbers are those of its arguments, from 0.
#[derive(Clone, Copy, Debug)]
enum When {
    Always,
    /// This pointer is not null.
    Given(u32),
    /// This `int` is not negative.
    NotNegative(u32),
    /// This `int` has one of these values.
    OneOf(u32, &'static [u32]),
    /// This `int` has this flag.
    Flag(u32, u32),
    /// It does not stop, but fails as if the kernel lacked it.
    Missing,
}

const TIMEOUT_OPTIONS: &[u32] = &super::calls::SOCKET_TIMEOUT_OPTIONS;

/// `calls` says what becomes of each of these.
const RULES: &[(i64, When)] = &[
    // Reading the clock.
    (libc::SYS_clock_gettime, When::Always),
    (libc::SYS_gettimeofday, When::Always),
    (numbers::TIME, When::Always),
    (libc::SYS_times, When::Always),
    (libc::SYS_sysinfo, When::Always),
    (libc::SYS_getrusage, When::Always),
    (libc::SYS_wait4, When::Given(3)),
    (libc::SYS_waitid, When::Given(4)),
    (libc::SYS_adjtimex, When::Always),
    (libc::SYS_clock_adjtime, When::Always),
    // Waiting with a timeout.
    (libc::SYS_nanosleep, When::Always),
    (libc::SYS_clock_nanosleep, When::Always),
    (numbers::POLL, When::NotNegative(2)),
    (libc::SYS_ppoll, When::Given(2)),
    (numbers::SELECT, When::Given(4)),
    (libc::SYS_pselect6, When::Given(4)),
    (libc::SYS_futex, When::Given(3)),
    (libc::SYS_futex_waitv, When::Given(3)),
    (SYS_FUTEX_WAIT, When::Given(4)),
    (libc::SYS_mq_timedsend, When::Given(4)),
    (libc::SYS_mq_timedreceive, When::Given(4)),
    // These stop even with no timeout: under ptrace, an ignored signal would make them fail with EINTR.
    (numbers::EPOLL_WAIT, When::Always),
    (libc::SYS_epoll_pwait, When::Always),
    (libc::SYS_epoll_pwait2, When::Always),
    (libc::SYS_rt_sigtimedwait, When::Always),
    (libc::SYS_semop, When::Always),
    (libc::SYS_semtimedop, When::Always),
    (libc::SYS_io_getevents, When::Always),
    (numbers::IO_PGETEVENTS, When::Given(4)),
    // A ring's timeouts are out of reach, and programs that use one fall back to epoll.
    (libc::SYS_io_uring_setup, When::Missing),
    // Timers.
    (numbers::ALARM, When::Always),
    (libc::SYS_setitimer, When::OneOf(0, &[libc::ITIMER_REAL as u32])),
    (libc::SYS_getitimer, When::OneOf(0, &[libc::ITIMER_REAL as u32])),
    (libc::SYS_timer_create, When::Always),
    (libc::SYS_timer_settime, When::Always),
    (libc::SYS_timer_gettime, When::Always),
    (libc::SYS_timer_getoverrun, When::Always),
    (libc::SYS_timer_delete, When::Always),
    (libc::SYS_timerfd_create, When::Always),
    (libc::SYS_timerfd_settime, When::Always),
    (libc::SYS_timerfd_gettime, When::Always),
    // Randomness, the terminal's VTIME, and looks at the terminal.
    (libc::SYS_getrandom, When::Always),
    (libc::SYS_read, When::Always),
    (libc::SYS_readv, When::Always),
    (libc::SYS_ioctl, When::OneOf(1, &[libc::FIONREAD as u32, libc::TIOCSPTLCK as u32])),
    // Sockets.
    (libc::SYS_setsockopt, When::OneOf(2, TIMEOUT_OPTIONS)),
    (libc::SYS_getsockopt, When::OneOf(2, TIMEOUT_OPTIONS)),
    (libc::SYS_connect, When::Always),
    (libc::SYS_sendto, When::Given(4)),
    (libc::SYS_listen, When::Always),
    (libc::SYS_accept, When::Always),
    (libc::SYS_accept4, When::Always),
    // Spinning, and what would get in the tracer's way.
    (libc::SYS_sched_yield, When::Always),
    (libc::SYS_sched_getaffinity, When::Always),
    (libc::SYS_sched_setaffinity, When::Always),
    (libc::SYS_prctl, When::OneOf(0, &[libc::PR_SET_DUMPABLE as u32])),
    (libc::SYS_ptrace, When::Always),
    (libc::SYS_clone, When::Flag(0, libc::CLONE_UNTRACED as u32)),
];

/// Offsets in `seccomp_data`.
const NUMBER: u32 = 0;
const ARCHITECTURE: u32 = 4;
const ARGUMENTS: u32 = 16;

fn load(offset: u32) -> sock_filter {
    sock_filter { code: (BPF_LD | BPF_W | BPF_ABS) as u16, jt: 0, jf: 0, k: offset }
}

fn answer(action: u32) -> sock_filter {
    sock_filter { code: (BPF_RET | BPF_K) as u16, jt: 0, jf: 0, k: action }
}

/// Compares with `value`, and skips so many instructions if the test holds, and so many if not.
fn jump(test: u32, value: u32, if_true: usize, if_false: usize) -> sock_filter {
    let skip = |count: usize| u8::try_from(count).expect("no branch of the filter is over 255 long");
    sock_filter { code: (BPF_JMP | test | BPF_K) as u16, jt: skip(if_true), jf: skip(if_false), k: value }
}

/// The code for one call. It ends by allowing the call.
fn rule(when: When) -> Vec<sock_filter> {
    let low_half = |argument: u32| load(ARGUMENTS + 8 * argument);
    let mut code = match when {
        When::Always | When::Missing => Vec::new(),
        When::Given(argument) => vec![
            low_half(argument),
            jump(BPF_JEQ, 0, 0, 2),
            load(ARGUMENTS + 8 * argument + 4),
            jump(BPF_JEQ, 0, 1, 0),
        ],
        When::NotNegative(argument) => vec![low_half(argument), jump(BPF_JSET, 1 << 31, 1, 0)],
        When::Flag(argument, flag) => vec![low_half(argument), jump(BPF_JSET, flag, 0, 1)],
        When::OneOf(argument, values) => {
            let tests = values.iter().enumerate().map(|(index, &value)| {
                let left = values.len() - 1 - index;
                jump(BPF_JEQ, value, left, usize::from(left == 0))
            });
            std::iter::once(low_half(argument)).chain(tests).collect()
        }
    };
    code.push(answer(match when {
        When::Missing => libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32,
        _ => libc::SECCOMP_RET_TRACE,
    }));
    code.push(answer(libc::SECCOMP_RET_ALLOW));
    code
}

/// A binary search of rules that are sorted by number.
fn search(rules: &[(i64, When)]) -> Vec<sock_filter> {
    if let &[(number, when)] = rules {
        let code = rule(when);
        return [vec![jump(BPF_JEQ, number as u32, 0, code.len() - 1)], code].concat();
    }
    let (low, high) = rules.split_at(rules.len() / 2);
    let low_code = search(low);
    [vec![jump(BPF_JGE, high[0].0 as u32, low_code.len(), 0)], low_code, search(high)].concat()
}

/// The filter. It lets all the calls of 32-bit programs through.
pub(super) fn program() -> Vec<sock_filter> {
    let mut rules: Vec<(i64, When)> = RULES.iter().copied().filter(|&(number, _)| number >= 0).collect();
    rules.sort_by_key(|&(number, _)| number);
    let head = vec![
        load(ARCHITECTURE),
        jump(BPF_JEQ, AUDIT_ARCH, 1, 0),
        answer(libc::SECCOMP_RET_ALLOW),
        load(NUMBER),
    ];
    [head, search(&rules)].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs the filter as the kernel would.
    fn stops(architecture: u32, number: i64, args: [u64; 6]) -> bool {
        let mut data = vec![number as u32, architecture, 0, 0];
        data.extend(args.iter().flat_map(|&arg| [arg as u32, (arg >> 32) as u32]));
        let (code, mut next, mut value) = (program(), 0, 0);
        loop {
            let sock_filter { code, jt, jf, k } = code[next];
            let branch = |holds: bool| usize::from(if holds { jt } else { jf });
            next += 1;
            match u32::from(code) {
                BPF_RET => return k == libc::SECCOMP_RET_TRACE,
                BPF_ABS => value = data[k as usize / 4],
                code if code == BPF_JMP | BPF_JEQ => next += branch(value == k),
                code if code == BPF_JMP | BPF_JGE => next += branch(value >= k),
                code if code == BPF_JMP | BPF_JSET => next += branch(value & k != 0),
                code => panic!("unknown instruction {code}"),
            }
        }
    }

    #[test]
    fn each_call_stops_only_as_its_rule_says() {
        for number in 0..600 {
            let when = RULES.iter().find(|rule| rule.0 == number).map(|rule| rule.1);
            for value in [0, 1, 4, 20, 21, 67, 0x541b, 0x80_0011, 1 << 32, u64::MAX] {
                for index in 0..6 {
                    let mut args = [0; 6];
                    args[index] = value;
                    let expected = match when {
                        None | Some(When::Missing) => false,
                        Some(When::Always) => true,
                        Some(When::Given(n)) => args[n as usize] != 0,
                        Some(When::NotNegative(n)) => args[n as usize] as i32 >= 0,
                        Some(When::OneOf(n, values)) => values.contains(&(args[n as usize] as u32)),
                        Some(When::Flag(n, flag)) => args[n as usize] as u32 & flag != 0,
                    };
                    assert_eq!(stops(AUDIT_ARCH, number, args), expected, "call {number} with {args:?}");
                }
            }
        }
    }

    #[test]
    fn calls_of_another_architecture_never_stop() {
        assert!(!stops(AUDIT_ARCH ^ 1, libc::SYS_read, [0; 6]));
    }
}
