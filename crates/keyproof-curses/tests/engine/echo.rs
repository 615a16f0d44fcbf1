//! What line input draws, and where it leaves the cursor.

use keyproof_curses::{Attributes, Cell, Options, Style};

use crate::rig::*;

#[test]
fn the_cursor_ends_at_the_start_of_the_next_row_with_or_without_echo() {
    assert_eq!(enter("abc", || rig().at(1, 3)).is("abc", "/   abc", 0).cursor, (2, 0));
    assert_eq!(enter("abc", || rig().at(1, 3).noecho()).is("abc", "", 0).cursor, (2, 0));
}

#[test]
fn each_key_is_shown_before_the_next_is_read() {
    let shows = |text: &'static str, col: u16| {
        move |rig: &Rig| assert_eq!((&*rig.shown(), rig.terminal().cursor().col), (text, col))
    };
    let rig = rig().showing("P:").meanwhile(shows("P:", 2)).keys("ab").meanwhile(shows("P:ab", 4));
    rig.keys(ERASE).meanwhile(shows("P:a", 3)).keys("\n").getstr(None).is("a", "P:a", 0);
}

#[test]
fn enter_on_the_last_row_scrolls_only_with_echo_and_scrolling_on() {
    let top = || rig().showing("top").at(3, 0);
    assert_eq!(enter("ab", top).is("ab", "top///ab", 0).cursor, (3, 0));
    assert_eq!(enter("ab", || top().scrolling()).is("ab", "//ab", 0).cursor, (3, 0));
    assert_eq!(enter("ab", || top().scrolling().noecho()).is("ab", "top", 0).cursor, (3, 0));
}

#[test]
fn erase_leaves_a_blank_and_enter_clears_nothing() {
    enter(&format!("abc{ERASE}"), || rig().showing("0123456789").at(0, 2)).is("ab", "01ab 56789", 0);
}

#[test]
fn echo_and_erased_cells_take_the_window_style_and_background() {
    let rig = rig().keys(format!("ab{ERASE}\n"));
    rig.window.set_style(Attributes::BOLD);
    rig.getstr(None);
    let bold = Style::from(Attributes::BOLD);
    assert_eq!(
        rig.at(0, 0).window.row_cells()[..3],
        [Cell::new('a', bold), Cell::new(' ', bold), Cell::BLANK]
    );

    let dotted = || {
        let rig = crate::rig::rig();
        rig.window.set_background('.').unwrap();
        rig
    };
    enter(&format!("ab{ERASE}"), dotted).is("a", "a.", 0);
}

#[test]
fn echo_wraps_at_the_right_margin() {
    assert_eq!(enter("abcdef", || rig().at(0, 7)).is("abcdef", "       abc/def", 0).cursor, (2, 0));
}

#[test]
fn a_line_that_fills_its_row_skips_the_next() {
    assert_eq!(enter("abc", || rig().at(0, 7)).cursor, (2, 0));
}

#[test]
fn erase_and_kill_back_over_a_wrapped_line() {
    enter(&format!("abcde{ERASE}{ERASE}{ERASE}Z"), || rig().at(0, 7)).is("abZ", "       abZ", 0);
    enter(&format!("abcde{KILL}Z"), || rig().at(0, 7)).is("Z", "       Z", 0);
}

#[test]
fn what_does_not_fit_the_window_beeps() {
    enter("abcde", || rig().at(3, 7)).is("ab", "///       ab", 3);
    enter("abcde", || Rig::with(Options::new(), size(1, 5))).is("abcd", "abcd", 1);
}

#[test]
fn without_echo_the_window_is_no_limit() {
    enter("abcde", || rig().at(3, 7).noecho()).is("abcde", "", 0);
}

#[test]
fn a_narrower_character_still_enters_after_one_that_did_not_fit() {
    enter("a\x01b", || rig().at(3, 7)).is("ab", "///       ab", 1);
    enter("a\tb", || rig().at(3, 7)).is("ab", "///       ab", 1);
}

#[test]
fn a_scrolling_window_keeps_everything() {
    enter("abcde", || rig().at(3, 7).scrolling()).is("abcde", "/       abc/de", 0);
    enter(&format!("abcde{ERASE}{ERASE}{ERASE}"), || rig().at(3, 7).scrolling()).is("ab", "//       ab", 0);
}

#[test]
fn erasing_brings_back_rows_that_the_echo_scrolled_away() {
    let small = || Rig::with(Options::new(), size(2, 5)).scrolling().showing("P:");
    enter(&format!("abcdefghijklmno{KILL}Z"), small).is("Z", "P:Z", 0);
    enter(&format!("abcdefghijklmno{}", ERASE.repeat(8)), small).is("abcdefg", "defg", 0);
}

#[test]
fn erase_follows_text_that_scrolled_within_a_region() {
    let region = || {
        let rig = rig().scrolling().at(1, 7);
        rig.window.set_scroll_region(0..2).unwrap();
        rig
    };
    enter(&format!("abcde{ERASE}"), region).is("abcd", "       abc/d", 0);
}

#[test]
fn echo_below_the_scrolling_region_does_not_overwrite_itself() {
    let below = || {
        let rig = rig().scrolling().at(3, 7);
        rig.window.set_scroll_region(0..2).unwrap();
        rig
    };
    enter("abcd", below).is("ab", "///       ab", 2);
}

#[test]
fn input_in_a_pad_changes_the_pad_and_not_the_terminal() {
    let mut rig = rig().keys(format!("abc{ERASE}\n"));
    rig.window = rig.screen.new_pad(size(4, 10)).unwrap();
    rig.getstr(None).is("ab", "", 0);
    assert_eq!(contents(&rig.window), "ab");
}

#[test]
fn input_in_a_window_wraps_within_it() {
    let inner = || {
        let mut rig = rig();
        rig.window = rig.screen.new_window(size(2, 3), (1, 4)).unwrap();
        rig
    };
    enter("abcd", inner).is("abcd", "/    abc/    d", 0);
}
