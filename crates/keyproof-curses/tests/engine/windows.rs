//! Subwindows, pads, copies, resizing, and handing the terminal back.

use std::io;

use keyproof_curses::{Blanks, Error, Input, Key, Options, Visibility};

use crate::rig::*;

#[test]
fn a_subwindow_shares_cells_with_its_parent() {
    let rig = rig().showing("0123456789abcdefghij");
    let inner = rig.window.subwindow(size(2, 3), (0, 4)).unwrap();
    assert_eq!(contents(&inner), "456/efg");
    inner.configure(|options| options.scroll = true);
    inner.scroll(1).unwrap();
    assert_eq!(contents(&rig.window), "0123efg789/abcd   hij");
    assert!(matches!(rig.window.subwindow(size(2, 7), (0, 4)), Err(Error::OutOfBounds)));
}

#[test]
fn a_subwindow_touches_its_parent_only_when_synced() {
    let rig = rig();
    rig.refreshed();
    let inner = rig.window.subwindow(size(1, 5), (1, 1)).unwrap();
    inner.add_str("a").unwrap();
    assert_eq!(rig.refreshed(), "");
    inner.configure(|options| options.sync = true);
    inner.add_str("b").unwrap();
    assert_eq!(rig.refreshed(), "/ ab");
}

#[test]
fn dropping_a_subwindow_touches_its_parent() {
    let rig = rig();
    rig.refreshed();
    rig.window.subwindow(size(1, 5), (1, 1)).unwrap().add_str("a").unwrap();
    assert_eq!(rig.refreshed(), "/ a");
}

#[test]
fn refreshing_a_subwindow_shows_what_its_parent_drew_there() {
    let rig = rig();
    let inner = rig.window.subwindow(size(1, 2), (0, 1)).unwrap();
    rig.refreshed();
    inner.refresh().unwrap();
    rig.window.add_str("abcd").unwrap();
    inner.refresh().unwrap();
    assert_eq!(rig.shown(), " bc");
}

#[test]
fn a_subwindow_can_slide_over_its_parent() {
    let rig = rig().showing("0123456789");
    let inner = rig.window.subwindow(size(1, 3), (0, 0)).unwrap();
    inner.set_position_in_parent((0, 7)).unwrap();
    assert_eq!((contents(&inner), inner.position_in_parent()), ("789".into(), Some((0, 7).into())));
    assert!(matches!(inner.set_position_in_parent((0, 8)), Err(Error::OutOfBounds)));
}

#[test]
fn a_duplicate_shares_nothing() {
    let rig = rig().showing("ab");
    let copy = rig.window.duplicate();
    copy.add_str("c").unwrap();
    assert_eq!((contents(&rig.window), contents(&copy)), ("ab".into(), "abc".into()));
}

#[test]
fn the_window_staged_last_is_on_top_until_the_other_is_touched() {
    let rig = rig().showing("abcdef");
    let popup = rig.screen.new_window(size(1, 3), (0, 2)).unwrap();
    popup.add_str("X").unwrap();
    rig.window.stage().unwrap();
    popup.stage().unwrap();
    rig.screen.update().unwrap();
    assert_eq!(
        (rig.refreshed(), contents(&rig.screen.capture().unwrap())),
        ("abX  f".into(), "abX  f".into())
    );
    rig.window.touch();
    assert_eq!(rig.refreshed(), "abcdef");
}

#[test]
fn part_of_a_pad_is_shown_with_its_cursor() {
    let rig = rig();
    let pad = rig.screen.new_pad(size(50, 50)).unwrap();
    pad.move_to((30, 20)).unwrap().add_str("far").unwrap();
    pad.stage_pad((30, 21), size(2, 4), (1, 5)).unwrap();
    rig.screen.update().unwrap();
    assert_eq!((rig.shown(), rig.terminal().cursor()), ("/     ar".into(), keyproof_vt::Position::new(1, 7)));
    assert!(matches!(pad.stage_pad((0, 0), size(5, 4), (0, 0)), Err(Error::OutOfBounds)));
}

#[test]
fn a_copy_may_let_what_is_under_its_blanks_show() {
    for (blanks, result) in [(Blanks::Opaque, "0a b4"), (Blanks::Transparent, "0a2b4")] {
        let rig = rig().showing("01234");
        let source = rig.screen.new_pad(size(1, 4)).unwrap();
        source.add_str("a b").unwrap();
        source.copy_to((0, 0).into(), size(1, 3), &rig.window, (0, 1).into(), blanks).unwrap();
        assert_eq!(rig.refreshed(), result);
    }
}

#[test]
fn text_cut_off_by_shrinking_does_not_come_back() {
    let rig = rig().showing("ab日\nxyz");
    rig.window.resize(size(1, 3)).unwrap();
    rig.window.resize(size(4, 10)).unwrap();
    assert_eq!(contents(&rig.window), "ab");
}

#[test]
fn windows_that_span_the_screen_follow_its_size() {
    let rig = rig().showing("hello");
    let bar = rig.screen.new_window(size(1, 10), (3, 0)).unwrap();
    rig.resize(size(6, 20));
    assert_eq!((rig.window.size(), bar.size()), (size(6, 20), size(1, 20)));
    assert_eq!((rig.window.read_key().unwrap(), rig.shown()), (Input::Key(Key::RESIZE), "hello".into()));
}

#[test]
fn impossible_sizes_are_refused() {
    for size in [size(0, 1), size(1, 32768), size(32767, 32767)] {
        assert!(matches!(rig().screen.new_pad(size), Err(Error::BadSize)));
    }
}

#[test]
fn ending_hands_the_terminal_back_and_a_refresh_takes_it_again() {
    let rig = rig().keypad().showing("hello");
    rig.screen.set_cursor_visibility(Visibility::Hidden).unwrap();
    rig.refreshed();
    let taken = rig.modes();
    assert!(taken.alternate_screen && !taken.cursor_visible);
    rig.screen.end().unwrap();
    assert_eq!(rig.modes(), keyproof_vt::Emulator::new(keyproof_vt::Size::new(1, 1)).modes());
    assert_eq!((rig.shown(), rig.screen.is_ended()), (String::new(), true));
    assert_eq!((rig.refreshed(), rig.modes()), ("hello".into(), taken));
}

#[test]
fn an_unknown_terminal_type_is_named() {
    let error = Options::new().term("teletype9").open_streams(io::empty(), io::sink()).unwrap_err();
    assert!(error.to_string().contains("\"teletype9\""), "{error}");
}

#[test]
fn refreshing_a_pad_shows_the_same_part_again() {
    let rig = rig();
    let pad = rig.screen.new_pad(size(9, 9)).unwrap();
    assert!(matches!(pad.refresh(), Err(Error::WrongKind(_))));
    rig.refreshed();
    pad.stage_pad((5, 1), size(1, 2), (1, 3)).unwrap();
    pad.move_to((5, 0)).unwrap().add_str("abcd").unwrap();
    pad.refresh().unwrap();
    assert_eq!(rig.shown(), "/   bc");
}
