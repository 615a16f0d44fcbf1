//! `keyproof test --html`, in a real browser.

use serde_json::json;

use crate::browser::Browser;
use crate::ci::HOSTILE;
use crate::support::Project;

/// A script whose program answers a line with the file `answer`.
const ASKS: &str = "run sh -c 'read x; cat answer; read x'\ncopy answer\nsize 12x3\n\
                    type \"ab\"\nsnap typed\npress Enter\nsnap answered\n";

/// Runs the project's tests, and opens their report.
fn report(project: &Project, args: &[&str], status: i32) -> Option<Browser> {
    project.keyproof(&[&["test", "--html", "r.html"], args].concat()).exits(status);
    Browser::open(&project.path("r.html"))
}

/// The step on show, then the words on the expected and the actual screen.
#[track_caller]
fn view(browser: &mut Browser) -> [String; 3] {
    ["#script [aria-current]", "#expected text, #expected p", "#actual text, #actual p"]
        .map(|selector| browser.texts(selector).join("|"))
}

#[test]
fn a_failure_opens_on_its_changed_frame_and_can_be_stepped_through() {
    let project = Project::new();
    project.write("a.keys", ASKS).write("answer", "ok \x1b[32mgo\x1b[m 日");
    project.keyproof(&["test", "--update"]).exits(0);
    project.write("answer", "ok \x1b[31mgo\x1b[m 本").write("b.keys", "run true\nexpect exit 0\n");
    project.write("c.keys", "run echo hi\nexpect \"hi\"\nexpect \"bye\"\n").write("d.keys", "rnu x\n");
    let Some(mut browser) = report(&project, &[], 2) else { return };
    let browser = &mut browser;

    assert_eq!(
        browser.texts("#tally, #failures li"),
        ["1 passed, 3 failed, 0 skipped", "a.keys", "c.keys", "d.keys"]
    );
    assert_eq!(
        browser.texts("#script button"),
        ["start", "a", "b", "frame typed", "Enter", "frame answered"]
    );
    assert_eq!(view(browser), ["frame answered", "ab|ok|go|日", "ab|ok|go|本"]);
    assert_eq!(browser.texts("#notes li"), ["text: 2 cells in row 1", "style: 1,3-4 fg=green → fg=red"]);
    let colours = "[...document.querySelectorAll('text')].filter(t => t.textContent == 'go')
        .map(t => getComputedStyle(t).fill)";
    assert_eq!(browser.eval(colours), json!(["rgb(0, 205, 0)", "rgb(205, 0, 0)"]));
    let marked = "[...document.querySelectorAll('text')].filter(text => {
        const { x, y, width, height } = text.getBoundingClientRect();
        return [...document.querySelectorAll('.changed')].map(mark => mark.getBoundingClientRect()).some(
            m => m.left <= x && x + width <= m.right && m.top < y + height / 2 && y + height / 2 < m.bottom);
    }).map(text => text.textContent)";
    assert_eq!(browser.eval(marked), json!(["go", "日", "go", "本"]));
    let beside = "(([a, b]) => a.top == b.top && a.right < b.left)(
        [...document.querySelectorAll('figure svg')].map(svg => svg.getBoundingClientRect()))";
    assert_eq!(browser.eval(beside), true);
    browser.press("m");
    assert_eq!(browser.eval(marked), json!([]));

    for (key, wanted) in [
        ("Home", ["start", "ab", ""]),
        ("ArrowLeft", ["start", "ab", ""]),
        ("ArrowRight", ["a", "ab", "a"]),
        ("ArrowRight", ["b", "ab", "ab"]),
        ("ArrowRight", ["frame typed", "ab", "ab"]),
        ("ArrowRight", ["Enter", "ab|ok|go|日", "ab|ok|go|本"]),
        ("Home n", ["frame answered", "ab|ok|go|日", "ab|ok|go|本"]),
        ("j", ["expect", "expect \"bye\"", "hi"]),
        ("ArrowLeft", ["expect", "No frame is compared from here on.", "hi"]),
        ("k Home End", ["frame answered", "ab|ok|go|日", "ab|ok|go|本"]),
    ] {
        browser.press(key);
        assert_eq!(view(browser), wanted, "after {key}");
    }
    browser.press("j j j");
    assert!(
        browser.texts("#text pre")[0].contains("did you mean `run`?")
            && browser.texts("#timeline").is_empty()
    );

    browser.load(&project.path("r.html"), "#1.2");
    assert_eq!(view(browser), ["a", "ab", "a"]);
    browser.eval("document.querySelectorAll('#script button')[2].click()");
    assert_eq!(view(browser), ["b", "ab", "ab"]);
    assert_eq!(browser.eval("location.hash"), "#1.3");
    browser.assert_clean();
}

#[test]
fn frames_are_paired_across_terms_masks_and_edits_of_the_script() {
    let project = Project::new();
    let terms = "run sh -c 'echo $$; echo $TERM; test $TERM = vt100 || cat answer'\ncopy answer\n\
                 term vt100 linux\nmask 0,0 0,9\n";
    project.write("a.keys", terms).write("answer", "old");
    project.write("b.keys", "run cat\nsnap one\ntype x\nsnap two\ntype y\nsnap three\n");
    project.write("c.keys", "run sh -c 'read x; exit $x'\nsnap\ntype \"1\\n\"\n");
    project.keyproof(&["test", "--update"]).exits(0);
    project.write("answer", "new").write("b.keys", "run cat\nsnap one\ntype xy\nsnap three\nsnap four\n");
    project.write("c.keys", project.read("c.keys").replace('1', "2"));
    project.write("d.keys", "run sh -c 'printf x >> count; cat count'\ncwd .\n");
    project.write("e.keys", "run cat\nsize 2x1\nstty -icanon -echo\npress a*2090 b\nsnap\nclick 0,0\n");
    let Some(mut browser) = report(&project, &["--repeat", "2"], 1) else { return };
    let browser = &mut browser;

    assert_eq!(browser.texts("#script .bad"), ["frame 1, term linux"]);
    assert_eq!(view(browser)[1..], ["░░░░░░░░░░|linux|old", "░░░░░░░░░░|linux|new"]);
    assert_eq!(browser.texts("#notes li"), ["text: 3 cells in row 2"]);
    browser.press("j");
    assert_eq!(view(browser), ["frame two", "x", "This run took no such frame."]);
    browser.press("ArrowRight");
    assert_eq!(view(browser), ["frame three", "xy", "xy"]);
    browser.press("n");
    assert_eq!(view(browser), ["frame four", "There is no such frame to compare with.", "xy"]);
    browser.press("j");
    assert_eq!(browser.texts("#notes li"), [" end", "-exit: 1", "+exit: 2"]);
    browser.press("j");
    assert_eq!(view(browser), ["frame 1", "x", "xx"]);
    assert_eq!(browser.texts("#expected figcaption"), ["First run: frame 1"]);
    browser.press("j");
    assert_eq!(browser.texts("#place"), ["Step 2086 of 2086, line 6"]);
    assert_eq!(view(browser), ["failed", "click 0,0", "b"]);
    browser.press("ArrowLeft ArrowLeft ArrowLeft");
    assert_eq!(view(browser)[2], "a|a");
    assert_eq!(browser.texts("#omitted"), ["Only the last 2083 keys of a run are shown."]);
    browser.assert_clean();
}

#[test]
fn text_from_programs_and_file_names_stays_text_in_the_page() {
    let project = Project::new();
    let markup = "</text></svg></script><!--<script><img src=x>&lt;";
    let script = format!(
        "run cat\nsize 99x2\ntype '{markup}'\nsnap '{markup}'\npress Eof Eof\nexpect report '{markup}'\n"
    );
    project.write(&format!("1{HOSTILE}.keys"), script);
    project.write(&format!("2{HOSTILE}.keys"), format!("needs '{markup}'\nrun true\n"));
    let Some(mut browser) = report(&project, &[], 1) else { return };

    assert_eq!(view(&mut browser)[1..], [format!("expect report '{markup}'"), markup.repeat(2)]);
    assert!(browser.texts("#path")[0].starts_with("1<b id=\"x\">&amp;]]><!--\\e]0;t\\x07\\u{9b}2J"));
    assert!(browser.texts("#message")[0].contains(markup));
    browser.press("Home End");
    assert_eq!(browser.eval("document.querySelectorAll('b, img, script:not([type], [nonce])').length"), 0);
    assert!(!project.read("r.html").contains(|c: char| c.is_control() && c != '\n'));
    browser.assert_clean();

    project.keyproof(&["test", "--html", "r.html", &format!("2{HOSTILE}.keys")]).exits(0);
    browser.load(&project.path("r.html"), "");
    browser.press("j n End");
    assert_eq!(browser.texts("#nothing"), ["No test failed."]);
    assert!(browser.texts("#others li")[0].ends_with(&format!("needs {markup}")));
    browser.assert_clean();
}

#[test]
fn a_crash_shows_its_last_words_and_each_step_its_output() {
    let project = Project::new();
    let program = r#"printf "\033[1m<b>ask"; read x; echo "<img src=x>"; seq 9; kill -SEGV $$"#;
    project.write("a.keys", format!("run sh -c '{program}'\nsize 20x2\npress Enter\nexpect '9'\n"));
    let Some(mut browser) = report(&project, &[], 1) else { return };

    assert!(browser.texts("#words pre")[0].starts_with("<img src=x>\n1\n2"));
    browser.eval("document.querySelector('#output').open = true");
    assert!(browser.texts("#output pre")[0].starts_with("\\e[1m<b>ask\n<img src=x>\n1\n"));
    browser.press("Home");
    assert_eq!(browser.texts("#output .now, #output .now i"), ["\\e[1m<b>ask", "\\e[1m"]);
    assert_eq!(browser.eval("document.querySelectorAll('b, img').length"), 0);
    browser.assert_clean();
}

#[test]
fn tests_that_passed_can_be_stepped_through_on_request_in_the_programs_own_time() {
    let project = Project::new();
    project.write("a.keys", "run cat\nclock virtual\nsleep 90s\ntype x\nexpect 'x'\n");
    let Some(mut browser) = report(&project, &[], 0) else { return };
    assert!(browser.texts("#test").is_empty());

    project.keyproof(&["test", "--html", "r.html", "--html-all"]).exits(0);
    browser.load(&project.path("r.html"), "#1.3");
    assert_eq!(browser.texts("#script [aria-current], #at"), ["at 90.00 s", "x"]);
    assert!(browser.texts("#took")[0].starts_with("took ") && browser.texts("#text, #words").is_empty());
    browser.assert_clean();
}

#[test]
fn joined_emoji_are_drawn_whole_however_they_were_measured() {
    let project = Project::new();
    let emoji = ["👨\u{200d}👩\u{200d}👧", "👍🏽", "🇫🇷", "🇩🇪"];
    for (name, width) in [("a.keys", "wcwidth"), ("b.keys", "graphemes")] {
        let script = format!("run printf '{}'\nwidth {width}\nsleep 1ms\nsnap\n", emoji.concat());
        project.write(name, script);
    }
    let Some(mut browser) = report(&project, &[], 1) else { return };
    let middle_of_last = "[...document.querySelectorAll('#actual text')].at(-1).getAttribute('x')";
    // Each test is seen at its frame, and at the step before, which is drawn by a replay.
    for (keys, middle) in [("End", "117"), ("ArrowLeft", "117"), ("j", "63"), ("ArrowLeft", "63")] {
        browser.press(keys);
        assert_eq!(browser.texts("#actual text"), emoji);
        assert_eq!(browser.eval(middle_of_last), middle);
    }
}
