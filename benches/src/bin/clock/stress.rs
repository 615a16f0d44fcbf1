//! Counts the runs whose frames differ from the first run's, idle and beside busy loops.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use keyproof::{Clock, Command, Terminal};

use crate::Result;
use crate::subjects::{BUBBLE_TEA, CMATRIX, INK, NINVADERS, NVIM, Subject, TEXTUAL, TOKIO, TVIEW, WATCH};

/// Runs of each program, both idle and under load.
const RUNS: usize = 150;
const BUSY_LOOPS: usize = 8;

/// Runs at once under load. Idle, there is one for each processor.
pub(crate) const JOBS_UNDER_LOAD: usize = 8;

/// The pauses before each of a key's three frames. After the key's own 50 ms, the first two fall in the
/// middle of a spinner, and the last where `snap` does by default.
const PAUSES: [Duration; 3] = [Duration::ZERO, Duration::from_millis(150), Duration::from_millis(800)];

pub(crate) fn run(divisor: usize, names: &[String]) -> Result<()> {
    let all = [BUBBLE_TEA, TVIEW, TEXTUAL, INK, TOKIO, CMATRIX, NINVADERS, NVIM, WATCH];
    let mut subjects = Vec::new();
    for subject in all.into_iter().filter(|subject| subject.is_among(names)) {
        let reference = frames(&subject)?;
        if let Some(last) = reference.last().filter(|last| !last.contains(subject.result)) {
            return Err(format!("{} did not end on {:?}:\n{last}", subject.name, subject.result).into());
        }
        subjects.push((subject, reference));
    }
    let (runs, mut faults) = (RUNS.div_ceil(divisor), 0);
    for (loops, jobs) in [(0, std::thread::available_parallelism()?.get()), (BUSY_LOOPS, JOBS_UNDER_LOAD)] {
        println!("beside {loops} busy loops, {jobs} runs at once");
        let _load = busy_loops(loops)?;
        for (subject, reference) in &subjects {
            let began = Instant::now();
            let results =
                repeat(runs, jobs, || frames(subject).unwrap_or_else(|error| vec![error.to_string()]));
            let differing: Vec<&Vec<String>> = results.iter().filter(|frames| *frames != reference).collect();
            let first = differing
                .first()
                .and_then(|frames| reference.iter().zip(*frames).find(|(old, new)| old != new));
            if let Some((old, new)) = first {
                println!("--- the first run\n{old}--- a later run\n{new}");
            }
            let (name, count, length) = (subject.name, differing.len(), reference.len());
            println!(
                "{name:<12}{count} of {runs} runs differ ({length} frames a run, {:.0?})",
                began.elapsed()
            );
            faults += count;
        }
    }
    if faults == 0 { Ok(()) } else { Err(format!("{faults} runs differ").into()) }
}

/// Each loop has a session of its own, as the programs do, so that the scheduler favours neither. Their
/// terminals also make sure that they end when this process does.
pub(crate) fn busy_loops(count: usize) -> keyproof::Result<Vec<Terminal>> {
    (0..count).map(|_| Command::new("sh").args(["-c", "while :; do :; done"]).spawn()).collect()
}

/// The results of so many runs, of which `jobs` go at once.
pub(crate) fn repeat<T: Send>(runs: usize, jobs: usize, run: impl Fn() -> T + Sync) -> Vec<T> {
    let (begun, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        while begun.fetch_add(1, Ordering::Relaxed) < runs {
            let result = run();
            results.lock().expect("no run panics").push(result);
        }
    };
    std::thread::scope(|scope| (0..jobs).for_each(|_| _ = scope.spawn(work)));
    results.into_inner().expect("no run panics")
}

/// A frame's text holds its styles and its cursor.
fn frames(subject: &Subject) -> keyproof::Result<Vec<String>> {
    let mut terminal = subject.command(Clock::Virtual).snap_delay(Duration::ZERO).spawn()?;
    let mut frames = Vec::new();
    for key in std::iter::once(None).chain(subject.keys.split_whitespace().map(Some)) {
        key.map_or(Ok(()), |key| terminal.press(key))?;
        for pause in PAUSES {
            terminal.sleep(pause)?;
            frames.push(terminal.snap(key.unwrap_or("start"))?.to_string());
        }
    }
    Ok(frames)
}
