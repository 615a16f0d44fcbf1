//! What a start and a key with its frame cost on each clock.

use std::time::{Duration, Instant};

use keyproof::{Clock, Terminal};

use crate::Result;
use crate::subjects::{BUBBLE_TEA, GETNSTR, INK, Subject, TEXTUAL, TOKIO, TVIEW, ZSH};

const CLOCKS: [Clock; 2] = [Clock::Real, Clock::Virtual];
const ROUNDS: usize = 10;

/// In each round a program is started and given keys until this much time has gone by.
const MIN_ROUND: Duration = Duration::from_millis(100);

pub(crate) fn run(divisor: usize, names: &[String]) -> Result<()> {
    println!("{:<12}{:^30}{:^30}", "median ms", "a key and its frame", "start to first frame");
    println!("{:<12}{}", "", format!("{:>10}{:>10}{:>10}", "real", "virtual", "ratio").repeat(2));
    let mut ratios = Vec::new();
    for subject in [BUBBLE_TEA, TVIEW, TEXTUAL, INK, TOKIO, ZSH, GETNSTR] {
        if !subject.is_among(names) {
            continue;
        }
        let (mut keys, mut starts) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        // The clocks take turns, so that both meet the same load.
        for _ in 0..ROUNDS.div_ceil(divisor) {
            for (index, clock) in CLOCKS.into_iter().enumerate() {
                let mut terminal = time_starts(&subject, clock, &mut starts[index])?;
                time_keys(&mut terminal, &mut keys[index])?;
            }
        }
        let (keys, starts) = (keys.map(median), starts.map(median));
        let columns =
            |[real, virtual_]: [f64; 2]| format!("{real:>10.2}{virtual_:>10.2}{:>10.3}", virtual_ / real);
        println!("{:<12}{}{}", subject.name, columns(keys), columns(starts));
        ratios.extend((subject.name != GETNSTR.name).then_some(keys[1] / keys[0]));
    }
    if !ratios.is_empty() {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        println!("geometric mean of a key's ratio, without getnstr: {mean:.3}");
    }
    Ok(())
}

fn time_starts(subject: &Subject, clock: Clock, times: &mut Vec<Duration>) -> Result<Terminal> {
    let round = Instant::now();
    loop {
        let began = Instant::now();
        let mut terminal = subject.command(clock).spawn()?;
        terminal.snap("start")?;
        times.push(began.elapsed());
        if round.elapsed() >= MIN_ROUND {
            return Ok(terminal);
        }
    }
}

fn time_keys(terminal: &mut Terminal, times: &mut Vec<Duration>) -> Result<()> {
    let round = Instant::now();
    while round.elapsed() < MIN_ROUND {
        let mut rows = Vec::new();
        for key in ["p", "Backspace", "p", "Backspace"] {
            let began = Instant::now();
            terminal.press(key)?;
            let frame = terminal.snap("key")?;
            times.push(began.elapsed());
            rows.push(frame.screen.text());
        }
        if rows[0] == rows[1] {
            return Err(format!("a key changed nothing:\n{}", rows[0]).into());
        }
    }
    Ok(())
}

/// In milliseconds.
fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}
