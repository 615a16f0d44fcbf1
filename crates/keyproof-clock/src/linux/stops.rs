//! Serving stopped threads: following clones, execs, exits and signals.

use std::io;

use super::os::ptrace::{self, Event};
use super::os::signal;
use super::tree::{Control, Process};
use super::{Pid, Tracer, image, procfs};
use crate::Obstacle;

/// The most stops served in one go, so that a program which never ceases to make them cannot keep the
/// tracer from its caller.
const MAX_STOPS_AT_ONCE: usize = 256;

impl Tracer {
    /// Returns whether there were any.
    pub(super) fn serve_stops(&mut self) -> bool {
        for served in 0..MAX_STOPS_AT_ONCE {
            let Some((tid, event)) = ptrace::wait(false) else { return served > 0 };
            self.handle(tid, event);
        }
        true
    }

    pub(super) fn handle(&mut self, tid: Pid, event: Event) {
        if !self.tree.threads.contains_key(&tid) && !matches!(event, Event::Ended(_)) {
            self.tree.unclaimed.insert(tid);
            return;
        }
        self.tree.last_active = tid;
        let handled = match event {
            Event::Ended(status) => return self.ended(tid, status),
            Event::CallEntry => self.call_entered(tid),
            Event::CallExit => self.call_exited(tid),
            Event::Cloned { vfork } => self.cloned(tid, vfork),
            Event::VforkDone => {
                self.tree.set_control(tid, Control::Free);
                ptrace::resume(tid, 0)
            }
            Event::Executed => self.executed(tid),
            Event::GroupStop => {
                self.tree.set_control(tid, Control::Suspended);
                ptrace::listen(tid)
            }
            Event::Trap => self.trapped(tid),
            Event::Signal(signal) => self.signalled(tid, signal),
        };
        // Mostly it was killed meanwhile, and its end is yet to be reported. If not, it must not stay stopped.
        if handled.is_err() {
            self.tree.set_control(tid, Control::Free);
            let _ = ptrace::resume(tid, 0);
        }
    }

    fn ended(&mut self, tid: Pid, status: i32) {
        if tid == self.program {
            self.exit.get_or_insert(status);
        }
        self.forget(tid);
    }

    /// The kernel reports the end of a process's first thread only after all the others.
    pub(super) fn forget(&mut self, tid: Pid) {
        self.tree.unclaimed.remove(&tid);
        self.tree.threads.remove(&tid);
        if self.tree.processes.remove(&tid).is_some() {
            self.timers.process_ended(tid);
        }
    }

    fn cloned(&mut self, tid: Pid, vfork: bool) -> io::Result<()> {
        let child = ptrace::event_thread(tid)?;
        let pid = self.tree.threads[&tid].pid;
        if signal::is_thread_of(pid, child) {
            self.tree.add_thread(pid, child);
        } else if let Some(parent) = self.tree.processes.get_mut(&pid) {
            let process = Process::new(parent.record, parent.random.for_child());
            self.tree.processes.insert(child, process);
            self.tree.add_thread(child, child);
        }
        if vfork {
            self.tree.set_control(tid, Control::InVfork);
        }
        self.tree.progress += 1;
        let resumed = ptrace::resume(tid, 0);
        if self.tree.unclaimed.remove(&child) {
            let _ = ptrace::resume(child, 0);
        }
        resumed
    }

    fn executed(&mut self, pid: Pid) -> io::Result<()> {
        if self.prepare_program(pid).is_err_and(|error| !procfs::is_gone(&error)) {
            self.note_obstacle(pid, Obstacle::RealClock);
        }
        ptrace::resume(pid, 0)
    }

    /// Gives the virtual time to a process that has just executed a program.
    pub(super) fn prepare_program(&mut self, pid: Pid) -> io::Result<()> {
        // Whichever thread called exec now has the first thread's id, and the others are gone.
        self.tree.threads.retain(|_, thread| thread.pid != pid);
        self.tree.add_thread(pid, pid);
        self.timers.process_executed(pid);
        let Some(process) = self.tree.processes.get_mut(&pid) else { return Ok(()) };
        process.record = None;
        process.spinning = Default::default();
        process.record = Some(image::prepare(pid, self.vdso.as_ref(), &mut process.random)?);
        self.publish_time(pid);
        Ok(())
    }

    fn trapped(&mut self, tid: Pid) -> io::Result<()> {
        self.tree.set_control(tid, Control::Free);
        self.finish_implicit_timeout(tid)?;
        ptrace::resume(tid, 0)
    }

    fn signalled(&mut self, tid: Pid, signal: i32) -> io::Result<()> {
        if let Some(thread) = self.tree.threads.get_mut(&tid)
            && thread.interrupted.is_some()
            && procfs::has_signal(tid, &["SigCgt"], signal)
        {
            // The wait fails with EINTR, so the same call after the handler is a new wait.
            thread.interrupted = None;
        }
        ptrace::resume(tid, signal)
    }
}
