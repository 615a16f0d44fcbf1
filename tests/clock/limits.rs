//! Where the virtual clock cannot be had, and the programs that cannot run on it.

use std::process::Command;

use super::{compile, has_virtual_clock, virtual_sh};
use crate::support::{Project, Ran, binary, has};

#[test]
fn without_ptrace_or_seccomp_scripts_run_on_the_real_clock_after_one_warning() {
    let project = Project::new();
    let Some(forbid) = compile(&project, "forbid") else { return };
    let script = "run date +%Y\nclock virtual\nsnap-delay 0s\nexpect /^20/\nexpect not 2025\n";
    project.write("a.keys", script).write("b.keys", script);
    for call in ["ptrace", "seccomp"] {
        let test = |option: &str| {
            let mut command = Command::new(&forbid);
            command.args([call, binary(), "test", option]).current_dir(project.path(""));
            Ran::from(command.env_remove("KEYPROOF_STRICT"))
        };
        let warning = format!("the virtual clock is not available: {call}");
        assert_eq!(test("--update").exits(0).says("2 passed").text.matches(&warning).count(), 1);
        test("--strict").exits(1).says("2 failed").says(&warning);
    }
}

#[test]
fn a_program_that_cannot_start_is_not_blamed_on_the_clock() {
    let project = Project::new();
    project.write("lost", "#!/no/such/shell\n").write("a.keys", "run ./lost\nclock virtual\n");
    Ran::from(Command::new("chmod").arg("+x").arg(project.path("lost"))).exits(0);
    project.keyproof(&["run", "a.keys"]).exits(1).says("its interpreter `/no/such/shell` is not found");
}

#[test]
fn a_debugger_is_named() {
    let Some(command) = virtual_sh("strace true").filter(|_| has("strace")) else { return };
    let error = command.spawn().unwrap().snap("s").unwrap_err().to_string();
    assert!(error.contains("`strace` needs ptrace") && error.contains("`clock real`"), "{error}");
}

#[test]
fn leak_sanitizer_is_named_with_the_setting_that_turns_it_off() {
    if !has("gcc") || !has_virtual_clock() {
        return;
    }
    let project = Project::new();
    project.write("app.c", "int main(void) { return 0; }");
    Ran::from(
        Command::new("gcc").args(["-fsanitize=address", "app.c", "-o", "app"]).current_dir(project.path("")),
    )
    .exits(0);
    let (script, advice) = ("run ./app\nclock virtual\n", "env ASAN_OPTIONS=detect_leaks=0");
    project
        .write("a.keys", script)
        .keyproof(&["run", "a.keys"])
        .exits(1)
        .says("LeakSanitizer in `app`")
        .says(advice);
    project
        .write("a.keys", format!("{script}{advice}\nexpect exit 0\n"))
        .keyproof(&["run", "a.keys"])
        .exits(0);
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_32_bit_program_runs_on_the_real_clock() {
    if !has("gcc") || !has_virtual_clock() {
        return;
    }
    let project = Project::new();
    project.write("old.s", ".globl _start\n_start: mov $1, %eax\nmov $7, %ebx\nint $0x80\n");
    Ran::from(
        Command::new("gcc")
            .args(["-m32", "-nostdlib", "-static", "old.s", "-o", "old"])
            .current_dir(project.path("")),
    )
    .exits(0);
    // A kernel may be built without support for them.
    if Command::new(project.path("old")).status().is_err() {
        return;
    }
    for run in ["./old", "sh -c './old; exit $?'"] {
        project
            .write("a.keys", format!("run {run}\ncopy old\nclock virtual\nsnap-delay 0s\nexpect exit 7\n"));
        project.keyproof(&["test"]).exits(0).says("32-bit program");
        project.keyproof(&["test", "--strict"]).exits(1).says("32-bit program");
    }
}
