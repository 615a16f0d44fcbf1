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

/// The program with the library preloaded, and as it is.
fn with_and_without(name: &str, arguments: &[&str]) -> Option<(Command, Command)> {
    let mut theirs = Command::new(example(name)?);
    theirs.copy(source("sample.txt")).args(arguments).env("ESCDELAY", "1");
    Some((theirs.clone().env("LD_PRELOAD", shared_library()).clone(), theirs))
}

fn parsed(script: &str) -> Vec<Step> {
    script.lines().map(|line| line.parse().unwrap()).collect()
}

/// Every frame must be the same with and without the library. `proof` is on the last, and shows that
/// the steps got where they were meant to.
fn shows_the_same_frames(name: &str, script: &str, proof: &str) {
    let Some((ours, theirs)) = with_and_without(name, &["sample.txt"; 3]) else { return };
    let steps = parsed(script);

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
fn programs_that_draw_show_the_same_frames() {
    let typing = "type \"wörld 日本\"\npress Down Right Tab Enter Ctrl+W a Down Backspace";
    let styling = "press j l b B r c C - + 1 2 Down Right = Space i d D I ?";
    let runs: [(&str, &[&str], &str, &str); 7] = [
        ("test_addwstr", &[], typing, "Level 0"),
        ("ins_wide", &[], typing, "Level 0"),
        ("chgat", &[], styling, "Color"),
        ("insdelln", &[], styling, "Color"),
        ("background", &[], "press a*8", "pair 0"),
        ("hanoi", &[], "press 1 2 1 3 2 3 3 3", "Moves"),
        ("padview", &["-s", "sample.txt"], "press Down*5 Right*3 n p End Home Up", "A sample"),
    ];
    for (name, arguments, script, opening) in runs {
        let Some((ours, theirs)) = with_and_without(name, arguments) else { return };
        ours.spawn().unwrap().expect(opening).unwrap();
        if let Some(finding) = Comparison::new(&ours, &theirs).steps(&parsed(script)).unwrap() {
            panic!("{name}: {finding}");
        }
    }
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
