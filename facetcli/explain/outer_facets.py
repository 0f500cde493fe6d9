"""The outer facets that a search for roundings tries: those that published classes explain."""

from functools import lru_cache
from typing import NamedTuple

from facetcli.engines.kernel_rows import rows_as_array
from facetcli.engines.listing import extreme_rows
from facetcli.explain.route import Route
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.arrays import each_row
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.subadditive import Subadditive
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.declaration import Theorem
from facetcli.theorems.effort import Effort


class OuterFacet(NamedTuple):
    facet: Inequality
    route: Route


def outer_facets(problem: Problem, catalogue: Catalogue, effort: Effort) -> list[OuterFacet]:
    """In their order of preference. Each is shorter than the problem's own rows."""
    classes = catalogue.classes
    if not effort.has_all_outer_facets:  # to find them all takes most of a second
        papers = catalogue.within("papers")
        classes = tuple(t for t in papers if t.kind == "seed" or t.name == "auto")
    shorter = problem.width - 1 if problem.order == problem.width else problem.width
    orders = range(3, min(shorter, effort.outer_order) + 1)
    # An automorphism only changes λ and μ, so one right-hand side of each class will do.
    groups = [Cyclic(d, d - k) for d in orders for k in range(1, d) if d % k == 0]
    return _stock(classes).facets_of([*groups, *map(Knapsack, orders)])


class _Stock:
    def __init__(self, classes: str | tuple[Theorem, ...]) -> None:
        self._search = TieredSearch(Catalogue(classes))
        self._explained: dict[Problem, list[OuterFacet]] = {}

    def facets_of(self, problems: list[Subadditive]) -> list[OuterFacet]:
        fresh = {p: extreme_rows(p.cone(), p) for p in problems if p not in self._explained}
        batches = [(p, rows_as_array(p, rows, range(len(rows)))) for p, rows in fresh.items()]
        self._search.prepare(batches)
        for problem, rows in batches:
            places, outcomes = self._search.outcomes(problem, rows)
            self._explained[problem] = [
                OuterFacet(Inequality(problem, row), outcomes[place].route)
                for row, place in zip(each_row(rows), places.tolist(), strict=True)
                if outcomes[place].route.open_size is None
            ]
        return [outer for problem in problems for outer in self._explained[problem]]


_stock = lru_cache(maxsize=4)(_Stock)
