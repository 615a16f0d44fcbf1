//! Having one keeper serve one program after another, which saves starting a process for each.

use std::cell::RefCell;
use std::io;
use std::ops::{Deref, DerefMut};

use rustix::process::{Signal, kill_process};

use super::message::{Channel, News, Request};
use super::spawn::KeeperProcess;

thread_local! {
    /// This thread's idle keepers, or `None` if it keeps none.
    static SPARES: RefCell<Option<Vec<KeeperProcess>>> = const { RefCell::new(None) };
}

/// Does `work`, during which the programs that this thread starts share their helper process. That has
/// ended when this returns.
pub(crate) fn sharing_keepers<T>(work: impl FnOnce() -> T) -> T {
    let outer = SPARES.replace(Some(Vec::new()));
    let result = work();
    SPARES.set(outer);
    result
}

/// A keeper, for the length of one program. Dropping it waits until the keeper has killed all that is left.
#[derive(Debug)]
pub(super) struct Lease {
    /// It is `None` only while dropping.
    process: Option<KeeperProcess>,
    /// The keeper has said that no process is left.
    pub(super) is_idle: bool,
}

impl Lease {
    /// Takes a spare keeper or starts one, and has the first exchange with it.
    pub(super) fn start<T>(exchange: impl Fn(&mut Channel) -> io::Result<T>) -> io::Result<(Self, T)> {
        let spare = SPARES.try_with(|spares| spares.borrow_mut().as_mut()?.pop()).ok().flatten();
        let reused =
            spare.and_then(|mut spare| exchange(&mut spare.channel).ok().map(|answer| (spare, answer)));
        let (process, answer) = reused.map_or_else(|| KeeperProcess::start(&exchange), Ok)?;
        Ok((Self { process: Some(process), is_idle: false }, answer))
    }

    /// It is an error if the keeper ends instead, as one does that is not fit for another program.
    fn clear(&mut self) -> io::Result<()> {
        if !self.is_idle && !matches!(self.channel.receive_now()?, Some(News::Idle)) {
            self.channel.send(&Request::End, &[])?;
            // The program could have stopped it.
            kill_process(self.pid, Signal::CONT)?;
            while !matches!(self.channel.receive()?, News::Idle) {}
        }
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let _ = SPARES.try_with(|spares| {
            if let Some(spares) = spares.borrow_mut().as_mut()
                && self.clear().is_ok()
            {
                spares.extend(self.process.take());
            }
        });
    }
}

impl Deref for Lease {
    type Target = KeeperProcess;

    fn deref(&self) -> &KeeperProcess {
        self.process.as_ref().expect("a lease holds its keeper until it is dropped")
    }
}

impl DerefMut for Lease {
    fn deref_mut(&mut self) -> &mut KeeperProcess {
        self.process.as_mut().expect("a lease holds its keeper until it is dropped")
    }
}
