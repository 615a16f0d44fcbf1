//! Matching the frames that the first release stored.
//!
//! Its masks stopped at a wrap, and left hyperlinks and the cursor alone. Where those did not vary, its
//! snapshots hold them. Such a frame hides less than today's, so it is as strict a check.

use insta::internals::SettingsBindDropGuard;
use insta::{Comparator, Settings};

use super::print::BETWEEN_BLOCKS;
use super::{Block, Snapshot};
use crate::model::Frame;

impl Snapshot {
    /// Whether `stored` has each of these blocks, either as it is or as the first release wrote it.
    pub(crate) fn matches(&self, stored: &str) -> bool {
        let texts: Vec<&str> = stored.split(BETWEEN_BLOCKS).filter(|_| !stored.is_empty()).collect();
        let same = |(block, text): (&Block, &&str)| {
            block.to_string() == *text
                || block
                    .frame()
                    .and_then(Frame::as_first_released)
                    .is_some_and(|old| old.to_string() == *text)
        };
        texts.len() == self.blocks.len() && self.blocks.iter().zip(&texts).all(same)
    }
}

/// The text that `assert_snapshot!` gives to insta. While this lives, insta also takes the older form.
pub struct Assertion {
    /// What to store.
    pub text: String,
    _settings: Option<SettingsBindDropGuard>,
}

impl Assertion {
    pub(crate) fn new(snapshot: Snapshot) -> Self {
        let text = snapshot.to_string();
        let mut frames = snapshot.blocks.iter().filter_map(Block::frame);
        let settings = frames.any(|frame| frame.first_release.0.is_some()).then(|| {
            let mut settings = Settings::clone_current();
            let usual = settings.comparator().dyn_clone();
            settings.set_comparator(Box::new(EitherForm { snapshot, usual }));
            settings.bind_to_scope()
        });
        Self { text, _settings: settings }
    }
}

struct EitherForm {
    snapshot: Snapshot,
    usual: Box<dyn Comparator>,
}

impl EitherForm {
    fn is_stored_in(&self, reference: &insta::Snapshot) -> bool {
        reference.as_text().is_some_and(|text| self.snapshot.matches(text.to_string().trim()))
    }
}

impl Comparator for EitherForm {
    fn matches(&self, reference: &insta::Snapshot, test: &insta::Snapshot) -> bool {
        self.usual.matches(reference, test) || self.is_stored_in(reference)
    }

    fn matches_fully(&self, reference: &insta::Snapshot, test: &insta::Snapshot) -> bool {
        if self.usual.matches(reference, test) {
            self.usual.matches_fully(reference, test)
        } else {
            self.is_stored_in(reference)
        }
    }

    fn dyn_clone(&self) -> Box<dyn Comparator> {
        Box::new(Self { snapshot: self.snapshot.clone(), usual: self.usual.dyn_clone() })
    }
}
