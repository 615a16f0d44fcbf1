//! Giving a program, or two, one input at a time, and looking for a fault after each.

use std::time::Duration;

use keyproof_vt::{Key, KeyCode, Screen, Size};

use super::finding::{Fault, Finding, Side, differences};
use super::novelty::Watcher;
use super::{atom, inspect};
use crate::error::{Error, ErrorKind, Result};
use crate::model::time::whole_milliseconds;
use crate::model::{Exit, Expectation, Setup, Step, Variable};
use crate::script::Script;
use crate::settle::Goal;
use crate::settle::thresholds::MAX_ANSWER_TIMER;
use crate::suite::run::play;
use crate::terminal::{Terminal, expect};

/// What a quick run allows for each byte of a paste, since a program may redraw after every one.
const PER_BYTE: Duration = Duration::from_millis(2);

/// How a run waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pace {
    /// A hang is suspected after this long, and curses' escape timer is cut short. What such a run finds must
    /// be confirmed by a full one.
    Quick(Duration),
    /// Exactly as a script would.
    Full,
}

/// What is being tested, and what must hold of it.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub(super) setup: Setup,
    pub(super) against: Option<Setup>,
    /// The script whose steps come first.
    pub(super) opening: Option<Script>,
    pub(super) invariants: Vec<Expectation>,
}

impl Subject {
    /// Starts the programs and plays the opening. The first look is left to [`Session::examine`].
    pub(super) fn start(&self, pace: Pace) -> Result<Session<'_>> {
        let (mut own, script_time) = self.open(&self.setup, pace, |step| !step.adds_to_snapshot())?;
        // What the opening expects of one program may be the very thing in which the other differs.
        let input = |step: &Step| !step.is_check();
        let other = self
            .against
            .as_ref()
            .map(|setup| self.open(setup, pace, input))
            .transpose()?
            .map(|(other, _)| other);
        let size = own.emulation.masked_screen().size();
        Ok(Session {
            subject: self,
            pace,
            own,
            other,
            size,
            atoms: Vec::new(),
            cut_short: false,
            script_time,
            waited_for_stable: false,
        })
    }

    /// Also returns the program's time at the end of the opening.
    fn open(&self, setup: &Setup, pace: Pace, wanted: fn(&Step) -> bool) -> Result<(Terminal, Duration)> {
        let mut setup = setup.clone();
        // On the virtual clock the timer costs nothing.
        if pace != Pace::Full && setup.virtual_start().is_none() {
            // First, so that the script's own value wins.
            setup.env.insert(0, Variable { name: "ESCDELAY".into(), value: Some("1".into()) });
        }
        let mut terminal = Terminal::start(&setup)?;
        if let Some(script) = &self.opening {
            play(script, script.steps.iter().filter(|line| wanted(&line.item)), &mut terminal, |_, _| {})?;
        }
        let script_time = inspect::now(&terminal);
        inspect::settle_within(&mut terminal, Goal::Waiting, Duration::MAX)?;
        Ok((terminal, script_time))
    }

    pub(super) fn timeout(&self) -> Duration {
        self.setup.timeout()
    }

    /// Gives fresh programs these atoms, up to the first fault.
    pub(super) fn replay(&self, atoms: &[Step], pace: Pace) -> Result<Option<Finding>> {
        let mut session = self.start(pace)?;
        let mut found = session.examine()?;
        for atom in atoms {
            if found.is_some() || session.is_over() {
                break;
            }
            found = session.give(atom)?;
        }
        if found.is_some() { Ok(found) } else { session.finish() }
    }
}

/// One run of a [`Subject`].
pub(super) struct Session<'a> {
    subject: &'a Subject,
    pace: Pace,
    own: Terminal,
    other: Option<Terminal>,
    /// The screen's size after the opening.
    size: Size,
    /// The atoms that the programs got. Those that their terminal could not send are left out.
    pub(super) atoms: Vec<Step>,
    /// An atom was only partly delivered, so no script could go on from here.
    cut_short: bool,
    /// The virtual time at which a script would be after the last atom. The session's own waits may have
    /// let more pass.
    script_time: Duration,
    /// One of them was for a stable screen, which a script does not wait for before an input.
    waited_for_stable: bool,
}

impl Session<'_> {
    pub(super) fn is_over(&self) -> bool {
        self.cut_short || self.own.process.exit().is_some()
    }

    pub(super) fn screen(&mut self) -> &Screen {
        self.own.emulation.masked_screen()
    }

    /// On the virtual clock, how far off the next timer is from where a script would be.
    pub(super) fn next_timer(&self) -> Option<Duration> {
        Some(self.own.settler.virtual_time()?.next_timer? + self.extra_time())
    }

    fn extra_time(&self) -> Duration {
        inspect::now(&self.own).saturating_sub(self.script_time)
    }

    pub(super) fn show(&mut self, watcher: &mut Watcher) {
        let cramped = self.is_cramped();
        watcher.watch(&self.atoms, self.own.emulation.masked_screen(), cramped);
    }

    /// Whether the screen is smaller than at first, so that text may be missing through no fault.
    fn is_cramped(&mut self) -> bool {
        let size = self.screen().size();
        size.cols < self.size.cols || size.rows < self.size.rows
    }

    /// Gives the programs one atom if it can be sent, waits for their answer, and examines it.
    pub(super) fn give(&mut self, atom: &Step) -> Result<Option<Finding>> {
        if !self.terminals().all(|(_, terminal)| accepts(terminal, atom)) {
            return Ok(None);
        }
        // The script of a finding must give each input at the same time as this session does.
        let extra = self.extra_time();
        if self.waited_for_stable && !extra.is_zero() && !matches!(atom, Step::Sleep(_)) {
            if let Some(finding) = self.give(&Step::Sleep(extra))? {
                return Ok(Some(finding));
            }
            return if self.is_over() { Ok(None) } else { self.give_now(atom, atom) };
        }
        match *atom {
            Step::Sleep(length) => {
                let length = whole_milliseconds(length.max(extra));
                self.give_now(&Step::Sleep(length), &Step::Sleep(length - extra))
            }
            _ => self.give_now(atom, atom),
        }
    }

    /// Gives the programs `step`, which a script would write as `atom`.
    fn give_now(&mut self, atom: &Step, step: &Step) -> Result<Option<Finding>> {
        let key = atom::key_of(atom);
        let interrupts = key.is_some_and(|key| inspect::sends_signal(&self.own, key));
        let refusal = self.terminals().find_map(|(side, terminal)| Some((side, terminal.step(step).err()?)));
        (self.script_time, self.waited_for_stable) = (inspect::now(&self.own), false);
        match refusal.as_ref().map(|(side, error)| (*side, error.kind())) {
            Some((Side::Own, ErrorKind::Input)) => return Ok(None),
            Some((_, ErrorKind::Input | ErrorKind::Limit)) => {
                self.cut_short = true;
                return Ok(None);
            }
            _ => self.atoms.push(atom.clone()),
        }
        if let Some((side, error)) = refusal.filter(|(_, error)| error.kind() != ErrorKind::Exited) {
            return self.hung(side, error).map(Some);
        }
        let limit = match (self.pace, atom) {
            (Pace::Full, _) => Duration::MAX,
            (Pace::Quick(limit), Step::Paste(text)) => limit + PER_BYTE * text.len() as u32,
            (Pace::Quick(limit), _)
                if key == Some(Key::from(KeyCode::Esc).into())
                    && self.own.settler.virtual_time().is_none() =>
            {
                limit + MAX_ANSWER_TIMER
            }
            (Pace::Quick(limit), _) => limit,
        };
        if let Some(hang) = self.settle(Goal::Waiting, limit)? {
            return Ok(Some(hang));
        }
        // A program that has suspended itself is not at fault, but takes no more keys.
        let stopped = self.terminals().any(|(_, terminal)| terminal.process.stopped);
        if stopped || interrupts && self.own.process.exit().is_some() && !self.has_own_fault() {
            self.cut_short = true;
            return Ok(None);
        }
        self.examine()
    }

    /// Waits for late answers, and examines them.
    pub(super) fn finish(&mut self) -> Result<Option<Finding>> {
        if self.cut_short {
            return Ok(None);
        }
        self.settle(Goal::Finished, Duration::MAX)?.map_or_else(|| self.examine(), |hang| Ok(Some(hang)))
    }

    /// Looks for a fault now that the programs are waiting.
    pub(super) fn examine(&mut self) -> Result<Option<Finding>> {
        let mut fault = self.fault()?;
        // Waiting for a stable screen after every key would be slow for a program with timers, so it
        // is done only to make sure that what looks wrong is not about to be redrawn.
        if matches!(fault, Some(Fault::Unmet(..) | Fault::Difference(_))) {
            if let Some(hang) = self.settle(Goal::Stable, Duration::MAX)? {
                return Ok(Some(hang));
            }
            self.waited_for_stable = true;
            fault = self.fault()?;
        }
        Ok(fault.map(|fault| self.finding(fault)))
    }

    /// Whether the program ended worse than an interrupt can account for. Python, for one, answers
    /// an interrupt with a traceback.
    fn has_own_fault(&mut self) -> bool {
        self.own.health().abnormal_end().is_some_and(|end| !end.may_be_an_interrupt())
    }

    fn fault(&mut self) -> Result<Option<Fault>> {
        let ended = self
            .terminals()
            .find_map(|(side, terminal)| Some(Fault::AbnormalEnd(side, terminal.health().abnormal_end()?)));
        if let Some(fault) = ended.or_else(|| self.unrestored()).or_else(|| self.broken_invariant()) {
            return Ok(Some(fault));
        }
        let Some(other) = &mut self.other else { return Ok(None) };
        let frames = [inspect::frame(&mut self.own)?, inspect::frame(other)?];
        Ok((!differences(&frames[0], &frames[1]).is_empty()).then(|| Fault::Difference(Box::new(frames))))
    }

    fn unrestored(&mut self) -> Option<Fault> {
        // A program that a signal killed had no chance to tidy up.
        let Some(Exit::Code(_)) = self.own.process.exit() else { return None };
        let how = expect::why_false(&mut self.own, &Expectation::Restored)?;
        let others = self.other.as_mut().and_then(|other| expect::why_false(other, &Expectation::Restored));
        (others.as_ref() != Some(&how)).then_some(Fault::Unmet(Expectation::Restored, how))
    }

    fn broken_invariant(&mut self) -> Option<Fault> {
        let excused = self.own.process.exit().is_some() || self.is_cramped();
        let invariants = self.subject.invariants.iter();
        invariants.filter(|invariant| !(excused && matches!(invariant, Expectation::Text(_)))).find_map(
            |invariant| Some(Fault::Unmet(invariant.clone(), expect::why_false(&mut self.own, invariant)?)),
        )
    }

    /// Settles each program. A finding is a hang.
    fn settle(&mut self, goal: Goal, limit: Duration) -> Result<Option<Finding>> {
        let failure = self
            .terminals()
            .find_map(|(side, terminal)| Some((side, inspect::settle_within(terminal, goal, limit).err()?)));
        match failure {
            // The error names the cells that need a mask.
            Some((_, error)) if goal == Goal::Stable && error.kind() == ErrorKind::Unstable => Err(error),
            Some((side, error)) => self.hung(side, error).map(Some),
            None => Ok(None),
        }
    }

    fn hung(&mut self, side: Side, error: Error) -> Result<Finding> {
        match error.kind() {
            ErrorKind::Timeout | ErrorKind::Unstable => Ok(self.finding(Fault::Hang(side))),
            _ => Err(error),
        }
    }

    fn finding(&mut self, fault: Fault) -> Finding {
        let terminal = match (&fault, &mut self.other) {
            (Fault::AbnormalEnd(Side::Other, _) | Fault::Hang(Side::Other), Some(other)) => other,
            _ => &mut self.own,
        };
        let (screen, last_words) =
            (terminal.emulation.masked_screen().clone(), terminal.health().last_words());
        Finding { atoms: self.atoms.clone(), screen, last_words, fault }
    }

    fn terminals(&mut self) -> impl Iterator<Item = (Side, &mut Terminal)> {
        std::iter::once((Side::Own, &mut self.own))
            .chain(self.other.as_mut().map(|other| (Side::Other, other)))
    }
}

/// Whether an atom makes sense on this terminal now.
fn accepts(terminal: &mut Terminal, atom: &Step) -> bool {
    let places = match *atom {
        Step::Click(at) | Step::ScrollUp(at) | Step::ScrollDown(at) => [at, at],
        Step::Drag(from, to) => [from, to],
        _ => return !atom::key_of(atom).is_some_and(|key| inspect::suspends(terminal, key)),
    };
    inspect::has_mouse(terminal)
        && places.iter().all(|&at| terminal.emulation.masked_screen().cell(at).is_some())
}
