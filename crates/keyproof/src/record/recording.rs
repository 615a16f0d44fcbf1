//! What the user did, and the script that a careful person would have written for it.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use keyproof_vt::{Key, KeyCode, Screen};

use super::cues::Cue;
use super::secrets::Secrets;
use crate::model::{Directive, Exit, Expectation, Keystroke, Press, Step};
use crate::script::print::{Printed, print};

/// A `press` line has at most this many keys, and one key at most this many repeats.
const MAX_PRESSES: usize = 8;
const MAX_REPEATS: u32 = 10_000;

/// From this length, text that is all one character is a key held down: `press j*3`.
const MIN_HELD_KEYS: usize = 3;

/// The input so far, one key a step, and the screens that the user saw at each `snap`.
#[derive(Debug, Default)]
pub(super) struct Recording {
    steps: Vec<Step>,
    seen: Vec<Screen>,
    secrets: Secrets,
    /// Expectations that a replay may need, each under the place in `steps` that it would come before.
    waits: BTreeMap<usize, Step>,
    /// If the last input went to a full-screen program: its place in `steps`, and the screen before it.
    last_sight: Option<(usize, Screen)>,
    /// The place of the input that ended a full-screen program, if a frame is to come before it. That
    /// frame is not in `steps`, where it would shift the places that `waits` and `secrets` hold.
    parting: Option<usize>,
    /// Whether the program has been seen with curses loaded.
    pub(super) uses_curses: bool,
    /// The lines of the script that was played first, if one was.
    pub(super) opening: String,
}

/// A script about to be saved.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// The second in which the recording ended.
    pub(super) date: SystemTime,
    /// The lines that come before all else. After them, only masks can be among the directives.
    pub(super) opening: String,
    pub(super) directives: Vec<Directive>,
    steps: Vec<Step>,
    /// What the user saw at each `snap`.
    pub(super) seen: Vec<Screen>,
    /// The places in `steps` of text that may be a password.
    pub(super) secrets: Vec<usize>,
    pub(super) uses_curses: bool,
}

/// The last key of a `press`.
pub(super) fn key_of(step: &Step) -> Option<Key> {
    match step {
        Step::Press(presses) => match presses.last()?.key {
            Keystroke::Key(key) => Some(key),
            _ => None,
        },
        _ => None,
    }
}

/// The character that a single key types.
pub(super) fn character_of(step: &Step) -> Option<char> {
    match key_of(step)? {
        Key { code: KeyCode::Char(c), modifiers } if modifiers.is_empty() => Some(c),
        _ => None,
    }
}

pub(super) fn is_enter(step: &Step) -> bool {
    key_of(step).is_some_and(|key| matches!(key.code, KeyCode::Enter | KeyCode::KeypadEnter))
}

impl Recording {
    pub(super) fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Adds input, which the program got while it showed `before`.
    pub(super) fn push(&mut self, step: Step, before: Screen, full_screen: bool) {
        if is_enter(&step) {
            self.snap(before.clone());
        }
        self.secrets.watch(self.steps.len(), Some(&step), &before);
        self.last_sight = full_screen.then_some((self.steps.len(), before));
        self.steps.push(step);
    }

    /// Notes a frame that the opening took.
    pub(super) fn played_frame(&mut self, screen: Screen) {
        self.seen.push(screen);
    }

    /// Adds the step that waits for the program to be stopped.
    pub(super) fn stopped(&mut self) {
        self.steps.push(Step::Expect(Expectation::Stopped));
    }

    /// Adds the `sleep` that keeps a pause.
    pub(super) fn pause(&mut self, sleep: Option<Step>) {
        self.steps.extend(sleep);
    }

    /// Notes what the user waited for. A replay always needs that of a program that is not reading,
    /// and may need it of one that answers late.
    pub(super) fn cue(&mut self, cue: Cue, is_reading: bool) {
        if !is_reading {
            self.steps.push(cue.step);
        } else if cue.came_late {
            self.waits.insert(self.steps.len(), cue.step);
        }
    }

    /// Takes a frame, in place of one that no input has followed. Returns how many there are.
    pub(super) fn snap(&mut self, screen: Screen) -> usize {
        let is_same_moment = !self.waits.contains_key(&self.steps.len());
        if is_same_moment && self.steps.pop_if(|last| matches!(last, Step::Snap(_))).is_some() {
            self.seen.pop();
        }
        self.steps.push(Step::Snap(None));
        self.seen.push(screen);
        self.seen.len()
    }

    pub(super) fn finish(&mut self, screen: Screen, full_screen: bool, exit: Option<Exit>) {
        self.secrets.watch(self.steps.len(), None, &screen);
        // A program that has left the alternate screen took with it the picture that mattered.
        if let Some((place, before)) = self.last_sight.take().filter(|_| !full_screen)
            && !self.steps[place.saturating_sub(1)..].iter().any(|step| matches!(step, Step::Snap(_)))
        {
            self.parting = Some(place);
            self.seen.push(before);
        }
        self.snap(screen);
        self.steps.extend(exit.map(|exit| Step::Expect(Expectation::Exit(Some(exit)))));
    }

    /// The script, and if any answer came late, another that waits for each with an `expect`.
    pub(super) fn drafts(&self, directives: &[Directive]) -> (Draft, Option<Draft>) {
        let with_waits = (!self.waits.is_empty()).then(|| self.draft(directives, &self.waits));
        (self.draft(directives, &BTreeMap::new()), with_waits)
    }

    /// Joins text into `type` and keys into `press`.
    fn draft(&self, directives: &[Directive], waits: &BTreeMap<usize, Step>) -> Draft {
        let (hidden, snap) = (self.secrets.places(), Step::Snap(None));
        let mut all: Vec<(&Step, bool)> = Vec::new();
        for (place, step) in self.steps.iter().enumerate() {
            all.extend(waits.get(&place).map(|wait| (wait, false)));
            all.extend((self.parting == Some(place)).then_some((&snap, false)));
            all.push((step, hidden.contains(&place)));
        }
        let (mut steps, mut secrets) = (Vec::new(), Vec::new());
        for group in all.chunk_by(|(a, _), (b, _)| character_of(a).and(character_of(b)).is_some()) {
            let text: String = group.iter().filter_map(|(step, _)| character_of(step)).collect();
            let is_one_key = group.iter().all(|(step, _)| *step == group[0].0);
            if text.is_empty() || is_one_key && (group.len() >= MIN_HELD_KEYS || text.trim().is_empty()) {
                group.iter().for_each(|(step, _)| append(&mut steps, step));
            } else {
                steps.push(Step::Type(text));
            }
            if group.iter().any(|&(_, is_secret)| is_secret) {
                secrets.push(steps.len() - 1);
            }
        }
        let date = UNIX_EPOCH + Duration::from_secs(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs());
        Draft {
            date,
            opening: self.opening.clone(),
            directives: directives.to_vec(),
            steps,
            seen: self.seen.clone(),
            secrets,
            uses_curses: self.uses_curses && self.opening.is_empty(),
        }
    }
}

/// Adds a step, or if it is a key that can join the `press` before it, adds it to that.
fn append(steps: &mut Vec<Step>, step: &Step) {
    if let (Some(key), Some(Step::Press(presses))) =
        (key_of(step), steps.last_mut().filter(|last| !is_enter(last)))
    {
        if let Some(last) =
            presses.last_mut().filter(|last| last.key == key.into() && last.times < MAX_REPEATS)
        {
            last.times += 1;
            return;
        }
        if presses.len() < MAX_PRESSES {
            return presses.push(Press::new(key, 1));
        }
    }
    steps.push(step.clone());
}

impl Draft {
    /// Each line, with its place in `steps` if it is one. A blank line follows each Enter.
    fn lines(&self) -> Vec<(Printed<'_>, Option<usize>)> {
        let mut lines: Vec<(Printed<'_>, Option<usize>)> =
            self.directives.iter().map(|directive| (Printed::Directive(directive), None)).collect();
        for (place, step) in self.steps.iter().enumerate() {
            let has_head = !self.directives.is_empty() || !self.opening.is_empty();
            if place.checked_sub(1).map_or(has_head, |before| is_enter(&self.steps[before])) {
                lines.push((Printed::Blank, None));
            }
            lines.push((Printed::Step(step), Some(place)));
        }
        lines
    }

    /// The script.
    pub(crate) fn text(&self) -> String {
        self.opening.clone() + &print(self.lines().into_iter().map(|(line, _)| line))
    }

    /// Its steps.
    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// How many frames it takes.
    pub(crate) fn frames(&self) -> usize {
        self.seen.len()
    }

    /// The `expect` steps that it has and `other` lacks.
    pub(crate) fn waits_not_in<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a Step> {
        self.steps.iter().filter(|step| matches!(step, Step::Expect(_)) && !other.steps.contains(step))
    }

    /// The numbers of the lines that may hold a password.
    pub(crate) fn secret_lines(&self) -> Vec<usize> {
        let is_secret = |place: Option<usize>| place.is_some_and(|place| self.secrets.contains(&place));
        (self.opening.lines().count() + 1..)
            .zip(self.lines())
            .filter(|(_, (_, place))| is_secret(*place))
            .map(|(number, _)| number)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::*;

    fn script(keys: &str, full_screen: bool) -> String {
        let blank = Emulator::new(Size::new(4, 1)).screen();
        let mut recording = Recording::default();
        for key in keys.split(' ') {
            match key {
                "SNAP" => _ = recording.snap(blank.clone()),
                key => recording.push(Step::Press(vec![key.parse().unwrap()]), blank.clone(), full_screen),
            }
        }
        recording.finish(blank, false, Some(Exit::Code(0)));
        let (draft, _) = recording.drafts(&[]);
        assert_eq!(draft.seen.len(), draft.steps.iter().filter(|step| **step == Step::Snap(None)).count());
        draft.text().trim().replace('\n', "; ")
    }

    #[test]
    fn text_is_joined_and_repeats_are_folded() {
        assert_eq!(
            script("1 0 0 0 Space \" Left Left Tab Space Up j j j Esc x", false),
            r#"type "1000 \""; press Left*2 Tab Space Up j*3 Esc; type "x"; snap; expect exit 0"#
        );
    }

    #[test]
    fn a_frame_is_taken_before_each_enter_and_never_twice_in_a_row() {
        assert_eq!(
            script("a SNAP SNAP Enter Enter Up SNAP", false),
            r#"type "a"; snap; press Enter; ; snap; press Enter; ; press Up; snap; expect exit 0"#
        );
    }

    #[test]
    fn a_full_screen_program_is_framed_before_the_key_that_ends_it() {
        assert_eq!(script("j q", true), r#"type "j"; snap; type "q"; snap; expect exit 0"#);
        assert_eq!(script("Enter", true), "snap; press Enter; ; snap; expect exit 0");
    }

    #[test]
    fn that_frame_leaves_a_late_answer_and_a_password_with_their_input() {
        let blank = Emulator::new(Size::new(4, 1)).screen();
        let mut recording = Recording::default();
        recording.push(Step::Paste("hunter2".to_owned()), blank.clone(), true);
        recording.cue(Cue { step: "expect 'bye'".parse().unwrap(), came_late: true }, true);
        recording.finish(blank, false, None);
        let with_waits = recording.drafts(&[]).1.unwrap();
        assert_eq!(with_waits.text(), "snap\npaste \"hunter2\"\nexpect \"bye\"\nsnap\n");
        assert_eq!(with_waits.secret_lines(), [2]);
    }
}
