"""Writes extreme-functions.csv to standard output, up to the order that is its argument."""

import csv
import sys
from collections import Counter

from facetcli import Filter, enumerate_facets


def by_slopes(n: int, r: int) -> Counter[int]:
    facets = enumerate_facets(f"C{n},{r}", labels=False, where=Filter(extreme=True))
    return Counter(map(facets.problem.graphs.slopes, facets.rows))


def main(last: int) -> None:
    counts = {}
    for n in range(2, last + 1):
        for r in range(1, n):  # x -> -x takes the functions of C(n,r) to those of C(n,n-r)
            counts[n, r] = by_slopes(n, r) if 2 * r <= n else counts[n, n - r]
    slopes = range(2, max(map(max, counts.values())) + 1)
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["problem", "extreme", *(f"slopes_{k}" for k in slopes)])
    for (n, r), found in counts.items():
        table.writerow([f"C{n},{r}", found.total(), *(found[k] for k in slopes)])


if __name__ == "__main__":
    main(int(sys.argv[1]))
