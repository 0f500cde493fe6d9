"""The memory limit: what the machine allows, and what a process holds."""

import os
import sys
from contextlib import suppress
from functools import cache

from facetcli.errors import LimitError

_CGROUP_FILES = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@cache
def default_limit() -> int:
    """Three quarters of the machine's or the container's memory: the table of rays doubles."""
    total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for path in _CGROUP_FILES:
        with suppress(OSError, ValueError), open(path) as file:
            total = min(total, int(file.read()))
    return total * 3 // 4


def resident(process: int | None = None) -> int:
    """The bytes that a process, by default this one, has in memory."""
    with suppress(OSError), open(f"/proc/{process or 'self'}/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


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
