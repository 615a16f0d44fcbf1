//! The loop between the user and the program.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use keyproof::internal::{Attention, Live};
use keyproof::{Exit, Key, Press, Size, Step};
use keyproof_vt::Emulator;

use super::console::{self, Console};
use super::cues::Cues;
use super::decode::{Decoder, Input, meant};
use super::mouse::{Gesture, Pointer};
use super::paint::{Note, Painter, leftover};
use super::recording::Recording;

/// How long the rest of a key's sequence, and of a paste, may take to arrive.
const KEY_GAP: Duration = Duration::from_millis(30);
const PASTE_GAP: Duration = Duration::from_secs(2);

/// Dragging a window's corner gives many sizes. One counts when it has lasted this long.
const RESIZE_GAP: Duration = Duration::from_millis(100);

/// A replay gives a key only to a program that waits for one, so the recorder too holds it back: for
/// `GRACE` from a program that is never at rest, for `DOUBT` from one that may have begun to poll,
/// and for `HOLD` from one that is not reading. If it ends meanwhile, the key is not recorded.
const GRACE: Duration = Duration::from_millis(50);
const DOUBT: Duration = Duration::from_secs(1);
const HOLD: Duration = Duration::from_secs(3);

/// The longest that Ctrl+C and the hotkeys wait. Keys held ahead of Ctrl+C or the stop key are then dropped.
const HASTE: Duration = Duration::from_millis(500);

/// Text that appears this long after the last input may be an answer that a replay cannot foresee.
const LATE: Duration = Duration::from_millis(50);

/// How often the program is looked at while a key is held back.
const GLANCE: Duration = Duration::from_millis(1);

/// How long a synchronized update may keep the screen from being painted.
const LONGEST_UPDATE: Duration = Duration::from_millis(200);

/// The keys that the recorder keeps for itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hotkeys {
    snap: Key,
    stop: Key,
}

impl Hotkeys {
    pub(super) fn new(snap: Key, stop: Key) -> anyhow::Result<Self> {
        let hotkeys = Self { snap: as_decoded(snap)?, stop: as_decoded(stop)? };
        ensure!(hotkeys.snap != hotkeys.stop, "{snap} cannot both take a frame and stop the recording");
        Ok(hotkeys)
    }
}

/// The name under which a key arrives: to a terminal, Ctrl+5 is Ctrl+].
fn as_decoded(key: Key) -> anyhow::Result<Key> {
    let mut decoder = Decoder::default();
    let mut inputs = decoder.feed(&Emulator::new(Size::default()).encode_key(key).unwrap_or_default());
    inputs.extend(decoder.flush());
    match inputs[..] {
        [Input::Key(decoded, _)] => Ok(decoded),
        _ => anyhow::bail!("{key} cannot be a hotkey, since most terminals cannot send it"),
    }
}

/// Why a recording ended.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    /// The program exited, or the user stopped it.
    Finished,
    /// The recorder itself got this signal.
    Signalled(i32),
}

/// Something that the user did, and that waits its turn.
#[derive(Debug)]
enum Action {
    /// A step, and the bytes to send instead if the program's terminal has no such key.
    Step(Step, Option<Vec<u8>>),
    Gesture(Gesture),
    /// The later lines of a step that is already recorded.
    Rest(Vec<u8>),
    Snap,
    Stop,
}

pub(super) struct Session {
    live: Live,
    console: Console,
    hotkeys: Hotkeys,
    decoder: Decoder,
    pointer: Pointer,
    painter: Painter,
    recording: Recording,
    cues: Cues,
    /// Each action with the time at which it came.
    queue: VecDeque<(Action, Instant)>,
    exit: Option<Exit>,
    /// Whether the program blocked on the terminal for its last key, and so does not poll.
    blocks: bool,
    /// The terminal's size, and since when it has had it without the program being told.
    room: Size,
    resized: Option<Instant>,
    follows_size: bool,
    /// What to tell the user instead of the hotkeys, until the next key.
    note: Option<String>,
    bells: u64,
    last_read: Instant,
    last_given: Instant,
    last_painted: Instant,
}

impl Session {
    pub(super) fn new(live: Live, console: Console, hotkeys: Hotkeys, follows_size: bool) -> Self {
        let now = Instant::now();
        Self {
            room: live.emulator().size(),
            live,
            console,
            hotkeys,
            decoder: Decoder::default(),
            pointer: Pointer::default(),
            painter: Painter::default(),
            recording: Recording::default(),
            cues: Cues::default(),
            queue: VecDeque::new(),
            exit: None,
            blocks: false,
            resized: None,
            follows_size,
            note: None,
            bells: 0,
            last_read: now,
            last_given: now,
            last_painted: now,
        }
    }

    /// Records to the end, then ends the program and hands the terminal back. The recording is whole
    /// up to that point even if there was an error.
    pub(super) fn run(mut self) -> (Recording, anyhow::Result<Ending>) {
        let ending = self.converse();
        let Self { live, console, mut recording, exit, room, .. } = self;
        drop(console);
        let full_screen = live.emulator().modes().alternate_screen;
        if !full_screen {
            let _ = crate::output::emit(leftover(&live.emulator().screen(), room));
        }
        recording.finish(live.picture(), full_screen, exit);
        (recording, ending)
    }

    fn converse(&mut self) -> anyhow::Result<Ending> {
        loop {
            if let Some(signal) = self.console.fatal_signal() {
                return Ok(Ending::Signalled(signal));
            }
            self.listen().context("cannot read this terminal")?;
            if let Some(attention) = self.next_is_due()?
                && let Some((action, _)) = self.queue.pop_front()
            {
                self.cues.observe(&self.live.picture(), self.last_given.elapsed() >= LATE);
                if let Some(cue) = self.cues.take().filter(|_| !matches!(action, Action::Rest(_))) {
                    self.recording.cue(cue, attention != Attention::Elsewhere);
                }
                match action {
                    Action::Stop => return Ok(Ending::Finished),
                    action => self.perform(action)?,
                }
            }
            self.exit = self.live.pump()?;
            if self.exit.is_some() {
                return Ok(Ending::Finished);
            }
            self.cues.observe(&self.live.picture(), self.last_given.elapsed() >= LATE);
            self.show().context("cannot write to this terminal")?;
            self.live.pause(self.console.sources(), self.time_to_spare())?;
        }
    }

    /// Queues what the user has done since the last call.
    fn listen(&mut self) -> std::io::Result<()> {
        let now = Instant::now();
        let room = console::size();
        if std::mem::replace(&mut self.room, room) != room && self.follows_size {
            self.resized = Some(now);
        }
        let bytes = self.console.read()?;
        if self.resized.take_if(|since| !bytes.is_empty() || now - *since >= RESIZE_GAP).is_some() {
            self.queue.push_back((Action::Step(Step::Resize(room), None), now));
        }
        let inputs = if !bytes.is_empty() {
            self.last_read = now;
            self.decoder.feed(&bytes)
        } else if self.decoder_deadline().is_some_and(|deadline| now >= deadline) {
            self.decoder.flush()
        } else {
            Vec::new()
        };
        for input in inputs {
            let action = self.action_for(input);
            self.queue.extend(action.map(|action| (action, now)));
        }
        Ok(())
    }

    fn decoder_deadline(&self) -> Option<Instant> {
        let gap = if self.decoder.is_pasting() { PASTE_GAP } else { KEY_GAP };
        self.decoder.is_unsure().then(|| self.last_read + gap)
    }

    fn action_for(&mut self, input: Input) -> Option<Action> {
        Some(match input {
            Input::Key(key, _) if key == self.hotkeys.snap => Action::Snap,
            Input::Key(key, _) if key == self.hotkeys.stop => Action::Stop,
            Input::Key(key, bytes) => {
                let key = meant(key, &bytes, self.live.emulator());
                Action::Step(Step::Press(vec![Press::new(key, 1)]), Some(bytes))
            }
            Input::Paste(bytes) if bytes.is_empty() => return None,
            Input::Paste(bytes) => {
                let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
                Action::Step(Step::Paste(text), None)
            }
            Input::Mouse(report) => Action::Gesture(self.pointer.follow(report)?),
            Input::Unknown(bytes) => Action::Step(Step::Send(bytes), None),
        })
    }

    /// What the program is doing, if the time has come for the first action of the queue.
    fn next_is_due(&mut self) -> keyproof::Result<Option<Attention>> {
        let Some((action, came)) = self.queue.front() else { return Ok(None) };
        let attention = self.live.attention()?;
        let waited = self.last_given.max(*came).elapsed();
        let limit = match attention {
            Attention::Gone => return Ok(None),
            Attention::Waiting => Duration::ZERO,
            Attention::Doubtful if self.blocks => DOUBT,
            Attention::Divided | Attention::Doubtful => GRACE,
            Attention::Elsewhere if matches!(action, Action::Snap) => HASTE,
            Attention::Elsewhere => HOLD,
        };
        if waited >= limit {
            self.blocks = attention != Attention::Doubtful;
            return Ok(Some(attention));
        }
        let is_urgent = |(action, came): &(Action, Instant)| {
            came.elapsed() >= HASTE
                && match action {
                    Action::Step(step, _) => self.live.interrupts(step),
                    other => matches!(other, Action::Stop),
                }
        };
        // The tty too throws away what was typed ahead of an interrupt.
        if waited >= HASTE
            && let Some(urgent) = self.queue.iter().position(is_urgent)
        {
            self.queue.drain(..urgent);
            return Ok(Some(attention));
        }
        Ok(None)
    }

    fn perform(&mut self, action: Action) -> keyproof::Result<()> {
        self.note = None;
        let is_new = !matches!(action, Action::Rest(_));
        let step = match action {
            Action::Step(step, Some(bytes)) if self.live.encode(&step).is_err() => Some(Step::Send(bytes)),
            Action::Step(Step::Resize(size), _) if size == self.live.emulator().size() => None,
            Action::Step(step, _) => Some(step),
            Action::Gesture(gesture) => gesture.step(self.live.emulator()),
            Action::Rest(bytes) => Some(Step::Send(bytes)),
            Action::Snap | Action::Stop => {
                let frames = self.recording.snap(self.live.picture());
                self.note = Some(format!("took frame {frames}"));
                None
            }
        };
        let Some(step) = step else { return Ok(()) };
        let (before, full_screen) = (self.live.picture(), self.live.emulator().modes().alternate_screen);
        let rest = match self.live.give(&step) {
            Err(error) if error.kind() == keyproof::ErrorKind::Limit => {
                self.note = Some("not sent: the line is too long for the tty".to_owned());
                return Ok(());
            }
            result => result?,
        };
        self.last_given = Instant::now();
        if is_new {
            self.recording.push(step, before, full_screen);
        }
        if !rest.is_empty() {
            self.queue.push_front((Action::Rest(rest), self.last_given));
        }
        Ok(())
    }

    fn show(&mut self) -> std::io::Result<()> {
        let emulator = self.live.emulator();
        self.console.follow(emulator.modes())?;
        if emulator.modes().synchronized_update && self.last_painted.elapsed() < LONGEST_UPDATE {
            return Ok(());
        }
        self.last_painted = Instant::now();
        let Hotkeys { snap, stop } = self.hotkeys;
        let note = self.note.clone().unwrap_or_else(|| format!("recording: {snap} snaps, {stop} stops"));
        let note =
            Note { text: &format!(" {note} "), insists: self.note.is_some() || self.recording.is_empty() };
        let mut out = self.painter.paint(&emulator.screen(), self.room, note);
        if std::mem::replace(&mut self.bells, emulator.bells()) != self.bells {
            out.push('\x07');
        }
        self.console.write(&out)
    }

    /// How long the loop may sleep if nothing wakes it.
    fn time_to_spare(&self) -> Duration {
        let updating = self.live.emulator().modes().synchronized_update;
        let deadlines = [
            self.queue.front().map(|_| Instant::now() + GLANCE),
            self.decoder_deadline(),
            self.resized.map(|since| since + RESIZE_GAP),
            updating.then(|| self.last_painted + LONGEST_UPDATE),
        ];
        let first = deadlines.into_iter().flatten().min();
        first.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
