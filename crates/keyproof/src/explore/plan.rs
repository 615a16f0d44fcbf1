//! Choosing where the next case begins: at a screen that few cases have seen.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use proptest::prelude::RngExt;
use proptest::test_runner::TestRunner;

use super::compare::seeded;
use super::novelty::{Feature, NewScreen};
use crate::model::Step;

/// The most characters and keys in a path, since every case that extends it must replay it.
const MAX_PATH_ATOMS: usize = 200;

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
struct FeatureIndex {
    visits: HashMap<Feature, u32>,
    paths: Vec<Path>,
    index: HashMap<Feature, usize>,
}

impl FeatureIndex {
    /// Notes that `way` led to `features`. It is kept for the first of them that is new.
    fn visit(&mut self, features: &[Feature], way: Way<'_>) {
        let length = length(way.atoms);
        let mut wanted = self.paths.len() < MAX_PATHS;
        for &feature in features {
            let full = self.visits.len() >= MAX_FEATURES;
            match self.visits.entry(feature) {
                Entry::Occupied(visits) => *visits.into_mut() = visits.get().saturating_add(1),
                Entry::Vacant(_) if full || length > MAX_PATH_ATOMS => {}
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
    features: FeatureIndex,
    /// Screens that are a new combination of known features.
    wholes: FeatureIndex,
}

impl Planner {
    pub(super) fn new(seed: u64) -> Self {
        Self { runner: seeded(seed), features: FeatureIndex::default(), wholes: FeatureIndex::default() }
    }

    /// How many distinct screens have been seen.
    pub(super) fn screens(&self) -> usize {
        self.wholes.visits.len()
    }

    /// Takes in what a case saw. Returns the depths at which it saw a screen that no case had.
    pub(super) fn learn(&mut self, atoms: &[Step], new_screens: &[NewScreen]) -> Vec<usize> {
        let mut depths = Vec::new();
        for NewScreen { depth, direct, fresh, whole } in new_screens {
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

    fn visit(known: &mut FeatureIndex, features: &[Feature], script: &str) {
        known.visit(features, Way { atoms: &atom::parsed(script), direct: &[] });
    }

    #[test]
    fn a_shorter_path_to_a_screen_replaces_the_longer() {
        let mut known = FeatureIndex::default();
        for script in ["type abc", "type x", "type yz"] {
            visit(&mut known, &[7], script);
        }
        assert_eq!(known.choose(0.5).unwrap().atoms, atom::parsed("type x"));
    }

    #[test]
    fn a_screen_that_few_cases_saw_is_chosen_more_often() {
        let mut known = FeatureIndex::default();
        (0..1_000).for_each(|_| visit(&mut known, &[1], "type a"));
        visit(&mut known, &[1, 2], "type ab");
        let chosen = (0..20).map(|draw| known.choose(f64::from(draw) / 20.0 + 0.025).unwrap().feature);
        assert!(chosen.filter(|&feature| feature == 2).count() >= 19);
    }
}
