//! The cost of starting a program from a small test process, and from one with 2 GiB resident.

use std::error::Error;
use std::time::{Duration, Instant};

const BALLAST_BYTES: usize = 2 << 30;
const ROUNDS: usize = 3;
const SPAWNS: usize = 100;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut small, mut large) = (Vec::new(), Vec::new());
    let mut keeper_kib = String::new();
    // The two take turns, so that both meet the same load.
    for _ in 0..ROUNDS {
        time_spawns(&mut small)?;
        let ballast = std::hint::black_box(vec![1_u8; BALLAST_BYTES]);
        time_spawns(&mut large)?;
        let script = r#"awk '/VmRSS/ { print $2 }' /proc/$PPID/status"#;
        keeper_kib = keyproof::Command::new("sh").args(["-c", script]).spawn()?.screen()?.row_text(0);
        drop(ballast);
    }
    let [small, large] = [small, large].map(|mut times| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    });
    println!("{:<26}{:>12}{:>10}", "start, settle and end cat", "median ms", "ratio");
    println!("{:<26}{small:>12.3}{:>10.2}", "from a small process", 1.0);
    println!("{:<26}{large:>12.3}{:>10.2}", "from one of 2 GiB", large / small);
    println!("the keeper of the large process has {keeper_kib} KiB resident");
    Ok(())
}

fn time_spawns(times: &mut Vec<Duration>) -> keyproof::Result<()> {
    for _ in 0..SPAWNS {
        let began = Instant::now();
        keyproof::Command::new("cat").spawn()?.screen()?;
        times.push(began.elapsed());
    }
    Ok(())
}
