//! Taking frames, and keeping what goes into the snapshot beside them.

use super::{Terminal, wait};
use crate::error::Result;
use crate::model::{Attachment, FirstRelease, Frame};
use crate::settle::Goal;
use crate::terminal::transcript::EventKind;

/// What a test has taken so far.
#[derive(Debug, Default)]
pub(crate) struct Taken {
    pub(super) frames: usize,
    /// How many reports those frames hold.
    reports: usize,
    /// What `attach` has found that is not yet in a snapshot, each after how many frames.
    pub(crate) attachments: Vec<(usize, Attachment)>,
}

impl Taken {
    pub(super) fn attach(&mut self, attachment: Attachment) {
        self.attachments.push((self.frames, attachment));
    }

    /// The text of the newest attachment.
    pub(crate) fn last_attached(&self) -> Option<String> {
        self.attachments.last().map(|(_, attachment)| attachment.text.clone())
    }
}

/// Performs a `snap`. A frame with no name gets its number.
pub(super) fn take(terminal: &mut Terminal, name: Option<&str>) -> Result<Frame> {
    terminal.settler.prepare_for(Goal::Stable);
    wait::until(terminal, None, |terminal, sample| {
        let settled = terminal.settler.check(Goal::Stable, sample);
        Ok(settled.map(|()| terminal.settler.frame_taken(sample)).map_err(Into::into))
    })?;
    terminal.process.reports.refresh()?;
    terminal.taken.frames += 1;
    terminal.checks.saw_something = true;
    let name = name.map_or_else(|| terminal.taken.frames.to_string(), str::to_owned);
    terminal.emulation.record(|| EventKind::Frame(name.clone()));
    let mut reports = masked_reports(terminal, terminal.taken.reports);
    if terminal.process.exit().is_none() {
        reports.truncate(terminal.process.reports.finished().saturating_sub(terminal.taken.reports));
    }
    let mut frame = current(terminal, name, reports);
    frame.first_release = as_first_released(terminal, &frame);
    terminal.taken.reports += frame.reports.len();
    Ok(frame)
}

/// A frame of the screen as it is now.
pub(crate) fn current(terminal: &mut Terminal, name: String, reports: Vec<String>) -> Frame {
    Frame {
        name,
        screen: terminal.emulation.masked_screen().clone(),
        bells: terminal.emulation.emulator.bells(),
        reports,
        exit: terminal.process.exit(),
        first_release: FirstRelease::default(),
    }
}

pub(crate) fn masked_reports(terminal: &Terminal, skipped: usize) -> Vec<String> {
    let lines = terminal.process.reports.lines.iter().skip(skipped);
    lines.map(|line| terminal.emulation.masks().line(line)).collect()
}

fn as_first_released(terminal: &mut Terminal, frame: &Frame) -> FirstRelease {
    let Terminal { process, emulation, taken, .. } = terminal;
    // Without masks of its own, a frame can differ only in how the folder's name is hidden.
    if !emulation.masks().has_given() && *emulation.screen() == frame.screen {
        return FirstRelease::default();
    }
    let (screen, masks) = (emulation.screen().clone(), emulation.masks());
    let reports = process.reports.lines.iter().skip(taken.reports).take(frame.reports.len());
    let reports: Vec<String> = reports.map(|line| masks.report_as_first_released(line)).collect();
    let screen = masks.screen_as_first_released(screen);
    let differing = screen.filter(|screen| *screen != frame.screen || reports != frame.reports);
    FirstRelease(differing.map(|screen| Box::new((screen, reports))))
}
