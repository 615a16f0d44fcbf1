//! The files and processes that a program sees, which are the same in both runs of a comparison.

use std::fs;
use std::path::Path;
use std::process::{self, Child};
use std::time::Duration;

use keyproof::{Clock, Command};
use tempfile::TempDir;

use super::script::Script;
use crate::build::{CRATE, Program, has, output, source};

const PROC_FILES: [&str; 4] = ["loadavg", "meminfo", "stat", "uptime"];
/// Longer than a click takes to be told from a double click.
const SNAP_DELAY: Duration = Duration::from_millis(400);

pub(super) struct World {
    /// Holds `template`, its fresh copy `home`, and `proc`.
    root: TempDir,
    /// steady.c, as a shared library.
    steady: Program,
    /// For htop and top to list.
    sleepers: Vec<Child>,
}

impl World {
    pub(super) fn new() -> Option<World> {
        if !has("cc") || !has("git") {
            return None;
        }
        let sleeper = |seconds| process::Command::new("sleep").arg(seconds).spawn().unwrap();
        let sleepers = ["3601", "3602", "3603"].map(sleeper).into();
        let root = tempfile::tempdir().unwrap();
        let script = Path::new(CRATE).join("tests/c/real_programs/make-files.sh");
        output(
            process::Command::new("sh")
                .arg(script)
                .arg(root.path().join("template"))
                .arg(source("sample.txt")),
        );
        fs::create_dir(root.path().join("proc")).unwrap();
        for name in PROC_FILES {
            fs::write(root.path().join("proc").join(name), fs::read(Path::new("/proc").join(name)).unwrap())
                .unwrap();
        }
        let steady = Program::compile(&source("steady.c"), &["-shared", "-fPIC"].map(String::from));
        Some(World { root, steady, sleepers })
    }

    /// A run in a fresh copy of the files, which has the same path each time. The argument `PIDS` stands for
    /// the sleeping processes.
    pub(super) fn command(&self, script: &Script, program: &Path, library: Option<&Path>) -> Command {
        let home = self.root.path().join("home");
        let _ = fs::remove_dir_all(&home);
        output(process::Command::new("cp").arg("-a").arg(self.root.path().join("template")).arg(&home));
        let pids = self.sleepers.iter().map(|child| child.id().to_string()).collect::<Vec<_>>().join(",");
        let preloads = std::env::join_paths([&*self.steady.path()].into_iter().chain(library)).unwrap();

        let mut command = Command::new(program);
        command.args(script.words[1..].iter().map(|word| if word == "PIDS" { &pids } else { word }));
        command.cwd(home.join("work")).env("HOME", &home).env("XDG_CONFIG_HOME", home.join(".config"));
        command.env("LD_PRELOAD", preloads).env("STEADY_PROC", self.root.path().join("proc"));
        command.clock(Clock::Virtual).snap_delay(SNAP_DELAY).timeout(Duration::from_secs(20));
        for (name, value) in &script.variables {
            command.env(name, value);
        }
        if let Some(name) = &script.term {
            command.term(name);
        }
        for mask in &script.masks {
            command.mask(mask.clone());
        }
        command
    }
}

impl Drop for World {
    fn drop(&mut self) {
        for child in &mut self.sleepers {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}
