use crate::{fed, feed};

/// What does harm, what undoes it, and what it is called.
const HARMS: &[(&str, &str, &str)] = &[
    ("␛[?25l", "␛[?25h", "the cursor is hidden"),
    ("␛[3 q", "␛[0 q", "the cursor is an underline"),
    ("␛[6 q", "␛[2 q", "the cursor is a bar"),
    ("␛[?1049h", "␛[?1049l", "the alternate screen is shown"),
    ("␛[?2026h", "␛[?2026l", "a synchronized update is open"),
    ("␛[?1002;1006h", "␛[?1002l", "mouse reporting is on"),
    ("␛[?2004h", "␛[?2004l", "bracketed paste is on"),
    ("␛[?1004h", "␛[?1004l", "focus reports are on"),
    ("␛[>1u", "␛[<u", "the kitty keyboard protocol is on"),
    ("␛[>4;2m", "␛[>4;m", "modifyOtherKeys is on"),
    ("␛[?1h", "␛[?1l", "application cursor keys are on"),
    ("␛=", "␛>", "the application keypad is on"),
    ("␛[?67h", "␛[?67l", "Backspace sends Ctrl+H"),
    ("␛[2h", "␛[2l", "the keyboard is locked"),
    ("␛[12l", "␛[12h", "the terminal's local echo is on"),
    ("␛ G", "␛ F", "8-bit controls are on"),
    ("␛[2;3r", "␛[1;4r", "top and bottom margins are set"),
    ("␛[?69h", "␛[?69l", "left and right margins are on"),
    ("␛[?6h", "␛[?6l", "origin mode is on"),
    ("␛[?7l", "␛[?7h", "autowrap is off"),
    ("␛[4h", "␛[4l", "insert mode is on"),
    ("␛[20h", "␛[20l", "newline mode is on"),
    ("␛[3g", "␛[9G␛H␛[17G␛H", "the tab stops are changed"),
    ("␛[?5h", "␛[?5l", "the screen is in reverse video"),
    ("␛[31m", "␛[39m", "a text colour or attribute is still set"),
    ("␛V", "␛W", "new text is protected from erasing"),
    ("␛]8;;x\x07", "␛]8;;\x07", "a hyperlink is open"),
    ("␛)0\x0e", "\x0f", "a line-drawing or national character set is in use"),
    ("␛]4;1;#123\x07", "␛]104\x07", "the palette is changed"),
    ("␛]11;#123\x07", "␛]11;#000\x07", "the default colours are changed"),
    ("␛[5i", "␛[4i", "output is going to the printer"),
    ("␛]2;title", "\x07", "an escape sequence is unfinished"),
];

#[test]
fn each_harm_is_named_until_it_is_undone() {
    for &(harm, undo, words) in HARMS {
        let mut emulator = fed(20, 4, harm);
        assert_eq!(emulator.leftovers(), [words]);
        feed(&mut emulator, undo);
        assert_eq!(emulator.leftovers(), [""; 0], "{undo}");
    }
}

#[test]
fn what_a_shell_cannot_notice_is_no_leftover() {
    assert_eq!(fed(20, 4, "␛]2;title\x07␛[?12h␛[1 q␛[?1049h␛[>1u␛[?1049l").leftovers(), [""; 0]);
}
