//! `keyproof explore`, on the programs of fixtures/programs/src/bin/planted.
//!
//! Each search has a seed and a count of cases, so none depends on the machine's speed.

use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::support::{Project, Ran, binary, has};

const BUGS: &str = include_str!("../fixtures/programs/planted-bugs.txt");

/// Explores start.keys into bug.keys.
fn explore(project: &Project, options: &[&str]) -> Ran {
    let mut args = vec!["explore", "start.keys"];
    for default in [["-o", "bug.keys"], ["--seed", "1"], ["--cases", "3000"]] {
        args.extend(default.iter().filter(|_| !options.contains(&default[0])));
    }
    project.keyproof(&[&args, options].concat())
}

fn starting_with(script: &str) -> Project {
    let project = Project::new();
    project.write("start.keys", format!("{script}\ntimeout 3s\n"));
    project
}

/// The steps of bug.keys that the explorer added.
fn found(project: &Project) -> String {
    project.read("bug.keys").split_once("\n\n").unwrap().1.to_owned()
}

fn edit(project: &Project, name: &str, from: &str, to: &str) {
    let text = project.read(name);
    assert!(text.contains(from), "no {from:?} in:\n{text}");
    project.write(name, text.replace(from, to));
}

fn finds_shrinks_and_pins(name: &str, options: &[&str]) {
    let line = BUGS.lines().find(|line| line.starts_with(&format!("{name} |"))).unwrap();
    let [_, headline, fewest, steps] = line.split(" | ").collect::<Vec<&str>>()[..] else { panic!("{line}") };
    let project = starting_with(&format!("run planted {name}\nsize 40x8"));
    let ran = explore(&project, options).exits(1).says(headline);
    let inputs = ran.stdout.split_once("\nafter ").and_then(|(_, rest)| rest.split(' ').next()).unwrap();
    assert!(inputs.parse::<usize>().unwrap() <= fewest.parse::<usize>().unwrap() + 2, "{}", ran.text);

    // The list's own steps show the bug too.
    let check = found(&project).lines().last().unwrap().to_owned();
    project.write("listed.keys", format!("{}{steps}\n{check}\n", project.read("start.keys")));
    project.keyproof(&["test", "bug.keys", "listed.keys"]).exits(1).says("0 passed, 2 failed");
    edit(&project, "bug.keys", &format!("run planted {name}"), &format!("run planted {name} sound"));
    project.keyproof(&["test", "bug.keys"]).exits(0);
    assert!(!project.has("snapshots"));

    let sound = starting_with(&format!("run planted {name} sound\nsize 40x8"));
    explore(&sound, &["--cases", "8"]).exits(0).says("8 cases").says("nothing found");
    assert!(!sound.has("bug.keys"));
}

macro_rules! planted {
    ($($test:ident: $name:literal $($option:literal)*,)*) => {
        $(#[test] fn $test() { finds_shrinks_and_pins($name, &[$($option),*]); })*
    };
}

// The two deepest searches get a list of keys, to be quick. `just bench-explore` runs them without.
planted! {
    finds_a_bug_that_needs_a_history: "history" "--keys" "a b c d p Up Down",
    finds_a_bug_behind_menus: "menus" "--keys" "0 7 x Up Down Enter",
    finds_a_bug_at_the_end_of_a_wizard: "wizard",
    finds_a_bug_on_resize: "resize",
    finds_a_bug_on_a_wide_character: "wide",
    finds_a_bug_on_a_long_paste: "long",
    finds_a_bug_on_a_click: "mouse",
    finds_a_hang: "hang",
    finds_a_terminal_left_raw: "raw",
}

#[test]
#[cfg(target_os = "linux")]
fn finds_a_bug_that_needs_a_key_between_two_timers() {
    if !crate::clock::has_virtual_clock() {
        return;
    }
    let project = starting_with("run planted timers\nsize 40x8\nclock virtual");
    explore(&project, &[]).exits(1).says("the draft is open");
    assert_eq!(found(&project), "type \"s\"\nsleep 2460ms\ntype \"a\"\nexpect healthy\n");
    project.keyproof(&["test", "bug.keys"]).exits(1).says("the draft is open");
    edit(&project, "bug.keys", "run planted timers", "run planted timers sound");
    project.keyproof(&["test", "bug.keys"]).exits(0);
    explore(&project, &["--force", "--cases", "30", "--keys", "s a"]).exits(0).says("nothing found");
}

#[test]
#[cfg(target_os = "linux")]
fn on_the_virtual_clock_an_esc_and_a_program_that_blocks_cost_no_real_time() {
    if !crate::clock::has_virtual_clock() {
        return;
    }
    let app = r#"stty raw -echo; while key=$(head -c1); do [ "$key" = x ] && exec sleep 9h; done"#;
    let project = Project::new();
    project.write("start.keys", format!("run sh -c '{app}'\nclock virtual\ntimeout 1h\n"));
    explore(&project, &["--keys", "Esc x"]).exits(1).says("hung");
    assert_eq!(found(&project), "type \"x\"\nexpect healthy\n");
}

#[test]
fn a_seed_gives_one_result_whatever_the_jobs() {
    let results = ["1", "5"].map(|jobs| {
        let project = starting_with("run planted wizard sound\nsize 30x2");
        let ran = explore(&project, &["--seed", "7", "--jobs", jobs, "--never", "write the table"]).exits(1);
        let counts = ran.stdout.lines().nth(1).unwrap().split(" in ").next().unwrap().to_owned();
        (counts, project.read("bug.keys"))
    });
    assert_eq!(results[0], results[1]);
}

#[test]
fn a_broken_invariant_becomes_its_expectation() {
    let project = starting_with("run planted mouse sound\nsize 30x6");
    explore(&project, &["--never", "/Chosen: B.*/", "--avoid", "mouse"]).exits(1).says("invariant is broken");
    assert_eq!(found(&project), "press Down*2\nexpect not /Chosen: B.*/\n");
    explore(&project, &["--always", "> Red", "--avoid", "mouse", "--force"]).exits(1);
    assert_eq!(found(&project), "press Down\nexpect \"> Red\"\n");
}

#[test]
fn always_is_not_asked_of_a_shrunken_screen_or_after_an_exit() {
    let project = starting_with("run planted mouse sound\nsize 30x6");
    explore(&project, &["--always", "Pick a colour", "--keys", "resize Down q", "--cases", "16"]).exits(0);
}

#[test]
fn death_by_an_interrupt_key_is_no_finding() {
    let project = starting_with("run keyproof curses getstr getstr\nsize 20x3");
    let ran = explore(&project, &["--keys", r"a Ctrl+c Ctrl+z Ctrl+s", "--cases", "8"]).exits(0);
    assert!(!ran.text.contains("warning"), "{}", ran.text);
}

#[test]
fn an_avoided_key_is_never_given() {
    let project = starting_with("run planted wizard sound\nsize 40x3");
    let options = |avoid: &'static str| ["--never", "licence", "--cases", "8", "--avoid", avoid];
    explore(&project, &options("Enter")).exits(0);
    explore(&project, &options("Tab")).exits(1);
}

#[test]
fn a_finding_runs_from_where_it_is_saved() {
    let project = Project::new();
    let script = "run ../bin/app wide\nneeds ../bin/app\nterm vt100 linux\ncopy data.txt more/.\nsize 30x3\n\
                  type 日\nexpect 'Name: 日' # shown\nsnap start\n";
    project.write("my keys/start.keys", script).write("my keys/keyproof.toml", "timeout = '7s'");
    project.write("my keys/data.txt", "").write("my keys/more/a.txt", "").write("bin/notes", "");
    symlink(Path::new(binary()).with_file_name("planted"), project.path("bin/app")).unwrap();
    let args = ["explore", "--seed", "1", "--keys", "a", "-o", "out/new/bug.keys", "my keys/start.keys"];
    project.keyproof(&args).exits(1).says("only the script's first `term`");
    insta::assert_snapshot!(project.read("out/new/bug.keys").split_once('\n').unwrap().1, @r#"
    run ../../bin/app wide
    needs ../../bin/app
    term vt100
    copy "../../my keys/data.txt" "../../my keys/more/."
    timeout 7s
    size 30x3
    type 日
    expect 'Name: 日' # shown

    type "a"
    expect healthy
    "#);
    project.keyproof(&["test", "out"]).exits(1).says("the program panicked at");
}

#[test]
fn a_script_with_cwd_is_warned_of_and_keeps_its_folder() {
    let project = starting_with("run planted resize\ncwd data");
    project.write("data/file", "");
    explore(&project, &["-o", "out/bug.keys", "--keys", "resize"]).exits(1).says("not in a temporary folder");
    assert!(project.read("out/bug.keys").contains("\ncwd ../data\n"));
    project.keyproof(&["test", "out"]).exits(1).says("divide by zero");
}

#[test]
fn a_difference_becomes_expectations_of_the_other_program() {
    let project = starting_with("run keyproof curses 'getnstr 2'\nsize 20x2");
    explore(&project, &["--against", "keyproof curses 'getnstr 3'", "--keys", "a b"])
        .exits(1)
        .says("the programs differ in text, cursor, bells");
    assert_eq!(found(&project), "type \"aaa\"\nexpect \"aaa\"\nexpect cursor 0,3\nexpect bells 0\n");
    project.keyproof(&["test", "bug.keys"]).exits(1);
    edit(&project, "bug.keys", "getnstr 2", "getnstr 3");
    project.keyproof(&["test", "bug.keys"]).exits(0);
}

#[test]
fn a_difference_in_style_alone_comes_with_its_snapshot() {
    let project = starting_with("run keyproof curses 'attron A_BOLD' getstr\nsize 20x2");
    explore(&project, &["--against", "keyproof curses getstr", "--keys", "a"])
        .exits(1)
        .says("differ in styles");
    project.keyproof(&["test", "bug.keys"]).exits(1).says("style only: 0,0 gains bold");
    edit(&project, "bug.keys", "\"attron A_BOLD\" ", "");
    project.keyproof(&["test", "bug.keys"]).exits(0);
}

#[test]
fn a_program_does_not_differ_from_itself() {
    let project = starting_with("run planted history sound\nsize 40x8\ntype aa");
    explore(&project, &["--against", "planted history sound", "--cases", "8"]).exits(0);
}

#[test]
fn a_crash_of_the_other_program_is_pinned_on_that_program() {
    let project = starting_with("run planted resize sound");
    explore(&project, &["--against", "planted resize"]).exits(1).says("the other program panicked");
    assert!(project.read("bug.keys").contains("\nrun planted resize\n"));
}

#[test]
fn ncurses_is_caught_erasing_half_a_character() {
    if !has("cc") || !has("ncursesw6-config") {
        return;
    }
    let project = starting_with("run keyproof curses getstr\nsize 40x4");
    project.write("getstr.c", include_str!("../fixtures/programs/getstr.c"));
    let mut compile = Command::new("cc");
    Ran::from(compile.args(["getstr.c", "-o", "getstr", "-lncursesw"]).current_dir(project.path("")))
        .exits(0);
    // Few keys, since the two programs spell control characters differently in their reports.
    let options = ["--against", "./getstr", "--keys", "a accented Backspace Enter"];
    explore(&project, &options).exits(1).says(r#"getstr OK "\xc3""#);
    assert!(found(&project).starts_with("type \"é\"\npress Backspace Enter\n"), "{}", found(&project));
}

#[test]
fn a_search_goes_on_past_a_finding_without_the_input_that_set_it_off() {
    let project = starting_with("run planted mouse\nsize 30x6");
    let options = ["--never", "Chosen: Green", "--keys", "Down mouse", "--findings", "3", "--cases", "100"];
    explore(&project, &options).exits(1).says("going on without `");
    assert_ne!(project.read("bug.keys"), project.read("bug-2.keys"));
    assert!(!project.has("bug-3.keys"));
}

#[test]
fn a_fault_that_the_script_itself_brings_on_needs_no_input() {
    let project = starting_with("run planted resize\nsize 9x2");
    explore(&project, &["--never", "Page"]).exits(1).says("with no input but the script's");
}

#[test]
fn a_search_stops_when_its_time_is_up() {
    let project = starting_with("run planted wide sound\nsize 20x2");
    explore(&project, &["--time", "300ms", "--cases", "1000000000"]).exits(0).says("nothing found");
}

#[test]
fn ctrl_c_keeps_a_finding_that_is_being_confirmed() -> keyproof::Result<()> {
    let project = Project::new();
    project.write("start.keys", "run planted hang\nsize 30x4\ntimeout 10m\n");
    let args =
        ["explore", "--seed", "1", "--cases", "999", "--keys", "Space Tab", "-o", "bug.keys", "start.keys"];
    let mut command = keyproof::Command::new(binary());
    let mut terminal = command.args(args).cwd(project.path("")).timeout(Duration::from_secs(60)).spawn()?;
    terminal.expect("confirming a finding")?;
    terminal.press("Ctrl+c")?;
    terminal.expect("wrote bug.keys")?;
    assert!(found(&project).ends_with("expect healthy\n"));
    Ok(())
}

#[test]
fn mistakes_are_named_and_no_file_is_lost() {
    let project = starting_with("run planted wide");
    let refused = |options: &[&str], why: &str| drop(explore(&project, options).exits(2).says(why));
    refused(&["--avoid", "Entr"], "did you mean `Enter`?");
    refused(&["--never", "/(/"], "bad regular expression");
    refused(&["--time", "5"], "give a unit");
    refused(&["--against", "./missing"], "cannot start `./missing`");
    refused(&["-o", "start.keys", "--force"], "is the starting script");
    project.write("bug.keys", "precious");
    refused(&[], "--force");
    assert_eq!(project.read("bug.keys"), "precious");
    explore(&starting_with("run planted wide\npress Esc"), &[]).exits(2).says("has exited by the end of");
    explore(&starting_with("run planted wide\npress Esc\nexpect exit 3"), &[]).exits(2).says("start.keys:3");
}

#[test]
fn the_help_says_that_it_is_no_sandbox() {
    Project::new().keyproof(&["explore", "-h"]).exits(0).says("This is no sandbox");
}
