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
        Thread {
            pid: 1,
            tid,
            name,
            activity,
            timer: timer.map(ms),
            catches_alarm: false,
            since,
            runs,
            starved: ms(0),
        }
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
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 16), Some(2400));
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 500).map(|at| at / 100), Some(55));

    let mut blocks = Play::new();
    assert!(blocks.ask(Goal::Waiting, &blocks.look(0, &[blocks.thread(1, Activity::Terminal, None, 0, 1)])));
    assert_eq!(blocks.ticks_until(Goal::Waiting, Activity::Sleep, 16).map(|at| at / 100), Some(55));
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
    assert!(play.ask(Goal::Interruptible, &play.look(4400, &[starved])));
}

#[test]
fn a_blind_look_needs_the_quiet_window_after_the_last_change() {
    let mut play = Play::new();
    let blind = |play: &Play, at| Look { blind: true, ..play.look(at, &[]) };
    play.judge.picture_changed(play.zero + ms(100));
    assert!(!play.ask(Goal::Stable, &blind(&play, 299)));
    assert!(play.ask(Goal::Stable, &blind(&play, 300)));
}

#[test]
fn a_wake_up_for_some_other_event_does_not_end_a_debounce() {
    let mut play = Play::new();
    let mut stable = |at, timer, since, runs| {
        let look = play.look(at, &[play.thread(1, Activity::Terminal, timer, since, runs)]);
        play.ask(Goal::Stable, &look)
    };
    assert!(!stable(0, Some(300), 0, 1));
    assert!(!stable(200, Some(280), 20, 2));
    assert!(!stable(310, Some(280), 40, 3));
    assert!(stable(320, None, 320, 4));
}

#[test]
fn a_worker_is_followed_through_several_sleeps_but_not_for_ever() {
    for (activity, nap) in [(Activity::Sleep, 100), (Activity::Sleep, 500), (Activity::Thread, 500)] {
        let mut play = Play::new();
        let reader = play.thread(1, Activity::Terminal, None, 0, 1);
        assert!(play.ask(Goal::Waiting, &play.look(0, std::slice::from_ref(&reader))));
        play.judge.input_sent(play.zero, false);
        play.judge.picture_changed(play.zero);
        let stable_at = (0..9000).step_by(100).find(|&at| {
            let worker = play.thread(2, activity, Some(nap), at / nap * nap, at / nap);
            play.ask(Goal::Stable, &play.look(at, &[reader.clone(), worker]))
        });
        assert_eq!(stable_at, Some(2400 / nap * nap));
    }
}

#[test]
fn a_loop_of_new_sleeping_processes_becomes_routine() {
    let mut play = Play::new();
    let program = |play: &Play, tid, at| {
        play.look(
            at,
            &[
                play.thread(1, Activity::Terminal, None, 0, 1),
                play.thread(tid, Activity::Sleep, Some(1000), at, 1),
            ],
        )
    };
    assert!(!play.ask(Goal::Stable, &program(&play, 2, 0)));
    assert!(play.ask(Goal::Stable, &program(&play, 3, 1000)));
    play.judge.input_sent(play.zero + ms(2000), false);
    assert!(play.ask(Goal::Stable, &program(&play, 4, 2000)));
}

#[test]
fn a_tick_may_hide_the_escape_timer_until_there_is_an_answer() {
    let mut silent = Play::new();
    silent.judge.input_sent(silent.zero, true);
    assert_eq!(silent.ticks_until(Goal::Waiting, Activity::Terminal, 80), Some(1200));
    let mut answered = Play::new();
    answered.judge.input_sent(answered.zero, true);
    answered.judge.picture_changed(answered.zero);
    assert_eq!(answered.ticks_until(Goal::Waiting, Activity::Terminal, 80), Some(160));
}

#[test]
fn a_program_that_polls_still_does_after_blocking_for_an_escape_sequence() {
    let mut play = Play::new();
    play.ticks_until(Goal::Waiting, Activity::Sleep, 16).unwrap();
    play.judge.input_sent(play.zero + ms(3000), true);
    assert!(
        !play
            .ask(Goal::Waiting, &play.look(3000, &[play.thread(1, Activity::Terminal, Some(25), 3000, 500)]))
    );
    assert!(
        play.ask(Goal::Waiting, &play.look(4200, &[play.thread(1, Activity::Sleep, Some(16), 4200, 600)]))
    );
}

#[test]
fn a_program_driven_by_signals_is_watched() {
    let mut play = Play::new();
    let paused = [play.thread(1, Activity::Signal, None, 0, 1)];
    assert!(!play.ask(Goal::Waiting, &play.look(0, &paused)));
    assert!(play.ask(Goal::Waiting, &play.look(2400, &paused)));

    let mut play = Play::new();
    let alarmed = [Thread { catches_alarm: true, ..play.thread(1, Activity::Terminal, None, 0, 1) }];
    assert!(!play.ask(Goal::Stable, &play.look(0, &alarmed)));
    assert!(play.ask(Goal::Stable, &play.look(150, &alarmed)));
}
