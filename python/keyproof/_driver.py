"""Finding the `keyproof` command, and talking to `keyproof drive`."""

from __future__ import annotations

import contextlib
import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any


class Error(AssertionError):
    """A step failed, or keyproof refused it. The text has the step and the screen."""

    def __init__(self, text: str, kind: str = "io") -> None:
        super().__init__(text)
        #: What went wrong, such as "unmet", "crashed" or "invalid". The manual's drive.md lists the kinds.
        self.kind = kind


class Skipped(Error):
    """A program that the test `needs` is not installed."""


@functools.cache
def executable() -> Path:
    """The `keyproof` command that was installed with this package, or else the one on PATH."""
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        for file in importlib.metadata.files("keyproof") or []:
            path = Path(os.path.abspath(file.locate()))
            if path.name == "keyproof" and path.is_file():
                return path
    if found := shutil.which("keyproof"):
        return Path(found)
    raise Error("cannot find the `keyproof` command; install this package again, from a wheel", "launch")


def environment() -> dict[str, str]:
    """keyproof's own variables. With them, `python -m app` is this Python, and finds what this one imports."""
    standard = tuple(sysconfig.get_path(name) for name in ("stdlib", "platstdlib"))
    folders = [
        os.path.abspath(folder)
        for folder in sys.path
        if not folder.startswith(standard) and not folder.endswith(("site-packages", "dist-packages", ".zip"))
    ]
    return {
        **os.environ,
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ.get("PATH", os.defpath)]),
        "PYTHONPATH": os.pathsep.join(dict.fromkeys(folders)),
    }


def pass_on_warnings(output: bytes) -> None:
    """What keyproof wrote to standard error would otherwise go unseen in a test that passes."""
    if text := output.decode(errors="replace").strip():
        warnings.warn(text, stacklevel=2)


class Driver:
    """A running `keyproof drive`."""

    def __init__(self, flags: Sequence[str], variables: Mapping[str, str]) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [executable(), "drive", *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=variables,
        )
        self._awaits_answer = False

    @property
    def is_closed(self) -> bool:
        return self._errors.closed

    def ask(self, line: str) -> dict[str, Any]:
        """Sends a line and returns its answer, or raises the error that it has."""
        __tracebackhide__ = True
        if "\n" in line:
            raise ValueError(f"{line!r} is more than one line")
        if self._awaits_answer:
            # An exception cut the last call short, and its answer would be taken for this one's.
            self.close()
        if self.is_closed:
            raise Error("the terminal has been closed", "invalid")
        request = line.encode() + b"\n"
        assert self._process.stdin and self._process.stdout
        self._awaits_answer = True
        with contextlib.suppress(BrokenPipeError):
            self._process.stdin.write(request)
            self._process.stdin.flush()
        received = self._process.stdout.readline()
        if not received.endswith(b"\n"):
            words = self._reap().decode(errors="replace")
            raise Error(f"`keyproof drive` ended with status {self._process.returncode}\n{words}".strip())
        self._awaits_answer = False
        answer: dict[str, Any] = json.loads(received)
        if not answer["ok"]:
            raise (Skipped if answer["kind"] == "skipped" else Error)(answer["error"], answer["kind"])
        return answer

    def end(self) -> None:
        """Asks for the verdict, and raises it if it is a failure."""
        __tracebackhide__ = True
        try:
            self.ask(":end")
        finally:
            if not self._awaits_answer:
                pass_on_warnings(self._reap())
            self.close()

    def close(self) -> None:
        """Ends the program, with no verdict."""
        if self.is_closed:
            return
        if self._awaits_answer:
            self._process.terminate()
        else:
            with contextlib.suppress(Error):
                self.ask(":cancel")
        self._reap()

    def _reap(self) -> bytes:
        """Waits until keyproof has cleaned up, and returns what it wrote to standard error."""
        if self.is_closed:
            return b""
        self._process.communicate()
        with self._errors:
            self._errors.seek(0)
            return self._errors.read()
