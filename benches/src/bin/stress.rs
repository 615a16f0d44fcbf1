//! Runs real programs many times beside busy loops, with a frame after every key, and counts the
//! runs that differ. `stress 10` does a tenth of the runs; names after that choose the parts.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use keyproof::{Command, Frame, Terminal};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BUSY_LOOPS: usize = 8;

/// Runs at once. They spend most of their time on the programs' own timers.
const JOBS: usize = 8;

struct Subject {
    name: &'static str,
    runs: usize,
    /// For `sh -c`.
    command: &'static str,
    keys: &'static str,
    /// Text of the last frame, which shows that the frames are right as well as alike.
    result: &'static str,
}

const SUBJECTS: [Subject; 8] = [
    Subject {
        name: "getnstr",
        runs: 1000,
        command: "exec keyproof curses 'keypad stdscr true' 'getnstr 4' 'getnstr 4' 'getnstr 4'",
        keys: "a b Erase c F1 Enter d Kill e f g h i Enter j",
        result: "ac\nefgh\nj",
    },
    Subject {
        name: "vim",
        runs: 1000,
        // With no file, vim greets with a line that it picks by the clock.
        command: "exec vim --clean -n notes",
        keys: "i o n e Enter t w o Esc k d d p",
        result: "two\none",
    },
    Subject {
        name: "nano",
        runs: 1000,
        command: "exec nano --ignorercfiles",
        keys: "o n e Enter t w o Enter Up Up Ctrl+K Down Ctrl+U",
        result: "two\none",
    },
    Subject {
        name: "less",
        runs: 1000,
        command: "seq 500 > numbers; exec less numbers",
        keys: "Space Down b G g / 2 5 0 Enter",
        result: "250\n251",
    },
    Subject {
        name: "dialog",
        runs: 1000,
        command: "exec dialog --inputbox Name 8 30",
        keys: "A d x Backspace a Left Left n Tab Tab Tab",
        result: "Anda",
    },
    Subject {
        name: "bash",
        runs: 1000,
        command: "PS1='$ ' exec bash --norc",
        keys: "s e q Space 2 Enter Up Backspace 3 | t a c Enter",
        result: "3\n2\n1\n$",
    },
    Subject {
        name: "fzf",
        runs: 200,
        command: "seq 500 | fzf",
        keys: "4 2 Up Backspace 9 9",
        result: "> 499",
    },
    Subject {
        name: "node",
        runs: 200,
        command: "exec node",
        keys: "6 * 7 Enter Up Backspace 8 Enter",
        result: "48\n>",
    },
];

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let divisor: usize = args.first().map_or(Ok(1), |arg| arg.parse())?;
    let chosen = |name: &str| args.len() < 2 || args.iter().any(|arg| arg == name);
    let mut faults = 0;
    if chosen("descriptors") {
        faults += leaked_descriptors(10_000 / divisor)?;
    }
    // Each loop has a session of its own, as the programs do, so that the scheduler favours neither.
    // Their terminals also make sure that they end when this process does.
    let busy = || Command::new("sh").args(["-c", "while :; do :; done"]).spawn();
    let _load = (0..BUSY_LOOPS).map(|_| busy()).collect::<keyproof::Result<Vec<Terminal>>>()?;
    for subject in SUBJECTS.iter().filter(|subject| chosen(subject.name)) {
        faults += subject.differing_runs(subject.runs / divisor)?;
    }
    if chosen("fixtures") {
        faults += failing_fixture_runs(50_usize.div_ceil(divisor))?;
    }
    if faults == 0 { Ok(()) } else { Err(format!("{faults} faults").into()) }
}

impl Subject {
    fn frames(&self) -> keyproof::Result<Vec<Frame>> {
        let mut terminal =
            Command::new("sh").args(["-c", self.command]).timeout(Duration::from_secs(60)).spawn()?;
        let mut frames = vec![terminal.snap("start")?];
        for key in self.keys.split(' ') {
            terminal.press(key)?;
            frames.push(terminal.snap(key)?);
        }
        Ok(frames)
    }

    fn differing_runs(&self, runs: usize) -> Result<usize> {
        let began = Instant::now();
        let reference = self.frames()?;
        if let Some(last) = reference.last().filter(|last| !last.screen.text().contains(self.result)) {
            return Err(format!("{} did not end on {:?}:\n{last}", self.name, self.result).into());
        }
        let (begun, differing) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = || {
            while begun.fetch_add(1, Ordering::Relaxed) < runs {
                let fault = self.frames().map_or_else(
                    |error| Some(error.to_string()),
                    |frames| reference.iter().zip(&frames).find_map(|(old, new)| changed_lines(old, new)),
                );
                if let Some(fault) = fault
                    && differing.fetch_add(1, Ordering::Relaxed) == 0
                {
                    println!("{fault}");
                }
            }
        };
        std::thread::scope(|scope| (0..JOBS).for_each(|_| _ = scope.spawn(work)));
        let (differing, frames) = (differing.into_inner(), reference.len());
        println!(
            "{:<12}{differing} of {runs} runs differ ({frames} frames a run, {:.0?})",
            self.name,
            began.elapsed()
        );
        Ok(differing)
    }
}

fn leaked_descriptors(runs: usize) -> Result<usize> {
    let open = || std::fs::read_dir("/dev/fd").map(Iterator::count);
    let before = open()?;
    for _ in 0..runs {
        let mut cat = Command::new("cat").spawn()?;
        cat.press("x")?;
        cat.expect("x")?;
    }
    let after = open()?;
    println!("descriptors {before} open before {runs} runs, {after} after");
    Ok(after.abs_diff(before))
}

fn failing_fixture_runs(runs: usize) -> Result<usize> {
    let keyproof = std::env::current_exe()?.with_file_name("keyproof");
    let mut failures = 0;
    for _ in 0..runs {
        let mut test = std::process::Command::new(&keyproof);
        test.args(["test", "--strict", "--jobs", &JOBS.to_string()]).current_dir(env!("CARGO_MANIFEST_DIR"));
        let output = test.output()?;
        if !output.status.success() {
            println!(
                "{}{}",
                String::from_utf8_lossy(&output.stdout),
                String::from_utf8_lossy(&output.stderr)
            );
            failures += 1;
        }
    }
    println!("fixtures    {failures} of {runs} runs fail");
    Ok(failures)
}

/// The lines in which two frames differ, if any do.
fn changed_lines(old: &Frame, new: &Frame) -> Option<String> {
    let (old, new) = (old.to_string(), new.to_string());
    let only_in = |sign: char, one: &str, other: &str| -> String {
        let mut others = other.lines();
        one.lines()
            .filter(|&line| others.next() != Some(line))
            .map(|line| format!("{sign}{line}\n"))
            .collect()
    };
    (old != new).then(|| only_in('-', &old, &new) + &only_in('+', &new, &old))
}
