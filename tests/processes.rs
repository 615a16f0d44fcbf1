//! Nothing lost, nothing left: output, exits, failed starts and cleaning up.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;

use keyproof::{Command, ErrorKind, Exit, Signal};
use rustix::process::{Pid, kill_process, test_kill_process};

use crate::support::{Project, Ran, binary, has, sh};

fn alive(pid: &str) -> bool {
    test_kill_process(Pid::from_raw(pid.trim().parse().unwrap()).unwrap()).is_ok()
}

/// Leaves one child that ignores signals and one orphan in a session of its own, and lists their pids.
fn litter(pids: &str) -> String {
    let linger = format!(r#"trap "" HUP TERM INT; echo $$ >> {pids}; exec sleep 1000"#);
    format!("sh -c '{linger}' & (setsid sh -c '{linger}' &); echo $$ >> {pids}; read x")
}

#[test]
fn all_output_is_on_the_screen_after_a_quick_exit() {
    for _ in 0..20 {
        let mut terminal = Command::new("seq").arg("20000").size(8, 3).spawn().unwrap();
        terminal.expect_exit(0).unwrap();
        assert_eq!(terminal.screen().unwrap().rows(), ["19999", "20000", ""]);
    }
}

#[test]
fn a_large_paste_into_a_program_that_is_writing_arrives_whole() {
    let mut terminal = sh("head -c 2000000 | tee copy").stty("raw -echo").spawn().unwrap();
    let text = "0123456789".repeat(200_000);
    terminal.paste(&text).unwrap();
    terminal.expect_exit(0).unwrap();
    assert!(fs::read_to_string(terminal.folder().join("copy")).unwrap() == text);
}

#[test]
fn a_line_past_the_limit_of_the_tty_is_refused_and_one_at_it_is_not() {
    let mut terminal = sh(r#"read x; echo ${#x} >> "$KEYPROOF_REPORT""#).spawn().unwrap();
    terminal.paste(&"x".repeat(4095)).unwrap();
    let error = terminal.press("y").unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("4095 bytes"), "{error}");
    terminal.press("Erase y Enter").unwrap();
    assert_eq!(terminal.reports().unwrap(), ["4095"]);
}

#[test]
fn exit_codes_and_signals_are_exact() {
    let exit = |script| sh(script).spawn().unwrap().exit().unwrap();
    assert_eq!(exit("exit 139"), Some(Exit::Code(139)));
    assert_eq!(exit("kill -SEGV $$"), Some(Exit::Signal("SEGV".parse().unwrap())));
    assert_eq!(exit("read x"), None);
    let mut terminal = sh("read x").spawn().unwrap();
    terminal.signal("TERM").unwrap();
    assert_eq!(
        terminal.expect_exit(1).unwrap_err().message(),
        "expected exit 1, but the program was killed by SIGTERM"
    );
}

#[test]
fn input_for_a_program_that_has_ended_is_an_error() {
    let error = sh("read x; exit 3").spawn().unwrap().type_text("\nq").unwrap_err();
    assert_eq!(error.message(), "the program exited with code 3 before it got `q`");
}

#[test]
fn a_program_that_cannot_start_is_named_with_the_cause() {
    let project = Project::new();
    project.write("plain", "").write("lost", "#!/no/such/shell\n").write("dos", "#!/bin/sh\r\n");
    Ran::from(
        std::process::Command::new("chmod").arg("+x").args([project.path("lost"), project.path("dos")]),
    )
    .exits(0);
    for (program, cause) in [
        ("no-such-program", "not found on PATH"),
        ("plain", "write `./plain`"),
        ("./gone", "No such file"),
        ("./plain", "not executable"),
        ("./", "it is a folder"),
        ("./lost", "its interpreter `/no/such/shell` is not found"),
        ("./dos", "ends in CRLF"),
    ] {
        let ran = project.write("a.keys", format!("run {program}\n")).keyproof(&["run", "a.keys"]);
        ran.exits(1).says(&format!("a.keys:1: cannot start `{program}`")).says(cause);
    }
}

#[test]
fn healthy_holds_of_a_waiting_or_exited_program_and_not_of_a_crashed_or_hung_one() {
    let verdict = |script: &str| {
        let mut terminal = sh(script).timeout(std::time::Duration::from_secs(2)).spawn().unwrap();
        terminal.expect_healthy().map_err(|error| error.message().to_owned())
    };
    assert_eq!((verdict("read line"), verdict("exit 3")), (Ok(()), Ok(())));
    assert_eq!(verdict("kill -SEGV $$").unwrap_err(), "the program crashed: it was killed by SIGSEGV");
    assert!(verdict("exec sleep 60").unwrap_err().ends_with("the program is not waiting for input"));
}

#[test]
fn copying_a_path_that_ends_in_a_dot_copies_its_contents() {
    let project = crate::support::Project::new();
    project.write("data/inside", "");
    let terminal = sh("read line").copy(project.path("data/.")).copy(project.path("data")).spawn().unwrap();
    assert!(terminal.folder().join("inside").exists() && terminal.folder().join("data/inside").exists());
}

#[test]
fn a_missing_folder_or_file_to_copy_is_an_error() {
    assert!(sh("true").cwd("no/such").spawn().unwrap_err().message().contains("cannot run in ./no/such"));
    assert!(sh("true").copy("no/such").spawn().unwrap_err().message().contains("cannot copy ./no/such"));
}

#[test]
fn copies_land_in_a_fresh_folder_whose_name_is_masked_and_which_goes_away() {
    let project = Project::new();
    project.write("data/deep/a.txt", "a").write("b.txt", "b");
    let script = r#"cat data/deep/a.txt b.txt; pwd >> "$KEYPROOF_REPORT"; chmod 0 data"#;
    let mut terminal = sh(script).copy(project.path("data")).copy(project.path("b.txt")).spawn().unwrap();
    let frame = terminal.snap("s").unwrap();
    assert_eq!(frame.screen.row_text(0), "ab");
    assert!(frame.reports[0].ends_with("/keyproof-░░░░░░░░/work"), "{frame}");
    let root = terminal.folder().parent().unwrap().to_owned();
    drop(terminal);
    assert!(!root.exists());
}

#[test]
fn the_environment_is_only_what_the_script_gives() {
    let project = Project::new();
    project.write("a.keys", "run env\nsize 999x12\nenv A='b c' KEPT UNSET\n");
    let ran =
        Ran::from(project.command(&["run", "a.keys"]).envs([("TERM", "host"), ("KEPT", "1"), ("LEAK", "1")]));
    let names: Vec<&str> =
        ran.stdout.lines().filter_map(|row| Some(row.strip_prefix('│')?.split_once('=')?.0)).collect();
    assert_eq!(names, ["A", "HOME", "KEPT", "KEYPROOF_REPORT", "LANG", "PATH", "TERM"]);
    let own = Path::new(binary()).parent().unwrap().canonicalize().unwrap();
    ran.says("│TERM=xterm-256color ").says("│A=b c ").says(&format!("│PATH={}:", own.display()));
}

#[test]
fn ignored_signals_and_open_descriptors_are_not_inherited() {
    let project = Project::new();
    project
        .write("a.keys", "run sh -c 'echo leak >&7; read x'\nexpect \"7\"\npress Ctrl+C\nexpect exit INT\n");
    let mut wrapper = std::process::Command::new("sh");
    wrapper.args(["-c", r#"trap "" INT; exec "$0" run "$1" 7>&1"#, binary()]).arg(project.path("a.keys"));
    assert!(!Ran::from(&mut wrapper).exits(0).text.contains("leak"));
}

#[test]
fn closing_the_terminal_types_nothing_at_the_program() {
    let project = Project::new();
    let mut terminal = sh("trap '' HUP; cat > typed").cwd(project.path("")).stty("raw").spawn().unwrap();
    terminal.press("a").unwrap();
    terminal.screen().unwrap();
    drop(terminal);
    assert_eq!(project.read("typed"), "a");
}

#[test]
fn no_descendant_outlives_its_test() {
    if !has("setsid") {
        return;
    }
    for ending in ["", "Enter"] {
        let mut terminal = sh(&litter("$KEYPROOF_REPORT")).spawn().unwrap();
        terminal.press(ending).unwrap();
        let pids = terminal.reports().unwrap();
        assert!(pids.len() == 3 && pids.iter().filter(|pid| alive(pid)).count() >= 2, "{pids:?}");
        drop(terminal);
        assert!(!pids.iter().any(|pid| alive(pid)), "{pids:?}");
    }
}

#[test]
fn no_descendant_outlives_an_interrupted_or_killed_keyproof() {
    if !has("setsid") {
        return;
    }
    for name in ["INT", "KILL"] {
        let project = Project::new();
        project.write("tmp/.keep", "");
        project.write("a.keys", "run sh litter.sh\ncwd .\ntimeout 100s\nsleep 100s\n");
        // Each lingering process holds this pipe, so its end is theirs.
        Ran::from(std::process::Command::new("mkfifo").arg(project.path("pipe"))).exits(0);
        project.write("litter.sh", format!("exec 5> pipe; {}", litter("/dev/fd/5")));
        let mut keyproof = project
            .command(&["test"])
            .env("TMPDIR", project.path("tmp"))
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap();
        let mut pids =
            std::io::BufRead::lines(std::io::BufReader::new(fs::File::open(project.path("pipe")).unwrap()));
        assert_eq!(pids.by_ref().take(3).count(), 3);

        let signal: Signal = name.parse().unwrap();
        kill_process(
            Pid::from_child(&keyproof),
            rustix::process::Signal::from_named_raw(signal.number()).unwrap(),
        )
        .unwrap();
        assert_eq!(keyproof.wait().unwrap().signal(), Some(signal.number()));
        assert_eq!(pids.count(), 0);
        if name == "INT" {
            assert_eq!(fs::read_dir(project.path("tmp")).unwrap().count(), 1, "the temporary folder is left");
        }
    }
}

#[test]
fn many_runs_fit_a_small_limit_on_descriptors() {
    let project = Project::new();
    project
        .write("a.keys", format!("run sh -c 'cat | cat'\nterm {}\nexpect not \"x\"\n", "xterm ".repeat(200)));
    let mut wrapper = std::process::Command::new("sh");
    wrapper.args(["-c", r#"ulimit -n 64; exec "$0" run "$1""#, binary()]).arg(project.path("a.keys"));
    assert_eq!(Ran::from(&mut wrapper).exits(0).text.matches("frame last").count(), 200);
}

#[test]
fn parallel_terminals_do_not_disturb_each_other() {
    std::thread::scope(|scope| {
        for thread in 0..8 {
            scope.spawn(move || {
                for round in 0..10 {
                    let word = format!("{thread}-{round}");
                    let mut terminal = sh("cat > file; cat file").spawn().unwrap();
                    terminal.type_text(&format!("{word}\n")).unwrap();
                    terminal.press("Eof").unwrap();
                    terminal.expect_exit(0).unwrap();
                    assert_eq!(terminal.screen().unwrap().rows()[..3], [&word, &word, ""]);
                }
            });
        }
    });
}

#[test]
fn a_terminal_left_broken_is_described() {
    let mut broken = sh(r"stty -echo -icanon; printf '\033[?1049h\033[?25l\033[?1000h'").spawn().unwrap();
    assert_eq!(
        broken.expect_restored().unwrap_err().message(),
        "the terminal is not restored: the tty has `-echo -icanon`, the cursor is hidden, \
         the alternate screen is shown, mouse reporting is on"
    );
    sh(r"stty -echo; printf '\033[?1049h\033[?1049l'; stty echo").spawn().unwrap().expect_restored().unwrap();
}

#[test]
fn sequences_that_the_emulator_does_not_know_are_listed_in_a_failure() {
    let error = sh(r"printf '\033[9;9 y'").spawn().unwrap().expect("x").unwrap_err().to_string();
    assert!(error.contains("ignored sequences it does not know") && !error.contains('\x1b'), "{error}");
}

#[test]
fn what_other_harnesses_get_wrong_is_on_the_screen() {
    let output = r"main\033[?1049h\033[H❤️\r\n日\033[2Gx\r\n\033(0lqk\033(B\r\na\033[3b";
    let screen = Command::new("printf").arg(output).size(10, 4).spawn().unwrap().screen().unwrap();
    assert_eq!(screen.rows(), ["❤️", " x", "┌─┐", "aaaa"]);
}

#[test]
fn many_jobs_with_many_processes_fit_the_usual_limit_on_descriptors() {
    let project = Project::new();
    for number in 0..32 {
        project.write(
            &format!("{number}.keys"),
            "run sh -c 'cat | cat | cat | cat'\ntimeout 60s\nsleep 500ms\nexpect not 'x'\n",
        );
    }
    let mut wrapper = std::process::Command::new("sh");
    wrapper
        .args(["-c", r#"ulimit -n 384; exec "$0" test --jobs 32"#, binary()])
        .current_dir(project.path(""));
    let ran = Ran::from(&mut wrapper).exits(0);
    assert!(!ran.text.contains("quiet window"), "{}", ran.text);
}

#[test]
fn the_program_is_a_foreground_job_and_its_end_hangs_up_on_the_rest() {
    let script = r#"(trap 'echo hung up >> "$KEYPROOF_REPORT"; exit' HUP; sleep 1000 & wait) & read x"#;
    let mut terminal = sh(script).spawn().unwrap();
    terminal.screen().unwrap();
    let pid = Pid::from_raw(terminal.pid().cast_signed());
    assert_eq!(rustix::process::getpgid(pid).ok(), pid);
    assert_ne!(rustix::process::getsid(pid).ok(), pid);
    terminal.press("Enter").unwrap();
    terminal.expect_report("hung up").unwrap();
}

#[test]
fn a_start_does_not_copy_the_memory_of_the_test() {
    let ballast = std::hint::black_box(vec![1_u8; 200 << 20]);
    let screen = sh("grep VmRSS /proc/$PPID/status").spawn().unwrap().screen().unwrap();
    let kib: usize = screen.row_text(0).split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!(kib << 10 < ballast.len() / 4, "the keeper has {kib} KiB");
}

#[test]
#[cfg(target_os = "linux")]
fn scripts_that_share_a_keeper_find_nothing_of_each_other_even_if_one_harms_it() {
    let project = Project::new();
    let note = "echo $PPID >> keepers; cat /proc/$PPID/task/$PPID/children | wc -w >> children";
    let endings = [
        "(trap \"\" HUP TERM; sleep 1000 &); read x",
        "(trap \"\" HUP; sleep 1000 &)",
        "kill -STOP $PPID; read x",
        "true",
    ];
    for (number, ending) in endings.iter().enumerate() {
        project.write(
            &format!("{number}.keys"),
            format!("run sh -c '{note}; {ending}'\ncwd .\nexpect healthy\n"),
        );
    }
    project.keyproof(&["test", "--jobs", "1"]).exits(0);
    assert_eq!(project.read("children"), "1\n".repeat(4));
    let keepers = project.read("keepers");
    let keeper = keepers.lines().next().unwrap();
    assert!(keepers.lines().all(|other| other == keeper) && !alive(keeper), "{keepers}");
}
