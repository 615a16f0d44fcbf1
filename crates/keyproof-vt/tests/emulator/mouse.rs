use keyproof_vt::MouseAction::{self, Drag, Press, Release, ScrollDown, ScrollUp};
use keyproof_vt::{EncodeError, Mouse, Position, Size};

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
