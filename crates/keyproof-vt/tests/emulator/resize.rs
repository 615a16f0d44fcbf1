use keyproof_vt::{Emulator, Position, Size};

use crate::{fed, feed, style_at};

fn resized(mut emulator: Emulator, cols: u16, rows: u16) -> Emulator {
    emulator.resize(Size::new(cols, rows));
    emulator.check_invariants();
    emulator
}

#[test]
fn narrowing_cuts_rows_for_good() {
    let narrow = resized(fed(5, 2, "abcdefg日"), 3, 2);
    assert_eq!(narrow.screen().cursor(), Position::new(1, 2));
    assert_eq!(resized(narrow, 5, 2).screen().rows(), ["abc", "fg"]);
}

#[test]
fn widening_adds_plain_cells() {
    let wide = resized(fed(3, 1, "␛[44m␛[K"), 5, 1);
    assert_eq!([2, 3].map(|col| style_at(&wide, 0, col)), ["bg=blue", ""]);
}

#[test]
fn shortening_drops_rows_below_the_cursor_before_it_scrolls() {
    let short = resized(fed(3, 4, "a\r\nb\r\nc\r\nd␛[A"), 3, 2);
    assert_eq!(short.screen().rows(), ["b", "c"]);
    assert_eq!(short.scrollback(), ["a"]);
}

#[test]
fn lengthening_takes_rows_back_from_the_scrollback() {
    let tall = resized(fed(3, 2, "a\r\nb\r\nc"), 3, 4);
    assert_eq!(tall.screen().rows(), ["a", "b", "c", ""]);
    assert_eq!(tall.screen().cursor(), Position::new(2, 1));
}

#[test]
fn the_main_screen_keeps_its_prompt_through_a_resize_on_the_alternate_one() {
    let mut emulator = resized(fed(3, 4, "a\r\nb\r\nc\r\n$␛[?1049h␛[H"), 3, 2);
    feed(&mut emulator, "␛[?1049lx");
    assert_eq!(emulator.screen().rows(), ["c", "$x"]);
}

#[test]
fn a_size_out_of_range_is_brought_within_it() {
    assert_eq!(resized(fed(0, 0, "ab"), 0, 5000).size(), Size::new(1, 1000));
}

#[test]
fn a_resize_by_the_program_is_passed_on_once() {
    let mut emulator = fed(80, 24, "␛[8;10;t");
    assert_eq!(emulator.take_size_request(), Some(Size::new(80, 10)));
    assert_eq!(emulator.take_size_request(), None);
    assert_eq!(fed(300, 24, "␛[8;9999;9999t").size(), Size::new(300, 255));
    assert_eq!(fed(80, 24, "␛[?3h").take_size_request(), None);
    assert_eq!(fed(80, 24, "␛[?40h␛[?3h").take_size_request(), Some(Size::new(132, 24)));
}
