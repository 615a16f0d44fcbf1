use crate::{edits, fed, reply, style_at};

#[test]
fn a_rectangle_is_filled_or_erased_and_clipped_to_the_screen() {
    assert_eq!(edits("␛[42;2;2;3;99$x"), "abcde|f****|k****|pqrst");
    assert_eq!(edits("␛[2;2;3;3$z"), "abcde|f  ij|k  no|pqrst");
    assert_eq!(edits("␛[$z"), "|||");
}

#[test]
fn a_rectangle_that_is_inverted_or_begins_off_the_screen_is_ignored() {
    assert_eq!(edits("␛[3;3;2;2$z␛[42;5;1;9;9$x␛[1;1;1;1;1;1;6$v␛[7;1;1;4;5$x"), "abcde|fghij|klmno|pqrst");
}

#[test]
fn a_rectangle_follows_origin_mode() {
    assert_eq!(edits("␛[2;3r␛[?69h␛[3;4s␛[?6h␛[42;1;1;9;1$x"), "abcde|fg*ij|kl*no|pqrst");
}

#[test]
fn a_copy_may_overlap_its_source_in_any_direction() {
    assert_eq!(edits("␛[1;1;3;3;1;2;2$v"), "abcde|fabcj|kfgho|pklmt");
    assert_eq!(edits("␛[2;2;4;4;1;1;1$v"), "ghide|lmnij|qrsno|pqrst");
    assert_eq!(edits("␛[1;1;1;5;1;1;3$v"), "ababc|fghij|klmno|pqrst");
}

#[test]
fn selective_erasure_of_a_rectangle_respects_only_dec_protection() {
    assert_eq!(edits("␛[1\"qX␛[${"), "X|||");
    assert_eq!(edits("␛VX␛[${"), "|||");
}

#[test]
fn attributes_change_as_a_stream_unless_a_rectangle_is_asked_for() {
    let stream = fed(3, 2, "abcdef␛[1;2;2;2;1;4$r");
    assert_eq!(
        [(0, 0), (0, 2), (1, 0), (1, 2)].map(|(row, col)| style_at(&stream, row, col)),
        ["", "bold underline", "bold underline", ""]
    );
    let rectangle = fed(3, 2, "a␛[7mb␛[mcdef␛[2*x␛[1;2;2;2;7$t");
    assert_eq!(
        [(0, 1), (0, 2), (1, 0), (1, 1)].map(|(row, col)| style_at(&rectangle, row, col)),
        ["", "", "", "reverse"]
    );
}

#[test]
fn the_checksum_is_xterms() {
    assert_eq!(reply("␛[2;1;1;1;1;5*y"), "␛P2!~FFE0␛\\");
    assert_eq!(reply("a␛[1mb␛[m ␛[6;1;1;1;1;10*y"), "␛P6!~FE9D␛\\");
}
