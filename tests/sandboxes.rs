//! Settling and cleaning up where /proc or /dev is not the usual one.
#![cfg(target_os = "linux")]

use std::process::Command as Tool;

use crate::support::{Project, Ran, binary, has};
use crate::waits::build;

/// A quiet window would take this frame too early.
const SLOW_ANSWER: &str = "type \"a\\n\"\nsnap\n";
const ANSWERER: &str = r#"while read x; do sleep 0.5; echo "got $x"; done"#;

/// Whether this machine lets the command make its namespaces. Many containers do not, so this is no
/// missing tool.
fn permits(command: &[&str]) -> bool {
    let permitted =
        has(command[0]) && Tool::new(command[0]).args(&command[1..]).output().unwrap().status.success();
    if !permitted {
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), "skipped: this machine forbids `{}`", command.join(" "));
    }
    permitted
}

/// Runs a script that leaves an orphan and a daemon, from a shell that `wrapper` starts. The shell has
/// children of its own, which must survive, and tries a lock that the script's processes held.
fn assert_settles_and_cleans_up(wrapper: &[&str]) {
    if !has("flock") || !has("setsid") {
        return;
    }
    let project = Project::new();
    let litter = "exec 5>lock; flock 5; trap '' HUP TERM; (sleep 1000 &); (setsid sleep 1000 &)";
    project.write("app", format!("{litter}; {ANSWERER}"));
    project.write("a.keys", format!("run sh app\ncwd .\nsize 20x3\n{SLOW_ANSWER}"));
    let around = r#"sleep 1000 & one=$!; sleep 1000 & two=$!
        "$0" run a.keys; flock -n lock echo all gone
        kill $one $two; wait $one; a=$?; wait $two; echo bystanders $a $?"#;
    let mut command = Tool::new(wrapper[0]);
    command.args(&wrapper[1..]).args(["sh", "-c", around, binary()]).current_dir(project.path(""));
    let ran = Ran::from(command.env_remove("KEYPROOF_SETTLE"))
        .says("│got a")
        .says("all gone")
        .says("bystanders 143 143");
    assert!(!ran.text.contains("quiet window"), "{}", ran.text);
}

const PID_NAMESPACE: [&str; 4] = ["unshare", "--map-root-user", "--pid", "--fork"];

#[test]
fn in_a_pid_namespace_with_the_outer_proc_or_its_own() {
    for extra in [&[][..], &["--mount-proc"]] {
        let wrapper = [&PID_NAMESPACE[..], extra].concat();
        if permits(&[&wrapper[..], &["true"]].concat()) {
            assert_settles_and_cleans_up(&wrapper);
        }
    }
}

#[test]
fn without_the_children_files() {
    let shim = build(&["cc", "-shared", "-fPIC"], "no-children.c");
    let preload = format!("LD_PRELOAD={}", shim.path("built").display());
    assert_settles_and_cleans_up(&["env", &preload]);
    if permits(&[&PID_NAMESPACE[..], &["true"]].concat()) {
        assert_settles_and_cleans_up(&[&PID_NAMESPACE[..], &["env", &preload]].concat());
    }
}

#[test]
fn a_terminal_that_a_sandbox_mounts_under_another_path_is_recognised() {
    let sandbox = "bwrap --ro-bind / / --dev /dev --unshare-pid --new-session";
    if !permits(&format!("{sandbox} true").split(' ').collect::<Vec<&str>>()) {
        return;
    }
    let script = format!("run {sandbox} sh -c 'exec </dev/console; {ANSWERER}'\nsize 20x3\n{SLOW_ANSWER}");
    let ran = Project::new().write("a.keys", script).keyproof(&["run", "a.keys"]).exits(0).says("│got a");
    assert!(!ran.text.contains("quiet window"), "{}", ran.text);
}

#[test]
fn a_process_that_hidepid_hides_falls_back_to_the_quiet_window() {
    // Only root can leave the group that `hidepid` exempts.
    let unshare = ["unshare", "--mount", "--pid", "--fork", "sh", "-c"];
    let mount = "mount -t proc -o hidepid=2,gid=1 proc /proc";
    if !has("setpriv") || !permits(&[&unshare[..], &[mount]].concat()) {
        return;
    }
    let project = Project::new();
    Ran::from(Tool::new("install").args(["-m", "111", "/bin/cat"]).arg(project.path("cat"))).exits(0);
    project.write("a.keys", "run ./cat\ntype \"a\\n\"\nexpect /^a\\na$/\nsnap\n");
    let inside = format!(r#"{mount} && setpriv --bounding-set=-all --inh-caps=-all "$0" run a.keys"#);
    let mut command = Tool::new(unshare[0]);
    command.args(&unshare[1..]).args([&inside, binary()]).current_dir(project.path(""));
    Ran::from(&mut command).exits(0).says("falls back to a quiet window");
}
