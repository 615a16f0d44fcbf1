//! A finding as an ordinary script, which fails until the bug is fixed.

use std::path::{Path, PathBuf};

use super::finding::{Fault, Finding, Side};
use super::search::Explorer;
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, write_atomically};
use crate::model::{Directive, Expectation, Frame, HIDDEN, Pattern, Setup, Step};
use crate::script::Line;
use crate::script::print::{Printed, print};
use crate::snapshot::SnapshotFile;
use crate::suite::Config;
use crate::suite::already_said::AlreadySaid;
use crate::suite::relocate::Relocation;

impl Explorer {
    /// Refuses now what would otherwise lose a finding, or a file, later.
    pub fn check_output(&self, path: &Path, force: bool) -> Result<()> {
        let why = if path.is_dir() {
            "is a folder; -o names the script to write"
        } else if resolved(path) == resolved(&self.script.path) {
            "is the starting script; write the finding to another file"
        } else if path.exists() && !force {
            "already exists; choose another name, or replace it with --force"
        } else {
            return Ok(());
        };
        Err(Error::invalid(format!("{} {why}", path.display())))
    }

    /// Writes the script of a finding. A difference that no `expect` can state also needs a snapshot,
    /// of the other program, whose path is returned.
    pub fn save(&self, finding: &Finding, path: &Path) -> Result<Option<PathBuf>> {
        let config = Config::find(folder_of(path))?;
        let setup = match (&finding.fault, &self.subject.against) {
            (Fault::AbnormalEnd(Side::Other, _) | Fault::Hang(Side::Other), Some(other)) => other,
            _ => &self.subject.setup,
        };
        let headline = format!("Found by keyproof explore: {}", finding.headline());
        let (directives, steps, checks) =
            (self.directives(setup, path), finding.steps(), checks(&finding.fault));
        let said = AlreadySaid::at(path)?;
        let directives: Vec<Directive> = directives.into_iter().flat_map(|line| said.rest_of(line)).collect();
        let kept = self.kept_lines(&said);
        let mut lines = vec![Printed::Comment(&headline)];
        lines.extend(directives.iter().map(Printed::Directive));
        lines.extend(kept.iter().map(|line| Printed::AsWritten(line)));
        lines.push(Printed::Blank);
        lines.extend(steps.iter().chain(&checks).map(Printed::Step));
        write_atomically(path, print(lines))?;
        let (Fault::Difference(frames), [Step::Snap(_)]) = (&finding.fault, checks.as_slice()) else {
            return Ok(None);
        };
        let snapshot = config.snapshot_of(path);
        SnapshotFile::write(&snapshot, path, &frames[1].to_string())?;
        Ok(Some(snapshot))
    }

    /// The directives that [`is_rewritten`] names, for the program of `setup`, as they must read at `path`.
    fn directives(&self, setup: &Setup, path: &Path) -> Vec<Directive> {
        let directives = [
            Some(Directive::Run { program: setup.program.clone(), args: setup.args.clone() }),
            (!setup.needs.is_empty()).then(|| Directive::Needs(setup.needs.clone())),
            (!setup.terms.is_empty()).then(|| Directive::Term(vec![setup.term.clone()])),
            (!setup.copies.is_empty()).then(|| Directive::Copy(setup.copies.clone())),
            setup.cwd.clone().map(Directive::Cwd),
            setup.trace_curses.then_some(Directive::TraceCurses),
            setup.stdin.clone().map(Directive::Stdin),
            setup.timeout.map(Directive::Timeout),
            setup.settle.map(Directive::Settle),
            setup.clock.map(Directive::Clock),
            (setup.seed != 0).then_some(Directive::Seed(setup.seed)),
            setup.key_delay.map(Directive::KeyDelay),
            setup.snap_delay.map(Directive::SnapDelay),
        ];
        let relocation = Relocation::new(setup, path);
        directives.into_iter().flatten().map(|directive| relocation.directive(directive)).collect()
    }

    /// The other lines of the starting script, of its `setup` and of what they include. A `snap` or an
    /// `attach` is left out, since it would want a snapshot.
    fn kept_lines(&self, said: &AlreadySaid) -> Vec<String> {
        let text: Vec<&str> = self.script.text.lines().collect();
        let written = |line: &Line<()>| {
            line.origin().map_or_else(|| text[line.number - 1], |(.., text)| text).to_owned()
        };
        let mut lines = Vec::new();
        for line in self.script.all_directives().filter(|line| !is_rewritten(&line.item)) {
            let rest: Vec<String> =
                said.rest_of(line.item.clone()).iter().map(Directive::to_string).collect();
            lines.extend(if rest == [line.item.to_string()] { vec![written(&line.with(()))] } else { rest });
        }
        let steps = self.script.steps.iter().filter(|line| !line.item.adds_to_snapshot());
        lines.extend(steps.map(|line| written(&line.with(()))));
        lines
    }
}

/// Whether a directive cannot be copied as it stands: it holds a path or several terminal types, or may
/// also come from a keyproof.toml that does not reach the new script.
fn is_rewritten(directive: &Directive) -> bool {
    match directive {
        Directive::Run { .. } | Directive::Needs(_) | Directive::Copy(_) | Directive::Cwd(_) => true,
        Directive::Stdin(_) => true,
        Directive::Width(_) | Directive::Theme(_) | Directive::Capture(_) => false,
        Directive::Term(_) | Directive::Timeout(_) | Directive::Settle(_) => true,
        Directive::Clock(_) | Directive::Seed(_) | Directive::KeyDelay(_) | Directive::SnapDelay(_) => true,
        Directive::TraceCurses => true,
        Directive::Size(_) | Directive::Env(_) | Directive::Stty(_) | Directive::Mask(_) => false,
    }
}

/// The steps that fail while the fault is there.
fn checks(fault: &Fault) -> Vec<Step> {
    let expectations = match fault {
        Fault::AbnormalEnd(..) | Fault::Hang(_) => vec![Expectation::Healthy],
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
    lines.retain(|line| !line.is_empty() && !line.contains(HIDDEN));
    let whole = lines
        .clone()
        .into_iter()
        .filter_map(|line| Pattern::regex(&format!("^{}$", regex::escape(&line))).ok());
    lines.into_iter().map(Pattern::from).chain(whole)
}
