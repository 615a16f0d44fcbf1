"""The keywords of `spawn`, as set-up directives."""

from __future__ import annotations

import difflib
import os
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime, timezone
from typing import Any, Literal, TypedDict, Union

from ._words import Path, Pattern, Time, pattern, quoted, target, time, word, words

#: A pattern to hide, patterns each with the text to show instead, or two corners of a rectangle.
Mask = Union[Pattern, "Mapping[Any, str]", "tuple[tuple[int, int], tuple[int, int]]"]


class Setup(TypedDict, total=False):
    """The keywords of `spawn`: one for each set-up directive of a script. A list gives several values."""

    #: Columns and rows, as (80, 24) or "80x24".
    size: tuple[int, int] | str
    term: str
    #: A variable whose value is None is passed through.
    env: Mapping[str, Path | None]
    stty: str
    copy: Path | list[Path]
    cwd: Path
    mask: Mask | list[Mask]
    needs: str | list[str]
    timeout: Time
    settle: str
    width: Literal["wcwidth", "graphemes"]
    theme: Literal["dark", "light"]
    #: Text or bytes, or a pathlib.Path for what that file holds.
    stdin: str | bytes | os.PathLike[str]
    capture: Literal["stdout", "stderr"] | list[Literal["stdout", "stderr"]]
    #: "virtual" or "real", or the time at which a virtual clock starts. A naive datetime is in UTC.
    clock: str | datetime
    seed: int
    key_delay: Time
    snap_delay: Time
    trace: Literal["curses"]
    include: Path | list[Path]


def size(value: tuple[int, int] | str) -> str:
    if isinstance(value, str):
        return word(value)
    cols, rows = value
    return f"{cols:d}x{rows:d}"


def _env(variables: Mapping[str, Path | None]) -> str:
    if bad := [name for name in variables if "=" in name]:
        raise ValueError(f"{bad[0]!r} cannot be the name of a variable")
    pairs = variables.items()
    return " ".join(word(name if value is None else f"{name}={os.fspath(value)}") for name, value in pairs)


def _is_position(value: object) -> bool:
    return isinstance(value, tuple) and all(isinstance(number, int) for number in value)


def _masks(value: Any) -> Iterator[str]:
    """What follows `mask`, for each line."""
    if isinstance(value, Mapping):
        yield from (f"{pattern(hidden)} as {quoted(shown)}" for hidden, shown in value.items())
    elif isinstance(value, tuple) and len(value) == 2 and all(map(_is_position, value)):
        yield " ".join(map(target, value))
    elif isinstance(value, (list, tuple)):
        for each in value:
            yield from _masks(each)
    else:
        yield pattern(value)


def _stdin(value: str | bytes | os.PathLike[str]) -> str:
    return quoted(value) if isinstance(value, (str, bytes)) else f"file {word(value)}"


def _clock(value: str | datetime) -> str:
    if isinstance(value, str):
        return words(value)
    start = value.astimezone(timezone.utc) if value.tzinfo else value
    return f"virtual {start.replace(tzinfo=None).isoformat()}Z"


_WRITERS: dict[str, Callable[[Any], str]] = {
    "size": size,
    "term": word,
    "env": _env,
    "stty": words,
    "copy": word,
    "cwd": word,
    "mask": str,
    "needs": word,
    "timeout": time,
    "settle": words,
    "width": word,
    "theme": word,
    "stdin": _stdin,
    "capture": words,
    "clock": _clock,
    "seed": str,
    "key_delay": time,
    "snap_delay": time,
    "trace": word,
    "include": word,
}

#: The keywords whose directive may come several times.
_REPEATED = {"copy", "mask", "needs", "capture", "include"}


def directives(program: Path, args: tuple[Path, ...], setup: Setup) -> Iterator[str]:
    """The lines of a script that come before its steps."""
    if unknown := [keyword for keyword in setup if keyword not in _WRITERS]:
        nearest = difflib.get_close_matches(unknown[0], _WRITERS, 1)
        hint = f"did you mean {nearest[0]!r}?" if nearest else f"it takes {', '.join(_WRITERS)}"
        raise TypeError(f"spawn() has no keyword {unknown[0]!r}; {hint}")
    yield " ".join(["run", *map(word, (program, *args))])
    # An included file may have steps, and no directive can follow those.
    for keyword, value in sorted(setup.items(), key=lambda item: item[0] == "include"):
        if value is None or value == {}:
            continue
        values = list(_masks(value)) if keyword == "mask" else value
        for each in values if keyword in _REPEATED and isinstance(values, (list, tuple)) else [values]:
            yield f"{keyword.replace('_', '-')} {_WRITERS[keyword](each)}"
