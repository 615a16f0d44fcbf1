use std::ops::Range;

use keyproof_vt::{Position, Screen};

use crate::fed;

fn screen(output: &str) -> Screen {
    fed(10, 2, output).screen()
}

fn replaced(output: &str, cols: Range<u16>, text: &str) -> Screen {
    let mut screen = screen(output);
    screen.replace_cells(0..1, &[(Position::new(0, cols.start)..Position::new(0, cols.end), text)]);
    screen
}

#[test]
fn the_row_and_the_cursor_follow_a_replacement_of_another_length() {
    assert_eq!(replaced("a 1234 ␛[1mb", 2..6, "N"), screen("a N ␛[1mb"));
    assert_eq!(replaced("a 1 b", 2..3, "日e\u{301}x"), screen("a 日e\u{301}x b"));
    assert_eq!(replaced("a 1234␛[5G", 2..6, "NN"), screen("a NN␛[3G"));
    assert_eq!(replaced("a 1234\r\nbcdefgh", 2..6, ""), screen("a\r\nbcdefgh"));
}

#[test]
fn a_replacement_never_leaves_half_a_character() {
    assert_eq!(replaced("日本語", 1..3, "x"), screen("x語"));
    assert_eq!(replaced("1abcdefg日\r", 0..1, "NN"), screen("NNabcdefg\r"));
}

#[test]
fn a_coloured_bar_keeps_its_length() {
    assert_eq!(replaced("␛[44m␛[K1234 ms", 0..4, "N"), replaced("␛[44m␛[K5 ms", 0..1, "N"));
}

#[test]
fn a_wrapped_line_closes_up_as_a_whole() {
    let mut line = screen("12345 abcdefg日本");
    line.replace_cells(0..2, &[(Position::new(0, 0)..Position::new(0, 5), "N")]);
    assert_eq!(line, screen("N abcdefg日本"));
    assert_eq!(line.located_text(true).text(), "N abcdefg日本");
}

#[test]
fn hyperlinks_are_rewritten_or_removed() {
    let linked = |first: &str, second: &str| screen(&format!("␛]8;;{first}\x07e\u{301}b␛]8;;{second}\x07c "));
    let mut masked = linked("pid/12", "other");
    masked.rewrite_hyperlinks(|address| address.replace("12", "N").replace("other", ""));
    assert_eq!(masked, linked("pid/N", ""));
}

#[test]
fn the_cursor_is_moved_within_the_screen_and_hidden() {
    let mut masked = screen("ab");
    masked.set_cursor(Position::new(7, 70), false);
    assert_eq!(masked, screen("ab␛[2;10H␛[?25l"));
}
