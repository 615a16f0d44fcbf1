//! Reading single keys.

use std::io::ErrorKind;

use keyproof_curses::{Error, Input, InputMode, Key};

use crate::rig::*;

fn next(rig: &Rig) -> Input {
    rig.window.read_key().unwrap()
}

#[test]
fn keys_have_the_codes_and_names_of_ncurses() {
    let keys = [
        Key::BREAK,
        Key::DOWN,
        Key::LEFT,
        Key::BACKSPACE,
        Key::f(1),
        Key::DC,
        Key::ENTER,
        Key::END,
        Key::RESIZE,
    ];
    assert_eq!(keys.map(Key::code), [257, 258, 260, 263, 265, 330, 343, 360, 410]);
    assert_eq!(Key::f(12).name().unwrap(), "KEY_F(12)");
    assert_eq!(Key::from_name("KEY_NPAGE"), Key::from_code(338));
    assert_eq!(Key::from_code(256), None);
}

#[test]
fn keypad_mode_is_sent_to_the_terminal_and_decodes_keys() {
    let rig = rig().keypad().keys(format!("{LEFT}{F1}\x1b[1;5D"));
    assert!(rig.modes().application_cursor);
    assert_eq!([next(&rig), next(&rig)], [Input::Key(Key::LEFT), Input::Key(Key::f(1))]);
    let Input::Key(extra) = next(&rig) else { panic!("Ctrl+Left is a key") };
    assert_eq!(rig.screen.key_name(extra).unwrap(), "kLFT5");
}

#[test]
fn the_terminal_follows_the_keypad_option_of_the_window_that_reads() {
    let rig = rig().keypad().keys("ab");
    rig.screen.new_window(size(1, 2), (0, 0)).unwrap().read_key().unwrap();
    assert!(!rig.modes().application_cursor);
    next(&rig);
    assert!(rig.modes().application_cursor);
}

#[test]
fn an_escape_before_a_function_key_is_its_own_key() {
    let rig = rig().keypad().noecho().keys("\x1b").keys(LEFT);
    assert_eq!([next(&rig), next(&rig)], [Input::Char('\x1b'), Input::Key(Key::LEFT)]);
}

#[test]
fn characters_come_whole_or_a_byte_at_a_time_and_are_echoed() {
    let rig = rig().keys("日é");
    assert_eq!(next(&rig), Input::Char('日'));
    assert_eq!([(); 2].map(|()| rig.window.read_byte().unwrap()), [Input::Char(0xC3), Input::Char(0xA9)]);
    assert_eq!(rig.shown(), "日é");
}

#[test]
fn a_stray_byte_is_an_error_that_loses_nothing_else() {
    let rig = rig().keys(b"\xc3a");
    assert!(matches!(rig.window.read_key(), Err(Error::InvalidByte(0xC3))));
    assert_eq!(next(&rig), Input::Char('a'));
}

#[test]
fn return_is_newline_unless_turned_off() {
    let rig = rig().keys("\r\r");
    assert_eq!(next(&rig), Input::Char('\n'));
    rig.screen.set_return_is_newline(false);
    assert_eq!(next(&rig), Input::Char('\r'));
}

#[test]
fn the_last_key_pushed_back_is_read_first_unless_discarded() {
    let rig = rig().keys("c");
    rig.screen.unread_key(Input::Char('é'));
    rig.screen.unread_key(Input::Key(Key::UP));
    assert_eq!([next(&rig), next(&rig)], [Input::Key(Key::UP), Input::Char('é')]);
    rig.screen.unread_key(Input::Char('x'));
    rig.screen.discard_input();
    assert_eq!(next(&rig), Input::Char('c'));
}

#[test]
fn cooked_mode_edits_a_line_and_then_hands_it_out() {
    let rig = rig().keys(format!("ax{ERASE}b\n")).failure(ErrorKind::TimedOut);
    rig.screen.set_input_mode(InputMode::Cooked).unwrap();
    assert_eq!([(); 3].map(|()| next(&rig)), ['a', 'b', '\n'].map(Input::Char));
    assert_eq!(rig.shown(), "ab");
    assert!(matches!(rig.window.read_key(), Err(Error::Timeout)));
}

#[test]
fn keypad_mode_set_while_the_screen_is_ended_is_sent_before_the_next_wait() {
    let rig = rig();
    rig.screen.end().unwrap();
    let rig = rig.keypad().meanwhile(|rig| assert!(rig.modes().application_cursor)).keys(LEFT);
    assert_eq!(next(&rig), Input::Key(Key::LEFT));
}

#[test]
fn a_key_pushed_back_is_neither_echoed_nor_translated_except_in_a_line() {
    let rig = rig().keys("t\n");
    "\ré".chars().for_each(|character| rig.screen.unread_key(Input::Char(character)));
    assert_eq!([next(&rig), next(&rig)], ['é', '\r'].map(Input::Char));
    assert_eq!(rig.refreshed(), "");
    rig.screen.unread_key(Input::Char('p'));
    rig.getstr(None).is("pt", "pt", 0);
}
