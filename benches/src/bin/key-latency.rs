//! The cost of one key and its frame, beside termlens, on a single-threaded curses program.

use std::error::Error;
use std::time::{Duration, Instant};

type Outcome = Result<(), Box<dyn Error>>;

const ARGS: [&str; 3] = ["curses", "addstr \"Name: \"", "getnstr 20"];
const ROUNDS: usize = 20;

/// Every key changes the screen: `x` is typed, then erased.
const KEYS: [(&str, &str); 2] = [("x", "Name: x"), ("\x7f", "Name:")];

fn main() -> Outcome {
    let program = std::env::current_exe()?.with_file_name("keyproof");
    let mut ours = keyproof::Command::new(&program).args(ARGS).spawn()?;
    let mut peer = termlens::Terminal::builder()
        .size(80, 24)
        .env("TERM", "xterm-256color")
        .args(ARGS)
        .spawn(&program)?;
    ours.expect("Name:")?;
    peer.wait_until(|screen| screen.contains("Name:"))?;

    let (mut settled, mut until, mut after) = (Vec::new(), Vec::new(), Vec::new());
    // The contenders take turns, so that all meet the same load.
    for _ in 0..ROUNDS {
        time_keys(200, &mut settled, |key, row| {
            ours.send(key)?;
            let shown = ours.snap("key")?.screen.row_text(0);
            if shown == row { Ok(()) } else { Err(format!("the frame shows {shown:?}, not {row:?}").into()) }
        })?;
        time_keys(200, &mut until, |key, row| {
            peer.send_str(key)?;
            Ok(peer.wait_until(|screen| screen.row_text(0).trim_end() == row)?)
        })?;
        time_keys(2, &mut after, |key, row| {
            peer.send_str(key)?;
            Ok(peer.snapshot_after(|screen| screen.row_text(0).trim_end() == row).map(drop)?)
        })?;
    }

    let base = median(&mut settled);
    println!("{:<26}{:>12}{:>12}{:>10}", "", "median ms", "mean ms", "ratio");
    for (name, times) in [
        ("keyproof snap", &mut settled),
        ("termlens wait_until", &mut until),
        ("termlens snapshot_after", &mut after),
    ] {
        let mean = times.iter().sum::<Duration>().as_secs_f64() / times.len() as f64;
        println!("{name:<26}{:>12.3}{:>12.3}{:>10.2}", median(times) * 1e3, mean * 1e3, median(times) / base);
    }
    Ok(())
}

fn time_keys(
    count: usize,
    times: &mut Vec<Duration>,
    mut press: impl FnMut(&str, &str) -> Outcome,
) -> Outcome {
    for (key, row) in KEYS.into_iter().cycle().take(count) {
        let began = Instant::now();
        press(key, row)?;
        times.push(began.elapsed());
    }
    Ok(())
}

fn median(times: &mut [Duration]) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}
