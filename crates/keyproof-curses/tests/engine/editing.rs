//! Erase, kill, function keys, dialects, terminators, limits, and input that stops early.

use std::io::ErrorKind;

use keyproof_curses::{Dialect, Input, Key, Limit, Options};

use crate::rig::*;

fn with_editing(erase: Option<u8>, kill: Option<u8>) -> Rig {
    Rig::with(Options::new().editing_characters(erase, kill), size(4, 10))
}

fn speaking(dialect: Dialect) -> Rig {
    let rig = with_editing(Some(8), Some(0x15)).keypad();
    rig.screen.set_dialect(dialect);
    rig
}

#[test]
fn erase_removes_one_character_and_kill_removes_all() {
    enter(&format!("abc{ERASE}d"), rig).is("abd", "abd", 0);
    enter(&format!("abc{KILL}d"), rig).is("d", "d", 0);
}

#[test]
fn left_and_backspace_keys_erase_one_character_by_default() {
    enter(&format!("abc{LEFT}d"), || speaking(Dialect::default())).is("abd", "abd", 0);
    enter("abc\x7fd", || speaking(Dialect::default())).is("abd", "abd", 0);
}

#[test]
fn left_and_backspace_keys_kill_in_the_manpage_dialect() {
    enter(&format!("abc{LEFT}d"), || speaking(Dialect::Manpage)).is("d", "d", 0);
    enter("abc\x7fd", || speaking(Dialect::Manpage)).is("d", "d", 0);
}

#[test]
fn the_erase_character_still_erases_in_the_other_dialects() {
    for dialect in [Dialect::Manpage, Dialect::Svr3] {
        enter("abc\x08d", || speaking(dialect)).is("abd", "abd", 0);
    }
}

#[test]
fn only_newline_and_return_end_input_in_the_manpage_dialect() {
    enter(&format!("a{DOWN}b{KEYPAD_ENTER}c"), || speaking(Dialect::Manpage)).is("abc", "abc", 2);
}

#[test]
fn function_keys_append_their_low_eight_bits_in_the_svr3_dialect() {
    enter(&format!("a{LEFT}{KEYPAD_ENTER}\x1b[3~"), || speaking(Dialect::Svr3)).is("a\x04WJ", "a^DWJ", 0);
    // The low bits of F2 are a newline, which does not end the line.
    enter("\x1bOQb", || speaking(Dialect::Svr3)).is("\nb", "^Jb", 0);
    both(Some(1), || speaking(Dialect::Svr3).keys(format!("a{F1}\n"))).is("a", "a", 1);
}

#[test]
fn without_keypad_a_function_key_is_stored_as_its_bytes() {
    enter(&format!("abc{LEFT}d"), rig).is("abc\x1bODd", "abc^[ODd", 0);
}

#[test]
fn delete_is_text_when_it_is_not_the_erase_character() {
    enter("abc\x7fd", || with_editing(Some(8), None)).is("abc\x7fd", "abc^?d", 0);
}

#[test]
fn a_stored_backspace_is_spelled_out_and_cannot_back_over_the_prompt() {
    enter("abc\x08d", rig).is("abc\x08d", "abc^Hd", 0);
    enter("\x08x", || rig().keypad().showing("P:")).is("\x08x", "P:^Hx", 0);
}

#[test]
fn any_bytes_can_be_erase_and_kill() {
    enter("ab%c@xy%z\x15", || with_editing(Some(b'%'), Some(b'@'))).is("xz\x15", "xz^U", 0);
}

#[test]
fn disabled_erase_and_kill_are_stored() {
    enter("\x7f\x15\0", || with_editing(None, None)).is("\x7f\x15\0", "^?^U^@", 0);
}

#[test]
fn erase_wins_when_kill_is_the_same_byte() {
    enter("abc#d", || with_editing(Some(b'#'), Some(b'#'))).is("abd", "abd", 0);
}

#[test]
fn the_backspace_key_wins_over_a_kill_character_with_its_byte() {
    enter("abc\x7fd", || with_editing(None, Some(0x7F)).keypad()).is("abd", "abd", 0);
}

#[test]
fn erase_and_kill_with_nothing_typed_leave_the_prompt() {
    enter(&format!("{ERASE}{KILL}{ERASE}"), || rig().showing("P:")).is("", "P:", 0);
}

#[test]
fn word_erase_quote_reprint_and_eof_characters_are_text() {
    enter("\x04\x17\x16\x12\x04", || rig().at(1, 0)).is("\x04\x17\x16\x12\x04", "/^D^W^V^R^D", 0);
}

#[test]
fn newline_and_return_end_input_and_are_not_stored() {
    for (translate, end) in [(true, "\n"), (true, "\r"), (false, "\n"), (false, "\r")] {
        let line = both(None, || {
            let rig = rig().keys("ab").keys(end);
            rig.screen.set_return_is_newline(translate);
            rig
        });
        line.is("ab", "ab", 0);
    }
}

#[test]
fn return_then_newline_is_two_lines() {
    let rig = rig().keys("ab\r\n");
    rig.getstr(None).is("ab", "ab", 0);
    rig.getstr(None).is("", "ab", 0);
}

#[test]
fn keypad_enter_and_down_end_input() {
    for key in [KEYPAD_ENTER, DOWN] {
        both(None, || rig().keypad().keys("ab").keys(key)).is("ab", "ab", 0);
    }
}

#[test]
fn other_function_keys_beep_and_are_dropped_even_without_echo() {
    let keys = format!("a{F1}\x1bOA\x1bOC\x1b[3~\x1bOH\x1b[1;5Db");
    enter(&keys, || rig().keypad()).is("ab", "ab", 6);
    enter(&keys, || rig().keypad().noecho()).is("ab", "", 6);
}

#[test]
fn the_clear_to_end_of_line_key_kills_only_in_the_wide_family() {
    let typing = |dialect: Dialect| {
        let rig = speaking(dialect).keys("c\n");
        for input in [Input::Key(Key::EOL), Input::Char('b'), Input::Char('a')] {
            rig.screen.unread_key(input);
        }
        rig
    };
    typing(Dialect::Ncurses).getstr(None).is("abc", "abc", 1);
    typing(Dialect::Ncurses).get_wstr(None).is("c", "c", 0);
    typing(Dialect::Manpage).get_wstr(None).is("abc", "abc", 1);
}

#[test]
fn a_lone_escape_and_an_unknown_sequence_are_text() {
    both(None, || rig().keypad().keys("\x1b").failure(ErrorKind::TimedOut).keys("OD\n"))
        .is("\x1bOD", "^[OD", 0);
    enter("\x1b[D", || rig().keypad()).is("\x1b[D", "^[[D", 0);
}

#[test]
fn erase_clears_both_cells_of_a_control_character() {
    enter("a\x01b", rig).is("a\x01b", "a^Ab", 0);
    enter(&format!("a\x01{ERASE}"), rig).is("a", "a", 0);
}

#[test]
fn a_tab_is_one_character_and_erase_clears_its_gap() {
    enter("a\tb", rig).is("a\tb", "a       b", 0);
    enter(&format!("a\t{ERASE}b"), rig).is("ab", "ab", 0);
}

#[test]
fn nul_is_stored_and_stays_on_the_screen_through_an_erase() {
    enter("a\0b", rig).is("a\0b", "a^@b", 0);
    enter(&format!("a\0bc{ERASE}"), rig).is("a\0b", "a^@b", 0);
}

#[test]
fn characters_over_the_limit_beep_and_are_not_echoed() {
    both(Some(3), || rig().keys("abcde\n")).is("abc", "abc", 2);
    both(Some(1), || rig().keys("ab\n")).is("a", "a", 1);
    both(Some(0), || rig().keys("ab\n")).is("", "", 2);
}

#[test]
fn erase_makes_room_under_the_limit() {
    both(Some(3), || rig().keys(format!("abcde{ERASE}z\n"))).is("abz", "abz", 2);
}

#[test]
fn the_default_limit_is_2047_and_an_explicit_one_is_honoured_however_large() {
    for (n, kept) in
        [(None, 2047), (Some(2047), 2047), (Some(2048), 2048), (Some(5000), 3000), (Some(usize::MAX), 3000)]
    {
        both(n, || rig().noecho().keys("x".repeat(3000)).keys("\n")).is(
            &"x".repeat(kept),
            "",
            3000 - kept as u64,
        );
    }
}

#[test]
fn input_that_stops_early_returns_what_was_typed_and_why() {
    let causes = [
        (ErrorKind::TimedOut, "Timeout"),
        (ErrorKind::WouldBlock, "Timeout"),
        (ErrorKind::Interrupted, "Interrupted"),
    ];
    for (kind, cause) in causes {
        let line = both(None, || rig().at(1, 3).keys("ab").failure(kind).keys("c\n"));
        assert_eq!((&*line.cause, &*line.text, line.cursor), (cause, "ab", (2, 0)));
    }
    for (keys, text) in [("ab", "ab"), ("", ""), ("a\x7f", "")] {
        let line = both(None, || rig().keys(keys));
        assert_eq!((&*line.cause, &*line.text, line.cursor), ("EndOfInput", text, (1, 0)));
    }
}

#[test]
fn input_after_enter_is_kept_for_the_next_read() {
    let rig = rig().keypad().keys("ab\ncd\nx");
    assert_eq!(rig.window.read_line(Limit::Default).unwrap(), "ab");
    assert_eq!(rig.window.read_line(Limit::Default).unwrap(), "cd");
    assert_eq!(rig.window.read_key().unwrap(), Input::Char('x'));
}

#[test]
fn a_resize_stops_the_byte_family_and_is_consumed() {
    for rig in [rig(), rig().keypad()] {
        let rig = rig.keys("ab").meanwhile(|rig| rig.resize(size(5, 12))).keys("c");
        let line = rig.getstr(None);
        assert_eq!((&*line.cause, &*line.text, &*line.shown, line.cursor), ("Resized", "ab", "ab", (1, 0)));
        assert_eq!(rig.window.read_key().unwrap(), Input::Char('c'));
    }
}

#[test]
fn the_wide_family_goes_on_through_a_resize_and_leaves_it_for_the_next_read() {
    let rig = rig().keys("ab").meanwhile(|rig| rig.resize(size(5, 12))).keys("c\n");
    rig.get_wstr(None).is("abc", "abc", 0);
    assert_eq!(rig.window.read_key().unwrap(), Input::Key(Key::RESIZE));
}

#[test]
fn a_resize_lays_the_echo_out_again() {
    let narrowed = rig().showing("P:").keys("abcdefghij").meanwhile(|rig| rig.resize(size(4, 5)));
    narrowed.keys(format!("{ERASE}Z\n")).get_wstr(None).is("abcdefghiZ", "P:abc/defgh/iZ", 0);
    let tiny = rig().showing("P:").keys("abc").meanwhile(|rig| rig.resize(size(1, 1)));
    tiny.keys(format!("{ERASE}x\n")).get_wstr(None).is("ab", "", 1);
}
