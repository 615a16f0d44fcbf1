"""The package, on real programs."""

import os
import re
import signal
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest

import keyproof
from keyproof._driver import Driver

KEYWORDS = Path(__file__).parents[2] / "crates/keyproof/src/script/keyword.rs"

# Turns on the mouse and focus reports, and shows each byte that it gets.
SHOW_BYTES = r"stty raw -echo; printf '\033[?1003h\033[?1006h\033[?1004hSave\r\n'; exec cat -v"


def sh(script, **setup):
    return keyproof.spawn("sh", "-c", script, **setup)


def use_the_keyboard_and_mouse(folder):
    (folder / "more.steps").write_text('type "included"\n')
    with sh(SHOW_BYTES, size=(200, 4), env={"WORD": "hunter2"}, term="xterm", stty="erase ^H") as app:

        def sent(step, *args, **keywords):
            before = len(app.screen().rows[1])
            step(*args, **keywords)
            return app.screen().rows[1][before:]

        assert sent(app.type, 'é"\\#') == 'M-CM-)"\\#'
        assert sent(app.press, "a*2 #", " ", "Erase") == "aa# ^H"
        assert sent(app.paste, "pasted") == "pasted"
        assert sent(app.send, b"\xff\0") == "M-^?^@"
        assert sent(app.type_env, "WORD") == "░" * 7
        assert sent(app.include, folder / "more.steps") == "included"
        assert sent(app.click, "Save", button="middle") == "^[[<1;1;1M^[[<1;1;1m"
        assert sent(app.click, (2, 3), double=True) == "^[[<0;4;3M^[[<0;4;3m" * 2
        assert sent(app.drag, (0, 0), (0, 1), button="right").startswith("^[[<2;1;1M")
        assert sent(app.scroll, "up", (0, 0), modifiers="Ctrl+Shift") == "^[[<84;1;1M"
        assert sent(app.scroll, "down", (0, 0)) == "^[[<65;1;1M"
        assert sent(app.hover, re.compile("v. *$"), modifiers="Alt") == "^[[<43;3;1M"
        assert sent(app.focus, "out") + sent(app.focus, "in") == "^[[O^[[I"
        app.resize(30, 6)
        assert len(app.screen().rows) == 6
        app.signal(signal.SIGSTOP)
        app.expect_stopped()
        app.signal("KILL")
        app.expect_exit(signal.SIGKILL)
        assert app.exit() == "SIGKILL"


def use_the_expectations(folder):
    script = r"""printf '\033[1mbold\033[m\a\033]2;Title\a\033]52;c;aGk=\a'; echo one >> "$KEYPROOF_REPORT"
        for shape in '[6 q' '[4 q' '[?25l' '[0 q\033[?25h'; do read _; printf "\033$shape"; done; echo made > 'a b'"""
    with sh(script, size="20x3", width="graphemes", theme="light", settle="kernel", timeout=30) as app:
        app.expect(re.compile("^BOLD", re.IGNORECASE), "bold", within=timedelta(seconds=20))
        app.expect_not("bold", "italic")
        app.expect_cursor((0, 4))
        app.expect_bells(1)
        app.expect_report("one")
        app.expect_last_report("one")
        app.expect_in("title", "Title")
        app.expect_not_in("clipboard", "ho")
        app.expect_no_file("a b")
        app.expect_healthy()
        assert (app.screen().style_at(0, 3), app.screen().style_at(0, 4), app.exit()) == ("bold", "", None)
        for shape in "bar", "underline", "hidden", "block":
            app.press("Enter")
            app.expect_cursor_shape(shape)
        app.expect_file("a b", "made")
        app.expect_exit(0)
        app.expect_restored()
        assert (app.read("clipboard"), app.reports()) == ("hi", ["one"])
        assert app.read("scrollback").startswith("bold")
        assert app.attach(Path("a b")) == app.read("file a b") == (app.folder / "a b").read_text() == "made\n"


def use_the_directives(folder):
    data = folder / "my data"
    data.write_text("12 apples, 345 pears\n")
    masks = [{re.compile(r"\d{3}"): "N"}, "apples", ((0, 0), (0, 0))]
    with sh(
        "cat 'my data'", copy=data, mask=masks, needs=["sh", "cat"], width="wcwidth", theme="dark"
    ) as app:
        assert app.snap("masked").rows[0] == "░2 ░░░░░░, N pears"
    for stdin in data, data.read_text():
        with sh("cat; ls >&2", stdin=stdin, capture=["stdout", "stderr"], cwd=folder) as app:
            assert app.read("stdout") == data.read_text()
            app.expect_in("stderr", "my data")
    noon = datetime(2030, 6, 1, 14, tzinfo=timezone(timedelta(hours=2)))
    with sh("read _; date +%F_%R", clock=noon, seed=7, key_delay=0.01, snap_delay="2s") as app:
        app.sleep(3600)
        app.press("Enter")
        app.expect("2030-06-01_13:00")
    form = "import curses; curses.initscr().getstr(2); curses.endwin()"
    (folder / "fill.steps").write_text('type "abc\\n"\n')
    with keyproof.spawn(sys.executable, "-c", form, include=folder / "fill.steps", trace="curses") as app:
        assert app.reports() == ['wgetnstr OK "ab"']


def test_every_keyword_of_the_language_has_a_method_or_a_keyword_that_works(tmp_path, monkeypatch):
    sent, ask = [], Driver.ask
    monkeypatch.setattr(Driver, "ask", lambda driver, line: sent.append(line) or ask(driver, line))
    for use in use_the_keyboard_and_mouse, use_the_expectations, use_the_directives:
        use(tmp_path)
    used = {word for line in sent for word in re.split(r"[ +]", re.sub(r'"(\\.|[^"])*"', "", line))}
    keywords = set(re.findall(r'\b[A-Z]\w* = "([a-z-]+)"', KEYWORDS.read_text()))
    assert {"run", "snap", "healthy"} < keywords
    assert keywords - used == set()


def test_the_keywords_that_are_typed_are_those_that_are_taken():
    assert keyproof.Setup.__annotations__.keys() == keyproof._setup._WRITERS.keys()


@pytest.mark.parametrize(
    "text", ["", "a b", "#", "'\"\\", "“é”\u2028\t\n\r\x1b\x7f", "\udcff", "/x/", "$HOME"]
)
def test_an_argument_reaches_the_program_as_it_is(text):
    with keyproof.spawn("sh", "-c", 'printf %s "$1$V" > out', "sh", text, env={"V": text}) as app:
        app.expect_exit(0)
        assert (app.folder / "out").read_bytes() == os.fsencode(text * 2)


def test_a_regular_expression_may_hold_slashes_and_newlines():
    with sh(r"printf 'a/b\\\nc'") as app:
        app.expect(re.compile("a/b\\\\\nc"))
        app.expect(re.compile(r"a\/b.+c", re.DOTALL))
        with pytest.raises(ValueError, match="flags"):
            app.expect(re.compile("a b", re.VERBOSE))


def test_a_failed_step_shows_the_screen_and_the_program_lives_on():
    with keyproof.spawn("cat", size=(9, 2)) as app:
        app.type("hello")
        with pytest.raises(keyproof.Error, match="│hello    │") as failure:
            app.expect("bye", within=0.1)
        assert failure.value.kind == "unmet"
        with pytest.raises(keyproof.Error, match="Enter"):
            app.press("Entre")
        with pytest.raises(ValueError, match="more than one line"):
            app.step("snap\nsnap")
        app.type("!")
        assert "hello!" in app.screen()
    assert not app.folder.exists()
    with pytest.raises(keyproof.Error, match="closed"):
        app.type("x")


def test_a_crash_fails_the_end_of_the_block():
    with pytest.raises(keyproof.Error, match="SIGSEGV"), sh("echo Saved; kill -SEGV $$") as app:
        app.expect("Saved")


def test_a_mistake_in_the_setup_is_named():
    with pytest.raises(TypeError, match="did you mean 'size'"):
        keyproof.spawn("cat", sise=(1, 1))
    with pytest.raises(keyproof.Error, match="not found on PATH"):
        keyproof.spawn("no-such-program")


def test_a_step_that_an_exception_cuts_short_ends_the_program():
    def interrupt(*_):
        raise KeyboardInterrupt

    usual = signal.signal(signal.SIGALRM, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt), keyproof.spawn("cat") as app:
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            app.sleep(3600)
    finally:
        signal.signal(signal.SIGALRM, usual)
    assert not app.folder.exists()
    with pytest.raises(ProcessLookupError):
        os.kill(app.pid, 0)


def test_a_pair_of_strings_is_two_masks():
    with keyproof.spawn("echo", "a secret token", mask=("secret", "token")) as app:
        assert app.snap().rows[0] == "a ░░░░░░ ░░░░░"
