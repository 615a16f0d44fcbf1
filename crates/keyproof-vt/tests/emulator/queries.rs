use keyproof_vt::{CursorShape, Theme};

use crate::{fed, feed, readable, reply};

#[test]
fn the_terminal_identifies_itself_as_xterm_does() {
    assert_eq!(reply("␛[c"), "␛[?64;1;2;6;9;15;16;17;18;21;22;28c");
    assert_eq!(reply("␛[>c␛[=c"), "␛[>41;379;0c␛P!|00000000␛\\");
    assert_eq!(reply("␛[>q"), "␛P>|XTerm(379)␛\\");
}

#[test]
fn the_cursor_is_reported_from_the_origin() {
    assert_eq!(reply("␛[5;7H␛[6n␛[5n"), "␛[5;7R␛[0n");
    assert_eq!(reply("␛[3;9r␛[?6h␛[B␛[?6n"), "␛[?2;1;1R");
}

#[test]
fn modes_are_reported_as_set_reset_fixed_or_unknown() {
    assert_eq!(reply("␛[?7$p␛[?2026$p␛[4h␛[4$p"), "␛[?7;1$y␛[?2026;2$y␛[4;1$y");
    assert_eq!(reply("␛[?60$p␛[?9999$p␛[?12h␛[?12$p"), "␛[?60;4$y␛[?9999;0$y␛[?12;1$y");
}

#[test]
fn settings_are_reported() {
    assert_eq!(reply("␛[1;4:3;91;48;2;1;2;3m␛P$qm␛\\"), "␛P1$r0;1;4:3;91;48:2::1:2:3m␛\\");
    assert_eq!(reply("␛[2;9r␛P$qr␛\\␛[5 q␛P$q q␛\\"), "␛P1$r2;9r␛\\␛P1$r5 q␛\\");
    assert_eq!(reply("␛P$qzz␛\\"), "␛P0$r␛\\");
    assert_eq!(reply("␛[3g␛[5G␛H␛[9G␛H␛[2$w"), "␛P2$u5/9␛\\");
}

#[test]
fn capabilities_are_reported_in_hexadecimal() {
    assert_eq!(reply("␛[?1h␛P+q436f;6b75␛\\"), "␛P1+r436f=323536;6b75=1B4F41␛\\");
    assert_eq!(reply("␛P+q5a5a␛\\"), "␛P0+r5a5a␛\\");
}

#[test]
fn sizes_are_reported_in_cells_and_pixels() {
    assert_eq!(reply("␛[18t␛[14t␛[16t"), "␛[8;24;80t␛[4;480;800t␛[6;20;10t");
}

#[test]
fn colours_are_reported_with_the_querys_terminator() {
    assert_eq!(reply("␛]11;?\x07"), "␛]11;rgb:0000/0000/0000\x07");
    assert_eq!(reply("␛]10;?␛\\"), "␛]10;rgb:e5e5/e5e5/e5e5␛\\");
}

#[test]
fn the_palette_is_set_and_reset() {
    assert_eq!(
        reply("␛]4;1;#f80;2;rgb:f/80/0\x07␛]4;1;?;2;?\x07"),
        "␛]4;1;rgb:f0f0/8080/0000\x07␛]4;2;rgb:ffff/8080/0000\x07"
    );
    assert_eq!(reply("␛]4;1;#f80\x07␛]104\x07␛]4;1;#\x07␛]4;1;?\x07"), "␛]4;1;rgb:cdcd/0000/0000\x07");
}

#[test]
fn replies_use_eight_bit_controls_when_asked_and_are_taken_once() {
    let mut emulator = fed(5, 2, "␛ G␛[5n");
    assert_eq!(emulator.take_replies(), b"\x9b0n");
    assert_eq!(emulator.take_replies(), b"");
}

#[test]
fn the_theme_is_reported_and_outlasts_resets() {
    assert_eq!(reply("␛[?996n"), "␛[?997;1n");
    let mut emulator = fed(5, 2, "");
    emulator.set_theme(Theme::Light);
    feed(&mut emulator, "␛]11;#123\x07␛]111\x07␛c␛[!p␛]10;?;?;?\x07␛[?996n");
    assert_eq!(
        readable(emulator.take_replies()),
        "␛]10;rgb:0000/0000/0000\x07␛]11;rgb:ffff/ffff/ffff\x07␛]12;rgb:0000/0000/0000\x07␛[?997;2n"
    );
}

#[test]
fn the_cursor_has_the_default_shape_until_one_is_chosen() {
    let shape = |output: &str| fed(5, 2, output).cursor_shape();
    let chosen = [CursorShape::Block, CursorShape::Underline, CursorShape::Bar].map(Some);
    assert_eq!(["␛[1 q", "␛[4 q", "␛[5 q"].map(shape), chosen);
    assert_eq!(["", "␛[5 q␛[0 q", "␛[5 q␛[ q", "␛[5 q␛[!p", "␛[5 q␛c"].map(shape), [None; 5]);
    assert_eq!(reply("␛P$q q␛\\␛[0 q␛P$q q␛\\"), "␛P1$r2 q␛\\␛P1$r1 q␛\\");
}

#[test]
fn a_kitty_graphics_query_is_listed_since_it_gets_no_answer() {
    let mut emulator = fed(5, 2, "␛_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA␛\\␛_Ga=T;a=q␛\\");
    assert_eq!(emulator.unknown_sequences(), [("APC G a=q (kitty graphics query)".to_owned(), 1)]);
    assert_eq!(emulator.take_replies(), b"");
}
