//! The C library beside ncursesw: one C program, built against each, drawing on a pseudo-terminal.
//!
//! ```sh
//! cargo build --release -p keyproof-curses-c
//! cargo run --release -p keyproof-bench --bin curses [WORKLOAD...]
//! ```
//!
//! Time is the program's CPU time, user and system, at its best over runs that alternate between the
//! libraries. Both libraries must leave the same picture. It needs a C compiler, pkg-config and ncursesw.

use std::error::Error;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use keyproof_vt::{Emulator, Screen, Size};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 7;
const SIZE: Size = Size::new(80, 24);
const LEAVE_ALTERNATE_SCREEN: &[u8] = b"\x1b[?1049l";
/// Each workload of workloads.c, and its rounds.
const WORKLOADS: [(&str, usize); 7] = [
    ("line-input", 300),
    ("line-editing", 20_000),
    ("scrolling", 4000),
    ("scrolling-window", 4000),
    ("repaint-words", 400),
    ("repaint-cells", 400),
    ("repaint-wide", 400),
];
/// One round of `line-input`.
const TYPED_LINE: &str =
    "a false start\x15the quick brwon\x7f\x7f\x7fown fox jumps over the lazy dgo\x7f\x7fog\r";

struct Run {
    time: Duration,
    output: Vec<u8>,
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [ours, theirs] = ["ours", "theirs"].map(|name| folder.path().join(name));
    let libraries = std::env::current_exe()?.with_file_name("");
    let library = libraries.join(format!("libkeyproof_curses_c.{}", std::env::consts::DLL_EXTENSION));
    if !library.exists() {
        return Err("first run `cargo build --release -p keyproof-curses-c`".into());
    }
    let include = concat!("-I", env!("CARGO_MANIFEST_DIR"), "/../crates/keyproof-curses-c/include");
    compile(&ours, [include, &library.to_string_lossy(), &format!("-Wl,-rpath,{}", libraries.display())])?;
    let flags = Command::new("pkg-config").args(["--cflags", "--libs", "ncursesw"]).output()?.stdout;
    compile(&theirs, String::from_utf8(flags)?.split_whitespace())?;

    let chosen: Vec<String> = std::env::args().skip(1).collect();
    println!("| Workload | keyproof ms | ncursesw ms | Ratio | keyproof bytes | ncursesw bytes | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, rounds) in
        WORKLOADS.into_iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|one| one == name))
    {
        let mut best = [run(&ours, name, rounds)?, run(&theirs, name, rounds)?];
        for _ in 1..RUNS {
            for (program, best) in [&ours, &theirs].into_iter().zip(&mut best) {
                best.time = best.time.min(run(program, name, rounds)?.time);
            }
        }
        if picture(&best[0].output) != picture(&best[1].output) {
            return Err(format!("the libraries left different pictures in {name}").into());
        }
        let [our_time, their_time] = best.each_ref().map(|run| run.time.as_secs_f64() * 1e3);
        let [our_bytes, their_bytes] = best.each_ref().map(|run| run.output.len());
        let (times, bytes) = (our_time / their_time, our_bytes as f64 / their_bytes as f64);
        println!(
            "| {name} | {our_time:.1} | {their_time:.1} | {times:.2} | {our_bytes} | {their_bytes} | {bytes:.2} |"
        );
    }
    Ok(())
}

fn compile<'a>(program: &Path, flags: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin/curses/workloads.c");
    let status = Command::new("cc")
        .args(["-O2", "-DNCURSES_WIDECHAR=1", source, "-o"])
        .arg(program)
        .args(flags)
        .status()?;
    if status.success() { Ok(()) } else { Err("cannot compile workloads.c".into()) }
}

fn run(program: &Path, workload: &str, rounds: usize) -> Result<Run> {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
    grantpt(&master).and_then(|()| unlockpt(&master))?;
    let slave =
        rustix::fs::open(ptsname(&master, Vec::new())?, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
    // Keys come from a file, so that neither library ever waits for one.
    let mut keys = tempfile::tempfile()?;
    keys.write_all(TYPED_LINE.repeat(rounds).as_bytes())?;
    keys.rewind()?;

    let before = children_cpu_time();
    let mut child = Command::new(program)
        .args([workload, &rounds.to_string()])
        .env_clear()
        .envs([("TERM", "xterm-256color"), ("LC_ALL", "C.UTF-8"), ("COLUMNS", "80"), ("LINES", "24")])
        .stdin(keys)
        .stdout(slave)
        .spawn()?;
    let mut output = Vec::new();
    // Reading a master fails once its slave is closed.
    let _ = File::from(master).read_to_end(&mut output);
    if !child.wait()?.success() {
        return Err(format!("{} failed in {workload}", program.display()).into());
    }
    Ok(Run { time: children_cpu_time() - before, output })
}

/// The rows on the screen just before the program handed the terminal back, without the last, which ncurses
/// clears as it ends.
fn picture(output: &[u8]) -> Vec<Vec<(String, keyproof_vt::Style)>> {
    let end = output.windows(LEAVE_ALTERNATE_SCREEN.len()).rposition(|bytes| bytes == LEAVE_ALTERNATE_SCREEN);
    let mut emulator = Emulator::new(SIZE);
    emulator.feed(&output[..end.unwrap_or(output.len())]);
    let screen: Screen = emulator.screen();
    (0..SIZE.rows - 1)
        .map(|row| screen.cells(row).map(|cell| (cell.text().to_owned(), cell.style())).collect())
        .collect()
}

#[allow(unsafe_code)]
fn children_cpu_time() -> Duration {
    // SAFETY: all zeroes is a valid `rusage`, and the call only writes to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let length = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    length(usage.ru_utime) + length(usage.ru_stime)
}
