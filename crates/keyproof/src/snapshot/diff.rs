//! Showing how two snapshots differ.

use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::{ChangeTag, InlineChange, TextDiff};

use super::Snapshot;
use crate::text::printable;

/// The most changed frames shown. One fault often changes every frame after it.
const MAX_FRAMES: usize = 4;

/// Past this the diff gets coarser, not slower.
pub(super) const MAX_DIFF_TIME: Duration = Duration::from_secs(2);

impl Snapshot {
    /// How `new` differs from this snapshot, as lines of the file. It is empty if they are the same.
    pub(crate) fn diff(&self, new: &Self, colour: bool) -> String {
        diff(&self.to_string(), &new.to_string(), colour)
    }
}

/// The lines of two texts, each after its sign, and whether it changed. An empty line stays empty.
pub(super) fn marked_lines(old: &str, new: &str, colour: bool) -> Vec<(String, bool)> {
    let terminated = |text: &str| if text.is_empty() { String::new() } else { format!("{text}\n") };
    let (old, new) = (terminated(old), terminated(new));
    let diff = TextDiff::configure().timeout(MAX_DIFF_TIME).diff_lines(&old, &new);
    let paint =
        |style: Style, text: &str| if colour { format!("{style}{text}{style:#}") } else { text.to_owned() };
    let mark = |change: InlineChange<'_, str>| {
        let (sign, style) = match change.tag() {
            _ if matches!(change.values(), [(_, "\n")]) => return (String::new(), false),
            ChangeTag::Equal => (" ", Style::new()),
            ChangeTag::Delete => ("-", AnsiColor::Red.on_default()),
            ChangeTag::Insert => ("+", AnsiColor::Green.on_default()),
        };
        let parts = change.values().iter().map(|&(differs, part)| {
            paint(if differs { style.invert() } else { style }, &printable(part.trim_end_matches('\n')))
        });
        (paint(style, sign) + &parts.collect::<String>(), change.tag() != ChangeTag::Equal)
    };
    diff.ops().iter().flat_map(|op| diff.iter_inline_changes(op)).map(mark).collect()
}

/// A line diff that shows each changed frame whole, and leaves the others out.
pub(crate) fn diff(old: &str, new: &str, colour: bool) -> String {
    let lines = marked_lines(old, new, colour);
    let frames = lines.split(|(text, _)| text.is_empty()).filter(|frame| frame.iter().any(|line| line.1));
    let mut changed: Vec<String> = frames
        .map(|frame| frame.iter().map(|line| line.0.as_str()).collect::<Vec<&str>>().join("\n"))
        .collect();
    if let more @ 1.. = changed.len().saturating_sub(MAX_FRAMES) {
        changed.truncate(MAX_FRAMES);
        changed.push(format!("and {more} more changed frames"));
    }
    changed.join("\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_changed_frames_are_shown_and_those_whole() {
        let shown = diff("frame 1\na\n\nframe 2\nb\nc", "frame 1\na\n\nframe 2\nb\nd\x1b", false);
        assert_eq!(shown, " frame 2\n b\n-c\n+d\\e");
    }

    #[test]
    fn colour_marks_removed_and_added_lines() {
        let shown = diff("a", "b", true);
        assert!(shown.starts_with("\x1b[31m-") && shown.contains("\x1b[32m+"), "{shown:?}");
    }
}
