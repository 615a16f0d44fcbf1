//! Shrinking a finding to the fewest and plainest steps that show the same fault.
//!
//! A finding is stitched together from several generated cases, so no proptest value tree describes
//! it. This is delta debugging on its atoms instead.

use std::collections::HashSet;
use std::time::Duration;

use keyproof_vt::{Key, Position, Size};

use super::atom::{self, press, typed};
use super::finding::Finding;
use super::inputs::usual;
use super::strategy::Class;
use super::time;
use crate::error::Result;
use crate::model::{Keystroke, Step};
use crate::settle::thresholds::ESCAPE_TIMER;

/// The most atoms, or characters of a paste, for which a pass tries every position.
const MAX_EXHAUSTIVE: usize = 16;

/// The most candidates that are run for one finding.
const MAX_TRIES: usize = 5_000;

/// Shrinks a finding. `replay` runs a candidate, or declines to by finding nothing. `key_delay` is
/// the time that passes after each input.
pub(super) fn shrink(
    finding: Finding,
    key_delay: Duration,
    replay: impl FnMut(&[Step]) -> Result<Option<Finding>>,
) -> Result<Finding> {
    let tried = HashSet::from([format!("{:?}", finding.atoms)]);
    let mut shrinker = Shrinker { best: finding, replay, tried };
    shrinker.flatten_text()?;
    shrinker.remove_halves()?;
    while shrinker.simplify()? | shrinker.remove_halves()?
        || shrinker.remove_closely()?
        || shrinker.submit_early()?
        || shrinker.fold_into_sleep(key_delay)?
    {}
    Ok(shrinker.best)
}

struct Shrinker<Replay> {
    best: Finding,
    replay: Replay,
    /// No candidate is run twice, which also makes sure that shrinking ends.
    tried: HashSet<String>,
}

/// Each pass says whether it made progress.
impl<Replay: FnMut(&[Step]) -> Result<Option<Finding>>> Shrinker<Replay> {
    fn len(&self) -> usize {
        self.best.atoms.len()
    }

    fn attempt(&mut self, atoms: &[Step]) -> Result<bool> {
        if self.tried.len() > MAX_TRIES || !self.tried.insert(format!("{atoms:?}")) {
            return Ok(false);
        }
        let found = (self.replay)(atoms)?.filter(|found| found.fault.is_like(&self.best.fault));
        Ok(found.map(|found| self.best = found).is_some())
    }

    fn attempt_without(&mut self, removed: impl Fn(usize) -> bool) -> Result<bool> {
        let kept = self.best.atoms.iter().enumerate().filter(|&(index, _)| !removed(index));
        self.attempt(&kept.map(|(_, atom)| atom.clone()).collect::<Vec<Step>>())
    }

    /// Removes halves, then quarters, and so on down to single atoms. The last atom set the fault off,
    /// so it is kept until the end.
    fn remove_halves(&mut self) -> Result<bool> {
        let before = self.len();
        let mut width = before.next_power_of_two();
        while width > 0 {
            let mut start = 0;
            while start + 1 < self.len() {
                let end = (start + width).min(self.len() - 1);
                if !self.attempt_without(|index| (start..end).contains(&index))? {
                    start = end;
                }
            }
            width /= 2;
        }
        self.attempt_without(|index| index + 1 >= before)?;
        Ok(self.len() < before)
    }

    /// Removes atoms that can go only together, as a menu's opening and closing.
    fn remove_closely(&mut self) -> Result<bool> {
        let len = self.len();
        let reach = if len <= MAX_EXHAUSTIVE { len } else { 4 };
        for distance in 1..reach {
            for first in 0..len - distance {
                let last = first + distance;
                if self.attempt_without(|index| (first..=last).contains(&index))?
                    || self.attempt_without(|index| index == first || index == last)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Ends with Enter in place of the last few atoms. A field that has gone wrong unseen often shows it
    /// at once when it is submitted.
    fn submit_early(&mut self) -> Result<bool> {
        for kept in 1..self.len().saturating_sub(1).min(MAX_EXHAUSTIVE) {
            if self.attempt(&[&self.best.atoms[..kept], &[typed('\n')]].concat())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Removes an atom that only served to pass time, and adds that time to the sleep beside it.
    fn fold_into_sleep(&mut self, key_delay: Duration) -> Result<bool> {
        let atoms = self.best.atoms.clone();
        let time_of = |atom: &Step| match atom {
            Step::Sleep(length) => *length,
            _ if *atom == typed('\x1b') => key_delay + ESCAPE_TIMER,
            _ => key_delay,
        };
        for (first, pair) in atoms.windows(2).enumerate() {
            let sleep = [Step::Sleep(pair.iter().map(time_of).sum())];
            if pair.iter().any(|atom| matches!(atom, Step::Sleep(_)))
                && self.attempt(&[&atoms[..first], &sleep, &atoms[first + 2..]].concat())?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes all typed text one letter. Where that works, most ways to remove some of it are then the
    /// same candidate, which matters for a bug that needs a lot of it.
    fn flatten_text(&mut self) -> Result<bool> {
        let flat = |atom: &Step| if matches!(atom, Step::Type(_)) { typed('a') } else { atom.clone() };
        self.attempt(&self.best.atoms.iter().map(flat).collect::<Vec<Step>>())
    }

    fn simplify(&mut self) -> Result<bool> {
        let mut progress = self.flatten_text()?;
        let mut index = 0;
        while index < self.len() {
            if self.simplify_at(index)? {
                progress = true;
            } else {
                index += 1;
            }
        }
        Ok(progress)
    }

    fn simplify_at(&mut self, index: usize) -> Result<bool> {
        let atoms = self.best.atoms.clone();
        for simpler in simpler(&atoms[index]) {
            let replaced = |wanted: &dyn Fn(usize) -> bool| -> Vec<Step> {
                (0..atoms.len()).map(|at| if wanted(at) { &simpler } else { &atoms[at] }.clone()).collect()
            };
            if self.attempt(&replaced(&|at| atoms[at] == atoms[index]))?
                || self.attempt(&replaced(&|at| at == index))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Atoms that may do what this one does and are easier to read, the plainest first.
fn simpler(atom: &Step) -> Vec<Step> {
    let mut atoms = match atom {
        Step::Type(text) => text.chars().flat_map(plainer_characters).map(typed).collect(),
        Step::Press(_) => {
            atom::key_of(atom).into_iter().flat_map(plainer_keys).map(press).chain([typed('a')]).collect()
        }
        Step::Paste(text) => shorter_pastes(text),
        Step::Resize(Size { cols, rows }) => {
            let Size { cols: usual_cols, rows: usual_rows } = Size::default();
            // The usual value shows that a side does not matter.
            let sides = |side: u16, usual: u16| if side == usual { Vec::new() } else { vec![usual, 1] };
            let widths = sides(*cols, usual_cols).into_iter().map(|cols| Size::new(cols, *rows));
            let heights = sides(*rows, usual_rows).into_iter().map(|rows| Size::new(*cols, rows));
            widths.chain(heights).map(Step::Resize).collect()
        }
        Step::Sleep(length) => time::rounder(*length),
        Step::Drag(from, to) => vec![Step::Click(*from), Step::Click(*to)],
        Step::ScrollUp(_) => vec![Step::ScrollUp(Position::default())],
        Step::ScrollDown(_) => vec![Step::ScrollDown(Position::default())],
        _ => Vec::new(),
    };
    atoms.retain(|other| other != atom);
    atoms
}

fn plainer_characters(character: char) -> Vec<char> {
    let classes = Class::of(character).into_iter().flat_map(|class| [Class::Accented, class]);
    let ladder = std::iter::once('a').chain(classes.map(|class| class.characters()[0]));
    ladder.take_while(|&plainer| plainer != character).collect()
}

fn plainer_keys(key: Keystroke) -> Vec<Keystroke> {
    match usual(key) {
        Keystroke::Key(plain) if !plain.modifiers.is_empty() => {
            vec![plain.into(), Key::from(plain.code).into()]
        }
        plain => vec![plain],
    }
}

fn shorter_pastes(text: &str) -> Vec<Step> {
    let characters: Vec<char> = text.chars().collect();
    let count = characters.len();
    let mut distinct: Vec<char> = Vec::new();
    for &character in &characters {
        if distinct.len() < MAX_EXHAUSTIVE && !distinct.contains(&character) {
            distinct.push(character);
        }
    }
    let mut atoms: Vec<Step> = distinct.iter().copied().map(typed).collect();
    let cuts = std::iter::successors(Some(count / 2), |cut| Some(cut / 2)).take_while(|&cut| cut > 0);
    for cut in cuts {
        let kept = [&characters[..count - cut], &characters[cut..]];
        atoms.extend(kept.map(|part| Step::Paste(part.iter().collect())));
    }
    if count <= MAX_EXHAUSTIVE {
        let without = |gap: usize| characters[..gap].iter().chain(&characters[gap + 1..]).collect();
        atoms.extend((1..count.saturating_sub(1)).map(|gap| Step::Paste(without(gap))));
    }
    for character in distinct {
        let plainer = plainer_characters(character).into_iter();
        atoms.extend(plainer.map(|plainer| Step::Paste(text.replace(character, &plainer.to_string()))));
    }
    atoms
}

#[cfg(test)]
mod tests {
    use keyproof_vt::Emulator;

    use super::super::finding::{Fault, Side};
    use super::*;

    /// Shrinks `script` for a program that fails as soon as `fails` holds of its input.
    fn shrunk(script: &str, fails: impl Fn(&[Step]) -> bool) -> Vec<String> {
        let screen = Emulator::new(Size::new(1, 1)).screen();
        let replay = |atoms: &[Step]| {
            let end = (0..=atoms.len()).find(|&end| fails(&atoms[..end]));
            let fault = Fault::Hang(Side::Own);
            Ok(end.map(|end| Finding {
                atoms: atoms[..end].to_vec(),
                fault,
                screen: screen.clone(),
                last_words: String::new(),
            }))
        };
        let finding = replay(&atom::parsed(script)).unwrap().unwrap();
        shrink(finding, Duration::ZERO, replay).unwrap().steps().iter().map(Step::to_string).collect()
    }

    #[test]
    fn a_pair_that_can_go_only_together_goes() {
        let fails = |atoms: &[Step]| {
            let count = |c: char| atoms.iter().filter(|atom| **atom == typed(c)).count();
            atoms.last() == Some(&typed('!')) && count('x') == 1 && count('(') == count(')')
        };
        assert_eq!(shrunk("type \"ab(c(x)d)e!\"", fails), ["type \"x!\""]);
    }

    #[test]
    fn a_long_paste_shrinks_to_the_length_that_matters() {
        let fails =
            |atoms: &[Step]| matches!(atoms.last(), Some(Step::Paste(text)) if text.chars().count() > 20);
        let script = format!("press Up\npaste {}", "x日z".repeat(300));
        assert_eq!(shrunk(&script, fails), [format!("paste \"{}\"", "a".repeat(21))]);
    }

    #[test]
    fn a_paste_becomes_the_plainest_character_that_does_the_same() {
        let wide = |text: &String| text.chars().any(|c| Class::of(c) == Some(Class::Wide));
        let fails =
            |atoms: &[Step]| matches!(atoms.last(), Some(Step::Paste(text) | Step::Type(text)) if wide(text));
        assert_eq!(shrunk("paste ab😀cd", fails), ["type \"日\""]);
    }

    #[test]
    fn the_side_of_a_resize_that_does_not_matter_takes_its_usual_value() {
        let fails = |atoms: &[Step]| matches!(atoms.last(), Some(Step::Resize(size)) if size.rows < 4);
        assert_eq!(shrunk("resize 7x3", fails), ["resize 80x1"]);
    }
}
