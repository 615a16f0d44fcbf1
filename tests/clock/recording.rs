//! The clock of a recorded script, and keeping the user's pauses.

use std::time::Duration;

use keyproof::{Command, Pattern, Terminal};

use super::{compile, has_virtual_clock};
use crate::support::{Project, binary};

fn record(project: &Project, args: &[&str]) -> Terminal {
    let mut command = Command::new(binary());
    command.args(["record", "-o", "a.keys"]).args(args).cwd(project.path("")).size(100, 30);
    command.timeout(Duration::from_secs(60)).spawn().unwrap()
}

/// The `clock` line that a recording of this shell command gets. It is offered no mask.
fn clock_line(script: &str) -> String {
    let project = Project::new();
    record(&project, &["sh", "-c", script]).expect_exit(0).unwrap();
    project.keyproof(&["test", "--strict", "--repeat", "2"]).exits(0);
    project.read("a.keys").lines().find(|line| line.starts_with("clock")).unwrap().to_owned()
}

#[test]
fn a_recording_gets_the_clock_on_which_it_replays_best() {
    if !has_virtual_clock() {
        return;
    }
    assert_eq!(clock_line("date +%T.%N"), "clock virtual");
    assert_eq!(clock_line("tr -dc a-z < /dev/urandom | head -c 20"), "clock virtual");
    // The user saw a word that only today's date gives.
    assert!(
        clock_line("[ $(date +%s) -gt 1750000000 ] && echo later || echo earlier")
            .starts_with("clock virtual 20")
    );
    assert_eq!(
        clock_line("grep -q 'TracerPid:.0' /proc/self/status && echo free || echo traced"),
        "clock real"
    );
}

#[test]
fn with_its_pauses_kept_a_game_replays_frame_for_frame() {
    let project = Project::new();
    let Some(game) = compile(&project, "game") else { return };
    let mut terminal = record(&project, &["--keep-pauses", game.to_str().unwrap(), "poll"]);
    for key in ["a", "b", "c"] {
        // This is the user's pause. The first key is held until the game has loaded.
        terminal.sleep(Duration::from_millis(450)).unwrap();
        terminal.press(key).unwrap();
        terminal.expect(Pattern::regex(&format!(r"{key}\d+ ?$")).unwrap()).unwrap();
    }
    terminal.press(r"Ctrl+\").unwrap();
    terminal.expect("Two replays agree").unwrap();
    let seen = terminal.screen().unwrap().row_text(0);
    let frames: Vec<u32> = seen.split(' ').map(|word| word[1..].parse().unwrap()).collect();
    assert!(frames.len() == 3 && frames[2] > frames[1] + 1, "{seen}");
    assert!(
        project.read("snapshots/a.snap").contains(&format!("│{seen} ")),
        "{seen}\n{}",
        project.read("a.keys")
    );
    project.keyproof(&["test", "--strict", "--repeat", "3"]).exits(0);
}
