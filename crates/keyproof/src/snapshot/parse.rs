//! Reading the text of a snapshot.
//!
//! A frame is drawn on an emulator. Each block is then written out again, and unless that gives the very
//! same text it counts as damaged. So what is read never hides a part of what the file says.

use std::fmt::Write;
use std::ops::RangeInclusive;

use keyproof_vt::{Emulator, Position, Size};

use super::ansi::{PLAIN, parameters};
use super::print::BETWEEN_BLOCKS;
use super::{Block, Snapshot, attachment};
use crate::model::{Exit, FirstRelease, Frame};
use crate::text::unquoted;

/// Cells of one row, and the sequences that select their style.
struct Run {
    cols: RangeInclusive<u16>,
    pen: String,
}

impl Snapshot {
    /// Reads the text of a snapshot. Printing the result gives that text again.
    pub(crate) fn parse(text: &str) -> Self {
        Self {
            blocks: text.split(BETWEEN_BLOCKS).filter(|block| !block.is_empty()).map(parse_block).collect(),
        }
    }
}

fn parse_block(text: &str) -> Block {
    let lines: Vec<&str> = text.split('\n').collect();
    let (header, rest) = (lines[0], &lines[1..]);
    let frame = header.strip_prefix("frame ").and_then(|rest| rest.rsplit_once(": "));
    let frame = frame.and_then(|(name, facts)| Some((unquoted(name)?, facts)));
    let block = match (&frame, header.strip_prefix("term "), header.strip_prefix(attachment::HEADING)) {
        (Some((name, facts)), ..) => parse_frame(name, facts, rest).map(Block::Frame),
        (_, Some(name), _) => Some(Block::Term(name.to_owned())),
        (.., Some(source)) => attachment::parse(source, rest).map(Block::Attachment),
        _ => parse_outcome(rest).map(|(reports, exit)| Block::End { reports, exit }),
    };
    let damaged = || Block::Damaged { frame: frame.map(|(name, _)| name), text: text.to_owned() };
    block.filter(|block| block.to_string() == text).unwrap_or_else(damaged)
}

/// `facts` is the first line after the name. A hidden cursor has no stored place, and is put at the top left.
fn parse_frame(name: &str, facts: &str, lines: &[&str]) -> Option<Frame> {
    let (size, rest) = facts.split_once(", cursor ")?;
    let (cursor, bells) = rest.split_once(", bells ")?;
    let (size, bells): (Size, u64) = (size.parse().ok()?, bells.parse().ok()?);
    let cursor: Option<Position> = if cursor == "hidden" { None } else { Some(cursor.parse().ok()?) };

    let (bordered, rest) = lines.split_at_checked(usize::from(size.rows) + 2)?;
    let styled = rest.iter().take_while(|line| line.starts_with(|c: char| c.is_ascii_digit())).count();
    let (styles, outcome) = rest.split_at(styled);
    let mut runs: Vec<Vec<Run>> = (0..size.rows).map(|_| Vec::new()).collect();
    for line in styles {
        let (row, run) = parse_run(line)?;
        runs.get_mut(row)?.push(run);
    }

    let mut emulator = Emulator::with_scrollback(size, 0);
    for ((row, line), runs) in (0..).zip(&bordered[1..]).zip(&runs) {
        let text = line.strip_prefix('│')?.strip_suffix('│')?;
        emulator.feed(draw_row(row, text, size.cols, runs)?.as_bytes());
    }
    let Position { row, col } = cursor.unwrap_or_default();
    let hide = if cursor.is_some() { "" } else { "\x1b[?25l" };
    emulator.feed(format!("\x1b[{};{}H{hide}", u32::from(row) + 1, u32::from(col) + 1).as_bytes());
    let (reports, exit) = parse_outcome(outcome)?;
    Some(Frame {
        name: name.to_owned(),
        screen: emulator.screen(),
        bells,
        reports,
        exit,
        first_release: FirstRelease::default(),
    })
}

/// The reports and the exit status that end a block.
fn parse_outcome(lines: &[&str]) -> Option<(Vec<String>, Option<Exit>)> {
    let (mut reports, mut exit) = (Vec::new(), None);
    for line in lines {
        match line.split_once(": ")? {
            ("report", text) => reports.push(text.to_owned()),
            ("report (quoted)", text) => reports.push(unquoted(text)?),
            ("exit", how) => {
                exit = Some(how.parse().map(Exit::Code).or_else(|_| how.parse().map(Exit::Signal)).ok()?)
            }
            _ => return None,
        }
    }
    Some((reports, exit))
}

/// What draws `text` in its styles. The file does not say whether the program measured by code
/// point or by cluster (mode 2027), so the one is taken that fills the row.
fn draw_row(row: u16, text: &str, cols: u16, runs: &[Run]) -> Option<String> {
    if text.contains(char::is_control) {
        return None;
    }
    ["\x1b[?2027l", "\x1b[?2027h"].into_iter().find_map(|measure| {
        let mut scratch = Emulator::with_scrollback(Size::new(cols, 1), 0);
        scratch.feed(format!("{measure}{text}").as_bytes());
        let plain = scratch.screen();
        if plain.cells(0).map(|cell| cell.text()).collect::<String>() != text {
            return None;
        }
        let (mut out, mut current) = (format!("{measure}\x1b[{}H", row + 1), None);
        for (col, cell) in (0..).zip(plain.cells(0)) {
            let run = runs.get(runs.partition_point(|run| *run.cols.end() < col));
            let pen = run.filter(|run| run.cols.contains(&col)).map_or("", |run| &run.pen);
            if current.replace(pen) != Some(pen) {
                let _ = write!(out, "{PLAIN}{pen}");
            }
            out += cell.text();
        }
        Some(out)
    })
}

/// Reads a line such as `0,0-4 bold fg=red`.
fn parse_run(line: &str) -> Option<(usize, Run)> {
    let (line, link) = line.split_once(" link=").map_or((line, None), |(line, link)| (line, Some(link)));
    let mut words = line.split(' ');
    let (row, cols) = words.next()?.split_once(',')?;
    let (first, last) = cols.split_once('-').unwrap_or((cols, cols));
    let mut pen = String::new();
    for word in words {
        let _ = write!(pen, "\x1b[{}m", parameters(word)?);
    }
    if let Some(link) = link {
        let address = unquoted(link)?;
        let _ = write!(pen, "\x1b]8;;{}\x07", address.replace(char::is_control, ""));
    }
    Some((row.parse().ok()?, Run { cols: first.parse().ok()?..=last.parse().ok()?, pen }))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::super::ansi::{ATTRIBUTES, repaint};
    use super::*;

    const SOUND: &str =
        "frame \"a: b\": 4x1, cursor 0,3, bells 2\n┌────┐\n│日x │\n└────┘\n0,0-1 bold fg=red\nexit: 0";

    fn output() -> impl Strategy<Value = String> {
        let text = ["a", "b c", " ", "日", "e\u{301}", "│", "░", "👩‍👩‍👦", "❤️", "\r\n", "\x1b[K", "\x1b[?25l"];
        let links = ["\x1b]8;;a:b\x07", "\x1b]8;;a \"b\" link=#\x07", PLAIN];
        let piece = prop_oneof![
            4 => select(text.to_vec()).prop_map(str::to_owned),
            1 => select(links.to_vec()).prop_map(str::to_owned),
            1 => select(ATTRIBUTES.to_vec()).prop_map(|(_, code)| format!("\x1b[{code}m")),
            1 => (3..6, any::<u8>()).prop_map(|(part, index)| format!("\x1b[{part}8;5;{}m", index % 24)),
            1 => (3..6, any::<[u8; 3]>()).prop_map(|(part, [r, g, b])| format!("\x1b[{part}8;2;{r};{g};{b}m")),
            1 => (1..4, 1..10).prop_map(|(row, col)| format!("\x1b[{row};{col}H")),
        ];
        prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_frame_reads_back_as_it_was_drawn(output in output(), clusters: bool, bells: u64) {
            let mut emulator = Emulator::new(Size::new(9, 3));
            emulator.feed(if clusters { b"\x1b[?2027h" } else { b"" });
            emulator.feed(output.as_bytes());
            let (reports, exit) = (vec!["7 up".to_owned(), " \x1b".to_owned()], Some(Exit::Code(1)));
            let frame = Frame { name: "x: y".into(), screen: emulator.screen(), bells, reports, exit, first_release: FirstRelease::default() };
            let read = parse_block(&frame.to_string()).frame().cloned();
            prop_assert!(read.is_some(), "{frame}");
            let read = read.unwrap();
            prop_assert_eq!(crate::model::differing_cells(&read.screen, &frame.screen).len(), 0);
            prop_assert_eq!(read.to_string(), frame.to_string());
            prop_assert_eq!((read.name, read.bells, read.reports, read.exit), (frame.name, bells, frame.reports, exit));
        }

        #[test]
        fn a_repaint_turns_any_screen_into_any_other(one in output(), other in output()) {
            let [mut shown, mut wanted] = [(); 2].map(|()| Emulator::new(Size::new(9, 3)));
            shown.feed(format!("{one}{PLAIN}").as_bytes());
            wanted.feed(other.as_bytes());
            shown.feed(repaint(Some(&shown.screen()), &wanted.screen()).as_bytes());
            prop_assert_eq!(shown.screen(), wanted.screen());
        }
    }

    #[test]
    fn every_kind_of_block_reads_back() {
        let text = format!("term vt100\n\n{SOUND}\n\nend\nreport: a: b\nexit: SIGINT\n\nstray");
        let snapshot = Snapshot::parse(&text);
        assert!(matches!(
            &snapshot.blocks[..],
            [
                Block::Term(_),
                Block::Frame(_),
                Block::End { exit: Some(Exit::Signal(_)), .. },
                Block::Damaged { frame: None, .. }
            ]
        ));
        assert_eq!(snapshot.to_string(), text);
    }

    #[test]
    fn styles_fall_on_columns_and_not_on_characters() {
        let screen = parse_block(SOUND).frame().unwrap().screen.clone();
        let cells: Vec<(&str, bool)> = screen.cells(0).map(|cell| (cell.text(), cell.style().bold)).collect();
        assert_eq!(cells, [("日", true), ("", true), ("x", false), (" ", false)]);
    }

    #[test]
    fn a_damaged_frame_is_refused_rather_than_guessed_at() {
        for (sound, damaged) in [
            ("4x1", "4x2"),
            ("4x1", "0x0"),
            ("cursor 0,3", "cursor 7,7"),
            ("x │", "x│"),
            ("x │", "\x1b[1mx │"),
            ("0,0-1", "9,0-1"),
            ("0,0-1", "0,0-9"),
            ("red", "rouge"),
            ("exit: 0", "<<<<<<< HEAD"),
        ] {
            let block = parse_block(&SOUND.replace(sound, damaged));
            assert!(matches!(block, Block::Damaged { frame: Some(name), .. } if name == "a: b"), "{damaged}");
        }
    }
}
