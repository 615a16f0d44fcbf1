//! How the time and memory of `keyproof test` grow with the job, and shrink with `--jobs`.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HEAD: &str = "run keyproof curses 'addstr \"Name: \"' 'getnstr 20'\n";
const BEST_OF: usize = 3;

fn main() -> Result<()> {
    println!("{:<34}{:>6}{:>10}{:>12}", "job", "jobs", "seconds", "peak MB");
    let short = format!("{HEAD}type \"hello\"\nsnap\npress Enter\nexpect exit 0\n");
    for count in [100, 1000] {
        measure(&format!("{count} short scripts"), count, &short, &[1, 2])?;
    }
    for count in [2000, 20_000] {
        let script = format!("{HEAD}{}", "press x Erase\n".repeat(count / 2));
        measure(&format!("one script of {count} keys"), 1, &script, &[1])?;
    }
    for count in [1000, 10_000] {
        let script = format!("{HEAD}{}", "press x\nsnap\npress Erase\nsnap\n".repeat(count / 2));
        measure(&format!("one script of {count} frames"), 1, &script, &[1])?;
    }
    Ok(())
}

fn measure(name: &str, copies: usize, script: &str, jobs: &[usize]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    for number in 0..copies {
        fs::write(folder.path().join(format!("{number}.keys")), script)?;
    }
    test(folder.path(), &["--update"])?;
    for jobs in jobs {
        let runs = (0..BEST_OF).map(|_| test(folder.path(), &["--jobs", &jobs.to_string()]));
        let (seconds, megabytes) = runs
            .collect::<Result<Vec<(f64, f64)>>>()?
            .into_iter()
            .fold((f64::MAX, 0.0), |best, run| (best.0.min(run.0), run.1.max(best.1)));
        println!("{name:<34}{jobs:>6}{seconds:>10.2}{megabytes:>12.1}");
    }
    Ok(())
}

/// Runs `keyproof test`, and returns its time in seconds and its peak memory in MB.
#[allow(unsafe_code)]
fn test(folder: &Path, args: &[&str]) -> Result<(f64, f64)> {
    let keyproof = std::env::current_exe()?.with_file_name("keyproof");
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
    Ok((began.elapsed().as_secs_f64(), usage.ru_maxrss as f64 / 1024.0))
}
