//! Killing all that a program started. The keeper signals only what the kernel confirms is its own.

use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process, kill_process_group, wait, waitid,
};

use crate::process::system::{Host, System};

/// No pid is larger (Linux's `PID_MAX_LIMIT`).
const MAX_PID: i32 = 1 << 22;

/// Kills and reaps every descendant of the keeper, apart from those that it has no right to kill.
pub(super) fn kill_all(program: Pid, adopts_orphans: bool) {
    // A group's number is not given out again while the group has a member. Where orphans cannot be
    // adopted, the group is all that can be reached.
    if !adopts_orphans || has_child(WaitId::Pgid(Some(program))) {
        let _ = kill_process_group(program, Signal::KILL);
    }
    // Each death hands the keeper that process's children.
    while has_child(WaitId::All) && (kill_listed_children() || kill_unlisted_child(program)) {
        let _ = wait(WaitOptions::empty());
        while let Ok(Some(_)) = wait(WaitOptions::NOHANG) {}
    }
}

/// Whether the keeper has such a child, living or not yet reaped.
pub(super) fn has_child(which: WaitId<'_>) -> bool {
    waitid(which, WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT).is_ok()
}

/// An unreaped child's pid cannot have gone to another process.
fn kill_if_child(pid: Pid) -> bool {
    has_child(WaitId::Pid(pid)) && kill_process(pid, Signal::KILL).is_ok()
}

fn kill_listed_children() -> bool {
    Host::listed_children().into_iter().filter(|&pid| kill_if_child(pid)).count() > 0
}

/// Finds a child by asking about each pid in turn. They are given out in order, so the search
/// begins at the program's.
fn kill_unlisted_child(program: Pid) -> bool {
    let first = program.as_raw_pid();
    (first..=MAX_PID).chain(1..first).filter_map(Pid::from_raw).any(kill_if_child)
}
