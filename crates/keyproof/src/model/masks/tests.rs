use keyproof_vt::{Emulator, Size};

use super::*;

fn masks(given: Vec<Mask>) -> Masks {
    Masks::new(given, FolderName { prefix: "kp-", random: "Ab3xY9".into() })
}

fn screen(output: &str) -> Screen {
    let mut emulator = Emulator::new(Size::new(12, 2));
    emulator.feed(output.as_bytes());
    emulator.screen()
}

fn masked(output: &str, given: Vec<Mask>) -> Vec<String> {
    masks(given).screen(screen(output)).rows()
}

fn hiding(expression: &str) -> Mask {
    Mask::Pattern(Pattern::regex(expression).unwrap())
}

fn replacing(expression: &str, text: &str) -> Mask {
    Mask::Replace(Pattern::regex(expression).unwrap(), text.to_owned())
}

#[test]
fn a_mask_keeps_the_width_of_wide_text() {
    let mask = Mask::Pattern(Pattern::regex("日.$").unwrap());
    assert_eq!(masked("a日本", vec![mask]), ["a░░░░", ""]);
}

#[test]
fn a_region_past_the_edge_is_clipped() {
    let mask = Mask::region(Position::new(900, 900), Position::new(1, 10));
    assert_eq!(masked("ab", vec![mask]), ["ab", "          ░░"]);
}

#[test]
fn the_folder_name_is_hidden_when_it_wraps_or_is_cut() {
    assert_eq!(masked("/tmp/kp-Ab3xY9/work", vec![]), ["/tmp/kp-░░░░", "░░/work"]);
    assert_eq!(masked("kp-Ab3>\r\n<Y9/work", vec![]), ["kp-░░░>", "<░░/work"]);
    assert_eq!(masked("v9/work", vec![]), ["v9/work", ""]);
}

#[test]
fn a_mask_crosses_a_wrap_in_running_text_only() {
    assert_eq!(masked("the id is 1234!", vec![hiding(r"\d{4}")]), ["the id is ░░", "░░!"]);
    assert_eq!(masked("up 3        load", vec![hiding("up .*")]), ["░░░░░░░░░░░░", "load"]);
    assert_eq!(masked("a\r\nb", vec![hiding(r"a\s+b")]), ["a", "b"]);
}

#[test]
fn a_replacement_gives_one_screen_whatever_the_length_of_the_match() {
    let masks = masks(vec![replacing(r"\d+", "NNN")]);
    for (one, other) in [("1", "1234"), ("1234", "1"), ("1234567", "12")] {
        let shown = masks.screen(screen(&format!("a {one} 日本 {other} \x1b[1mend")));
        assert_eq!(shown, screen("a NNN 日本 NNN \x1b[1mend"), "{one} {other}");
    }
}

#[test]
fn of_two_replacements_that_overlap_the_one_that_begins_first_is_made() {
    let given = vec![replacing(r"\d+", "N"), replacing(r"v\d+", "V"), hiding("b")];
    assert_eq!(masked("v12 b 345", given.clone()), ["V ░ N", ""]);
    assert_eq!(masks(given).line("v12 b 345"), "V ░ N");
}

#[test]
fn a_replacement_leaves_the_folder_name_its_length() {
    let given = vec![replacing(r"\d+", "NUMBER")];
    assert_eq!(masked("kp-Ab3xY9", given.clone()), ["kp-░░░░░░", ""]);
    assert_eq!(masks(given).line("kp-Ab3xY9 7"), "kp-░░░░░░ NUMBER");
}

#[test]
fn a_cursor_in_a_mask_goes_to_its_first_cell() {
    let cursor = |output: &str, mask: Mask| masks(vec![mask]).screen(screen(output)).cursor().to_string();
    let region = Mask::region(Position::new(0, 2), Position::new(0, 9));
    assert_eq!(cursor("a 123", region.clone()), "0,2");
    assert_eq!(cursor("a", region), "0,1");
    assert_eq!(cursor("a 123", hiding(r"\d.*")), "0,2");
    assert_eq!(cursor("a 123", hiding(r"\d+")), "0,5");
}

#[test]
fn masks_reach_the_address_of_a_hyperlink() {
    let shown = masks(vec![hiding("=.+")]).screen(screen("\x1b]8;;file:///kp-Ab3xY9/a?t=17\x07a"));
    assert_eq!(shown.cell(Position::new(0, 0)).unwrap().hyperlink(), Some("file:///kp-░░░░░░/a?t░░░"));
}

#[test]
fn the_first_release_masked_neither_wraps_nor_links_nor_the_cursor() {
    let drawn = |text: &str| screen(&format!("\x1b]8;;a:1234\x07a\x1b]8;;\x07 {text} 1234\x1b[1;4H"));
    let old = masks(vec![hiding(r"\d{4}")]).screen_as_first_released(drawn("1234 id"));
    assert_eq!(old, Some(drawn("░░░░ id")));
}
