//! How the time and memory of `keyproof test` grow with the job, and shrink with `--jobs`.
//!
//! `scaling OTHER [TURNS]` instead compares it with another build.

use std::error::Error;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HEAD: &str = "run keyproof curses 'addstr \"Name: \"' 'getnstr 20'\n";
const SHORT: &str = "type \"hello\"\nsnap\npress Enter\nexpect exit 0\n";
const BEST_OF: usize = 3;
const TURNS: NonZeroUsize = NonZeroUsize::new(61).unwrap();

/// What one run of `keyproof test` took.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// With that of the programs under test.
    cpu_seconds: f64,
    megabytes: f64,
}

impl Cost {
    /// The shorter times, and the higher peak.
    fn combine(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            cpu_seconds: self.cpu_seconds.min(other.cpu_seconds),
            megabytes: self.megabytes.max(other.megabytes),
        }
    }
}

fn main() -> Result<()> {
    let mut args = std::env::args().skip(1);
    if let Some(other) = args.next() {
        return compare(&std::path::absolute(other)?, args.next().map_or(Ok(TURNS), |turns| turns.parse())?);
    }
    println!("{:<34}{:>6}{:>10}{:>12}", "job", "jobs", "seconds", "peak MB");
    let short = format!("{HEAD}{SHORT}");
    for count in [100, 1000] {
        measure(&format!("{count} short scripts"), count, &short, &[1, 2])?;
    }
    for count in [2000, 20_000] {
        let script = format!("{HEAD}{}", keys(count));
        measure(&format!("one script of {count} keys"), 1, &script, &[1])?;
    }
    for count in [1000, 10_000] {
        let script = format!("{HEAD}{}", frames(count));
        measure(&format!("one script of {count} frames"), 1, &script, &[1])?;
    }
    Ok(())
}

fn keys(count: usize) -> String {
    "press x Erase\n".repeat(count / 2)
}

fn frames(count: usize) -> String {
    "press x\nsnap\npress Erase\nsnap\n".repeat(count / 2)
}

fn this_build() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("keyproof"))
}

/// A folder of scripts and their snapshots.
fn suite(copies: usize, script: &str) -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    for number in 0..copies {
        fs::write(folder.path().join(format!("{number}.keys")), script)?;
    }
    test(&this_build()?, folder.path(), &["--update"])?;
    Ok(folder)
}

fn measure(name: &str, copies: usize, script: &str, jobs: &[usize]) -> Result<()> {
    let folder = suite(copies, script)?;
    for jobs in jobs {
        let run = || test(&this_build()?, folder.path(), &["--jobs", &jobs.to_string()]);
        let Cost { seconds, megabytes, .. } =
            (1..BEST_OF).try_fold(run()?, |best, _| run().map(|cost| best.combine(cost)))?;
        println!("{name:<34}{jobs:>6}{seconds:>10.2}{megabytes:>12.1}");
    }
    Ok(())
}

/// The two builds take turns, and both drive this build's `keyproof curses`.
fn compare(other: &Path, turns: NonZeroUsize) -> Result<()> {
    let this = this_build()?;
    let head = HEAD.replace("keyproof", &format!("'{}'", this.display()));
    println!("the median of {turns} turns: seconds, and in brackets CPU seconds");
    println!("{:<28}{:>6}{:>16}{:>16}{:>16}", "job", "jobs", "other", "this", "this / other");
    for (name, copies, steps, jobs) in [
        ("100 short scripts", 100, SHORT.to_owned(), "1"),
        ("100 short scripts", 100, SHORT.to_owned(), "2"),
        ("one script of 2000 keys", 1, keys(2000), "1"),
        ("one script of 1000 frames", 1, frames(1000), "1"),
    ] {
        let folder = suite(copies, &(head.clone() + &steps))?;
        let run = |keyproof: &Path| test(keyproof, folder.path(), &["--jobs", jobs]);
        // Each goes first in every other turn.
        let turn = |number: usize| -> Result<(Cost, Cost)> {
            if number.is_multiple_of(2) {
                Ok((run(other)?, run(&this)?))
            } else {
                run(&this).and_then(|first| Ok((run(other)?, first)))
            }
        };
        let pairs = (0..turns.get()).map(turn).collect::<Result<Vec<(Cost, Cost)>>>()?;
        let column = |of: fn(f64, f64) -> f64| {
            let real = median(pairs.iter().map(|(other, this)| of(other.seconds, this.seconds)));
            let cpu = median(pairs.iter().map(|(other, this)| of(other.cpu_seconds, this.cpu_seconds)));
            format!("{real:.2} ({cpu:.2})")
        };
        let (other, this, ratio) =
            (column(|other, _| other), column(|_, this| this), column(|other, this| this / other));
        println!("{name:<28}{jobs:>6}{other:>16}{this:>16}{ratio:>16}");
    }
    Ok(())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[allow(unsafe_code)]
fn test(keyproof: &Path, folder: &Path, args: &[&str]) -> Result<Cost> {
    let began = Instant::now();
    let pid =
        Command::new(keyproof).arg("test").args(args).current_dir(folder).stdout(Stdio::null()).spawn()?.id();
    let mut status = -1;
    // SAFETY: all zeros is a valid `rusage`, and both pointers are to locals.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(pid.cast_signed(), &mut status, 0, &mut usage);
        usage
    };
    if status != 0 {
        return Err(format!("keyproof test failed with wait status {status}").into());
    }
    let cpu_seconds = [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum();
    Ok(Cost {
        seconds: began.elapsed().as_secs_f64(),
        cpu_seconds,
        megabytes: usage.ru_maxrss as f64 / 1024.0,
    })
}
