//! Results as JUnit XML. Cases are written as they come, so the report is never held in memory.

use std::path::Path;
use std::time::Duration;

use super::{Destination, escaped};
use crate::error::Result;
use crate::export::{Case, Status, Tally};

#[derive(Debug)]
pub(crate) struct Junit(Destination);

impl Junit {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Destination::open(path).map(Self)
    }

    pub(crate) fn add(&mut self, case: &Case) -> Result<()> {
        let message = escaped(&case.message);
        let lines: Vec<String> = case.plain_explanation().lines().map(escaped).collect();
        let with_text = |tag: &str| format!("<{tag} message=\"{message}\">{}</{tag}>", lines.join("\n"));
        let inner = match case.status {
            Status::Passed | Status::Updated => String::new(),
            Status::Skipped | Status::NotRun => format!("<skipped message=\"{message}\"/>"),
            Status::Failed => with_text("failure"),
            Status::Invalid | Status::Unfinished => with_text("error"),
        };
        let name = escaped(&case.path.to_string_lossy());
        let time = case.time.as_secs_f64();
        self.0.append(&format!(
            "    <testcase name=\"{name}\" classname=\"keyproof\" time=\"{time:.3}\">{inner}</testcase>\n"
        ))
    }

    pub(crate) fn finish(self, tally: &Tally, time: Duration) -> Result<()> {
        let counts = format!(
            "name=\"keyproof\" tests=\"{}\" failures=\"{}\" errors=\"{}\" time=\"{:.3}\"",
            tally.total(),
            tally.failed,
            tally.invalid + tally.unfinished,
            time.as_secs_f64()
        );
        // Jenkins' schema allows this count on a suite only.
        let skipped = tally.skipped + tally.not_run;
        let head = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts} skipped=\"{skipped}\">\n"
        );
        self.0.finish(&head, "  </testsuite>\n</testsuites>\n")
    }
}
