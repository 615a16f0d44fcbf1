//! A test as the page shows it: a step for each key, wait and frame, with the screen after it.

use std::collections::{BTreeMap, HashMap, VecDeque};

use crate::error::{Error, ErrorKind};
use crate::model;
use crate::script::Script;
use crate::suite::{Outcome, Run, Test};
use crate::terminal::transcript::{EventKind, Transcript};
use crate::text::printable;
use keyproof_vt::{Position, Screen, Theme};
use serde::Serialize;

use super::expected::{Comparison, compare};
use super::output::Output;
use super::place::Place;
use crate::export::svg;

/// A run's last keys are shown, up to this many cells of screens: about 2,000 keys at 80x24.
const MAX_KEY_CELLS: usize = 4_000_000;

/// Past this much drawing, only the first step that went wrong has its screens.
const MAX_BYTES: usize = 8 << 20;

/// The most of a script's line that is shown.
const MAX_CHARS: usize = 200;

#[derive(Default, Serialize)]
pub(super) struct Timeline {
    /// Whether the expected side is the first of several runs, not the snapshot.
    varied: bool,
    steps: Vec<Step>,
    /// The text of the script lines that the steps are on.
    lines: BTreeMap<String, String>,
    /// Each distinct row of every screen, as SVG.
    rows: Vec<String>,
    output: Output,
    /// What the limits left out, in sentences.
    omitted: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Start,
    Key,
    /// An `expect` or a `sleep`, or whatever line the run failed on.
    #[default]
    Wait,
    Frame,
    /// What came after the last frame.
    End,
}

#[derive(Default, Serialize)]
struct Step {
    kind: Kind,
    label: String,
    line: Option<Place>,
    /// When it began, in seconds of the program's own time.
    at: f64,
    bad: bool,
    actual: Option<Picture>,
    expected: Option<Picture>,
    /// What to say in place of a picture.
    missing: Option<&'static str>,
    /// Runs of changed cells: row, column and length.
    changed: Vec<[u16; 3]>,
    notes: Vec<String>,
}

#[derive(Clone, Serialize)]
struct Picture {
    cols: u16,
    /// Indices into [`Timeline::rows`].
    rows: Vec<usize>,
}

impl Timeline {
    /// `None` if no program ran.
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        let script = Test::load(&outcome.path).ok()?.script;
        let timeline = Self { varied: outcome.varied, ..Self::default() };
        let mut builder = Builder {
            timeline,
            script: &script,
            rows: HashMap::new(),
            bytes: 0,
            shown: 0,
            now: 0.0,
            went_wrong: false,
            place: None,
            theme: Theme::default(),
        };
        let mut comparisons = compare(outcome).into_iter();
        for run in &outcome.runs {
            let Some(transcript) = &run.transcript else { break };
            builder.add_run(run, transcript, comparisons.next().unwrap_or_default().into());
            // Nothing after the first failure is compared.
            if run.error.is_some() {
                break;
            }
        }
        Some(builder.finish()).filter(|timeline| !timeline.steps.is_empty())
    }
}

struct Builder<'a> {
    timeline: Timeline,
    script: &'a Script,
    /// The index of each row drawn so far, and their size in all.
    rows: HashMap<String, usize>,
    bytes: usize,
    /// The steps from this one on wait for their screen, since a key's answer comes after the key.
    shown: usize,
    /// The time of the event that is being replayed, in seconds.
    now: f64,
    went_wrong: bool,
    /// The place of the step that the run has come to.
    place: Option<Place>,
    theme: Theme,
}

impl Builder<'_> {
    fn add_run(&mut self, run: &Run, transcript: &Transcript, mut frames: VecDeque<Comparison>) {
        let mut emulator = transcript.emulator();
        self.theme = transcript.theme;
        let mut unseen = self.keys_left_out(transcript);
        let mut lines = self.script.steps.iter();
        self.now = 0.0;
        let label =
            if self.script.terms().len() > 1 { format!("start on {}", run.term) } else { "start".to_owned() };
        self.place = Some(Place::Own(self.script.run_line));
        self.add(Kind::Start, label);
        for event in &transcript.events {
            self.now = event.at.as_secs_f64();
            if let EventKind::Output(bytes) = &event.kind {
                self.timeline.output.add(self.timeline.steps.len() - 1, bytes);
            }
            match &event.kind {
                EventKind::Step => {
                    if self.timeline.steps.last().is_some_and(|step| step.kind == Kind::Wait) {
                        self.show(|| emulator.screen());
                    }
                    // The `snap` that a script with no checks gets at its end has no line of its own.
                    let Some(line) = lines.next() else { continue };
                    self.place = Some(Place::of(self.script, line).0);
                    if let Some(label) = waiting_keyword(&line.item).filter(|_| unseen == 0) {
                        self.add(Kind::Wait, label.to_owned());
                    }
                }
                EventKind::Input { label, .. } => {
                    self.show(|| emulator.screen());
                    match unseen {
                        0 => self.add(Kind::Key, label.clone()),
                        _ => unseen -= 1,
                    }
                }
                EventKind::Frame(_) => {
                    self.show(|| emulator.screen());
                    while let Some(comparison) = frames.pop_front() {
                        if self.add_frame(comparison) {
                            break;
                        }
                    }
                }
                kind => kind.replay(&mut emulator),
            }
        }
        if transcript.truncated {
            self.omit("The program wrote more than is kept of one run, so later keys are not shown.");
            self.timeline.steps.truncate(self.shown);
        }
        self.show(|| emulator.screen());
        frames.into_iter().for_each(|comparison| _ = self.add_frame(comparison));
        if let Some(error) = &run.error {
            self.add_failure(error);
        }
    }

    fn keys_left_out(&mut self, transcript: &Transcript) -> usize {
        let kinds = || transcript.events.iter().map(|event| &event.kind);
        let sizes =
            kinds().filter_map(|kind| if let EventKind::Resize(size) = kind { Some(*size) } else { None });
        let area = sizes.chain([transcript.size]).map(|size| usize::from(size.cols) * usize::from(size.rows));
        // Even the smallest screen costs the page a button.
        let most = MAX_KEY_CELLS / area.fold(80 * 24, usize::max);
        let left_out =
            kinds().filter(|kind| matches!(kind, EventKind::Input { .. })).count().saturating_sub(most);
        if left_out > 0 {
            self.omit(&format!("Only the last {most} keys of a run are shown."));
        }
        left_out
    }

    fn add(&mut self, kind: Kind, label: String) {
        let line = self.place.clone();
        self.timeline.steps.push(Step {
            kind,
            label: printable(&label),
            line,
            at: self.now,
            ..Step::default()
        });
    }

    /// Gives the steps that wait for a screen this one.
    fn show(&mut self, screen: impl FnOnce() -> Screen) {
        if self.shown < self.timeline.steps.len() {
            let picture = self.has_room(false).then(|| self.draw(&screen()));
            self.timeline.steps[self.shown..].iter_mut().for_each(|step| step.actual.clone_from(&picture));
            self.shown = self.timeline.steps.len();
        }
    }

    /// Returns whether the run took this frame.
    fn add_frame(&mut self, comparison: Comparison) -> bool {
        let Comparison { label, line, expected, actual, changed, notes } = comparison;
        let line = line.and(self.place.clone());
        let (kind, missing) = match (&expected, &actual) {
            (None, None) => (Kind::End, Some("No frame is taken here.")),
            (None, Some(_)) => (Kind::Frame, Some("There is no such frame to compare with.")),
            (Some(_), None) => (Kind::Frame, Some("This run took no such frame.")),
            (Some(_), Some(_)) => (Kind::Frame, None),
        };
        let (bad, taken) = (!notes.is_empty(), actual.is_some());
        let room = self.has_room(bad);
        let [expected, actual] =
            [expected, actual].map(|screen| screen.filter(|_| room).map(|screen| self.draw(&screen)));
        let changed = if room { runs(&Vec::from_iter(changed)) } else { Vec::new() };
        self.push_shown(Step {
            kind,
            label,
            line,
            at: self.now,
            bad,
            actual,
            expected,
            missing,
            changed,
            notes,
        });
        taken
    }

    fn add_failure(&mut self, error: &Error) {
        // A failed `expect` has its step already, and this takes its place. A crash is found after the last step.
        let at_end = error.kind() == ErrorKind::Crashed;
        let own =
            self.timeline.steps.pop_if(|step| !at_end && step.kind == Kind::Wait && step.line == self.place);
        self.push_shown(Step {
            label: own.map_or_else(|| "failed".to_owned(), |step| step.label),
            line: self.place.clone(),
            at: self.now,
            bad: true,
            missing: at_end.then_some("A program that has not crashed or failed."),
            notes: vec![error.message().to_owned()],
            ..Step::default()
        });
        let picture = error.screen().map(|screen| self.draw(screen));
        self.timeline.steps[self.shown - 1].actual = picture;
    }

    fn push_shown(&mut self, step: Step) {
        self.went_wrong |= step.bad;
        self.timeline.steps.push(step);
        self.shown = self.timeline.steps.len();
    }

    fn has_room(&mut self, bad: bool) -> bool {
        let room = self.bytes < MAX_BYTES || bad && !self.went_wrong;
        if !room {
            self.omit("Later screens are left out, to keep the page small.");
        }
        room
    }

    fn omit(&mut self, sentence: &str) {
        if !self.timeline.omitted.iter().any(|said| said == sentence) {
            self.timeline.omitted.push(sentence.to_owned());
        }
    }

    fn draw(&mut self, screen: &Screen) -> Picture {
        let rows = (0..screen.size().rows).map(|number| {
            let next = self.rows.len();
            self.bytes += size_of::<u32>();
            *self.rows.entry(svg::row(screen, number, self.theme)).or_insert_with_key(|row| {
                self.bytes += row.len();
                next
            })
        });
        Picture { cols: screen.size().cols, rows: rows.collect() }
    }

    fn finish(mut self) -> Timeline {
        if self.timeline.output.was_cut {
            self.omit("Only the end of the program's output is shown.");
        }
        let Self { mut timeline, script, rows, .. } = self;
        timeline.rows = vec![String::new(); rows.len()];
        rows.into_iter().for_each(|(row, index)| timeline.rows[index] = row);
        let own = (1..).map(Place::Own).zip(script.text.lines());
        let included = script.steps.iter().map(|line| Place::of(script, line));
        let text: BTreeMap<Place, &str> =
            own.chain(included.filter_map(|(place, text)| Some((place, text?)))).collect();
        for place in timeline.steps.iter().filter_map(|step| step.line.as_ref()) {
            let line = text.get(place).unwrap_or(&"").trim();
            let more = if line.chars().nth(MAX_CHARS).is_some() { "…" } else { "" };
            timeline.lines.insert(place.key(), printable(&format!("{line:.MAX_CHARS$}{more}")));
        }
        timeline
    }
}

/// The keyword of a step that only waits or looks.
fn waiting_keyword(step: &model::Step) -> Option<&'static str> {
    match step {
        model::Step::Expect(_) => Some("expect"),
        model::Step::Attach(_) => Some("attach"),
        model::Step::Sleep(_) => Some("sleep"),
        _ => None,
    }
}

/// Cells in order, gathered into runs along their rows.
fn runs(cells: &[Position]) -> Vec<[u16; 3]> {
    let runs = cells.chunk_by(|a, b| a.row == b.row && a.col + 1 == b.col);
    runs.map(|run| [run[0].row, run[0].col, run.len() as u16]).collect()
}
