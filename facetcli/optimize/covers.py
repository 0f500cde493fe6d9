"""Separating the cover, lifted cover and weight inequalities of a 0/1 knapsack."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Rational, cleared
from facetcli.theorems.binary.items import Items, by_weight, weight_of, weights_of
from facetcli.theorems.declaration import Params

_GREEDY_COVERS = 30  # two for each of the least values of the point: with its item, and without


def best_cover(problem: BinaryKnapsack, point: Sequence[Rational]) -> Items | None:
    """The minimal cover that is most violated at right-hand side 1, if any is violated.

    It maximises x(C) / (|C| - 1). For a ratio λ so far, a better cover has the least sum of
    λ - x, so the items outside it solve a knapsack problem (Dinkelbach 1967).
    """
    items = [i for i in by_weight(problem) if point[i - 1]]
    spare = weight_of(problem, items) - problem.capacity - 1
    if spare < 0:
        return None
    outside = BinaryKnapsack(tuple(weights_of(problem, items)), spare)
    best, ratio = None, Fraction(1)
    while True:
        left_out = outside.points.worst_point(
            tuple(cleared([*(ratio - point[i - 1] for i in items), 0]))
        )
        cover = [i for i, is_out in zip(items, left_out, strict=True) if not is_out]
        found = _minimal(problem, cover, point)
        own = Fraction(sum(point[i - 1] for i in found)) / (len(found) - 1)
        if own <= ratio:
            return best
        best, ratio = found, own


def lifted_covers(problem: BinaryKnapsack, point: Sequence[Rational]) -> Iterator[Params]:
    """From the best cover and from greedy ones, with the largest values lifted first."""
    items = sorted(by_weight(problem), key=lambda i: (-point[i - 1], -problem.weights[i - 1]))
    by_cost = sorted(items, key=lambda i: Fraction(1 - point[i - 1]) / problem.weights[i - 1])
    support = [i for i in items if point[i - 1]]
    orders = [
        items,
        by_cost,
        sorted(items, key=lambda i: (not point[i - 1], problem.weights[i - 1])),
    ]
    for i in reversed(support[-_GREEDY_COVERS // 2 :]):
        others = [other for other in items if other != i]
        orders += [[i, *others], others]
    covers = [
        best_cover(problem, point),
        *(_first_cover(problem, order, point) for order in orders),
    ]
    for cover in dict.fromkeys(filter(None, covers)):
        yield {"C": cover, "order": tuple(i for i in support if i not in cover)}


def weight_sets(problem: BinaryKnapsack, point: Sequence[Rational]) -> Iterator[Params]:
    """For each size of T, the items of weight 1 with the largest values."""
    units = sorted(by_weight(problem, 1, 1), key=lambda i: -point[i - 1])
    for size in range(1, min(len(units), problem.capacity - 1) + 1):
        yield {"T": tuple(sorted(units[:size]))}


def _first_cover(
    problem: BinaryKnapsack, items: list[int], point: Sequence[Rational]
) -> Items | None:
    room = problem.capacity
    for count, i in enumerate(items, 1):
        if (room := room - problem.weights[i - 1]) < 0:
            return _minimal(problem, items[:count], point)
    return None


def _minimal(problem: BinaryKnapsack, cover: list[int], point: Sequence[Rational]) -> Items:
    """The cover without the items that it can spare, those of least value first."""
    excess, kept = weight_of(problem, cover) - problem.capacity, []
    for i in sorted(cover, key=lambda i: point[i - 1]):
        if problem.weights[i - 1] < excess:
            excess -= problem.weights[i - 1]
        else:
            kept.append(i)
    return tuple(sorted(kept))
