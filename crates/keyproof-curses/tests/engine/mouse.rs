//! The mouse.

use std::io::ErrorKind;

use keyproof_curses::{Error, Input, Key, MouseEvent, MouseMask};

use crate::rig::*;

const CLICK: &str = "\x1b[<0;4;2M\x1b[<0;4;2m";

fn asking_for(mask: MouseMask) -> Rig {
    let rig = rig().keypad().noecho();
    rig.screen.set_mouse_mask(mask).unwrap();
    rig
}

fn next_event(rig: &Rig) -> Option<MouseEvent> {
    assert_eq!(rig.window.read_key().unwrap(), Input::Key(Key::MOUSE));
    rig.screen.take_mouse_event()
}

#[test]
fn reports_are_on_only_while_the_program_has_the_terminal_and_wants_them() {
    let off = rig().modes().mouse;
    let rig = asking_for(MouseMask::BUTTON1_CLICKED);
    assert_ne!(rig.modes().mouse, off);
    rig.screen.end().unwrap();
    assert_eq!(rig.modes().mouse, off);
    rig.window.refresh().unwrap();
    assert_ne!(rig.modes().mouse, off);
    rig.screen.set_mouse_mask(MouseMask::empty()).unwrap();
    assert_eq!(rig.modes().mouse, off);
}

#[test]
fn a_pause_tells_two_clicks_from_a_double_click() {
    let rig = asking_for(MouseMask::all()).keys(CLICK).failure(ErrorKind::TimedOut).keys(CLICK).keys(CLICK);
    assert_eq!(next_event(&rig), Some(MouseEvent::new(MouseMask::BUTTON1_CLICKED, (1, 3))));
    assert_eq!(next_event(&rig), Some(MouseEvent::new(MouseMask::BUTTON1_DOUBLE_CLICKED, (1, 3))));
}

#[test]
fn a_key_right_after_a_click_spoils_neither() {
    let rig = asking_for(MouseMask::BUTTON1_CLICKED).keys(CLICK).keys("k");
    assert_eq!(next_event(&rig).unwrap().kind, MouseMask::BUTTON1_CLICKED);
    assert_eq!(rig.window.read_key().unwrap(), Input::Char('k'));
}

#[test]
fn unwanted_and_broken_reports_give_no_key() {
    let rig = asking_for(MouseMask::BUTTON3_CLICKED).keys(CLICK).keys("\x1b[<0;99999999999;1M\x1b[<1;2Mk");
    assert_eq!(rig.window.read_key().unwrap(), Input::Char('k'));
}

#[test]
fn the_wheel_carries_its_modifiers() {
    let rig = asking_for(MouseMask::BUTTON5_PRESSED).keys("\x1b[<81;300;1M");
    assert_eq!(
        next_event(&rig),
        Some(MouseEvent::new(MouseMask::BUTTON5_PRESSED | MouseMask::CTRL, (0, 299)))
    );
}

#[test]
fn a_line_swallows_a_click_with_a_beep() {
    enter(&format!("a{CLICK}b"), || asking_for(MouseMask::BUTTON1_CLICKED)).is("ab", "", 1);
}

#[test]
fn a_window_finds_its_own_cell_under_an_event() {
    let window = rig().screen.new_window(size(2, 3), (1, 4)).unwrap();
    assert_eq!(window.locate((2, 5)), Some((1, 1).into()));
    assert_eq!([(0, 4), (1, 7)].map(|at| window.locate(at)), [None; 2]);
}

#[test]
fn a_terminal_with_no_mouse_says_so() {
    let Some(rig) = Rig::for_term("vt100", size(4, 10)) else { return };
    assert!(matches!(rig.screen.set_mouse_mask(MouseMask::all()), Err(Error::Unsupported(_))));
    assert_eq!(rig.screen.mouse_mask(), MouseMask::empty());
}
