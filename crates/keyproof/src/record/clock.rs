//! Choosing the clock of a new script, by replaying it.

use std::path::Path;

use super::recording::Draft;
use super::replay::{failure, strays};
use crate::error::Result;
use crate::files::write_atomically;
use crate::model::{Clock, Directive};
use crate::process::interrupted;
use crate::suite::already_said::AlreadySaid;
use crate::suite::{Options, Outcome, Run, Update};

impl Draft {
    /// The clock that it names.
    pub(super) fn clock(&self) -> Option<Clock> {
        self.directives.iter().find_map(|directive| match directive {
            Directive::Clock(clock) => Some(*clock),
            _ => None,
        })
    }

    fn on(&self, clock: Clock) -> Self {
        let mut draft = self.clone();
        draft.directives.push(Directive::Clock(clock));
        draft
    }

    /// Gives the draft, and `with_waits` if there is one, the clock on which they replay best, and
    /// saves the draft at `path`. That is the virtual clock unless its replays fail or differ, or only
    /// the real clock shows what the user saw. Where there is no virtual clock, they get no `clock` line.
    /// Returns the line that was added.
    pub(crate) fn choose_clock(
        &mut self,
        with_waits: Option<&mut Self>,
        path: &Path,
    ) -> Result<Option<String>> {
        let is_shared =
            AlreadySaid::at(path)?.directives.iter().any(|line| matches!(line, Directive::Clock(_)));
        if self.clock().is_some() || is_shared || !self.opening.is_empty() {
            return Ok(None);
        }
        let drafts: Vec<&Self> = std::iter::once(&*self).chain(with_waits.as_deref()).collect();
        let chosen = best_clock(&drafts, path).map(|clock| clock.filter(|_| !interrupted()));
        if let Ok(Some(clock)) = chosen {
            *self = self.on(clock);
            with_waits.into_iter().for_each(|with_waits| *with_waits = with_waits.on(clock));
        }
        write_atomically(path, self.text())?;
        Ok(chosen?.map(|clock| Directive::Clock(clock).to_string()))
    }
}

/// How well the drafts replay on a clock, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Unavailable,
    /// A replay fails, or two differ.
    Unsteady,
    /// They agree, but lack something that the user saw.
    Steady,
    Faithful,
}

fn best_clock(drafts: &[&Draft], path: &Path) -> Result<Option<Clock>> {
    let fit = |clock: Clock| {
        let mut best = Fit::Unavailable;
        for draft in drafts {
            if best != Fit::Faithful {
                best = best.max(fit(&draft.on(clock), path)?);
            }
        }
        Result::Ok(best)
    };
    // The user may have seen today's date.
    let today = Clock::VirtualFrom(drafts[0].date);
    Ok(match fit(Clock::Virtual)? {
        Fit::Unavailable => None,
        Fit::Unsteady => Some(Clock::Real),
        Fit::Steady if fit(today)? == Fit::Faithful => Some(today),
        Fit::Steady if fit(Clock::Real)? == Fit::Faithful => Some(Clock::Real),
        Fit::Steady | Fit::Faithful => Some(Clock::Virtual),
    })
}

fn fit(draft: &Draft, path: &Path) -> Result<Fit> {
    write_atomically(path, draft.text())?;
    let replay = || Outcome::of(path, &Options { update: Update::Never, strict: true, ..Options::default() });
    let first = replay();
    if let Some(error) = failure(&first) {
        return Ok(if error.lacks_virtual_clock() { Fit::Unavailable } else { Fit::Unsteady });
    }
    let second = replay();
    let text = |outcome: &Outcome| Run::snapshot(&outcome.runs).to_string();
    Ok(match () {
        () if failure(&second).is_some() || text(&first) != text(&second) => Fit::Unsteady,
        () if strays(&first, &draft.seen) => Fit::Steady,
        () => Fit::Faithful,
    })
}
