"""A running program, with a method for each step of a script."""

from __future__ import annotations

import pathlib
from collections.abc import Mapping, Sequence
from signal import Signals
from typing import TYPE_CHECKING, Literal

from . import _words as w
from ._driver import Driver, environment
from ._screen import Screen, from_json
from ._setup import Setup, directives, size
from ._words import Path, Pattern, Source, Target, Time

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

# pytest then shows a failure at the test's own line.
__tracebackhide__ = True

Button = Literal["left", "middle", "right"]


def spawn(program: Path, *args: Path, snapshot: Path | None = None, **setup: Unpack[Setup]) -> Terminal:
    """Starts a program on a terminal. Use the result in a `with`, whose end gives the test's verdict.

    Relative paths start from the current folder. With `snapshot`, the frames of `snap` must match that file.
    """
    return start(program, args, setup, snapshot, [], environment())


def start(
    program: Path,
    args: tuple[Path, ...],
    setup: Setup,
    snapshot: Path | None,
    flags: Sequence[str],
    variables: Mapping[str, str],
) -> Terminal:
    """`spawn`, with flags and variables for `keyproof drive` itself."""
    lines = list(directives(program, args, setup))
    driver = Driver(flags, variables)
    try:
        for line in lines + ([] if snapshot is None else [f":snapshot {w.word(snapshot)}"]):
            driver.ask(line)
        return Terminal(driver)
    except BaseException:
        driver.close()
        raise


def _held(modifiers: str) -> str:
    return "".join(f"{w.word(key)}+" for key in modifiers.split("+") if key)


def _signal(signal: str | int) -> str:
    return w.word(signal) if isinstance(signal, str) else Signals(signal).name


class Terminal:
    """A program on a terminal. `spawn` makes one.

    Each method first waits until the program has handled all earlier input, and raises `Error` if it fails.
    `within` is an expectation's own timeout. `modifiers` are keys held down, as in "Ctrl+Shift".
    """

    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        started = driver.ask(":start")
        #: The program's process id.
        self.pid: int = started["pid"]
        #: Its working folder, in which to look for files that it wrote.
        self.folder = pathlib.Path(started["folder"])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None:
            self.finish()
        else:
            self.close()

    def finish(self) -> None:
        """Ends the program. Fails if it has crashed or hung, or if its frames differ from the snapshot."""
        if not self._driver.is_closed:
            self._driver.end()

    def close(self) -> None:
        """Ends the program, and checks nothing."""
        self._driver.close()

    def step(self, line: str) -> None:
        """Performs a step, written as in a script."""
        self._driver.ask(line)

    def include(self, path: Path) -> None:
        """Performs the steps in a file."""
        self.step(f"include {w.word(path)}")

    def type(self, text: str) -> None:
        """Types one character at a time. A newline presses Enter."""
        self.step(f"type {w.quoted(text)}")

    def type_env(self, name: str) -> None:
        """Types the value of an environment variable, which keyproof then keeps out of its output."""
        self.step(f"type env {w.word(name)}")

    def press(self, *keys: str) -> None:
        """Presses keys, as in `press("Down*2", "Enter")` or `press("Ctrl+X y")`."""
        self.step(" ".join(["press", *("Space" if key == " " else w.words(key) for key in keys)]))

    def paste(self, text: str) -> None:
        """Pastes text, as a bracketed paste if the program has turned that on."""
        self.step(f"paste {w.quoted(text)}")

    def send(self, data: bytes | str) -> None:
        """Sends bytes unchanged."""
        self.step(f"send {w.quoted(data)}")

    def click(
        self, at: Target, *, button: Button = "left", double: bool = False, modifiers: str = ""
    ) -> None:
        """Clicks at (row, col), or on the text or pattern."""
        self.step(f"click {'double ' * double}{_held(modifiers)}{w.word(button)} {w.target(at)}")

    def drag(self, start: Target, end: Target, *, button: Button = "left", modifiers: str = "") -> None:
        """Presses a button at one place, and releases it at another."""
        self.step(f"drag {_held(modifiers)}{w.word(button)} {w.target(start)} {w.target(end)}")

    def scroll(self, direction: Literal["up", "down"], at: Target, *, modifiers: str = "") -> None:
        """Turns the wheel by one notch."""
        self.step(f"scroll {_held(modifiers)}{w.word(direction)} {w.target(at)}")

    def hover(self, at: Target, *, modifiers: str = "") -> None:
        """Moves the mouse with no button down."""
        self.step(f"hover {_held(modifiers)}{w.target(at)}")

    def focus(self, direction: Literal["in", "out"]) -> None:
        """Tells the program that its window has gained or lost the focus."""
        self.step(f"focus {w.word(direction)}")

    def resize(self, cols: int, rows: int) -> None:
        """Resizes the terminal."""
        self.step(f"resize {size((cols, rows))}")

    def signal(self, signal: str | int) -> None:
        """Sends the program a signal, such as "TERM" or `signal.SIGTERM`."""
        self.step(f"signal {_signal(signal)}")

    def sleep(self, time: Time) -> None:
        """Lets time pass, for a program that measures it. On the virtual clock this returns at once."""
        self.step(f"sleep {w.time(time)}")

    def snap(self, name: str | None = None) -> Screen:
        """Adds a frame to the snapshot, and returns it. Masks apply to it."""
        return from_json(self._driver.ask("snap" if name is None else f"snap {w.word(name)}")["frame"])

    def attach(self, source: Source) -> str:
        """Adds the masked text of a source to the snapshot, and returns it."""
        return str(self._driver.ask(f"attach {w.source(source)}")["text"])

    def _expect(self, within: Time | None, *words: str) -> None:
        timeout = "" if within is None else f"within {w.time(within)}"
        self.step(" ".join(filter(None, ["expect", *words, timeout])))

    def expect(self, pattern: Pattern, style: str = "", *, within: Time | None = None) -> None:
        """Waits until the pattern is on the screen, in a style such as "bold fg=red" if one is given."""
        self._expect(within, w.pattern(pattern), w.words(style))

    def expect_not(self, pattern: Pattern, style: str = "", *, within: Time | None = None) -> None:
        """Waits until the screen is stable without it."""
        self._expect(within, "not", w.pattern(pattern), w.words(style))

    def expect_in(self, source: Source, pattern: Pattern, *, within: Time | None = None) -> None:
        """Waits until a source, such as "stdout" or a pathlib.Path, has the pattern."""
        self._expect(within, w.source(source), w.pattern(pattern))

    def expect_not_in(self, source: Source, pattern: Pattern, *, within: Time | None = None) -> None:
        """Waits until a source is stable without the pattern."""
        self._expect(within, "not", w.source(source), w.pattern(pattern))

    def expect_file(self, path: Path, pattern: Pattern | None = None, *, within: Time | None = None) -> None:
        """Waits until a file exists, and has the pattern if one is given."""
        self._expect(within, "file", w.word(path), "" if pattern is None else w.pattern(pattern))

    def expect_no_file(self, path: Path, *, within: Time | None = None) -> None:
        """Waits until a file does not exist."""
        self._expect(within, "not file", w.word(path))

    def expect_cursor(self, at: Target, *, within: Time | None = None) -> None:
        """Waits until the cursor is at (row, col), or on the text or pattern."""
        self._expect(within, "cursor", w.target(at))

    def expect_cursor_shape(
        self, shape: Literal["block", "bar", "underline", "hidden"], *, within: Time | None = None
    ) -> None:
        """Waits until the cursor is shown in that shape, or is hidden."""
        self._expect(within, "cursor", w.word(shape))

    def expect_bells(self, count: int, *, within: Time | None = None) -> None:
        """Waits until the bell has rung this often since the start."""
        self._expect(within, "bells", f"{count:d}")

    def expect_report(self, pattern: Pattern, *, within: Time | None = None) -> None:
        """Waits until some report has the pattern."""
        self._expect(within, "report", w.pattern(pattern))

    def expect_last_report(self, pattern: Pattern, *, within: Time | None = None) -> None:
        """Waits until the newest report has the pattern."""
        self._expect(within, "last report", w.pattern(pattern))

    def expect_exit(self, status: int | str | None = None, *, within: Time | None = None) -> None:
        """Waits for an exit code, for death by a signal such as "SIGSEGV" or `signal.SIGSEGV`, or for any end."""
        if isinstance(status, (str, Signals)):
            self._expect(within, "exit", _signal(status))
        else:
            self._expect(within, "exit", "" if status is None else f"{status:d}")

    def expect_stopped(self, *, within: Time | None = None) -> None:
        """Waits until the program is suspended, as by Ctrl+Z."""
        self._expect(within, "stopped")

    def expect_restored(self, *, within: Time | None = None) -> None:
        """Checks that the program has left the terminal as it found it."""
        self._expect(within, "restored")

    def expect_healthy(self, *, within: Time | None = None) -> None:
        """Checks that the program has handled its input, and has not crashed."""
        self._expect(within, "healthy")

    def screen(self) -> Screen:
        """The screen once it is stable, without masks."""
        return from_json(self._driver.ask(":screen")["screen"])

    def read(self, source: Source) -> str:
        """The text of a source, without masks."""
        return str(self._driver.ask(f":read {w.source(source)}")["text"])

    def reports(self) -> list[str]:
        """The lines that the program has reported."""
        return list(self._driver.ask(":reports")["reports"])

    def exit(self) -> int | str | None:
        """The program's exit code, a signal such as "SIGSEGV" if one killed it, or None if it is running."""
        status = self._driver.ask(":exit")["exit"]
        if status is None:
            return None
        return int(status["code"]) if "code" in status else f"SIG{status['signal']}"
