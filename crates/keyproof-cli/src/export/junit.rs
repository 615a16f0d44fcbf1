//! Results as JUnit XML. Cases are written as they come, so the report is never held in memory.

use std::path::Path;
use std::time::Duration;

use super::{Destination, escaped};
use crate::case::{Case, Status, Tally};

#[derive(Debug)]
pub(crate) struct Junit(Destination);

impl Junit {
    pub(crate) fn open(path: &Path) -> anyhow::Result<Self> {
        Destination::open(path).map(Self)
    }

    pub(crate) fn add(&mut self, case: &Case) -> anyhow::Result<()> {
        let message = escaped(&case.message);
        let lines: Vec<String> = case.plain_explanation().lines().map(escaped).collect();
        let with_text = |tag: &str| format!("<{tag} message=\"{message}\">{}</{tag}>", lines.join("\n"));
        let inner = match case.status {
            Status::Passed | Status::Updated => String::new(),
            Status::Skipped => format!("<skipped message=\"{message}\"/>"),
            Status::Failed => with_text("failure"),
            Status::Invalid | Status::Unfinished => with_text("error"),
        };
        let name = escaped(&case.path.to_string_lossy());
        let time = case.time.as_secs_f64();
        self.0.append(&format!(
            "    <testcase name=\"{name}\" classname=\"keyproof\" file=\"{name}\" time=\"{time:.3}\">{inner}</testcase>\n"
        ))
    }

    pub(crate) fn finish(self, tally: &Tally, time: Duration) -> anyhow::Result<()> {
        let counts = format!(
            "name=\"keyproof\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" time=\"{:.3}\"",
            tally.total(),
            tally.failed,
            tally.invalid + tally.unfinished,
            tally.skipped,
            time.as_secs_f64()
        );
        let head = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n"
        );
        self.0.finish(&head, "  </testsuite>\n</testsuites>\n")
    }
}
