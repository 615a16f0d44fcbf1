//! `trace curses`.

use std::path::PathBuf;
use std::process::Command as Process;

use keyproof::{Command, ErrorKind, Terminal};

use crate::support::{Project, Ran, binary, has, root};

/// Each family's function without a limit and with one, and the buffer that they take.
const FAMILIES: [(&str, &str, &str); 4] = [
    ("getstr", "getnstr", "bytes"),
    ("instr", "innstr", "bytes"),
    ("inchstr", "inchnstr", "cells"),
    ("get_wstr", "getn_wstr", "wide"),
];

/// How a program is linked.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Curses {
    Wide,
    Narrow,
    Ours,
}

fn our_library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libkeyproof_curses_c.so")
}

/// Compiles `./app`, whose `main` does `body` between initscr and endwin. False if that cannot be done here.
fn compile(project: &Project, curses: Curses, flags: &[&str], body: &str) -> bool {
    // Debian's libncurses-dev has this script, and the headers with it.
    if !cfg!(target_os = "linux") || !has("cc") || curses != Curses::Ours && !has("ncursesw6-config") {
        return false;
    }
    let source = format!(
        "#define NCURSES_WIDECHAR 1\n#include <curses.h>\n#include <errno.h>\n#include <locale.h>\n\
         #include <setjmp.h>\n#include <signal.h>\n#include <stdlib.h>\n#include <unistd.h>\n\
         char bytes[4096]; chtype cells[4096]; wint_t wide[4096]; sigjmp_buf back;\n\
         void jump(int signal) {{ siglongjmp(back, signal); }}\n\
         int main(void) {{ setlocale(LC_ALL, \"\"); initscr(); {body}; endwin(); return 0; }}\n"
    );
    let mut cc = Process::new("cc");
    cc.current_dir(project.write("app.c", source).path("")).args(["app.c", "-o", "app"]).args(flags);
    match curses {
        Curses::Wide => cc.args(["-lncursesw", "-ltinfo"]),
        Curses::Narrow => cc.args(["-lncurses", "-ltinfo"]),
        Curses::Ours => cc
            .arg(format!("-I{}/crates/keyproof-curses-c/include", root().display()))
            .arg(format!("-Wl,-rpath,{}", our_library().parent().unwrap().display()))
            .arg(our_library()),
    };
    Ran::from(&mut cc).exits(0);
    true
}

fn traced(project: &Project) -> Command {
    Command::new(project.path("app")).size(24, 4).trace_curses().clone()
}

#[track_caller]
fn reports_after(command: &Command, keys: &str) -> Vec<String> {
    let mut terminal = command.spawn().unwrap();
    terminal.type_text(keys).unwrap();
    terminal.expect_exit(0).unwrap();
    terminal.reports().unwrap()
}

/// The same calls for `keyproof curses` and for C, and the keys that they read.
#[derive(Default)]
struct Calls {
    words: Vec<String>,
    source: String,
    keys: String,
}

impl Calls {
    fn add(&mut self, words: impl Into<String>, source: &str) {
        self.words.push(words.into());
        self.source += &format!("{source};\n");
    }

    /// The parentheses around the name keep a macro of ncurses' header from taking its place.
    fn add_reading(&mut self, name: &str, before: &[&str], buffer: &str, limit: &[&str]) {
        let source = format!("({name})({})", [before, &[buffer], limit].concat().join(", "));
        self.add([&[name], before, limit].concat().join(" "), &source);
    }

    /// Every form of every function, and then those that move to a place outside the window.
    fn of(families: &[(&str, &str, &str)], typed: &str) -> Self {
        let mut calls = Self::default();
        calls.add("start_color", "start_color()");
        calls.add(r#"addstr "a\"\\b""#, r#"addstr("a\"\\b")"#);
        let styles = "A_STANDOUT A_UNDERLINE A_UNDERLINE A_REVERSE A_BLINK A_DIM|A_BOLD A_INVIS A_ITALIC \
                      COLOR_PAIR(2) A_BOLD|COLOR_PAIR(3)";
        for style in styles.split(' ') {
            calls.add(format!("addch x|{style}"), &format!("addch('x' | {style})"));
        }
        calls.add("addch q|A_ALTCHARSET", "addch('q' | A_ALTCHARSET)");
        for &(unlimited, limited, buffer) in families {
            let row = if unlimited.starts_with("get") { "2" } else { "0" };
            for (base, limit) in [(unlimited, &[][..]), (limited, &["7"])] {
                let forms =
                    [("", &[][..]), ("w", &["stdscr"]), ("mv", &[row, "2"]), ("mvw", &["stdscr", row, "3"])];
                for (prefix, before) in forms {
                    calls.add(format!("move {row} 0"), &format!("move({row}, 0)"));
                    calls.add_reading(&format!("{prefix}{base}"), before, buffer, limit);
                    calls.keys += if unlimited.starts_with("get") { typed } else { "" };
                }
                calls.add_reading(&format!("mv{base}"), &["99", "0"], buffer, limit);
                calls.add_reading(&format!("mvw{base}"), &["stdscr", "0", "-1"], buffer, limit);
            }
        }
        calls
    }

    fn reports_of_keyproof_curses(&self) -> Vec<String> {
        reports_after(Command::new(binary()).arg("curses").args(&self.words).size(24, 4), &self.keys)
    }
}

#[test]
fn each_of_the_32_functions_reports_once_in_the_words_of_keyproof_curses() {
    for (curses, families, typed) in [
        (Curses::Wide, &FAMILIES[..], "é\"\\ too long\n"),
        (Curses::Ours, &FAMILIES[..], "é\"\\ too long\n"),
        (Curses::Narrow, &FAMILIES[..3], "e\"\\ too long\n"),
    ] {
        let (project, calls) = (Project::new(), Calls::of(families, typed));
        if compile(&project, curses, &[], &calls.source) {
            let wanted = calls.reports_of_keyproof_curses();
            let mut names: Vec<&str> = wanted.iter().map(|line| line.split(' ').next().unwrap()).collect();
            names.sort_unstable();
            names.dedup();
            assert_eq!((names.len(), wanted.len()), (8 * families.len(), 12 * families.len()));
            assert_eq!(reports_after(&traced(&project), &calls.keys), wanted, "{curses:?}");
        }
    }
}

#[test]
fn failures_and_odd_text_are_in_those_words_too() {
    let mut calls = Calls::default();
    calls.add("keypad stdscr true", "keypad(stdscr, TRUE)");
    calls.add("noecho", "noecho()");
    calls.add_reading("getstr", &[], "bytes", &[]);
    calls.add_reading("getstr", &[], "bytes", &[]);
    calls.add("nodelay stdscr true", "nodelay(stdscr, TRUE)");
    calls.add_reading("getstr", &[], "bytes", &[]);
    calls.add_reading("get_wstr", &[], "wide", &[]);
    calls.add_reading("getn_wstr", &[], "wide", &["0"]);
    calls.add("none = newwin -1 0 0 0", "WINDOW *none = NULL");
    FAMILIES
        .iter()
        .for_each(|(name, _, buffer)| calls.add_reading(&format!("w{name}"), &["none"], buffer, &[]));
    let play = |mut terminal: Terminal| {
        terminal.send(b"\x01\t\xff\xc2\x85\xe2\x80\xae\xef\xbb\xbf\xe6\x97\xa5\nab").unwrap();
        terminal.resize(30, 5).unwrap();
        terminal.expect_exit(0).unwrap();
        terminal.reports().unwrap()
    };
    let wanted = play(Command::new(binary()).arg("curses").args(&calls.words).size(24, 4).spawn().unwrap());
    assert_eq!(
        wanted[..2],
        [r#"getstr OK "\x01\t\xff\u{85}\u{202e}\u{feff}日""#, r#"getstr KEY_RESIZE "ab""#]
    );
    let project = Project::new();
    if compile(&project, Curses::Ours, &[], &calls.source) {
        assert_eq!(play(traced(&project).spawn().unwrap()), wanted);
    }
}

#[test]
fn a_macro_of_ncurses_reports_as_the_function_that_it_calls() {
    let body = "mvgetstr(1, 1, bytes); mvinnstr(1, 1, bytes, 2); mvgetstr(99, 0, bytes)";
    let project = Project::new();
    if compile(&project, Curses::Wide, &["-O2"], body) {
        assert_eq!(reports_after(&traced(&project), "hi\n"), [r#"wgetnstr OK "hi""#, r#"winnstr 2 "hi""#]);
        compile(&project, Curses::Wide, &["-DNCURSES_NOMACROS"], body);
        assert_eq!(
            reports_after(&traced(&project), "hi\n"),
            [r#"mvgetstr OK "hi""#, r#"mvinnstr 2 "hi""#, "mvgetstr ERR"]
        );
    }
}

#[test]
fn a_program_may_jump_out_of_a_call_clear_its_environment_and_close_its_files() {
    let body = "signal(SIGUSR1, jump); if (!sigsetjmp(back, 1)) (getstr)(bytes); \
                clearenv(); for (int fd = 3; fd < 99; fd++) close(fd); \
                (getnstr)(bytes, 5); errno = EDOM; wgetnstr(NULL, bytes, 5); if (errno != EDOM) abort()";
    let project = Project::new();
    if compile(&project, Curses::Wide, &[], body) {
        let mut terminal = traced(&project).spawn().unwrap();
        terminal.signal("USR1").unwrap();
        terminal.type_text("hi\n").unwrap();
        terminal.expect_exit(0).unwrap();
        assert_eq!(terminal.reports().unwrap(), [r#"getnstr OK "hi""#, "wgetnstr ERR"]);
    }
}

#[test]
fn a_curses_that_the_user_preloads_is_the_one_that_is_traced() {
    let project = Project::new();
    // Of a character that does not fit the limit, ncurses keeps the first byte and ours keeps none.
    if compile(&project, Curses::Wide, &[], "getnstr(bytes, 2)") {
        assert_eq!(reports_after(&traced(&project), "aé\n"), [r#"wgetnstr OK "a\xc3""#]);
        let ours = reports_after(traced(&project).env("LD_PRELOAD", our_library()), "aé\n");
        assert_eq!(ours, [r#"wgetnstr OK "a""#]);
    }
}

#[test]
fn a_program_under_sanitizers_is_traced_and_keeps_its_options() {
    let body =
        "(getnstr)(bytes, 5); char *small = malloc(1); small[bytes[0] == 'x' ? 1 : 0] = 0; free(small)";
    let project = Project::new();
    if compile(&project, Curses::Wide, &["-fsanitize=address,undefined"], body) {
        // On arm64 the check for leaks takes seconds.
        let leaks = format!("detect_leaks={}", u8::from(cfg!(target_arch = "x86_64")));
        assert_eq!(
            reports_after(traced(&project).env("LSAN_OPTIONS", leaks), "hi\n"),
            [r#"getnstr OK "hi""#]
        );
        let mut terminal = traced(&project).env("ASAN_OPTIONS", "exitcode=7:symbolize=0").spawn().unwrap();
        terminal.type_text("x\n").unwrap();
        terminal.expect_exit(7).unwrap();
    }
}

const SCRIPT: &str = "run ./app\ntrace curses\ntimeout 5s\ntype \"hi\\n\"\nexpect report 'OK \"hi\"'\n";

#[test]
fn a_lone_copy_of_keyproof_traces_from_a_folder_that_ld_preload_cannot_name() {
    let project = Project::new();
    if compile(&project, Curses::Wide, &[], "getstr(bytes)") {
        project.write("a.keys", SCRIPT).write("my tmp:2/.keep", "");
        Ran::from(Process::new("cp").arg(binary()).arg(project.path("keyproof"))).exits(0);
        let mut lone = Process::new(project.path("keyproof"));
        Ran::from(lone.arg("run").arg(project.path("a.keys")).env("TMPDIR", project.path("my tmp:2")))
            .exits(0);
    }
}

#[test]
fn a_static_program_is_refused() {
    let project = Project::new();
    let only_curses = ["-Wl,-Bstatic", "-lncursesw", "-ltinfo", "-Wl,-Bdynamic,--as-needed"];
    for (flags, why) in
        [(&["-static"][..], "it is statically linked"), (&only_curses, "curses is statically linked")]
    {
        if compile(&project, Curses::Wide, flags, "getstr(bytes)") {
            let error = traced(&project).spawn().unwrap_err();
            assert!(error.kind() == ErrorKind::Launch && error.message().contains(why), "{error}");
        }
    }
    if project.has("app") {
        project.write("a.keys", SCRIPT.replace("./app", "sh -c ./app\ncopy app"));
        project.keyproof(&["run", "a.keys"]).exits(1).says("cannot see into a statically linked curses");
    }
}

#[test]
fn only_curses_can_be_traced() {
    Project::new()
        .write("a.keys", "run true\ntrace x")
        .keyproof(&["run", "a.keys"])
        .exits(2)
        .says("`trace curses`");
}

/// Records `./app` as a user who types `keys`.
fn record(project: &Project, keys: &str) -> Terminal {
    let mut command = Command::new(binary());
    let mut user = command
        .args(["record", "-o", "a.keys", "./app"])
        .cwd(project.path(""))
        .size(160, 30)
        .spawn()
        .unwrap();
    user.expect("Name:").unwrap();
    user.type_text(keys).unwrap();
    user
}

#[test]
fn the_recorder_offers_it_and_warns_of_a_line_read_with_echo_off() {
    // The PIN is too short, and is shown too soon, for the recorder to take it for a password by itself.
    let body = r#"addstr("Name:"); getstr(bytes); noecho(); getstr(bytes); addstr(bytes); getch()"#;
    for (answer, reports) in [("y", 2), ("n", 0)] {
        let project = Project::new();
        if !compile(&project, Curses::Wide, &[], body) {
            return;
        }
        let mut user = record(&project, "Ada\n42\n\n");
        user.expect("Add `trace curses`").unwrap();
        user.type_text(&format!("{answer}\n")).unwrap();
        user.expect_exit(0).unwrap();
        let line = 1 + project.read("a.keys").lines().position(|line| line == "type \"42\"").unwrap();
        let screen = user.screen().unwrap().text();
        assert_eq!(screen.matches("may be a password").count(), 1, "{screen}");
        assert!(screen.contains(&format!("a.keys:{line}: ")), "{screen}");
        assert_eq!(project.read("snapshots/a.snap").matches("report: wgetnstr OK").count(), reports);
        project.keyproof(&["test"]).exits(0);
    }
}

#[test]
fn the_recorder_does_not_offer_it_where_it_would_report_nothing() {
    let project = Project::new();
    if compile(&project, Curses::Wide, &[], r#"addstr("Name:"); getch()"#) {
        record(&project, "\n").expect_exit(0).unwrap();
        assert!(!project.read("a.keys").contains("trace"));
    }
}
