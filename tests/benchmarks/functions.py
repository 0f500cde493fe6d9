"""Verdicts on functions beside cutgeneratingfunctionology's. All times are CPU times."""

import json
import resource
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

from measure import WORK, once, ours, report

import facetcli

ENVIRONMENT = Path(__file__).parents[2] / "build/cutgeneratingfunctionology"
PATIENCE = 120  # seconds for its tests of one function
LARGE = "kzh_28_slope_1"


def their_records():
    python = ENVIRONMENT / "bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    packages = ("cutgeneratingfunctionology[passagemath]", "six")
    subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
    command = [python, Path(__file__).resolve().with_name("compendium.py"), str(PATIENCE)]
    return list(map(json.loads, subprocess.check_output(command, cwd=WORK).splitlines()))


def cpu_seconds(*command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    once(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def least_times(*functions):
    """Of whole processes that take turns. Each must find its function extreme."""
    commands = [ours("verify", "--function", function) for function in functions]
    runs = [[cpu_seconds(*command) for command in commands] for _ in range(5)]
    return map(min, zip(*runs, strict=True))


def our_verdict(record):
    try:
        return facetcli.verify_function(record["function"], record["f"]).kind
    except facetcli.FacetError as error:
        return f"refused ({error})"


def compare(records):
    agreed, left_out, differing = Counter(), {}, 0
    for record in records:
        if "verdict" not in record:
            left_out.setdefault(record["skipped"], []).append(record["name"])
        elif (own := our_verdict(record)) == record["verdict"]:
            agreed[own] += 1
        else:
            differing += 1
            print(f"DIFFERS on {record['name']}: {own}, but theirs is {record['verdict']}")
    total = agreed.total()
    detail = ", ".join(f"{count} {kind}" for kind, count in agreed.most_common())
    report("functions with the same verdict", total, "", total + differing, detail=detail)
    for reason, names in left_out.items():
        report(f"not compared: {reason}", len(names), "", detail=" ".join(names))


def beside_their_test(record):
    (WORK / "function.txt").write_text(record["function"])
    (own,), other = least_times(WORK / "function.txt"), record["seconds"]
    detail = f"{own:.2f} s and {other:.1f} s"
    report(f"{LARGE}, their extremality_test", other / own, "x", 50, detail=detail)


def three_slopes(n):
    """The backward three-slope function of Dey, Richard, Li and Miller, with breakpoints over n."""
    f, d = Fraction(n // 10, n), Fraction(n // 5, n)
    corners = [(0, 0), (f, 1), (d, d / (1 + f)), (1 + f - d, 1 - d / (1 + f)), (1, 0)]
    return " ".join(f"{x}:{value}" for x, value in corners)


def large_denominators():
    small, large = least_times(three_slopes(101), three_slopes(10**9 + 7))
    detail = f"{large:.2f} s and {small:.2f} s"
    report("three slopes, denominators 10^9 over 100", large / small, "x", at_most=2, detail=detail)


def beside_cutgeneratingfunctionology():
    large_denominators()
    records = their_records()
    compare(records)
    beside_their_test(next(record for record in records if record["name"] == LARGE))
