"""The tables of docs/derivations.md and docs/rounding.md: how much each tier explains."""

import facetcli
from facetcli.explain.outer_facets import outer_facets
from facetcli.theorems.effort import Effort
from facetcli.theorems.rounding.graph import RoundingGraph

PROBLEMS = (
    "C11,10 C15,14 C19,18 C23,22 C27,26 C15,0 C19,0 C23,0 C27,0 K15 K19 K23 K27 G15 G19 G23 G27 "
    "K9,4 K9,0 K12,5 K14,5 B8,7,6,4,6,6,6:22 B3,5,8,13,14,17,21,26:50 "
    "B7,11,12,19,23,24,31,37,40:100 B4,9,13,15,22,27,28,34,41,45:120"
)


def shares_by_tier():
    for name in PROBLEMS.split():
        census = facetcli.census(name)
        counts = [len(census.facets), census.tiers["papers"], census.tiers["literature"]]
        counts += [census.roundings.get(number, 0) for number in (1, 2, 3)]
        share = census.statuses["explained"] / len(census.facets)
        left = [f"{census.statuses[status]:,}" for status in ("reduced", "unexplained")]
        print(f"| {' | '.join([name, *(f'{n:,}' for n in counts), f'{share:.1%}', *left])} |")


def shares_of_the_edges():
    catalogue = facetcli.select_classes()
    for problem in facetcli.expand("C19,18", "C23,22", "K19", "G19", "K10,5"):
        rows = facetcli.enumerate_facets(problem, labels=False).rows
        edges = sum(len(facetcli.neighbours(problem, row, labels=False)) for row in rows)
        cells = [problem.name, f"{edges:,}"]
        for outers in ([], [outer.facet for outer in outer_facets(problem, catalogue, Effort())]):
            graph = RoundingGraph(problem, outers).kernel
            roundings = sum(len(graph.roundings_of(graph.add_row(row))) for row in rows)
            cells.append(f"{roundings / edges:.0%}")
        print(f"| {' | '.join(cells)} |")
