"""The pytest plugin, in a project of a user's."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from keyproof import executable

APP = """\
import sys
from app.words import GREETING

name = input("Name: ")
if name == "crash":
    raise KeyError(name)
print(f"{GREETING}, {name}")
"""

SCRIPT = 'run python -m app\nsize 20x3\ntype "Ada\\n"\nsnap\nexpect exit 0\n'

TEST = """\
def test_greets(keyproof):
    app = keyproof.spawn("python", "-m", "app", size=(20, 3))
    app.type("Bo\\n")
    app.snap()
"""


@pytest.fixture
def project(pytester, monkeypatch):
    """A package that is not installed, and a Python that is not on PATH."""
    monkeypatch.setenv("PATH", "/usr/bin:/bin")
    monkeypatch.delenv("KEYPROOF_STRICT", raising=False)
    write(pytester, "pyproject.toml", "")
    write(pytester, "src/app/__init__.py", "")
    write(pytester, "src/app/words.py", 'GREETING = "Hello"\n')
    write(pytester, "src/app/__main__.py", APP)
    return pytester


def write(project, name, text):
    (project.path / name).parent.mkdir(parents=True, exist_ok=True)
    (project.path / name).write_text(text)


def run(project, *args, **outcomes):
    result = project.runpytest_subprocess(*args)
    result.assert_outcomes(**outcomes)
    return result.stdout.str()


def command(*args):
    return subprocess.run([executable(), *args], capture_output=True, text=True, check=False)


def snapshots(project):
    return sorted(str(path.relative_to(project.path)) for path in project.path.rglob("*.snap*"))


def test_snapshots_are_reviewed_accepted_and_never_pruned(project, keyproof):
    write(project, "tests/greet.keys", SCRIPT)
    write(project, "tests/test_app.py", TEST)
    assert "there is no snapshot tests/snapshots/test_app/test_greets.snap yet" in run(project, failed=2)

    with keyproof.spawn(executable(), "review", cwd=project.path) as review:
        for shown in "Hello, Ada", "Hello, Bo":
            review.expect(shown)
            review.press("a")
        review.expect_exit(0)
    accepted = ["tests/snapshots/greet.snap", "tests/snapshots/test_app/test_greets.snap"]
    assert snapshots(project) == accepted
    run(project, passed=2)

    pruned = command("test", "--prune")
    assert (pruned.returncode, pruned.stderr, snapshots(project)) == (0, "", accepted)

    write(project, "src/app/words.py", 'GREETING = "Hi"\n')
    output = run(project, failed=2)
    assert all(row in output for row in ["-│Hello, Ada", "+│Hi, Ada", "-│Hello, Bo", "+│Hi, Bo"])
    run(project, "--keyproof-update", passed=2)
    assert snapshots(project) == accepted


def test_a_script_fails_in_the_words_of_the_command_also_in_junit(project):
    write(project, "bad.keys", 'run echo hi\nsize 9x2\nexpect "bye"\n')
    write(project, "typo.keys", "run cat\npres Enter\n")
    write(project, "missing.keys", "run cat\nneeds no-such-program\n")
    output = run(project, "--junitxml=out.xml", "-rs", failed=2, skipped=1)
    assert "needs no-such-program" in output
    texts = [failure.text for failure in ElementTree.parse("out.xml").iter("failure")]
    assert "│hi       │" in texts[0] and "did you mean `press`?" in texts[1]
    assert all(text in output and text in command("test").stdout for text in texts)
    run(project, "-k", "missing", "--keyproof-strict", failed=1, deselected=2)


def test_a_failure_is_shown_at_the_line_of_the_test_and_stores_nothing(project):
    write(project, "test_app.py", TEST + '    app.expect("bye")\n')
    output = run(project, "--keyproof-update", failed=1)
    assert '>       app.expect("bye")' in output and "│Hello, Bo" in output
    assert "_driver.py" not in output and "_terminal.py" not in output
    assert snapshots(project) == []


def test_a_crash_after_the_last_step_fails_the_test(project):
    write(project, "test_app.py", TEST.replace("Bo", "crash"))
    assert "KeyError" in run(project, "--keyproof-update", failed=1)
    assert snapshots(project) == []


def test_a_missing_program_skips_the_test(project):
    write(project, "test_app.py", 'def test(keyproof):\n    keyproof.spawn("cat", needs="no-such-program")\n')
    run(project, skipped=1)
    run(project, "--keyproof-strict", failed=1)


def test_a_program_that_a_fixture_starts_lasts_until_its_teardown(project):
    source = """\
import pytest

@pytest.fixture
def cat(keyproof):
    cat = keyproof.spawn("cat")
    yield cat
    cat.press("Eof")
    cat.expect_exit(0)

def test(cat):
    cat.snap()
"""
    write(project, "test_app.py", source)
    run(project, passed=1, errors=1)
    run(project, "--keyproof-update", passed=1)
    assert "exit: 0" in (project.path / "snapshots/test_app/test.snap").read_text()


def test_each_program_and_parameter_has_a_snapshot_of_its_own_under_xdist(project):
    source = """\
import pytest

class TestEcho:
    @pytest.mark.parametrize("text", ["a/b", "a?b", "x" * 300])
    def test(self, keyproof, text):
        keyproof.spawn("echo", text).snap()
        keyproof.spawn("echo", "second").snap()
"""
    write(project, "test_app.py", source)
    write(project, "greet.keys", SCRIPT)
    run(project, "-n2", "--keyproof-update", passed=4)
    assert len(snapshots(project)) == 7
    run(project, "-n2", passed=4)


def test_a_module_is_found_where_pytest_is_told_to_look(project):
    (project.path / "src").rename(project.path / "lib")
    write(project, "pyproject.toml", '[tool.pytest.ini_options]\npythonpath = ["lib"]\n')
    write(project, "greet.keys", SCRIPT)
    run(project, "--keyproof-update", passed=1)


@pytest.mark.parametrize("workers", ["-n0", "-n2"])
def test_pytest_cov_measures_the_program(project, workers):
    write(project, "greet.keys", SCRIPT)
    crash = TEST.replace("Bo", "crash").replace("snap()", "expect_exit(1)")
    write(project, "test_app.py", crash)
    for chosen, missing in ("greet.keys", [6]), ("test_app.py", [7]):
        run(project, chosen, workers, "--keyproof-update", "--cov=src", "--cov-report=json", passed=1)
        measured = json.loads(Path("coverage.json").read_text())["files"]["src/app/__main__.py"]
        assert measured["missing_lines"] == missing


def test_the_manual_s_example_passes(pytester):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    files = re.findall(r"```\w+\n# (\S+\.(?:py|keys))\n(.*?)```", page, re.DOTALL)
    assert len(files) == 3
    write(pytester, "pyproject.toml", "")
    for name, text in files:
        write(pytester, name, text)
    run(pytester, "--keyproof-update", passed=2)
