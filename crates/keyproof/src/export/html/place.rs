//! Which line a step of the timeline is on, in the script or in a file that it includes.

use crate::files::folder_of;
use crate::model::Step;
use crate::script::{Line, Script};
use crate::text::printable;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub(super) enum Place {
    /// A line of the script.
    Own(usize),
    /// `FILE:LINE`, with the file's path from the script's folder.
    Included(String),
}

impl Place {
    /// The place of a step, and the text there if that is in another file.
    pub(super) fn of<'a>(script: &Script, line: &'a Line<Step>) -> (Self, Option<&'a str>) {
        let Some((file, number, text)) = line.origin() else { return (Self::Own(line.number), None) };
        let file = file.strip_prefix(folder_of(&script.path)).unwrap_or(file);
        (Self::Included(printable(&format!("{}:{number}", file.display()))), Some(text))
    }

    /// As a key of a JSON object.
    pub(super) fn key(&self) -> String {
        match self {
            Self::Own(number) => number.to_string(),
            Self::Included(place) => place.clone(),
        }
    }
}
