//! `keyproof explore`.

use std::hash::{BuildHasher, RandomState};
use std::io::{IsTerminal, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::ProgressBar;
use keyproof::explore::{Exploration, Explorer, Finding, Inputs, Progress, Settings};
use keyproof::internal::run::Test;
use keyproof::internal::text::{counted, parse_duration};
use keyproof::{Expectation, Pattern};

use crate::output::{self, BAD, GOOD, shown};

/// With shrinking and the wait that confirms a hang, a search this long ends within a minute.
const DEFAULT_TIME: Duration = Duration::from_secs(30);

/// How often progress is written where it cannot be redrawn.
const LOG_EVERY: Duration = Duration::from_secs(10);

const NO_SANDBOX: &str = "\
This is no sandbox. The program starts in a temporary folder, but runs with your rights, and random \
keys can make it run commands or delete files anywhere. Rule such keys out with --avoid or --keys. \
Do not point it at shells, or at editors and pagers with shell escapes.

Exit status: 0 nothing found, 1 a finding, 2 bad usage or a starting script that fails.";

#[derive(Debug, clap::Args)]
#[command(after_help = NO_SANDBOX)]
pub(crate) struct Args {
    /// Where to write a finding, as a script that fails until the bug is fixed
    #[arg(long, short, value_name = "FILE.keys")]
    output: PathBuf,

    /// Replace that file if it exists
    #[arg(long)]
    force: bool,

    /// Go on until this many findings, each time without the input that set off the last; they are
    /// written to FILE-2.keys and so on
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=100))]
    findings: u8,

    /// Text, or /regex/, that must be on the screen after every key
    #[arg(long, value_name = "PATTERN", value_parser = pattern, allow_hyphen_values = true)]
    always: Vec<Pattern>,

    /// Text, or /regex/, that must never be on the screen
    #[arg(long, value_name = "PATTERN", value_parser = pattern, allow_hyphen_values = true)]
    never: Vec<Pattern>,

    /// Give the same keys to this program too, written as after `run`, and find where the two differ
    #[arg(long, value_name = "'PROGRAM...'")]
    against: Option<String>,

    /// Use only these: key names, `text`, `accented`, `wide`, `combining`, `paste`, `resize`, `mouse`
    #[arg(long, value_name = "'KEY...'")]
    keys: Vec<String>,

    /// Never use these, named likewise
    #[arg(long, value_name = "'KEY...'")]
    avoid: Vec<String>,

    /// The same seed gives the same result [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Stop after this many runs of the program
    #[arg(long, value_name = "N")]
    cases: Option<NonZeroU64>,

    /// Stop after this long [default: 30s, unless --cases is given]
    #[arg(long, value_name = "TIME", value_parser = time)]
    time: Option<Duration>,

    /// How many copies of the program run at once [default: the number of processors]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// The script that starts the program and brings it to where exploring begins
    script: PathBuf,
}

fn pattern(text: &str) -> keyproof::Result<Pattern> {
    let expression = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    expression.map_or(Ok(text.into()), Pattern::regex)
}

fn time(text: &str) -> anyhow::Result<Duration> {
    Some(parse_duration(text)?).filter(|time| !time.is_zero()).context("nothing can be tried in no time")
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let test = Test::load(&args.script)?;
    let outputs: Vec<PathBuf> = (1..=args.findings).map(|number| numbered(&args.output, number)).collect();
    let settings = Settings {
        seed: args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000),
        cases: args.cases.map(NonZeroU64::get),
        time: args.time.or(args.cases.is_none().then_some(DEFAULT_TIME)),
        jobs: args.jobs.or(std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN),
        inputs: Inputs::parse(&args.keys, &args.avoid)?,
        guided: true,
    };
    if let [first, _, ..] = test.terms() {
        output::warning(&format!("only the script's first `term`, {first}, is explored"));
    }
    let always = args.always.into_iter().map(Expectation::Text);
    let invariants = always.chain(args.never.into_iter().map(Expectation::NoText)).collect();
    let explorer = Explorer::new(test, args.against.as_deref(), invariants)?;
    outputs.iter().try_for_each(|output| explorer.check_output(output, args.force))?;
    if let Some(folder) = explorer.real_folder() {
        let folder = shown(&folder);
        output::warning(&format!(
            "because of `cwd`, the program runs in {folder}, not in a temporary folder"
        ));
    }

    crate::interrupt::catch()?;
    say!("exploring {} with --seed {}", shown(&args.script), settings.seed);
    let found = search(&explorer, settings, &outputs)?;
    Ok(if found { ExitCode::from(crate::FAILED) } else { ExitCode::SUCCESS })
}

/// Searches until each of `outputs` has a finding or the budget is spent. Says whether there was any.
fn search(explorer: &Explorer, mut settings: Settings, outputs: &[PathBuf]) -> anyhow::Result<bool> {
    let mut found = false;
    for (index, path) in outputs.iter().enumerate() {
        let mut display = Display::new();
        let exploration = explorer.run(&settings, |progress| display.show(progress));
        display.bar.finish_and_clear();
        let exploration = exploration?;
        conclude(explorer, &exploration, path, found)?;
        let Some(finding) = &exploration.finding else { break };
        found = true;
        settings.cases = settings.cases.map(|cases| cases - exploration.progress.cases);
        settings.time = settings.time.map(|time| time.saturating_sub(exploration.progress.time));
        match settings.inputs.avoid_trigger(finding).filter(|_| index + 1 < outputs.len()) {
            Some(trigger) => say!("\ngoing on without `{trigger}`"),
            None => break,
        }
    }
    Ok(found)
}

/// bug.keys, bug-2.keys, bug-3.keys.
fn numbered(path: &Path, number: u8) -> PathBuf {
    if number == 1 {
        return path.to_owned();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.keys"));
    path.with_file_name(name)
}

fn conclude(explorer: &Explorer, exploration: &Exploration, path: &Path, more: bool) -> anyhow::Result<()> {
    say!("{}", summary(&exploration.progress));
    let Some(finding) = &exploration.finding else {
        if let Some(suspect) = &exploration.unconfirmed {
            output::warning(&format!("seen once, but in no replay: {}", suspect.headline()));
        }
        if exploration.progress.steps == 0 {
            output::warning("the program was given no input");
        }
        say!("{GOOD}nothing {}found{GOOD:#}", if more { "more " } else { "" });
        return Ok(());
    };
    // Shown first, so that it is not lost if it cannot be written.
    show(finding);
    if exploration.partly_shrunk {
        output::warning("shrinking was cut short, so fewer steps may do");
    }
    let snapshot = explorer.save(finding, path)?;
    say!("\nwrote {}, which fails under `keyproof test` until this is fixed", shown(path));
    if let Some(snapshot) = snapshot {
        say!("wrote {}, the other program's frame", shown(&snapshot));
    }
    Ok(())
}

fn show(finding: &Finding) {
    say!("\n{BAD}found{BAD:#}: {}", finding.headline());
    match finding.inputs() {
        0 => say!("with no input but the script's"),
        count => say!("after {}:", counted(count, "input")),
    }
    for step in finding.steps() {
        say!("    {step}");
    }
    say!("{}", finding.evidence(true));
}

fn summary(progress: &Progress) -> String {
    let Progress { cases, steps, screens, time, .. } = *progress;
    let rate = steps as f64 / time.as_secs_f64().max(f64::EPSILON);
    let counts = [(cases as usize, "case"), (steps as usize, "step"), (screens, "distinct screen")];
    let counts = counts.map(|(count, noun)| counted(count, noun)).join(", ");
    format!("{counts} in {:.1}s ({rate:.0} steps a second)", time.as_secs_f64())
}

/// Progress on standard error: one line redrawn on a terminal, and a line now and then in a log.
struct Display {
    bar: ProgressBar,
    logged: Option<Instant>,
}

impl Display {
    fn new() -> Self {
        let bar = ProgressBar::new_spinner();
        // It turns while a hang is waited out, too.
        bar.enable_steady_tick(Duration::from_millis(200));
        Self { bar, logged: (!std::io::stderr().is_terminal()).then(Instant::now) }
    }

    fn show(&mut self, progress: &Progress) {
        let line = match progress.shrinking {
            Some(count) => format!("shrinking and confirming a finding: {}", counted(count, "input")),
            None => summary(progress),
        };
        if let Some(logged) = self.logged.as_mut().filter(|logged| logged.elapsed() >= LOG_EVERY) {
            *logged = Instant::now();
            let _ = writeln!(std::io::stderr(), "{line}");
        }
        self.bar.set_message(line);
    }
}
