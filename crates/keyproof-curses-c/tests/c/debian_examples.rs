//! Debian's builds of ncurses' own test programs, unmodified, with this library preloaded.

#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process;

use keyproof::explore::Comparison;
use keyproof::{Command, Step};

use crate::build::{needs, output, shared_library, source};

fn example(name: &str) -> Option<PathBuf> {
    let path = Path::new("/usr/libexec/ncurses-examples").join(name);
    needs("ncurses-examples", path.exists()).then_some(path)
}

/// Every frame must be the same with and without the library. `proof` is on the last, and shows that
/// the steps got where they were meant to.
fn shows_the_same_frames(name: &str, script: &str, proof: &str) {
    let Some(program) = example(name) else { return };
    let text = source("sample.txt");
    let theirs = Command::new(program).copy(&text).args(["sample.txt"; 3]).env("ESCDELAY", "1").clone();
    let ours = theirs.clone().env("LD_PRELOAD", shared_library()).clone();
    let steps: Vec<Step> = script.lines().map(|line| line.parse().unwrap()).collect();

    let mut terminal = ours.spawn().unwrap();
    for step in &steps {
        terminal.step(step).unwrap();
    }
    terminal.expect(proof).unwrap();

    let leaving = [steps, vec!["press q*3".parse().unwrap()]].concat();
    if let Some(finding) = Comparison::new(&ours, &theirs).steps(&leaving).unwrap() {
        panic!("{finding}");
    }
}

/// Prompts with each of the program's four functions, moves the prompt, shows the help, and recurs.
fn prompting(text: &str) -> String {
    let prompt = format!("type \":{text}x\"\npress Erase F1 Left Enter\n");
    format!(
        "{prompt}type \">jjll\"\n{prompt}type \">-----\"\n{prompt}type \">\"\n{prompt}\
         type \":killed\"\npress Kill\ntype \"{}\\n\"\n\
         press ? Down Up Esc z\ntype \"w\"\n{prompt}type \"qw:nested\\n\"",
        "overflow".repeat(5)
    )
}

const BROWSING: &str = "press Down*2 Right*5 j l l k h Down*30 Up*29 - - + z\npress w Down Right*3 - q\n\
                        press w w Down q q Up*9 Left*9";

#[test]
fn test_getstr_shows_the_same_frames() {
    shows_the_same_frames("test_getstr", &prompting("hello"), "nested");
}

#[test]
fn test_get_wstr_shows_the_same_frames() {
    shows_the_same_frames("test_get_wstr", &prompting("hé日本"), "nested");
}

#[test]
fn test_instr_shows_the_same_frames() {
    shows_the_same_frames("test_instr", BROWSING, "A sample");
}

#[test]
fn inchs_shows_the_same_frames() {
    shows_the_same_frames("inchs", &format!("press ? Down Esc\n{BROWSING}"), "A sample");
}

#[test]
fn every_ncurses_symbol_that_they_import_comes_from_this_library() {
    for name in ["test_getstr", "test_get_wstr", "test_instr", "inchs"] {
        let Some(program) = example(name) else { return };
        let log = tempfile::tempdir().unwrap();
        let mut command = process::Command::new(&program);
        command.arg("-V").env("LD_PRELOAD", shared_library()).env("LD_BIND_NOW", "1");
        let version =
            output(command.env("LD_DEBUG", "bindings").env("LD_DEBUG_OUTPUT", log.path().join("log")));
        assert!(version.contains("keyproof-curses"), "{version}");

        let log =
            std::fs::read_to_string(log.path().read_dir().unwrap().next().unwrap().unwrap().path()).unwrap();
        let own = format!("binding file {} ", program.display());
        let imports: Vec<&str> =
            log.lines().filter(|line| line.contains(&own) && line.contains("[NCURSES")).collect();
        assert!(imports.len() > 20, "{log}");
        imports.iter().for_each(|line| assert!(line.contains("libkeyproof_curses_c.so"), "{line}"));
    }
}
