use crate::{edits, fed, shows, style_at};

#[test]
fn erasing_includes_the_cursors_cell() {
    assert_eq!(edits("␛[2;3H␛[K"), "abcde|fg|klmno|pqrst");
    assert_eq!(edits("␛[2;3H␛[1K"), "abcde|   ij|klmno|pqrst");
    assert_eq!(edits("␛[2;3H␛[J"), "abcde|fg||");
    assert_eq!(edits("␛[2;3H␛[1J"), "|   ij|klmno|pqrst");
    assert_eq!(edits("␛[2;3H␛[2X"), "abcde|fg  j|klmno|pqrst");
    assert_eq!(edits("␛[2J"), "|||");
}

#[test]
fn erased_and_scrolled_in_cells_take_only_the_background() {
    for output in ["␛[K", "␛[2J", "␛[9X", "␛[9@", "␛[P", "␛[L", "␛[9M", "␛[T", "␛[$z"] {
        assert_eq!(
            style_at(&fed(5, 2, &format!("abcde␛[H␛[4;7;31;42m{output}")), 0, 4),
            "bg=green",
            "{output}"
        );
    }
}

#[test]
fn characters_are_inserted_and_deleted_up_to_the_right_margin() {
    assert_eq!(shows("abcde␛[2G␛[2@"), "a  bc|||");
    assert_eq!(shows("abcde␛[2G␛[2P"), "ade|||");
    assert_eq!(shows("abcde␛[?69h␛[2;4s␛[2G␛[@"), "a bce|||");
    assert_eq!(shows("abcde␛[?69h␛[2;4s␛[2G␛[P"), "acd e|||");
    assert_eq!(shows("abcde␛[?69h␛[2;4s␛[P␛[@"), "abcde|||");
}

#[test]
fn insert_mode_pushes_text_off_the_row() {
    assert_eq!(shows("abcde␛[2G␛[4hxy"), "axybc|||");
    assert_eq!(shows("abcde␛[?69h␛[2;5s␛[4hxy"), "xybcd|||");
}

#[test]
fn lines_are_inserted_and_deleted_only_inside_the_region() {
    assert_eq!(edits("␛[1;3r␛[2;3H␛[Lx"), "abcde|x|fghij|pqrst");
    assert_eq!(edits("␛[1;3r␛[M"), "fghij|klmno||pqrst");
    assert_eq!(edits("␛[2;3r␛[L␛[M"), "abcde|fghij|klmno|pqrst");
}

#[test]
fn scrolling_moves_only_what_is_within_all_four_margins() {
    assert_eq!(edits("␛[2;3r␛[3H\n"), "abcde|klmno||pqrst");
    assert_eq!(edits("␛[2;3r␛[2H␛M"), "abcde||fghij|pqrst");
    assert_eq!(edits("␛[2;4r␛[?69h␛[2;3s␛[S"), "abcde|flmij|kqrno|p  st");
    assert_eq!(edits("␛[2;4r␛[?69h␛[2;3s␛[2T"), "abcde|f  ij|k  no|pghst");
    assert_eq!(edits("␛[?69h␛[2;3s␛[4;5H\n"), "abcde|fghij|klmno|pqrst");
}

#[test]
fn scroll_down_by_an_explicit_zero_does_nothing() {
    assert_eq!(shows("a␛[0T"), "a|||");
    assert_eq!(shows("a␛[T"), "|a||");
}

#[test]
fn columns_are_inserted_deleted_and_scrolled() {
    assert_eq!(edits("␛[2;3r␛[2;2H␛[2'}"), "abcde|f  gh|k  lm|pqrst");
    assert_eq!(edits("␛[2;3r␛[2;2H␛['~"), "abcde|fhij|kmno|pqrst");
    assert_eq!(edits("␛[2 @"), "cde|hij|mno|rst");
    assert_eq!(edits("␛6"), " abcd| fghi| klmn| pqrs");
    assert_eq!(edits("␛[5G␛9"), "bcde|ghij|lmno|qrst");
}

#[test]
fn dec_protection_stops_only_selective_erasure() {
    assert_eq!(shows("a␛[1\"qb␛[m␛[\"qc␛[?2J"), " b|||");
    assert_eq!(shows("a␛[1\"qb␛[\"qc␛[2J"), "|||");
}

#[test]
fn iso_protection_stops_ordinary_erasure_too() {
    assert_eq!(shows("a␛Vb␛Wc␛[2K"), " b|||");
    assert_eq!(shows("␛[?47h␛Vb␛W␛[?1049h"), "|||");
}

#[test]
fn the_alignment_pattern_fills_the_screen_and_drops_margins_and_attributes() {
    let emulator = fed(3, 3, "␛[2;3r␛[?6h␛[1;31m␛#8x");
    assert_eq!(emulator.screen().rows(), ["xEE", "EEE", "EEE"]);
    assert_eq!(style_at(&emulator, 0, 0), "fg=red");
}

#[test]
fn memory_lock_holds_the_rows_above_the_cursor() {
    assert_eq!(edits("␛[2H␛l␛[S"), "abcde|klmno|pqrst|");
    assert_eq!(edits("␛[2H␛l␛m␛[S"), "fghij|klmno|pqrst|");
    assert_eq!(edits("␛[4H␛l␛[S"), "fghij|klmno|pqrst|");
}

#[test]
fn only_rows_that_leave_the_top_of_the_main_screen_reach_the_scrollback() {
    assert_eq!(fed(5, 2, "a\r\nb\r\nc\r\nd").scrollback(), ["a", "b"]);
    assert_eq!(fed(5, 3, "␛[1;2ra\n\n").scrollback(), ["a"]);
    assert!(fed(5, 3, "␛[2;3r\n\n\n\n").scrollback().is_empty());
    assert!(fed(5, 2, "␛[?1049h\n\n\n").scrollback().is_empty());
    assert!(fed(5, 2, "\n\n\n␛[3J").scrollback().is_empty());
}
