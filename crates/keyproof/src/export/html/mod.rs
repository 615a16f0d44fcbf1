//! The HTML report: one page, with its style, script and data inside it.
//!
//! Each test is a line of JSON in an inert `<script>`, which page.js shows. Screens are rows of SVG from
//! [`svg`]; the page sets everything else as text.

mod expected;
mod output;
mod place;
mod timeline;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::error::Result;
use crate::suite::Outcome;
use serde::Serialize;

use super::{Destination, json_line, svg};
use crate::export::{Case, Status, Tally};
use crate::text::shown;
use timeline::Timeline;

/// Once the page is this large, further failures have only their text. A browser must still open it.
const MAX_BYTES: usize = 64 << 20;

/// A report that any thread may add to.
#[derive(Debug)]
pub(crate) struct Html {
    file: Mutex<Destination>,
    bytes: AtomicUsize,
    /// Whether tests that passed have their steps too.
    all: bool,
}

#[derive(Serialize)]
struct Test<'a> {
    /// Tests arrive as they end, and the page puts them in this order.
    index: usize,
    path: String,
    status: Status,
    message: &'a str,
    explanation: String,
    last_words: Option<&'a str>,
    /// How long the test took, in seconds.
    time: f64,
    timeline: Option<Timeline>,
}

impl Html {
    pub(crate) fn open(path: &Path, all: bool) -> Result<Self> {
        Ok(Self { file: Mutex::new(Destination::open(path)?), bytes: AtomicUsize::new(0), all })
    }

    pub(crate) fn add(&self, index: usize, case: &Case, outcome: Option<&Outcome>) -> Result<()> {
        let room = match case.status {
            Status::Failed => MAX_BYTES,
            // Half of the page is kept for failures.
            Status::Passed | Status::Updated if self.all => MAX_BYTES / 2,
            _ => 0,
        };
        let told = self.bytes.load(Ordering::Relaxed) < room;
        let test = Test {
            index,
            path: shown(&case.path),
            status: case.status,
            message: &case.message,
            explanation: case.plain_explanation(),
            last_words: outcome.and_then(|outcome| outcome.error()?.last_words()),
            time: case.time.as_secs_f64(),
            timeline: outcome.filter(|_| told).and_then(Timeline::of),
        };
        // Without a `<`, nothing in the data can end the element or open a comment.
        let json = json_line(&test)?.replace('<', "\\u003c");
        self.bytes.fetch_add(json.len(), Ordering::Relaxed);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.append(&format!("<script type=\"application/json\">{json}</script>\n"))
    }

    pub(crate) fn finish(self, tally: &Tally) -> Result<()> {
        let head = format!(
            include_str!("page.html"),
            tally = tally,
            style = include_str!("page.css"),
            screen = format!("data-width=\"{}\" data-height=\"{}\" {}", svg::WIDTH, svg::HEIGHT, svg::TEXT),
        );
        let tail = concat!(
            "<script nonce=\"keyproof\">\n",
            include_str!("page.js"),
            "</script>\n</body>\n</html>\n"
        );
        self.file.into_inner().unwrap_or_else(PoisonError::into_inner).finish(&head, tail)
    }
}
