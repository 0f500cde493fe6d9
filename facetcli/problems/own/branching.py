"""Optimising over several rows, by exact branch and bound."""

from collections.abc import Sequence
from math import floor

from facetcli import limits
from facetcli.problems.own.linear import least
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.rows import Point, Row, evaluate, unit_vector

_NODES = 20_000


class Branching(Oracle):
    def least(self, costs: Sequence[int]) -> Point | None:
        model = self.model
        congruences = [c.whole() for c in model.constraints if c.modulus]
        extra = len(congruences)
        rows = [(*row[:-1], *[0] * extra, row[-1]) for row in model.relaxation]
        for number, (row, _, modulus) in enumerate(congruences):
            whole = (*row[:-1], *unit_vector(extra, number, -int(modulus)), row[-1])
            rows += [tuple(int(sign * a) for a in whole) for sign in (1, -1)]
        are_integer = [unknown.is_integer for unknown in model.unknowns] + [True] * extra
        best: Point | None = None
        waiting: list[list[Row]] = [[]]
        for count, branches in enumerate(waiting):
            limits.require_within(count, _NODES, "the number of nodes of a branch and bound")
            found = least(rows + branches, [*costs, *[0] * extra])
            if found is None or (best is not None and found.value >= evaluate(costs, best)):
                continue
            split = next((p for p, x in enumerate(found.point) if are_integer[p] and x % 1), None)
            if split is None:
                best = tuple(x if x % 1 else int(x) for x in found.point[: model.width])  # type: ignore[misc]
                continue
            size, down = len(are_integer), floor(found.point[split])
            waiting.append([*branches, (*unit_vector(size, split, -1), -down)])
            waiting.append([*branches, (*unit_vector(size, split), down + 1)])
        return best
