use crate::{cursor, fed, shows, style_at};

#[test]
fn movement_stops_at_the_edges() {
    assert_eq!(cursor("␛[99;99H"), (7, 19));
    assert_eq!(cursor("␛[3;3H␛[99A␛[99D"), (0, 0));
    assert_eq!(cursor("␛[99B␛[99C"), (7, 19));
    assert_eq!(cursor("␛[3;3H␛[0;0f"), (0, 0));
    assert_eq!(cursor("␛[4d␛[5G␛[2a␛[e"), (4, 6));
}

#[test]
fn margins_stop_the_cursor_only_from_the_side_it_is_on() {
    assert_eq!(cursor("␛[3;5r␛[99B"), (4, 0));
    assert_eq!(cursor("␛[3;5r␛[6H␛[99B"), (7, 0));
    assert_eq!(cursor("␛[3;5r␛[8;4H␛[99F"), (2, 0));
    assert_eq!(cursor("␛[3;5r␛[2H␛[99A"), (0, 0));
    assert_eq!(cursor("␛[?69h␛[5;9s␛[99C"), (0, 8));
    assert_eq!(cursor("␛[?69h␛[5;9s␛[12G␛[99C"), (0, 19));
    assert_eq!(cursor("␛[?69h␛[5;9s␛[12G\r"), (0, 4));
    assert_eq!(cursor("␛[?69h␛[5;9s␛[3G\r"), (0, 0));
}

#[test]
fn a_region_of_less_than_two_rows_is_refused() {
    assert_eq!(cursor("␛[2;2H␛[4;4r␛[5;3r␛[9;99r"), (1, 1));
}

#[test]
fn origin_mode_counts_from_the_margins_and_stays_inside_them() {
    let origin = "␛[3;5r␛[?69h␛[5;9s␛[?6h";
    assert_eq!(cursor(origin), (2, 4));
    assert_eq!(cursor(&format!("{origin}␛[2;2H␛[3G")), (3, 6));
    assert_eq!(cursor(&format!("{origin}␛[99;99H")), (4, 8));
    assert_eq!(cursor(&format!("{origin}␛[?6l")), (0, 0));
}

#[test]
fn a_full_row_wraps_only_when_more_text_comes() {
    assert_eq!(shows("abcde\r\nf"), "abcde|f||");
    assert_eq!(shows("abcde␛[1mf"), "abcde|f||");
    assert_eq!(shows("abcde\tf"), "abcde|f||");
}

#[test]
fn movement_and_erasure_cancel_a_pending_wrap() {
    assert_eq!(shows("abcde␛[Cf"), "abcdf|||");
    assert_eq!(shows("abcde␛[Kf"), "abcdf|||");
    assert_eq!(shows("abcde\x08f"), "abcfe|||");
    assert_eq!(shows("abcde\nf"), "abcde|    f||");
}

#[test]
fn without_autowrap_the_last_column_is_overwritten() {
    assert_eq!(shows("␛[?7labcdefg"), "abcdg|||");
    assert_eq!(shows("␛[?7labcde␛[?7hf"), "abcde|f||");
}

#[test]
fn text_wraps_between_the_side_margins() {
    assert_eq!(shows("␛[?69h␛[2;4sabcdefgh"), "abcd| efg| h|");
}

#[test]
fn reverse_wrap_backs_onto_the_row_above() {
    assert_eq!(cursor("␛[2H\x08"), (1, 0));
    assert_eq!(cursor("␛[?45h␛[2H␛[5D"), (0, 15));
    assert_eq!(cursor("␛[?45h␛[?7l␛[2H\x08"), (1, 0));
    assert_eq!(cursor("␛[?45h␛[20Gx\x08"), (0, 19));
}

#[test]
fn reverse_wrap_goes_from_the_top_margin_to_the_bottom_one() {
    assert_eq!(cursor("␛[?45h␛[3;5r␛[3H␛[5D"), (4, 19));
    assert_eq!(cursor("␛[?45h␛[1;3H␛[5D"), (7, 17));
}

#[test]
fn tab_stops_are_set_cleared_and_counted() {
    assert_eq!(cursor("\t\t"), (0, 16));
    assert_eq!(cursor("␛[9I"), (0, 19));
    assert_eq!(cursor("␛[20G␛[2Z"), (0, 8));
    assert_eq!(cursor("␛[4G␛H\r\t"), (0, 3));
    assert_eq!(cursor("\t␛[g\r\t"), (0, 16));
    assert_eq!(cursor("␛[3g\t"), (0, 19));
    assert_eq!(cursor("␛[3g␛[?5W\t"), (0, 8));
    assert_eq!(cursor("␛[?69h␛[1;5s\t"), (0, 4));
}

#[test]
fn saving_keeps_place_style_charset_and_pending_wrap() {
    let emulator = fed(5, 2, "␛[1m␛(0qqqqq␛7␛[H␛[m␛(B␛8x");
    assert_eq!(emulator.screen().rows(), ["─────", "│"]);
    assert_eq!(style_at(&emulator, 1, 0), "bold");
}

#[test]
fn each_screen_has_its_own_saved_cursor() {
    assert_eq!(cursor("␛[2;2H␛7␛[?47h␛[5;5H␛7␛[?47l␛8"), (1, 1));
    assert_eq!(cursor("␛[2;2H␛7␛[?47h␛8"), (0, 0));
}
