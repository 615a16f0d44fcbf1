//! The argument of `--shard`.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

/// Part `number` of `count`, from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    pub(super) number: NonZeroUsize,
    pub(super) count: NonZeroUsize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts =
            text.split_once('/').and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()));
        match parts.map(|(number, count)| NonZeroUsize::new(number).zip(NonZeroUsize::new(count))) {
            Some(Some((number, count))) if number <= count => Ok(Self { number, count }),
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
