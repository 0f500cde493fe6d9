"""Timing whole processes, and printing what was measured beside its target."""

import os
import re
import subprocess
import sys
import tempfile
import termios
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

FACETCLI = str(Path(sys.executable).with_name("facetcli"))
FOLDER = tempfile.TemporaryDirectory()
WORK = Path(FOLDER.name)
STDOUT = WORK / "stdout"  # of the last command


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def capped(seconds, *command):
    """A command that is stopped after so long. Its time is then a lower bound."""
    return ("timeout", seconds, *command)


def megabytes_in_use(process):
    """Of a process and its children, with the pages that they share counted once."""
    try:
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        summary = Path(f"/proc/{process}/smaps_rollup").read_text()
    except OSError:  # it has just ended
        return 0
    own = re.search(r"(?m)^Pss: +([0-9]+)", summary)
    return (int(own[1]) * 1024 / 1e6 if own else 0) + sum(map(megabytes_in_use, children))


def once(*command, codes=(0,), watch_memory=False):
    """The memory, if it is watched, is that of all its processes together."""
    watched = 0
    with open(STDOUT, "w") as out:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=subprocess.DEVNULL)
        while not (ended := os.waitpid(process.pid, os.WNOHANG if watch_memory else 0))[0]:
            watched = max(watched, megabytes_in_use(process.pid))
            time.sleep(0.1)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(ended[1])
    assert process.returncode in codes or (command[0], process.returncode) == ("timeout", 124)
    return Usage(seconds, watched)


def seconds_on_a_terminal(*command):
    """With both of its outputs on a pseudo-terminal."""
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (40, 120))
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=terminal, stderr=terminal, env={**os.environ, "TERM": "xterm-256color"}
    ) as process:
        os.close(terminal)
        with suppress(OSError):  # which is how Linux ends the output
            while os.read(screen, 1 << 16):
                pass
    seconds = time.perf_counter() - start
    os.close(screen)
    assert process.returncode == 0
    return seconds


def seconds_through_a_pipe(*command):
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - start


def peak_megabytes(*command):
    """Of its largest process. A child starts with its parent's peak, so a small one starts it."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, *map(str, command)])
    return int(printed.split()[-1]) * 1024 / 1e6


def side_by_side(*commands, repeats=3):
    """The least time of each, from runs that take turns. A slow command is not repeated."""
    times = [[] for _ in commands]
    for _ in range(repeats):
        for command, seen in zip(commands, times, strict=True):
            if sum(seen) < 15:
                seen.append(once(*command).seconds)
    return [min(seen) for seen in times]


def ours(*arguments):
    return (FACETCLI, *arguments)


def listing(problem, jobs=2):
    return ours("enumerate", problem, "--no-labels", "--jobs", jobs, "-o", WORK / "list.txt")


def report(what, value, unit, at_least=None, at_most=None, detail=""):
    target = ""
    if at_least or at_most:
        met = value >= at_least if at_least else value <= at_most
        target = (
            f"{'>=' if at_least else '<='} {at_least or at_most:g} {'met' if met else 'MISSED'}"
        )
    print(f"{what:<52}{value:>9.2f} {unit:<3}{target:<15}{detail}", flush=True)
