//! `--watch`: running the scripts again whenever something that they depend on changes.
//!
//! Files are polled. That works on every file system, container mounts included, follows a program that
//! the linker replaces, and sees one that appears on `PATH`.

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{Event, Runner};
use crate::error::Result;
use crate::files::{resolved, shortened};
use crate::process::interrupted;
use crate::suite::{Inputs, find_scripts};

/// The shortest time between two looks.
const PAUSE: Duration = Duration::from_millis(100);

/// A pause lasts at least this many times as long as the look before it.
const IDLE_RATIO: u32 = 10;

impl Runner {
    /// Runs the scripts again and again, until an interrupt. Only the first round can fail.
    pub fn watch(&self, mut report: impl FnMut(Event<'_>) + Send) -> Result<()> {
        let mut seen = FileStates::take(&self.paths);
        let mut result = Ok(self.round(&mut report)?);
        while !interrupted() {
            let updated =
                result.inspect_err(|error| report(Event::RoundFailed(error))).map(|round| round.updated);
            seen.absorb_writes(&self.paths, &updated.unwrap_or_default());
            report(Event::Watching);
            let Some(next) = await_change(&self.paths, &seen) else { break };
            if let Some(path) = seen.cause(&next) {
                report(Event::Changed(&shortened(path)));
            }
            seen = next;
            result = self.round(&mut report);
        }
        Ok(())
    }
}

/// Waits until files differ from `seen` and have come to rest, so a half-written program is not run.
fn await_change(paths: &[PathBuf], seen: &FileStates) -> Option<FileStates> {
    let (mut last, mut pause) = (None, PAUSE);
    loop {
        let end = Instant::now() + pause;
        while Instant::now() < end {
            std::thread::sleep(PAUSE);
            if interrupted() {
                return None;
            }
        }
        let began = Instant::now();
        let now = FileStates::take(paths);
        if seen.cause(&now).is_none() {
            (last, pause) = (None, PAUSE.max(began.elapsed() * IDLE_RATIO));
        } else if last.is_some_and(|last: FileStates| last.sources == now.sources) {
            return Some(now);
        } else {
            (last, pause) = (Some(now), PAUSE);
        }
    }
}

/// Enough of a file's metadata to tell that it was written, replaced, or made executable.
#[derive(Debug, PartialEq, Eq)]
struct Stamp {
    inode: u64,
    size: u64,
    changed: (i64, i64),
}

type Stamps = BTreeMap<PathBuf, Stamp>;

fn stamp(path: &Path) -> Option<(PathBuf, Stamp)> {
    let file = path.metadata().ok().filter(|file| file.is_file())?;
    Some((
        resolved(path),
        Stamp { inode: file.ino(), size: file.len(), changed: (file.ctime(), file.ctime_nsec()) },
    ))
}

/// The files that the scripts depend on, at one moment. See [`Inputs`] for the two kinds.
#[derive(Debug, Default)]
struct FileStates {
    sources: Stamps,
    data: Stamps,
}

impl FileStates {
    fn take(paths: &[PathBuf]) -> Self {
        let mut states = Self::default();
        // Whatever keeps the scripts from being found, the next round reports it.
        for script in find_scripts(paths).unwrap_or_default().files {
            let inputs = Inputs::of(&script);
            states
                .sources
                .extend(inputs.sources.iter().chain(&inputs.snapshot).filter_map(|path| stamp(path)));
            states.data.extend(inputs.data.iter().filter_map(|path| stamp(path)));
        }
        // Our own output may be going to a file in a copied folder.
        let streams = ["/dev/stdout", "/dev/stderr"].map(|stream| Some(stamp(Path::new(stream))?.1.inode));
        states.data.retain(|_, stamp| !streams.contains(&Some(stamp.inode)));
        states
    }

    /// Takes what a round wrote as seen. Any other change during the round still calls for another.
    fn absorb_writes(&mut self, paths: &[PathBuf], updated: &[PathBuf]) {
        self.sources.extend(updated.iter().filter_map(|script| stamp(&Inputs::of(script).snapshot?)));
        self.data = Self::take(paths).data;
    }

    /// The file to name as the reason why `now` differs, if it does. A script that comes or goes takes its
    /// programs along, so the choice is a known file that changed, or else the youngest newcomer.
    fn cause<'a>(&'a self, now: &'a Self) -> Option<&'a PathBuf> {
        let differing = |(old, new): (&'a Stamps, &'a Stamps)| {
            let paths = old.keys().chain(new.keys()).filter(move |&path| old.get(path) != new.get(path));
            paths.map(move |path| {
                let changed = old.contains_key(path) && (new.contains_key(path) || !path.exists());
                (changed, new.get(path).map(|stamp| stamp.changed), path)
            })
        };
        let kinds = [(&self.sources, &now.sources), (&self.data, &now.data)];
        kinds.into_iter().flat_map(differing).max().map(|(.., path)| path)
    }
}
