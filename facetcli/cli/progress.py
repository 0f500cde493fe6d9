"""The progress line, as the command sees it: a child process that it tells what goes on.

A process goes on drawing while the kernel holds the interpreter's lock. It also leaves the command
with one thread, so that its workers can be forked, and with whatever alarm it has inherited.
"""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from facetcli.cli.progress_line import CLEAR, END, HOLD, RELEASE, REPORT, ProgressLine


class _Progress:
    def __init__(self) -> None:
        self._orders: int | None = None  # the pipe to the child, while there is one
        self._answers = 0

    @contextmanager
    def shown(self, reads_input: bool) -> Iterator[None]:
        """Within the block, the line comes by itself. Enter it before any thread starts."""
        child = None
        try:
            if sys.stderr.isatty():
                with suppress(OSError):  # the work can do without it
                    child = self._started(reads_input)
            yield
        finally:
            if child:
                self._end(child)

    def report(self, words: str) -> None:
        self._send(REPORT, " ".join(words.split()))

    def clear(self) -> None:
        self._send(CLEAR)

    @contextmanager
    def making_way(self, text: str) -> Iterator[None]:
        """For writing this text to the terminal. Nothing is drawn until its last line is whole."""
        self._send(HOLD)
        yield
        if text.endswith("\n"):
            self._send(RELEASE)

    def _started(self, reads_input: bool) -> int:
        (child_reads, orders), (answers, child_writes) = os.pipe(), os.pipe()
        # The child keeps Ctrl-C and the like blocked, so that it is there to erase its line.
        ending = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, ending)
        try:
            if (child := os.fork()) == 0:
                try:
                    os.close(orders)
                    ProgressLine(reads_input).serve(child_reads, child_writes)
                finally:
                    os._exit(0)
            self._orders, self._answers = orders, answers
            return child
        finally:
            os.close(child_reads)
            os.close(child_writes)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _end(self, child: int) -> None:
        assert self._orders
        self._send(END)
        os.close(self._orders)
        self._orders = None
        with suppress(ChildProcessError):  # where SIGCHLD is ignored
            os.waitpid(child, 0)
        os.close(self._answers)

    def _send(self, order: str, words: str = "") -> None:
        if self._orders is None:
            return
        with suppress(OSError):
            os.write(self._orders, f"{order} {words}\n".encode(errors="replace"))
            if order in (CLEAR, HOLD):
                os.read(self._answers, 1)  # the line is gone


progress = _Progress()
