//! Input is what a real terminal would send.

use keyproof::{ErrorKind, Position, Result, Terminal};

use crate::support::{has, sh};

/// The bytes that reach a raw program which first printed `setup`, as `cat -v` shows them.
fn received(term: &str, setup: &str, input: impl FnOnce(&mut Terminal) -> Result<()>) -> Result<String> {
    let mut terminal =
        sh(&format!("printf '{setup}'; exec cat -vt")).term(term).stty("raw -echo").size(80, 6).spawn()?;
    input(&mut terminal)?;
    Ok(terminal.screen()?.row_text(0))
}

fn pressed(term: &str, setup: &str, keys: &str) -> String {
    received(term, setup, |terminal| terminal.press(keys)).unwrap()
}

const XTERM: &str = "xterm-256color";
const APPLICATION: &str = r"\033[?1h\033=";

#[test]
fn keys_follow_the_modes_that_the_program_set() {
    assert_eq!(pressed(XTERM, "", "Up Home KeypadEnter Ctrl+Left"), "^[[A^[[H^M^[[1;5D");
    assert_eq!(pressed(XTERM, APPLICATION, "Up Home KeypadEnter"), "^[OA^[OH^[OM");
    assert_eq!(pressed(XTERM, r"\033[>4;2m", "Ctrl+Enter"), "^[[27;5;13~");
    assert_eq!(pressed(XTERM, r"\033[>1u", "Esc Ctrl+a"), "^[[27u^[[97;5u");
}

#[test]
fn other_terminals_send_what_their_terminfo_says() {
    if !has("infocmp") {
        return;
    }
    for (term, setup, keys, wanted) in [
        ("vt100", "", "Up F1 Backspace KeypadEnter", "^[[A^[OP^H^M"),
        ("vt100", APPLICATION, "Up KeypadEnter", "^[OA^[OM"),
        ("vt220", "", "Left PageUp F6", "^[[D^[[5~^[[17~"),
        ("linux", "", "F1 Home Backspace", "^[[[A^[[1~^?"),
        ("screen-256color", APPLICATION, "Down End Shift+Tab", "^[OB^[[4~^[[Z"),
        ("tmux-256color", "", "Ctrl+Right Shift+F1 Home", "^[[1;5C^[[1;2P^[[1~"),
        ("rxvt-unicode", "", "Home F1 Shift+Left", "^[[7~^[[11~^[[d"),
    ] {
        assert_eq!(pressed(term, setup, keys), wanted, "{term}");
    }
    for (term, key) in [("vt100", "PageUp"), ("vt100", "F12"), ("linux", "Ctrl+Left"), ("linux", "Shift+F1")]
    {
        let error = received(term, "", |terminal| terminal.press(key)).unwrap_err();
        assert_eq!(error.message(), format!("cannot press {key}: the terminal `{term}` has no such key"));
    }
}

#[test]
fn keys_follow_a_term_that_is_set_as_a_variable() {
    let error = sh("cat").env("TERM", "no-such-terminal").spawn().unwrap().press("Up").unwrap_err();
    assert!(error.message().contains("`no-such-terminal`"), "{error}");
}

#[test]
fn an_unknown_terminal_takes_text_but_no_named_key() {
    assert_eq!(pressed("no-such-terminal", "", "a Enter"), "a^M");
    let error = received("no-such-terminal", "", |terminal| terminal.press("Up")).unwrap_err();
    assert!(error.message().contains("no terminfo entry for `no-such-terminal`"), "{error}");
}

#[test]
fn usual_spellings_of_keys_are_understood() {
    assert_eq!(pressed(XTERM, "", "Return PgUp C-c ^C KEY_LEFT Escape"), "^M^[[5~^C^C^[[D^[");
}

#[test]
fn erase_and_kill_are_whatever_the_tty_has_now() {
    let mut terminal =
        sh("read a; stty erase % kill undef -icanon -echo; cat").stty("erase ^H").spawn().unwrap();
    terminal.press("a b Erase Enter Erase").unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..2], ["a", "%"]);
    assert_eq!(terminal.press("Kill").unwrap_err().message(), "the tty has no Kill character");
}

#[test]
fn the_tty_erases_a_whole_utf8_character() {
    let mut terminal = sh(r#"read x; echo "$x" >> "$KEYPROOF_REPORT""#).spawn().unwrap();
    terminal.press("a é Erase b Enter").unwrap();
    assert_eq!(terminal.reports().unwrap(), ["ab"]);
}

#[test]
fn a_paste_is_bracketed_only_if_the_program_asked() {
    let paste = |setup| received(XTERM, setup, |terminal| terminal.paste("a\nb")).unwrap();
    assert_eq!(paste(""), "a^Mb");
    assert_eq!(paste(r"\033[?2004h"), "^[[200~a^Mb^[[201~");
}

#[test]
fn a_paste_in_line_mode_interleaves_with_the_answers_in_one_way() {
    let mut terminal = sh("cat").spawn().unwrap();
    terminal.paste("a\nb\nc").unwrap();
    assert_eq!(terminal.screen().unwrap().rows(), ["a", "a", "b", "b", "c", ""]);
}

#[test]
fn the_mouse_speaks_the_protocol_that_is_on() {
    let (from, to) = (Position::new(1, 2), Position::new(3, 4));
    let sgr = r"\033[?1002h\033[?1006h";
    assert_eq!(received(XTERM, sgr, |t| t.drag(from, to)).unwrap(), "^[[<0;3;2M^[[<32;5;4M^[[<0;5;4m");
    assert_eq!(received(XTERM, sgr, |t| t.scroll_down(from)).unwrap(), "^[[<65;3;2M");
    assert_eq!(received(XTERM, r"\033[?1000h", |t| t.click(from)).unwrap(), "^[[M #\"^[[M##\"");
    assert_eq!(received(XTERM, "", |t| t.click(from)).unwrap_err().kind(), ErrorKind::Input);
    let outside = received(XTERM, sgr, |t| t.click(Position::new(6, 0))).unwrap_err();
    assert_eq!(outside.message(), "6,0 is outside the 80x6 screen");
}

#[test]
fn the_size_is_set_before_the_start_and_a_resize_is_signalled() {
    let mut terminal = sh("trap 'stty size' WINCH; stty size; while :; do read x; done").spawn().unwrap();
    terminal.resize(20, 3).unwrap();
    assert_eq!(terminal.screen().unwrap().rows(), ["6 40", "3 20", ""]);
    assert_eq!(terminal.resize(0, 3).unwrap_err().kind(), ErrorKind::Invalid);
}
