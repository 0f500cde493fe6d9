"""The limits that Linux's control groups put on this process: a container's, Slurm's, systemd's.

A limit may stand on any group from the process's own up to the root. Dask and loky look at only one
of these, and importing either takes longer than a small listing.
"""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

_PROCESS = "/proc/self"
_MEMORY_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")


def memory_limit() -> int | None:
    """In bytes."""
    limits: list[int] = []
    for folder in _folders("memory"):
        for name in _MEMORY_FILES:
            limits += _numbers(folder, name)
        # Version 1 also tells the least limit of the groups above, which a container cannot see.
        statistics = _text(os.path.join(folder, "memory.stat"))
        limits += map(int, re.findall(r"(?m)^hierarchical_memory_limit ([1-9]\d*)$", statistics))
    return min(limits, default=None)


def core_limit() -> int | None:
    """The cores that the quota of processor time can keep busy, rounded up."""
    shares = (
        _numbers(folder, "cpu.max") or _numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        for folder in _folders("cpu")
    )
    return min((-(-share[0] // share[1]) for share in shares if len(share) == 2), default=None)


def _numbers(folder: str, *names: str) -> list[int]:
    """Those in these files; none where there is no limit, which is written as `max` or -1."""
    words = [word for name in names for word in _text(os.path.join(folder, name)).split()]
    return list(map(int, words)) if all(word.isdecimal() and int(word) for word in words) else []


def _text(path: str) -> str:
    with suppress(OSError), open(path, "rb") as file:
        return os.fsdecode(file.read())
    return ""


def _folders(controller: str) -> Iterator[str]:
    """Those of this process's group and of the groups above it, in both versions of cgroups."""
    groups = {}  # by the kind of file system
    for line in _text(f"{_PROCESS}/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            groups["cgroup" if controllers else "cgroup2"] = group
    for line in _text(f"{_PROCESS}/mountinfo").splitlines():
        mount, _, system = line.partition(" - ")
        kind, options = system.partition(" ")[0], system.rpartition(" ")[2]
        if kind in groups and (kind == "cgroup2" or controller in options.split(",")):
            root, folder = (field.replace("\\040", " ") for field in mount.split()[3:5])
            steps = os.path.relpath(groups[kind], root).split("/")
            for depth in range(1 if steps[0] in (".", "..") else len(steps) + 1):
                yield os.path.join(folder, *steps[:depth])
