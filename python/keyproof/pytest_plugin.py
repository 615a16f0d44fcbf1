"""The pytest plugin: each `.keys` script is a test, and the `keyproof` fixture drives a program from Python."""

from __future__ import annotations

import copy
import hashlib
import os
import pathlib
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

import pytest

from ._driver import Error, Skipped, environment, executable, pass_on_warnings
from ._setup import Setup
from ._terminal import Terminal, start
from ._words import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Keyproof"]
__tracebackhide__ = True

_MAX_NAME_CHARS = 100
_FIXTURE = pytest.StashKey["Keyproof"]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("keyproof")
    group.addoption(
        "--keyproof-update", action="store_true", help="write new and changed snapshots instead of failing"
    )
    group.addoption(
        "--keyproof-strict",
        action="store_true",
        help="fail a test whose `needs` are missing, and do not skip it",
    )


def _flags(config: pytest.Config) -> list[str]:
    return [f"--{flag}" for flag in ("update", "strict") if config.getoption(f"keyproof_{flag}")]


def _environment(config: pytest.Config) -> dict[str, str]:
    """From version 7, pytest-cov does not measure other processes unless it is set up to. That is done here."""
    variables = environment()
    is_set_up = {"COV_CORE_DATAFILE", "COVERAGE_PROCESS_START", "COVERAGE_PROCESS_CONFIG"} & variables.keys()
    if config.pluginmanager.has_plugin("_cov") and "coverage" in sys.modules and not is_set_up:
        measuring = sys.modules["coverage"].Coverage.current()
        if measuring and hasattr(measuring.config, "serialize"):
            settings = copy.copy(measuring.config)
            settings.parallel = True
            variables["COVERAGE_PROCESS_CONFIG"] = settings.serialize()
    return variables


def pytest_collect_file(file_path: pathlib.Path, parent: pytest.Collector) -> pytest.Collector | None:
    is_script = file_path.suffix.lower() == ".keys" and not file_path.name.startswith(".")
    return ScriptFile.from_parent(parent, path=file_path) if is_script else None


class ScriptFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield Script.from_parent(self, name=self.path.stem)


class Script(pytest.Item):
    """A script, which `keyproof test` runs and judges."""

    def runtest(self) -> None:
        here = self.config.invocation_params.dir
        with tempfile.TemporaryDirectory() as folder:
            report = pathlib.Path(folder, "junit.xml")
            script = os.path.relpath(self.path, here)
            command = [str(executable()), "test", *_flags(self.config), f"--junit={report}", "--", script]
            ran = subprocess.run(
                command,
                cwd=here,
                env=_environment(self.config),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
            )
            result = ElementTree.parse(report).find(".//testcase/*") if report.exists() else None
        if result is not None and result.tag != "skipped":
            raise Error(result.text or result.attrib["message"])
        if result is not None:
            pytest.skip(result.attrib["message"])
        if ran.returncode != 0:
            words = (ran.stdout + ran.stderr).decode(errors="replace")
            raise Error(f"`keyproof test` ended with status {ran.returncode}\n{words}".strip())
        pass_on_warnings(ran.stderr)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return (
            str(excinfo.value) if isinstance(excinfo.value, Error) else super().repr_failure(excinfo, style)
        )

    def reportinfo(self) -> tuple[pathlib.Path, int, str]:
        return self.path, 0, self.path.name


class Keyproof:
    """What the `keyproof` fixture gives."""

    def __init__(self, item: pytest.Item) -> None:
        self._item = item
        self._terminals: list[Terminal] = []
        #: How many of them other fixtures started. Those may still be used when the test has returned.
        self._from_fixtures = 0
        self._has_passed = False

    def spawn(self, program: Path, *args: Path, **setup: Unpack[Setup]) -> Terminal:
        """Starts a program on a terminal. The test fails if it crashes, or its frames differ from the snapshot."""
        config = self._item.config
        try:
            terminal = start(
                program, args, setup, self._next_snapshot(), _flags(config), _environment(config)
            )
        except Skipped as missing:
            pytest.skip(str(missing))
        self._terminals.append(terminal)
        return terminal

    def _next_snapshot(self) -> pathlib.Path:
        """snapshots/MODULE/TEST.snap beside the test's file, and TEST.2.snap for its second program."""
        classes = [node.name for node in self._item.listchain() if isinstance(node, pytest.Class)]
        name = ".".join([*classes, self._item.name])
        safe = re.sub(r"[^\w.,=+\[\]-]", "_", name, flags=re.ASCII)[:_MAX_NAME_CHARS]
        if safe != name:
            safe += "-" + hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:8]
        number = f".{len(self._terminals) + 1}" if self._terminals else ""
        return self._item.path.parent / "snapshots" / self._item.path.stem / f"{safe}{number}.snap"

    def _finish(self, first: int) -> None:
        """Gives every terminal from this one on its verdict, so that one run leaves all the pending snapshots."""
        # pytest remarks on a failure whose every frame is hidden.
        __tracebackhide__ = False
        failures = []
        for terminal in self._terminals[first:]:
            try:
                terminal.finish()
            except Error as error:
                failures.append(str(error))
        if failures:
            pytest.fail("\n\n".join(failures), pytrace=False)


@pytest.fixture(name="keyproof")
def keyproof_fixture(request: pytest.FixtureRequest) -> Iterator[Keyproof]:
    """Drives terminal programs: `app = keyproof.spawn(PROGRAM, *ARGS, **setup)`."""
    fixture = request.node.stash[_FIXTURE] = Keyproof(request.node)
    yield fixture
    with ExitStack() as stack:
        for terminal in fixture._terminals:
            stack.callback(terminal.close)
        if fixture._has_passed:
            fixture._finish(0)


@pytest.hookimpl(tryfirst=True, specname="pytest_runtest_call")
def pytest_before_the_test(item: pytest.Item) -> None:
    if fixture := item.stash.get(_FIXTURE, None):
        fixture._from_fixtures = len(fixture._terminals)


@pytest.hookimpl(trylast=True, specname="pytest_runtest_call")
def pytest_after_the_test(item: pytest.Item) -> None:
    """This runs only if the test has passed so far. A failure here is the test's, and not its teardown's."""
    if fixture := item.stash.get(_FIXTURE, None):
        fixture._has_passed = True
        fixture._finish(fixture._from_fixtures)
