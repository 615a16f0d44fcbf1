//! One C program, built against ncursesw and against this library, is given the same generated keys.
//! Another makes the same random drawing calls.
//!
//! PROPTEST_CASES sets how many cases run, and KEYPROOF_SEED which.

use keyproof::explore::{Comparison, Finding};
use keyproof::{Command, Step};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::build::{Program, needs, output, source};
use crate::known_differences::{COLS, DIFFERENCES, Input, Line, MARK, ROWS, Setup};

const QUICK_CASES: u64 = 100;
const MOST_FINDINGS: usize = 8;
const KEYS: &[&str] =
    &["Left", "Left", "Down", "KeypadEnter", "Up", "Home", "Delete", "F1", "F12", "Ctrl+Left"];

struct Programs {
    ours: Program,
    theirs: Program,
}

impl Programs {
    fn build(name: &str) -> Option<Programs> {
        let (ours, theirs) = Program::ours(&source(name)).zip(Program::theirs(&source(name)))?;
        // Later versions have mended some of the defects, and changed other things.
        let version =
            std::process::Command::new("pkg-config").args(["--modversion", "ncursesw"]).output().ok()?;
        needs("ncurses 6.4", version.stdout.starts_with(b"6.4")).then_some(Programs { ours, theirs })
    }

    fn compare(&self, setup: Setup, inputs: &[Input]) -> Option<Finding> {
        let steps: Vec<Step> = inputs.iter().map(|input| input.step(&setup)).collect();
        // Taking any input away could lead to a known difference, so only the end is ever cut off.
        let comparison = Comparison::new(&command(&self.ours, setup), &command(&self.theirs, setup));
        comparison.shrink_within(|_| false).steps(&steps).unwrap()
    }
}

fn cases_and_seed() -> (u64, u64) {
    let number = |name: &str, default: u64| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    (number("PROPTEST_CASES", QUICK_CASES), number("KEYPROOF_SEED", 1))
}

fn command(program: &Program, setup: Setup) -> Command {
    let flags = [
        ("wide", setup.wide),
        ("has_n", setup.n.is_some()),
        ("moves", setup.moves),
        ("bare", setup.bare),
        ("echo", !setup.noecho),
        ("keypad", setup.keypad),
        ("scroll", setup.scroll),
        ("region", setup.region),
        ("raw", setup.raw),
        ("nl", !setup.nonl),
        ("styled", setup.styled),
        ("text", setup.text),
        ("inchstr", setup.inchstr),
    ];
    let (n, (y, x), window) = (setup.n.unwrap_or(0), setup.at, setup.window);
    let mut command = program.on_terminal();
    command.args(flags.map(|(name, on)| format!("{name}={}", u8::from(on))));
    command.args(format!("n={n} y={y} x={x} window={window}").split(' '));
    command.size(setup.screen().0, setup.screen().1).env("ESCDELAY", "1").clone()
}

fn setup() -> impl Strategy<Value = Setup> {
    let (even, rare) = (any::<[bool; 8]>(), [prop::bool::weighted(0.2); 4]);
    let n = prop::option::weighted(0.7, prop_oneof![-2..12, 12..50]);
    (even, rare, n, (0..ROWS, 0..COLS), select(&[0, 0, 0, 1, 1, 2, 2, 3][..])).prop_map(
        |(
            [wide, moves, bare, keypad, scroll, nonl, text, inchstr],
            [noecho, region, raw, styled],
            n,
            at,
            window,
        )| Setup {
            wide,
            n,
            moves,
            bare,
            at,
            window,
            noecho,
            keypad,
            scroll,
            region,
            raw,
            nonl,
            styled,
            text,
            inchstr,
        },
    )
}

fn input() -> impl Strategy<Value = Input> {
    let chars = |chars: &'static str| select(chars.chars().map(Input::Char).collect::<Vec<_>>());
    prop_oneof![
        24 => chars("abcXYZ019 ~"),
        8 => chars("éßĄ日本😀"),
        2 => Just(MARK),
        5 => chars("\t\t\0\x01\x04\x08\x12\x16\x17\x1b\x03\x1c\x11\x13"),
        1 => select(&[0xFF, 0x80, 0xA9, 0xC3][..]).prop_map(Input::Stray),
        8 => Just(Input::Erase),
        1 => Just(Input::Kill),
        2 => select(&[Input::Enter, Input::Char('\n')][..]),
        4 => select(KEYS).prop_map(Input::Key),
    ]
}

/// Drops the inputs that would show a known difference, and ends the last line so that it is reported.
/// A resize, if asked for, is how the line ends.
fn permitted(setup: Setup, inputs: Vec<Input>, resize: bool) -> Vec<Input> {
    let mut line = Line::new(setup);
    let mut kept = Vec::new();
    let spelled_out = |input: Input| match input {
        Input::Key(_) if !setup.keypad => "\x1b[D".chars().map(Input::Char).collect(),
        _ => vec![input],
    };
    let ending = if resize { Input::Resize(2) } else { Input::Enter };
    for input in inputs.into_iter().flat_map(spelled_out).chain([ending, Input::Enter]) {
        if line.difference(input).is_none() {
            kept.push(line.take(input));
        }
    }
    kept
}

#[test]
fn generated_keys_give_the_same_strings_screens_cursors_and_bells() {
    let Some(programs) = Programs::build("lines.c") else { return };
    let (cases, seed) = cases_and_seed();
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
    let strategy = (setup(), prop::collection::vec(input(), 0..40), prop::bool::weighted(0.1));
    let (mut generated, mut sent, mut findings) = (0, 0, Vec::new());
    for case in 0..cases {
        let (setup, inputs, resize) = strategy.new_tree(&mut runner).unwrap().current();
        generated += inputs.len();
        let inputs = permitted(setup, inputs, resize);
        sent += inputs.len();
        if let Some(finding) = programs.compare(setup, &inputs) {
            findings.push(format!("case {case}, {setup:?}\n{finding}"));
        }
        if findings.len() == MOST_FINDINGS {
            break;
        }
    }
    assert!(findings.is_empty(), "{}", findings.join("\n\n"));
    println!("{cases} cases agree, with {sent} inputs");
    assert!(sent > generated * 3 / 4, "the exclusions left only {sent} of {generated} inputs");
}

#[test]
fn each_excluded_difference_is_real_and_is_the_one_named() {
    let Some(programs) = Programs::build("lines.c") else { return };
    for known in DIFFERENCES {
        let (mut setup, inputs) = (Setup::default(), known.example.1);
        known.example.0(&mut setup);
        let mut line = Line::new(setup);
        let met =
            inputs.iter().find_map(|&input| line.difference(input).or_else(|| (line.take(input), None).1));
        assert_eq!(met.map(|met| met.name), Some(known.name));
        assert!(programs.compare(setup, inputs).is_some(), "no difference: {}", known.name);
    }
}

#[test]
fn random_drawing_gives_the_same_results_cursors_and_cells() {
    let Some(programs) = Programs::build("drawing.c") else { return };
    let (cases, seed) = cases_and_seed();
    let [ours, theirs] = [programs.ours, programs.theirs].map(|program| {
        output(std::process::Command::new(program.path()).args([seed.to_string(), cases.to_string()]))
    });
    let (ours, theirs): (Vec<&str>, Vec<&str>) = (ours.lines().collect(), theirs.lines().collect());
    if let Some(at) = (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at)) {
        let start = ours[..at].iter().rposition(|line| line.starts_with("case ")).unwrap_or(0);
        panic!("{}\nours:   {:?}\ntheirs: {:?}", ours[start..at].join("\n"), ours.get(at), theirs.get(at));
    }
    let calls = ours.iter().filter(|line| line.starts_with("  window ")).count() as u64;
    println!("{cases} cases agree, with {calls} calls");
    assert!(calls > cases * 30 && !ours.contains(&"crashed"), "only {calls} calls were made");
}
