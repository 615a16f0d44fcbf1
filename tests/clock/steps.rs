//! How much time each step lets pass, and what the program sees of it.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::{Duration, Instant, UNIX_EPOCH};

use keyproof::{Clock, Command, ErrorKind};

use super::{compile, has_virtual_clock, virtual_sh};
use crate::support::{Project, has, sh};

/// Shows the time at which each key comes.
const STOPWATCH: &str = r#"stty raw -echo; while head -c1 >/dev/null; do printf '%s ' $(date +%S.%3N); done"#;

const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn first_row(command: &Command) -> String {
    command.spawn().unwrap().screen().unwrap().row_text(0)
}

#[test]
fn keys_frames_and_sleeps_each_take_their_time() {
    let Some(mut command) = virtual_sh(STOPWATCH) else { return };
    let mut terminal = command.size(80, 2).spawn().unwrap();
    terminal.press("a b").unwrap();
    terminal.snap("a second after b").unwrap();
    terminal.expect_not("no more time").unwrap();
    terminal.press("Esc c").unwrap();
    terminal.sleep(ms(30_000)).unwrap();
    terminal.press("d").unwrap();
    assert_eq!(terminal.screen().unwrap().row_text(0), "00.000 00.050 01.050 02.100 32.150");

    let mut terminal = command.key_delay(ms(7)).snap_delay(ms(200)).spawn().unwrap();
    terminal.snap("start").unwrap();
    terminal.press("a b").unwrap();
    assert_eq!(terminal.screen().unwrap().row_text(0), "00.200 00.207");
}

#[test]
fn the_delays_also_pass_on_the_real_clock_and_are_no_part_of_the_timeout() {
    let mut terminal = sh("cat").key_delay(ms(300)).snap_delay(ms(2500)).timeout(ms(2000)).spawn().unwrap();
    let began = Instant::now();
    terminal.press("a b").unwrap();
    assert!(began.elapsed() >= ms(300));
    assert_eq!(terminal.screen().unwrap().row_text(0), "ab");
    assert!(began.elapsed() >= ms(2800));
}

#[test]
fn a_day_passes_at_once_and_timers_fire_in_order() {
    let Some(command) = virtual_sh("for t in 7h 1h 23h 2; do (sleep $t; date +%T) & done; read x") else {
        return;
    };
    let mut terminal = command.spawn().unwrap();
    terminal.sleep(Duration::from_secs(24 * 3600)).unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..4], ["12:00:02", "13:00:00", "19:00:00", "11:00:00"]);
}

#[test]
fn an_expect_stops_at_the_timer_that_makes_it_true() {
    let script = r#"stty -icanon -echo; head -c1; sleep 0.01; printf flash; sleep 0.01; printf '\r\033[K'
                    (sleep 3.25; echo late) & head -c1; date +%S.%3N"#;
    let Some(command) = virtual_sh(script) else { return };
    let mut terminal = command.spawn().unwrap();
    terminal.press("a").unwrap();
    terminal.expect("flash").unwrap();
    terminal.expect("late").unwrap();
    terminal.press("b").unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..2], ["late", "b03.270"]);
}

#[test]
fn an_expect_that_can_never_hold_fails_at_once() {
    let Some(mut command) = virtual_sh("read x") else { return };
    let error = command.timeout(Duration::from_secs(24 * 3600)).spawn().unwrap().expect("never").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unmet);
    assert!(error.to_string().contains("no timer is set, so nothing more can happen"), "{error}");
}

#[test]
fn the_timeout_bounds_the_programs_time_and_real_time() {
    let Some(command) = virtual_sh("sleep 100") else { return };
    let error = command.spawn().unwrap().press("a").unwrap_err().to_string();
    assert!(
        error.contains("not waiting for input") && error.contains("next timer is due 90s later"),
        "{error}"
    );

    let mut computing = virtual_sh("while :; do :; done").unwrap().timeout(ms(300)).spawn().unwrap();
    for error in [computing.snap("s").unwrap_err(), computing.sleep(ms(1)).unwrap_err()] {
        assert!(error.message().contains("still running, so its time cannot move"), "{error}");
    }
    computing.signal("TERM").unwrap();
}

#[test]
fn a_look_that_does_not_block_asks_for_input() {
    let project = Project::new();
    let Some(game) = compile(&project, "game") else { return };
    for how in ["poll", "select", "epoll", "fionread", "nonblock", "vmin"] {
        let mut terminal = Command::new(&game).arg(how).clock(Clock::Virtual).spawn().unwrap();
        terminal.press("a b").unwrap();
        terminal.snap("a second later").unwrap();
        terminal.press("c").unwrap();
        assert_eq!(terminal.screen().unwrap().row_text(0), "a1 b2 c12", "{how}");
    }
}

#[test]
fn a_loop_that_never_asks_is_framed_at_the_timeout() {
    let Some(command) = virtual_sh(r#"while :; do printf '\r%s' $(date +%M:%S); sleep 1; done"#) else {
        return;
    };
    let mut terminal = command.spawn().unwrap();
    assert_eq!(terminal.screen().unwrap().row_text(0), "00:10");
    terminal.sleep(ms(60_000)).unwrap();
    assert_eq!(terminal.screen().unwrap().row_text(0), "01:10");
}

#[test]
fn a_query_is_answered_before_the_shortest_timeout() {
    if !has("bash") || !has_virtual_clock() {
        return;
    }
    let script = r#"stty -echo -icanon; for i in {1..30}; do printf '\e[6n'; read -t 0.001 -d R || exit; done; echo ok"#;
    assert_eq!(first_row(Command::new("bash").args(["-c", script]).clock(Clock::Virtual)), "ok");
}

#[test]
fn long_input_and_output_take_no_time() {
    let Some(mut command) = virtual_sh("head -c 300000 | wc -c; seq 50000; date +%S.%3N") else { return };
    let mut terminal = command.stty("-icanon -echo").spawn().unwrap();
    terminal.paste(&"0123456789".repeat(30_000)).unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[3..5], ["50000", "00.000"]);
}

#[test]
fn the_date_the_zone_and_the_times_of_copies_are_fixed() {
    let project = Project::new();
    project.write("data/file", "");
    let Some(mut command) = virtual_sh("echo $(date +%F_%T%z) $(stat -c %Y data data/file . ~ | uniq)")
    else {
        return;
    };
    command.copy(project.path("data"));
    assert_eq!(first_row(&command), "2025-01-01_12:00:00+0000 1735732800");
    command.clock(Clock::VirtualFrom(UNIX_EPOCH + Duration::from_secs(4_102_444_800))).env("TZ", "XYZ-2");
    assert_eq!(first_row(&command), "2100-01-01_02:00:00+0200 4102444800");
    assert_eq!(
        command.clock(Clock::VirtualFrom(UNIX_EPOCH - ms(1))).spawn().unwrap_err().kind(),
        ErrorKind::Invalid
    );
}

#[test]
fn the_seed_decides_the_randomness() {
    let script = "for i in 1 2; do od -An -N4 -tx4 /dev/urandom; done | tr -d '\n'";
    let Some(mut command) = virtual_sh(script) else { return };
    // These bytes are in users' snapshots.
    assert_eq!(first_row(&command), " 08f75f01 4c97910f");
    assert_ne!(first_row(command.clone().seed(1)), first_row(command.seed(0)));
}

#[test]
fn a_servers_answer_is_not_overtaken_by_the_clients_timeout() {
    if !has("bash") || !has_virtual_clock() {
        return;
    }
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = server.local_addr().unwrap().port();
    let client = format!(
        "exec 3<>/dev/tcp/127.0.0.1/{port}; read -t 60 -u 3 && echo $REPLY; exec 3<&-; sleep 1h; echo done"
    );
    let mut command = Command::new("bash");
    let mut terminal =
        command.args(["-c", &client]).clock(Clock::Virtual).timeout(ms(7_200_000)).spawn().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let (mut connection, _) = server.accept().unwrap();
            // This is the server's slowness, which the client's clock must not outrun.
            std::thread::sleep(ms(300));
            connection.write_all(b"hello\n").unwrap();
            assert_eq!(connection.read(&mut [0]).unwrap(), 0);
        });
        // Once the connection is closed, an hour takes no time again.
        terminal.expect_exit(0).unwrap();
    });
    assert_eq!(terminal.screen().unwrap().rows()[..2], ["hello", "done"]);
}

#[test]
fn an_asciicast_is_timed_by_the_program() {
    if !has_virtual_clock() {
        return;
    }
    let project = Project::new();
    project.write("a.keys", "run sh -c 'read x; sleep 0.25; printf late; read x'\nclock virtual\nstty -echo\nsleep 2s\npress Enter\nsnap s\n");
    project.keyproof(&["run", "--cast", "a.cast", "a.keys"]).exits(0);
    let cast = project.read("a.cast");
    let events: Vec<&str> = cast.lines().skip(1).collect();
    assert_eq!(events[..3], [r#"[2.0,"i","\r"]"#, r#"[2.25,"o","late"]"#, r#"[3.0,"m","s"]"#]);
}

#[test]
fn the_real_clock_suggests_the_virtual_one_where_it_must_guess() {
    const HINT: &str = "`clock virtual`";
    if !has("bash") {
        return;
    }
    let hints = |script: &str, args: &[&str]| {
        Project::new()
            .write("a.keys", script)
            .keyproof(&[&["test", "--update"], args].concat())
            .text
            .matches(HINT)
            .count()
    };
    let ticking = "run bash -c 'while :; do read -t 0.02; done'\nsnap\nsnap\n";
    assert_eq!(hints(ticking, &[]), 1);
    assert_eq!(hints(&format!("clock real\n{ticking}"), &[]), 0);
    assert_eq!(hints("run cat\nsnap\n", &[]), 0);
    assert_eq!(hints("run date +%N\n", &["--repeat", "2"]), 1);
    assert_eq!(
        hints("run bash -c 'while :; do read -t 0.02; printf \"\\r$RANDOM\"; done'\ntimeout 2s\n", &[]),
        1
    );
}
