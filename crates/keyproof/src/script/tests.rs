use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::keyword::{Keyword, SetupKeyword, StepKeyword};
use super::*;
use crate::error::ErrorKind;
use crate::model::{Expectation, Pattern};

fn parse(text: &str) -> Result<Script> {
    Script::parse(text, Path::new("t.keys"))
}

fn refusal(line: &str) -> String {
    parse(&format!("run cat\n{line}")).unwrap_err().to_string()
}

#[test]
fn words_split_as_in_a_shell_with_nothing_expanded() {
    let script = parse(r#"RUN  a\ b $HOME '\n "x"' "\e\x41\u{e9}\t"x a#b "" # comment"#).unwrap();
    assert_eq!(script.setup.program, "a b");
    assert_eq!(script.setup.args, ["$HOME", r#"\n "x""#, "\x1bAé\tx", "a#b", ""]);
}

#[test]
fn every_step_is_shown_as_it_is_written() {
    let lines = [
        r#"type "a \"b\"\n""#,
        r##"press a Ctrl+Alt+Left*3 Erase Kill Eof * **2 "#" "\\" Space F24"##,
        r#"paste "x\ty""#,
        r#"send "\e[A\xff""#,
        "click 1,2",
        "drag 1,2 3,4",
        "scroll up 0,0",
        "scroll down 5,6",
        "resize 100x30",
        "signal TERM",
        "sleep 200ms",
        r#"expect "not""#,
        r"expect /a\/b # \d/",
        r#"expect not "x""#,
        "expect cursor 0,11",
        "expect bells 2",
        "expect report /OK/",
        "expect exit",
        "expect exit 3",
        "expect exit SIGSEGV",
        "expect restored",
        r#"click "Save""#,
        "click /1,2/",
        "click right 1,2",
        r#"click double Ctrl+Shift+left "a b""#,
        r#"drag middle "a" 3,4"#,
        "hover Alt+1,2",
        "scroll Ctrl+down /x/",
        "focus in",
        "focus out",
        "type env PASSWORD",
        r#"expect "bad" bold fg=#ff0000 link=a:b within 30s"#,
        r#"expect not "bad" reverse"#,
        r#"expect file "a b" /x/"#,
        "expect file ~/.history within 1s",
        "expect not file a",
        r#"expect not stderr "x""#,
        r#"expect last report "x""#,
        r#"expect cursor "x""#,
        "expect cursor bar",
        "expect cursor hidden",
        "expect exit within 60s",
        "attach file a",
        "attach scrollback",
        "snap",
        r#"snap "two words""#,
    ];
    for line in lines {
        assert_eq!(line.parse::<Step>().unwrap().to_string(), line);
    }
}

#[test]
fn modifiers_may_stand_before_any_word_of_a_mouse_step() {
    for line in ["Ctrl+click 1,2", "click ctrl+1,2", "click Ctrl+ 1,2", "click left Ctrl+1,2"] {
        assert_eq!(line.parse::<Step>().unwrap().to_string(), "click Ctrl+left 1,2");
        assert_eq!(parse(&format!("run cat\n{line}")).unwrap().steps[0].item, line.parse().unwrap());
    }
}

#[test]
fn a_line_of_the_first_release_keeps_its_meaning_though_it_has_a_newer_keyword() {
    for (line, meaning) in [
        ("type env", r#"type "env""#),
        ("type env # the command", r#"type "env""#),
        ("expect not title", r#"expect not "title""#),
        ("expect not file", r#"expect not "file""#),
        ("expect not within", r#"expect not "within""#),
        ("expect report last", r#"expect report "last""#),
        (r#"click "1,2""#, "click 1,2"),
        ("expect cursor '1,2'", "expect cursor 1,2"),
    ] {
        assert_eq!(line.parse::<Step>().unwrap().to_string(), meaning);
    }
}

#[test]
fn a_misspelt_form_suggests_the_right_one() {
    for (line, right) in [
        (r#"expect fiel a "x""#, "file"),
        (r#"expect not fiel a "x""#, "file"),
        (r#"expect stdot "x""#, "stdout"),
        (r#"expect "x" blod"#, "bold"),
        (r#"expect "x" bold withn 3s"#, "within"),
        (r#"expect title "x" witin 3s"#, "within"),
        (r#"expect last reprot "x""#, "report"),
        ("expect cursor blok", "block"),
        ("attach clipbord", "clipboard"),
        ("click rigth 1,2", "right"),
        ("click duble 1,2", "double"),
        ("scroll dwon 1,2", "down"),
        ("focus ot", "out"),
        ("type evn NAME", "env"),
        ("stdin flie a", "file"),
        ("capture stder", "stderr"),
        ("theme ligth", "light"),
        ("width grapheme", "graphemes"),
        (r#"mask /x/ sa "y""#, "as"),
    ] {
        let error = refusal(line);
        assert!(error.ends_with(&format!("did you mean `{right}`?")), "{line}\n{error}");
    }
}

#[test]
fn every_directive_is_shown_as_it_is_written() {
    let lines = [
        r#"run ./app "a b" "\xff""#,
        "size 30x4",
        "term vt100 linux",
        r#"env A=b=c "B=two words" C= D"#,
        r##"stty erase ^H kill "#" -echo"##,
        "copy a data/.",
        "cwd ..",
        r"mask /\d+/",
        "mask 0,1 2,3",
        r#"mask /\d+/ as "N""#,
        "width graphemes",
        "theme light",
        r#"stdin "a\n\xff""#,
        "capture stdout stderr",
        "needs vim",
        "trace curses",
        "timeout 1500ms",
        "settle quiet 300ms",
        "clock virtual 2030-06-01T08:30:00Z",
        "seed 7",
        "key-delay 0s",
        "snap-delay 250ms",
    ];
    let directives = parse(&lines.join("\n")).unwrap().directives;
    assert_eq!(directives.iter().map(|line| line.item.to_string()).collect::<Vec<_>>(), lines);
    for keyword in SetupKeyword::ALL {
        assert!(directives.iter().any(|line| SetupKeyword::of(&line.item) == *keyword), "{keyword:?}");
    }
}

#[test]
fn a_bad_script_names_the_file_line_and_column_and_the_nearest_word() {
    insta::assert_snapshot!(refusal("  pres Enter"), @r"
    t.keys:2:3: unknown directive `pres`
     2 |   pres Enter
       |   ^
    help: did you mean `press`?
    ");
    let key = refusal("press 日 Ctrl+Entre");
    assert!(key.starts_with("t.keys:2:9:") && key.ends_with("did you mean `Enter`?"), "{key}");
}

#[test]
fn each_kind_of_mistake_names_its_cause() {
    let cases = [
        ("type \"abc", "2:6: this \" is never closed"),
        ("type “abc”", "2:6: `“` is a curly quote"),
        ("expect “abc”", "2:8: `“` is a curly quote"),
        ("type \"abc”", "a curly quote does not close it"),
        ("type \"a\\q\"", "2:8: unknown escape `\\q`"),
        ("type \"\\xg\"", "needs two hex digits"),
        ("type \"\\u{d800}\"", "needs a code point"),
        ("type \"\\xe9\"", "not UTF-8 text"),
        ("expect file a contains \"x\"", "leave out `contains`"),
        ("type a b", "2:8: this is one word too many"),
        ("type", "2:5: expected text to type"),
        ("press Left*0", "1 to 100000 times"),
        ("press Left*99999999999999999999", "1 to 100000 times"),
        ("expect /a(/", "bad regular expression: unclosed group"),
        ("expect /usr/bin", "ends at its second `/`"),
        ("expect restord", "did you mean `restored`?"),
        ("wait \"Saved\"", "`expect \"text\"` waits for text"),
        ("Screenshot", "`snap` takes a frame"),
        ("double-click 1,2", "write `click double`"),
        ("// note", "a comment begins with `#`"),
        ("Enter", "write `press Enter`"),
        ("expect 'x' green", "write `fg=green`"),
        ("expect 'x' color=green", "write `fg=green`"),
        ("expect not item 2", "put quotes around text"),
        ("expect \"\\d+\"", "a regular expression goes between slashes"),
        ("include missing", "starts from the folder of the file"),
        ("click Save", "put quotes around the text to aim at"),
        ("Ctrl+C", "write `press Ctrl+C`"),
        ("expect 'x' fg=rouge", "`rouge` is not a colour"),
        ("expect not two words", "put quotes around text"),
        ("stdin data.txt", "or `file PATH`"),
        ("type env $TOKEN", "only the name of a variable"),
        ("mask /x/ as \"\\n\"", "control character"),
        ("expect exit 256", "from 0 to 255"),
        ("signal TREM", "did you mean `TERM`?"),
        ("sleep 5", "give a unit"),
        ("timeout 0s", "cannot be zero"),
        ("stty erase", "`erase` needs a value"),
        ("stty -ecko", "did you mean `echo`?"),
        ("env =1", "has no name"),
        ("env \"A=\\x00\"", "cannot hold a NUL"),
        ("term ../x", "not the name of a terminal type"),
        ("run ls", "already a `run` on line 1"),
        ("snap\nsize 10x10", "`resize` changes the size later"),
        ("size 0x5", "t.keys:2:6:"),
        ("size 5000x5000", "1000"),
    ];
    for (line, wanted) in cases {
        let error = refusal(line);
        assert!(error.contains(wanted), "{line}\n{error}");
    }
    assert!(parse("# nothing\n").unwrap_err().to_string().starts_with("t.keys:1:1: the script has no `run`"));
}

#[test]
fn frames_are_limited_in_number_and_in_area() {
    assert!(parse(&format!("run cat\n{}", "snap\n".repeat(10_000))).is_ok());
    assert_eq!(parse(&format!("run cat\n{}", "snap\n".repeat(10_001))).unwrap_err().line(), Some(10_002));
    let huge = parse(&format!("run cat\nresize 1000x1000\n{}", "snap\n".repeat(51))).unwrap_err();
    assert_eq!(huge.kind(), ErrorKind::Limit);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_survives_being_written_and_read(text in any::<String>(), bytes in any::<Vec<u8>>()) {
        let expect = Step::Expect(Expectation::Text(Pattern::from(text.clone())));
        for step in [Step::Type(text.clone()), Step::Snap(Some(text)), Step::Send(bytes), expect] {
            prop_assert_eq!(step.to_string().parse::<Step>().unwrap(), step);
        }
    }

    #[test]
    fn no_line_panics_or_leaks_a_control_character(
        directive in prop::sample::select(StepKeyword::names().chain(SetupKeyword::names()).chain(["include"]).collect::<Vec<_>>()),
        rest in r#"([ "'\\/#*+,^=x0-9a-c\x1b日“]|\\u\{|\\x|not |exit |file |within |Ctrl\+|right ){0,12}"#,
    ) {
        if let Err(error) = parse(&format!("{directive} {rest}")) {
            prop_assert!(!error.to_string().contains('\x1b'));
        }
    }
}
