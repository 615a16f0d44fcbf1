use super::*;

fn diagnosis(output: &str, exit: Option<Exit>) -> Option<String> {
    let mut tail = OutputTail::default();
    tail.feed(output.replace('\n', "\r\n").as_bytes());
    diagnose(&mut tail, State { exit, ..State::default() }, |_| true).map(|end| end.to_string())
}

fn killed(name: &str) -> Option<Exit> {
    Some(Exit::Signal(name.parse().unwrap()))
}

const fn code(code: i32) -> Option<Exit> {
    Some(Exit::Code(code))
}

const TRACEBACK: &str = "Traceback (most recent call last):\n  File \"a.py\", line 1\nKeyError: 3\n";

#[test]
fn a_signal_is_a_crash_unless_it_asks_the_program_to_end() {
    assert_eq!(diagnosis("", killed("SEGV")).unwrap(), "crashed: it was killed by SIGSEGV");
    for exit in [killed("KILL"), killed("PIPE"), killed("XCPU"), code(134), code(137), code(126), code(127)] {
        assert!(diagnosis("", exit).is_some(), "{exit:?}");
    }
    for exit in [killed("INT"), killed("TERM"), code(1), code(130), code(141), None] {
        assert_eq!(diagnosis("", exit), None, "{exit:?}");
    }
}

#[test]
fn a_signal_that_the_test_sent_is_no_crash() {
    for exit in [killed("KILL"), code(137)] {
        assert!(!is_crash(exit.unwrap(), &["KILL".parse().unwrap()]));
    }
}

#[test]
fn a_panic_whose_message_was_replaced_shows_in_the_exit_code() {
    assert_eq!(diagnosis("Oops", code(101)).unwrap(), "panicked: it exited with code 101");
}

#[test]
fn a_dead_thread_or_a_checkers_finding_counts_while_the_program_runs() {
    for (output, wanted) in [
        ("thread 'a' panicked at 'no luck', src/a.rs:3:9\n", "panicked at src/a.rs:3: no luck"),
        (
            "The application panicked (crashed).\nMessage:  \x1b[36mno luck\x1b[0m\nLocation: src/a.rs:3\n",
            "panicked at src/a.rs:3: no luck",
        ),
        ("WARNING: ThreadSanitizer: data race (pid=9)\n", "check: ThreadSanitizer: data race"),
        ("==9==WARNING: MemorySanitizer: use-of-uninitialized-value\n", "use-of-uninitialized-value"),
        ("==================\nWARNING: DATA RACE\nWrite at", "check: DATA RACE"),
        ("==9== Invalid read\n==9== ERROR SUMMARY: 2 errors from 1 contexts", "2 errors from 1 contexts"),
        ("Exception in thread \"pool\" java.lang.Error: x\n\tat A.run(A.java:1)\n", "java.lang.Error: x"),
    ] {
        let found = diagnosis(output, None).unwrap_or_default();
        assert!(found.ends_with(wanted), "{output}: {found}");
    }
}

#[test]
fn other_messages_count_only_with_a_failing_exit() {
    let chain = format!("{TRACEBACK}\nDuring handling:\n\n{}", TRACEBACK.replace("KeyError", "OSError"));
    for (output, wanted) in [
        (TRACEBACK, "panicked: KeyError: 3"),
        (&chain, "panicked: OSError: 3"),
        (&TRACEBACK.replace("):\n", "):\nfrom another thread\n"), "panicked: KeyError: 3"),
        (
            "  + Exception Group Traceback (most recent call last):\n  |   File \"a\"\n  | ExceptionGroup: x\n",
            "panicked: ExceptionGroup: x",
        ),
        ("panic: index out of range\n\ngoroutine 1 [running]:\n", "panicked: index out of range"),
        ("SIGSEGV: segmentation violation\nPC=0x1\n\ngoroutine 1 [syscall]:\n", "segmentation violation"),
        ("a.rb:3:in `f': no luck (RuntimeError)\n", "crashed at a.rb:3: no luck (RuntimeError)"),
        ("lua: a.lua:1: no luck\nstack traceback:\n", "crashed: lua: a.lua:1: no luck"),
        ("Fatal error: exception Not_found\n", "crashed: exception Not_found"),
    ] {
        let found = diagnosis(output, code(1)).unwrap_or_default();
        assert!(found.ends_with(wanted), "{output}: {found}");
        for exit in [None, code(0), killed("INT")] {
            assert_eq!(diagnosis(output, exit), None, "{output}: {exit:?}");
        }
    }
}

#[test]
fn an_abort_counts_by_its_message_where_the_signal_is_hidden() {
    for output in [
        "app: a.c:3: main: Assertion `x' failed.\n",
        "terminate called after throwing an instance of 'int'\n",
        "*** stack smashing detected ***: terminated\n",
        "free(): double free detected in tcache 2\n",
        "thread 'main' (7) has overflowed its stack\n",
        "bash: line 1:  77 Aborted                 (core dumped) ./app\n",
    ] {
        assert!(diagnosis(output, code(0)).is_some() && diagnosis(output, None).is_none(), "{output}");
    }
}

#[test]
fn ordinary_errors_and_talk_of_crashes_are_no_crash() {
    for output in [
        "usage: app FILE\n",
        "Error: no such file\n",
        "fatal error: a.h: No such file or directory\n",
        "  ERROR  cannot connect\n",
        "built with AddressSanitizer: yes\n",
        "==9== ERROR SUMMARY: 0 errors from 0 contexts\n",
        "Aborted!\n",
        "the reader panicked at the sight\n",
        "\x1b[1;1Hthread 'a' panicked at src/a.rs:3:9:\x1b[2;1Hdrawn in a pane",
        &TRACEBACK.replace("KeyError: 3", "KeyboardInterrupt"),
    ] {
        assert_eq!(diagnosis(output, code(1)), None, "{output}");
    }
}

#[test]
fn a_traceback_that_the_program_outlived_did_not_end_it() {
    let mut tail = OutputTail::default();
    tail.feed(TRACEBACK.as_bytes());
    tail.input_sent();
    assert_eq!(diagnose(&mut tail, State { exit: code(1), ..State::default() }, |_| true), None);
}
