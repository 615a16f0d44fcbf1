//! Choosing where the next case begins: at a screen that few cases have seen.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use proptest::prelude::RngExt;
use proptest::test_runner::TestRunner;

use super::compare::seeded;
use super::novelty::{Feature, Sighting};
use crate::model::Step;

/// The most characters and keys in a path, since every case that extends it must replay it.
const LONGEST_PATH: usize = 200;

/// Bounds on memory, for a program whose screens never repeat.
const MAX_PATHS: usize = 4_096;
const MAX_FEATURES: usize = 1 << 20;

/// One case.
#[derive(Debug)]
pub(super) struct Plan {
    /// Atoms that an earlier case gave.
    pub(super) path: Vec<Step>,
    /// Decides the steps that follow them.
    pub(super) seed: u64,
}

/// A way to a screen.
#[derive(Clone, Copy, Debug)]
struct Way<'a> {
    atoms: &'a [Step],
    /// The indices of those that were no detour.
    direct: &'a [usize],
}

/// The shortest known way to a feature.
#[derive(Debug)]
struct Path {
    feature: Feature,
    atoms: Vec<Step>,
    direct: Vec<usize>,
}

impl Path {
    fn new(feature: Feature, way: Way<'_>) -> Self {
        Self { feature, atoms: way.atoms.to_vec(), direct: way.direct.to_vec() }
    }
}

/// Features, how many cases have seen each, and paths to some of them.
#[derive(Debug, Default)]
struct Atlas {
    visits: HashMap<Feature, u32>,
    paths: Vec<Path>,
    index: HashMap<Feature, usize>,
}

impl Atlas {
    /// Notes that `way` led to `features`. It is kept for the first of them that is new.
    fn visit(&mut self, features: &[Feature], way: Way<'_>) {
        let length = length(way.atoms);
        let mut wanted = self.paths.len() < MAX_PATHS;
        for &feature in features {
            let full = self.visits.len() >= MAX_FEATURES;
            match self.visits.entry(feature) {
                Entry::Occupied(visits) => *visits.into_mut() = visits.get().saturating_add(1),
                Entry::Vacant(_) if full || length > LONGEST_PATH => {}
                Entry::Vacant(visits) => {
                    visits.insert(1);
                    if std::mem::take(&mut wanted) {
                        self.index.insert(feature, self.paths.len());
                        self.paths.push(Path::new(feature, way));
                    }
                }
            }
            let known = self.index.get(&feature).map(|&index| &mut self.paths[index]);
            if let Some(known) = known.filter(|known| length < self::length(&known.atoms)) {
                *known = Path::new(feature, way);
            }
        }
    }

    /// A path, the likelier the fewer cases have been where it leads. `luck` is from 0 to 1.
    fn choose(&mut self, luck: f64) -> Option<&Path> {
        let weight = |path: &Path| 1.0 / f64::from(self.visits[&path.feature]);
        let mut left = luck * self.paths.iter().map(weight).sum::<f64>();
        let path = self.paths.iter().find(|path| {
            left -= weight(path);
            left <= 0.0
        })?;
        // The case may not arrive, and then this is all that lowers the path's weight.
        self.visits.entry(path.feature).and_modify(|visits| *visits = visits.saturating_add(1));
        Some(path)
    }
}

fn length(atoms: &[Step]) -> usize {
    atoms.iter().map(|atom| if let Step::Paste(text) = atom { text.len() } else { 1 }).sum()
}

/// Makes plans. They depend only on the seed and on what it has learnt.
#[derive(Debug)]
pub(super) struct Planner {
    runner: TestRunner,
    /// Screens with something never seen before.
    features: Atlas,
    /// Screens that are a new combination of known features.
    wholes: Atlas,
}

impl Planner {
    pub(super) fn new(seed: u64) -> Self {
        Self { runner: seeded(seed), features: Atlas::default(), wholes: Atlas::default() }
    }

    /// How many distinct screens have been seen.
    pub(super) fn screens(&self) -> usize {
        self.wholes.visits.len()
    }

    /// Takes in what a case saw. Returns the depths at which it saw a screen that no case had.
    pub(super) fn learn(&mut self, atoms: &[Step], sightings: &[Sighting]) -> Vec<usize> {
        let mut depths = Vec::new();
        for Sighting { depth, direct, fresh, whole } in sightings {
            let way = Way { atoms: &atoms[..*depth], direct };
            let known = self.screens();
            self.features.visit(fresh, way);
            self.wholes.visit(&[*whole], way);
            depths.extend((self.screens() > known).then_some(depth));
        }
        depths
    }

    pub(super) fn plan(&mut self) -> Plan {
        let rng = self.runner.rng();
        let path = match rng.random_range(0..16) {
            0 => None,
            1..=3 => self.wholes.choose(rng.random()),
            _ => self.features.choose(rng.random()),
        };
        let path = match path {
            // A detour may have changed what the screen does not show, so the direct way may not
            // arrive. If it does, it becomes the path.
            Some(path) if rng.random_bool(0.75) => {
                path.direct.iter().map(|&at| path.atoms[at].clone()).collect()
            }
            Some(path) => path.atoms.clone(),
            None => Vec::new(),
        };
        Plan { path, seed: rng.random() }
    }
}

#[cfg(test)]
mod tests {
    use super::super::atom;
    use super::*;

    fn visit(atlas: &mut Atlas, features: &[Feature], script: &str) {
        atlas.visit(features, Way { atoms: &atom::parsed(script), direct: &[] });
    }

    #[test]
    fn a_shorter_path_to_a_screen_replaces_the_longer() {
        let mut atlas = Atlas::default();
        for script in ["type abc", "type x", "type yz"] {
            visit(&mut atlas, &[7], script);
        }
        assert_eq!(atlas.choose(0.5).unwrap().atoms, atom::parsed("type x"));
    }

    #[test]
    fn a_screen_that_few_cases_saw_is_chosen_more_often() {
        let mut atlas = Atlas::default();
        (0..1_000).for_each(|_| visit(&mut atlas, &[1], "type a"));
        visit(&mut atlas, &[1, 2], "type ab");
        let chosen = (0..20).map(|draw| atlas.choose(f64::from(draw) / 20.0 + 0.025).unwrap().feature);
        assert!(chosen.filter(|&feature| feature == 2).count() >= 19);
    }
}
