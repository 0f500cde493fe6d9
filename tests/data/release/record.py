"""Record what a release writes, for the tests that hold later code to it.

Run this with the release's own `facetcli`, never with the code under test:

    python tests/data/release/record.py RELEASE/.venv/bin/facetcli [TIER]... [--digests FILE]

Recorded data are never rewritten. To add a case, add a line with only a tier and a command to
output-digests.tsv, or a line to outputs.tsv; this fills in what is missing, and nothing else.
A file whose name has no commit is that of release b1ad06e.
Commands run in this folder. The tables in given/ are inputs, and not recordings.
"""

import argparse
import hashlib
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parent


def run(program, command):
    """The exit code and the standard output."""
    environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"}
    started = time.monotonic()
    done = subprocess.run(
        [program, *shlex.split(command)],
        cwd=HERE,
        env=environment | {"PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
    )
    if done.returncode not in range(4):
        sys.exit(f"{command} ended with {done.returncode}")
    seconds = time.monotonic() - started
    print(f"{seconds:.1f} s, exit {done.returncode}, {len(done.stdout)} bytes: {command}")
    return done.returncode, done.stdout


def record_outputs(program):
    for line in (HERE / "outputs.tsv").read_text().splitlines()[1:]:
        name, command = line.split("\t")
        if not (HERE / name).exists():
            (HERE / name).write_bytes(run(program, command)[1])


def record_digests(program, tiers, path):
    lines = path.read_text().splitlines()
    for k, line in enumerate(lines):
        tier, command, *recorded = line.split("\t")
        if not recorded and (tier in tiers or not tiers):
            code, output = run(program, command)
            lines[k] += f"\t{code}\t{hashlib.sha256(output).hexdigest()}"
            path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Record what the release writes.")
    parser.add_argument("program", type=os.path.abspath, help="the release's facetcli")
    parser.add_argument("tiers", nargs="*", help="default: all")
    parser.add_argument("--digests", default="output-digests.tsv", help="the file to fill in")
    arguments = parser.parse_args()
    record_outputs(arguments.program)
    record_digests(arguments.program, arguments.tiers, HERE / arguments.digests)
