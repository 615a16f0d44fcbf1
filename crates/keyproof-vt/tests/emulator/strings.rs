use keyproof_vt::Position;

use crate::{fed, reply, shows};

#[test]
fn a_title_keeps_all_its_semicolons() {
    let title = "é;".repeat(40);
    assert_eq!(fed(5, 2, &format!("␛]2;{title}\x07")).title(), title);
}

#[test]
fn titles_are_pushed_popped_and_reported() {
    assert_eq!(fed(5, 2, "␛]0;a␛\\␛[22;0t␛]2;b␛\\␛[23;0t␛]1;icon␛\\").title(), "a");
    assert_eq!(reply("␛]2;a␛\\␛[21t␛[>1t␛[21t"), "␛]la␛\\␛]l61␛\\");
}

#[test]
fn a_string_that_is_broken_off_does_nothing() {
    let emulator = fed(5, 2, "␛]2;a␛[Cx␛]2;b\x18y");
    assert_eq!((emulator.title(), emulator.screen().row_text(0).as_str()), ("", " xy"));
}

#[test]
fn only_a_bell_outside_a_string_rings() {
    assert_eq!(fed(5, 2, "\x07␛]2;a\x07␛_\x07␛\\\x07").bells(), 2);
}

#[test]
fn a_hyperlink_lasts_through_style_changes_until_it_is_closed() {
    let screen = fed(5, 2, "␛]8;id=1;file:///a;b␛\\x␛[my␛]8;;␛\\z").screen();
    let links = [0, 1, 2].map(|col| screen.cell(Position::new(0, col)).unwrap().hyperlink());
    assert_eq!(links, [Some("file:///a;b"), Some("file:///a;b"), None]);
}

#[test]
fn the_clipboard_is_recorded_and_read_back() {
    assert_eq!(fed(5, 2, "").clipboard(), None);
    assert_eq!(fed(5, 2, "␛]52;c;aGk=\x07").clipboard(), Some("hi"));
    assert_eq!(reply("␛]52;c;aGk=\x07␛]52;c;?\x07"), "␛]52;c;aGk=\x07");
}

#[test]
fn images_are_swallowed() {
    let images = "a␛P0;1q#0;2;0;0;0~~-\n~~␛\\␛_Gf=100;AAAA␛\\␛]1337;File=inline=1:AAAA\x07b";
    assert_eq!(shows(images), "ab|||");
    assert_eq!(fed(5, 2, images).unknown_sequences(), []);
}

#[test]
fn unknown_sequences_are_counted_under_printable_names() {
    let emulator = fed(5, 2, "␛[?4242h␛[1;2 z␛[?4242h␛#6␛]99;é\x07␛_é␛\\␛[1;77m");
    let expected = [
        ("CSI ? 4242 h", 2),
        ("CSI 1;2 SP z", 1),
        ("ESC # 6", 1),
        ("OSC 99", 1),
        ("APC \\xc3\\xa9", 1),
        ("CSI 77 m", 1),
    ];
    assert_eq!(emulator.unknown_sequences(), expected.map(|(name, count)| (name.to_owned(), count)));
    assert_eq!(emulator.screen().text(), "\n");
}
