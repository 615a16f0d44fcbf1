//! Showing how two snapshots differ.

use std::fmt::Write;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::{ChangeTag, TextDiff};

use super::Snapshot;
use crate::text::printable;

/// The most changed frames shown. One fault often changes every frame after it.
const MAX_FRAMES: usize = 4;

/// Past this the diff gets coarser, not slower.
pub(super) const MAX_DIFF_TIME: Duration = Duration::from_secs(2);

impl Snapshot {
    /// How `new` differs from this snapshot, as lines of the file. It is empty if they are the same.
    pub fn diff(&self, new: &Self, colour: bool) -> String {
        diff(&self.to_string(), &new.to_string(), colour)
    }
}

/// A line diff that shows each changed frame whole, and leaves the others out.
pub(crate) fn diff(old: &str, new: &str, colour: bool) -> String {
    let terminated = |text: &str| if text.is_empty() { String::new() } else { format!("{text}\n") };
    let (old, new) = (terminated(old), terminated(new));
    let diff = TextDiff::configure().timeout(MAX_DIFF_TIME).diff_lines(&old, &new);
    let mut frames = vec![(String::new(), false)];
    for change in diff.ops().iter().flat_map(|op| diff.iter_inline_changes(op)) {
        let (sign, style) = match change.tag() {
            ChangeTag::Equal => (' ', Style::new()),
            ChangeTag::Delete => ('-', AnsiColor::Red.on_default()),
            ChangeTag::Insert => ('+', AnsiColor::Green.on_default()),
        };
        let paint = |style: Style, text: &str| {
            if colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
        };
        if matches!(change.values(), [(_, "\n")]) {
            frames.push((String::new(), false));
        } else if let Some((text, changed)) = frames.last_mut() {
            *changed |= change.tag() != ChangeTag::Equal;
            *text += &paint(style, &sign.to_string());
            for &(differs, part) in change.values() {
                *text += &paint(
                    if differs { style.invert() } else { style },
                    &printable(part.trim_end_matches('\n')),
                );
            }
            text.push('\n');
        }
    }
    let changed: Vec<String> =
        frames.into_iter().filter_map(|(text, changed)| changed.then_some(text)).collect();
    let mut out = changed[..changed.len().min(MAX_FRAMES)].join("\n");
    if changed.len() > MAX_FRAMES {
        let _ = write!(out, "\nand {} more changed frames", changed.len() - MAX_FRAMES);
    }
    out.trim_end_matches('\n').to_owned()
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
