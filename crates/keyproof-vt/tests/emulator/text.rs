use keyproof_vt::{Emulator, Size, char_width};

use crate::{fed, shows};

/// The text of each cell of the first row.
fn cells(output: &str) -> Vec<String> {
    fed(5, 2, output).screen().cells(0).map(|cell| cell.text().to_owned()).collect()
}

#[test]
fn a_wide_character_takes_two_cells_and_wraps_whole() {
    assert_eq!(cells("a日b"), ["a", "日", "", "b", " "]);
    assert_eq!(shows("abcd日"), "abcd|日||");
    assert_eq!(shows("␛[?7labcd日"), "abcd|||");
    assert_eq!(fed(1, 2, "日a").screen().rows(), ["a", ""]);
}

#[test]
fn no_edit_leaves_half_of_a_wide_character() {
    assert_eq!(shows("日本␛[2Gx"), " x本|||");
    assert_eq!(shows("日本␛[2G語"), " 語|||");
    assert_eq!(shows("日本␛[2G␛[P"), " 本|||");
    assert_eq!(shows("a日本␛[G␛[@"), " a日|||");
    assert_eq!(shows("日本␛[4G␛[K"), "日|||");
    assert_eq!(shows("日本␛[1;2;1;3;1;2;1$v"), "日本|||");
    assert_eq!(shows("日本␛[?69h␛[2;3s␛[S"), "|||");
}

#[test]
fn marks_join_the_character_before_them() {
    assert_eq!(cells("e\u{301}\u{323}日\u{308}x"), ["e\u{301}\u{323}", "日\u{308}", "", "x", " "]);
    assert_eq!(shows("abcde\u{301}f"), "abcde\u{301}|f||");
    assert_eq!(cells("e␛[1m\u{301}")[0], "e\u{301}");
    assert_eq!(cells("ab␛[2G\u{301}")[0], "a\u{301}");
    assert_eq!(shows("\u{301}"), "|||");
}

#[test]
fn emoji_sequences_keep_every_code_point_and_go_by_wcwidth() {
    assert_eq!(cells("❤\u{fe0f}👩\u{200d}💻"), ["❤\u{fe0f}", "👩\u{200d}", "", "💻", ""]);
}

#[test]
fn mode_2027_gives_a_cluster_one_cell_of_its_own_width() {
    assert_eq!(cells("␛[?2027h❤\u{fe0f}👩\u{200d}💻x"), ["❤\u{fe0f}", "", "👩\u{200d}💻", "", "x"]);
    assert_eq!(cells("␛[?2027h🇫🇷🇩🇪"), ["🇫🇷", "", "🇩🇪", "", " "]);
    assert_eq!(cells("␛[?2027h👍🏽1\u{fe0f}\u{20e3}"), ["👍🏽", "", "1\u{fe0f}\u{20e3}", "", " "]);
    assert_eq!(shows("␛[?2027habcd❤\u{fe0f}"), "abcd|❤\u{fe0f}||");
}

#[test]
fn widths_are_those_of_wcwidth() {
    assert_eq!(['a', '\u{ad}', '\u{9be}', '\u{bbe}', '\u{ff9e}', '\u{17d8}', '─'].map(char_width), [1; 7]);
    assert_eq!(['日', 'あ', '한', '😀', '\u{3164}', 'Ａ'].map(char_width), [2; 6]);
    assert_eq!(['\u{301}', '\u{200d}', '\u{fe0f}', '\u{3099}', '\u{1160}'].map(char_width), [0; 5]);
}

#[test]
fn a_character_split_between_feeds_loses_nothing() {
    let bytes = "да нет".as_bytes();
    let mut emulator = Emulator::new(Size::default());
    emulator.feed(&bytes[..3]);
    assert!(emulator.mid_sequence());
    emulator.feed(&bytes[3..]);
    assert!(!emulator.mid_sequence());
    assert_eq!(emulator.screen().row_text(0), "да нет");
}

#[test]
fn bytes_that_are_not_utf8_show_as_replacement_characters() {
    let mut emulator = Emulator::new(Size::default());
    emulator.feed(b"a\xffb\x9bc\xe6\x97\x1b[md\xc0\x80e\xed\xa0\x80");
    assert_eq!(emulator.screen().row_text(0), "a�b�c�d��e���");
}

#[test]
fn nul_and_del_are_ignored_and_c1_controls_work_in_utf8() {
    assert_eq!(shows("a\0\x7fb\u{85}c\u{9b}4Gd"), "ab|c  d||");
}

#[test]
fn controls_act_inside_a_sequence_and_cancel_ends_it() {
    assert_eq!(shows("ab␛[\r2Cx"), "abx|||");
    assert_eq!(shows("␛[2\x18Cx"), "Cx|||");
}

#[test]
fn mid_sequence_holds_until_a_sequence_ends() {
    for unfinished in ["␛", "␛(", "␛[1;", "␛[1?", "␛]2;t", "␛]2;t␛", "␛P$q", "␛_G"] {
        assert!(fed(5, 2, unfinished).mid_sequence(), "{unfinished}");
    }
    for finished in ["", "␛7", "␛(B", "␛[1?m", "␛]2;t\x07", "␛_G␛\\", "␛[\x1a"] {
        assert!(!fed(5, 2, finished).mid_sequence(), "{finished}");
    }
}

#[test]
fn line_drawing_shows_as_unicode() {
    assert_eq!(shows("␛(0lqk␛(Bq"), "┌─┐q|||");
    assert_eq!(shows("␛)0x\x0ex\x0fx"), "x│x|||");
    assert_eq!(shows("␛*0␛Nqq␛nq"), "─q─|||");
}

#[test]
fn national_sets_other_than_the_british_need_their_mode() {
    assert_eq!(shows("␛(A#␛(B␛(K{␛[?42h␛(K{"), "£{ä|||");
}

#[test]
fn rep_repeats_only_a_character_that_came_just_before() {
    assert_eq!(shows("a␛[6b"), "aaaaa|aa||");
    assert_eq!(shows("日␛[2b"), "日日|日||");
    assert_eq!(shows("␛(0q␛[2b"), "───|||");
    assert_eq!(shows("a\r\n␛[3b"), "a|||");
}

#[test]
fn output_for_the_printer_stays_off_the_screen() {
    assert_eq!(shows("a␛[5ihidden␛[2J␛␛[4ib"), "ab|||");
}

#[test]
fn grapheme_width_can_be_the_default_and_then_outlasts_resets() {
    for reset in ["", "␛c", "␛[?2027l␛[!p"] {
        let mut emulator = fed(20, 2, "");
        emulator.set_width(keyproof_vt::Width::Graphemes);
        crate::feed(&mut emulator, &format!("{reset}👩\u{200d}💻🇫🇷❤\u{fe0f}👍🏽ab"));
        assert_eq!(emulator.screen().cursor().col, 10, "{reset}");
    }
}

#[test]
fn an_emoji_whose_width_depends_on_the_measure_is_noticed() {
    for mode in ["", "␛[?2027h"] {
        let noticed = |text: &str| fed(20, 2, &format!("{mode}{text}␛[2J")).had_joined_emoji();
        assert_eq!(["👩\u{200d}💻", "❤\u{fe0f}", "日👍🏽", "1\u{fe0f}\u{20e3}"].map(noticed), [true; 4]);
        assert_eq!(
            ["😀\u{fe0f}", "🇫🇷", "e\u{301}", "a\u{200d}b", "a\u{fe0f}", "🏽"].map(noticed),
            [false; 6]
        );
    }
}
