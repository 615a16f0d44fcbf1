//! Measures `keyproof explore` on the planted bugs: guided against blind, and against Bombadil.
//!
//! ```text
//! just bench-explore MODE [SEEDS [BUDGET [PROGRAM...]]]
//! ```
//!
//! | Mode | Measures |
//! |---|---|
//! | `guided`, `blind` | For how many seeds each bug is found, how soon, and how far it is shrunk |
//! | `sound` | That the sound versions give no finding |
//! | `bombadil` | Which bugs `bombadil`, from PATH, finds |
//! | `rate` | States a second of both, each with one copy of a sound program |
//!
//! The budget is a time such as `30s`, or for keyproof's own modes a number of cases.

mod bombadil;

use std::error::Error;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::{Duration, Instant};

use keyproof::explore::{Exploration, Explorer, Inputs, Settings};
use keyproof::internal::run::Test;
use keyproof::internal::text::parse_duration;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BUGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/programs/planted-bugs.txt");

struct Bug {
    name: &'static str,
    headline: &'static str,
    fewest: usize,
}

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let arg = |index: usize, default: &'static str| args.get(index).map_or(default, String::as_str);
    let (mode, seeds, budget) = (arg(0, "guided"), arg(1, "10").parse()?, arg(2, "30s"));
    let cases = budget.parse().ok();
    let settings = Settings {
        seed: 0,
        cases,
        time: cases.is_none().then(|| parse_duration(budget)).transpose()?,
        jobs: std::thread::available_parallelism()?,
        inputs: Inputs::default(),
        guided: mode != "blind",
    };
    let time = || settings.time.ok_or("this mode needs a time as its budget");
    let named = args.get(3..).unwrap_or_default();
    for bug in bugs()?.iter().filter(|bug| named.is_empty() || named.iter().any(|name| name == bug.name)) {
        let result = match mode {
            "guided" | "blind" => hunt(bug, seeds, &settings)?,
            "sound" => sound(bug, seeds, &settings)?,
            "bombadil" => hunt_with_bombadil(bug, seeds, time()?)?,
            "rate" => rates(bug, time()?, &settings)?,
            other => return Err(format!("unknown mode `{other}`").into()),
        };
        println!("{:8} {result}", bug.name);
    }
    Ok(())
}

fn bugs() -> Result<Vec<Bug>> {
    let bug = |line: &'static str| match line.split(" | ").collect::<Vec<&str>>()[..] {
        [name, headline, fewest, _] => Ok(Bug { name, headline, fewest: fewest.parse()? }),
        _ => Err(format!("not a planted bug: {line}").into()),
    };
    std::fs::read_to_string(BUGS)?.leak().lines().filter(|line| !line.starts_with('#')).map(bug).collect()
}

fn explore(arguments: &str, settings: &Settings) -> Result<Exploration> {
    let test = Test::parse(&format!("run planted {arguments}"), Path::new("start.keys"))?;
    Ok(Explorer::new(test, None, Vec::new())?.run(settings, |_| {})?)
}

fn hunt(bug: &Bug, seeds: u64, settings: &Settings) -> Result<String> {
    let (mut cases, mut longest, mut slowest, mut whole) = (Vec::new(), 0, Duration::ZERO, Duration::ZERO);
    for seed in 1..=seeds {
        let began = Instant::now();
        let Exploration { finding, progress, .. } =
            explore(bug.name, &Settings { seed, ..settings.clone() })?;
        let Some(finding) = finding else { continue };
        if !finding.headline().contains(bug.headline) {
            return Err(format!("seed {seed} found something that was not planted: {finding}").into());
        }
        cases.push(progress.cases);
        longest = longest.max(finding.inputs());
        (slowest, whole) = (slowest.max(progress.time), whole.max(began.elapsed()));
    }
    cases.sort_unstable();
    let found = format!("found for {:2} of {seeds} seeds", cases.len());
    let Some(most) = cases.last() else { return Ok(found) };
    Ok(format!(
        "{found}; cases: median {}, most {most}; slowest {slowest:.1?}, {whole:.1?} with shrinking; \
         at most {longest} inputs, where {} are needed",
        cases[cases.len() / 2],
        bug.fewest
    ))
}

fn sound(bug: &Bug, seeds: u64, settings: &Settings) -> Result<String> {
    let mut steps = 0;
    for seed in 1..=seeds {
        let exploration = explore(&format!("{} sound", bug.name), &Settings { seed, ..settings.clone() })?;
        if let Some(finding) = exploration.finding.or(exploration.unconfirmed) {
            return Err(format!("seed {seed} on the sound `{}`: {finding}", bug.name).into());
        }
        steps += exploration.progress.steps;
    }
    Ok(format!("nothing found in {steps} steps"))
}

fn hunt_with_bombadil(bug: &Bug, runs: u64, time: Duration) -> Result<String> {
    let tallies =
        (0..runs).map(|_| bombadil::run(&[bug.name], time)).collect::<Result<Vec<bombadil::Tally>>>()?;
    let traces: Vec<usize> = tallies.iter().filter_map(|tally| tally.trace).collect();
    Ok(format!("found in {} of {runs} runs; actions in its traces: {traces:?}", traces.len()))
}

fn rates(bug: &Bug, time: Duration, settings: &Settings) -> Result<String> {
    let settings = Settings { jobs: NonZeroUsize::MIN, ..settings.clone() };
    let progress = explore(&format!("{} sound", bug.name), &settings)?.progress;
    let ours = progress.steps as f64 / progress.time.as_secs_f64();
    let tally = bombadil::run(&[bug.name, "sound"], time)?;
    let (theirs, best) = (tally.states as f64 / tally.time.as_secs_f64(), tally.best_rate);
    Ok(format!(
        "keyproof {ours:.0} a second; Bombadil {theirs:.0}, and at best {best:.0} by its own count; {:.0} times that",
        ours / best
    ))
}
