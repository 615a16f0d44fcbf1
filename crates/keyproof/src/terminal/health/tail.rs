//! The end of the program's output, and the crash messages in it.
//!
//! The screen will not do: a message is often written to an alternate screen that is then left, or to
//! a screen too small for it.

use super::messages::{Counts, FORMATS, Format, Message};

/// The output kept: room for a long backtrace, with its colours.
const KEPT_BYTES: usize = 256 << 10;

/// Covers a message that was only partly written at the last search.
const OVERLAP_BYTES: usize = 2 << 10;

/// The most lines of last words, where no crash message says at which line they begin.
const MAX_LAST_LINES: usize = 100;

/// What stands in [`plain`] text for a move of the cursor. It parts lines, but is no `\n`, so a message
/// that a full-screen program draws row by row is not taken for one that it printed.
const MOVED: char = '\x0b';

#[derive(Debug, Default)]
pub(crate) struct OutputTail {
    bytes: Vec<u8>,
    /// Where the answer to the last input begins.
    answer: usize,
    had_input: bool,
    /// How much is known to hold no message that always counts.
    searched: usize,
    /// The first such message. It is kept whatever the program writes after it.
    earlier: Option<Message>,
}

impl OutputTail {
    pub(crate) fn feed(&mut self, output: &[u8]) {
        if self.bytes.len() > 2 * KEPT_BYTES {
            self.earlier = self.message_that_always_counts();
            let dropped = self.bytes.drain(..self.bytes.len() - KEPT_BYTES).len();
            self.searched = self.searched.saturating_sub(dropped);
            self.answer = self.answer.saturating_sub(dropped);
        }
        self.bytes.extend_from_slice(output);
    }

    pub(crate) fn input_sent(&mut self) {
        (self.answer, self.had_input) = (self.bytes.len(), true);
    }

    pub(crate) fn had_input(&self) -> bool {
        self.had_input
    }

    pub(super) fn answer_holds(&self, text: &str) -> bool {
        memchr::memmem::find(&self.bytes[self.answer..], text.as_bytes()).is_some()
    }

    /// The first message of the whole run that counts even if the program goes on.
    pub(super) fn message_that_always_counts(&mut self) -> Option<Message> {
        if self.earlier.is_some() {
            return self.earlier.clone();
        }
        let fresh = &self.bytes[self.searched.saturating_sub(OVERLAP_BYTES)..];
        let found = find(fresh, |format| format.counts == Counts::Always);
        if found.is_none() {
            self.searched = self.bytes.len();
        }
        found
    }

    /// A message in the answer to the last input, for a program that has ended. One from before that
    /// input did not end it.
    pub(super) fn message_at_exit(&self, failed: bool) -> Option<Message> {
        let answer = &self.bytes[self.answer..];
        find(answer, |format| match format.counts {
            Counts::Always => false,
            Counts::AtExit => true,
            Counts::AtAppExit => failed || turns_off_focus_reports(answer),
            Counts::AtFailure => failed,
        })
    }

    /// The last lines of the answer to the last input.
    pub(super) fn last_lines(&self) -> String {
        let text = as_lines(&plain(&self.bytes[self.answer..]));
        let lines: Vec<&str> = text.lines().collect();
        lines[lines.len().saturating_sub(MAX_LAST_LINES)..].join("\n")
    }
}

/// Textual does so as it closes, also in inline mode. A script that only prints a traceback does not.
fn turns_off_focus_reports(output: &[u8]) -> bool {
    memchr::memmem::find(output, b"\x1b[?1004l").is_some()
}

/// The first message in one of the `wanted` formats.
fn find(output: &[u8], wanted: impl Fn(&Format) -> bool) -> Option<Message> {
    let mut text = None;
    // The search for a marker spares most runs the compiling of any expression.
    let formats = FORMATS.iter().filter(|format| wanted(format) && format.may_be_in(output));
    let found = formats.filter_map(|format| format.find(text.get_or_insert_with(|| plain(output))));
    found.min_by_key(|(start, _)| *start).map(|(_, message)| message)
}

/// Output without its control sequences.
fn plain(output: &[u8]) -> String {
    let output = String::from_utf8_lossy(output);
    let (mut text, mut chars) = (String::new(), output.chars().peekable());
    while let Some(c) = chars.next() {
        match c {
            '\x1b' => match chars.next() {
                Some('[') => match chars.find(|c| ('@'..='~').contains(c)) {
                    Some('A' | 'B' | 'E' | 'F' | 'H' | 'J' | 'd' | 'f' | 'h' | 'l') => text.push(MOVED),
                    Some('C' | 'G') => text.push(' '),
                    _ => {}
                },
                Some(']' | 'P' | '_' | '^' | 'X') => {
                    while chars.next_if(|c| !matches!(c, '\x07' | '\x1b')).is_some() {}
                }
                Some(' '..='/') => _ = chars.next(),
                _ => {}
            },
            '\r' if !matches!(chars.peek(), Some('\r' | '\n')) && !text.ends_with('\n') => text.push(MOVED),
            '\n' | '\t' => text.push(c),
            _ if c.is_control() => {}
            _ => text.push(c),
        }
    }
    text
}

/// [`plain`] text as lines to show.
pub(super) fn as_lines(text: &str) -> String {
    let line = |line: &str| {
        let pieces = line.split(MOVED).map(str::trim_end).filter(|piece| !piece.is_empty());
        pieces.collect::<Vec<&str>>().join("\n").replace('\t', "    ")
    };
    text.lines().map(line).collect::<Vec<String>>().join("\n").trim_matches('\n').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_is_found_however_it_was_split_and_outlasts_any_flood() {
        let mut tail = OutputTail::default();
        tail.feed(b"\r\nthread 'worker' (7) panicked at src/a.rs");
        assert_eq!(tail.message_that_always_counts(), None);
        tail.feed(b":3:9:\r\nno luck\r\nnote: run with");
        (0..300).for_each(|_| tail.feed(&[b'x'; 4096]));
        assert_eq!(tail.message_that_always_counts().unwrap().summary, "no luck");
        assert!(tail.bytes.len() < 3 * KEPT_BYTES);
    }

    #[test]
    fn last_lines_are_the_text_since_the_last_input() {
        let mut tail = OutputTail::default();
        tail.feed(b"before");
        tail.input_sent();
        tail.feed(b"\x1b]0;title\x1b\\\x1b[1mone\x1b(B\x1b[m\x1b[5;1Htwo\x07\r\n\r\n\tthree\xff\x1b[?1049l");
        assert_eq!(tail.last_lines(), "one\ntwo\n\n    three\u{fffd}");
    }
}
