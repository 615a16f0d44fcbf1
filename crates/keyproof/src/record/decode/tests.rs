use keyproof_vt::{Emulator, Size};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::{Press, Step};
use crate::text::quoted;

fn decode(chunks: &[&[u8]]) -> Vec<Decoded> {
    let mut decoder = Decoder::default();
    let mut inputs: Vec<Decoded> = chunks.iter().flat_map(|chunk| decoder.feed(chunk)).collect();
    inputs.extend(decoder.flush());
    inputs
}

fn told(bytes: impl AsRef<[u8]>) -> String {
    let tell = |input: Decoded| match input {
        Decoded::Key(key, _) => key.to_string(),
        Decoded::Paste(bytes) => format!("paste:{}", quoted(bytes)),
        Decoded::Mouse(_) => "mouse".to_owned(),
        Decoded::Focus(focused) => format!("focus:{focused}"),
        Decoded::Unknown(bytes) => quoted(bytes),
    };
    decode(&[bytes.as_ref()]).into_iter().map(tell).collect::<Vec<String>>().join(" ")
}

#[test]
fn each_terminal_s_spelling_of_a_key_gives_its_name() {
    assert_eq!(told("\x1b[H\x1bOH\x1b[1~\x1b[7~"), "Home Home Home Home");
    assert_eq!(told("\x1bOP\x1b[11~\x1b[[A\x1b[P"), "F1 F1 F1 F1");
    assert_eq!(told("\x03\x1b[99;5u\x1b[27;5;99~\x1b[99;133u"), "Ctrl+c Ctrl+c Ctrl+c Ctrl+c");
    assert_eq!(told("\x1b[27;2;65~\x1b[97;4u\x1b[1;2R"), "A Alt+A Shift+F3");
    assert_eq!(told("é日\r\n\x7f\x08\0"), "é 日 Enter Ctrl+j Backspace Ctrl+h Ctrl+Space");
}

#[test]
fn an_escape_is_a_key_a_modifier_or_the_start_of_a_sequence() {
    assert_eq!(told("\x1b\x1b[A\x1bx\x1b"), "Esc Up Alt+x Esc");
    assert_eq!(told("\x1b]x\x1bPa\x1bO"), "Alt+] x Alt+P a Alt+O");
}

#[test]
fn no_reply_of_a_terminal_becomes_a_key() {
    let mut terminal = Emulator::new(Size::default());
    terminal.feed(
        b"\x1b[6n\x1b[9;9H\x1b[6n\x1b[?6n\x1b[5n\x1b[c\x1b[>c\x1b[=c\x1b[>q\x1b[?u\x1b[?2026$p\x1b[4$p",
    );
    terminal.feed(b"\x1b[18t\x1b[21t\x1b]11;?\x07\x1b]10;?\x1b\\\x1bP$qm\x1b\\\x1bP+q544e\x1b\\\x1b[?4m");
    let replies = terminal.take_replies();
    assert!(replies.len() > 150);
    assert_eq!(
        told([b"a", &replies[..], b"\x1b[I\x1b[O\x1b_Gi=1;OK\x1b\\b"].concat()),
        "a focus:true focus:false b"
    );
}

#[test]
fn what_has_no_name_is_kept_as_bytes() {
    assert_eq!(told(b"\xff\x1b[E\x1b[97;9u\xc3"), r#""\xff" "\e[E" "\e[97;9u" "\xc3""#);
}

#[test]
fn a_paste_is_text_whatever_it_holds() {
    assert_eq!(told("\x1b[200~a\r\x1d\x1b[A\x1b[201~b"), r#"paste:"a\r\x1d\e[A" b"#);
}

#[test]
fn every_key_that_xterm_sends_is_recorded_as_one_that_sends_the_same() {
    let characters = ('!'..='~').map(String::from);
    let names: Vec<String> = Key::NAMES.iter().map(|&name| name.to_owned()).chain(characters).collect();
    for modes in ["", "\x1b[?1h\x1b=", "\x1b[>4;2m", "\x1b[>1u"] {
        let mut terminal = Emulator::new(Size::default());
        terminal.feed(modes.as_bytes());
        for (name, held) in names.iter().flat_map(|name| (0..8).map(move |held| (name, held))) {
            let pressed = Key::new(name.parse::<Key>().unwrap().code, Modifiers::from_bits_truncate(held));
            let Ok(bytes) = terminal.encode_key(pressed) else { continue };
            let mut replayed = Vec::new();
            for input in decode(&[&bytes]) {
                let Decoded::Key(key, came) = input else { panic!("{pressed} in {modes:?} gave {input:?}") };
                let key = meant(key, &came, &terminal);
                let step = Step::Press(vec![Press::new(key, 2)]);
                assert_eq!(step.to_string().parse::<Step>().unwrap(), step);
                replayed.extend(terminal.encode_key(key).unwrap());
            }
            assert_eq!(quoted(replayed), quoted(bytes), "{pressed} in {modes:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn where_reads_are_cut_makes_no_difference(
        pieces in prop::collection::vec(
            prop_oneof![
                prop::sample::select(vec![&b"\x1b"[..], b"\x1b[", b"\x1b]1", b"1;", b"<", b"M", b"\x07", PASTE_START, PASTE_END, "日".as_bytes()])
                    .prop_map(<[u8]>::to_vec),
                any::<u8>().prop_map(|byte| vec![byte]),
            ],
            0..20,
        ),
        length in 1..5_usize,
    ) {
        let bytes = pieces.concat();
        prop_assert_eq!(decode(&bytes.chunks(length).collect::<Vec<&[u8]>>()), decode(&[&bytes]));
    }
}
