"""What is on the screen."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class StyleRun:
    """Neighbouring cells of one style, as a snapshot lists them."""

    row: int
    cols: range
    #: In the words of a snapshot, as in "bold fg=red".
    style: str
    link: str | None


@dataclass(frozen=True)
class Screen:
    """The screen at one moment. `"text" in screen` looks in its rows."""

    #: The text of each row, without blanks at its end.
    rows: list[str]
    #: The cursor's row and column.
    cursor: tuple[int, int]
    #: How often the bell has rung since the start.
    bells: int
    styles: list[StyleRun] = field(repr=False)

    @property
    def text(self) -> str:
        """The rows, joined by newlines."""
        return "\n".join(self.rows)

    def style_at(self, row: int, col: int) -> str:
        """The style of a cell, which is empty for a plain one."""
        return next((run.style for run in self.styles if run.row == row and col in run.cols), "")

    def __contains__(self, text: str) -> bool:
        return text in self.text

    def __str__(self) -> str:
        return self.text


def from_json(screen: Mapping[str, Any]) -> Screen:
    styles = [
        StyleRun(run["row"], range(run["cols"][0], run["cols"][1] + 1), run["style"], run.get("link"))
        for run in screen["styles"]
    ]
    row, col = screen["cursor"]
    return Screen(screen["rows"], (row, col), screen["bells"], styles)
