"""The commands that should be several times as fast as in a release."""

import random
from contextlib import chdir
from fractions import Fraction

from measure import WORK, once, ours, report, side_by_side
from releases import FIRST, LAST, compared, released_command

# The deep search from this facet of K50 comes to one of K23, and then to the facets of every
# C(m,23) that start with that. They pass a million at m = 52, so the search is held to 42.
DEEP = (
    "7 14 21 28 35 42 49 56 63 70 77 84 34 41 29 36 24 31 19 26 14 21 28 35 42 49 56 63 70 58 "
    "65 53 60 48 55 43 50 0 7 14 21 28 35 42 49 56 63 70 77 84 84"
)


def dense_point():
    """One that K100,150 barely cuts off, with no entry 0."""
    generator = random.Random(1)
    x = [Fraction(generator.randint(1, 9), 1 if i > 24 else 1000) for i in range(1, 101)]
    y = [Fraction(generator.randint(1, 9), 1000) for _ in range(100)]
    total = sum(i * (a - b) for i, (a, b) in enumerate(zip(x, y, strict=True), 1))
    return " ".join(str(value * 150 / total) for value in (*x, *y))


def beside(commit, wanted):
    released = released_command(commit)
    print(f"{commit} over now:")
    for typed, gain in wanted.items():
        old, new, differing = compared(released, typed, seconds=10)
        output = "other labels" if commit == FIRST else "DIFFERS" if differing else "same bytes"
        detail = f"{old:.2f} s and {new:.2f} s, {output}"
        report(f"  {typed:.48}", old / new, "x", gain, detail=detail)


def beside_the_releases():
    with chdir(WORK):
        beside(
            LAST,
            {f"enumerate {name}": 3 for name in ("C27,26", "K30", "G27", "C25,0", "C31,30")}
            | {f"enumerate {name} --no-labels": 1.4 for name in ("C31,30", "K35")}
            | {f'separate K100,150 --point "{dense_point()}"': 3}
            | {f'classify K50 --deep --deep-order 42 --facet "{DEEP}"': 3},
        )
        beside(FIRST, {"shoot C31,30 --shots 3000": 1})
        once(*ours("enumerate", "C25,24", "-o", "C25,24.txt"))
        checking, listing = side_by_side(
            ours("verify", "C25,24.txt"), ours("enumerate", "C25,24"), repeats=5
        )
    detail = f"{checking:.2f} s and {listing:.2f} s"
    report("verify over enumerate, C25,24", checking / listing, "x", at_most=2, detail=detail)
