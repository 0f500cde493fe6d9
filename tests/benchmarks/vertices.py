"""Listing and counting vertices."""

from measure import WORK, ours, peak_megabytes, report, side_by_side
from peers import matrix, normaliz
from releases import released_command

RELEASE, YARDSTICK = "374503b", "C31,30"


def normaliz_on_the_candidates(n, r):
    """The minimal solutions of the congruence, in its dual mode."""
    text = f"amb_space {n - 1}\ninhom_congruences 1\n{matrix([[*range(1, n), -r, n]])}"
    return normaliz("candidates", text + "DualMode\nModuleGenerators\n")


def beside_normaliz_and_a_facet_list():
    own, other = side_by_side(
        ours("vertices", "C22,21", "-j", 2, "-o", WORK / "list.txt"),
        normaliz_on_the_candidates(22, 21),
        repeats=5,
    )
    detail = f"{own:.2f} s and {other:.1f} s"
    report("vertices of C22,21, Normaliz's candidates", other / own, "x", 50, detail=detail)

    counts = {name: ours("vertices", name, "--count", "-j", 2) for name in ("K150", "C80,79")}
    facets = (released_command(RELEASE), "enumerate", YARDSTICK, "--no-labels", "-j", 2)
    *times, other = side_by_side(*counts.values(), (*facets, "-o", WORK / "list.txt"))
    for (name, command), own in zip(counts.items(), times, strict=True):
        what = f"counting {name} over {YARDSTICK} at {RELEASE}"
        report(what, own / other, "x", at_most=1, detail=f"{own:.2f} s and {other:.1f} s")
        report(f"counting {name}, memory", peak_megabytes(*command), "MB", at_most=1000)
