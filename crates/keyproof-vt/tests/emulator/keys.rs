use keyproof_vt::{Key, KeyCode, Modifiers};

use crate::{fed, readable};

/// What each of `keys` sends after `setup`, with `!` for one that cannot be sent.
fn sends(setup: &str, keys: &str) -> String {
    let emulator = fed(5, 2, setup);
    let send = |name: &str| emulator.encode_key(name.parse().unwrap()).map_or("!".to_owned(), readable);
    keys.split(' ').map(send).collect::<Vec<_>>().join(" ")
}

#[test]
fn plain_keys_send_what_terminfo_says() {
    assert_eq!(sends("", "a é Enter Tab Esc Backspace BackTab"), "a é \r \t ␛ \x7f ␛[Z");
    assert_eq!(sends("", "Insert Delete PageUp PageDown"), "␛[2~ ␛[3~ ␛[5~ ␛[6~");
    assert_eq!(sends("", "F1 F4 F5 F12 F13 F24"), "␛OP ␛OS ␛[15~ ␛[24~ ␛[1;2P ␛[24;2~");
}

#[test]
fn cursor_and_keypad_keys_follow_their_modes() {
    assert_eq!(sends("", "Up Left Home End KeypadEnter"), "␛[A ␛[D ␛[H ␛[F \r");
    assert_eq!(sends("␛[?1h␛=", "Up Left Home End KeypadEnter Ctrl+Up"), "␛OA ␛OD ␛OH ␛OF ␛OM ␛[1;5A");
    assert_eq!(sends("␛[20h␛[?67h", "Enter Backspace"), "\r\n \x08");
}

#[test]
fn modifiers_make_controls_prefixes_and_parameters() {
    assert_eq!(sends("", "Ctrl+a Ctrl+Space Ctrl+] Ctrl+/ Ctrl+Backspace"), "\x01 \0 \x1d \x1f \x08");
    assert_eq!(sends("", "Alt+x Alt+X Ctrl+Alt+a Alt+Enter Shift+a Shift+2"), "␛x ␛X ␛\x01 ␛\r A @");
    assert_eq!(sends("", "Shift+Left Ctrl+Alt+Delete Alt+F2"), "␛[1;2D ␛[3;7~ ␛[1;3Q");
}

#[test]
fn a_combination_that_would_lose_a_modifier_is_refused_with_the_reason() {
    assert_eq!(sends("", "Ctrl+Enter Shift+Enter Ctrl+Tab Ctrl+1 Ctrl+Shift+a Ctrl+é"), "! ! ! ! ! !");
    let refusal = |key: Key| fed(5, 2, "").encode_key(key).unwrap_err().to_string();
    assert!(
        refusal("C-Enter".parse().unwrap())
            .starts_with("the terminal cannot send Ctrl+Enter in its current modes")
    );
    assert_eq!(refusal(KeyCode::F(25).into()), "the terminal has no key F25");
}

#[test]
fn modify_other_keys_gives_more_keys_codes_at_each_level() {
    let rows = [
        ("a", "a", "a"),
        ("A", "A", "␛[27;2;65~"),
        ("#", "#", "#"),
        ("Ctrl+a", "\x01", "␛[27;5;97~"),
        ("Alt+a", "␛a", "␛[27;3;97~"),
        ("Ctrl+Shift+a", "!", "␛[27;6;65~"),
        ("Ctrl+1", "␛[27;5;49~", "␛[27;5;49~"),
        ("Shift+Enter", "␛[27;2;13~", "␛[27;2;13~"),
        ("Ctrl+Tab", "␛[27;5;9~", "␛[27;5;9~"),
        ("Shift+Tab", "␛[Z", "␛[Z"),
        ("Ctrl+Backspace", "\x08", "\x08"),
        ("Ctrl+Esc", "!", "␛[27;5;27~"),
    ];
    for (key, first, second) in rows {
        assert_eq!([sends("␛[>4;1m", key), sends("␛[>4;2m", key)], [first, second], "{key}");
    }
    assert_eq!(sends("␛[>4;2m␛[>4;1f", "Ctrl+a"), "␛[97;5u");
    assert_eq!(sends("␛[>4;2m␛[>4m", "Ctrl+a"), "\x01");
}

#[test]
fn kitty_disambiguation_leaves_text_enter_tab_and_backspace_alone() {
    assert_eq!(sends("␛[>1u", "a A Enter Tab Backspace Up F1 F3"), "a A \r \t \x7f ␛[A ␛[P ␛[13~");
    assert_eq!(
        sends("␛[>1u", "Esc Ctrl+c Alt+X Shift+Enter BackTab"),
        "␛[27u ␛[99;5u ␛[120;4u ␛[13;2u ␛[9;2u"
    );
    assert_eq!(sends("␛[>1u", "KeypadEnter F13"), "␛[57414u ␛[57376u");
}

#[test]
fn kitty_reports_releases_shifted_keys_and_text_when_asked() {
    assert_eq!(sends("␛[>3u", "a Enter Up"), "a␛[97;1:3u \r ␛[A␛[1;1:3A");
    assert_eq!(sends("␛[>8u", "a ! Enter"), "␛[97u ␛[49;2u ␛[13u");
    assert_eq!(sends("␛[>28u", "a A Ctrl+a"), "␛[97;;97u ␛[97:65;2;65u ␛[97;5u");
}

#[test]
fn a_control_character_is_the_key_that_types_it() {
    let emulator = fed(5, 2, "");
    for c in ('\0'..' ').chain(['\x7f']) {
        assert_eq!(emulator.encode_key(c.into()).unwrap(), [c as u8]);
    }
    assert_eq!(['\r', '\x03'].map(|c| Key::from(c).to_string()), ["Enter", "Ctrl+c"]);
}

#[test]
fn usual_spellings_are_understood() {
    let spellings = [
        ("Enter", "enter RETURN <CR> Ret"),
        ("Esc", "Escape ESC <Esc>"),
        ("PageUp", "PgUp page_up Page-Up KEY_PPAGE"),
        ("Shift+Tab", "BackTab S-Tab KEY_BTAB shift-tab"),
        ("Ctrl+c", "C-c ^C Ctrl-C control+c <C-c>"),
        ("Alt+x", "M-x meta+x"),
        ("Left", "KEY_LEFT ArrowLeft"),
        ("F1", "f1 KEY_F(1) KEY_F1"),
        ("Backspace", "^? BS KEY_BACKSPACE"),
        ("KeypadEnter", "KEY_ENTER KP_Enter"),
        ("Ctrl+Alt+Left", "M-C-left"),
        ("Ctrl++", "C-+"),
        ("Alt+-", "M--"),
    ];
    for (name, others) in spellings {
        for spelling in others.split(' ') {
            assert_eq!(spelling.parse::<Key>().unwrap().to_string(), name, "{spelling}");
        }
    }
}

#[test]
fn every_key_reads_back_as_it_is_shown() {
    let named = Key::NAMES.iter().map(|name| name.parse::<Key>().unwrap());
    assert_eq!(named.clone().map(|key| key.to_string()).collect::<Vec<_>>(), Key::NAMES);
    for key in named.chain("az09+-^<>é".chars().map(Key::from)) {
        for modifiers in (0..8).map(Modifiers::from_bits_truncate) {
            let key = Key::new(key.code, modifiers);
            assert_eq!(key.to_string().parse(), Ok(key));
        }
    }
}

#[test]
fn what_is_not_a_key_is_refused() {
    for text in ["", "Entr", "F0", "F25", "F+1", "Ctrl+", "Hyper+a", "ab"] {
        assert!(text.parse::<Key>().is_err(), "{text}");
    }
    let error = "Ctrl+Lft".parse::<Key>().unwrap_err();
    assert_eq!((error.to_string().as_str(), error.name()), ("unknown key `Ctrl+Lft`", "Lft"));
}

#[test]
fn a_paste_is_bracketed_when_asked_and_cannot_close_its_own_bracket() {
    assert_eq!(fed(5, 2, "").encode_paste("a\nb\r\nc"), b"a\rb\rc");
    assert_eq!(readable(fed(5, 2, "␛[?2004h").encode_paste("a\x1b[201~")), "␛[200~a [201~␛[201~");
}
