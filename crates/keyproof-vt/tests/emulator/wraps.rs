use std::hash::{BuildHasher, RandomState};

use keyproof_vt::{Emulator, Position, Size};

use crate::{fed, feed};

fn wrapped_rows(emulator: &Emulator) -> Vec<u16> {
    let screen = emulator.screen();
    (0..screen.size().rows).filter(|&row| screen.is_wrapped(row)).collect()
}

/// The rows that still wrap after `output`, on a 5x4 screen filled by one line, with the cursor at 1,2.
fn after(output: &str) -> Vec<u16> {
    wrapped_rows(&fed(5, 4, &format!("abcdefghijklmnopqrst␛[2;3H{output}")))
}

fn joined(emulator: &Emulator) -> String {
    emulator.screen().located_text(true).text().to_owned()
}

#[test]
fn only_autowrap_joins_rows() {
    assert_eq!(after(""), [0, 1, 2]);
    for output in ["abcde", "abcde\r\nf", "␛[?7labcdef", "␛[?69h␛[2;5s␛[2Gabcdef", "␛[1;2r␛[4Habcdef"]
    {
        assert_eq!(wrapped_rows(&fed(5, 4, output)), [], "{output}");
    }
}

#[test]
fn erasing_or_shifting_the_end_of_a_row_ends_its_wrap() {
    for output in ["␛[K", "␛[2K", "␛[X", "␛[P", "␛[@", "␛[1\"q␛[?K", "␛[2;4;2;5$z"] {
        assert_eq!(after(output), [0, 2], "{output}");
    }
    assert_eq!(after("␛[J"), [0]);
    assert_eq!(after("␛[2J"), []);
}

#[test]
fn overwriting_or_erasing_the_start_of_a_row_keeps_its_wrap() {
    assert_eq!(after("xyz"), [0, 1, 2]);
    assert_eq!(after("␛[1K"), [0, 1, 2]);
}

#[test]
fn rows_that_scroll_apart_are_not_joined() {
    assert_eq!(after("␛[L"), [2]);
    assert_eq!(after("␛[M"), [1]);
    assert_eq!(after("␛[T"), [1, 2]);
    assert_eq!(after("␛[S"), [0, 1]);
    assert_eq!(after("␛[2;3r␛[S"), []);
}

#[test]
fn a_line_wraps_at_the_foot_of_a_scrolling_region() {
    assert_eq!(joined(&fed(5, 4, "␛[1;3r␛[3Habcdefghijk")), "abcdefghijk\n");
}

#[test]
fn spaces_before_a_wrap_are_text_but_the_gap_before_a_wide_character_is_not() {
    assert_eq!(joined(&fed(5, 2, "abc  d")), "abc  d");
    assert_eq!(joined(&fed(5, 2, "abcd日")), "abcd日");
    assert_eq!(joined(&fed(5, 2, "abc 日")), "abc 日");
    assert_eq!(joined(&fed(5, 2, "␛[?2027habcd❤\u{fe0f}")), "abcd❤\u{fe0f}");
}

#[test]
fn a_wrap_outlasts_a_resize_unless_text_is_lost() {
    let resized = |cols, rows| {
        let mut emulator = fed(5, 2, "abcdefg␛[H");
        emulator.resize(Size::new(cols, rows));
        emulator.check_invariants();
        joined(&emulator)
    };
    assert_eq!([resized(9, 2), resized(4, 2), resized(5, 1)], ["abcdefg", "abcd\nfg", "abcde"]);
}

#[test]
fn wraps_change_neither_equality_nor_the_hash() {
    let [soft, hard] = ["abcdef", "abcde\r\nf"].map(|output| fed(5, 2, output).screen());
    let hasher = RandomState::new();
    assert_eq!(soft, hard);
    assert_eq!(hasher.hash_one(&soft), hasher.hash_one(&hard));
}

#[test]
fn the_scrollback_is_given_as_rows_or_as_lines() {
    let mut emulator = fed(5, 2, "one  two\r\n3\r\nabcdefghijkl");
    assert_eq!(emulator.scrollback(), ["one", "two", "3", "abcde"]);
    assert_eq!(emulator.scrollback_lines(), ["one  two", "3", "abcde"]);
    feed(&mut emulator, "␛[?1049hmenu");
    assert_eq!(emulator.main_lines(), ["one  two", "3", "abcdefghijkl"]);
    assert_eq!(emulator.other_screen().rows(), ["fghij", "kl"]);
}

#[test]
fn a_cleared_screen_does_not_continue_the_scrollback() {
    for output in ["␛[H␛[2J", "␛[H␛[J", "␛[H␛M␛[2;1H␛[K␛[H"] {
        assert_eq!(fed(5, 2, &format!("abcdefghijkl{output}new")).main_lines(), ["abcde", "new"], "{output}");
    }
}

#[test]
fn each_byte_knows_its_cell() {
    let located = fed(5, 3, "日e\u{301}x本y\r\nz").screen().located_text(true);
    assert_eq!(located.text(), "日e\u{301}x本y\nz");
    let at = |text: &str| located.position(located.text().find(text).unwrap()).unwrap().to_string();
    assert_eq!(["e", "\u{301}", "本", "y", "\n", "z"].map(at), ["0,2", "0,2", "1,0", "1,2", "1,3", "2,0"]);
    assert_eq!(located.spans(3..usize::MAX), [(0, 2..4), (1, 0..3), (2, 0..1)]);
}

#[test]
fn text_is_found_with_or_without_its_wraps() {
    let screen = fed(5, 3, "日abcde").screen();
    assert_eq!(screen.find("cd"), Some(Position::new(0, 4)));
    assert_eq!(screen.find("bc\nd"), Some(Position::new(0, 3)));
    assert_eq!(screen.find("x"), None);
}
