//! Reading a window back: `instr` and `inchstr`.

use keyproof_curses::{Attributes, Cell, Error, Limit, Pair, Style, acs};

use crate::rig::*;

fn instr(rig: &Rig, n: Option<usize>) -> String {
    String::from_utf8(rig.window.row_bytes(n.map_or(Limit::Default, Limit::Bytes))).unwrap()
}

fn inchstr(rig: &Rig) -> Vec<u32> {
    rig.window.row_columns().into_iter().map(Cell::chtype).collect()
}

fn row(text: &str) -> Rig {
    rig().showing(text).at(0, 0)
}

fn cells(cells: &[Cell]) -> Rig {
    let rig = rig();
    cells.iter().for_each(|&cell| rig.window.add_char(cell).unwrap());
    rig.at(0, 0)
}

#[test]
fn a_row_is_read_to_the_right_margin_with_its_blanks() {
    for n in [None, Some(10), Some(99)] {
        assert_eq!(instr(&row("hello"), n), "hello     ");
    }
    assert_eq!(inchstr(&row("hello")), b"hello     ".map(u32::from));
}

#[test]
fn a_limit_gives_a_leading_substring() {
    assert_eq!(instr(&row("hello"), Some(3)), "hel");
    assert_eq!(instr(&row("hello"), Some(0)), "");
    assert_eq!(row("日本語").window.row_text(Limit::Chars(2)), "日本");
}

#[test]
fn reading_starts_at_the_cursor_stops_at_the_margin_and_leaves_the_cursor() {
    let rig = row("0123456789next").at(0, 7);
    assert_eq!((instr(&rig, Some(99)), inchstr(&rig).len()), ("789".into(), 3));
    assert_eq!(rig.window.cursor(), (0, 7).into());
    assert_eq!(instr(&rig.at(0, 9), None), "9");
}

#[test]
fn a_move_outside_the_window_fails_and_leaves_the_cursor() {
    let rig = rig().at(1, 2);
    for outside in [(4, 0), (0, 10), (usize::MAX, usize::MAX)] {
        assert!(matches!(rig.window.move_to(outside), Err(Error::OutOfBounds)));
    }
    assert_eq!(rig.window.cursor(), (1, 2).into());
}

#[test]
fn text_has_no_styles_and_includes_the_background() {
    let rig = cells(&[Cell::new('a', Style::new(Attributes::BOLD, Pair(3)))]);
    rig.window.apply_background(Cell::new('.', Pair(3).into())).unwrap();
    assert_eq!(instr(&rig, Some(3)), "a..");
    assert_eq!(inchstr(&rig)[1], 0x0000_032E);
}

#[test]
fn a_byte_limit_never_splits_a_character() {
    let rig = row("aé日b");
    assert_eq!(instr(&rig, Some(99)).len(), 12);
    assert_eq!([1, 2, 3, 4, 5, 6].map(|n| instr(&rig, Some(n)).len()), [1, 1, 3, 3, 3, 6]);
    assert_eq!(instr(&row("日"), Some(2)), "");
}

#[test]
fn without_a_limit_multibyte_text_is_read_to_the_margin() {
    assert_eq!(instr(&row("éééééééééé"), None), "éééééééééé");
    assert_eq!(instr(&row("日本語日本"), None), "日本語日本");
}

#[test]
fn the_right_half_of_a_wide_character_is_skipped() {
    assert_eq!(instr(&row("日b").at(0, 1), Some(2)), "b ");
}

#[test]
fn a_cell_with_marks_comes_whole_or_not_at_all() {
    assert_eq!([1, 2, 3].map(|n| instr(&row("e\u{301}"), Some(n)).len()), [0, 0, 3]);
}

#[test]
fn line_drawing_symbols_read_back_as_their_letters() {
    let rig = cells(&[acs::HLINE, acs::ULCORNER, acs::VLINE, '─'.into()]);
    assert_eq!(instr(&rig, Some(6)), "qlx─");
    assert_eq!(inchstr(&rig)[0], 0x0040_0071);
}

#[test]
fn a_control_character_reads_back_as_it_was_spelled() {
    assert_eq!(instr(&row("\x01"), Some(2)), "^A");
}

#[test]
fn a_wide_pad_is_read_whole() {
    let pad = rig().screen.new_pad(size(1, 3000)).unwrap();
    assert_eq!((pad.row_bytes(Limit::Default).len(), pad.row_columns().len()), (3000, 3000));
}

#[test]
fn chtype_bits_are_those_of_ncurses() {
    let rig = cells(&[
        Cell::new('a', Style::new(Attributes::BOLD | Attributes::UNDERLINE, Pair(3))),
        Cell::new('d', Attributes::ITALIC.into()),
        Cell::new('p', Pair(300).into()),
    ]);
    assert_eq!(inchstr(&rig)[..3], [0x0022_0361, 0x8000_0064, 0x0000_FF70]);
}

#[test]
fn a_chtype_holds_latin_1_and_loses_marks() {
    assert_eq!(inchstr(&row("ée\u{301}"))[..2], [0xE9, 0x65]);
}

#[test]
fn a_chtype_beyond_latin_1_is_a_question_mark_and_never_zero() {
    let rig = row("日\u{100}─");
    assert_eq!(inchstr(&rig)[..5], b"???? ".map(u32::from));
    assert_eq!(rig.window.row_cells()[..3], ['日', '\u{100}', '─'].map(Cell::from));
}
