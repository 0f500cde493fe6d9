"""One line on the terminal, which appears when work has gone on for a while without output.

It is not a `rich.live.Live`, which hides the cursor and would leave it so after Ctrl-Z or a kill.
"""

import os
import select
import sys
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

# Each order is a line. `CLEAR` and `HOLD` are answered with a byte, once the line is erased.
REPORT, CLEAR, HOLD, RELEASE, END = "report", "clear", "hold", "release", "end"

_QUIET_SECONDS, _REFRESH_SECONDS = 0.5, 0.1
_STALE_SECONDS = 3  # after which a report no longer says what is going on
_BEFORE_THE_WORDS = len("- 10:00:00 ")


class ProgressLine:
    def __init__(self, reads_input: bool) -> None:
        self._started = self._reported = monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._report, self._width_drawn = "", 0
        self._reads_input, self._is_held = reads_input, False

    def serve(self, orders: int, answers: int) -> None:
        """Until it is told to end, or the command is gone."""
        unread = b""
        while True:
            if select.select([orders], [], [], _REFRESH_SECONDS)[0]:
                received = os.read(orders, 1 << 16) or f"\n{END}\n".encode()
                *lines, unread = (unread + received).split(b"\n")
                for line in lines:
                    order, _, words = line.decode(errors="replace").partition(" ")
                    self._obey(order, words)
                    if order == END:
                        return
                    if order in (CLEAR, HOLD):
                        os.write(answers, b".")
            if monotonic() >= self._due and not self._is_held and self._has_the_terminal():
                self._draw()

    def _obey(self, order: str, words: str) -> None:
        self._report, self._reported = words, monotonic()
        if order == REPORT:
            return
        self._due = monotonic() + _QUIET_SECONDS
        if order in (HOLD, RELEASE):
            self._is_held = order == HOLD
        if self._width_drawn and _is_in_the_foreground():
            _write(" " * min(self._width_drawn, _width()))
        self._width_drawn = 0

    def _has_the_terminal(self) -> bool:
        """While the command waits for a neighbour in a pipeline, such as a pager, it is theirs."""
        awaited = [0] if self._reads_input and not self._report else []
        readable, writable, _ = select.select(awaited, [1], [], 0)
        return bool(writable) and readable == awaited and _is_in_the_foreground()

    def _draw(self) -> None:
        from textwrap import shorten

        is_fresh = monotonic() - self._reported < _STALE_SECONDS
        words = self._report if self._report and is_fresh else "working"
        display, width = self._display, _width()
        room = max(width - _BEFORE_THE_WORDS, len("working"))
        display.update(display.task_ids[0], description=shorten(words, room, placeholder=" ..."))
        with display.console.capture() as captured:
            display.console.print(display, width=width, justify="left")
        _write(captured.get().partition("\n")[0])
        self._due, self._width_drawn = monotonic() + _REFRESH_SECONDS, width

    @cached_property
    def _display(self) -> "Progress":
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        console = Console(stderr=True)
        display = Progress(
            SpinnerColumn("line" if console.options.ascii_only else "dots"),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=console,
            get_time=monotonic,
        )
        display.add_task("")
        display.tasks[0].start_time = self._started
        return display


def _width() -> int:
    """Without the last column, in which some terminals begin a new line."""
    return (os.get_terminal_size(2).columns or 80) - 1


def _write(line: str) -> None:
    """In place of the last. The cursor is left at its start."""
    sys.stderr.write(f"\r{line}\r")
    sys.stderr.flush()


def _is_in_the_foreground() -> bool:
    try:
        return os.tcgetpgrp(2) == os.getpgrp()
    except OSError:  # the terminal has no job control
        return True
