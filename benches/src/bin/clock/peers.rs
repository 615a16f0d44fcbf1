//! The Bubble Tea program under keyproof, termlens and tui-test.
//!
//! Each takes a frame after every key, by its own way to wait for a screen that has settled, and is told
//! nothing of what the frame should hold. tui-test is driven by `tui_test_run.py`, under the Python that
//! `TUI_TEST_PYTHON` names.

use std::collections::HashMap;
use std::process::Command;

use keyproof::Clock;

use crate::Result;
use crate::stress::{JOBS_UNDER_LOAD, busy_loops, repeat};
use crate::subjects::BUBBLE_TEA;

const RUNS: usize = 50;
const PROGRAM: &str = "search-bubbletea";

/// Each key, and the count that the program shows once it has handled it.
const KEYS: [(&str, &str); 4] = [("p", "6 of 12"), ("x", "0 of 12"), ("\x7f", "6 of 12"), ("e", "3 of 12")];

/// A frame's text, and the same with its styles.
type Frame = (String, String);

type Harness = fn() -> Result<Vec<Frame>>;

pub(crate) fn run(divisor: usize) -> Result<()> {
    let harnesses: [(&str, Harness); 4] = [
        ("keyproof, virtual", || with_keyproof(Clock::Virtual)),
        ("keyproof, real", || with_keyproof(Clock::Real)),
        ("termlens", with_termlens),
        ("tui-test", with_tui_test),
    ];
    let runs = RUNS.div_ceil(divisor);
    for loops in [0, 8] {
        println!("beside {loops} busy loops");
        let _load = busy_loops(loops)?;
        for (name, harness) in harnesses {
            let results = repeat(runs, JOBS_UNDER_LOAD, || harness().map_err(|error| error.to_string()));
            let results = results.into_iter().collect::<std::result::Result<Vec<Vec<Frame>>, String>>()?;
            let mut counts: HashMap<&Vec<Frame>, usize> = HashMap::new();
            results.iter().for_each(|frames| *counts.entry(frames).or_default() += 1);
            let differing = runs - counts.into_values().max().unwrap_or(0);
            let frames = results.iter().flat_map(|frames| frames.iter().zip(KEYS));
            let stale = frames.filter(|((text, _), (_, count))| !text.contains(count)).count();
            let total = runs * KEYS.len();
            println!(
                "{name:<20}{differing} of {runs} runs differ from the commonest; {stale} of {total} frames are stale"
            );
        }
    }
    Ok(())
}

fn with_keyproof(clock: Clock) -> Result<Vec<Frame>> {
    let mut terminal = BUBBLE_TEA.command(clock).spawn()?;
    terminal.expect("12 of 12")?;
    let press = |(key, _): (&str, &str)| {
        terminal.send(key)?;
        let frame = terminal.snap("key")?;
        Ok((frame.screen.text(), frame.to_string()))
    };
    KEYS.into_iter().map(press).collect()
}

fn with_termlens() -> Result<Vec<Frame>> {
    let mut terminal =
        termlens::Terminal::builder().size(80, 24).env("TERM", "xterm-256color").spawn(PROGRAM)?;
    terminal.wait_until(|screen| screen.contains("12 of 12"))?;
    let press = |(key, _): (&str, &str)| {
        let before = terminal.screen().text();
        terminal.send_str(key)?;
        let screen = terminal.snapshot_after(|screen| screen.text() != before)?;
        Ok((screen.text(), screen.with_styles().to_string()))
    };
    KEYS.into_iter().map(press).collect()
}

fn with_tui_test() -> Result<Vec<Frame>> {
    let python =
        std::env::var_os("TUI_TEST_PYTHON").ok_or("set TUI_TEST_PYTHON to a Python that has tui-test")?;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin/clock/tui_test_run.py");
    let output = Command::new(python).args([script, PROGRAM]).args(KEYS.map(|(key, _)| key)).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let text = String::from_utf8(output.stdout)?;
    let parts: Vec<&str> = text.split_terminator('\0').collect();
    Ok(parts.as_chunks::<2>().0.iter().map(|&[text, cells]| (text.to_owned(), cells.to_owned())).collect())
}
