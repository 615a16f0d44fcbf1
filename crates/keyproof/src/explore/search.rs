//! The search: rounds of cases, until one has a fault that a replay confirms.
//!
//! A round's cases are all planned before any runs, and are learnt from in their order. So the result
//! depends on the seed, and not on how many run at once or on which ends first.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::chooser::{Chooser, KeyHistory, Try};
use super::finding::{Fault, Finding};
use super::inputs::Inputs;
use super::novelty::{NewScreen, Watcher};
use super::plan::{Plan, Planner};
use super::shrink::shrink;
use super::subject::{Pace, Subject};
use crate::error::{Error, ErrorKind, Result};
use crate::files::resolved;
use crate::model::{Expectation, Setup, Step};
use crate::process::interrupted;
use crate::process::launch::find_program;
use crate::script::Script;
use crate::suite::Test;

/// Rounds start small, so that what one case found is soon built on, and grow to keep many jobs busy.
const MIN_ROUND_CASES: u64 = 8;
const MAX_ROUND_CASES: u64 = 64;

/// How long an answer may take at first before a hang is suspected.
const FIRST_HANG_LIMIT: Duration = Duration::from_millis(500);

/// How often a fault is replayed before it is taken for chance.
const MAX_REPLAYS: usize = 3;

/// Shrinking gets half as long as the search may take, and at least this.
const MIN_SHRINK_TIME: Duration = Duration::from_secs(15);

/// How to search.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Decides every random choice.
    pub seed: u64,
    /// Stop after this many cases.
    pub cases: Option<u64>,
    /// Stop after this long. It also bounds the time spent on shrinking.
    pub time: Option<Duration>,
    /// How many cases run at once.
    pub jobs: NonZeroUsize,
    /// What may be given to the program.
    pub inputs: Inputs,
    /// Whether to build on earlier cases. Without, there is a baseline to measure against.
    pub guided: bool,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// Runs of the program.
    pub cases: u64,
    /// Inputs given, each followed by a look at the settled screen.
    pub steps: u64,
    /// Distinct screens, apart from what was typed into them.
    pub screens: usize,
    /// Time spent on cases.
    pub time: Duration,
    /// While a finding is being shrunk, how many inputs it has.
    pub shrinking: Option<usize>,
}

/// What came of a search.
#[derive(Debug, Default)]
pub struct Exploration {
    /// How far it came.
    pub progress: Progress,
    /// The first fault that a replay confirmed.
    pub finding: Option<Finding>,
    /// Time or an interrupt cut the shrinking short.
    pub partly_shrunk: bool,
    /// The first fault that no replay showed again.
    pub unconfirmed: Option<Finding>,
}

/// A script to go on from, and what must hold of its program.
#[derive(Debug)]
pub struct Explorer {
    pub(super) script: Script,
    pub(super) subject: Subject,
}

/// What one case did.
struct Case {
    atoms: Vec<Step>,
    /// The indices of the atoms that were no detour, on the way to the screen before the last.
    direct: Vec<usize>,
    new_screens: Vec<NewScreen>,
    tried: HashSet<Try>,
    exited: bool,
    finding: Option<Finding>,
}

impl Explorer {
    /// Explores under the script's first terminal type. `against` is the words of a `run` line, and
    /// gets the rest of the script's set-up.
    pub fn new(test: Test, against: Option<&str>, invariants: Vec<Expectation>) -> Result<Self> {
        test.check_needs(true)?;
        let script = test.script;
        let setup = script.setup.clone();
        let against = against.map(|words| with_program(&setup, words)).transpose()?;
        Ok(Self { subject: Subject { setup, against, opening: Some(script.clone()), invariants }, script })
    }

    /// The folder that the script's `cwd` has the program run in, in place of a temporary one.
    pub fn real_folder(&self) -> Option<std::path::PathBuf> {
        self.subject.setup.cwd.as_ref().map(|cwd| resolved(&self.subject.setup.base.join(cwd)))
    }

    /// Searches, and calls `report` often.
    pub fn run(&self, settings: &Settings, mut report: impl FnMut(&Progress)) -> Result<Exploration> {
        let mut first = self.subject.start(Pace::Full)?;
        let at_start = first.finish()?;
        if at_start.is_some() {
            return Ok(Exploration { finding: at_start, ..Exploration::default() });
        }
        if first.is_over() {
            let message = format!("the program has exited by the end of {}", self.script.path.display());
            return Err(Error::new(ErrorKind::Exited, message)
                .help("explore goes on from a script that leaves the program waiting for input"));
        }
        drop(first);
        let (planner, history) = (Planner::new(settings.seed), KeyHistory::default());
        let (began, result) = (Instant::now(), Exploration::default());
        let (subject, report) = (&self.subject, &mut report);
        Search { subject, settings, planner, history, began, hang_limit: FIRST_HANG_LIMIT, report, result }
            .run()
    }
}

/// `setup` with another program, whose path is from the current folder.
fn with_program(setup: &Setup, words: &str) -> Result<Setup> {
    let mut parsed =
        Script::parse(&format!("run {}", words.replace('\n', " ")), Path::new("--against"))?.setup;
    if OsStr::as_encoded_bytes(&parsed.program).contains(&b'/') {
        parsed.program = find_program(&parsed, &parsed.program)?.into();
    }
    Ok(Setup { program: parsed.program, args: parsed.args, ..setup.clone() })
}

struct Search<'a> {
    subject: &'a Subject,
    settings: &'a Settings,
    planner: Planner,
    history: KeyHistory,
    began: Instant,
    /// How long an answer may take before a hang is suspected. False alarms make it longer.
    hang_limit: Duration,
    report: &'a mut dyn FnMut(&Progress),
    result: Exploration,
}

impl Search<'_> {
    fn run(mut self) -> Result<Exploration> {
        let mut plans: Vec<Plan> = Vec::new();
        while self.result.finding.is_none() && !self.is_out_of_time() {
            if plans.is_empty() {
                let done = self.result.progress.cases;
                let left = self.settings.cases.map_or(u64::MAX, |cases| cases - done);
                let count = (done / 8).clamp(MIN_ROUND_CASES, MAX_ROUND_CASES).min(left);
                plans = (0..count).map(|_| self.planner.plan()).collect();
            }
            if plans.is_empty() {
                break;
            }
            let cases = self.run_round(&plans)?;
            self.result.progress.time = self.began.elapsed();
            let taken = self.take_in(cases)?;
            plans.drain(..taken);
        }
        Ok(self.result)
    }

    fn is_out_of_time(&self) -> bool {
        self.settings.time.is_some_and(|time| self.began.elapsed() >= time)
    }

    /// Runs the plans, and returns their cases in order, up to the first that has a fault.
    fn run_round(&mut self, plans: &[Plan]) -> Result<Vec<Case>> {
        let (next, last_wanted) = (AtomicUsize::new(0), AtomicUsize::new(plans.len() - 1));
        let round = Round {
            subject: self.subject,
            pace: Pace::Quick(self.hang_limit),
            inputs: &self.settings.inputs,
            history: self.settings.guided.then_some(&self.history),
        };
        let deadline = self.settings.time.map(|time| self.began + time);
        let unwanted = |index: usize| {
            index > last_wanted.load(Ordering::Relaxed) || deadline.is_some_and(|end| Instant::now() >= end)
        };
        let work = |results: mpsc::Sender<(usize, Result<Case>)>| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for index in indices.take_while(|&index| !unwanted(index)) {
                let case = round.run_case(&plans[index], || unwanted(index));
                if !case.as_ref().is_ok_and(|case| case.finding.is_none()) {
                    last_wanted.fetch_min(index, Ordering::Relaxed);
                }
                // The receiver is gone only if the round is failing for another reason.
                let _ = results.send((index, case));
            }
        };
        let mut cases = Vec::new();
        std::thread::scope(|scope| -> Result<()> {
            let (sender, results) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, self.settings.jobs.get().min(plans.len())) {
                let job = std::thread::Builder::new().spawn_scoped(scope, || work(sender));
                job.map_err(|error| Error::io("start a job", error))?;
            }
            let mut progress = self.result.progress;
            for (index, case) in results {
                progress.cases += 1;
                progress.steps += case.as_ref().map_or(0, |case| case.atoms.len() as u64);
                progress.time = self.began.elapsed();
                (self.report)(&progress);
                cases.push((index, case));
            }
            Ok(())
        })?;
        cases.retain(|&(index, _)| index <= last_wanted.load(Ordering::Relaxed));
        cases.sort_by_key(|&(index, _)| index);
        cases.into_iter().map(|(_, case)| case).collect()
    }

    /// Learns from cases and follows up their fault. Returns how many need not be run again.
    fn take_in(&mut self, cases: Vec<Case>) -> Result<usize> {
        let count = cases.len();
        for Case { atoms, direct, new_screens, tried, exited, finding } in cases {
            if let Some(suspect) = finding {
                let direct = direct.iter().map(|&index| &atoms[index]).chain(atoms.last());
                self.result.finding = self.confirm(&suspect, &direct.cloned().collect::<Vec<Step>>())?;
                self.result.progress.shrinking = None;
                if self.result.finding.is_none() {
                    if matches!(suspect.fault, Fault::Hang(_)) && self.hang_limit < self.subject.timeout() {
                        // The program was only slow, so the case has more to show.
                        self.hang_limit *= 4;
                        return Ok(count - 1);
                    }
                    self.result.unconfirmed.get_or_insert(suspect);
                }
            }
            if self.settings.guided {
                let depths = self.planner.learn(&atoms, &new_screens);
                self.history.learn(&atoms, &depths, tried, exited);
            }
            let progress = &mut self.result.progress;
            progress.cases += 1;
            progress.steps += atoms.len() as u64;
            progress.screens = self.planner.screens();
        }
        Ok(count)
    }

    /// The suspect, shrunk, if a script would show it. `direct` is its atoms without their detours.
    fn confirm(&mut self, suspect: &Finding, direct: &[Step]) -> Result<Option<Finding>> {
        let quick = Pace::Quick(self.hang_limit);
        let shorter = self.subject.replay(direct, quick)?.filter(|seen| seen.fault.is_like(&suspect.fault));
        let seen = shorter.map_or_else(|| self.replay(suspect, quick), |seen| Ok(Some(seen)))?;
        let Some(seen) = seen else { return Ok(None) };
        let shrunk = self.shrink(seen, quick)?;
        let confirmed = match self.replay(&shrunk, Pace::Full) {
            Err(_) if interrupted() => return Ok(Some(shrunk)),
            confirmed => confirmed?,
        };
        if confirmed.is_some() || matches!(suspect.fault, Fault::Hang(_)) {
            return Ok(confirmed);
        }
        // The shrunk steps owed their fault to the short waits or to chance.
        self.replay(suspect, Pace::Full)?.map(|seen| self.shrink(seen, Pace::Full)).transpose()
    }

    fn replay(&self, finding: &Finding, pace: Pace) -> Result<Option<Finding>> {
        // A replay that does not hang is the usual sign of a slow machine, not of a rare bug.
        let replays = if matches!(finding.fault, Fault::Hang(_)) { 1 } else { MAX_REPLAYS };
        for _ in 0..replays {
            let again = self.subject.replay(&finding.atoms, pace)?;
            if again.as_ref().is_some_and(|again| again.fault.is_like(&finding.fault)) {
                return Ok(again);
            }
        }
        Ok(None)
    }

    fn shrink(&mut self, finding: Finding, pace: Pace) -> Result<Finding> {
        let deadline = self.settings.time.map(|time| Instant::now() + MIN_SHRINK_TIME.max(time / 2));
        let fault = finding.fault.clone();
        self.result.progress.shrinking = Some(finding.inputs());
        self.result.partly_shrunk = false;
        shrink(finding, self.subject.setup.delays().key, |atoms| {
            self.result.partly_shrunk |= deadline.is_some_and(|end| Instant::now() >= end);
            if self.result.partly_shrunk || !atoms.iter().all(|atom| self.settings.inputs.allows(atom)) {
                return Ok(None);
            }
            (self.report)(&self.result.progress);
            let found = self.subject.replay(atoms, pace);
            if interrupted() {
                // What has been found is worth keeping.
                self.result.partly_shrunk = true;
                return Ok(None);
            }
            if let Ok(Some(found)) = &found
                && found.fault.is_like(&fault)
            {
                self.result.progress.shrinking = Some(found.inputs());
            }
            found
        })
    }
}

/// What the jobs of a round share.
#[derive(Clone, Copy)]
struct Round<'a> {
    subject: &'a Subject,
    pace: Pace,
    inputs: &'a Inputs,
    history: Option<&'a KeyHistory>,
}

impl Round<'_> {
    fn run_case(self, plan: &Plan, abandoned: impl Fn() -> bool) -> Result<Case> {
        let (mut session, mut watcher) = (self.subject.start(self.pace)?, Watcher::default());
        let mut chooser = Chooser::new(plan.seed, self.inputs, self.history, session.screen().size());
        let (mut path, mut finding) = (plan.path.iter().cloned(), None);
        while finding.is_none() && !session.is_over() && !abandoned() {
            session.show(&mut watcher);
            let timer = session.next_timer();
            let next = path
                .next()
                .map_or_else(|| chooser.next(session.screen(), &watcher, timer), |atom| Ok(Some(atom)));
            let Some(atom) = next? else { break };
            finding = session.give(&atom)?;
        }
        let direct = watcher.direct();
        let (exited, atoms) = (session.is_over(), std::mem::take(&mut session.atoms));
        Ok(Case { atoms, direct, new_screens: watcher.new_screens, tried: chooser.tried, exited, finding })
    }
}
