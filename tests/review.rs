//! `keyproof review`, driven by keyproof. What it draws is in fixtures/review.

use keyproof::{Color, Command, Position, Terminal};

use crate::support::{Project, Ran, binary};

/// A project in which each named script printed `old`, and now prints `new` and is pending.
fn changed(names: &[&str], old: &str, new: &str) -> Project {
    let project = Project::new();
    for (text, args, code) in [(old, &["test", "--update"][..], 0), (new, &["test"], 1)] {
        for name in names {
            project.write(&format!("{name}.keys"), format!("run printf '{text}'\nsize 12x2\n"));
        }
        project.keyproof(args).exits(code);
    }
    project
}

fn review(project: &Project) -> Command {
    Command::new(binary()).arg("review").cwd(project.path("")).size(70, 14).clone()
}

/// The colour of the first letter of the new frame, once the marks are off.
fn new_color(terminal: &mut Terminal) -> Color {
    terminal.press("m v").unwrap();
    let screen = terminal.screen().unwrap();
    let row = (0..).zip(screen.rows()).find(|(_, text)| text.contains("hello")).unwrap().0;
    screen.cell(Position::new(row, 1)).unwrap().style().fg
}

#[test]
fn each_decision_is_carried_out_on_its_own_files() {
    let project = changed(&["a", "b", "c", "d"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.press("a r s q").unwrap();
    terminal.expect_exit(0).unwrap();
    let state = |name: &str| {
        let accepted = project.read(&format!("snapshots/{name}.snap")).contains("│new");
        (accepted, project.has(&format!("snapshots/{name}.snap.new")))
    };
    assert_eq!(
        ["a", "b", "c", "d"].map(state),
        [(true, false), (false, false), (false, true), (false, true)]
    );
    project.keyproof(&["test", "a.keys"]).exits(0);
}

#[test]
fn an_interrupt_restores_the_terminal_and_keeps_the_decisions_so_far() {
    let project = changed(&["a", "b"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.press("a Ctrl+C").unwrap();
    terminal.expect_restored().unwrap();
    assert!(!project.has("snapshots/a.snap.new") && project.has("snapshots/b.snap.new"));
}

#[test]
fn a_key_that_only_holds_the_letter_decides_nothing() {
    let project = changed(&["a"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.press("Alt+a Alt+r A é").unwrap();
    terminal.send(b"\x1b[a\xff").unwrap();
    terminal.expect("1/1 snapshots/a.snap").unwrap();
    assert!(project.has("snapshots/a.snap.new"));
}

#[test]
fn what_the_user_has_not_seen_is_not_accepted() {
    let project = changed(&["a"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.expect("frame 1 changed").unwrap();
    project.write("a.keys", "run printf newer\nsize 12x2\n").keyproof(&["test"]).exits(1);
    terminal.press("a").unwrap();
    terminal.expect("the pending file has changed").unwrap();
    terminal.expect("newer").unwrap();
    assert!(project.read("snapshots/a.snap").contains("│old"));
    terminal.press("a").unwrap();
    terminal.expect_exit(0).unwrap();
    assert!(project.read("snapshots/a.snap").contains("│newer"));
}

#[test]
fn a_snapshot_that_cannot_be_replaced_stays_on_the_screen_with_the_cause() {
    let project = changed(&["a"], "old", "new");
    std::fs::remove_file(project.path("snapshots/a.snap")).unwrap();
    project.write("snapshots/a.snap/in-the-way", "");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.press("a").unwrap();
    terminal.expect("cannot replace snapshots/a.snap").unwrap();
    assert!(project.has("snapshots/a.snap.new"));
}

#[test]
fn a_damaged_snapshot_is_shown_as_text_and_can_be_replaced() {
    let project = changed(&["a", "b"], "old", "new");
    project
        .write("snapshots/a.snap", project.read("snapshots/a.snap").replace("│old", "\x1b]0;title\x07old"));
    project.write("snapshots/b.snap", b"\x89PNG\xff");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.expect("the old frame is damaged").unwrap();
    terminal.expect(r"-\e]0;title\x07old").unwrap();
    assert_eq!(terminal.title().unwrap(), "");
    terminal.press("a").unwrap();
    terminal.expect("warning: cannot read snapshots/b.snap").unwrap();
    terminal.press("a").unwrap();
    terminal.expect_exit(0).unwrap();
    project.keyproof(&["test"]).exits(0);
}

#[test]
fn frames_are_in_their_own_colours_unless_colour_is_off() {
    let project = changed(&["a"], "x", r"\033[38;5;196mhello");
    assert_eq!(new_color(&mut review(&project).spawn().unwrap()), Color::Indexed(196));
    assert_eq!(new_color(&mut review(&project).env("NO_COLOR", "1").spawn().unwrap()), Color::Default);
}

#[test]
fn no_size_and_no_view_makes_it_fail() {
    let project = changed(&["a"], r"\033[7m日本語\033[m e\314\201", r"x日本\n\033[4m語");
    let mut terminal = review(&project).spawn().unwrap();
    for (cols, rows) in
        [1, 2, 3, 7, 18, 30].into_iter().flat_map(|cols| [1, 2, 4, 6, 9].map(|rows| (cols, rows)))
    {
        terminal.resize(cols, rows).unwrap();
        terminal.press("End Right v PageUp v v d End Right d ? PageDown ? n p").unwrap();
    }
    terminal.press("s").unwrap();
    terminal.expect_exit(0).unwrap();
}

#[test]
fn without_a_terminal_it_prints_every_diff_and_changes_nothing() {
    let project = changed(&["a"], r"\033[31mhi", r"\033[32mhi");
    let ran = project.keyproof(&["review"]).exits(0).says("--- snapshots/a.snap\n+++ snapshots/a.snap.new");
    let ran = ran.says("style only: 0,0-1 fg=red → fg=green").says("-0,0-1 fg=red\n+0,0-1 fg=green");
    assert!(!ran.says("1 snapshot pending").text.contains('\x1b') && project.has("snapshots/a.snap.new"));
    let mut dumb = review(&project).term("dumb").spawn().unwrap();
    dumb.expect("1 snapshot pending").unwrap();
}

#[test]
fn a_snapshot_whose_script_is_gone_is_reported() {
    let project = changed(&["a", "b"], "old", "new");
    std::fs::remove_file(project.path("b.keys")).unwrap();
    project.keyproof(&["review"]).exits(0).says("its script b.keys is gone");
    project.keyproof(&["reject"]).exits(0);
    let ran = project.keyproof(&["review"]).exits(0).says("no snapshot is pending");
    assert!(!ran.says("snapshots/b.snap has no script").text.contains("a.snap"));
}

#[test]
fn pasted_text_decides_nothing() {
    let project = changed(&["a"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    for text in ["a", "a paragraph\nof rare text\x03", &"a".repeat(5121)] {
        terminal.paste(text).unwrap();
        terminal.expect("pasted text is ignored").unwrap();
        terminal.press("n").unwrap();
    }
    // A terminal with no bracketed paste sends the bare text.
    for text in ["ar", "a paragraph\n", &"a".repeat(5121)] {
        terminal.send(text).unwrap();
        terminal.expect("pasted text is ignored").unwrap();
        terminal.press("n").unwrap();
    }
    terminal.press("q").unwrap();
    terminal.expect_exit(0).unwrap();
    assert!(!terminal.modes().unwrap().bracketed_paste);
    assert!(project.has("snapshots/a.snap.new") && project.read("snapshots/a.snap").contains("│old"));
}

#[test]
fn decisions_can_be_undone_and_the_last_one_even_afterwards() {
    let project = changed(&["a", "b", "c"], "old", "new");
    let files = || {
        let names = ["a.snap", "a.snap.new", "b.snap", "b.snap.new", "c.snap", "c.snap.new"];
        names.map(|name| std::fs::read(project.path("snapshots").join(name)).ok())
    };
    let (before, cache) = (files(), project.path(".cache"));
    let mut terminal = review(&project).env("XDG_CACHE_HOME", &cache).spawn().unwrap();
    terminal.press("a r u u").unwrap();
    terminal.expect("1/3 snapshots/a.snap").unwrap();
    terminal.press("u").unwrap();
    terminal.expect("no decision to undo").unwrap();
    assert_eq!(files(), before);

    terminal.press("s s a").unwrap();
    terminal.expect_exit(0).unwrap();
    let undo = || Ran::from(project.command(&["review", "--undo"]).env("XDG_CACHE_HOME", &cache));
    let accepted = project.read("snapshots/c.snap");
    project.write("snapshots/c.snap", "edited");
    undo().exits(2).says("snapshots/c.snap has changed since");
    project.write("snapshots/c.snap", accepted);
    undo().exits(0).says("snapshots/c.snap is pending again");
    assert_eq!(files(), before);
    undo().exits(2).says("no decision to undo");
}

#[test]
fn the_terminal_is_restored_while_the_reviewer_is_suspended() {
    let project = changed(&["a"], "old", "new");
    let mut terminal = review(&project).spawn().unwrap();
    terminal.press("Ctrl+Z").unwrap();
    terminal.expect_stopped().unwrap();
    terminal.expect_restored().unwrap();
    terminal.signal("CONT").unwrap();
    terminal.paste("a").unwrap();
    terminal.expect("pasted text is ignored").unwrap();
}
