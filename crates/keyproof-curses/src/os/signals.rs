//! Handing the terminal back when the program is killed, stopped or panics, and noticing resizes.
//!
//! Signal handlers belong to the process, so this is the engine's only global state. A handler is installed
//! only for a signal that has its default action, and is removed with the last [`Guard`].

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::{mem, ptr};

use super::{Modes, Tty};
use crate::{Error, Result};

const HANDLED: [c_int; 5] = [libc::SIGINT, libc::SIGTERM, libc::SIGQUIT, libc::SIGTSTP, libc::SIGWINCH];

/// Locked only while [`HANDLED`] is blocked, so a handler never waits for the thread that it interrupted.
static TERMINALS: Mutex<Vec<Terminal>> = Mutex::new(Vec::new());
static PANIC_HOOK: Once = Once::new();

struct Terminal {
    tty: Arc<Tty>,
    events: Arc<Events>,
    /// What to send to hand the terminal back; `None` while the program is out of curses mode.
    farewell: Option<Vec<u8>>,
    /// The settings to bring back when a stopped program continues.
    stopped_with: Option<Modes>,
}

#[derive(Default)]
struct Events {
    resized: AtomicBool,
    handed_back: AtomicBool,
    /// A handler has cut the tty's reads short.
    cut_short: AtomicBool,
    /// The thread that is waiting for a key, or 0.
    reader: AtomicUsize,
}

impl Events {
    fn has_news(&self) -> bool {
        self.resized.load(SeqCst) || self.handed_back.load(SeqCst)
    }
}

/// Keeps one terminal under the handlers' care.
pub(crate) struct Guard {
    events: Arc<Events>,
}

impl Guard {
    pub(crate) fn new(tty: Arc<Tty>) -> Guard {
        PANIC_HOOK.call_once(|| {
            let earlier = std::panic::take_hook();
            // First, or the message would be printed on the alternate screen and vanish with it.
            std::panic::set_hook(Box::new(move |info| {
                with_terminals(|terminals| terminals.iter_mut().for_each(Terminal::hand_back));
                earlier(info);
            }));
        });
        let events = Arc::<Events>::default();
        with_terminals(|terminals| {
            terminals.push(Terminal { tty, events: Arc::clone(&events), farewell: None, stopped_with: None });
            HANDLED.into_iter().for_each(|signal| replace_action(signal, libc::SIG_DFL, our_action()));
        });
        Guard { events }
    }

    /// Sets the bytes that hand the terminal back, or `None` when it needs no handing back.
    pub(crate) fn arm(&self, farewell: Option<Vec<u8>>) {
        self.with_terminal(|terminal| terminal.farewell = farewell);
    }

    /// Hands the terminal back as a fatal signal would.
    pub(crate) fn hand_back(&self) {
        self.with_terminal(Terminal::hand_back);
    }

    fn with_terminal(&self, change: impl FnOnce(&mut Terminal)) {
        with_terminals(|terminals| terminals.iter_mut().find(|terminal| self.owns(terminal)).map(change));
    }

    fn owns(&self, terminal: &Terminal) -> bool {
        Arc::ptr_eq(&terminal.events, &self.events)
    }

    pub(crate) fn has_news(&self) -> bool {
        self.events.has_news()
    }

    pub(crate) fn take_resized(&self) -> bool {
        self.events.resized.swap(false, SeqCst)
    }

    /// Whether a handler has handed the terminal back since this was last asked.
    pub(crate) fn take_handed_back(&self) -> bool {
        self.events.handed_back.swap(false, SeqCst)
    }

    /// Runs a blocking `read` of the tty so that news interrupts it, whenever the signal comes and whichever
    /// thread it is delivered to.
    ///
    /// A signal just before the system call would not interrupt it, so the handler also cuts reads short.
    /// Polling a pipe beside the tty would not do: `poll` ignores a program's `SA_RESTART`.
    pub(crate) fn while_reading(&self, read: impl FnOnce() -> Result<u8>) -> Result<u8> {
        let events = &self.events;
        if events.cut_short.load(SeqCst) {
            self.with_terminal(|terminal| terminal.cut_reads_short(false));
        }
        events.reader.store(this_thread(), SeqCst);
        let result = if events.has_news() { Err(Error::Interrupted) } else { read() };
        events.reader.store(0, SeqCst);
        match result {
            Err(Error::EndOfInput) if events.cut_short.load(SeqCst) => Err(Error::Interrupted),
            result => result,
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        with_terminals(|terminals| {
            terminals.retain(|terminal| !self.owns(terminal));
            if terminals.is_empty() {
                HANDLED.into_iter().for_each(|signal| replace_action(signal, our_action(), libc::SIG_DFL));
            }
        });
    }
}

impl Terminal {
    /// Neither allocates nor frees. Errors are dropped, since nothing could be done about them.
    fn hand_back(&mut self) {
        if let Some(farewell) = &self.farewell {
            if !self.events.handed_back.swap(true, SeqCst) {
                let _ = self.tty.write_all(farewell);
            }
            let _ = self.tty.restore();
        }
    }

    fn cut_reads_short(&self, on: bool) {
        self.events.cut_short.store(on, SeqCst);
        self.tty.cut_reads_short(on);
    }

    fn wake_reader(&self) {
        if self.events.has_news() {
            self.cut_reads_short(true);
        }
        let reader = self.events.reader.load(SeqCst);
        if reader != 0 && reader != this_thread() {
            // SAFETY: the thread is alive. It is inside `while_reading`, or has just left it and cannot drop
            // its `Guard` while we hold the lock.
            unsafe { libc::pthread_kill(reader as libc::pthread_t, libc::SIGWINCH) };
        }
    }
}

extern "C" fn on_signal(signal: c_int) {
    let errno = errno::errno();
    with_terminals(|terminals| {
        if signal == libc::SIGWINCH {
            terminals.iter().for_each(|terminal| terminal.events.resized.store(true, SeqCst));
        } else {
            for terminal in terminals.iter_mut() {
                terminal.stopped_with = terminal.farewell.as_ref().and_then(|_| terminal.tty.modes());
                terminal.hand_back();
            }
            take_default_action(signal);
            // Only a stopped program gets here, once it is continued. Its next refresh or read repaints.
            for terminal in terminals.iter() {
                let _ = terminal.stopped_with.as_ref().map(|modes| terminal.tty.apply(modes));
            }
        }
        terminals.iter().for_each(Terminal::wake_reader);
    });
    errno::set_errno(errno);
}

fn take_default_action(signal: c_int) {
    replace_action(signal, our_action(), libc::SIG_DFL);
    let mask = change_mask(libc::SIG_UNBLOCK, &signal_set(&[signal]));
    // SAFETY: `raise` has no preconditions.
    unsafe { libc::raise(signal) };
    change_mask(libc::SIG_SETMASK, &mask);
    replace_action(signal, libc::SIG_DFL, our_action());
}

fn with_terminals<T>(work: impl FnOnce(&mut Vec<Terminal>) -> T) -> T {
    let mask = change_mask(libc::SIG_BLOCK, &signal_set(&HANDLED));
    let result = work(&mut TERMINALS.lock().unwrap_or_else(PoisonError::into_inner));
    change_mask(libc::SIG_SETMASK, &mask);
    result
}

fn our_action() -> libc::sighandler_t {
    on_signal as extern "C" fn(c_int) as libc::sighandler_t
}

/// Sets the action for `signal` if it is `expected` now. Without `SA_RESTART`, so that a read wakes up.
fn replace_action(signal: c_int, expected: libc::sighandler_t, new: libc::sighandler_t) {
    // SAFETY: all zeroes is a valid `sigaction`, both pointers are valid or null, and `new` is the default
    // action or `on_signal`, which makes only async-signal-safe calls.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        if libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == expected {
            action.sa_sigaction = new;
            action.sa_mask = signal_set(&HANDLED);
            action.sa_flags = 0;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

fn signal_set(signals: &[c_int]) -> libc::sigset_t {
    // SAFETY: all zeroes is a valid `sigset_t`, and both calls only write to it.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&mut set);
        for &signal in signals {
            libc::sigaddset(&mut set, signal);
        }
        set
    }
}

/// Returns the mask that the thread had.
fn change_mask(how: c_int, set: &libc::sigset_t) -> libc::sigset_t {
    let mut earlier = signal_set(&[]);
    // SAFETY: both pointers are to initialised sets.
    unsafe { libc::pthread_sigmask(how, set, &mut earlier) };
    earlier
}

fn this_thread() -> usize {
    // SAFETY: `pthread_self` has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::fd::AsFd;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_resize_just_before_the_read_interrupts_it_and_loses_no_key() {
        let (reader, mut writer) = std::io::pipe().unwrap();
        let tty = Arc::new(Tty::new(reader.as_fd(), writer.as_fd()).unwrap());
        let guard = Guard::new(Arc::clone(&tty));
        let read = || tty.read_byte(Some(Duration::from_secs(10)));
        let result = guard.while_reading(|| {
            on_signal(libc::SIGWINCH);
            read()
        });
        assert!(matches!(result, Err(Error::Interrupted)) && guard.take_resized(), "{result:?}");
        writer.write_all(b"k").unwrap();
        assert_eq!(guard.while_reading(read).unwrap(), b'k');
    }
}
