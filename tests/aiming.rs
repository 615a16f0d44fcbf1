//! The mouse on text, focus, themes, styles, the cursor, a step's own timeout, and secrets.

use std::time::Duration;

use keyproof::{Clock, CursorShape, ErrorKind, Modifiers, Mouse, MouseButton, Position, Terminal, Theme};

use crate::support::{Project, Ran, sh};

const CLOCKS: [Clock; 2] = [Clock::Real, Clock::Virtual];

/// Sets these modes, shows `text` a moment later, and then spells out its input from the third row on.
fn listening(modes: &str, text: &str, clock: Clock) -> Terminal {
    let program =
        format!(r#"stty raw -echo; printf '\033[?{modes}h'; sleep 0.05; printf '{text}\033[3H'; cat -v"#);
    sh(&program).size(60, 4).clock(clock).spawn().unwrap()
}

fn message(terminal: &mut Terminal, step: &str) -> String {
    terminal.step(&step.parse().unwrap()).unwrap_err().message().to_owned()
}

#[test]
fn on_the_virtual_clock_a_press_is_read_before_its_release_is_sent() {
    // Each `dd` reads once, and takes all that has arrived.
    let program = r#"stty raw -echo; printf '\033[?1000;1006h'
        for _ in 1 2 3 4; do dd bs=99 count=1 2>/dev/null | cat -v; printf '\r\n'; done; cat"#;
    let mut terminal = sh(program).size(50, 5).clock(Clock::Virtual).spawn().unwrap();
    terminal.mouse(Mouse::double_click(Position::new(0, 0))).unwrap();
    let screen = terminal.screen().unwrap();
    let rows: Vec<String> = (0..4).map(|row| screen.row_text(row)).collect();
    assert_eq!(rows, ["^[[<0;1;1M", "^[[<0;1;1m", "^[[<0;1;1M", "^[[<0;1;1m"]);
}

#[test]
fn a_press_that_ends_the_program_or_turns_the_mouse_off_has_no_release() {
    for then in ["exit", r"printf '\033[?1000l'; cat -v"] {
        let program =
            format!(r"stty raw -echo; printf '\033[?1000h'; head -c6 >/dev/null; printf hit; {then}");
        let mut terminal = sh(&program).size(20, 2).clock(Clock::Virtual).spawn().unwrap();
        terminal.click(Position::new(0, 0)).unwrap();
        assert_eq!(terminal.screen().unwrap().row_text(0), "hit");
    }
}

#[test]
fn the_mouse_goes_to_the_first_cell_of_a_match() {
    for clock in CLOCKS {
        for (mouse, sent) in [
            (Mouse::click("Save"), "0;6;1M 0;6;1m"),
            (
                Mouse::click("Save").with_button(MouseButton::Right).with_modifiers(Modifiers::CTRL),
                "18;6;1M 18;6;1m",
            ),
            (Mouse::double_click("本"), "0;3;1M 0;3;1m 0;3;1M 0;3;1m"),
            (
                Mouse::drag("Save", Position::new(1, 0)).with_button(MouseButton::Middle),
                "1;6;1M 33;1;2M 1;1;2m",
            ),
            (Mouse::hover("Save").with_modifiers(Modifiers::SHIFT), "39;6;1M"),
            (Mouse::scroll_down("Save").with_modifiers(Modifiers::ALT), "73;6;1M"),
        ] {
            let mut terminal = listening("1003;1006", "日本 Save", clock);
            terminal.mouse(mouse).unwrap();
            assert_eq!(terminal.screen().unwrap().row_text(2), format!("^[[<{}", sent.replace(' ', "^[[<")));
        }
    }
}

#[test]
fn what_cannot_be_aimed_or_sent_is_an_error_that_says_why() {
    let mut terminal = listening("1000", r"OK  OK\r\nOK", Clock::Real);
    assert_eq!(message(&mut terminal, "click 'OK'"), r#""OK" is on the screen 3 times: at 0,0, 0,4 and 1,0"#);
    assert!(message(&mut terminal, "hover 0,0").contains("mode 1003"));
    assert!(message(&mut terminal, "focus in").contains("mode 1004"));
    let missing = terminal.within(Duration::from_millis(50), |terminal| terminal.click_on("Cancel"));
    assert_eq!(missing.unwrap_err().message(), r#"timed out after 50ms: "Cancel" is not on the screen"#);
}

#[test]
fn focus_and_theme_reach_the_program() {
    for clock in CLOCKS {
        let mut terminal = listening("1004", "", clock);
        terminal.focus_out().unwrap();
        terminal.focus_in().unwrap();
        assert_eq!(terminal.screen().unwrap().row_text(2), "^[[O^[[I");
        let asking = r"stty raw -echo; printf '\033]11;?\007'; cat -v";
        sh(asking).theme(Theme::Light).clock(clock).spawn().unwrap().expect("rgb:ffff/ffff/ffff").unwrap();
    }
}

#[test]
fn pictures_follow_the_theme() {
    let project = Project::new();
    project.write("a.keys", "run echo hi\ntheme light\n");
    project.keyproof(&["run", "--svg", "a.svg", "a.keys"]).exits(0);
    let svg = project.read("a.svg");
    assert!(svg.contains(r##"rx="8" fill="#ffffff""##) && svg.contains(r##"fill="#000000">hi<"##), "{svg}");
    project.keyproof(&["test", "--html", "a.html"]).exits(1);
    assert!(project.read("a.html").contains("#ffffff"));
}

#[test]
fn styles_must_hold_for_every_cell_of_some_match() {
    let output = r"printf 'bad \033[1;31mbad \033]8;;a:b\007thing\033[m\033]8;;\007s'";
    let mut terminal = sh(output).spawn().unwrap();
    terminal.expect_styled("bad thing", "bold fg=red").unwrap();
    terminal.expect_styled("bad", "fg=default").unwrap();
    terminal.expect_styled("thing", "link=a:b").unwrap();
    terminal.expect_not_styled("bad", "reverse").unwrap();
    assert_eq!(
        message(&mut terminal, "expect 'things' bold"),
        r#""things" is not `bold`: at 0,8 it is `bold fg=red link=a:b` and plain"#
    );
    assert_eq!(message(&mut terminal, "expect not 'bad' bold"), r#""bad" is on the screen with `bold`"#);
    assert_eq!(terminal.expect_not_styled("bad", "blod").unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn the_cursor_is_checked_by_shape_and_by_text() {
    let mut terminal = sh(r"printf 'ab cd\033[4G\033[5 q'").spawn().unwrap();
    terminal.expect_cursor_shape(CursorShape::Bar).unwrap();
    terminal.expect_cursor_on("cd").unwrap();
    assert_eq!(message(&mut terminal, "expect cursor block"), "the cursor's shape is bar, not block");
    assert_eq!(message(&mut terminal, "expect cursor hidden"), "the cursor is shown");
    assert_eq!(message(&mut terminal, "expect cursor 'ab'"), r#"the cursor is at 0,3, and "ab" is at 0,0"#);
    let mut hidden = sh(r"printf '\033[?25l'").spawn().unwrap();
    hidden.expect_cursor_hidden().unwrap();
    assert_eq!(message(&mut hidden, "expect cursor block"), "the cursor is hidden");
}

#[test]
fn within_is_the_timeout_of_one_step() {
    let mut terminal = sh("sleep 60; echo late; sleep 60; echo later").clock(Clock::Virtual).spawn().unwrap();
    terminal.step(&"expect 'late' within 2m".parse().unwrap()).unwrap();
    assert!(message(&mut terminal, "expect 'later'").starts_with("timed out after 10s"));
}

#[test]
fn only_the_newest_report_is_the_last() {
    let mut terminal = sh(r#"printf 'on\noff\n' >> "$KEYPROOF_REPORT""#).spawn().unwrap();
    terminal.expect_last_report("off").unwrap();
    assert_eq!(message(&mut terminal, "expect last report 'on'"), r#""on" is not in the last report, `off`"#);
}

#[test]
fn a_closure_is_waited_for_like_text() {
    for clock in CLOCKS {
        let mut terminal =
            sh("for n in 1 2 3; do sleep 0.02; echo $n; done; cat").clock(clock).spawn().unwrap();
        terminal.wait_until(|screen| screen.find("3") == Some(Position::new(2, 0))).unwrap();
        let never = terminal.within(Duration::from_millis(50), |terminal| terminal.wait_until(|_| false));
        assert_eq!(
            never.unwrap_err().message(),
            "timed out after 50ms: the condition is not true of the screen"
        );
    }
}

const SECRET: &str = "Zq7\"xj9Kw-Vb4Q";

fn with_secret(project: &Project, args: &[&str]) -> Ran {
    Ran::from(project.command(args).env("TOKEN", SECRET))
}

#[track_caller]
fn assert_has_no_secret(text: &str) {
    for part in ["Zq7", "xj9", "Vb4Q"] {
        assert!(!text.contains(part), "{part} is in:\n{text}");
    }
}

#[test]
fn a_typed_variable_reaches_the_program_and_none_of_keyproof_s_output() {
    let project = Project::new();
    let program = r#"printf "Token: "; read -r t; echo "$t" | tee f >> "$KEYPROOF_REPORT"; echo "${#t} $t"; read x; printf "bad token $t\n\n\n\n"; kill -SEGV $$"#;
    let start = format!(
        "run sh -c '{program}'\nsize 16x4\ntype env TOKEN\npress Enter\nexpect '14 '\nsnap\nattach file f\n"
    );
    for end in ["press Enter", "expect report 'x!' within 50ms", "expect file f 'x!' within 50ms"] {
        project.write("a.keys", format!("{start}{end}\n"));
        let ran = with_secret(&project, &["run", "--json", "--cast", "a.cast", "--svg", "a.svg", "a.keys"]);
        assert_has_no_secret(&ran.exits(1).says("14 ░░░").text);
        assert_has_no_secret(&with_secret(&project, &["run", "a.keys"]).says("attach file f\n│░░░").text);
        let ran = with_secret(&project, &["test", "--html", "a.html", "--junit", "a.xml"]);
        assert_has_no_secret(&ran.exits(1).text);
        ["a.cast", "a.svg", "a.html", "a.xml"]
            .iter()
            .for_each(|name| assert_has_no_secret(&project.read(name)));
        let cast = project.read("a.cast");
        let events =
            cast.lines().skip(1).map(|line| serde_json::from_str::<(f64, String, String)>(line).unwrap());
        let (input, output): (Vec<_>, Vec<_>) = events.partition(|(_, code, _)| code == "i");
        assert!(input.iter().all(|(.., data)| data == "\r"), "{cast}");
        let output: String = output.into_iter().map(|(.., data)| data).collect();
        assert!(output.contains("14 ░") && !output.contains("Z"), "{cast}");
    }
}

#[test]
fn a_value_that_was_typed_in_part_is_hidden_too() {
    let project = Project::new();
    project.write("a.keys", "run sh -c 'stty -icanon; head -c 5 >/dev/null'\ntype env TOKEN\n");
    assert_has_no_secret(
        &with_secret(&project, &["test"]).exits(1).says("before it got `type env TOKEN`").text,
    );
    project.keyproof(&["test"]).exits(1).says("the variable TOKEN is not set");
    Ran::from(project.command(&["test"]).env("TOKEN", "")).exits(1).says("the variable TOKEN is empty");
}
