use super::*;

/// Plays a one-process program to a judge on a made-up clock.
struct Play {
    judge: Judge,
    zero: Instant,
}

const fn ms(n: u64) -> Duration {
    Duration::from_millis(n)
}

impl Play {
    fn new() -> Self {
        let zero = Instant::now();
        Self { judge: Judge::new(Settle::Kernel, ms(10_000), false, zero), zero }
    }

    /// A thread that began its `runs`th wait at `since`.
    fn thread(&self, tid: u32, activity: Activity, timer: Option<u64>, since: u64, runs: u64) -> Thread {
        let (name, since) = ("app".into(), self.zero + ms(since));
        Thread { pid: 1, tid, name, activity, timer: timer.map(ms), since, runs, starved: ms(0) }
    }

    fn look(&self, at: u64, threads: &[Thread]) -> Look {
        Look {
            at: self.zero + ms(at),
            threads: threads.to_vec(),
            still: threads.iter().all(Thread::asleep),
            blind: false,
            unread: false,
            exited: false,
            raw: true,
            drawing: false,
            written: 1,
        }
    }

    fn ask(&mut self, goal: Goal, look: &Look) -> bool {
        self.judge.observe(look);
        self.judge.met(goal, look)
    }

    /// The first time at which a lone thread that wakes every `tick` meets the goal.
    fn ticks_until(&mut self, goal: Goal, activity: Activity, tick: u64) -> Option<u64> {
        (0..9000).step_by(2).find(|&at| {
            let thread = self.thread(1, activity, Some(tick), at / tick * tick, at / tick);
            let look = self.look(at, &[thread]);
            self.ask(goal, &look)
        })
    }
}

#[test]
fn a_reader_with_no_timer_is_stable_at_once() {
    let mut play = Play::new();
    let look = play.look(0, &[play.thread(1, Activity::Terminal, None, 0, 1)]);
    assert!(play.ask(Goal::Stable, &look));
    assert!(!play.ask(Goal::Waiting, &Look { unread: true, ..look.clone() }));
    assert!(!play.ask(Goal::Stable, &Look { drawing: true, ..look }));
}

#[test]
fn a_tick_delays_a_frame_but_not_a_key() {
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Terminal, 16), Some(0));
    assert_eq!(Play::new().ticks_until(Goal::Stable, Activity::Terminal, 16), Some(150));
    assert_eq!(Play::new().ticks_until(Goal::Stable, Activity::Terminal, 250), Some(250));
}

#[test]
fn time_alone_does_not_run_a_timer_out() {
    let mut play = Play::new();
    let overdue = [play.thread(1, Activity::Terminal, Some(30), 0, 1)];
    assert!(!play.ask(Goal::Stable, &play.look(0, &overdue)));
    assert!(!play.ask(Goal::Stable, &play.look(5000, &overdue)));
}

#[test]
fn a_loop_of_short_sleeps_is_work_until_it_has_lasted() {
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 16), Some(2000));
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 500), None);
}

#[test]
fn a_longer_timer_counts_only_while_there_is_no_answer() {
    assert_eq!(Play::new().ticks_until(Goal::Stable, Activity::Terminal, 1000), Some(1000));
    let mut play = Play::new();
    play.judge.picture_changed(play.zero);
    assert_eq!(play.ticks_until(Goal::Stable, Activity::Terminal, 1000), Some(0));
}

#[test]
fn a_clock_thread_is_waited_for_once() {
    let mut play = Play::new();
    let program = |play: &Play, since, runs| {
        [
            play.thread(1, Activity::Terminal, None, 0, 1),
            play.thread(2, Activity::Sleep, Some(1000), since, runs),
        ]
    };
    assert!(!play.ask(Goal::Stable, &play.look(0, &program(&play, 0, 1))));
    assert!(play.ask(Goal::Stable, &play.look(1000, &program(&play, 1000, 2))));
    play.judge.input_sent(play.zero + ms(1001), false);
    assert!(play.ask(Goal::Stable, &play.look(1002, &program(&play, 1000, 2))));
}

#[test]
fn the_key_after_a_lone_escape_waits_for_the_escape_timer() {
    let mut play = Play::new();
    play.judge.input_sent(play.zero, true);
    assert!(!play.ask(Goal::Waiting, &play.look(1, &[play.thread(1, Activity::Terminal, Some(1000), 1, 1)])));
    assert!(play.ask(Goal::Waiting, &play.look(1001, &[play.thread(1, Activity::Terminal, None, 1001, 2)])));
}

#[test]
fn a_long_sleep_takes_a_signal_but_a_frame_only_after_an_expect() {
    let mut play = Play::new();
    let look = play.look(1, &[play.thread(1, Activity::Sleep, Some(100_000), 0, 1)]);
    assert!(play.ask(Goal::Interruptible, &look));
    assert!(!play.ask(Goal::Stable, &look));
    play.judge.vouch();
    assert!(play.ask(Goal::Stable, &look));
}

#[test]
fn load_does_not_use_up_patience() {
    let mut play = Play::new();
    let running = play.thread(1, Activity::Running, None, 0, 1);
    let starved = Thread { starved: ms(2000), ..running };
    assert!(!play.ask(Goal::Interruptible, &play.look(3000, std::slice::from_ref(&starved))));
    assert!(play.ask(Goal::Interruptible, &play.look(4000, &[starved])));
}

#[test]
fn a_blind_look_needs_the_quiet_window_after_the_last_change() {
    let mut play = Play::new();
    let blind = |play: &Play, at| Look { blind: true, ..play.look(at, &[]) };
    play.judge.picture_changed(play.zero + ms(100));
    assert!(!play.ask(Goal::Stable, &blind(&play, 299)));
    assert!(play.ask(Goal::Stable, &blind(&play, 300)));
}
