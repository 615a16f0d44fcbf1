//! Dealing scripts out among machines.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use keyproof::internal::files::resolved;

/// Part `number` of `count`, from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// This shard's scripts. They are dealt in turn by path, so shards differ by one script at most, and
    /// the order and spelling of the arguments make no difference.
    pub(super) fn pick(self, mut scripts: Vec<PathBuf>) -> Vec<PathBuf> {
        scripts.sort_by_cached_key(|script| resolved(script));
        scripts.into_iter().skip(self.number - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts =
            text.split_once('/').and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()));
        match parts {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            Some(_) => Err("shards are numbered from 1 to their count, as in 1/4 to 4/4"),
            None => Err("write the shard and the number of shards, as in 1/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
