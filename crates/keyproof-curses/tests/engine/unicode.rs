//! Line input beyond ASCII.

use std::io::ErrorKind;

use keyproof_curses::{Encoding, Limit, Options};

use crate::rig::*;

#[test]
fn characters_of_any_length_and_width_are_stored_and_shown() {
    enter("aé日😀", rig).is("aé日😀", "aé日😀", 0);
}

#[test]
fn erase_and_kill_remove_whole_characters() {
    enter(&format!("aé{ERASE}b"), rig).is("ab", "ab", 0);
    enter(&format!("a日{ERASE}b"), rig).is("ab", "ab", 0);
    enter(&format!("aé日{KILL}b"), rig).is("b", "b", 0);
}

#[test]
fn the_byte_limit_counts_bytes_and_refuses_whole_characters() {
    rig().keys("aé\n").getstr(Some(2)).is("a", "a", 1);
    rig().keys("日本語\n").getstr(Some(2)).is("", "", 3);
    rig().keys("a日b\n").getstr(Some(3)).is("ab", "ab", 1);
}

#[test]
fn the_wide_limit_counts_code_points_and_not_columns() {
    rig().keys("aé\n").get_wstr(Some(2)).is("aé", "aé", 0);
    rig().keys("日本語\n").get_wstr(Some(2)).is("日本", "日本", 1);
    rig().keys("e\u{301}x\n").get_wstr(Some(2)).is("e\u{301}", "e\u{301}", 1);
    rig().keys("😀😀\n").get_wstr(Some(1)).is("😀", "😀", 1);
}

#[test]
fn a_string_can_be_limited_in_bytes() {
    assert_eq!(rig().keys("aéé\n").window.read_line(Limit::Bytes(4)).unwrap(), "aé");
}

#[test]
fn a_combining_mark_joins_the_cell_before_it() {
    let rig = rig().keys("e\u{301}x").meanwhile(|rig| assert_eq!(rig.window.cursor().col, 2)).keys("\n");
    rig.getstr(None).is("e\u{301}x", "e\u{301}x", 0);
    enter("日\u{301}x", crate::rig::rig).is("日\u{301}x", "日\u{301}x", 0);
}

#[test]
fn erase_removes_only_the_mark() {
    enter(&format!("e\u{301}{ERASE}x"), rig).is("ex", "ex", 0);
}

#[test]
fn erasing_a_mark_takes_it_off_the_prompt() {
    enter(&format!("\u{301}{ERASE}"), || rig().showing("P")).is("", "P", 0);
}

#[test]
fn a_mark_with_no_cell_before_it_is_stored_and_not_drawn() {
    enter("\u{301}", rig).is("\u{301}", "", 0);
}

#[test]
fn a_cell_keeps_four_marks_and_the_line_keeps_all() {
    let marked = |count: usize| format!("e{}", "\u{301}".repeat(count));
    enter(&marked(6), rig).is(&marked(6), &marked(4), 0);
    enter(&format!("{}{ERASE}{ERASE}{ERASE}", marked(6)), rig).is(&marked(3), &marked(3), 0);
}

#[test]
fn a_wide_character_at_the_last_column_moves_to_the_next_row() {
    enter("日x", || rig().showing("0123456789").at(0, 9)).is("日x", "012345678/日x", 0);
    enter(&format!("日{ERASE}x"), || rig().at(0, 9)).is("x", "         x", 0);
}

#[test]
fn a_wide_character_that_does_not_fit_is_refused_whole() {
    enter("日x", || rig().at(3, 8)).is("x", "///        x", 1);
}

#[test]
fn characters_with_the_values_of_key_codes_are_text() {
    let text = "\u{101}\u{102}\u{104}\u{107}\u{14F}\u{157}\u{19A}\u{1FF}";
    enter(text, || rig().keypad()).is(text, text, 0);
}

#[test]
fn the_byte_family_keeps_stray_bytes_and_spells_them_out() {
    for (keys, shown) in [(&b"a\xffb"[..], "a~?b"), (b"a\xc3b", "aM-Cb"), (b"\xe6\x97b", "M-f~Wb")] {
        let line = rig().keys(keys).keys("\n").getstr(None);
        assert_eq!((&*line.bytes, &*line.shown, line.bells), (keys, shown, 0));
    }
    rig().keys(b"a\xc3\x7fb\n").getstr(None).is("ab", "ab", 0);
}

#[test]
fn the_wide_family_beeps_at_a_stray_byte_and_goes_on() {
    rig().keys(b"a\xffb\n").get_wstr(None).is("ab", "ab", 1);
    rig().keys(b"a\xc3b\n").get_wstr(None).is("ab", "ab", 1);
    rig().keys(b"a\xc3\n").get_wstr(None).is("a", "a", 1);
    rig().keypad().keys(b"ab\xc3").keys(LEFT).keys("\n").get_wstr(None).is("a", "a", 1);
}

#[test]
fn a_character_may_arrive_in_pieces() {
    let split = || rig().keys(b"\xc3").meanwhile(|rig| assert_eq!(rig.shown(), "")).keys(b"\xa9\n");
    both(None, split).is("é", "é", 0);
}

#[test]
fn a_timeout_inside_a_character_drops_its_first_bytes() {
    let line = both(None, || rig().keys(b"a\xc3").failure(ErrorKind::TimedOut));
    assert_eq!((&*line.cause, &*line.bytes), ("Timeout", &b"a"[..]));
}

#[test]
fn in_latin_1_every_byte_is_a_character() {
    let latin = || Rig::with(Options::new().encoding(Encoding::Latin1), size(4, 10)).keys(b"a\xe9\xc3\x7f\n");
    assert_eq!(latin().getstr(Some(3)).bytes, b"a\xe9");
    assert_eq!(latin().get_wstr(None).text, "aé");
}
