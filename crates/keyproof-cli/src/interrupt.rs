//! Ctrl+C: running tests unwind and remove their folders, then the command dies of the signal.

use std::sync::atomic::{AtomicI32, Ordering};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// From now on an interrupt stops the running tests. A second one ends the process at once.
pub(crate) fn catch() -> anyhow::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP])?;
    std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        for signal in &mut signals {
            die_if_interrupted();
            RECEIVED.store(signal, Ordering::SeqCst);
            keyproof::internal::run::interrupt();
        }
    })?;
    Ok(())
}

pub(crate) fn has_come() -> bool {
    RECEIVED.load(Ordering::SeqCst) != 0
}

pub(crate) fn die_if_interrupted() {
    if let signal @ 1.. = RECEIVED.load(Ordering::SeqCst) {
        let _ = emulate_default_handler(signal);
    }
}
