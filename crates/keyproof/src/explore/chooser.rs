//! Choosing the steps of one case, from the screen and from what earlier cases have shown.

use std::collections::{HashMap, HashSet, VecDeque};
use std::time::Duration;

use keyproof_vt::{Key, KeyCode, Position, Screen, Size};
use proptest::prelude::{BoxedStrategy, RngExt};
use proptest::test_runner::TestRunner;

use super::atom::{self, control};
use super::compare::{draw, seeded};
use super::inputs::Inputs;
use super::novelty::{Feature, Watcher};
use super::time;
use crate::error::Result;
use crate::model::{Keystroke, Step};

/// The steps that one case chooses.
const STEPS_PER_CASE: usize = 48;

/// How many steps are drawn in the hope of one that is worth giving.
const MAX_DRAWS: usize = 12;

/// A bound on memory, for a program whose screens never repeat.
const MAX_SCREENS: usize = 100_000;

/// A probe ends on a screen that has had this many more keys tried on it than its first.
const MAX_EXTRA_TRIES: usize = 30;

/// How often time is let pass before a step, while a program on the virtual clock has a timer.
const SLEEP_CHANCE: f64 = 0.2;

const EDITS: &[KeyCode] = &[KeyCode::Backspace, KeyCode::Backspace, KeyCode::Left];

/// A key pressed on a screen.
pub(super) type Try = (Feature, Keystroke);

/// What earlier cases have shown of the keys.
#[derive(Debug, Default)]
pub(super) struct KeyHistory {
    /// How many screens each key was the first to reach.
    discoveries: HashMap<Keystroke, u32>,
    /// Those keys, each once for every doubling of its count.
    moves: Vec<Keystroke>,
    /// The keys that have been pressed on each screen.
    tried: HashMap<Feature, HashSet<Keystroke>>,
    /// How often each key has ended a case.
    exits: HashMap<Keystroke, u32>,
    /// The same keys, in a fixed order.
    ways_out: Vec<Keystroke>,
}

impl KeyHistory {
    /// Takes in a case, whose atoms reached a screen never seen before at each of `depths`.
    pub(super) fn learn(&mut self, atoms: &[Step], depths: &[usize], tried: HashSet<Try>, exited: bool) {
        for key in depths.iter().filter_map(|&depth| atom::key_of(atoms[..depth].last()?)) {
            let count = self.discoveries.entry(key).or_default();
            *count += 1;
            if count.is_power_of_two() {
                self.moves.push(key);
            }
        }
        if self.tried.len() < MAX_SCREENS {
            tried.into_iter().for_each(|(screen, key)| _ = self.tried.entry(screen).or_default().insert(key));
        }
        if let Some(key) = atoms.last().and_then(atom::key_of).filter(|_| exited) {
            let count = self.exits.entry(key).or_default();
            self.ways_out.extend((*count == 0).then_some(key));
            *count += 1;
        }
    }

    fn keys_tried(&self, screen: Feature) -> usize {
        self.tried.get(&screen).map_or(0, HashSet::len)
    }
}

/// How a case goes about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tactic {
    /// It prefers keys that no case has pressed on this screen, to find the ways on from it.
    Probe,
    /// It keeps mostly to keys that do something, to build up a history.
    Walk,
    /// It keeps mostly to a few keys. A bug that needs one key many times is lost in an even mix.
    Swarm,
}

/// The source of one case's atoms.
#[derive(Debug)]
pub(super) struct Chooser<'a> {
    runner: TestRunner,
    inputs: &'a Inputs,
    /// `None` for a search that is not guided.
    history: Option<&'a KeyHistory>,
    strategy: BoxedStrategy<Step>,
    size: Size,
    tactic: Tactic,
    /// The screen on which it made its first choice.
    first: Option<Feature>,
    /// The keys that a swarm keeps to: the first `few` that it draws.
    favourites: Vec<Step>,
    few: usize,
    /// The keys that the screen names, and the screen that they were read from.
    hints: (Vec<Keystroke>, Option<Feature>),
    /// The rest of the last step.
    queue: VecDeque<Step>,
    steps_left: usize,
    pub(super) tried: HashSet<Try>,
}

impl<'a> Chooser<'a> {
    /// `size` is that of the screen at the start.
    pub(super) fn new(seed: u64, inputs: &'a Inputs, history: Option<&'a KeyHistory>, size: Size) -> Self {
        let mut runner = seeded(seed);
        let tactics =
            [Tactic::Probe, Tactic::Probe, Tactic::Walk, Tactic::Walk, Tactic::Swarm, Tactic::Swarm];
        Self {
            tactic: tactics[runner.rng().random_range(0..tactics.len())],
            few: runner.rng().random_range(2..=12),
            runner,
            inputs,
            history,
            strategy: inputs.strategy(size),
            size,
            first: None,
            favourites: Vec::new(),
            hints: (Vec::new(), None),
            queue: VecDeque::new(),
            steps_left: STEPS_PER_CASE,
            tried: HashSet::new(),
        }
    }

    /// The next atom for the screen that `watcher` has just seen. `None` ends the case. On the virtual
    /// clock, `next_timer` says how far off the program's next timer is.
    pub(super) fn next(
        &mut self,
        screen: &Screen,
        watcher: &Watcher,
        next_timer: Option<Duration>,
    ) -> Result<Option<Step>> {
        let whole = watcher.whole;
        if self.history.is_some() && self.hints.1.replace(whole) != Some(whole) {
            self.hints.0 = hints(screen);
        }
        if let (Tactic::Probe, Some(history)) = (self.tactic, self.history) {
            // A key has led back to familiar ground, and a fresh start is the quickest way from it.
            let first = *self.first.get_or_insert(whole);
            if history.keys_tried(whole) > history.keys_tried(first) + MAX_EXTRA_TRIES {
                return Ok(None);
            }
        }
        if next_timer.is_some() && self.queue.is_empty() && self.steps_left > 0 && self.chance(SLEEP_CHANCE) {
            self.queue
                .extend(time::sleep(next_timer, &mut self.runner).filter(|sleep| self.inputs.allows(sleep)));
        }
        while self.queue.is_empty() && self.steps_left > 0 {
            self.steps_left -= 1;
            self.queue =
                if self.steps_left == 0 { self.way_out() } else { self.step(screen, watcher)? }.into();
        }
        let atom = self.queue.pop_front();
        self.tried.extend(atom.as_ref().and_then(atom::key_of).map(|key| (whole, key)));
        Ok(atom.map(|atom| aimed(atom, screen)))
    }

    /// A key that has ended other cases. Only at its end does a program tidy up, or say what it read.
    fn way_out(&mut self) -> Vec<Step> {
        let keys = self.history.map_or(&[][..], |history| &history.ways_out);
        pick(&mut self.runner, keys).map(atom::press).into_iter().collect()
    }

    fn step(&mut self, screen: &Screen, watcher: &Watcher) -> Result<Vec<Step>> {
        // A path that ends in typing has just begun a field, and a short entry is the likeliest to be valid.
        let (enter, just_begun) = (atom::typed('\n'), self.steps_left + 1 == STEPS_PER_CASE);
        if watcher.typing && just_begun && self.chance(0.5) && self.inputs.allows(&enter) {
            return Ok(vec![enter]);
        }
        // Little can be seen on a tiny screen, so it does not last.
        let back = Step::Resize(self.size);
        if screen.size() != self.size && self.chance(0.25) && self.inputs.allows(&back) {
            return Ok(vec![back]);
        }
        if self.favourites.len() == self.few && self.tactic == Tactic::Swarm && self.chance(0.95) {
            return Ok(pick(&mut self.runner, &self.favourites).into_iter().collect());
        }
        let mut atoms = Vec::new();
        for _ in 0..MAX_DRAWS {
            atoms = self.draw()?;
            if atoms.first().is_some_and(|atom| self.is_worth_giving(atom, watcher.whole)) {
                break;
            }
        }
        if self.favourites.len() < self.few {
            self.favourites.extend(atoms.first().filter(|atom| atom::key_of(atom).is_some()).cloned());
        }
        Ok(atoms)
    }

    /// The atoms of a random step, or of a key that is hinted at or known to do something.
    fn draw(&mut self) -> Result<Vec<Step>> {
        let informed = self.chance(if self.tactic == Tactic::Probe { 0.5 } else { 0.75 });
        let hinted = self.chance(0.5);
        let keys = match self.history {
            Some(history) if informed && !hinted => history.moves.as_slice(),
            Some(_) if informed => self.hints.0.as_slice(),
            _ => &[],
        };
        let step = match pick(&mut self.runner, keys) {
            Some(key) => atom::press(key),
            None => draw(&self.strategy, &mut self.runner)?,
        };
        // It is in editing that a character of several bytes or columns gets cut in half.
        let awkward = matches!(&step, Step::Type(text) if !text.is_ascii()) && self.chance(0.5);
        let edit = pick(&mut self.runner, if awkward { EDITS } else { &[] })
            .map(|code| atom::press(Key::from(code)));
        let steps: Vec<Step> = std::iter::once(step).chain(edit).collect();
        Ok(atom::split(&steps).into_iter().filter_map(|atom| self.inputs.admit(atom)).collect())
    }

    fn is_worth_giving(&mut self, atom: &Step, whole: Feature) -> bool {
        let (Some(history), Some(key)) = (self.history, atom::key_of(atom)) else { return true };
        let known = history.tried.get(&whole).is_some_and(|keys| keys.contains(&key))
            || self.tried.contains(&(whole, key));
        // A key that quits wastes the rest of the case, but may quit badly from somewhere new.
        let exits = history.exits.get(&key).map_or(0, |&exits| exits.min(if known { 50 } else { 5 }));
        !(known && self.tactic == Tactic::Probe) && self.chance(1.0 / f64::from(1 + exits))
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.runner.rng().random_bool(chance)
    }
}

fn pick<T: Clone>(runner: &mut TestRunner, items: &[T]) -> Option<T> {
    items.get(runner.rng().random_range(0..items.len().max(1))).cloned()
}

/// The keys that a screen names, as in `F2`, `^X` or `y/n`, and the initials of its words.
fn hints(screen: &Screen) -> Vec<Keystroke> {
    let mut keys: Vec<Keystroke> = Vec::new();
    for row in screen.rows() {
        let words = row.split(|c: char| !(c.is_ascii_alphanumeric() || "+-^".contains(c)));
        for (index, word) in words.filter(|word| !word.is_empty()).enumerate() {
            let initial = char::from(word.as_bytes()[0].to_ascii_lowercase());
            // A number is an item's key only at the start of its row.
            if initial.is_ascii_digit() && index > 0 {
                continue;
            }
            let initial = word.bytes().all(|byte| byte.is_ascii_alphabetic()).then(|| Key::from(initial));
            // A program that offers Ctrl+z stops itself, which would pass for a hang.
            for key in word.parse().ok().into_iter().chain(initial).filter(|&key| key != control('z')) {
                if !keys.contains(&key.into()) {
                    keys.push(key.into());
                }
            }
        }
    }
    keys
}

/// The atom, with its mouse positions brought onto the screen. Three in four of those that fall on a
/// blank are moved to a character, since that is where buttons are.
fn aimed(atom: Step, screen: &Screen) -> Step {
    let Size { cols, rows } = screen.size();
    let aim = |at: Position| {
        let inside = Position::new(at.row % rows, at.col % cols);
        let inked = |at: &Position| screen.cell(*at).is_some_and(|cell| cell.text() != " ");
        if inked(&inside) || (at.row + at.col).is_multiple_of(4) {
            return inside;
        }
        let cells = (0..rows).flat_map(|row| (0..cols).map(move |col| Position::new(row, col)));
        let targets: Vec<Position> = cells.filter(inked).collect();
        let index = usize::from(at.row) * usize::from(cols) + usize::from(at.col);
        index.checked_rem(targets.len()).map_or(inside, |index| targets[index])
    };
    match atom {
        Step::Click(at) => Step::Click(aim(at)),
        Step::Drag(from, to) => Step::Drag(aim(from), aim(to)),
        Step::ScrollUp(at) => Step::ScrollUp(aim(at)),
        Step::ScrollDown(at) => Step::ScrollDown(aim(at)),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::Emulator;

    use super::*;

    fn screen(text: &str) -> Screen {
        let mut emulator = Emulator::new(Size::new(60, 20));
        emulator.feed(text.as_bytes());
        emulator.screen()
    }

    #[test]
    fn keys_that_the_screen_names_are_hints() {
        let keys = hints(&screen("Save? (y/n)  ^X Exit  F2:menu  Ctrl+Z 7 delete"));
        let names: Vec<String> = keys.iter().map(Keystroke::to_string).collect();
        assert_eq!(names, ["s", "y", "n", "Ctrl+x", "e", "F2", "m", "Delete", "d"]);
    }

    #[test]
    fn most_clicks_land_on_something() {
        let screen = screen("\x1b[5;9HOK");
        let on_button = |col: u16| matches!(aimed(Step::Click(Position::new(70, col)), &screen), Step::Click(at) if at.row == 4);
        assert_eq!((0..100).filter(|&col| on_button(col)).count(), 75);
    }
}
