use keyproof_vt::{Modes, MouseMode};

use crate::{cursor, fed, reply, shows};

const ALL_ON: &str = "␛[?1049;1;1002;1004;2004;2026h␛=␛[?25l␛[>4;2m␛[>5u";

#[test]
fn modes_start_at_their_defaults_and_follow_the_program() {
    assert_eq!(fed(5, 2, "").modes(), Modes::default());
    let modes = fed(5, 2, ALL_ON).modes();
    assert!(modes.alternate_screen && modes.application_cursor && modes.application_keypad);
    assert!(
        modes.focus_events && modes.bracketed_paste && modes.synchronized_update && !modes.cursor_visible
    );
    assert_eq!((modes.mouse, modes.modify_other_keys, modes.kitty_flags), (MouseMode::Drag, 2, 5));
}

#[test]
fn a_hard_reset_restores_every_mode_and_clears_the_screen() {
    let emulator = fed(5, 2, &format!("a\n\n\n{ALL_ON}␛[1m␛(0␛cx"));
    assert_eq!(emulator.modes(), Modes::default());
    assert_eq!(emulator.screen(), fed(5, 2, "x").screen());
    assert!(emulator.scrollback().is_empty());
    assert_eq!(shows("␛[?47ha␛c␛[?47h"), "|||");
}

#[test]
fn a_soft_reset_keeps_the_text_and_the_cursors_place() {
    assert_eq!(fed(5, 3, "ab␛[2;3r␛[4h␛[?7l␛[1m␛(0␛[?25l␛[!pqrstuv").screen(), fed(5, 3, "qrstuv").screen());
    assert_eq!(cursor("␛[3;3H␛7␛[!p"), (2, 2));
    assert_eq!(cursor("␛[3;3H␛7␛[!p␛8"), (0, 0));
}

#[test]
fn the_three_alternate_screen_modes_differ_in_what_they_clear_and_save() {
    assert_eq!(shows("a␛[?47hb␛[?47l"), "a|||");
    assert_eq!(shows("a␛[?47hb␛[?47l␛[?47h"), " b|||");
    assert_eq!(shows("a␛[?1047hb␛[?1047l␛[?1047h"), "|||");
    assert_eq!(shows("a␛[?47hb␛[?47l␛[?1049h"), "|||");
    assert_eq!(shows("a␛[?1049h\nb␛[?1049lc"), "ac|||");
}

#[test]
fn newline_mode_adds_a_carriage_return() {
    assert_eq!(shows("a\nb␛[20h\nc"), "a| b|c|");
}

#[test]
fn modes_are_saved_and_restored() {
    assert!(fed(5, 2, "␛[?2004h␛[?2004s␛[?2004l␛[?2004r").modes().bracketed_paste);
}

#[test]
fn kitty_flags_are_a_stack_on_each_screen() {
    assert_eq!(reply("␛[?u␛[>1u␛[>3u␛[?u␛[<u␛[?u␛[=8;2u␛[?u␛[?1049h␛[?u"), "␛[?0u␛[?3u␛[?1u␛[?9u␛[?0u");
}

#[test]
fn a_lower_conformance_level_takes_features_away() {
    assert_eq!(shows("␛[63;1\"p␛[?69h␛[2;3sabcd␛[$z"), "abcd|||");
    assert_eq!(reply("␛[62;1\"p␛[4$p"), "");
}
