"""The sequentially lifted cover inequalities of the 0/1 knapsack (Padberg 1975)."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.items import BinarySeed, Items, are_items, by_weight, weights_of
from facetcli.theorems.binary.minimal_cover import is_minimal_cover, possible_covers
from facetcli.theorems.declaration import Params
from facetcli.theorems.effort import COVERS_TRIED


class LiftedCover(BinarySeed):
    """A minimal cover C, with the other items lifted one at a time: first those in `order`, then
    the rest by number. Each gets the largest coefficient that keeps the inequality valid."""

    name = "lifted"
    definition = (
        "The items of C have the coefficient 1, and the right-hand side is |C| - 1.",
        "Each other item j in turn gets |C| - 1 less the greatest value that the terms",
        "so far reach within the capacity b - W(j).",
    )
    parameters = {"C": tuple, "order": tuple}
    source = "Padberg 1975"
    requires = "a minimal cover C, and an order of other items, which may be empty"
    example = "seed lifted B2,3,4,5,7,9:11 C=2,3,4 order=6,5,1"
    always_facet = True

    def holds(self, problem: BinaryKnapsack, C: Items, order: Items) -> bool:
        return is_minimal_cover(problem, C) and are_items(problem, (*C, *order))

    def formula(self, problem: BinaryKnapsack, C: Items, order: Items) -> list[int]:
        row = [int(i in C) for i in range(1, problem.width + 1)]
        lifting = _Lifting.of_cover(problem, C)
        for i in (*order, *sorted(set(by_weight(problem)) - {*C, *order})):
            row[i - 1] = lifting.coefficient(i)
            lifting = lifting.with_item(i, row[i - 1])
        return [*row, len(C) - 1]

    def candidates(self, problem: BinaryKnapsack) -> Iterable[Params]:
        for C in possible_covers(problem):
            orders = _orders(problem, C) if is_minimal_cover(problem, C) else [()]
            yield from ({"C": C, "order": order} for order in orders)

    def guesses(self, problem: BinaryKnapsack, row: Row) -> Iterable[Params]:
        if row[:-1].count(1) <= row[-1]:  # those of C
            return
        # A lifting coefficient only falls as other items come in, and never below the row's own.
        # So an item may be lifted as soon as it would get its own.
        for C in islice(_covers_within(problem, row), COVERS_TRIED):
            lifting, order = _Lifting.of_cover(problem, C), []
            waiting = [i for i in by_weight(problem) if i not in C and row[i - 1]]
            while ready := next((i for i in waiting if lifting.coefficient(i) == row[i - 1]), None):
                lifting = lifting.with_item(ready, row[ready - 1])
                waiting.remove(ready)
                order.append(ready)
            if not waiting:
                yield {"C": C, "order": tuple(order)}


class _Lifting:
    """For each value up to the right-hand side, the least weight that reaches it so far."""

    def __init__(self, problem: BinaryKnapsack, least: list[int]) -> None:
        self.problem, self.least = problem, least

    @classmethod
    def of_cover(cls, problem: BinaryKnapsack, C: Items) -> "_Lifting":
        return cls(problem, [0, *accumulate(sorted(weights_of(problem, C))[:-1])])

    def coefficient(self, item: int) -> int:
        room = self.problem.capacity - self.problem.weights[item - 1]
        return len(self.least) - bisect_right(self.least, room)

    def with_item(self, item: int, coefficient: int) -> "_Lifting":
        weight, least = self.problem.weights[item - 1], self.least
        return _Lifting(
            self.problem,
            [
                min(old, weight + least[max(0, value - coefficient)])
                for value, old in enumerate(least)
            ],
        )


def _orders(problem: BinaryKnapsack, C: Items) -> Iterator[Items]:
    """Orders of the items that get a positive coefficient, one for each state that can arise."""
    others = [i for i in by_weight(problem) if i not in C]
    stack: list[tuple[_Lifting, dict[int, int]]] = [(_Lifting.of_cover(problem, C), {})]
    seen = set()
    while stack:
        lifting, lifted = stack.pop()
        yield tuple(lifted)
        for i in others:
            if i not in lifted and (value := lifting.coefficient(i)):
                state = frozenset([*lifted.items(), (i, value)])
                if state not in seen:
                    seen.add(state)
                    stack.append((lifting.with_item(i, value), lifted | {i: value}))


def _covers_within(problem: BinaryKnapsack, row: Row) -> Iterator[Items]:
    """The minimal covers of rhs + 1 items with coefficient 1, one for each list of weights."""
    ones = [i for i in by_weight(problem) if row[i - 1] == 1]
    weights = weights_of(problem, ones)
    sums = [0, *accumulate(weights)]
    # The first item is the lightest, and the others must fit without it.
    stack: list[tuple[Items, int, int]] = [((), 0, problem.capacity)]
    while stack:
        chosen, start, room = stack.pop()
        missing = row[-1] + 1 - len(chosen)
        if missing <= 0:
            yield tuple(sorted(chosen))
            continue
        for k in reversed(range(start, len(ones) - missing + 1)):
            own = weights[k] if chosen else 0
            fits = own + sums[k + missing] - sums[k + 1] <= room
            if fits and (k == start or weights[k] != weights[k - 1]):
                stack.append(((*chosen, ones[k]), k + 1, room - own))
