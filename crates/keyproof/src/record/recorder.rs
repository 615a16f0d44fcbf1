//! A terminal that a person drives. It starts and encodes as a replay does, but never blocks.

use std::collections::VecDeque;
use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use keyproof_vt::{Emulator, Screen, Size};

use super::actions::{Action, UserInput};
use super::cues::Cues;
use super::hotkeys::Hotkeys;
use super::pauses::{self, Pause};
use super::readiness::{MAX_URGENT_HOLD, Readiness};
use super::recording::{Draft, Recording};
use crate::error::{ErrorKind, Result};
use crate::model::{Directive, Setup, Step};
use crate::process::broken;
use crate::script::Script;
use crate::settle::Goal;
use crate::terminal::encode::Input;
use crate::terminal::{Terminal, input};

/// Text that appears this long after the last input may be an answer that a replay cannot foresee.
const MIN_LATE_ANSWER: Duration = Duration::from_millis(50);

/// How often the program is sampled while a key is held back.
const SAMPLE_INTERVAL: Duration = Duration::from_millis(1);

/// A program that is being recorded.
pub struct Recorder {
    pub(super) terminal: Terminal,
    pub(super) directives: Vec<Directive>,
    user: UserInput,
    pub(super) recording: Recording,
    cues: Cues,
    /// On the virtual clock, where the program's time follows the user's.
    pause: Option<Pause>,
    /// Those pauses go into the script. They cannot if it has delays of its own.
    keeps_pauses: bool,
    /// While debugging: what to tell the user, and whether they have asked for the script's next step.
    status: Option<String>,
    wants_step: bool,
    /// Each action with the time at which it came.
    queue: VecDeque<(Action, Instant)>,
    /// Whether the program blocked on the terminal for its last key, and so does not poll.
    blocked_before: bool,
    /// What to tell the user instead of the hotkeys, until the next key.
    news: Option<String>,
    last_given: Instant,
}

impl Recorder {
    /// Starts a script's program, under its first terminal type.
    pub(super) fn start(script: &Script, hotkeys: Hotkeys) -> Result<Self> {
        let delays = script.setup.delays();
        let keeps_pauses =
            script.setup.virtual_start().is_some() && delays.key.is_zero() && delays.snap.is_zero();
        // Pauses cannot be kept without the virtual clock, so there is no falling back.
        let terminal = Terminal::start(&Setup { strict: keeps_pauses, ..script.setup.clone() })?;
        Ok(Self {
            pause: Pause::begin(&terminal),
            keeps_pauses,
            status: None,
            wants_step: false,
            terminal,
            directives: script.directives.iter().map(|line| line.item.clone()).collect(),
            user: UserInput::new(hotkeys),
            recording: Recording::default(),
            cues: Cues::default(),
            queue: VecDeque::new(),
            blocked_before: false,
            news: None,
            last_given: Instant::now(),
        })
    }

    /// The emulator that the program writes to, and that answers its queries.
    pub fn emulator(&self) -> &Emulator {
        &self.terminal.emulation.emulator
    }

    /// The screen to show the user. It hides what a script has typed with `type env`.
    pub fn shown_screen(&self) -> Screen {
        self.terminal.emulation.screen_without_secrets()
    }

    /// A few words for the user, and whether they matter enough to cover the program's text.
    pub fn note(&self) -> (String, bool) {
        let Hotkeys { snap, stop } = self.user.hotkeys;
        let news =
            self.terminal.process.stopped.then(|| "the program is stopped: any key resumes it".to_owned());
        match (news.or_else(|| self.news.clone()), &self.status) {
            (Some(news), _) => (news, true),
            (None, Some(status)) => {
                (format!("{snap} steps, {stop} quits | {status}"), self.recording.is_empty())
            }
            (None, None) => (format!("recording: {snap} snaps, {stop} stops"), self.recording.is_empty()),
        }
    }

    /// Gives the user the keyboard, after steps of a script were played.
    pub(super) fn hand_over(&mut self) {
        (self.pause, self.last_given) = (Pause::begin(&self.terminal), Instant::now());
        (self.cues, self.news) = (Cues::default(), None);
        self.look_for_cues();
        self.cues.take();
    }

    /// The same for debugging. The user is told `status`, and the key for a frame asks for the next step.
    pub fn debug(&mut self, status: String) {
        self.hand_over();
        (self.recording, self.status, self.wants_step) = (Recording::default(), Some(status), false);
    }

    /// Whether [`Recorder::advance`] returned false because the user asked for the next step.
    pub fn wants_step(&self) -> bool {
        self.wants_step
    }

    /// The user's window has this size now.
    pub fn resize(&mut self, size: Size) {
        self.user.resize(size);
    }

    /// Takes in what the user has typed since the last call, which may be nothing.
    pub fn receive(&mut self, bytes: &[u8]) {
        let actions = self.user.receive(bytes, &self.terminal.emulation.emulator);
        let now = Instant::now();
        self.queue.extend(actions.into_iter().map(|action| (action, now)));
    }

    /// Gives the program the next input if it is due, and reads its output. Returns false once the
    /// program has exited or the user has stopped the recording.
    pub fn advance(&mut self) -> Result<bool> {
        if let Some(readiness) = self.next_is_due()?
            && let Some((action, _)) = self.queue.pop_front()
        {
            self.look_for_cues();
            if !self.recording.uses_curses {
                self.recording.uses_curses = self.terminal.process.has_curses_loaded();
            }
            let cue = self.cues.take().filter(|_| !matches!(action, Action::Rest(_)));
            if let Some(pause) = self.pause.as_ref().filter(|_| self.keeps_pauses) {
                self.recording.pause(pause.step());
            } else if let Some(cue) = cue {
                self.recording.cue(cue, readiness != Readiness::Busy);
            }
            match action {
                Action::Stop => return Ok(false),
                Action::Snap if self.status.is_some() => {
                    self.wants_step = true;
                    return Ok(false);
                }
                Action::Step(Step::Press(_) | Step::Paste(_) | Step::Send(_), _)
                    if self.terminal.process.stopped =>
                {
                    self.recording.stopped();
                    self.perform(Step::Signal("CONT".parse()?))?;
                }
                Action::Snap => {
                    let screen = self.screen();
                    self.news = Some(format!("took frame {}", self.recording.snap(screen)));
                }
                Action::Rest(input) => _ = self.give(&input)?,
                Action::Gesture(gesture) => {
                    gesture.step(self.emulator()).map_or(Ok(()), |step| self.perform(step))?
                }
                Action::Step(step, Some(bytes)) if !self.can_encode(&step) => {
                    self.perform(Step::Send(bytes))?
                }
                Action::Step(Step::Resize(size), _) if size == self.emulator().size() => {}
                Action::Step(step, _) => self.perform(step)?,
            }
            self.pause = Pause::begin(&self.terminal);
        }
        if let Some(pause) = &self.pause {
            let ended = self.terminal.process.exit().is_some();
            self.recording.pause(pause.step().filter(|_| ended && self.keeps_pauses));
            self.look_for_cues();
            return Ok(!ended);
        }
        let Terminal { process, emulation, .. } = &mut self.terminal;
        let exit = process.read_exit().map_err(broken)?;
        process.read_stopped(true);
        process.pty.pump(emulation).and_then(|_| process.pty.answer()).map_err(broken)?;
        self.look_for_cues();
        Ok(exit.is_none())
    }

    /// Blocks until there is something to do: the program writes or ends, one of `others` is readable,
    /// something queued is due, or `limit` passes.
    pub fn pause(&self, others: &[BorrowedFd<'_>], limit: Duration) -> Result<()> {
        let deadlines = [
            self.queue.front().map(|_| Instant::now() + SAMPLE_INTERVAL),
            self.user.deadline(),
            self.pause.as_ref().map(|_| Instant::now() + pauses::TICK),
        ];
        let left = deadlines
            .into_iter()
            .flatten()
            .map(|deadline| deadline.saturating_duration_since(Instant::now()));
        self.terminal.process.pause(others, left.fold(limit, Duration::min))
    }

    /// Ends the program. Returns the script, and if any answer came late, another that waits for each
    /// with an `expect`.
    pub(super) fn finish(mut self) -> (Draft, Option<Draft>) {
        let screen = self.screen();
        self.recording.finish(screen, self.emulator().modes().alternate_screen, self.terminal.process.exit());
        self.recording.drafts(&self.directives)
    }

    /// The screen as a frame would have it.
    fn screen(&mut self) -> Screen {
        self.terminal.emulation.masked_screen().clone()
    }

    fn look_for_cues(&mut self) {
        self.cues
            .observe(self.terminal.emulation.masked_screen(), self.last_given.elapsed() >= MIN_LATE_ANSWER);
    }

    /// What the program is doing, if the time has come for the first action of the queue.
    fn next_is_due(&mut self) -> Result<Option<Readiness>> {
        let is_rest = matches!(self.queue.front(), Some((Action::Rest(_), _)));
        let is_ahead = match &mut self.pause {
            Some(pause) if !is_rest => !pause.catch_up(&mut self.terminal)? && self.keeps_pauses,
            _ => false,
        };
        let Some((action, came)) = self.queue.front() else { return Ok(None) };
        let (is_snap, waited) = (matches!(action, Action::Snap), self.last_given.max(*came).elapsed());
        let readiness = if self.pause.is_none() {
            let Terminal { settler, process, emulation, .. } = &mut self.terminal;
            Readiness::of(&settler.sample(process, emulation)?)
        } else {
            let goal = match action {
                Action::Snap | Action::Stop if self.status.is_some() => Goal::Paused,
                Action::Snap | Action::Stop => Goal::Stable,
                Action::Step(step, _) if self.interrupts(step) => Goal::Interruptible,
                _ => Goal::Waiting,
            };
            if !is_ahead && Pause::meets(&mut self.terminal, goal)? {
                Readiness::Waiting
            } else {
                Readiness::Busy
            }
        };
        if self.terminal.process.exit().is_some() {
            return Ok(None);
        }
        if waited >= readiness.max_hold(self.blocked_before, is_snap) {
            self.blocked_before = readiness != Readiness::MayPoll;
            return Ok(Some(readiness));
        }
        let is_urgent = |(action, came): &(Action, Instant)| {
            came.elapsed() >= MAX_URGENT_HOLD
                && match action {
                    Action::Step(step, _) => self.interrupts(step),
                    other => matches!(other, Action::Stop),
                }
        };
        // The tty too throws away what was typed ahead of an interrupt.
        if waited >= MAX_URGENT_HOLD
            && let Some(urgent) = self.queue.iter().position(is_urgent)
        {
            self.queue.drain(..urgent);
            return Ok(Some(readiness));
        }
        Ok(None)
    }

    fn interrupts(&self, step: &Step) -> bool {
        Input::of(step).any(|input| input::interrupts(&self.terminal, &input))
    }

    fn can_encode(&self, step: &Step) -> bool {
        Input::of(step)
            .all(|input| input.encode(&self.terminal.emulation, &self.terminal.process.modes).is_ok())
    }

    /// Gives the program the first input of a step, queues the others, and records the step.
    fn perform(&mut self, step: Step) -> Result<()> {
        let (before, full_screen) = (self.screen(), self.emulator().modes().alternate_screen);
        let inputs: Vec<Input> = Input::of(&step).collect();
        let Some((first, later)) = inputs.split_first() else { return Ok(()) };
        later
            .iter()
            .rev()
            .for_each(|input| self.queue.push_front((Action::Rest(input.clone()), Instant::now())));
        if self.give(first)? {
            self.recording.push(step, before, full_screen);
        }
        Ok(())
    }

    /// Returns whether the input could be sent.
    fn give(&mut self, input: &Input) -> Result<bool> {
        self.news = match input::give(&mut self.terminal, input, "") {
            Ok(rest) => {
                self.last_given = Instant::now();
                rest.into_iter()
                    .for_each(|rest| self.queue.push_front((Action::Rest(rest), self.last_given)));
                None
            }
            Err(error) if error.kind() == ErrorKind::Limit => {
                Some("not sent: the line is too long for the tty".to_owned())
            }
            Err(error) if error.kind() == ErrorKind::Input => Some(format!("not sent: {}", error.message())),
            Err(error) => return Err(error),
        };
        Ok(self.news.is_none())
    }
}
