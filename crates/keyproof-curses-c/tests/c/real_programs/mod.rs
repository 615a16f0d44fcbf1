//! Debian's builds of real programs, unmodified, show the same frames with this library preloaded as with
//! ncurses. `PROGRAM=nano cargo test -p keyproof-curses-c real_programs` runs the scripts of one.

#![cfg(target_os = "linux")]

mod script;
mod world;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::Mutex;

use keyproof::{Command, Frame, Position, Step};
use script::Script;
use world::World;

use crate::build::{needs, shared_library};
use crate::manual::manual;
use crate::preload::{Bindings, EXAMPLES};

const APPLICATION_SCRIPTS: &str = include_str!("applications.txt");
const EXAMPLE_SCRIPTS: &str = include_str!("examples.txt");

/// A frame, and the rows that have scrolled off the screen.
type Sample = (Frame, Vec<String>);

/// One sample at the start and one after each step.
fn run(command: &Command, steps: &[Step]) -> Result<Vec<Sample>, keyproof::Error> {
    let mut terminal = command.spawn()?;
    let mut samples = vec![(terminal.snap("start")?, terminal.scrollback()?)];
    for (index, step) in steps.iter().enumerate() {
        terminal.step(step)?;
        samples.push((terminal.snap(&format!("step-{}", index + 1))?, terminal.scrollback()?));
    }
    Ok(samples)
}

fn difference((ours, our_scrollback): &Sample, (theirs, their_scrollback): &Sample) -> Option<String> {
    let size = theirs.screen.size();
    let mut places = (0..size.rows).flat_map(|row| (0..size.cols).map(move |col| Position { row, col }));
    let look =
        |frame: &Frame, at| frame.screen.cell(at).map(|cell| format!("{} [{}]", cell.text(), cell.style()));
    // Where a hidden cursor is cannot be seen.
    let rest = |Frame { screen, bells, exit, .. }: &Frame| {
        format!("cursor {:?}, {bells} bells, exit {exit:?}", screen.cursor_visible().then(|| screen.cursor()))
    };
    if let Some(at) = places.find(|&at| look(ours, at) != look(theirs, at)) {
        Some(format!("at {at:?} we show {:?}, and ncurses {:?}", look(ours, at), look(theirs, at)))
    } else if rest(ours) != rest(theirs) {
        Some(format!("we have {}, and ncurses {}", rest(ours), rest(theirs)))
    } else {
        let rows = our_scrollback.iter().zip(their_scrollback).find(|(ours, theirs)| ours != theirs);
        (our_scrollback != their_scrollback).then(|| format!("the scrollback differs: {rows:?}"))
    }
}

/// Returns the first difference. An error is a run that did not get to its end.
fn compare(script: &Script, program: &Path, world: &World) -> Result<Option<String>, String> {
    let theirs = run(&world.command(script, program, None), &script.steps);
    let theirs = theirs.map_err(|error| format!("with ncurses: {error}"))?;
    let mut command = world.command(script, program, Some(&shared_library()));
    let bindings = Bindings::record(&mut command);
    let ours = run(&command, &script.steps).map_err(|error| format!("with this library: {error}"))?;
    bindings.check()?;
    let steps = std::iter::once("the start".to_owned()).chain(script.steps.iter().map(Step::to_string));
    Ok(ours.iter().zip(&theirs).zip(steps).find_map(|((ours, theirs), step)| {
        let (what, ours, theirs) = (difference(ours, theirs)?, &ours.0, &theirs.0);
        Some(format!(
            "after {step} ({}) {what}\nours:\n{}\nncurses:\n{}",
            ours.name, ours.screen, theirs.screen
        ))
    }))
}

fn check(script: &Script, program: &Path, world: &World) -> Result<(), String> {
    match (compare(script, program, world)?, script.differs) {
        (Some(difference), false) => Err(difference),
        (None, true) => Err("it no longer differs".to_owned()),
        (Some(_), true) if !is_listed(script.program()) => {
            Err("the manual does not say why it differs".to_owned())
        }
        _ => Ok(()),
    }
}

/// Whether the manual names it in a table.
fn is_listed(program: &str) -> bool {
    let cells = manual()
        .lines()
        .filter_map(|row| Some(row.strip_prefix('|')?.split('|').next()?.to_owned()))
        .collect::<String>();
    cells.contains(&format!("`{program}`"))
}

fn check_all(scripts: &str, folder: &Path) {
    let only = std::env::var("PROGRAM").ok();
    let mut scripts = Script::parse_all(scripts);
    scripts.retain(|script| only.as_ref().is_none_or(|name| name == script.program()));
    scripts
        .retain(|script| needs(script.program(), Command::new(folder.join(script.program())).is_installed()));
    let (waiting, failures) = (Mutex::new(scripts.iter()), Mutex::new(Vec::new()));
    let next_script = || waiting.lock().unwrap().next();
    let work = |world: World| {
        while let Some(script) = next_script() {
            if let Err(failure) = check(script, &folder.join(script.program()), &world) {
                failures.lock().unwrap().push(format!("== {}: {failure}", script.words.join(" ")));
            }
        }
    };
    std::thread::scope(|scope| {
        for world in [World::new(), World::new()].into_iter().flatten() {
            scope.spawn(|| work(world));
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn applications_show_the_same_frames() {
    check_all(APPLICATION_SCRIPTS, Path::new(""));
}

#[test]
fn the_examples_of_ncurses_show_the_same_frames() {
    check_all(EXAMPLE_SCRIPTS, Path::new(EXAMPLES));
}

#[test]
fn every_example_has_a_script_or_is_listed_in_the_manual() {
    let Some(files) = Some(fs::read_dir(EXAMPLES)).filter(|files| needs("ncurses-examples", files.is_ok()))
    else {
        return;
    };
    let scripted: BTreeSet<String> =
        Script::parse_all(EXAMPLE_SCRIPTS).iter().map(|script| script.program().into()).collect();
    let names = files.unwrap().flatten().map(|file| file.file_name().to_string_lossy().into_owned());
    let is_covered = |name: &String| scripted.contains(name) || is_listed(name) || name.starts_with("README");
    assert_eq!(Vec::from_iter(names.filter(|name| !is_covered(name))), [""; 0]);
}
