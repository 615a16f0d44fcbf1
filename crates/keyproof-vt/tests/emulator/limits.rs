use keyproof_vt::{Emulator, Position, Size};

use crate::{edits, fed, feed};

#[test]
fn a_string_past_the_limit_is_dropped_and_listed() {
    let emulator = fed(5, 2, &format!("␛]2;{}\x07ok", "x".repeat(2 << 20)));
    assert_eq!((emulator.title(), emulator.screen().row_text(0).as_str()), ("", "ok"));
    assert_eq!(emulator.unknown_sequences(), [("OSC 2 (too long)".to_owned(), 1)]);
}

#[test]
fn a_sequence_with_too_many_parameters_is_dropped_and_listed() {
    let emulator = fed(5, 2, &format!("␛[{}mx", "1;".repeat(40)));
    assert_eq!(emulator.screen(), fed(5, 2, "x").screen());
    assert_eq!(emulator.unknown_sequences(), [("CSI ... m (too long)".to_owned(), 1)]);
}

#[test]
fn a_cell_keeps_its_first_fifteen_marks() {
    let screen = fed(5, 2, &format!("e{}x", "\u{301}".repeat(100))).screen();
    assert_eq!(screen.row_text(0), format!("e{}x", "\u{301}".repeat(15)));
}

#[test]
fn marks_and_links_in_use_outlast_floods_of_others() {
    let mut emulator = fed(5, 2, "a\u{300}\r\n␛]8;;kept␛\\b\u{301}\r\n");
    feed(&mut emulator, &"\rc\u{302}".repeat(70_000));
    feed(&mut emulator, &(0..6000).map(|number| format!("\r␛]8;;{number}␛\\d\u{303}")).collect::<String>());
    let screen = emulator.screen();
    assert_eq!(emulator.scrollback(), ["a\u{300}"]);
    assert_eq!(screen.rows(), ["b\u{301}", "d\u{303}"]);
    assert_eq!(
        [0, 1].map(|row| screen.cell(Position::new(row, 0)).unwrap().hyperlink()),
        [Some("kept"), Some("5999")]
    );
}

#[test]
fn a_huge_repeat_leaves_the_screen_that_writing_it_out_would() {
    for setup in ["", "␛[?7l", "␛[2;3r␛[?69h␛[2;6s", "␛[4h"] {
        for c in ["x", "日"] {
            let written = fed(7, 4, &format!("{setup}ab{}", c.repeat(1001)));
            assert_eq!(fed(7, 4, &format!("{setup}ab{c}␛[1000b")).screen(), written.screen(), "{setup}");
        }
    }
}

#[test]
fn text_put_into_a_blanked_region_still_moves_with_it() {
    for (sequence, expected) in [
        ("␛[S", "a x e|f   j|k   o|p   t"),
        ("␛[T", "a   e|f   j|k x o|p   t"),
        ("␛[ @", "a   e|fx  j|k   o|p   t"),
        ("␛[ A", "a   e|f  xj|k   o|p   t"),
        ("␛[1;2;4;4$z", "a   e|f   j|k   o|p   t"),
    ] {
        assert_eq!(edits(&format!("␛[?69h␛[2;4s␛[65535S␛[2;3Hx{sequence}")), expected, "{sequence}");
    }
}

#[test]
fn replies_that_nobody_takes_stop_growing_and_stay_whole() {
    let replies = fed(5, 2, &"␛[c".repeat(40_000)).take_replies();
    assert!((1 << 20..(1 << 20) + 100).contains(&replies.len()));
    assert!(replies.ends_with(b"28c"));
}

#[test]
fn the_list_of_unknown_sequences_is_bounded_but_counts_them_all() {
    let unknown =
        fed(5, 2, &(5000..6000).map(|mode| format!("␛[?{mode}h")).collect::<String>()).unknown_sequences();
    assert_eq!(unknown.len(), 33);
    assert_eq!(unknown.iter().map(|(_, count)| count).sum::<u64>(), 1000);
}

#[test]
fn the_scrollback_keeps_only_its_newest_lines() {
    for (lines, expected) in [(2, &["c", "d"][..]), (0, &[])] {
        let mut emulator = Emulator::with_scrollback(Size::new(5, 1), lines);
        feed(&mut emulator, "a\r\nb\r\nc\r\nd\r\n");
        assert_eq!(emulator.scrollback(), expected);
    }
}
