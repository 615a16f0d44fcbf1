//! Launching the program under the tracer.

use std::io::{self, Read, Write};
use std::num::NonZeroU64;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{Duration, Instant};

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::os::ptrace::{self, Event};
use super::os::{self, signal};
use super::processor::Claim;
use super::random::Random;
use super::terminal::Terminal;
use super::time::Time;
use super::tree::{Process, Tree};
use super::vdso::Vdso;
use super::{Pid, Tracer, filter, procfs};
use crate::{Config, StartError};

/// The child exits with the errno of a failed exec, or with this, which is no errno.
const FILTER_REFUSED: i32 = 255;

fn unavailable(what: &str) -> impl FnOnce(io::Error) -> StartError {
    move |error| StartError::Unavailable(format!("{what}: {error}"))
}

impl Tracer {
    /// Starts the program. On an error it has not run, and `command` can still be spawned.
    ///
    /// This process must have one thread, and SIGCHLD blocked.
    pub fn start(command: &mut Command, config: Config) -> Result<Self, StartError> {
        let vdso = Vdso::prepare().map_err(unavailable("the vDSO cannot be read"))?;
        std::fs::read(procfs::path(os::own_pid(), "syscall"))
            .map_err(unavailable("/proc does not show system calls"))?;
        let terminal = Terminal::new(config.master, config.slave, config.outputs)
            .map_err(unavailable("the terminal cannot be examined"))?;
        let processor = Claim::take().map_err(unavailable("the program cannot be kept to one processor"))?;
        let program = fork_traced(command)?;

        let mut tree = Tree::default();
        tree.processes.insert(program, Process::new(None, Random::new(config.seed)));
        tree.add_thread(program, program);
        let mut tracer = Self {
            program,
            exit: None,
            time: Time { start: config.start, now: Duration::ZERO },
            moved_at: Instant::now(),
            tree,
            timers: Default::default(),
            terminal,
            looks: Vec::new(),
            reads_between_bytes: false,
            inner_terminals: Default::default(),
            sockets: Default::default(),
            vdso,
            obstacle: None,
            processor,
        };
        tracer.run_until_exec()?;

        // The program inherited neither of these. The tracer keeps files open for each thread, and its
        // pauses are shorter than the default slack.
        let files = getrlimit(Resource::Nofile);
        let _ = setrlimit(Resource::Nofile, Rlimit { current: files.maximum, ..files });
        let _ = rustix::thread::set_current_timer_slack(NonZeroU64::new(1000));
        Ok(tracer)
    }

    fn run_until_exec(&mut self) -> Result<(), StartError> {
        loop {
            match ptrace::wait(true) {
                Some((pid, Event::Executed)) => {
                    return self.prepare_program(pid).and_then(|()| ptrace::resume(pid, 0)).map_err(
                        |error| {
                            kill_and_reap(pid);
                            unavailable("the program cannot be given the time")(error)
                        },
                    );
                }
                Some((pid, Event::Ended(status))) if pid == self.program => {
                    return Err(match libc::WEXITSTATUS(status) {
                        0 | FILTER_REFUSED => {
                            StartError::Unavailable("seccomp filters are not allowed".to_owned())
                        }
                        errno => StartError::Exec(io::Error::from_raw_os_error(errno)),
                    });
                }
                Some((tid, event)) => self.handle(tid, event),
                None => return Err(StartError::Exec(io::Error::last_os_error())),
            }
        }
    }
}

/// Forks a child that executes `command` once it is traced. Without a tracer, the filter would make
/// every call that it stops fail.
fn fork_traced(command: &mut Command) -> Result<Pid, StartError> {
    let filter = filter::program();
    let (mut reader, writer) = io::pipe().map_err(StartError::Exec)?;
    let mut writer = Some(writer);
    let child = || {
        // With this copy closed, the read ends if the tracer dies.
        writer = None;
        if reader.read_exact(&mut [0]).is_err() || os::install_filter(&filter).is_err() {
            return FILTER_REFUSED;
        }
        os::disable_address_randomization();
        command.exec().raw_os_error().unwrap_or(libc::EINVAL)
    };
    let pid = os::fork(child).map_err(StartError::Exec)?;
    let traced = ptrace::seize(pid).and_then(|()| writer.map_or(Ok(()), |mut writer| writer.write_all(&[0])));
    traced.map(|()| pid).map_err(|error| {
        kill_and_reap(pid);
        unavailable("ptrace is not allowed")(error)
    })
}

fn kill_and_reap(pid: Pid) {
    let _ = signal::kill(pid, libc::SIGKILL);
    while ptrace::wait(true).is_some_and(|(tid, event)| tid != pid || !matches!(event, Event::Ended(_))) {}
}
