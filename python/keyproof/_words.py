"""Python's values as the words of a script."""

from __future__ import annotations

import os
import re
from datetime import timedelta
from typing import Union

Path = Union[str, "os.PathLike[str]"]

#: Text, or a regular expression. keyproof matches it, so it must also be valid for Rust's regex crate.
Pattern = Union[str, "re.Pattern[str]"]

#: A row and a column, from 0, or the first cell of what a pattern matches.
Target = Union["tuple[int, int]", Pattern]

#: Seconds, or a time as a script writes it, such as "200ms".
Time = Union[float, timedelta, str]

#: "stdout", "stderr", "scrollback", "title", "clipboard" or "file PATH". A pathlib.Path is that file.
Source = Path

_FLAGS = {re.IGNORECASE: "i", re.DOTALL: "s", re.MULTILINE: "m", re.UNICODE: ""}
_IN_REGEX = {"/": r"\/", "\n": r"\n", "\r": r"\r", "\\\n": r"\n", "\\\r": r"\r"}
_IN_QUOTES = {'"': r"\"", "\\": "\\\\", "\n": r"\n", "\r": r"\r", "\t": r"\t", "\x1b": r"\e"}


def quoted(value: Path | bytes) -> str:
    """Any text, bytes or path as a script's "..."."""
    raw = os.fspath(value)
    text = raw.decode(errors="surrogateescape") if isinstance(raw, bytes) else raw
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(character: str) -> str:
    # That is how Python keeps a byte that is not UTF-8.
    if "\udc80" <= character <= "\udcff":
        return f"\\x{ord(character) - 0xDC00:02x}"
    return _IN_QUOTES.get(character, character if character.isprintable() else f"\\u{{{ord(character):x}}}")


def word(value: Path) -> str:
    """One word, in quotes only if it needs them."""
    text = os.fspath(value)
    return text if re.fullmatch(r"[\w.,:=+*@%^/-]+", text) else quoted(text)


def words(text: str) -> str:
    """Each of the words between blanks."""
    return " ".join(map(word, text.split()))


def pattern(value: Pattern) -> str:
    if isinstance(value, str):
        return quoted(value)
    if value.flags & ~sum(_FLAGS):
        raise ValueError(
            "of a regular expression's flags, keyproof takes only IGNORECASE, DOTALL and MULTILINE"
        )
    flags = "".join(letter for flag, letter in _FLAGS.items() if value.flags & flag)
    body = re.sub(r"(?s)\\.|.", lambda found: _IN_REGEX.get(found[0], found[0]), value.pattern)
    return f"/(?{flags}){body}/" if flags else f"/{body}/"


def target(value: Target) -> str:
    if isinstance(value, (str, re.Pattern)):
        return pattern(value)
    row, column = value
    return f"{row:d},{column:d}"


def time(value: Time) -> str:
    if isinstance(value, str):
        return word(value)
    seconds = value.total_seconds() if isinstance(value, timedelta) else value
    return f"{seconds:f}".rstrip("0").rstrip(".") + "s"


def source(value: Source) -> str:
    if not isinstance(value, str):
        return f"file {word(value)}"
    kind, _, path = value.partition(" ")
    return f"{word(kind)} {word(path)}" if path else word(kind)
