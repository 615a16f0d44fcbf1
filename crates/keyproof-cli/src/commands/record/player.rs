//! Playing a script's steps where the user can watch them.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::Context;
use keyproof::internal::record::{Playback, Recorder};
use keyproof::internal::run::interrupt;

use super::console;
use super::paint::Note;
use super::session::{Ending, Session};

/// How often the screen is painted while steps are played.
const FRAME_TIME: Duration = Duration::from_millis(20);

/// The usual pause after a step. It is shorter where all of them would add up to more than the limit.
const DELAY: Duration = Duration::from_millis(100);
const MAX_TOTAL_DELAY: Duration = Duration::from_secs(3);

/// Ctrl+C, as it arrives in raw mode.
const INTERRUPT: u8 = 0x03;

/// How much of a script to play.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extent {
    /// The steps before this line.
    Before(usize),
    OneStep,
    AllSteps,
    /// All steps, and the checks with which a test ends.
    WholeTest,
}

impl Session {
    /// Plays steps, pausing for `delay` before each. Returns how they went, or else why the user left.
    pub(crate) fn play(
        &mut self,
        playback: &mut Playback,
        extent: Extent,
        delay: Option<Duration>,
    ) -> anyhow::Result<Result<keyproof::Result<()>, Ending>> {
        let steps = u32::try_from(playback.steps_left()).unwrap_or(u32::MAX).max(1);
        let delay = delay.unwrap_or(DELAY.min(MAX_TOTAL_DELAY / steps));
        let Self { recorder, console, painter, .. } = self;
        let (screen, note) = (recorder.mirror(), Mutex::new(String::new()));
        let mut watch = || -> anyhow::Result<Option<Ending>> {
            let screen = screen.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let text = note.lock().unwrap_or_else(PoisonError::into_inner).clone();
            console.write(&painter.paint(&screen, console::size(), Note { text: &text, insists: true }))?;
            let cancelled = console.read()?.contains(&INTERRUPT).then_some(signal_hook::consts::SIGINT);
            Ok(console.fatal_signal().or(cancelled).map(Ending::Signalled))
        };
        // A step blocks until it is done, so another thread plays while this one paints.
        std::thread::scope(|scope| {
            let ((done, result), (cancel, cancelled)) = (mpsc::channel(), mpsc::channel::<()>());
            let note = &note;
            let announce = move |text: String| {
                *note.lock().unwrap_or_else(PoisonError::into_inner) = text;
                let _ = cancelled.recv_timeout(delay);
            };
            scope.spawn(move || done.send(play(playback, recorder, extent, announce)));
            let ending = loop {
                match result.recv_timeout(FRAME_TIME) {
                    Ok(played) => return Ok(Ok(played)),
                    Err(RecvTimeoutError::Disconnected) => anyhow::bail!("playing the script failed"),
                    Err(RecvTimeoutError::Timeout) => {}
                }
                if let Some(ending) = watch().context("cannot use this terminal").transpose() {
                    break ending;
                }
            };
            interrupt();
            drop(cancel);
            ending.map(Err)
        })
    }
}

fn play(
    playback: &mut Playback,
    recorder: &mut Recorder,
    extent: Extent,
    announce: impl Fn(String),
) -> keyproof::Result<()> {
    while let Some((line, step)) = playback.next_line() {
        if matches!(extent, Extent::Before(end) if line >= end) {
            break;
        }
        announce(format!("playing line {line}: {step}"));
        playback.step(recorder)?;
        if matches!(extent, Extent::OneStep) {
            break;
        }
    }
    if matches!(extent, Extent::WholeTest) { playback.check_end(recorder) } else { Ok(()) }
}
