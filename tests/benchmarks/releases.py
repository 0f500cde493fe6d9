"""Every command beside the releases, which are built from the repository's history."""

import shlex
import subprocess
import sys
from contextlib import chdir
from importlib.metadata import version
from itertools import zip_longest
from pathlib import Path

from measure import (
    STDOUT,
    WORK,
    once,
    ours,
    report,
    seconds_on_a_terminal,
    seconds_through_a_pipe,
)

ROOT = Path(__file__).parents[2]
FIRST, LAST = "b1ad06e", "374503b"
SLOWEST = 1.1  # over the last release
SECONDS_A_COMMAND = 0.6  # for each side; it is repeated until it has taken so long

SMALL = "C7,6 C8,0 K9 G8 K6,4 B1,1,4,5:6"
LARGE = "C25,24 C23,0 K28 G25 K12,5 K5,40 B7,11,12,19,23,24,31,37,40:100"
LARGE_WITHOUT_LABELS = "C29,28 C26,0 K33 G30 K15,5 K8,100 B3,5,7,11,13,17,19,23,29,31,37:90"
INPUTS = {
    "list.txt": "enumerate C23,22 --no-labels",
    "some.txt": "enumerate K24 --no-labels --limit 100",
    "table.csv": "enumerate K3..20",
    "long.txt": "seed 3slope C1000,7 d=200",
    "middle.txt": "seed 3slope C200,7 d=30",
    "degenerate.txt": "seed mic C30,29",
}
COMMANDS = [
    *(f"enumerate {name}" for name in f"{SMALL} {LARGE}".split()),
    *(f"enumerate {name} --no-labels" for name in f"{SMALL} {LARGE_WITHOUT_LABELS}".split()),
    "enumerate C2..16 --format csv",
    "enumerate K60 --limit 500 --no-labels",
    'classify C9,8 --facet "11 4 6 8 10 12 5 16 16"',
    'classify C24,23 --facet "7 14 9 10 11 6 7 8 3 10 5 12 7 14 9 10 11 6 7 8 3 10 17 17"',
    "classify -i middle.txt",
    "classify C12,5",
    "classify C23,22",
    'verify G5 --facet "1 1 1 1 2" --facet "1 2 2 2 3"',
    "verify -i long.txt",
    "verify -i some.txt",
    "verify -i list.txt",
    "verify -i list.txt --no-labels",
    "diff table.csv",
    "diff C23,22 list.txt",
    "seed 1/k K7 k=4",
    "seed 2lin K60",
    "map homo C3,2 --to C9,8",
    "map auto C19,18 --to C19,3",
    "tilt K6 --to C7,6",
    "tilt K20 --to C21,20",
    'neighbours C9,8 --facet "1 2 3 4 5 6 7 8 8"',
    "neighbours -i degenerate.txt --no-labels",
    "shoot K50 --shots 2000",
    "shoot C31,30 --shots 1000",
    "shoot K200 --shots 300 --no-labels",
    "shoot K1000 --shots 20",
    "shoot C499,7 --shots 8",
    'separate K7 --point "x3=7/3"',
    'separate C1000,7 --point "x3=1/2 x500=1/3 x777=2/5"',
    'separate B3,4,5:11 --point "1 1 1/2"',
    'cut "x + 0.4 a + 0.7 b - 0.3 s = 2.5" --continuous s',
    'cut "x + 0.2 a + 0.6 b = 1.8" --point "x=1.5 b=0.5"',
    "cone C13,12",
    "cone K100 --reduced",
    "plot C9,8 -o facets.svg",
]


def released_command(commit):
    folder = ROOT / "build" / commit
    if not (folder / "Makefile").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
    build = ["make", "--silent", ".venv/.installed", "VENV=.venv", f"PYTHON={sys.executable}"]
    subprocess.run(build, cwd=folder, check=True)
    plotting = [
        folder / ".venv/bin/pip",
        "install",
        "--quiet",
        f"matplotlib=={version('matplotlib')}",
    ]
    subprocess.run(plotting, check=True)
    return folder / ".venv/bin/facetcli"


def compared(released, typed, seconds=SECONDS_A_COMMAND):
    """The least time of the release and of ours, and how many lines of their outputs differ."""
    commands = [(released, *shlex.split(typed)), ours(*shlex.split(typed))]
    times, outputs = ([], []), [[], []]
    while sum(times[0]) < seconds or (len(times[0]) < 2 and sum(times[0]) < 3):
        for side, command in enumerate(commands):
            times[side].append(once(*command, codes=(0, 1)).seconds)
            outputs[side] = STDOUT.read_bytes().splitlines(keepends=True)
    return min(times[0]), min(times[1]), sum(old != new for old, new in zip_longest(*outputs))


def beside_the_last(released, commands):
    print(f"Now over {LAST}:")
    for typed in commands:
        old, new, differing = compared(released, typed)
        if new > SLOWEST * old:  # so few runs may be noise
            old, new, differing = compared(released, typed, 8 * SECONDS_A_COMMAND)
        output = f"{differing:,} lines DIFFER" if differing else "same bytes"
        detail = f"{new:.3f} s and {old:.3f} s, {output}"
        report(f"  {typed:.48}", new / old, "x", at_most=SLOWEST, detail=detail)


def on_a_terminal():
    command = ours("enumerate", "C7,6")
    pairs = [(seconds_on_a_terminal(*command), seconds_through_a_pipe(*command)) for _ in range(10)]
    shown, piped = map(min, zip(*pairs, strict=True))
    detail = f"{shown:.3f} s and {piped:.3f} s"
    report("enumerate C7,6 on a terminal over a pipe", shown / piped, "x", at_most=2, detail=detail)


def write_inputs(released):
    for name, typed in INPUTS.items():
        once(released, *typed.split(), "-o", name)


def beside_the_releases():
    last = released_command(LAST)
    with chdir(WORK):
        write_inputs(last)
        beside_the_last(last, COMMANDS)
        on_a_terminal()
