//! Running Bombadil on a planted program.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::Result;

/// Bombadil's default sends no resize, click, paste or function key, and takes death by a signal for
/// success. This gives it the kinds of input that keyproof uses, and each check that it can express.
const SPECIFICATION: &str = include_str!("specification.ts");

/// What Bombadil did in its time.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// How many actions led to a violation, if there was one.
    pub(crate) trace: Option<usize>,
    pub(crate) states: usize,
    pub(crate) time: Duration,
    /// The highest throughput that it reported, which leaves out its start-up.
    pub(crate) best_rate: f64,
}

/// Bombadil stops when the program exits, so it is started again until the time is spent.
pub(crate) fn run(arguments: &[&str], time: Duration) -> Result<Tally> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("specification.ts"), SPECIFICATION)?;
    let (began, mut tally) = (Instant::now(), Tally::default());
    while tally.trace.is_none() && began.elapsed() < time {
        let left = time.saturating_sub(began.elapsed()).as_secs().max(1);
        let output = Command::new("bombadil")
            .args("terminal test --columns 80 --rows 24 --specification specification.ts".split(' '))
            .args("--exit-on-violation --output-path . --output-path-overwrite --time-limit".split(' '))
            .args([&format!("{left}s"), "--"])
            .arg(std::env::current_exe()?.with_file_name("planted"))
            .args(arguments)
            .current_dir(&folder)
            .stdin(Stdio::null())
            .output()
            .map_err(|error| format!("cannot start bombadil (npm: @antithesishq/bombadil): {error}"))?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let rate = text.split_once("(state samples/sec): ").and_then(|(_, rest)| rest.lines().next());
        let rate: f64 = rate.ok_or_else(|| format!("bombadil failed:\n{text}"))?.trim().parse()?;
        let states = BufReader::new(File::open(folder.path().join("trace.jsonl"))?).split(b'\n').count();
        tally.states += states;
        tally.best_rate = tally.best_rate.max(rate);
        tally.trace = text.contains("violation(s) reported").then_some(states.saturating_sub(1));
    }
    tally.time = began.elapsed();
    Ok(tally)
}
