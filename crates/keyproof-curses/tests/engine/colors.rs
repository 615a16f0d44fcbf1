//! The ways in which terminal types take colours.

use keyproof_curses::{Color, Error};

use crate::rig::*;

/// What is sent to draw a letter in these colours.
fn sent(term: &str, foreground: Color, background: Color) -> Option<String> {
    let rig = Rig::for_term(term, size(4, 10))?;
    rig.window.set_style(rig.screen.pair(foreground, background).unwrap());
    rig.window.add_str("x").unwrap();
    rig.window.refresh().unwrap();
    Some(rig.sent())
}

#[test]
fn direct_colour_takes_red_green_and_blue_and_keeps_the_first_eight() {
    let Some(sent) = sent("xterm-direct", Color::Rgb(255, 128, 1), Color::BLUE) else { return };
    assert!(sent.contains("\x1b[38:2::255:128:1m\x1b[44mx"), "{sent:?}");
}

#[test]
fn a_very_dark_direct_colour_is_not_taken_for_one_of_the_palette() {
    let Some(sent) = sent("xterm-direct", Color::Rgb(0, 0, 3), Color::Default) else { return };
    assert!(sent.contains("\x1b[38:2::0:1:3mx"), "{sent:?}");
}

#[test]
fn a_terminal_with_a_palette_refuses_direct_colour() {
    assert!(matches!(rig().screen.pair(Color::Rgb(1, 2, 3), Color::Default), Err(Error::BadColor)));
}

#[test]
fn setf_and_setb_are_used_where_there_is_no_setaf() {
    // This entry turns their numbers, in which blue is 1, back into those of ANSI.
    let Some(sent) = sent("qansi", Color::RED, Color::CYAN) else { return };
    assert!(sent.contains("\x1b[31m\x1b[46mx"), "{sent:?}");
}

#[test]
fn a_terminal_that_keeps_the_pairs_is_told_each_and_then_its_number() {
    let Some(sent) = sent("hp2397a", Color::RED, Color::BLACK) else { return };
    assert!(sent.contains("\x1b&v.680a.0b.0c.0x.0y.0z1I") && sent.contains("\x1b&v1Sx"), "{sent:?}");
}

#[test]
fn the_linux_console_gets_two_digits_for_each_level() {
    let Some(rig) = Rig::for_term("linux", size(4, 10)) else { return };
    rig.screen.define_color(3, [1000, 0, 20]).unwrap();
    assert!(rig.sent().ends_with("\x1b]P3ff0005"));
}
