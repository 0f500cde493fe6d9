"""The memory limit: what the machine allows, and what a process holds."""

import os
from contextlib import suppress
from functools import cache

from facetcli.engines import cgroups
from facetcli.errors import LimitError

_PROCESSES = "/proc"


@cache
def default_limit() -> int:
    """Three quarters of the machine's or the job's memory: the table of rays doubles."""
    total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return min(total, cgroups.memory_limit() or total) * 3 // 4


def return_freed_memory() -> None:
    """glibc holds on to it, and one thread cannot use what another has freed."""
    import ctypes

    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)


def resident(process: int | None = None) -> int:
    """The bytes that a process, by default this one, has in memory; 0 once it has ended."""
    with suppress(OSError), open(f"{_PROCESSES}/{process or 'self'}/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    with suppress(ImportError):  # it is a dependency only where there is no /proc
        import psutil

        with suppress(psutil.Error):
            return int(psutil.Process(process).memory_info().rss)
    return 0


class MemoryGuard:
    def __init__(self, limit: int | None) -> None:
        self.limit = default_limit() if limit is None else limit

    def check(self, doing: str, coming: int = 0, process: int | None = None) -> None:
        """Stop if the process, with `coming` bytes more, passes the limit."""
        if resident(process) + coming > self.limit:
            raise LimitError(
                f"the memory limit of {self.limit / 2**20:,.0f} MiB was reached {doing}; "
                "raise --max-memory, or ask for less with --count, --orbits or --limit"
            )
