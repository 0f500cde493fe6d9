"""The functions of cutgeneratingfunctionology and its verdicts, as lines of JSON.

This runs in that package's own environment. Its argument is the CPU seconds that one step may take.
"""

import inspect
import json
import logging
import os
import signal
import sys
import time
from fractions import Fraction
from pathlib import Path

from cutgeneratingfunctionology import igp

SOURCES = ("extreme_functions", "survey_examples", "crazy_perturbation_examples", "bug_examples")


def is_an_example(make):
    """It stands in one of the files of examples, and needs no argument."""
    return (
        inspect.isfunction(make)
        and Path(make.__code__.co_filename).name.startswith(SOURCES)
        and make.__code__.co_argcount == len(make.__defaults__ or ())
    )


def makers():
    for name, make in sorted(vars(igp).items()):
        is_in_the_index = name in vars(igp.extreme_functions)
        if not name.startswith("_") and (is_in_the_index or is_an_example(make)):
            yield name, make


def rational(number):
    return Fraction(str(igp.QQ(number)))


def entry(x, value, right, left):
    values = (value,) if left == value == right else (left, value, right)
    return f"{rational(x)}:" + "|".join(str(rational(y)) for y in values)


def exported(make):
    function = make()
    if not isinstance(function, igp.FastPiecewise) or function.is_discrete():
        return {"skipped": "not piecewise linear"}
    ends = function.end_points()
    if (ends[0], ends[-1]) != (0, 1):
        return {"skipped": "not on [0, 1]"}
    limits = [list(function.limits(x)) for x in ends]  # the value, the right one, the left one
    limits[0][2], limits[-1][1] = limits[-1][2], limits[0][1]
    try:
        text = " ".join(entry(x, *own) for x, own in zip(ends, limits, strict=True))
    except (TypeError, ValueError):
        return {"skipped": "irrational"}
    f = igp.find_f(function, no_error_if_not_minimal_anyway=True)
    return {"function": text, "f": None if f is None else str(rational(f))}


def judged(make):
    """The function is made anew for the second test, since it keeps what the first finds."""
    if not igp.minimality_test(make()):
        return {"verdict": "not-minimal"}
    function, start = make(), time.process_time()
    verdict = "extreme" if igp.extremality_test(function) else "minimal"
    return {"verdict": verdict, "seconds": time.process_time() - start}


def apart(step, make, seconds):
    """In a process of its own, which the timer ends."""
    source, sink = os.pipe()
    if not (child := os.fork()):
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        os.dup2(2, 1)
        try:
            found = step(make)
        except BaseException as error:
            found = {"skipped": f"raises {type(error).__name__}"}
        with open(sink, "w") as out:
            json.dump(found, out)
        os._exit(0)
    os.close(sink)
    with open(source) as answer:
        text = answer.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code:
        return {"skipped": f"capped at {seconds:g} s" if code == -signal.SIGPROF else "crashes"}
    return json.loads(text)


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    cap = float(sys.argv[1])
    for name, make in makers():
        record = apart(exported, make, cap)
        if "function" in record:
            record |= apart(judged, make, cap)
        print(json.dumps({"name": name} | record), flush=True)
