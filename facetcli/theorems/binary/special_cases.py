"""The polytopes P¹ and P², which Weismantel 1997 describes completely."""

from collections.abc import Iterator
from typing import Any

from facetcli import limits
from facetcli.engines.session import Session
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.cardinality import Cardinality
from facetcli.theorems.binary.items import by_weight, special_case
from facetcli.theorems.binary.knapsack_row import KnapsackRow
from facetcli.theorems.binary.recursion import Recursion, nestings
from facetcli.theorems.binary.reduction import Reduction
from facetcli.theorems.binary.weight import Weight
from facetcli.theorems.declaration import Params
from facetcli.theorems.seed import Seed

_THEOREMS = {
    1: "P¹ of Weismantel 1997, which Corollary 2.6 describes completely",
    2: "P² of Weismantel 1997, which Theorem 2.5 describes completely",
}


def describing_theorem(problem: BinaryKnapsack) -> str | None:
    return _THEOREMS.get(special_case(problem) or 0)


def least_facets(problem: BinaryKnapsack, session: Session) -> list[Row]:
    """The least facet of each orbit."""
    facets: dict[Row, bool] = {}
    for tried, (seed, params) in enumerate(_members_up_to_symmetry(problem), 1):
        session.run.report(f"{tried:,} of the theorem's inequalities tried")
        if not session.run.force:
            what = "the number of the theorem's inequalities, up to symmetry,"
            limits.require_within(tried, limits.MEMBERS, what, "--force lifts the limit")
        if seed.holds(problem, **params):
            row = next(
                problem.symmetry.orbit(problem.inequality(seed.formula(problem, **params)).row)
            )
            if row not in facets:
                facets[row] = problem.has_facet(row)
    return sorted(row for row, is_facet in facets.items() if is_facet)


def _members_up_to_symmetry(problem: BinaryKnapsack) -> Iterator[tuple[Seed[Any], Params]]:
    weight, reduction, recursion = Weight(), Reduction(), Recursion()
    yield KnapsackRow(), {}
    yield Cardinality(), {}
    ones = by_weight(problem, 1, 1)
    large = {j: items for j, items in problem.classes.items() if j > 1}
    two_of_each = tuple(position + 1 for items in large.values() for position in items[:2])
    for count in range(1, min(len(ones), problem.capacity) + 1):
        T = ones[:count]
        yield weight, {"T": T}
        for j0, items in large.items() if special_case(problem) == 2 else ():
            i0, r = items[0] + 1, problem.capacity - count - j0
            # Proposition 3.5: between 0 and r, a facet needs an item of weight j0 + r - ψ.
            for psi in sorted({0, r, *(j0 + r - j for j in large)}):
                yield reduction, {"S": T, "ik": i0, "psi": psi}
            yield from ((recursion, params) for params in nestings(problem, T, i0, two_of_each))
