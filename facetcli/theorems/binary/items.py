"""What the seeds of the 0/1 knapsack share. Parameters name items by their numbers, from 1."""

from collections.abc import Iterable, Iterator, Sequence

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.seed import Seed

Items = tuple[int, ...]


class BinarySeed(Seed[BinaryKnapsack]):
    """A class of valid inequalities, not all of them facets."""

    on = BinaryKnapsack
    always_facet = False


def weight_of(problem: BinaryKnapsack, items: Iterable[int]) -> int:
    return sum(problem.weights[i - 1] for i in items)


def weights_of(problem: BinaryKnapsack, items: Iterable[int]) -> list[int]:
    return [problem.weights[i - 1] for i in items]


def are_items(problem: BinaryKnapsack, items: Sequence[int]) -> bool:
    """Whether these are different items, each of which takes up room and fits."""
    return len(set(items)) == len(items) and all(
        1 <= i <= problem.width and 0 < problem.weights[i - 1] <= problem.capacity for i in items
    )


def by_weight(problem: BinaryKnapsack, least: int = 1, most: int | None = None) -> Items:
    """The items with a weight in this range, lightest first."""
    return tuple(
        position + 1
        for weight, positions in problem.classes.items()
        if least <= weight and (most is None or weight <= most)
        for position in positions
    )


def with_coefficient(row: Row, value: int, among: Items) -> Items:
    return tuple(sorted(i for i in among if row[i - 1] == value))


def subsets(problem: BinaryKnapsack, among: Items, room: int) -> Iterator[Items]:
    """The subsets, of items given lightest first, whose weight is at most `room`."""
    stack: list[tuple[Items, int, int]] = [((), 0, room)] if room >= 0 else []
    while stack:
        chosen, start, left = stack.pop()
        yield tuple(sorted(chosen))
        for k in range(start, len(among)):
            weight = problem.weights[among[k] - 1]
            if weight > left:
                break
            stack.append(((*chosen, among[k]), k + 1, left - weight))


def special_case(problem: BinaryKnapsack) -> int | None:
    """1 or 2 if the polytope is Weismantel's P¹ or P²: at most so many items above weight 1 fit."""
    b, large = problem.capacity, [weight for weight in problem.classes if weight > 1]
    return next((i for i in (1, 2) if all(b // (i + 1) < j <= b // i for j in large)), None)
