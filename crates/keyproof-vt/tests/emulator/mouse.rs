use keyproof_vt::MouseAction::{self, Drag, Hover, Press, Release, ScrollDown, ScrollUp};
use keyproof_vt::{EncodeError, Modifiers, Mouse, MouseButton, Position, Size};

use crate::{fed, readable};

fn encode(modes: &str, action: MouseAction, row: u16, col: u16) -> Result<String, EncodeError> {
    fed(300, 24, &format!("␛[?{modes}h"))
        .encode_mouse(Mouse::new(action, Position::new(row, col)))
        .map(readable)
}

fn all_actions(modes: &str) -> [String; 5] {
    [Press, Drag, Release, ScrollUp, ScrollDown].map(|action| encode(modes, action, 1, 2).unwrap())
}

#[test]
fn each_mode_reports_only_its_own_actions() {
    assert_eq!(all_actions("9"), ["␛[M #\"", "", "", "", ""]);
    assert_eq!(all_actions("1000"), ["␛[M #\"", "", "␛[M##\"", "␛[M`#\"", "␛[Ma#\""]);
    assert_eq!(
        all_actions("1002;1006"),
        ["␛[<0;3;2M", "␛[<32;3;2M", "␛[<0;3;2m", "␛[<64;3;2M", "␛[<65;3;2M"]
    );
}

#[test]
fn the_extended_encodings_reach_far_columns() {
    assert_eq!(encode("1000;1005", Press, 0, 250).unwrap(), "␛[M \u{11b}!");
    assert_eq!(encode("1000;1015", Press, 0, 250).unwrap(), "␛[32;251;1M");
    assert_eq!(encode("1000;1016", Press, 0, 250).unwrap(), "␛[<0;2505;10M");
}

#[test]
fn what_cannot_be_reported_is_an_error() {
    assert_eq!(encode("1006", Press, 0, 0), Err(EncodeError::MouseOff));
    assert_eq!(encode("1000", Press, 0, 223), Err(EncodeError::PastProtocolLimit(Position::new(0, 223))));
    assert_eq!(
        encode("1000", Press, 24, 0),
        Err(EncodeError::OffScreen(Position::new(24, 0), Size::new(300, 24)))
    );
}

#[test]
fn alternate_scroll_turns_the_wheel_into_cursor_keys() {
    assert_eq!(encode("1049;1007", ScrollDown, 0, 0).unwrap(), "␛[B".repeat(5));
}

#[test]
fn buttons_and_modifiers_are_sent_in_every_encoding() {
    let click = |modes: &str| {
        [Press, Drag, Release].map(|action| {
            let mouse = Mouse::new(action, Position::new(1, 2)).with_button(MouseButton::Right);
            readable(fed(9, 9, modes).encode_mouse(mouse.with_modifiers(Modifiers::CTRL)).unwrap())
        })
    };
    assert_eq!(click("␛[?1002h"), ["␛[M2#\"", "␛[MR#\"", "␛[M3#\""]);
    assert_eq!(click("␛[?1002;1005h"), ["␛[M2#\"", "␛[MR#\"", "␛[M3#\""]);
    assert_eq!(click("␛[?1002;1006h"), ["␛[<18;3;2M", "␛[<50;3;2M", "␛[<18;3;2m"]);
    assert_eq!(click("␛[?1002;1015h"), ["␛[50;3;2M", "␛[82;3;2M", "␛[51;3;2M"]);
    assert_eq!(click("␛[?1002;1016h"), ["␛[<18;25;30M", "␛[<50;25;30M", "␛[<18;25;30m"]);
}

#[test]
fn a_modifier_that_would_be_lost_is_an_error() {
    let middle = Mouse::new(Press, Position::new(0, 0)).with_button(MouseButton::Middle);
    let held = middle.with_modifiers(Modifiers::SHIFT | Modifiers::ALT);
    assert_eq!(fed(9, 9, "␛[?1000;1006h").encode_mouse(held).unwrap(), b"\x1b[<13;1;1M");
    assert_eq!(fed(9, 9, "␛[?9h").encode_mouse(middle).unwrap(), b"\x1b[M!!!");
    assert_eq!(fed(9, 9, "␛[?9h").encode_mouse(held), Err(EncodeError::MouseModifiers));
}

#[test]
fn only_mode_1003_reports_a_hover() {
    let sent = ["9", "1000", "1002", "1003", "1003;1006"].map(|modes| encode(modes, Hover, 1, 2).unwrap());
    assert_eq!(sent, ["", "", "", "␛[MC#\"", "␛[<35;3;2M"]);
}

#[test]
fn focus_is_reported_only_on_request() {
    let emulator = fed(9, 9, "␛[?1004h");
    assert_eq!(
        [true, false].map(|focused| readable(emulator.encode_focus(focused).unwrap())),
        ["␛[I", "␛[O"]
    );
    assert_eq!(fed(9, 9, "").encode_focus(true), Err(EncodeError::FocusOff));
}
