//! What drawing calls leave in a window.

use keyproof_curses::{Attributes, Blanks, Border, Cell, Color, Error, Pair, Style};
use keyproof_vt::Position;

use crate::rig::*;

#[test]
fn tab_newline_return_and_backspace_move_the_cursor() {
    assert_eq!(rig().showing("a\tb\nxy\rX\nabc\x08\x08Z\x7f").refreshed(), "a       b/X/aZ^?");
}

#[test]
fn the_last_cell_is_written_and_reported() {
    let rig = rig().at(3, 8);
    assert!(matches!(rig.window.add_str("abc"), Err(Error::WindowFull)));
    assert!(matches!(rig.window.add_str("\n"), Err(Error::WindowFull)));
    assert_eq!((rig.refreshed(), rig.window.cursor()), ("///        ab".into(), (3, 9).into()));
}

#[test]
fn formatted_text_is_added() {
    let rig = rig();
    write!(rig.window, "{:>3}%", 7).unwrap();
    assert_eq!(rig.refreshed(), "  7%");
}

#[test]
fn bytes_of_a_character_may_come_in_separate_calls() {
    let rig = rig();
    [&b"\xe6"[..], b"\x97", b"\xa5\xc3x"].into_iter().for_each(|bytes| rig.window.add_bytes(bytes).unwrap());
    assert_eq!(rig.refreshed(), "日M-Cx");
}

#[test]
fn overwriting_half_of_a_wide_character_blanks_the_other() {
    assert_eq!(rig().showing("日本").at(0, 1).showing("xy").refreshed(), " xy");
}

#[test]
fn cells_are_copied_without_wrapping_or_moving_the_cursor() {
    let rig = rig().at(0, 6);
    rig.window.put_cells(&['a', '日', '本'].map(Cell::from));
    assert_eq!((rig.refreshed(), rig.window.cursor()), ("      a日".into(), (0, 6).into()));
}

#[test]
fn inserting_pushes_text_off_the_margin() {
    let rig = rig().showing("0123456日").at(0, 1);
    rig.window.insert_str("a\x01");
    rig.window.insert_char('é');
    assert_eq!((rig.refreshed(), rig.window.cursor()), ("0éa^A12345".into(), (0, 1).into()));
}

#[test]
fn deleting_removes_a_whole_character() {
    let rig = rig().showing("a日bc").at(0, 2);
    rig.window.delete_char();
    assert_eq!(rig.refreshed(), "abc");
}

#[test]
fn rows_are_inserted_and_deleted_at_the_cursor() {
    let rig = rig().showing("a\nb\nc\nd").at(1, 0);
    rig.window.insert_rows(1);
    assert_eq!(rig.refreshed(), "a//b/c");
    rig.window.insert_rows(-2);
    assert_eq!(rig.refreshed(), "a/c");
    rig.window.insert_rows(isize::MIN);
    assert_eq!(rig.refreshed(), "a");
}

#[test]
fn erasing_goes_from_the_cursor() {
    let rig = rig().showing("abc\ndef\nghi").at(0, 2);
    rig.window.erase_to_row_end();
    let rig = rig.at(1, 1);
    rig.window.erase_to_bottom();
    assert_eq!(rig.refreshed(), "ab/d");
    rig.window.erase();
    assert_eq!((rig.refreshed(), rig.window.cursor()), (String::new(), (0, 0).into()));
}

#[test]
fn only_the_region_scrolls_and_only_when_allowed() {
    let rig = rig().showing("a\nb\nc\nd");
    rig.window.set_scroll_region(1..3).unwrap();
    assert!(matches!(rig.window.scroll(1), Err(Error::ScrollingOff)));
    let rig = rig.scrolling().at(2, 1).showing("\nx");
    assert_eq!(rig.refreshed(), "a/c/x/d");
    rig.window.scroll(-1).unwrap();
    assert_eq!(rig.refreshed(), "a//c/d");
    assert!(matches!(rig.window.set_scroll_region(2..5), Err(Error::OutOfBounds)));
}

#[test]
fn borders_and_lines_are_drawn_as_symbols() {
    let rig = rig().at(1, 7);
    rig.window.border(Border::default()).unwrap();
    rig.window.horizontal_line('=', 99).unwrap();
    rig.window.vertical_line('#', 2).unwrap();
    assert_eq!(rig.refreshed(), "┌────────┐/│      #==/│      # │/└────────┘");
    assert!(matches!(rig.window.horizontal_line('日', 2), Err(Error::NotOneColumn('日'))));
}

#[test]
fn a_character_s_colour_wins_over_the_pen_s_and_the_pen_s_over_the_background_s() {
    let rig = rig();
    rig.window.set_background(Cell::new(' ', Style::new(Attributes::DIM, Pair(1)))).unwrap();
    rig.window.set_style(Style::NORMAL);
    rig.window.add_char('a').unwrap();
    rig.window.style_on(Style::new(Attributes::BOLD, Pair(2)));
    rig.window.add_char('b').unwrap();
    rig.window.add_char(Cell::new('c', Pair(3).into())).unwrap();
    let styles: Vec<Style> = rig.at(0, 0).window.row_cells()[..3].iter().map(|cell| cell.style()).collect();
    let both = Attributes::DIM | Attributes::BOLD;
    assert_eq!(
        styles,
        [Style::new(Attributes::DIM, Pair(1)), Style::new(both, Pair(2)), Style::new(both, Pair(3))]
    );
}

#[test]
fn a_new_background_replaces_the_old_in_every_cell() {
    let rig = rig().showing("a");
    rig.window.apply_background(Cell::new('.', Style::new(Attributes::BOLD, Pair(1)))).unwrap();
    rig.window.apply_background(Cell::new('-', Pair(2).into())).unwrap();
    assert_eq!(rig.at(0, 0).window.row_cells()[..2], ['a', '-'].map(|text| Cell::new(text, Pair(2).into())));
}

#[test]
fn a_new_background_keeps_text_that_only_looks_like_the_old() {
    let rig = rig();
    rig.window.add_char(Cell::new(' ', Attributes::REVERSE.into())).unwrap();
    rig.window.apply_background('.').unwrap();
    assert_eq!(
        rig.at(0, 0).window.row_cells()[..2],
        [Cell::new(' ', Attributes::REVERSE.into()), '.'.into()]
    );
}

#[test]
fn a_new_background_colours_cells_that_had_no_colours() {
    let rig = rig();
    rig.window.set_background(Cell::new(' ', Pair(1).into())).unwrap();
    rig.window.apply_background(Cell::new(' ', Pair(2).into())).unwrap();
    assert_eq!(rig.window.cell().style(), Pair(2).into());
}

#[test]
fn only_a_changed_background_replaces_the_pen_s_attributes() {
    let rig = rig();
    rig.window.set_style(Attributes::BOLD);
    rig.window.apply_background(' ').unwrap();
    assert_eq!(rig.window.style(), Attributes::BOLD.into());
    rig.window.apply_background(Cell::new(' ', Attributes::DIM.into())).unwrap();
    assert_eq!(rig.window.style(), Attributes::DIM.into());
}

#[test]
fn overlaid_text_takes_on_the_background_and_overwritten_text_does_not() {
    let (rig, dim) = (rig().showing("a"), Style::new(Attributes::DIM, Pair(1)));
    let target = rig.screen.new_window(size(1, 1), (0, 0)).unwrap();
    target.apply_background(Cell::new(' ', dim)).unwrap();
    for (blanks, style) in [(Blanks::Transparent, dim), (Blanks::Opaque, Style::NORMAL)] {
        rig.window.copy_to((0, 0).into(), size(1, 1), &target, (0, 0).into(), blanks).unwrap();
        assert_eq!(target.cell(), Cell::new('a', style));
    }
}

#[test]
fn copying_an_empty_rectangle_changes_nothing() {
    let rig = rig().showing("a");
    rig.window.copy_to((0, 99).into(), size(1, 0), &rig.window, (0, 0).into(), Blanks::Opaque).unwrap();
    assert_eq!(rig.refreshed(), "a");
}

#[test]
fn inserting_goes_on_after_a_backspace_at_the_margin_and_a_newline_at_the_bottom() {
    let rig = rig().at(0, 9);
    rig.window.insert_str("a\x08b");
    let rig = rig.at(3, 0);
    rig.window.insert_str("c\nd");
    assert_eq!(rig.refreshed(), "         b///cd");
}

#[test]
fn erasing_to_the_bottom_takes_a_last_cell_that_was_just_written() {
    let rig = rig().at(3, 8);
    rig.window.add_str("ab").unwrap_err();
    rig.window.erase_to_row_end();
    assert_eq!(rig.refreshed(), "///        ab");
    rig.window.erase_to_bottom();
    assert_eq!(rig.refreshed(), "///        a");
}

#[test]
fn restyling_keeps_the_text_and_takes_in_whole_characters() {
    let rig = rig().showing("a日b").at(0, 2);
    rig.window.restyle(1, Attributes::REVERSE);
    assert_eq!(rig.refreshed(), "a日b");
    let reversed: Vec<bool> = rig.terminal().cells(0).take(4).map(|cell| cell.style().reverse).collect();
    assert_eq!(reversed, [false, true, true, false]);
}

#[test]
fn redefining_a_pair_recolours_what_is_shown() {
    let rig = rig();
    let pair = rig.screen.pair(Color::RED, Color::Default).unwrap();
    assert_eq!(rig.screen.pair(Color::RED, Color::Default).unwrap(), pair);
    rig.window.add_char(Cell::new('a', pair.into())).unwrap();
    rig.refreshed();
    rig.screen.define_pair(pair, Color::Indexed(200), Color::BLUE).unwrap();
    rig.refreshed();
    let style = rig.terminal().cell(Position::new(0, 0)).unwrap().style();
    assert_eq!((style.fg, style.bg), (keyproof_vt::Color::Indexed(200), keyproof_vt::Color::Indexed(4)));
    assert!(matches!(rig.screen.pair(Color::Indexed(256), Color::Default), Err(Error::BadColor)));
}
