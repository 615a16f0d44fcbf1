"""One run under tui-test: PROGRAM KEY... Prints each frame's text and its cells, each followed by a NUL."""

import asyncio
import sys

from tui_test import TuiTest  # type: ignore[import-not-found, unused-ignore]


async def run(program: str, keys: list[str]) -> None:
    async with TuiTest.ephemeral() as terminal:
        await terminal.run(program, cols=80, rows=24)
        await terminal.get_by_text("12 of 12").expect(timeout=30_000)
        for key in keys:
            await terminal.write(key)
            await terminal.wait_idle()
            print(await terminal.text(), await terminal.cells(0, 0, 80, 24), sep="\0", end="\0")


asyncio.run(run(sys.argv[1], sys.argv[2:]))
