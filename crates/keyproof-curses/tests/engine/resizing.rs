//! Windows that a resize of the screen does not fit.

use keyproof_curses::{Input, Key};

use crate::rig::*;

#[test]
fn a_cursor_beyond_the_right_margin_wraps_as_in_ncurses() {
    let rig = rig();
    let window = rig.screen.new_window(size(1, 3), (1, 6)).unwrap();
    rig.resize(size(4, 5));
    window.move_to((0, 1)).unwrap().refresh().unwrap();
    assert_eq!(rig.terminal().cursor(), keyproof_vt::Position { row: 2, col: 2 });
}

#[test]
fn a_window_that_was_cut_off_is_left_alone_and_comes_back_when_the_screen_grows() {
    let rig = rig();
    let window = rig.screen.new_window(size(1, 4), (3, 4)).unwrap();
    window.add_str("abc").and_then(|()| window.refresh()).unwrap();
    rig.resize(size(2, 5));
    assert!(!window.is_touched(0..1));
    rig.resize(size(4, 10));
    assert_eq!(window.read_key().unwrap(), Input::Key(Key::RESIZE));
    assert_eq!(rig.shown(), "///    abc");
}

#[test]
fn a_subwindow_that_a_shrink_left_outside_its_parent_can_be_laid_out_again() {
    let rig = rig();
    let status = rig.window.subwindow(size(1, 10), (3, 0)).unwrap();
    rig.resize(size(2, 6));
    assert_eq!((status.size(), status.position_in_parent()), (size(1, 6), Some((1, 0).into())));

    rig.window.resize(size(2, 4)).unwrap();
    status.set_position_in_parent((0, 0)).unwrap();
    assert_eq!(status.size(), size(1, 4));
}

#[test]
fn the_read_after_a_resize_does_not_cover_other_windows() {
    let rig = rig().showing("under");
    rig.refreshed();
    let popup = rig.screen.new_window(size(1, 3), (0, 1)).unwrap();
    popup.add_str("##").and_then(|()| popup.refresh()).unwrap();
    for new_size in [size(3, 10), size(5, 12)] {
        rig.resize(new_size);
        assert_eq!(rig.window.read_key().unwrap(), Input::Key(Key::RESIZE));
        assert_eq!(rig.shown(), "u## r");
    }
}
