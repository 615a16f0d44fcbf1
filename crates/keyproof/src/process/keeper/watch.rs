//! The keeper's work while a program runs: reap, report, and do what the harness asks.

use std::io;
use std::os::unix::process::ExitStatusExt;

use rustix::process::{Signal, WaitId, WaitOptions, kill_process_group, wait};

use super::cleanup::{has_child, kill_all};
use super::message::{Channel, News, Request};
use super::program::Program;
use super::serve::await_socket_or_child;

pub(super) struct Watch {
    program: Program,
    adopts_orphans: bool,
    /// The program's wait status, once it has ended, and whether job control has stopped it.
    exit: Option<i32>,
    stopped: bool,
    /// It has been asked to stop, and the end of its job has not been reported.
    stopping: bool,
}

impl Watch {
    pub(super) fn new(program: Program, adopts_orphans: bool) -> Self {
        Self { program, adopts_orphans, exit: None, stopped: false, stopping: false }
    }

    /// Returns when the harness says so or hangs up, or when nothing is left to watch.
    pub(super) fn run(&mut self, channel: &mut Channel) -> io::Result<()> {
        let no_clock = self.program.why_no_tracer.take().map(News::NoVirtualClock);
        no_clock
            .into_iter()
            .chain([News::Started(self.program.pid)])
            .try_for_each(|news| channel.send(&news, &[]))?;
        loop {
            let before = (self.exit, self.stopped);
            let answer = match channel.receive_now()? {
                Some(Request::Advance(until)) => {
                    let tracer = self.program.tracer.as_mut().ok_or(io::ErrorKind::InvalidData)?;
                    Some(tracer.advance(until).map_or_else(News::Failed, News::Clock))
                }
                Some(Request::AskToStop(signal)) => Some(self.ask_to_stop(signal)),
                Some(Request::End) => return Ok(()),
                Some(Request::Launch(_)) => return Err(io::ErrorKind::InvalidData.into()),
                None => None,
            };
            let busy = self.tend_children(answer.is_some());
            // The answer comes last, so that the harness has all the news when it has that.
            self.changes_since(before)
                .into_iter()
                .chain(answer)
                .try_for_each(|news| channel.send(&news, &[]))?;
            if self.exit.is_some() && self.program.tracer.is_none() && self.is_alone() {
                return Ok(());
            }
            if !busy {
                await_socket_or_child();
            }
        }
    }

    /// Kills what is left. Returns whether the keeper is as it was before the program.
    pub(super) fn clean_up(self) -> bool {
        kill_all(self.program.pid, self.adopts_orphans);
        self.program.hang_up();
        self.program.tracer.is_none() && self.is_alone()
    }

    /// Where orphans are not adopted, they may be running although the keeper has no child.
    fn is_alone(&self) -> bool {
        self.adopts_orphans && !has_child(WaitId::All)
    }

    /// Serves the tracer or reaps. Returns whether there may be more to do at once.
    fn tend_children(&mut self, had_request: bool) -> bool {
        if let Some(tracer) = &mut self.program.tracer {
            let busy = had_request || tracer.serve();
            (self.exit, self.stopped) = (tracer.exit().map(ExitStatusExt::into_raw), tracer.is_stopped());
            return busy;
        }
        while let Ok(Some((pid, status))) =
            wait(WaitOptions::NOHANG | WaitOptions::UNTRACED | WaitOptions::CONTINUED)
        {
            if pid == self.program.pid && self.exit.is_none() {
                self.stopped = status.stopped();
                self.exit = (status.exited() || status.signaled()).then(|| status.as_raw());
            }
        }
        had_request
    }

    fn changes_since(&mut self, (exit, stopped): (Option<i32>, bool)) -> Vec<News> {
        let mut news = Vec::from_iter((stopped != self.stopped).then_some(News::Stopped(self.stopped)));
        if let (None, Some(status)) = (exit, self.exit) {
            // A wrapper often dies at once, and SIGHUP would then kill the real program as it tidies up.
            if !self.stopping {
                self.program.hang_up();
            }
            news.push(News::Exited(status));
        }
        if self.stopping && self.exit.is_some() && !self.has_job() {
            self.stopping = false;
            news.push(News::JobEnded);
        }
        news
    }

    /// While this holds, the number of the program's process group cannot have gone to another.
    fn has_job(&self) -> bool {
        has_child(WaitId::Pgid(Some(self.program.pid)))
    }

    fn ask_to_stop(&mut self, signal: i32) -> News {
        self.stopping = true;
        if self.has_job() {
            // A stopped process acts on the signal only once it is resumed. The keeper cannot know that none
            // is: it hears only of its own children, and of those a little late.
            for signal in Signal::from_named_raw(signal).into_iter().chain([Signal::CONT]) {
                let _ = kill_process_group(self.program.pid, signal);
            }
        }
        News::Asked
    }
}
