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
            hidden_timer: false,
            inter_byte_timer: None,
            since,
            runs,
            time_queued: ms(0),
        }
    }

    fn sample(&self, at: u64, threads: &[Thread]) -> Sample {
        Sample {
            at: self.zero + ms(at),
            threads: threads.to_vec(),
            never_rests: false,
            at_rest: threads.iter().all(Thread::asleep),
            kernel_cannot_tell: false,
            unread_input: false,
            exited: false,
            stopped: false,
            raw: true,
            drawing: false,
            written: 1,
        }
    }

    fn ask(&mut self, goal: Goal, sample: &Sample) -> bool {
        self.verdict(goal, sample).is_ok()
    }

    fn verdict(&mut self, goal: Goal, sample: &Sample) -> Settled {
        let mut sample = sample.clone();
        self.judge.observe(&mut sample);
        self.judge.check(goal, &sample)
    }

    /// The first time at which a lone thread that wakes every `tick` meets the goal.
    fn ticks_until(&mut self, goal: Goal, activity: Activity, tick: u64) -> Option<u64> {
        (0..9000).step_by(2).find(|&at| {
            let thread = self.thread(1, activity, Some(tick), at / tick * tick, at / tick);
            let sample = self.sample(at, &[thread]);
            self.ask(goal, &sample)
        })
    }
}

#[test]
fn a_reader_with_no_timer_is_stable_at_once() {
    let mut play = Play::new();
    let sample = play.sample(0, &[play.thread(1, Activity::Terminal, None, 0, 1)]);
    assert!(play.ask(Goal::Stable, &sample));
    assert!(!play.ask(Goal::Waiting, &Sample { unread_input: true, ..sample.clone() }));
    assert!(!play.ask(Goal::Stable, &Sample { drawing: true, ..sample }));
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
    assert!(!play.ask(Goal::Stable, &play.sample(0, &overdue)));
    assert!(!play.ask(Goal::Stable, &play.sample(5000, &overdue)));
}

#[test]
fn a_loop_of_short_sleeps_is_work_until_it_has_lasted() {
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 16), Some(2400));
    assert_eq!(Play::new().ticks_until(Goal::Waiting, Activity::Sleep, 500).map(|at| at / 100), Some(55));

    let mut blocks = Play::new();
    assert!(
        blocks.ask(Goal::Waiting, &blocks.sample(0, &[blocks.thread(1, Activity::Terminal, None, 0, 1)]))
    );
    assert_eq!(blocks.ticks_until(Goal::Waiting, Activity::Sleep, 16).map(|at| at / 100), Some(55));
}

#[test]
fn a_longer_timer_counts_only_while_there_is_no_answer() {
    assert_eq!(Play::new().ticks_until(Goal::Stable, Activity::Terminal, 1000), Some(1000));
    let mut play = Play::new();
    play.judge.screen_changed(play.zero);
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
    assert!(!play.ask(Goal::Stable, &play.sample(0, &program(&play, 0, 1))));
    assert!(play.ask(Goal::Stable, &play.sample(1000, &program(&play, 1000, 2))));
    play.judge.input_sent(play.zero + ms(1001), false);
    assert!(play.ask(Goal::Stable, &play.sample(1002, &program(&play, 1000, 2))));
}

#[test]
fn the_key_after_a_lone_escape_waits_for_the_escape_timer() {
    let mut play = Play::new();
    play.judge.input_sent(play.zero, true);
    assert!(
        !play.ask(Goal::Waiting, &play.sample(1, &[play.thread(1, Activity::Terminal, Some(1000), 1, 1)]))
    );
    assert!(
        play.ask(Goal::Waiting, &play.sample(1001, &[play.thread(1, Activity::Terminal, None, 1001, 2)]))
    );
}

#[test]
fn a_long_sleep_takes_a_signal_but_a_frame_only_after_an_expect() {
    let mut play = Play::new();
    let sample = play.sample(1, &[play.thread(1, Activity::Sleep, Some(100_000), 0, 1)]);
    assert!(play.ask(Goal::Interruptible, &sample));
    assert!(!play.ask(Goal::Stable, &sample));
    play.judge.expect_passed(play.zero);
    assert!(play.ask(Goal::Stable, &sample));
}

#[test]
fn load_does_not_use_up_patience() {
    let mut play = Play::new();
    let running = play.thread(1, Activity::Running, None, 0, 1);
    let time_queued = Thread { time_queued: ms(2000), ..running };
    assert!(!play.ask(Goal::Interruptible, &play.sample(3000, std::slice::from_ref(&time_queued))));
    assert!(play.ask(Goal::Interruptible, &play.sample(4400, &[time_queued])));
}

#[test]
fn where_the_kernel_cannot_tell_a_frame_needs_the_quiet_window_after_the_last_change() {
    let mut play = Play::new();
    let blind = |play: &Play, at| Sample { kernel_cannot_tell: true, ..play.sample(at, &[]) };
    play.judge.screen_changed(play.zero + ms(100));
    assert!(!play.ask(Goal::Stable, &blind(&play, 299)));
    assert!(play.ask(Goal::Stable, &blind(&play, 300)));
}

#[test]
fn a_wake_up_for_some_other_event_does_not_end_a_debounce() {
    let mut play = Play::new();
    let mut stable = |at, timer, since, runs| {
        let sample = play.sample(at, &[play.thread(1, Activity::Terminal, timer, since, runs)]);
        play.ask(Goal::Stable, &sample)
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
        assert!(play.ask(Goal::Waiting, &play.sample(0, std::slice::from_ref(&reader))));
        play.judge.input_sent(play.zero, false);
        play.judge.screen_changed(play.zero);
        let stable_at = (0..9000).step_by(100).find(|&at| {
            let worker = play.thread(2, activity, Some(nap), at / nap * nap, at / nap);
            play.ask(Goal::Stable, &play.sample(at, &[reader.clone(), worker]))
        });
        assert_eq!(stable_at, Some(2400 / nap * nap));
    }
}

#[test]
fn a_loop_of_new_sleeping_processes_is_waited_for_once() {
    let mut play = Play::new();
    let program = |play: &Play, tid, at| {
        play.sample(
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
    answered.judge.screen_changed(answered.zero);
    assert_eq!(answered.ticks_until(Goal::Waiting, Activity::Terminal, 80), Some(160));
}

#[test]
fn a_program_that_polls_still_does_after_blocking_for_an_escape_sequence() {
    let mut play = Play::new();
    play.ticks_until(Goal::Waiting, Activity::Sleep, 16).unwrap();
    play.judge.input_sent(play.zero + ms(3000), true);
    assert!(
        !play.ask(
            Goal::Waiting,
            &play.sample(3000, &[play.thread(1, Activity::Terminal, Some(25), 3000, 500)])
        )
    );
    assert!(
        play.ask(Goal::Waiting, &play.sample(4200, &[play.thread(1, Activity::Sleep, Some(16), 4200, 600)]))
    );
}

#[test]
fn a_program_driven_by_signals_is_watched() {
    let mut play = Play::new();
    let paused = [play.thread(1, Activity::Signal, None, 0, 1)];
    assert!(!play.ask(Goal::Waiting, &play.sample(0, &paused)));
    assert!(play.ask(Goal::Waiting, &play.sample(2400, &paused)));

    let mut play = Play::new();
    let alarmed = [Thread { hidden_timer: true, ..play.thread(1, Activity::Terminal, None, 0, 1) }];
    assert!(!play.ask(Goal::Stable, &play.sample(0, &alarmed)));
    assert!(play.ask(Goal::Stable, &play.sample(150, &alarmed)));
}

#[test]
fn a_program_that_has_not_settled_is_held_up_by_a_named_rule() {
    let held_up = |activity, timer, lone_escape, change: fn(&mut Sample)| {
        let mut play = Play::new();
        play.judge.input_sent(play.zero, lone_escape);
        let mut sample = play.sample(0, &[play.thread(1, activity, timer, 0, 1)]);
        change(&mut sample);
        play.verdict(Goal::Stable, &sample).unwrap_err()
    };
    assert_eq!(held_up(Activity::Running, None, false, |_| ()), HeldUp::Running);
    assert_eq!(held_up(Activity::Child, None, false, |_| ()), HeldUp::NotReading { raw: true });
    assert_eq!(held_up(Activity::Terminal, Some(1000), true, |_| ()), HeldUp::EscapeTimer);
    assert_eq!(held_up(Activity::Terminal, Some(300), false, |_| ()), HeldUp::ShortTimer);
    assert_eq!(held_up(Activity::Terminal, Some(1000), false, |_| ()), HeldUp::AnswerOnTimer);
    assert_eq!(held_up(Activity::Terminal, None, false, |it| it.unread_input = true), HeldUp::UnreadInput);
    assert_eq!(held_up(Activity::Terminal, None, false, |it| it.drawing = true), HeldUp::SynchronizedUpdate);
    assert_eq!(
        held_up(Activity::Hidden, None, false, |it| it.kernel_cannot_tell = true),
        HeldUp::ScreenChanged
    );
}

#[test]
fn after_an_expect_a_sleep_is_waited_for_only_if_it_ends_in_time() {
    let waits_for = |timeout, since, timer| {
        let mut play = Play::new();
        play.judge.timeout = ms(timeout);
        play.judge.expect_passed(play.zero);
        let sample = play.sample(since, &[play.thread(1, Activity::Sleep, Some(timer), since, 1)]);
        !play.ask(Goal::Stable, &sample)
    };
    assert!(waits_for(10_000, 0, 4000) && waits_for(60_000, 8000, 9000));
    assert!(!waits_for(3000, 0, 4000) && !waits_for(10_000, 8000, 4000) && !waits_for(60_000, 0, 10_000));
}

#[test]
fn a_key_waits_for_the_inter_byte_timer() {
    let mut play = Play::new();
    let reader =
        [Thread { inter_byte_timer: Some(ms(100)), ..play.thread(1, Activity::Terminal, None, 0, 1) }];
    assert_eq!(play.verdict(Goal::Waiting, &play.sample(110, &reader)), Err(HeldUp::InterByteTimer));
    assert!(play.ask(Goal::Waiting, &play.sample(165, &reader)));
}

#[test]
fn a_stopped_program_has_settled_unless_something_is_about_to_wake() {
    let mut play = Play::new();
    let program =
        [play.thread(1, Activity::Stopped, None, 0, 1), play.thread(2, Activity::Sleep, Some(500), 0, 1)];
    assert!(!play.ask(Goal::Stable, &Sample { stopped: true, ..play.sample(0, &program) }));
    assert!(play.ask(Goal::Stable, &Sample { stopped: true, ..play.sample(0, &program[..1]) }));
}

#[test]
fn a_job_that_an_input_may_have_started_is_waited_for_longer_than_one_from_the_start() {
    let waited_out_at = |had_input| {
        let mut play = Play::new();
        play.judge.had_input = had_input;
        let program =
            [play.thread(1, Activity::Terminal, None, 0, 1), play.thread(2, Activity::Running, None, 0, 1)];
        (0..10_000).step_by(100).find(|&at| {
            let sample = play.sample(at, &program);
            !play.ask(Goal::Stable, &sample) && play.judge.has_waited_out_detached_jobs(&sample)
        })
    };
    assert_eq!((waited_out_at(false), waited_out_at(true)), (Some(2400), Some(8000)));
}
