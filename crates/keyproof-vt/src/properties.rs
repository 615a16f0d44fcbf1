//! Properties that hold for any output.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::parser::Csi;
use crate::terminal::Terminal;
use crate::{Emulator, Size};

/// Everything about an emulator that can be seen from outside.
fn observe(emulator: &mut Emulator) -> impl PartialEq + std::fmt::Debug + use<> {
    emulator.check_invariants();
    let lines = (emulator.main_lines(), emulator.had_joined_emoji(), emulator.leftovers());
    let shown = (emulator.screen(), emulator.scrollback(), lines, emulator.title().to_owned());
    (shown, emulator.modes(), emulator.bells(), emulator.take_replies(), emulator.unknown_sequences())
}

fn one_of(choices: &'static str) -> impl Strategy<Value = &'static str> {
    select(choices.split('¦').collect::<Vec<_>>())
}

/// A bare `&str` would be compiled again for each value.
fn matching(regex: &str) -> impl Strategy<Value = String> + use<> {
    prop::string::string_regex(regex).unwrap()
}

/// Text, or a sequence other than a string.
fn piece() -> impl Strategy<Value = String> {
    let number =
        prop_oneof![8 => matching("[0-9]?"), 2 => matching("[1-3][0-9]"), 1 => matching("[0-9]{3,7}")];
    let numbers = prop::collection::vec((number, one_of(";¦;¦;¦;¦;¦;¦;¦:")), 0..8).prop_map(|numbers| {
        let mut text: String = numbers.iter().flat_map(|(number, separator)| [number, *separator]).collect();
        text.pop();
        text
    });
    let action = prop_oneof![
        6 => matching("[@A-MPSTXZ`a-hl-nrsu]"),
        3 => one_of("$x¦$z¦${¦$v¦$r¦$t¦*y¦*x¦'}¦'~¦ @¦ A¦\"q¦!p¦$p¦\r\nH").prop_map(String::from),
    ];
    prop_oneof![
        4 => matching("[ -~]{1,24}"),
        3 => matching("[aé日😀❤🇫🏽\u{600}\u{301}\u{200d}\u{fe0f}]{1,6}"),
        3 => matching("[\r\n\t\x07\x08\x0e\x0f\x18\x7f\0]"),
        6 => (one_of("¦¦¦¦¦¦¦¦?¦>"), numbers, action)
            .prop_map(|(private, numbers, action)| format!("\x1b[{private}{numbers}{action}")),
        3 => (one_of("?6¦?7¦?45¦?69¦?69¦?47¦?1049¦?2027¦4¦20"), one_of("h¦h¦l")).prop_map(|(mode, on)| format!("\x1b[{mode}{on}")),
        2 => matching("\x1b\\[[1-4];[3-9][rs]"),
        2 => matching("\x1b([6-9DEHMNVWclm]|[()][0B]|#8)"),
    ]
}

/// Any output: also strings, broken sequences and bytes that are not UTF-8.
fn output() -> impl Strategy<Value = Vec<u8>> {
    let string =
        matching("\x1b[\\]\\]P_k](2;|8;;|4;1;|52;c;|\\$q|\\+q|P|R)?[a-z0-9?;#é\n]{0,9}(\x07|\x1b\\\\|\x18|)");
    let any_piece = prop_oneof![
        12 => piece().prop_map(String::into_bytes),
        2 => string.prop_map(String::into_bytes),
        1 => matching("\x1b\\[(5i|4i|8;[1-9];[1-9]t|[0-9;]{60,70}m|1)|[\u{80}-\u{9f}]").prop_map(String::into_bytes),
        1 => prop::collection::vec(any::<u8>(), 1..4),
    ];
    prop::collection::vec(any_piece, 0..50).prop_map(|pieces| pieces.concat())
}

fn size() -> impl Strategy<Value = Size> {
    (1..12_u16, 1..7_u16).prop_map(|(cols, rows)| Size::new(cols, rows))
}

/// vte alone, with nothing in front of it.
struct Direct(Terminal);

impl vte::Perform for Direct {
    fn print(&mut self, c: char) {
        if c != '\x7f' {
            self.0.print(c);
        }
    }

    fn execute(&mut self, byte: u8) {
        self.0.control(byte);
    }

    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], _: bool, action: char) {
        self.0.control_sequence(&Csi::from_vte(params, intermediates, action, false).unwrap());
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, action: u8) {
        self.0.escape_sequence(intermediates, action);
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// Fed a byte at a time, every control sequence goes through vte and no text is written as a run.
    #[test]
    fn any_split_of_the_output_gives_the_same_result(size in size(), output in output(), chunk in 2..20_usize) {
        let fed_in_chunks = |chunk: usize| {
            let mut emulator = Emulator::new(size);
            output.chunks(chunk).for_each(|bytes| emulator.feed(bytes));
            (emulator.mid_sequence(), observe(&mut emulator))
        };
        let whole = fed_in_chunks(usize::MAX);
        prop_assert_eq!(&whole, &fed_in_chunks(1));
        prop_assert_eq!(&whole, &fed_in_chunks(chunk));
    }

    #[test]
    fn the_fast_path_does_what_vte_alone_does(size in size(), pieces in prop::collection::vec(piece(), 0..50)) {
        // vte alone cannot tell an omitted parameter from a 0, and these two sequences do.
        let output = pieces.concat().replace("\x1b[T", "").replace("\x1b[>", "\x1b[>0");
        let mut emulator = Emulator::new(size);
        emulator.feed(output.as_bytes());
        let mut direct = Direct(Terminal::new(size, 1000));
        vte::Parser::new().advance(&mut direct, output.as_bytes());
        let Direct(direct) = direct;
        prop_assert_eq!(emulator.screen(), direct.screen());
        prop_assert_eq!(emulator.scrollback(), direct.scrollback());
        prop_assert_eq!(emulator.modes(), direct.input_modes().modes);
        prop_assert_eq!(emulator.take_replies(), direct.outbox.replies);
    }

    #[test]
    fn repeating_a_character_shows_what_writing_it_out_does(
        size in size(),
        before in prop::collection::vec(piece(), 0..20),
        c in one_of("x¦日"),
        count in 1..200_usize,
    ) {
        let [repeated, written] = [format!("\x1b[{count}b"), c.repeat(count)].map(|text| {
            let mut emulator = Emulator::new(size);
            emulator.feed(format!("{}\x1b[?2027l{c}{text}.", before.concat()).as_bytes());
            emulator.check_invariants();
            let screen = emulator.screen();
            (screen.located_text(true).text().to_owned(), screen)
        });
        prop_assert_eq!(repeated, written);
    }

    #[test]
    fn no_output_or_resize_breaks_the_grid(steps in prop::collection::vec((size(), output()), 1..4)) {
        let mut emulator = Emulator::with_scrollback(Size::new(6, 3), 5);
        for (size, output) in steps {
            emulator.resize(size);
            for bytes in output.chunks(4) {
                emulator.check_invariants();
                emulator.feed(bytes);
            }
            let screen = emulator.screen();
            for row in 0..screen.size().rows {
                let width: u16 = screen.cells(row).map(|cell| u16::from(cell.width())).sum();
                prop_assert_eq!(width, screen.size().cols);
            }
            let located = screen.located_text(false);
            prop_assert_eq!(located.text(), screen.text());
            prop_assert!(emulator.scrollback().len() <= 5);
        }
    }

    #[test]
    fn a_line_is_read_back_whole_however_it_wraps(size in size(), line in matching("[a 日é]{0,60}x")) {
        let mut emulator = Emulator::new(Size::new(size.cols.max(2), size.rows));
        emulator.feed(line.as_bytes());
        prop_assert_eq!(emulator.main_lines(), [line]);
    }

    #[test]
    fn replacing_cells_leaves_whole_characters(
        size in size(),
        output in output(),
        (row, start, end) in (0..8_u16, 0..14_u16, 0..14_u16),
        text in matching("[a日\u{301}\n]{0,8}"),
    ) {
        let mut emulator = Emulator::new(size);
        emulator.feed(&output);
        let mut screen = emulator.screen();
        screen.replace_cells(row..row + 1, &[(crate::Position::new(row, start)..crate::Position::new(row, end), &text)]);
        let widths: String = screen.cells(row).map(|cell| cell.width().to_string()).collect();
        prop_assert!(widths.replace("20", "").chars().all(|width| width == '1'), "{}", widths);
        prop_assert!(screen.cell(screen.cursor()).is_some());
    }

    #[test]
    fn text_is_decoded_as_the_standard_library_does(bytes in prop::collection::vec(prop_oneof![Just(b'a'), 0x80..=0xff_u8], 0..30)) {
        let text = String::from_utf8_lossy(&bytes);
        prop_assume!(!text.contains(char::is_control));
        let [raw, lossy] = [&bytes[..], text.as_bytes()].map(|bytes| {
            let mut emulator = Emulator::new(Size::default());
            emulator.feed(&[bytes, b"."].concat());
            emulator.screen()
        });
        prop_assert_eq!(raw, lossy);
    }
}
