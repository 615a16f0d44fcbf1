//! A finding as an ordinary script, which fails until the bug is fixed.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use super::finding::{Fault, Finding, Side};
use super::search::Explorer;
use crate::config::Config;
use crate::error::Result;
use crate::files::{copied_name, folder_of, resolved, write_atomically};
use crate::snapshot::file::Snapshot;
use crate::terminal::launch::find_program;
use crate::text::{show_duration, word};
use crate::{Command, Expectation, Frame, Pattern, Settle, Step};

impl Explorer {
    /// Writes the script of a finding. A difference that no `expect` can state also needs a snapshot,
    /// of the other program, whose path is returned.
    pub fn save(&self, finding: &Finding, path: &Path) -> Result<Option<PathBuf>> {
        let config = Config::find(folder_of(path))?;
        let command = match (&finding.fault, &self.subject.against) {
            (Fault::Ill(Side::Other, _) | Fault::Hang(Side::Other), Some(other)) => other,
            _ => &self.subject.command,
        };
        let checks = checks(&finding.fault);
        let mut lines = vec![format!("# Found by keyproof explore: {}", finding.headline())];
        lines.extend(self.opening(command, &resolved(folder_of(path))));
        lines.push(String::new());
        lines.extend(finding.steps().iter().chain(&checks).map(Step::to_string));
        write_atomically(path, lines.join("\n") + "\n")?;
        let (Fault::Difference(frames), [Step::Snap(_)]) = (&finding.fault, checks.as_slice()) else {
            return Ok(None);
        };
        let snapshot = config.snapshot_of(path);
        Snapshot::write(&snapshot, path, &frames[1].to_string())?;
        Ok(Some(snapshot))
    }

    /// The lines of the starting script, as they must read in `folder`.
    fn opening(&self, command: &Command, folder: &Path) -> Vec<String> {
        let way_to = |path: &Path| route(folder, &resolved(&command.base.join(path)));
        let copied = |path: &PathBuf| match copied_name(path) {
            // The name is kept even if it is that of a link.
            Some(name) => route(folder, &resolved(&command.base.join(folder_of(path))).join(name)),
            None => way_to(path).join("."),
        };
        let mut moved = command.clone();
        folder.clone_into(&mut moved.base);
        // A bare name may have been found through the Cargo package that holds the starting script.
        let program = |name: &OsStr| match find_program(command, name) {
            Ok(found)
                if find_program(&moved, name).map(|same| resolved(&same)).ok() != Some(resolved(&found)) =>
            {
                let way = way_to(&found);
                os_word(if way.components().count() == 1 { Path::new(".").join(way) } else { way })
            }
            _ => os_word(name),
        };
        let list = |directive: &str, words: Vec<String>| format!("{directive} {}", words.join(" "));
        let directive = |line: &str| line.split([' ', '\t', '#']).next().unwrap_or_default().to_lowercase();
        let source: Vec<(String, &str)> =
            self.script.text.lines().map(|line| (directive(line.trim()), line)).collect();
        let has = |wanted: &str| source.iter().any(|(name, _)| name == wanted);

        let arguments = command.args.iter().map(os_word);
        let mut lines =
            vec![list("run", std::iter::once(program(&command.program)).chain(arguments).collect())];
        lines.extend(
            has("needs").then(|| list("needs", self.script.needs.iter().map(|name| program(name)).collect())),
        );
        lines.extend(has("term").then(|| format!("term {}", command.term)));
        lines.extend(
            has("copy").then(|| list("copy", command.copies.iter().map(copied).map(os_word).collect())),
        );
        lines.extend(command.cwd.as_deref().map(|cwd| format!("cwd {}", os_word(way_to(cwd)))));
        // These two may come from a keyproof.toml that does not reach the new script.
        lines.extend(command.timeout.map(|timeout| format!("timeout {}", show_duration(timeout))));
        if let Some(settle) = command.settle {
            lines.push(match settle {
                Settle::Kernel => "settle kernel".to_owned(),
                Settle::Quiet(window) => format!("settle quiet {}", show_duration(window)),
            });
        }
        // A `snap` would want a snapshot, and the comments speak of another test.
        let replaced = ["run", "needs", "term", "copy", "cwd", "timeout", "settle", "snap", ""];
        let kept = source.iter().filter(|(name, _)| !replaced.contains(&name.as_str()));
        lines.extend(kept.map(|&(_, line)| line.to_owned()));
        lines
    }
}

fn os_word(text: impl AsRef<OsStr>) -> String {
    word(text.as_ref().as_encoded_bytes())
}

/// The way from one resolved folder to a resolved path. It is relative, so that the script can move
/// with its project, unless the two have only the root in common.
fn route(from: &Path, to: &Path) -> PathBuf {
    let common = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if common <= 1 {
        return to.to_owned();
    }
    let up = from.components().skip(common).map(|_| Component::ParentDir);
    let route: PathBuf = up.chain(to.components().skip(common)).collect();
    if route.as_os_str().is_empty() { PathBuf::from(".") } else { route }
}

/// The steps that fail while the fault is there.
fn checks(fault: &Fault) -> Vec<Step> {
    let expectations = match fault {
        Fault::Ill(..) | Fault::Hang(_) => vec![Expectation::Healthy],
        Fault::Unmet(expectation, _) => vec![expectation.clone()],
        Fault::Difference(frames) => telling_apart(&frames[0], &frames[1]),
    };
    if expectations.is_empty() {
        vec![Step::Snap(None)]
    } else {
        expectations.into_iter().map(Step::Expect).collect()
    }
}

/// Expectations that are true of `right` and false of `wrong`.
fn telling_apart(wrong: &Frame, right: &Frame) -> Vec<Expectation> {
    let only_on =
        |one: &Frame, other: &Frame| patterns(one.screen.rows()).find(|row| !row.is_on(&other.screen));
    let text = only_on(right, wrong)
        .map(Expectation::Text)
        .or_else(|| only_on(wrong, right).map(Expectation::NoText));
    let cursor = right.screen.cursor();
    let report =
        patterns(right.reports.clone()).find(|report| !wrong.reports.iter().any(|line| report.is_in(line)));
    let expectations = [
        text,
        (right.screen.cursor_visible() && cursor != wrong.screen.cursor())
            .then_some(Expectation::Cursor(cursor)),
        (right.bells != wrong.bells).then_some(Expectation::Bells(right.bells)),
        report.map(Expectation::Report),
        (right.exit.is_some() && right.exit != wrong.exit).then_some(Expectation::Exit(right.exit)),
    ];
    expectations.into_iter().flatten().collect()
}

/// Each line as text, and then each as a whole line. An `expect` sees no masks, so a line with one
/// is left out.
fn patterns(mut lines: Vec<String>) -> impl Iterator<Item = Pattern> {
    lines.retain(|line| !line.is_empty() && !line.contains(crate::mask::HIDDEN));
    let whole = lines
        .clone()
        .into_iter()
        .filter_map(|line| Pattern::regex(&format!("^{}$", regex::escape(&line))).ok());
    lines.into_iter().map(Pattern::from).chain(whole)
}
