//! Starting the program without copying the keeper, as a fork would.
//!
//! `posix_spawn` does the same, but only recent C libraries can have it take the terminal's foreground.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::ffi::{CString, OsStr, OsString, c_char, c_int, c_void};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::ptr::null;

use rustix::process::{Pid, WaitOptions, waitpid};

use crate::process::system::{Job, check};

/// The child's stack, apart from the copy of the arguments that `execvpe` may put there.
const STACK_BYTES: usize = 64 << 10;

/// All that the child needs, made ready so that it allocates nothing.
struct Child<'a> {
    program: CString,
    cwd: CString,
    args: Vec<*const c_char>,
    env: Vec<*const c_char>,
    job: &'a Job<'a>,
    error: Option<io::Error>,
}

impl Child<'_> {
    /// Returns only if it fails.
    fn execute(&self) -> io::Result<c_int> {
        (self.job.prepare)()?;
        // SAFETY: the pointers are to C strings, and to lists of them that end in null.
        unsafe {
            for (number, stream) in (0..).zip(self.job.streams) {
                check(libc::dup2(stream.as_raw_fd(), number))?;
            }
            check(libc::chdir(self.cwd.as_ptr()))?;
            // Unlike `execve`, this gives a script without a `#!` line to the shell.
            check(libc::execvpe(self.program.as_ptr(), self.args.as_ptr(), self.env.as_ptr()))
        }
    }
}

extern "C" fn run(child: *mut c_void) -> c_int {
    // SAFETY: this is the `Child` of `spawn`, whose thread is suspended until we execute or return.
    let child = unsafe { &mut *child.cast::<Child<'_>>() };
    child.error = child.execute().err();
    127
}

pub(super) fn spawn(job: &Job<'_>) -> io::Result<Pid> {
    let text = |text: &OsStr| {
        CString::new(text.as_bytes())
            .map_err(|_| io::Error::other("an argument or a variable has a NUL byte"))
    };
    let variables: BTreeMap<&OsStr, &OsStr> =
        job.env.iter().map(|(name, value)| (&**name, &**value)).collect();
    let assignments =
        variables.into_iter().map(|(name, value)| OsString::from_iter([name, "=".as_ref(), value]));
    let env: Vec<CString> = assignments.map(|assignment| text(&assignment)).collect::<io::Result<_>>()?;
    let args: Vec<CString> = job.args.iter().map(|arg| text(arg)).collect::<io::Result<_>>()?;
    let pointers = |texts: &[CString]| texts.iter().map(|text| text.as_ptr()).chain([null()]).collect();
    let (program, cwd) = (text(job.program.as_ref())?, text(job.cwd.as_ref())?);
    let mut child = Child { program, cwd, args: pointers(&args), env: pointers(&env), job, error: None };

    // A stack must be aligned as `u128` is.
    let mut stack = Box::<[u128]>::new_uninit_slice(STACK_BYTES / size_of::<u128>() + args.len());
    let (top, flags) =
        (stack.as_mut_ptr_range().end.cast(), libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD);
    // SAFETY: the stack and `child` outlive the call, which returns only when the new process no longer
    // shares our memory. Until then it makes only system calls.
    let pid = check(unsafe { libc::clone(run, top, flags, (&raw mut child).cast()) })?;
    let pid = Pid::from_raw(pid).ok_or(io::ErrorKind::InvalidData)?;
    child
        .error
        .map_or(Ok(pid), |error| waitpid(Some(pid), WaitOptions::empty()).map_err(Into::into).and(Err(error)))
}
