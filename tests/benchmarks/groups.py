"""Products of cyclic groups."""

from measure import listing, ours, peak_megabytes, report, side_by_side
from peers import PATIENCE, normaliz_on_our_cone

import facetcli


def binary_group(factors):
    return f"C{'x'.join('2' * factors)},{'0x' * (factors - 1)}1"


def lists_and_single_facets():
    for name in ("C5x5,0x1", "C3x9,0x1", binary_group(5)):
        own, other = side_by_side(listing(name), normaliz_on_our_cone(name), repeats=5)
        detail = f"{own:.2f} s and {other:.1f} s{' (stopped)' if other >= PATIENCE else ''}"
        report(f"{name}, Normaliz on the same cone", other / own, "x", 10, detail=detail)
    for factors in (5, 6):
        name = binary_group(factors)
        sample = facetcli.enumerate_facets(name, labels=False, orbits=True, limit=8).rows
        rows = [" ".join(map(str, row)) for row in (sample[0], sample[-1])]
        for command in ("verify", "classify"):
            used = max(peak_megabytes(*ours(command, name, "--facet", row)) for row in rows)
            report(f"{command} on Z2^{factors}, memory", used, "MB", at_most=200)
