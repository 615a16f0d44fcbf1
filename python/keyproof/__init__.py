"""Tests terminal programs the way a person uses them, with no sleeps.

    with keyproof.spawn("python", "-m", "app", size=(40, 10)) as app:
        app.type("Ada\\n")
        app.expect("Hello, Ada")

Under pytest, use the `keyproof` fixture instead, which also keeps snapshots. Each method here writes one line
of a script to `keyproof drive`, which does all the work.
"""

from ._driver import Error, Skipped, executable
from ._screen import Screen, StyleRun
from ._setup import Setup
from ._terminal import Terminal, spawn

__all__ = ["Error", "Screen", "Setup", "Skipped", "StyleRun", "Terminal", "executable", "spawn"]
