"""The lists of a user's own problems."""

import sys
from pathlib import Path

from measure import WORK, listing, once, ours, peak_megabytes, report, side_by_side
from peers import matrix, normaliz
from releases import released_command

import facetcli

sys.path.insert(0, str(Path(__file__).parents[1]))
from own_reference import ONE_ROW, SEVERAL_ROWS

RELEASE, YARDSTICK = "374503b", "C27,26"
NORMALIZ_BYTES = 4 << 30
KNAPSACK = "17x1+29x2+41x3+58x4+73x5+97x6<=1000"
PROBLEMS = [KNAPSACK, *(text for text in ONE_ROW | SEVERAL_ROWS if text != KNAPSACK)]


def normaliz_on_the_integer_hull(text):
    model = facetcli.problem(text).model
    congruences = [constraint.whole() for constraint in model.constraints if constraint.modulus]
    blocks = {
        "inhom_inequalities": [[*row[:-1], -row[-1]] for row in model.relaxation],
        "inhom_congruences": [[*row[:-1], -row[-1], modulus] for row, _, modulus in congruences],
    }
    stated = "".join(f"{kind} {len(rows)}\n{matrix(rows)}" for kind, rows in blocks.items() if rows)
    return normaliz("own", f"amb_space {model.width}\n{stated}IntegerHull\n")


def beside_normaliz(text):
    """It lists every lattice point, so it is also stopped when it has used up its memory."""
    (own,) = side_by_side(listing(text), repeats=5)
    limited = ("prlimit", f"--as={NORMALIZ_BYTES}", *normaliz_on_the_integer_hull(text))
    (WORK / "own.out").unlink(missing_ok=True)
    other = once(*limited, codes=range(-64, 256)).seconds
    stopped = "" if (WORK / "own.out").exists() else " (stopped)"
    target = 50 if text == KNAPSACK else 1 if other >= 1 else None
    detail = f"{own:.2f} s and {other:.2f} s{stopped}"
    report(f"{text[:40]}, Normaliz", other / own, "x", target, detail=detail)


def beside_normaliz_and_a_labelled_list():
    for text in PROBLEMS:
        beside_normaliz(text)
    options = ("--jobs", 2, "-o", WORK / "list.txt")
    (other,) = side_by_side((released_command(RELEASE), "enumerate", YARDSTICK, *options))
    for text in PROBLEMS:
        command = ours("enumerate", text, *options)
        (own,) = side_by_side(command, repeats=1)
        detail = f"{own:.2f} s and {other:.1f} s at {RELEASE}"
        report(
            f"{text[:28]}, labelled, over {YARDSTICK}", own / other, "x", at_most=1, detail=detail
        )
        report(f"{text[:28]}, memory", peak_megabytes(*command), "MB", at_most=1000)
