//! An attachment as a block of a snapshot.

use std::fmt;

use crate::model::Attachment;
use crate::text::{printable, quoted, unquoted};

/// What the block begins with.
pub(super) const HEADING: &str = "attach ";

/// What begins each plain line. It keeps an empty one from ending the block.
const MARGIN: char = '│';
const NO_NEWLINE: &str = "(no newline at the end)";

impl fmt::Display for Attachment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{HEADING}{}", self.source)?;
        for line in self.text.split_terminator('\n') {
            // Editors trim the ends of lines, so quotes must guard any blanks there.
            if line.trim_end() == line && printable(line) == line {
                write!(f, "\n{MARGIN}{line}")?;
            } else {
                write!(f, "\n{}", quoted(line))?;
            }
        }
        if self.text.is_empty() || self.text.ends_with('\n') { Ok(()) } else { write!(f, "\n{NO_NEWLINE}") }
    }
}

/// Reads the lines below the heading.
pub(super) fn parse(source: &str, lines: &[&str]) -> Option<Attachment> {
    let mut text = String::new();
    for &line in lines {
        if line == NO_NEWLINE {
            text.pop();
        } else {
            text += &line.strip_prefix(MARGIN).map(str::to_owned).or_else(|| unquoted(line))?;
            text.push('\n');
        }
    }
    Some(Attachment { source: source.to_owned(), text })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::{Block, Snapshot};
    use super::*;

    #[test]
    fn a_line_is_quoted_only_if_it_could_not_be_read_back() {
        let attachment = Attachment { source: "stdout".into(), text: " a \"b\"\n\nend \n\tx\r\nlast".into() };
        insta::assert_snapshot!(attachment, @r#"
        attach stdout
        │ a "b"
        │
        "end "
        "\tx\r"
        │last
        (no newline at the end)
        "#);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_text_reads_back(text in r#"([\n\r\t "\\│a\x00\u{a0}]|\(no newline at the end\)){0,12}"#) {
            let written = Attachment { source: "title".into(), text: text.clone() }.to_string();
            prop_assert!(written.lines().all(|line| !line.is_empty() && line.trim_end() == line));
            let blocks = Snapshot::parse(&written).blocks;
            prop_assert!(matches!(&blocks[..], [Block::Attachment(read)] if read.text == text), "{blocks:?}");
        }
    }
}
