"""The progress of labelling, as one count that also grows in the processes that it forks."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from mmap import mmap

from facetcli.engines.options import Run
from facetcli.problems.base import Problem


class _Meter:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run, self.process, self.stage = problem, run, os.getpid(), ""
        # Shared memory. It is only shown, so two processes may well add to it at once.
        self.examined = memoryview(mmap(-1, 8)).cast("Q")


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(problem: Problem, run: Run) -> Iterator[None]:
    """Within the block, all work counts as this problem's, whichever others it passes through."""
    token = _meter.set(_Meter(problem, run) if run.progress else None)
    try:
        yield
    finally:
        _meter.reset(token)


def advance(examined: int = 0, stage: str = "") -> None:
    """Count so many more facets, perhaps in a new stage of the work, and report."""
    if meter := _meter.get():
        meter.examined[0] += examined
        meter.stage = stage or meter.stage
        if os.getpid() == meter.process:
            meter.run.report(f"{meter.problem}: {meter.examined[0]:,} rows tried; {meter.stage}")
