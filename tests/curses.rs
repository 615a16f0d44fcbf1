//! `keyproof curses`, and what the engine does about signals.

use keyproof::{Command, Position, Terminal};

use crate::support::{Project, binary, has, root};

fn curses(calls: &[&str]) -> Command {
    Command::new(binary()).arg("curses").args(calls).size(60, 6).clone()
}

fn reports(calls: &[&str]) -> Vec<String> {
    curses(calls).spawn().unwrap().reports().unwrap()
}

#[test]
fn every_one_of_the_32_functions_is_reported_in_a_snapshot() {
    let families =
        [["getstr", "getnstr"], ["get_wstr", "getn_wstr"], ["instr", "innstr"], ["inchstr", "inchnstr"]];
    for family in families {
        for name in
            ["", "w", "mv", "mvw"].iter().flat_map(|prefix| family.map(|base| format!("{prefix}{base}")))
        {
            let snapshot =
                std::fs::read_to_string(root().join(format!("snapshots/{}/{name}.snap", family[0])));
            assert!(snapshot.unwrap().contains(&format!("report: {name} ")), "{name}");
        }
    }
}

#[test]
fn a_bad_call_is_explained_before_the_screen_starts() {
    let mistakes = [
        ("getnsrt 5", "did you mean `getnstr`?"),
        ("5", "put quotes around them"),
        ("getnstr", "expected a whole number\nusage: getnstr N"),
        ("mvwgetnstr stdscr 1 x 3", "not \"x\"\nusage: mvwgetnstr WIN Y X N"),
        ("getstr 5", "\"5\" is one argument too many"),
        ("wgetstr field", "there is no window \"field\"; so far there is stdscr"),
        ("keypad stdscr maybe", "expected true or false"),
        ("attron BOLD", "attributes such as A_BOLD"),
        ("halfdelay 0", "expected 1 to 255"),
        ("addstr \"open", "never closed"),
        ("addstr \"\\q\"", "unknown escape"),
        ("x = getstr", "makes no window"),
        ("", "expected a function's name"),
    ];
    for (call, message) in mistakes {
        let ran = Project::new().keyproof(&["curses", "beep", call]).exits(2).says("call 2").says(message);
        assert_eq!(ran.stdout, "", "{call}");
    }
    Project::new().keyproof(&["curses", "--dialect", "bsd", "getstr"]).exits(2).says("manpage");
}

#[test]
fn an_unknown_terminal_type_is_an_error() {
    let mut terminal = curses(&["getstr"]).env("TERM", "teletype9").size(120, 4).spawn().unwrap();
    terminal.expect("no terminfo entry for terminal type \"teletype9\"").unwrap();
    terminal.expect_exit(2).unwrap();
}

#[test]
fn outside_the_harness_results_and_failures_are_printed_after_endwin() {
    let mut terminal = curses(&["move 99 0", "getnstr 5"]).env("KEYPROOF_REPORT", "").spawn().unwrap();
    terminal.type_text("hello\n").unwrap();
    terminal.expect_exit(0).unwrap();
    terminal.expect("getnstr OK \"hello\"").unwrap();
    terminal.expect("call 1 `move 99 0` returned ERR").unwrap();
    terminal.expect_restored().unwrap();
}

#[test]
fn text_can_be_written_as_reports_print_it() {
    let lines = reports(&[r#"addstr "\"\\\x41\u{e9} b""#, "mvinnstr 0 0 7"]);
    assert_eq!(lines, [r#"mvinnstr 7 "\"\\Aé b""#]);
}

#[test]
fn characters_may_be_symbols_and_carry_attributes() {
    let lines = reports(&[
        "addch |",
        "addch ||A_BOLD",
        "addch ACS_HLINE|A_DIM",
        "addch A_REVERSE",
        "mvinchnstr 0 0 4",
    ]);
    assert_eq!(lines, [r#"mvinchnstr 4 "||q " 1 A_BOLD 2 A_DIM|A_ALTCHARSET 3 A_REVERSE"#]);
}

#[test]
fn a_window_that_could_not_be_made_is_null() {
    let lines = reports(&["newwin -1 5 0 0", "wgetstr win1", "newpad 2 3000", "winnstr win2 1"]);
    assert_eq!(lines, ["wgetstr ERR", "winnstr 1 \" \""]);
}

fn prompting(command: &mut Command) -> Terminal {
    command.args(["curs_set 0", "keypad stdscr true", "addstr Name:", "getstr"]).spawn().unwrap()
}

#[test]
fn a_fatal_signal_restores_the_terminal_and_still_kills() {
    for name in ["INT", "TERM", "QUIT"] {
        let mut terminal = prompting(&mut curses(&[]));
        terminal.type_text("ab").unwrap();
        terminal.signal(name).unwrap();
        terminal.expect_exit(name.parse::<keyproof::Signal>().unwrap()).unwrap();
        terminal.expect_restored().unwrap();
    }
}

#[test]
fn a_line_survives_being_suspended_and_resumed() {
    if !has("bash") {
        return;
    }
    let mut shell =
        Command::new("bash").args(["--norc", "--noediting"]).env("PS1", "$ ").size(200, 8).spawn().unwrap();
    shell
        .type_text(&format!("'{}' curses 'keypad stdscr true' 'addstr Name:' getstr\nab", binary()))
        .unwrap();
    shell.press("Ctrl+Z").unwrap();
    shell.expect("Stopped").unwrap();
    shell.expect_restored().unwrap();
    shell.resize(100, 5).unwrap();
    shell.type_text("fg\n").unwrap();
    shell.expect_report("getstr KEY_RESIZE \"ab\"").unwrap();

    shell
        .type_text(&format!("'{}' curses 'keypad stdscr true' 'addstr Name:' getstr\nab", binary()))
        .unwrap();
    shell.press("Ctrl+Z").unwrap();
    shell.type_text("fg\n").unwrap();
    let screen = shell.screen().unwrap();
    assert_eq!((screen.text().trim_end(), screen.cursor()), ("Name:ab", Position::new(0, 7)));
    shell.press("Left c Enter").unwrap();
    shell.expect_report("getstr OK \"ac\"").unwrap();
    shell.expect_restored().unwrap();
}

#[test]
fn a_panic_restores_the_terminal_before_its_message_is_printed() {
    // The test runs itself on a terminal, as the program that panics.
    if std::env::var_os("KEYPROOF_REPORT").is_some() {
        let screen = keyproof_curses::Screen::new().unwrap();
        screen.stdscr().read_key().unwrap();
        // Nothing but the panic hook is left to restore it.
        std::mem::forget(screen);
        panic!("out of cheese");
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let mut terminal = command.args(["--exact", "--nocapture", &name]).spawn().unwrap();
    assert!(terminal.modes().unwrap().alternate_screen);
    terminal.press("x").unwrap();
    terminal.expect_exit(101).unwrap();
    terminal.expect("out of cheese").unwrap();
    terminal.expect_restored().unwrap();
}
