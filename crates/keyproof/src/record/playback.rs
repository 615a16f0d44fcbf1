//! Playing a script a step at a time on a recorder's terminal, so that a person can watch and take over.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use keyproof_vt::Screen;

use super::hotkeys::Hotkeys;
use super::recorder::Recorder;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Exit, Step};
use crate::process::check_interrupt;
use crate::script::{Line, Script};
use crate::settle::Goal;
use crate::settle::thresholds::MAX_ANSWER_TIMER;
use crate::snapshot::{Block, Snapshot, SnapshotFile};
use crate::suite::Test;
use crate::suite::run::{checks_something, play};
use crate::terminal::{ending, wait};
use crate::text::{printable, shown};

/// A script under one terminal type, and how far it has been played.
#[derive(Debug)]
pub struct Playback {
    script: Script,
    /// The place in the script's steps of the next one.
    next: usize,
    /// The stored frames and attachments that are still to come, and the file that they are from.
    expected: VecDeque<Block>,
    snapshot: String,
    /// The whole snapshot. A way of ending that it holds is no failure.
    stored: Snapshot,
    /// How the last frame differs from the stored one, in colour.
    difference: String,
}

impl Playback {
    /// Starts the test's program under one of its terminal types. No step is played yet.
    pub fn start(test: &Test, term: &str, hotkeys: Hotkeys) -> Result<(Self, Recorder)> {
        test.check_needs(true)?;
        let mut script = test.script.clone();
        term.clone_into(&mut script.setup.term);
        let stored = SnapshotFile::read(&test.snapshot)?.map(|stored| stored.parse()).unwrap_or_default();
        let mut is_ours = true;
        let ours = stored.blocks.iter().filter(|block| {
            if let Block::Term(name) = block {
                is_ours = name == term;
            }
            is_ours
        });
        let expected =
            ours.filter(|block| matches!(block, Block::Frame(_) | Block::Attachment(_))).cloned().collect();
        let recorder =
            Recorder::start(&script, hotkeys).map_err(|error| script.blame(&script.run_place(), error))?;
        let snapshot = shown(&test.snapshot);
        Ok((Self { script, next: 0, expected, snapshot, stored, difference: String::new() }, recorder))
    }

    /// The number and the text of the line that is played next.
    pub fn next_line(&self) -> Option<(usize, String)> {
        let line = self.script.steps.get(self.next)?;
        Some((line.number, printable(&line.item.to_string())))
    }

    /// The number of the line that was played last.
    pub fn last_line(&self) -> usize {
        self.next.checked_sub(1).map_or(self.script.run_line, |last| self.script.steps[last].number)
    }

    /// How many steps have not been played.
    pub fn steps_left(&self) -> usize {
        self.script.steps.len() - self.next
    }

    /// Plays the next step. A frame that is not the stored one is a failure.
    pub fn step(&mut self, recorder: &mut Recorder) -> Result<()> {
        let Some(line) = self.script.steps.get(self.next).cloned() else { return Ok(()) };
        self.next += 1;
        self.play(&line, recorder)
    }

    /// Does what a test does after its last step.
    pub fn check_end(&mut self, recorder: &mut Recorder) -> Result<()> {
        let place = self.script.last_place();
        let checked = if !checks_something(&self.script) {
            self.play(&place.with(Step::Snap(None)), recorder)
        } else {
            ending::await_last_answer(&mut recorder.terminal)
        };
        let is_stored = recorder
            .terminal
            .process
            .exit()
            .is_some_and(|exit| exit != Exit::Code(0) && self.stored.holds_exit(exit));
        checked
            .and_then(|()| if is_stored { Ok(()) } else { ending::check(&mut recorder.terminal) })
            .map_err(|error| self.script.blame(&place, error))
    }

    /// How the frame that failed differs from the stored one. It is empty after any other failure.
    pub fn difference(&self) -> &str {
        &self.difference
    }

    /// Gives the user the keyboard, and has the recorder's script begin with the lines that have been played.
    /// Returns false if the program has ended, so that there is nothing to record.
    pub fn begin_recording(&self, recorder: &mut Recorder) -> Result<bool> {
        // A step that gives input does not wait for the answer, which may be an exit. A program that is
        // busy for longer can be recorded all the same.
        let _ = recorder.terminal.within(MAX_ANSWER_TIMER, |terminal| wait::settle(terminal, Goal::Waiting));
        check_interrupt()?;
        let kept = self.next_line().map_or(usize::MAX, |(number, _)| number - 1);
        let lines: Vec<&str> = self.script.text.lines().take(kept).collect();
        recorder.recording.opening = lines.join("\n").trim_end_matches('\n').to_owned() + "\n";
        recorder.directives.clear();
        recorder.hand_over();
        Ok(recorder.terminal.process.exit().is_none())
    }

    fn play(&mut self, line: &Line<Step>, recorder: &mut Recorder) -> Result<()> {
        self.difference.clear();
        let Recorder { terminal, recording, .. } = recorder;
        let mut taken = None;
        play(&self.script, [line], terminal, |frame, _| {
            recording.played_frame(frame.screen.clone());
            taken = Some(Block::Frame(frame));
        })?;
        let attached =
            || terminal.taken.attachments.pop().map(|(_, attachment)| Block::Attachment(attachment));
        let Some(actual) = taken.or_else(attached) else { return Ok(()) };
        let Some(expected) = self.expected.pop_front() else { return Ok(()) };
        let what = if actual.frame().is_some() { "frame" } else { "attachment" };
        let [expected, actual] = [expected, actual].map(|block| Snapshot { blocks: vec![block] });
        if actual.matches(&expected.to_string()) {
            return Ok(());
        }
        self.difference = expected.diff(&actual, true);
        let error = Error::new(ErrorKind::Unmet, format!("this {what} differs from {}", self.snapshot));
        Err(self.script.blame(line, error))
    }
}

impl Recorder {
    /// A copy of the screen that is kept up to date, for another thread to show while steps are played.
    pub fn mirror(&mut self) -> Arc<Mutex<Screen>> {
        let screen = Arc::new(Mutex::new(self.shown_screen()));
        self.terminal.emulation.mirror = Arc::downgrade(&screen);
        screen
    }
}
